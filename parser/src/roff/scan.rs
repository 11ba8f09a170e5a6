//! Finding the end of a run of ordinary bytes, sixteen at a time.

use wide::u8x16;

const CHUNK: usize = 16;

/// What follows a text that is kept to be read, so that its last chunk is whole.
pub(crate) const PADDING: [u8; CHUNK] = [0; CHUNK];

/// `stops` sets the high bit of each byte that ends the run, and NUL must be one.
#[inline(always)]
fn run(bytes: &[u8], stops: impl Fn(u8x16) -> u8x16) -> usize {
    let (chunks, rest) = bytes.as_chunks();
    for (index, &chunk) in chunks.iter().enumerate() {
        let found = stops(u8x16::from_array(chunk)).to_bitmask();
        if found != 0 {
            return index * CHUNK + found.trailing_zeros() as usize;
        }
    }
    bytes.len() - rest.len() + stops(padded(rest)).to_bitmask().trailing_zeros() as usize
}

#[cold]
#[inline(never)]
fn padded(bytes: &[u8]) -> u8x16 {
    let mut chunk = PADDING;
    chunk[..bytes.len()].copy_from_slice(bytes);
    u8x16::from_array(chunk)
}

#[inline]
fn is(chunk: u8x16, byte: u8) -> u8x16 {
    chunk.simd_eq(u8x16::splat(byte))
}

/// The length of the printable ASCII, spaces included, before any `escape`.
#[inline]
pub(super) fn text_run(bytes: &[u8], escape: u8) -> usize {
    run(bytes, |chunk| chunk | (chunk - u8x16::splat(b' ')) | is(chunk, escape))
}

/// The length of the printable ASCII before any space, `escape` or `stop`.
#[inline]
pub(crate) fn name_run(bytes: &[u8], escape: u8, stop: u8) -> usize {
    run(bytes, |chunk| chunk | (chunk - u8x16::splat(b'!')) | is(chunk, escape) | is(chunk, stop))
}

/// The length of the text before any control character, `escape` or `stop`.
#[inline]
pub(super) fn copy_run(bytes: &[u8], escape: u8, stop: u8) -> usize {
    run(bytes, |chunk| is(chunk & u8x16::splat(!0x1f), 0) | is(chunk, escape) | is(chunk, stop))
}

/// The length of the text before any newline.
#[inline]
pub(super) fn line_run(bytes: &[u8]) -> usize {
    run(bytes, |chunk| is(chunk, b'\n') | is(chunk, 0))
}

/// Appends the first `count` bytes of `source`. Copying a whole chunk saves the call of `memcpy`.
#[inline]
pub(crate) fn append(text: &mut Vec<u8>, source: &[u8], count: usize) {
    match source.first_chunk::<{ 2 * CHUNK }>() {
        Some(chunk) if count <= chunk.len() => {
            let end = text.len() + count;
            text.extend_from_slice(chunk);
            text.truncate(end);
        }
        _ => text.extend_from_slice(&source[..count]),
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
                assert_eq!(text_run(text.as_bytes(), b'\\'), length);
                assert_eq!(name_run(text.as_bytes(), b'\\', b']'), length);
            }
            assert_eq!(copy_run(("é".repeat(length) + " x").as_bytes(), b'\\', b' '), 2 * length);
        }
    }
}
