//! Finding bytes in a line, sixteen at a time.

use wide::u8x16;

const CHUNK: usize = 16;

/// The first byte that `test` marks. It gets the bytes and those that follow each. Past the end
/// there are bytes of 255, which it must not mark.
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
    // What has been seen already marks nothing, and a copy of a fixed size needs no call.
    match bytes.last_chunk::<CHUNK>() {
        Some(end) => last[..CHUNK].copy_from_slice(end),
        None => last[..bytes.len()].copy_from_slice(bytes),
    }
    mask(&last).map(|found| bytes.len().saturating_sub(CHUNK) + found.trailing_zeros() as usize)
}

fn is(bytes: u8x16, byte: u8) -> u8x16 {
    bytes.simd_eq(u8x16::splat(byte))
}

/// Where a text first has a tab, or a space with more white space after it.
pub(crate) fn wide_space(text: &str) -> Option<usize> {
    position(text.as_bytes(), |these, next| {
        is(these.max(next).saturating_sub(u8x16::splat(b' ')), 0) | is(these, b'\t')
    })
}

/// Where a text first has a character that HTML needs escaped.
pub(crate) fn html_special(text: &str) -> Option<usize> {
    position(text.as_bytes(), |these, _| {
        is(these, b'&') | is(these, b'"') | is(these, b'<') | is(these, b'>')
    })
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
            assert_eq!(html_special(&around("<")), Some(before));
            assert_eq!(html_special(&around("é")), None);
        }
    }
}
