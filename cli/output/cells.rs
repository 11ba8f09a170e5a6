//! Text as a terminal shows it: clusters of characters, each some columns wide.

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

/// What a reader takes for one character.
pub struct Cluster<'a> {
    /// Where it starts, in bytes.
    pub at: usize,
    pub text: &'a str,
    pub columns: usize,
}

pub fn clusters(text: &str) -> impl Iterator<Item = Cluster<'_>> {
    let (ascii, other) = if text.is_ascii() { (text, "") } else { ("", text) };
    let single = |at| Cluster { at, text: &ascii[at..=at], columns: 1 };
    let joined = |(at, text)| Cluster { at, text, columns: UnicodeWidthStr::width(text) };
    (0..ascii.len()).map(single).chain(other.grapheme_indices(true).map(joined))
}

/// The longest start of a text that fits in some columns.
pub fn fitting(text: &str, columns: usize) -> &str {
    let mut used = 0;
    let overflows = |cluster: &Cluster<'_>| {
        used += cluster.columns;
        used > columns
    };
    &text[..clusters(text).find(overflows).map_or(text.len(), |cluster| cluster.at)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_cut_between_clusters() {
        assert_eq!(fitting("abc", 2), "ab");
        assert_eq!(fitting("日本語", 5), "日本");
        assert_eq!(fitting("a🇩🇪b", 2), "a");
        assert_eq!(fitting("👩‍🔬x", 2), "👩‍🔬");
    }
}
