//! Slices that are read in chunks of a fixed size.

/// Some items, and whatever follows them in memory.
///
/// Vector instructions take sixteen items at a time. Where a whole chunk follows the last item,
/// they can take it like any other and drop the excess, which needs neither a slow loop for the
/// end nor `unsafe`. Text without that room is still read correctly, only more slowly.
#[derive(Clone, Copy, Debug)]
pub struct Padded<'a, T> {
    buffer: &'a [T],
    length: usize,
}

impl<'a, T> Padded<'a, T> {
    /// The first `length` items of a buffer.
    pub fn new(buffer: &'a [T], length: usize) -> Self {
        Self { buffer, length }
    }

    pub fn len(&self) -> usize {
        self.length
    }

    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    /// The items themselves.
    pub fn items(&self) -> &'a [T] {
        &self.buffer[..self.length]
    }

    /// The items and their padding.
    pub fn buffer(&self) -> &'a [T] {
        self.buffer
    }

    /// The first `count` items, with the others as padding.
    pub fn first(&self, count: usize) -> Self {
        Self::new(self.buffer, count)
    }

    /// All but the first `count` items.
    pub fn after(&self, count: usize) -> Self {
        Self::new(&self.buffer[count..], self.length - count)
    }
}

impl<'a, T> From<&'a [T]> for Padded<'a, T> {
    fn from(items: &'a [T]) -> Self {
        Self::new(items, items.len())
    }
}
