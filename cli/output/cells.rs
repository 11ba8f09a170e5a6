//! Measures text as a terminal shows it: in grapheme clusters, each a number of columns wide.

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

/// A grapheme cluster: what a user sees as one character, such as a letter with its accents.
pub struct Cluster<'a> {
    /// Its byte offset in the text.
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

/// The longest prefix of `text` that fits in `columns` columns.
pub fn fitting(text: &str, columns: usize) -> &str {
    // Without this, wrapping a long ASCII text would scan all the rest of it for each line.
    if text.as_bytes().get(..=columns).is_some_and(<[u8]>::is_ascii) {
        return &text[..columns];
    }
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
