//! Where words may be hyphenated, in each language.

mod english;
mod exceptions;

use hypher::Lang;

/// One language's hyphenation patterns. They are compiled in, so choosing them costs nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Patterns(
    /// `None` is English.
    Option<Lang>,
);

impl Patterns {
    /// American English, which is groff's default.
    pub const ENGLISH: Self = Self(None);

    /// The patterns for a language code or locale name, such as `de` or `pt_BR.UTF-8`.
    pub fn for_language(name: &str) -> Option<Self> {
        match name.split(['_', '-', '.', '@']).next()?.as_bytes() {
            b"en" | b"us" => Some(Self::ENGLISH),
            &[first, second] => {
                Lang::from_iso([first, second]).map(|language| Self(Some(language)))
            }
            _ => None,
        }
    }

    /// Reports each break in a lower-case word, from left to right, as the number of characters
    /// before it.
    pub fn breaks(
        self,
        word: &str,
        min_before: usize,
        min_after: usize,
        mut found: impl FnMut(usize),
    ) {
        let allowed = min_before.max(1)..=word.chars().count().saturating_sub(min_after.max(1));
        if allowed.is_empty() {
            return;
        }
        let report = |at| {
            if allowed.contains(&at) {
                found(at)
            }
        };
        match self.0 {
            Some(language) => {
                ends(hypher::hyphenate_bounded(word, language, min_before, min_after))
                    .for_each(report)
            }
            None if !word.bytes().all(|byte| byte.is_ascii_lowercase()) => {}
            None => english_breaks(word.as_bytes(), report),
        }
    }
}

/// Like [`Patterns::breaks`] for English letters, however near to the word's ends.
#[inline]
pub(crate) fn english_breaks(word: &[u8], found: impl FnMut(usize)) {
    match exceptions::find(word) {
        Some(entry) => ends(entry.split('-')).for_each(found),
        None => english::breaks(word, found),
    }
}

/// The number of characters up to the end of each syllable.
fn ends<'a>(syllables: impl Iterator<Item = &'a str>) -> impl Iterator<Item = usize> {
    syllables.scan(0, |before, syllable| {
        *before += syllable.chars().count();
        Some(*before)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn breaks(language: &str, word: &str) -> Vec<usize> {
        let mut all = Vec::new();
        Patterns::for_language(language).unwrap().breaks(word, 2, 3, |at| all.push(at));
        all
    }

    #[test]
    fn patterns_break_ordinary_words() {
        assert_eq!(breaks("en", "hyphenation"), [2, 6]);
    }

    #[test]
    fn english_agrees_with_the_general_matcher() {
        let patterns =
            include_str!("english-patterns.txt").lines().filter(|line| !line.starts_with('%'));
        let letters = |text: &str| text.replace(|c: char| !c.is_ascii_lowercase(), "");
        // Whole lines make long words, and single patterns short ones.
        for word in patterns.flat_map(|line| line.split(' ').chain([line])).map(letters) {
            let mut ours = Vec::new();
            english::breaks(word.as_bytes(), |at| ours.push(at));
            ours.retain(|&at| at < word.len());
            ours.push(word.len());
            let theirs = ends(hypher::hyphenate_bounded(&word, Lang::English, 1, 1));
            assert_eq!(ours, theirs.collect::<Vec<_>>(), "{word}");
        }
    }

    #[test]
    fn exception_words_override_the_patterns() {
        assert_eq!(breaks("en", "table"), [2]);
        assert_eq!(breaks("en", "project"), []);
    }

    #[test]
    fn positions_count_characters_and_not_bytes() {
        assert_eq!(breaks("de_DE.UTF-8", "übersetzung"), [4, 7]);
    }

    #[test]
    fn a_language_without_patterns_borrows_none() {
        assert_eq!(Patterns::for_language("ja"), None);
        assert_eq!(Patterns::for_language("fil"), None);
    }
}
