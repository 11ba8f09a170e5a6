//! Finding the end of a run of ordinary bytes, sixteen at a time with vector instructions.

use rman_devices::put;
use rman_layout::{Padded, first_chunk};
use wide::u8x16;

const CHUNK: usize = 16;

/// Appended to a text that will be scanned, so that its last chunk can be read whole.
const PADDING: [u8; CHUNK] = [0; CHUNK];

/// Appends the padding that makes a text fast to scan. See [`Padded`].
pub(super) fn pad(text: &mut Vec<u8>) {
    text.extend_from_slice(&PADDING);
}

/// The number of bytes before the first stop, but at most `limit`. `stops` sets the high bit of
/// each byte that is a stop. NUL must be one, because it fills the last chunk.
#[inline(always)]
fn run_within(bytes: &[u8], limit: usize, stops: impl Fn(u8x16) -> u8x16) -> usize {
    let (mut rest, mut at) = (bytes, 0);
    let found = loop {
        let Some((&chunk, after)) = rest.split_first_chunk() else {
            break stops(first_chunk(rest)).to_bitmask();
        };
        let found = stops(u8x16::from_array(chunk)).to_bitmask();
        if found != 0 || at + CHUNK >= limit {
            break found;
        }
        (rest, at) = (after, at + CHUNK);
    };
    limit.min(at + (found | 1 << CHUNK).trailing_zeros() as usize)
}

#[inline(always)]
fn run(bytes: &[u8], stops: impl Fn(u8x16) -> u8x16) -> usize {
    let mut rest = bytes;
    let found = loop {
        let Some((&chunk, after)) = rest.split_first_chunk() else {
            break stops(first_chunk(rest)).to_bitmask();
        };
        match stops(u8x16::from_array(chunk)).to_bitmask() {
            0 => rest = after,
            found => break found,
        }
    };
    bytes.len() - rest.len() + found.trailing_zeros() as usize
}

fn is(chunk: u8x16, byte: u8) -> u8x16 {
    chunk.simd_eq(u8x16::splat(byte))
}

/// The length of the printable ASCII, spaces included, before any `escape` and up to `limit`.
#[inline(always)]
pub(super) fn text_run_within(bytes: &[u8], escape: u8, limit: usize) -> usize {
    run_within(bytes, limit, |chunk| chunk | (chunk - u8x16::splat(b' ')) | is(chunk, escape))
}

#[inline(always)]
fn ends_name(chunk: u8x16, escape: u8) -> u8x16 {
    chunk | (chunk - u8x16::splat(b'!')) | is(chunk, escape)
}

/// The length of the printable ASCII before any space, `escape` or `stop`.
pub(super) fn name_run(bytes: &[u8], escape: u8, stop: u8) -> usize {
    run(bytes, |chunk| ends_name(chunk, escape) | is(chunk, stop))
}

/// Like [`text_run_within`], but it ends at a space.
pub(super) fn word_run_within(bytes: &[u8], escape: u8, limit: usize) -> usize {
    run_within(bytes, limit, |chunk| ends_name(chunk, escape))
}

/// The length of the printable ASCII before any space or `escape`, within one chunk.
#[inline(always)]
pub(super) fn name_run_in(chunk: u8x16, escape: u8) -> usize {
    (ends_name(chunk, escape).to_bitmask() | 1 << CHUNK).trailing_zeros() as usize
}

/// A short line of words without quotes or escapes, and with one space between each two.
pub(super) struct BareWords<'a> {
    /// The line and what follows it.
    pub(super) bytes: &'a [u8; 2 * CHUNK],
    pub(super) length: usize,
    /// A bit for the space or newline after each word.
    pub(super) ends: u32,
}

#[inline(always)]
pub(super) fn bare_words(bytes: &[u8], escape: u8) -> Option<BareWords<'_>> {
    let bytes = bytes.first_chunk()?;
    let mask = |test: &dyn Fn(u8x16) -> u8x16| {
        let [low, high] = [0, 1].map(|at| test(u8x16::from_array(bytes.as_chunks().0[at])));
        low.to_bitmask() | high.to_bitmask() << CHUNK
    };
    let length = mask(&|chunk| ends_copy(chunk, escape, b'"')).trailing_zeros() as usize;
    (bytes.get(length) == Some(&b'\n')).then_some(())?;
    let ends = mask(&|chunk| is(chunk, b' ')) & !(u32::MAX << length) | 1 << length;
    (ends & (ends << 1 | 1) == 0).then_some(BareWords { bytes, length, ends })
}

#[inline(always)]
fn ends_copy(chunk: u8x16, escape: u8, stop: u8) -> u8x16 {
    is(chunk & u8x16::splat(!0x1f), 0) | is(chunk, escape) | is(chunk, stop)
}

/// The length of the text before any control character, `escape` or `stop`.
pub(super) fn copy_run(bytes: &[u8], escape: u8, stop: u8) -> usize {
    run(bytes, |chunk| ends_copy(chunk, escape, stop))
}

/// The length of the text before any newline.
pub(super) fn line_run(bytes: &[u8]) -> usize {
    run(bytes, |chunk| is(chunk, b'\n') | is(chunk, 0))
}

/// Appends `source`. A short one is copied as a fixed-size array, which avoids a call to `memcpy`.
pub(super) fn append(text: &mut Vec<u8>, source: Padded<'_, u8>) {
    match source.buffer().first_chunk::<{ 2 * CHUNK }>() {
        Some(chunk) if source.len() <= chunk.len() => put(text, chunk, source.len()),
        _ => text.extend_from_slice(source.items()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_end_at_the_first_stop_wherever_it_is() {
        for length in 0..40 {
            for stop in ["\\and so on", "\nand so on", "é and so on", ""] {
                let text = "x".repeat(length) + stop;
                assert_eq!(text_run_within(text.as_bytes(), b'\\', 30), length.min(30));
                assert_eq!(name_run(text.as_bytes(), b'\\', b']'), length);
            }
            assert_eq!(copy_run(("é".repeat(length) + " x").as_bytes(), b'\\', b' '), 2 * length);
        }
    }
}
