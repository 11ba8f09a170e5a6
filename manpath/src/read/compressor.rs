//! The programs that pages are compressed with.

use std::io::{self, ErrorKind, Read};

use super::{gzip, historic};

/// The memory that an LZMA decoder may use, in KiB. `xz -9` needs 65 MiB.
const DECODER_MEMORY: u32 = 80 << 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Compressor {
    Gzip,
    Bzip2,
    Xz,
    Lzma,
    Lzip,
    Zstd,
    Compress,
    Pack,
}

impl Compressor {
    /// Detects the format by its magic number, because a suffix may be wrong or absent.
    pub fn of(raw: &[u8]) -> Option<Self> {
        Some(match raw {
            [0x1f, 0x8b, ..] => Self::Gzip,
            [b'B', b'Z', b'h', b'1'..=b'9', 0x31 | 0x17, ..] => Self::Bzip2,
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Self::Xz,
            [0x5d, 0, 0, ..] => Self::Lzma,
            [b'L', b'Z', b'I', b'P', 0 | 1, ..] => Self::Lzip,
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Self::Zstd,
            [0x1f, 0x9d, ..] => Self::Compress,
            [0x1f, 0x1e, ..] => Self::Pack,
            _ => return None,
        })
    }

    fn name(self) -> &'static str {
        ["gzip", "bzip2", "xz", "lzma", "lzip", "zstd", "compress", "pack"][self as usize]
    }

    /// Decompresses to the end, or until the output is longer than `limit`.
    pub fn decompress(self, raw: &[u8], limit: usize) -> io::Result<Vec<u8>> {
        self.run(raw, limit).map_err(|error| {
            let fault =
                if error.kind() == ErrorKind::UnexpectedEof { "truncated" } else { "damaged" };
            io::Error::new(ErrorKind::InvalidData, format!("{fault} {} data", self.name()))
        })
    }

    fn run(self, raw: &[u8], limit: usize) -> io::Result<Vec<u8>> {
        use lzma_rust2::{LzipReader, LzmaReader, XzReader};
        match self {
            Self::Gzip => gzip::decompress(raw, limit),
            Self::Bzip2 => read_past(bzip2::bufread::MultiBzDecoder::new(raw), limit),
            Self::Xz => read_past(XzReader::new_mem_limit(raw, true, DECODER_MEMORY), limit),
            Self::Lzma => read_past(LzmaReader::new_mem_limit(raw, DECODER_MEMORY, None)?, limit),
            Self::Lzip => read_past(LzipReader::new(raw), limit),
            Self::Zstd => unzstd(raw, limit),
            Self::Compress => historic::uncompress(raw, limit),
            Self::Pack => historic::unpack(raw, limit),
        }
    }
}

fn unzstd(mut raw: &[u8], limit: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    while Compressor::of(raw) == Some(Compressor::Zstd) && bytes.len() <= limit {
        // A skippable frame, as pzstd writes, gives its own length.
        if let [0x50..=0x5f, _, _, _, rest @ ..] = raw {
            let (length, rest) = rest.split_first_chunk().ok_or(ErrorKind::UnexpectedEof)?;
            raw =
                rest.get(u32::from_le_bytes(*length) as usize..).ok_or(ErrorKind::UnexpectedEof)?;
            continue;
        }
        let frame = ruzstd::decoding::StreamingDecoder::new(&mut raw);
        bytes.extend(read_past(frame.map_err(io::Error::other)?, limit - bytes.len())?);
    }
    Ok(bytes)
}

/// Reads to the end, or one byte past the limit.
pub(super) fn read_past(stream: impl Read, limit: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    stream.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
