//! Slices that are read in chunks of a fixed size.

use wide::u8x16;

/// A slice, together with whatever follows it in memory.
///
/// Vector instructions read sixteen items at a time. If enough memory follows the slice, its last
/// chunk can be read like any other and the excess ignored. That needs neither a slow loop for the
/// end nor `unsafe`. A slice without that room is still read correctly, only more slowly.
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
}

impl Padded<'_, u8> {
    /// How often a byte occurs. For a line or two this is several times as fast as `memchr`'s count.
    pub fn count(&self, byte: u8) -> u32 {
        let count_from = |at: usize| {
            let found = first_chunk(&self.buffer[at..]).simd_eq(u8x16::splat(byte)).to_bitmask();
            (found & ((1 << (self.length - at).min(16)) - 1)).count_ones()
        };
        (0..self.length).step_by(16).map(count_from).sum()
    }
}

impl<'a, T> From<&'a [T]> for Padded<'a, T> {
    fn from(items: &'a [T]) -> Self {
        Self::new(items, items.len())
    }
}

/// The first sixteen bytes as a vector, filled up with zeros if there are fewer.
#[inline(always)]
pub fn first_chunk(bytes: &[u8]) -> u8x16 {
    u8x16::from_array(bytes.first_chunk().copied().unwrap_or_else(|| filled(bytes).to_le_bytes()))
}

/// Fewer than sixteen bytes as a number, built from two reads that overlap. Nearly every macro
/// argument comes here, and a copy through memory made mdoc pages about 2% slower to format.
#[inline(never)]
fn filled(bytes: &[u8]) -> u128 {
    fn ends<const N: usize>(bytes: &[u8]) -> Option<u128> {
        let number = |piece: &[u8; N]| {
            let mut all = [0; 16];
            all[..N].copy_from_slice(piece);
            u128::from_le_bytes(all)
        };
        Some(number(bytes.first_chunk()?) | number(bytes.last_chunk()?) << (8 * (bytes.len() - N)))
    }
    let short = || ends::<2>(bytes).or_else(|| ends::<1>(bytes));
    ends::<8>(bytes).or_else(|| ends::<4>(bytes)).or_else(short).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_count_leaves_out_the_padding() {
        let text = "ab\n".repeat(20);
        for length in 0..=text.len() {
            assert_eq!(Padded::new(text.as_bytes(), length).count(b'\n') as usize, length / 3);
        }
    }

    #[test]
    fn a_short_chunk_is_filled_with_zeros() {
        let bytes: Vec<u8> = (1..20).collect();
        for length in 0..bytes.len() {
            let expected = [&bytes[..length], &[0; 16]].concat();
            assert_eq!(first_chunk(&bytes[..length]).to_array(), expected[..16]);
        }
    }
}
