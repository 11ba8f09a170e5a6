//! Copying a run of a page's text, up to the next byte that a driver has to handle.

use wide::u8x16;

pub(crate) const CHUNK: usize = 32;

/// Appends the first `count` bytes. Copying the whole array and truncating avoids a call to
/// `memcpy`.
#[inline(always)]
pub fn put<const N: usize>(out: &mut Vec<u8>, bytes: &[u8; N], count: usize) {
    let end = out.len() + count;
    out.extend_from_slice(bytes);
    out.truncate(end);
}

/// The bytes that end a run of text.
#[derive(Clone, Copy)]
pub(crate) struct RunEnds {
    /// Every byte up to and including this one ends the run.
    last: u8x16,
    /// An exception: this byte ends the run only where it occurs three times in a row. 0xff means
    /// no exception, because UTF-8 never contains it.
    exception: u8x16,
}

impl RunEnds {
    /// A run continues across newlines, and ends only at two empty rows, which may have to be
    /// squeezed.
    pub(crate) const EMPTY_ROWS: Self = Self::new(b' ' - 1, b'\n');
    pub(crate) const ROW_END: Self = Self::new(b' ' - 1, u8::MAX);
    pub(crate) const SPACE: Self = Self::new(b' ', u8::MAX);

    const fn new(last: u8, exception: u8) -> Self {
        Self { last: u8x16::from_array([last; 16]), exception: u8x16::from_array([exception; 16]) }
    }

    /// A bit for each byte that ends the run. A triple that starts in the last two bytes is missed,
    /// so chunks have to overlap by two.
    #[inline(always)]
    fn find(self, chunk: &[u8; CHUNK]) -> u32 {
        let mask = |test: &dyn Fn(u8x16) -> u8x16| {
            let halves = chunk.as_chunks().0;
            let [low, high] = [0, 1].map(|at| test(u8x16::from_array(halves[at])).to_bitmask());
            low | high << 16
        };
        let controls = mask(&|bytes| bytes.min(self.last).simd_eq(bytes));
        let exception = mask(&|bytes| bytes.simd_eq(self.exception)) & controls;
        let three_together = exception & exception >> 1 & exception >> 2;
        controls ^ exception | three_together
    }

    /// Copies text up to the first byte that ends the run, and returns the rest.
    #[inline(always)]
    pub(crate) fn copy<'t>(self, mut text: &'t [u8], out: &mut Vec<u8>) -> &'t [u8] {
        const STEP: usize = CHUNK - 2;
        while let Some(chunk) = text.first_chunk() {
            let count = (self.find(chunk) | 1 << STEP).trailing_zeros() as usize;
            put(out, chunk, count);
            if count < STEP {
                return &text[count..];
            }
            text = &text[STEP..];
        }
        self.copy_last(text, out)
    }

    #[cold]
    fn copy_last<'t>(self, text: &'t [u8], out: &mut Vec<u8>) -> &'t [u8] {
        let mut chunk = [0; CHUNK];
        chunk[..text.len()].copy_from_slice(text);
        let (run, rest) = text.split_at(self.find(&chunk).trailing_zeros() as usize);
        out.extend_from_slice(run);
        rest
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_three_newlines_together_end_a_run_wherever_they_are() {
        for length in 1..3 * CHUNK {
            let run = "a\n\n".repeat(length)[..length].to_owned() + "b";
            for rest in ["\n\n\n".to_owned(), "\n\n\n".to_owned() + &"c".repeat(CHUNK)] {
                let (text, mut out) = (run.clone() + &rest, Vec::new());
                assert_eq!(RunEnds::EMPTY_ROWS.copy(text.as_bytes(), &mut out), rest.as_bytes());
                assert_eq!(out, run.as_bytes());
            }
        }
    }
}
