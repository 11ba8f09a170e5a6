//! A byte buffer with spare room after its end.
//!
//! Copying a fixed number of bytes takes one instruction, while a variable number takes a call to
//! `memcpy`. So writers copy a fixed-size array and then count only the part that they need. The
//! excess lands in the spare room, and the next write overwrites it.

/// The size of the spare room that [`PaddedBuffer::window`] returns.
pub(crate) const WINDOW: usize = 512;

#[derive(Debug, Default)]
pub(crate) struct PaddedBuffer {
    bytes: Vec<u8>,
    length: usize,
}

impl PaddedBuffer {
    pub(crate) fn with_capacity(capacity: usize) -> Self {
        Self { bytes: Vec::with_capacity(capacity), length: 0 }
    }

    pub(crate) fn len(&self) -> usize {
        self.length
    }

    pub(crate) fn as_slice(&self) -> &[u8] {
        &self.bytes[..self.length]
    }

    /// The spare room after the end. What is written there becomes part of the buffer through
    /// [`Self::advance`].
    pub(crate) fn window(&mut self) -> &mut [u8; WINDOW] {
        let window = self.length..self.length + WINDOW;
        if self.bytes.get(window.clone()).is_none() {
            return self.grow();
        }
        self.bytes[window].first_chunk_mut().expect("the range is a window long")
    }

    #[cold]
    fn grow(&mut self) -> &mut [u8; WINDOW] {
        self.bytes.resize(self.length + 8 * WINDOW, 0);
        self.bytes[self.length..].first_chunk_mut().expect("the buffer has grown")
    }

    pub(crate) fn advance(&mut self, count: usize) {
        self.length += count;
    }

    pub(crate) fn truncate(&mut self, length: usize) {
        self.length = self.length.min(length);
    }

    /// Removes trailing spaces, and returns their number.
    pub(crate) fn trim_spaces(&mut self) -> usize {
        let count = self.as_slice().iter().rev().take_while(|&&byte| byte == b' ').count();
        self.length -= count;
        count
    }

    /// Appends the first `count` bytes.
    pub(crate) fn put<const N: usize>(&mut self, bytes: [u8; N], count: usize) {
        self.window()[..N].copy_from_slice(&bytes);
        self.advance(count);
    }

    pub(crate) fn push(&mut self, byte: u8) {
        self.put([byte], 1);
    }

    pub(crate) fn extend(&mut self, bytes: &[u8]) {
        match self.bytes.get_mut(self.length..self.length + bytes.len()) {
            Some(room) => room.copy_from_slice(bytes),
            None => {
                self.bytes.truncate(self.length);
                self.bytes.extend_from_slice(bytes);
            }
        }
        self.advance(bytes.len());
    }

    pub(crate) fn repeat(&mut self, byte: u8, mut count: usize) {
        const PIECE: usize = 32;
        while count > PIECE {
            self.put([byte; PIECE], PIECE);
            count -= PIECE;
        }
        self.put([byte; PIECE], count);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_excess_of_a_piece_is_never_seen() {
        let mut buffer = PaddedBuffer::default();
        buffer.put(*b"abcd", 2);
        buffer.repeat(b' ', 5 * WINDOW);
        buffer.extend(&[b'x'; WINDOW + 1]);
        buffer.repeat(b' ', 2);
        assert_eq!(buffer.trim_spaces(), 2);
        assert_eq!(
            buffer.as_slice(),
            [&b"ab"[..], &[b' '; 5 * WINDOW], &[b'x'; WINDOW + 1]].concat()
        );
    }
}
