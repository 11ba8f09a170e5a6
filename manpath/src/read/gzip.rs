//! gzip (RFC 1952), inflated straight into the page's buffer.

use std::cell::Cell;
use std::io::{self, ErrorKind};

use flate2::{Crc, Decompress, FlushDecompress, Status};

/// Deflate's highest compression ratio, which bounds what a false size can make us allocate.
const BEST_RATIO: usize = 1032;
/// Spare bytes in the output buffer. zlib's fast loop runs only while there is room for the longest
/// match.
const SLACK: usize = 320;

thread_local! {
    /// An inflater to reuse, because making one clears 47 KB. Only a raw deflate inflater can be
    /// reset, so this module reads the gzip header itself.
    static INFLATER: Cell<Option<Decompress>> = const { Cell::new(None) };
    /// The inflater is kept only from the second file on. Most runs read one, and can reuse its
    /// memory for the page.
    static HAS_INFLATED: Cell<bool> = const { Cell::new(false) };
}

/// Decompresses to the end, or past `limit`, in which case the input may be incomplete.
///
/// flate2's readers would copy the text twice, and grow their buffer step by step.
pub(super) fn decompress(raw: &[u8], limit: usize) -> io::Result<Vec<u8>> {
    let claimed = raw.last_chunk().map_or(0, |size| u32::from_le_bytes(*size) as usize);
    let expected = claimed.min(raw.len().saturating_mul(BEST_RATIO)).min(limit);
    let mut bytes = Vec::with_capacity(expected + SLACK);
    let mut rest = raw;
    while rest.starts_with(&[0x1f, 0x8b]) && bytes.len() <= limit {
        match read_member(rest, &mut bytes, limit) {
            Ok(after) => rest = after,
            Err(ErrorKind::UnexpectedEof) if raw.len() > limit => bytes.resize(limit + 1, 0),
            Err(kind) => return Err(kind.into()),
        }
    }
    Ok(bytes)
}

/// Appends the text of the member that `raw` starts with, and returns what follows it.
fn read_member<'a>(
    raw: &'a [u8],
    bytes: &mut Vec<u8>,
    limit: usize,
) -> Result<&'a [u8], ErrorKind> {
    let start = bytes.len();
    let stream = skip_header(raw).ok_or(ErrorKind::UnexpectedEof)?;
    let mut inflater = INFLATER.take().unwrap_or_else(|| Decompress::new(false));
    let used = inflate(&mut inflater, stream, bytes, limit)?;
    INFLATER.set(HAS_INFLATED.replace(true).then_some(inflater));
    if bytes.len() > limit {
        return Ok(&[]);
    }
    let (trailer, rest) =
        stream[used..].split_first_chunk::<8>().ok_or(ErrorKind::UnexpectedEof)?;
    let mut checksum = Crc::new();
    checksum.update(&bytes[start..]);
    if trailer[..4] == checksum.sum().to_le_bytes() {
        Ok(rest)
    } else {
        Err(ErrorKind::InvalidData)
    }
}

/// Inflates a deflate stream into `bytes`. Returns how many bytes of `stream` it consumed.
fn inflate(
    inflater: &mut Decompress,
    stream: &[u8],
    bytes: &mut Vec<u8>,
    limit: usize,
) -> Result<usize, ErrorKind> {
    inflater.reset(false);
    loop {
        let rest = &stream[inflater.total_in() as usize..];
        let status = inflater.decompress_vec(rest, bytes, FlushDecompress::Finish);
        if bytes.len() > limit || status.map_err(|_| ErrorKind::InvalidData)? == Status::StreamEnd {
            return Ok(inflater.total_in() as usize);
        }
        if bytes.len() < bytes.capacity() {
            return Err(ErrorKind::UnexpectedEof);
        }
        bytes.reserve_exact(bytes.len().min(limit - bytes.len()) + SLACK);
    }
}

fn skip_header(raw: &[u8]) -> Option<&[u8]> {
    const CHECKSUM: u8 = 2;
    const EXTRA: u8 = 4;
    const NAME: u8 = 8;
    const COMMENT: u8 = 16;
    let (&[_, _, _, flags, ..], mut rest) = raw.split_first_chunk::<10>()?;
    if flags & EXTRA != 0 {
        rest = rest.get(2 + usize::from(u16::from_le_bytes(*rest.first_chunk()?))..)?;
    }
    for field in [NAME, COMMENT] {
        if flags & field != 0 {
            rest = &rest[rest.iter().position(|&byte| byte == 0)? + 1..];
        }
    }
    rest.get(if flags & CHECKSUM != 0 { 2 } else { 0 }..)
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
