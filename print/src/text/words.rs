//! Finds the places within a word where a line may end.

use rman_layout::Patterns;
use unicode_width::UnicodeWidthChar;

use super::faces::is_dash;

/// A shorter name, path or address is always kept whole.
const LONGEST_WHOLE_LITERAL: usize = 24;
/// A shorter word is not worth a hyphen, and a longer one is no word.
const HYPHENATED_LENGTHS: std::ops::RangeInclusive<usize> = 6..=63;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Opening {
    /// Between syllables, where a hyphen is added.
    Syllable,
    /// After the hyphen or dash of a compound.
    Compound,
    /// After a separator in a long path or address.
    Separator,
    /// Beside an ideograph or a kana.
    Ideograph,
}

/// Whether a word is of the page's language, unlike a name, a path or an option.
pub fn is_prose(word: &str) -> bool {
    let core = word.trim_start_matches(['(', '“', '„', '«', '¿', '¡']);
    let core = core.trim_end_matches(['.', ',', ';', ':', '!', '?', ')', '”', '“', '»']);
    let is_inner = |c: char| c.is_alphabetic() || is_dash(c) || "—–'’".contains(c);
    core.starts_with(char::is_alphabetic) && core.chars().all(is_inner)
}

/// The openings in a word, in order, each with the offset of the character after it.
pub fn openings(word: &str, is_prose: bool, patterns: Option<Patterns>) -> Vec<(usize, Opening)> {
    if !word.is_ascii() && word.chars().any(is_wide) {
        ideographic(word)
    } else if is_prose {
        in_prose(word, patterns)
    } else if word.len() > LONGEST_WHOLE_LITERAL {
        in_literal(word)
    } else {
        Vec::new()
    }
}

/// Whether a space between two texts only marks the end of a line of the source. Chinese and
/// Japanese have no spaces, and their full stops and commas bring their own.
pub fn is_spurious_space(before: &str, after: &str) -> bool {
    let is_unspaced = |c: char| is_wide(c) && !is_hangul(c);
    before.ends_with(['。', '、', '，'])
        || before.ends_with(is_unspaced) && after.starts_with(is_unspaced)
}

fn is_hangul(character: char) -> bool {
    ('가'..='힣').contains(&character)
}

fn is_wide(character: char) -> bool {
    character.width() == Some(2)
}

/// Unicode's rules keep closing punctuation and small kana from the start of a line.
fn ideographic(word: &str) -> Vec<(usize, Opening)> {
    let inner = unicode_linebreak::linebreaks(word).map(|(at, _)| at).filter(|&at| at < word.len());
    let opening = |at: usize| match word.split_at(at) {
        // Korean has spaces between its words, which are the better places.
        (_, after) if after.starts_with(is_hangul) => Some((at, Opening::Compound)),
        (before, after) if before.ends_with(is_wide) || after.starts_with(is_wide) => {
            Some((at, Opening::Ideograph))
        }
        _ => None,
    };
    inner.filter_map(opening).collect()
}

fn in_prose(word: &str, patterns: Option<Patterns>) -> Vec<(usize, Opening)> {
    let mut found = Vec::new();
    let mut start = 0;
    // A part of a compound gets a second hyphen only if it is long.
    let least = if word.contains(is_dash) { 10 } else { 0 };
    for part in word.split_inclusive(|c: char| !c.is_alphabetic()) {
        let letters = part.trim_end_matches(|c: char| !c.is_alphabetic());
        let count = letters.chars().count();
        if let Some(patterns) = patterns.filter(|_| count >= least) {
            syllables(letters, patterns, |at| found.push((start + at, Opening::Syllable)));
        }
        start += part.len();
        let is_compound = count > 2 && part.ends_with('-') || part.ends_with('—');
        if is_compound && word[start..].chars().take_while(|c| c.is_alphabetic()).count() > 2 {
            found.push((start, Opening::Compound));
        }
    }
    found
}

/// Reports the offset of each syllable but the first. A word with an inner capital is a name.
fn syllables(letters: &str, patterns: Patterns, mut found: impl FnMut(usize)) {
    if !HYPHENATED_LENGTHS.contains(&letters.chars().count())
        || letters.chars().skip(1).any(char::is_uppercase)
    {
        return;
    }
    let lower: String = letters.chars().filter_map(|c| c.to_lowercase().next()).collect();
    patterns.breaks(&lower, 2, 3, |before| {
        letters.char_indices().nth(before).into_iter().for_each(|(at, _)| found(at))
    });
}

/// Never opens beside a hyphen, which a reader would take for an added one.
fn in_literal(word: &str) -> Vec<(usize, Opening)> {
    let is_separator = |c: char| "/,|&;=?\\".contains(c);
    let pairs = word.chars().zip(word.char_indices().skip(1));
    let opens = pairs.filter(|&(before, (at, after))| {
        at > 3 && is_separator(before) && !is_separator(after) && !" .)]⟩>\"'".contains(after)
    });
    opens.map(|(_, (at, _))| (at, Opening::Separator)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn marked(word: &str, language: &str) -> String {
        let mut text = word.to_owned();
        let found = openings(word, is_prose(word), Patterns::for_language(language));
        found.iter().rev().for_each(|&(at, _)| text.insert(at, '·'));
        text
    }

    #[test]
    fn prose_is_hyphenated_in_its_language() {
        assert_eq!(marked("(Hyphenation),", "en"), "(Hy·phen·ation),");
        assert_eq!(marked("Übersetzung", "de"), "Über·set·zung");
        assert_eq!(marked("well-defined", "en"), "well-·defined");
    }

    #[test]
    fn options_and_names_stay_whole() {
        for word in
            ["--no-preserve-root-directory", "/etc/environment", "getElement", "foo_barrier"]
        {
            assert_eq!(marked(word, "en"), word);
        }
    }

    #[test]
    fn an_address_opens_after_its_slashes() {
        assert_eq!(
            marked("https://example.org/a-b/c.html", "en"),
            "https://·example.org/·a-b/·c.html"
        );
    }

    #[test]
    fn no_line_starts_with_a_full_stop() {
        assert_eq!(marked("表示する。--all", "ja"), "表·示·す·る。--all");
    }
}
