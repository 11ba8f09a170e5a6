//! Reading a file, whatever it is compressed with.

mod gzip;

use std::fs::{File, OpenOptions};
use std::io::{self, ErrorKind, Read};
use std::path::Path;
use std::time::SystemTime;

use crate::Error;

/// The most that is read of one file, before or after decompression.
pub const SIZE_LIMIT: usize = 16 << 20;

/// The memory that an LZMA decoder may use, in KiB. `xz -9` needs 65 MiB.
const DECODER_MEMORY: u32 = 80 << 10;

/// A file's bytes, decompressed.
#[derive(Clone, Debug, Default)]
pub struct Contents {
    pub bytes: Vec<u8>,
    /// Whether reading stopped at a limit before the end.
    pub is_cut: bool,
    pub modified: Option<SystemTime>,
}

impl Contents {
    /// Reads a file that the user named, which may be a pipe.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let contents = File::open(path).and_then(|file| Self::of_file(file, SIZE_LIMIT, true));
        contents.map_err(|error| Error::io(path, &error))
    }

    /// Reads a regular file. A pipe or device, which might never end, is an error.
    pub fn read_regular(path: &Path) -> Result<Self, Error> {
        Self::read_head(path, SIZE_LIMIT)
    }

    /// Reads a regular file's first `limit` bytes.
    pub(crate) fn read_head(path: &Path, limit: usize) -> Result<Self, Error> {
        let contents = open_without_waiting(path).and_then(|f| Self::of_file(f, limit, false));
        contents.map_err(|error| Error::io(path, &error))
    }

    pub fn read_stream(stream: impl Read) -> io::Result<Self> {
        Self::unpack(read_past(stream, SIZE_LIMIT)?, SIZE_LIMIT)
    }

    fn of_file(mut file: File, limit: usize, allow_streams: bool) -> io::Result<Self> {
        let metadata = file.metadata()?;
        if !metadata.is_file() && !metadata.is_dir() && !allow_streams {
            return Err(io::Error::new(ErrorKind::InvalidInput, "not a regular file"));
        }
        if !metadata.is_file() || metadata.len() == 0 {
            return Self::unpack(read_past(file, limit)?, limit);
        }
        // Knowing the size saves the read that would find the end.
        let size = usize::try_from(metadata.len()).unwrap_or(usize::MAX);
        let mut raw = vec![0; size.min(limit + 1)];
        file.read_exact(&mut raw)?;
        if size > raw.len() && Compressor::of(&raw).is_some_and(|format| format != Compressor::Gzip)
        {
            // The other formats give nothing until they have a whole block.
            raw.extend(read_past(file, SIZE_LIMIT - limit)?);
        }
        Ok(Self { modified: metadata.modified().ok(), ..Self::unpack(raw, limit)? })
    }

    fn unpack(raw: Vec<u8>, limit: usize) -> io::Result<Self> {
        let mut bytes = match Compressor::of(&raw) {
            Some(format) => format.decompress(&raw, limit).map_err(|error| {
                let fault = match error.kind() {
                    ErrorKind::UnexpectedEof => "truncated",
                    _ => "damaged",
                };
                io::Error::new(ErrorKind::InvalidData, format!("{fault} {} data", format.name()))
            })?,
            None => raw,
        };
        let is_cut = bytes.len() > limit;
        if is_cut {
            // Half a character would make the text look like a legacy encoding.
            bytes.truncate(memchr::memrchr(b'\n', &bytes[..limit]).map_or(limit, |end| end + 1));
        }
        Ok(Self { bytes, is_cut, modified: None })
    }
}

/// Reads to the end, or one byte past the limit.
fn read_past(stream: impl Read, limit: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    stream.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Opening a named pipe would otherwise wait for a writer.
pub(crate) fn open_without_waiting(path: &Path) -> io::Result<File> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    {
        use std::os::unix::fs::OpenOptionsExt;
        options.custom_flags(rustix::fs::OFlags::NONBLOCK.bits().cast_signed());
    }
    options.read(true).open(path)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Compressor {
    Gzip,
    Bzip2,
    Xz,
    Lzma,
    Lzip,
    Zstd,
}

impl Compressor {
    /// Goes by the first bytes, because a suffix may be wrong or absent.
    fn of(raw: &[u8]) -> Option<Self> {
        Some(match raw {
            [0x1f, 0x8b, ..] => Self::Gzip,
            [b'B', b'Z', b'h', b'1'..=b'9', 0x31 | 0x17, ..] => Self::Bzip2,
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Self::Xz,
            [0x5d, 0, 0, ..] => Self::Lzma,
            [b'L', b'Z', b'I', b'P', 0 | 1, ..] => Self::Lzip,
            [0x28, 0xb5, 0x2f, 0xfd, ..] => Self::Zstd,
            _ => return None,
        })
    }

    fn name(self) -> &'static str {
        ["gzip", "bzip2", "xz", "lzma", "lzip", "zstd"][self as usize]
    }

    fn decompress(self, mut raw: &[u8], limit: usize) -> io::Result<Vec<u8>> {
        use lzma_rust2::{LzipReader, LzmaReader, XzReader};
        match self {
            Self::Gzip => gzip::decompress(raw, limit),
            Self::Bzip2 => read_past(bzip2::bufread::MultiBzDecoder::new(raw), limit),
            Self::Xz => read_past(XzReader::new_mem_limit(raw, true, DECODER_MEMORY), limit),
            Self::Lzma => read_past(LzmaReader::new_mem_limit(raw, DECODER_MEMORY, None)?, limit),
            Self::Lzip => read_past(LzipReader::new(raw), limit),
            Self::Zstd => {
                let mut bytes = Vec::new();
                while Self::of(raw) == Some(Self::Zstd) && bytes.len() <= limit {
                    let frame = ruzstd::decoding::StreamingDecoder::new(&mut raw);
                    bytes.extend(read_past(frame.map_err(io::Error::other)?, limit - bytes.len())?);
                }
                Ok(bytes)
            }
        }
    }
}
