//! Searching a line for certain bytes with vector instructions, sixteen bytes at a time.

use wide::u8x16;

const CHUNK: usize = 16;

/// The position of the first byte that `test` marks. `test` gets a chunk of bytes, and the same
/// chunk shifted by one, so that it can look at pairs. The text is padded with bytes of 255, which
/// `test` must not mark.
#[inline(always)]
fn position(bytes: &[u8], test: impl Fn(u8x16, u8x16) -> u8x16) -> Option<usize> {
    let mask = |window: &[u8; CHUNK + 1]| {
        let [these, next] =
            [window.first_chunk()?, window.last_chunk()?].map(|&c| u8x16::from_array(c));
        Some(test(these, next).to_bitmask()).filter(|&found| found != 0)
    };
    let mut at = 0;
    while let Some(window) = bytes[at..].first_chunk() {
        if let Some(found) = mask(window) {
            return Some(at + found.trailing_zeros() as usize);
        }
        at += CHUNK;
    }
    let mut last = [u8::MAX; CHUNK + 1];
    // The last chunk overlaps bytes that were already scanned and held no match. Copying a fixed
    // size avoids a call to `memcpy`.
    match bytes.last_chunk::<CHUNK>() {
        Some(end) => last[..CHUNK].copy_from_slice(end),
        None => last[..bytes.len()].copy_from_slice(bytes),
    }
    mask(&last).map(|found| bytes.len().saturating_sub(CHUNK) + found.trailing_zeros() as usize)
}

fn is(bytes: u8x16, byte: u8) -> u8x16 {
    bytes.simd_eq(u8x16::splat(byte))
}

/// The position of the first tab, or of the first space that more white space follows.
pub(crate) fn wide_space(text: &str) -> Option<usize> {
    position(text.as_bytes(), |these, next| {
        is(these.max(next).saturating_sub(u8x16::splat(b' ')), 0) | is(these, b'\t')
    })
}

/// The position of the first character that must be escaped in HTML.
pub(crate) fn html_special(text: &str) -> Option<usize> {
    position(text.as_bytes(), |these, _| {
        is(these, b'&') | is(these, b'"') | is(these, b'<') | is(these, b'>')
    })
}

/// The position of the first byte that an option, a capitalized word or a quotation follows.
pub(crate) fn before_mention(text: &[u8]) -> Option<usize> {
    /// The last byte of `“` in UTF-8.
    const OPENING_QUOTE: u8 = 0x9c;
    position(text, |these, next| {
        let is_in_word = is_between(these | u8x16::splat(0x20), b'a', b'z')
            | is_between(these, b'-', b'.')
            | is_between(these, b'0', b'9')
            | is(these, b'_');
        (is(next, b'-') | is_between(next, b'A', b'Z')) & !is_in_word | is(these, OPENING_QUOTE)
    })
}

fn is_between(bytes: u8x16, first: u8, last: u8) -> u8x16 {
    is((bytes - u8x16::splat(first)).saturating_sub(u8x16::splat(last - first)), 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bytes_are_found_at_any_distance_from_either_end() {
        for (before, after) in (0..40).flat_map(|before| (0..20).map(move |after| (before, after)))
        {
            let around = |middle| "x".repeat(before) + middle + &"y".repeat(after);
            assert_eq!(wide_space(&around("  ")), Some(before));
            assert_eq!(wide_space(&around("\t")), Some(before));
            assert_eq!(wide_space(&around(" ")), None);
            assert_eq!(before_mention(around(" -").as_bytes()), Some(before));
            assert_eq!(before_mention(around("a-Z").as_bytes()), None);
            assert_eq!(html_special(&around("<")), Some(before));
            assert_eq!(html_special(&around("é")), None);
        }
    }
}
