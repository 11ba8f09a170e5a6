//! Reading a file, whatever it is compressed with.

mod compressor;
mod gzip;
mod historic;

use std::fs::{File, OpenOptions};
use std::io::{self, ErrorKind, Read, Seek};
use std::path::Path;
use std::time::SystemTime;

pub use compressor::decompressed;
use compressor::{Compressor, read_past};

use crate::Error;

/// The most that is read of one file, before or after decompression.
pub const SIZE_LIMIT: usize = 16 << 20;

/// How many layers of compression are undone. Packaging may compress a page that is compressed
/// already.
const LAYERS: usize = 3;

/// A file's bytes, decompressed.
#[derive(Clone, Debug, Default)]
pub struct Contents {
    pub bytes: Vec<u8>,
    /// Whether reading stopped at a limit before the end.
    pub is_cut: bool,
    pub was_compressed: bool,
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

    /// As much text as the first bytes of a file give, up to about `limit`. Damage is no error.
    pub fn start_of(head: &[u8], limit: usize) -> Vec<u8> {
        let mut text = Vec::new();
        _ = decompressed(head).and_then(|stream| stream.take(limit as u64).read_to_end(&mut text));
        text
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
            // Formats other than gzip yield nothing until they have a whole block, so the rest of
            // the file is read.
            raw.extend(read_past(&file, SIZE_LIMIT - limit)?);
        }
        let was_compressed = Compressor::of(&raw).is_some();
        let mut bytes = peel(raw, limit)?;
        if limit < SIZE_LIMIT && Compressor::of(&bytes).is_some() {
            // The inner layer needs more than the start of the outer one.
            file.rewind()?;
            bytes = peel(read_past(file, SIZE_LIMIT)?, SIZE_LIMIT)?;
        }
        Ok(Self {
            was_compressed,
            modified: metadata.modified().ok(),
            ..Self::unpack(bytes, limit)?
        })
    }

    fn unpack(mut bytes: Vec<u8>, limit: usize) -> io::Result<Self> {
        let was_compressed = Compressor::of(&bytes).is_some();
        for _ in 0..LAYERS {
            bytes = peel(bytes, limit)?;
        }
        let is_cut = bytes.len() > limit;
        if is_cut {
            // The text is cut at a line's end, because half a character would make UTF-8 look like
            // a legacy encoding.
            bytes.truncate(memchr::memrchr(b'\n', &bytes[..limit]).map_or(limit, |end| end + 1));
        }
        Ok(Self { bytes, is_cut, was_compressed, modified: None })
    }
}

/// Undoes one layer of compression, if there is one.
fn peel(raw: Vec<u8>, limit: usize) -> io::Result<Vec<u8>> {
    match Compressor::of(&raw) {
        Some(compressor) => compressor.decompress(&raw, limit),
        None => Ok(raw),
    }
}

/// Opens a file without blocking. Opening a named pipe would otherwise wait for a writer.
pub(crate) fn open_without_waiting(path: &Path) -> io::Result<File> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    {
        use std::os::unix::fs::OpenOptionsExt;
        options.custom_flags(rustix::fs::OFlags::NONBLOCK.bits().cast_signed());
    }
    options.read(true).open(path)
}
