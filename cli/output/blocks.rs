//! A buffered writer whose writes all have one size, except when it is flushed.
//!
//! `BufWriter` flushes wherever a write happens to end. The kernel takes nearly twice as long to
//! put such unaligned blocks into a file.

use std::io::{self, Write};

const BLOCK: usize = 128 << 10;

pub(super) struct Blocks<W> {
    writer: W,
    waiting: Vec<u8>,
}

impl<W: Write> Blocks<W> {
    pub(super) fn new(writer: W) -> Self {
        Self { writer, waiting: Vec::with_capacity(BLOCK) }
    }
}

impl<W: Write> Write for Blocks<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.waiting.len() == BLOCK {
            self.flush()?;
        }
        let count = bytes.len().min(BLOCK - self.waiting.len());
        self.waiting.extend_from_slice(&bytes[..count]);
        Ok(count)
    }

    /// After an error the unwritten bytes stay in the buffer, so the next call fails too.
    fn flush(&mut self) -> io::Result<()> {
        while !self.waiting.is_empty() {
            match self.writer.write(&self.waiting) {
                Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
                Ok(count) => _ = self.waiting.drain(..count),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_whole_blocks_are_written_until_the_end() {
        let (text, mut blocks) = (b"kettle ".repeat(BLOCK / 3), Blocks::new(Vec::new()));
        for piece in text.chunks(5000) {
            blocks.write_all(piece).unwrap();
            assert_eq!(blocks.writer.len() % BLOCK, 0);
        }
        assert_eq!(blocks.writer.len(), 2 * BLOCK);
        blocks.flush().unwrap();
        assert!(blocks.writer == text);
    }
}
