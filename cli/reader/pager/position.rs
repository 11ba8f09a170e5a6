//! A position in a page that survives formatting the page at another width.
//!
//! Line numbers and byte offsets change with the width, but the number of letters and digits before
//! a point does not. The exception is a table that is too wide: it is *stacked*, with its headings
//! repeated for each row. Then the position is found by a rare word instead.

use memchr::memmem;

use crate::format::rendered::RenderedPage;

/// How much the letter counts of two layouts may differ because of the header and footer. A larger
/// difference means that a table is stacked in only one of them.
const HEADER_LETTERS: usize = 100;

#[derive(Clone, PartialEq, Eq)]
pub struct Position {
    /// The number of letters and digits before the position.
    letters: usize,
    /// The number of letters and digits in the whole text.
    all_letters: usize,
    /// The number of lines from the position down to the first line with a letter or digit.
    lines_above: usize,
    /// The word of that line that is rarest in the page, and how many times it occurs earlier.
    landmark: Option<(String, usize)>,
}

impl Position {
    pub fn of_line(rendered: &RenderedPage, line: usize) -> Self {
        let (above, below) = rendered.text.split_at(rendered.line_range(line).start);
        let (gap, rest) = below.split_at(below.find(char::is_alphanumeric).unwrap_or(0));
        let count = |text: &str, word: &str| memmem::find_iter(text.as_bytes(), word).count();
        let words = rest.lines().take(1).flat_map(str::split_whitespace);
        let words = words.filter(|word| word.len() > 2 && !word.ends_with('‐'));
        let rarest = words.min_by_key(|word| count(&rendered.text, word));
        let letters = letter_count(above);
        Self {
            letters,
            all_letters: letters + letter_count(below),
            lines_above: gap.matches('\n').count(),
            landmark: rarest.map(|word| (word.to_owned(), count(above, word))),
        }
    }

    /// Finds the position's line in a layout of the same page, which may have another width.
    pub fn line_in(&self, rendered: &RenderedPage) -> usize {
        let (mut passed, mut line) = (0, None);
        for (number, text) in rendered.text.lines().enumerate() {
            passed += letter_count(text);
            line = line.or((passed > self.letters || self.letters == 0).then_some(number));
        }
        let is_off = self.letters > 0 && passed.abs_diff(self.all_letters) > HEADER_LETTERS;
        let by_landmark = self.landmark.as_ref().filter(|_| is_off).and_then(|(word, earlier)| {
            let places = memmem::find_iter(rendered.text.as_bytes(), word);
            Some(rendered.line_at(places.take(earlier + 1).last()?))
        });
        let line = by_landmark.or(line).unwrap_or(rendered.line_count().saturating_sub(1));
        line.saturating_sub(self.lines_above)
    }
}

fn letter_count(text: &str) -> usize {
    let of_line = |line: &str| match line.is_ascii() {
        true => line.bytes().filter(u8::is_ascii_alphanumeric).count(),
        false => line.chars().filter(|character| character.is_alphanumeric()).count(),
    };
    text.lines().map(of_line).sum()
}
