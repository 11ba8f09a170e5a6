//! Finding the end of a run of ordinary bytes, sixteen at a time.

use wide::u8x16;

/// `stops` sets the high bit of each byte that ends the run, and `is_stop` says the same of one.
#[inline]
fn run(bytes: &[u8], stops: impl Fn(u8x16) -> u8x16, is_stop: impl Fn(u8) -> bool) -> usize {
    let mut at = 0;
    while let Some(&chunk) = bytes[at..].first_chunk() {
        let found = stops(u8x16::from_array(chunk)).to_bitmask();
        if found != 0 {
            return at + found.trailing_zeros() as usize;
        }
        at += chunk.len();
    }
    at + bytes[at..].iter().take_while(|&&byte| !is_stop(byte)).count()
}

/// The length of the printable ASCII, spaces included, before any `escape`.
#[inline]
pub(super) fn text_run(bytes: &[u8], escape: u8) -> usize {
    run(
        bytes,
        |chunk| chunk | (chunk - u8x16::splat(b' ')) | chunk.simd_eq(u8x16::splat(escape)),
        |byte| !(b' '..0x80).contains(&byte) || byte == escape,
    )
}

/// The length of the text before any control character, `escape` or `stop`.
#[inline]
pub(super) fn copy_run(bytes: &[u8], escape: u8, stop: u8) -> usize {
    let is = |chunk: u8x16, byte| chunk.simd_eq(u8x16::splat(byte));
    run(
        bytes,
        |chunk| is(chunk & u8x16::splat(!0x1f), 0) | is(chunk, escape) | is(chunk, stop),
        |byte| byte < b' ' || byte == escape || byte == stop,
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_end_at_the_first_stop_wherever_it_is() {
        for length in 0..20 {
            for stop in ["\\", "\n", "é"] {
                let text = "x".repeat(length) + stop + "and so on";
                assert_eq!(text_run(text.as_bytes(), b'\\'), length);
            }
            assert_eq!(copy_run(("é".repeat(length) + " x").as_bytes(), b'\\', b' '), 2 * length);
        }
    }
}
