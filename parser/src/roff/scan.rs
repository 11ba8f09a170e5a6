//! Finding the end of a run of ordinary bytes, eight at a time.

const ONES: u64 = u64::from_le_bytes([1; 8]);
const HIGH: u64 = ONES * 0x80;

/// Sets the high bit of the first byte that is below `bound`, and perhaps of later ones.
#[inline]
fn below(word: u64, bound: u8) -> u64 {
    word.wrapping_sub(ONES * u64::from(bound)) & !word & HIGH
}

#[inline]
fn equal(word: u64, byte: u8) -> u64 {
    below(word ^ (ONES * u64::from(byte)), 1)
}

#[inline]
fn run(bytes: &[u8], stops: impl Fn(u64) -> u64) -> usize {
    let (words, tail) = bytes.as_chunks();
    for (index, &word) in words.iter().enumerate() {
        let found = stops(u64::from_le_bytes(word));
        if found != 0 {
            return index * 8 + found.trailing_zeros() as usize / 8;
        }
    }
    words.len() * 8 + tail.iter().take_while(|&&byte| stops(byte.into()) & 0x80 == 0).count()
}

/// The length of the printable ASCII, spaces included, before any `escape`.
#[inline]
pub(super) fn text_run(bytes: &[u8], escape: u8) -> usize {
    run(bytes, |word| below(word, b' ') | word & HIGH | equal(word, escape))
}

/// The length of the text before any control character, `escape` or `stop`.
#[inline]
pub(super) fn copy_run(bytes: &[u8], escape: u8, stop: u8) -> usize {
    run(bytes, |word| below(word, b' ') | equal(word, escape) | equal(word, stop))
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
