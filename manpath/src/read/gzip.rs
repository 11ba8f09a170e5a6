//! gzip (RFC 1952), inflated straight into the page's buffer.

use std::io::{self, ErrorKind};

use flate2::{Decompress, FlushDecompress, Status};

/// Deflate cannot shrink anything by more than this.
const BEST_RATIO: usize = 1032;
/// zlib's fast loop runs only while there is room for the longest match.
const SLACK: usize = 320;
const WINDOW_BITS: u8 = 15;

/// Decompresses to the end, or past `limit`, in which case the input may be incomplete.
///
/// flate2's readers would copy the text twice, and grow their buffer step by step.
pub(super) fn decompress(raw: &[u8], limit: usize) -> io::Result<Vec<u8>> {
    let claimed = raw.last_chunk().map_or(0, |size| u32::from_le_bytes(*size) as usize);
    let expected = claimed.min(raw.len().saturating_mul(BEST_RATIO)).min(limit);
    let mut bytes = Vec::with_capacity(expected + SLACK);
    let mut rest = raw;
    while rest.starts_with(&[0x1f, 0x8b]) && bytes.len() <= limit {
        match inflate_member(rest, &mut bytes, limit) {
            Ok(used) => rest = &rest[used..],
            Err(ErrorKind::UnexpectedEof) if raw.len() > limit => bytes.resize(limit + 1, 0),
            Err(kind) => return Err(kind.into()),
        }
    }
    Ok(bytes)
}

/// Appends the text of the member that `raw` starts with, and returns how much of `raw` it took.
fn inflate_member(raw: &[u8], bytes: &mut Vec<u8>, limit: usize) -> Result<usize, ErrorKind> {
    let mut stream = Decompress::new_gzip(WINDOW_BITS);
    loop {
        let rest = &raw[stream.total_in() as usize..];
        let status = stream.decompress_vec(rest, bytes, FlushDecompress::Finish);
        if bytes.len() > limit || status.map_err(|_| ErrorKind::InvalidData)? == Status::StreamEnd {
            return Ok(stream.total_in() as usize);
        }
        if bytes.len() < bytes.capacity() {
            return Err(ErrorKind::UnexpectedEof);
        }
        bytes.reserve_exact(bytes.len().min(limit - bytes.len()) + SLACK);
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use flate2::write::GzEncoder;

    use super::*;

    fn packed(text: &[u8]) -> Vec<u8> {
        let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::default());
        encoder.write_all(text).unwrap();
        encoder.finish().unwrap()
    }

    #[test]
    fn members_are_joined_whatever_size_the_last_one_claims() {
        let long = b"kettle ".repeat(20_000);
        let raw = [packed(&long), packed(b"urn"), vec![0; 8]].concat();
        assert!(decompress(&raw, 1 << 20).unwrap() == [&long[..], b"urn"].concat());
    }

    #[test]
    fn output_ends_soon_after_the_limit() {
        let length = decompress(&packed(&[b'x'; 100_000]), 1000).unwrap().len();
        assert!((1001..=1000 + SLACK).contains(&length));
    }

    #[test]
    fn a_cut_file_is_told_from_a_damaged_one() {
        let mut raw = packed(b"Fill the kettle.");
        for length in 2..raw.len() {
            let error = decompress(&raw[..length], 1000).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::UnexpectedEof);
        }
        raw[14] ^= 1;
        assert_eq!(decompress(&raw, 1000).unwrap_err().kind(), ErrorKind::InvalidData);
    }
}
