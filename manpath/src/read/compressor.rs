//! The programs that pages are compressed with.

use std::io::{self, BufRead, ErrorKind, Read};

use lzma_rust2::{LzipReader, LzmaReader, XzReader};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use super::{SIZE_LIMIT, gzip, historic};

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
        match self {
            // A page is in memory already, which allows a faster way than a stream.
            Self::Gzip => gzip::decompress(raw, limit),
            Self::Compress => historic::uncompress(raw, limit),
            Self::Pack => historic::unpack(raw, limit),
            _ => read_past(decompressed(raw)?, limit),
        }
    }
}

/// Decompresses a stream as it is read. A stream that is not compressed is passed through.
pub fn decompressed<'s>(mut stream: impl BufRead + 's) -> io::Result<Box<dyn Read + 's>> {
    let format = Compressor::of(stream.fill_buf()?);
    // One type for all callers keeps a single copy of each decoder in the binary.
    let stream: Box<dyn BufRead + 's> = Box::new(stream);
    Ok(match format {
        None => Box::new(stream),
        Some(Compressor::Gzip) => Box::new(flate2::bufread::MultiGzDecoder::new(stream)),
        Some(Compressor::Bzip2) => Box::new(bzip2::bufread::MultiBzDecoder::new(stream)),
        Some(Compressor::Xz) => Box::new(XzReader::new_mem_limit(stream, true, DECODER_MEMORY)),
        Some(Compressor::Lzma) => {
            Box::new(LzmaReader::new_mem_limit(stream, DECODER_MEMORY, None)?)
        }
        Some(Compressor::Lzip) => Box::new(LzipReader::new(stream)),
        Some(Compressor::Zstd) => Box::new(ZstdFrames { stream, frame: None }),
        // These decoders take only whole files. If the limit cuts one, its reader notices.
        Some(old @ (Compressor::Compress | Compressor::Pack)) => {
            Box::new(io::Cursor::new(old.run(&read_past(stream, SIZE_LIMIT)?, 4 * SIZE_LIMIT)?))
        }
    })
}

/// Reads every frame of a zstd stream. The crate's own reader stops after the first.
struct ZstdFrames<R> {
    stream: R,
    frame: Option<FrameDecoder>,
}

impl<R: BufRead> Read for ZstdFrames<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match &mut self.frame {
                Some(frame) if frame.can_collect() > 0 => return frame.read(buffer),
                Some(frame) if !frame.is_finished() => {
                    let one_block = BlockDecodingStrategy::UptoBlocks(1);
                    frame.decode_blocks(&mut self.stream, one_block).map_err(io::Error::other)?;
                }
                _ => match self.stream.fill_buf()?.first() {
                    Some(0x28) => {
                        let frame = self.frame.get_or_insert_with(FrameDecoder::new);
                        frame.reset(&mut self.stream).map_err(io::Error::other)?;
                    }
                    Some(0x50..=0x5f) => self.pass_skippable_frame()?,
                    _ => return Ok(0),
                },
            }
        }
    }
}

impl<R: BufRead> ZstdFrames<R> {
    /// A skippable frame, as pzstd writes, has four bytes of magic and then its own length.
    fn pass_skippable_frame(&mut self) -> io::Result<()> {
        let mut header = [[0; 4]; 2];
        self.stream.read_exact(header.as_flattened_mut())?;
        let length = u64::from(u32::from_le_bytes(header[1]));
        let passed = io::copy(&mut (&mut self.stream).take(length), &mut io::sink())?;
        if passed == length { Ok(()) } else { Err(ErrorKind::UnexpectedEof.into()) }
    }
}

/// Reads to the end, or one byte past the limit.
pub(super) fn read_past(stream: impl Read, limit: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    stream.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
