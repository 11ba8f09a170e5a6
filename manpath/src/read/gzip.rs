//! gzip (RFC 1952): the headers and checksums around deflate streams.

use std::io::{self, ErrorKind};

use flate2::Crc;

use super::inflate::{Fault, Inflater};

/// Deflate cannot shrink anything by more than this.
const BEST_RATIO: usize = 1032;

/// Decompresses to the end, or past `limit`, in which case the input may be incomplete.
pub(super) fn decompress(raw: &[u8], limit: usize) -> io::Result<Vec<u8>> {
    let claimed = raw.last_chunk().map_or(0, |size| u32::from_le_bytes(*size) as usize);
    let mut inflater = Inflater::new(claimed.min(raw.len().saturating_mul(BEST_RATIO)), limit);
    let result = read_members(raw, &mut inflater);
    let mut bytes = inflater.into_output();
    match result {
        Ok(()) => {}
        Err(Fault::Truncated) if raw.len() > limit => bytes.resize(limit + 1, 0),
        Err(Fault::Truncated) => return Err(ErrorKind::UnexpectedEof.into()),
        Err(Fault::Damaged) => return Err(ErrorKind::InvalidData.into()),
    }
    Ok(bytes)
}

fn read_members(mut raw: &[u8], inflater: &mut Inflater) -> Result<(), Fault> {
    while raw.starts_with(&[0x1f, 0x8b]) {
        let start = inflater.output().len();
        let rest = inflater.inflate(skip_header(raw).ok_or(Fault::Truncated)?)?;
        if inflater.is_past_limit() {
            break;
        }
        let (trailer, next_member) = rest.split_first_chunk::<8>().ok_or(Fault::Truncated)?;
        let mut checksum = Crc::new();
        checksum.update(&inflater.output()[start..]);
        if trailer[..4] != checksum.sum().to_le_bytes() {
            return Err(Fault::Damaged);
        }
        raw = next_member;
    }
    Ok(())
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
            rest = &rest[memchr::memchr(0, rest)? + 1..];
        }
    }
    rest.get(if flags & CHECKSUM != 0 { 2 } else { 0 }..)
}
