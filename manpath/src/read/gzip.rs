//! gzip (RFC 1952), with one inflater for all the files that a thread reads.

use std::cell::RefCell;
use std::io::{self, ErrorKind};

use flate2::{Crc, Decompress, FlushDecompress, Status};

/// Deflate cannot shrink anything by more than this.
const BEST_RATIO: usize = 1032;
/// Room past the end keeps the inflater in its fast loop to the last byte.
const SLACK: usize = 320;

thread_local! {
    static INFLATER: RefCell<Decompress> = RefCell::new(Decompress::new(false));
}

/// Decompresses to the end, or past `limit`, in which case the input may be incomplete.
pub(super) fn decompress(mut raw: &[u8], limit: usize) -> io::Result<Vec<u8>> {
    let input_is_cut = raw.len() > limit;
    let claimed = raw.last_chunk().map_or(0, |size| u32::from_le_bytes(*size) as usize);
    let mut bytes = Vec::with_capacity(claimed.min(limit).min(raw.len() * BEST_RATIO) + SLACK);
    while raw.starts_with(&[0x1f, 0x8b]) {
        let start = bytes.len();
        let data = skip_header(raw).ok_or(ErrorKind::UnexpectedEof)?;
        let rest =
            INFLATER.with_borrow_mut(|inflater| inflate(inflater, data, &mut bytes, limit))?;
        if bytes.len() > limit {
            break;
        }
        let Some((trailer, next_member)) = rest.split_first_chunk::<8>() else {
            if input_is_cut {
                bytes.resize(limit + 1, 0);
                break;
            }
            return Err(ErrorKind::UnexpectedEof.into());
        };
        let mut checksum = Crc::new();
        checksum.update(&bytes[start..]);
        if trailer[..4] != checksum.sum().to_le_bytes() {
            return Err(ErrorKind::InvalidData.into());
        }
        raw = next_member;
    }
    Ok(bytes)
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

/// Appends one deflate stream to `bytes`, and returns what follows the stream.
fn inflate<'a>(
    inflater: &mut Decompress,
    data: &'a [u8],
    bytes: &mut Vec<u8>,
    limit: usize,
) -> io::Result<&'a [u8]> {
    inflater.reset(false);
    let unread = |inflater: &Decompress| &data[inflater.total_in() as usize..];
    loop {
        let status = inflater.decompress_vec(unread(inflater), bytes, FlushDecompress::Finish)?;
        if status == Status::StreamEnd || bytes.len() < bytes.capacity() || bytes.len() > limit {
            return Ok(unread(inflater));
        }
        bytes.reserve_exact(bytes.len().min(limit - bytes.len()) + SLACK);
    }
}
