//! Where words may be hyphenated, in each language.

mod exceptions;

use hypher::Lang;

/// One language's hyphenation patterns. They are compiled in, so choosing them costs nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Patterns(Lang);

impl Patterns {
    /// American English, which is groff's default.
    pub const ENGLISH: Self = Self(Lang::English);

    /// The patterns for a language code or locale name, such as `de` or `pt_BR.UTF-8`.
    pub fn for_language(name: &str) -> Option<Self> {
        match name.split(['_', '-', '.', '@']).next()?.as_bytes() {
            b"us" => Some(Self::ENGLISH),
            &[first, second] => Lang::from_iso([first, second]).map(Self),
            _ => None,
        }
    }

    /// Reports each break in a lower-case word, from left to right, as the number of characters
    /// before it.
    pub fn breaks(self, word: &str, min_before: usize, min_after: usize, found: impl FnMut(usize)) {
        let allowed = min_before.max(1)..=word.chars().count().saturating_sub(min_after.max(1));
        if allowed.is_empty() {
            return;
        }
        let exception = if self == Self::ENGLISH { exceptions::find(word) } else { None };
        match exception {
            Some(entry) => ends(entry.split('-')).filter(|at| allowed.contains(at)).for_each(found),
            None => ends(hypher::hyphenate_bounded(word, self.0, min_before, min_after))
                .filter(|at| allowed.contains(at))
                .for_each(found),
        }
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
