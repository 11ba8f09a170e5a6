//! Tokenizing and stemming: from text to words, and from words to the terms that the index stores.

use std::ops::{Range, RangeInclusive};

use rust_stemmers::{Algorithm, Stemmer};

/// Longer words are not indexed. They are checksums, or lines of a drawing.
const LONGEST_WORD: usize = 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WordKind {
    /// Letters and digits, or one character of a script without spaces.
    Word,
    /// Several words as one: `O_NONBLOCK`, `--no-verify`, `c++`, or two Chinese characters.
    Compound,
}

/// Visits the words of a text in order, and each compound after its words.
pub fn split(text: &str, mut visit: impl FnMut(Range<usize>, WordKind)) {
    let bytes = text.as_bytes();
    let mut visit = |range: Range<usize>, shape| {
        if range.len() <= LONGEST_WORD {
            visit(range, shape);
        }
    };
    let (mut at, mut compound_start, mut last_unspaced) = (0, None, None::<Range<usize>>);
    while at < bytes.len() {
        if bytes[at].is_ascii() && !bytes[at].is_ascii_alphanumeric() {
            at += 1;
            continue;
        }
        let start = at;
        at = word_end(text, start);
        if at == start {
            let character = text[start..].chars().next().unwrap_or_default();
            at += character.len_utf8();
            if is_unspaced(character) {
                visit(start..at, WordKind::Word);
                if let Some(last) = last_unspaced.replace(start..at).filter(|l| l.end == start) {
                    visit(last.start..at, WordKind::Compound);
                }
            }
            continue;
        }
        visit(start..at, WordKind::Word);
        let first = compound_start.take().unwrap_or_else(|| start - sigil(&bytes[..start]));
        if matches!(bytes.get(at), Some(b'-' | b'_')) && word_end(text, at + 1) > at + 1 {
            compound_start = Some(first);
            continue;
        }
        let end = if bytes[at..].starts_with(b"++") { at + 2 } else { at };
        if (first, end) != (start, at) {
            visit(first..end, WordKind::Compound);
        }
    }
}

fn word_end(text: &str, mut at: usize) -> usize {
    while let Some(byte) = text.as_bytes().get(at) {
        at += match byte {
            _ if byte.is_ascii_alphanumeric() => 1,
            0..=127 => break,
            _ => match text[at..].chars().next() {
                Some(next) if next.is_alphanumeric() && !is_unspaced(next) => next.len_utf8(),
                _ => break,
            },
        };
    }
    at
}

/// The length of the prefix that belongs to the next word, such as the `--` of an option or the `_`
/// of `_exit`.
fn sigil(before: &[u8]) -> usize {
    let length = before.iter().rev().take(3).take_while(|b| matches!(b, b'-' | b'_')).count();
    let is_joined = before[..before.len() - length].last().is_some_and(u8::is_ascii_alphanumeric);
    if length > 2 || is_joined { 0 } else { length }
}

/// Whether a character's script is indexed as single characters and pairs. Thai, Chinese and
/// Japanese have no spaces, and Korean joins its particles to the word.
pub fn is_unspaced(character: char) -> bool {
    matches!(u32::from(character),
        0xe01..=0xe4e | 0x3041..=0x30fa | 0x30fc..=0x30ff | 0x3400..=0x9fff | 0xac00..=0xd7a3
        | 0xf900..=0xfaff | 0x20000..=0x323af)
}

/// Whether a word in lower case is an English stop word: an article, a preposition or the like.
#[rustfmt::skip]
pub fn is_stop_word(word: &str) -> bool {
    matches!(word,
        "a" | "an" | "the" | "of" | "to" | "in" | "for" | "and" | "or" | "with" | "from" | "on"
        | "by" | "as" | "at" | "is" | "are" | "be" | "it" | "its" | "that" | "this" | "these"
        | "those" | "was" | "were" | "been" | "will" | "if" | "which" | "into" | "their" | "them"
        | "they" | "has" | "have" | "can" | "may" | "you" | "your" | "i" | "my" | "how" | "s")
}

/// How many words a *lead* has: a heading, a key such as `core.editor`, or the first clause of an
/// entry, that is indexed whole. So an error message is found even if all its words are common.
pub const LEAD_WORDS: RangeInclusive<usize> = 2..=8;

/// The words of a text in lower case, without compounds.
pub fn lower_words(text: &str) -> Vec<String> {
    let mut words = Vec::new();
    split(text, |range, shape| {
        words.extend((shape == WordKind::Word).then(|| text[range].to_lowercase()));
    });
    words
}

/// Turns words into terms, with the stemmer of a language.
pub struct Analyzer(Stemmer);

impl Analyzer {
    /// A language without a stemmer gets the English one, because its pages quote English.
    pub fn new(locale: &str) -> Self {
        Self(Stemmer::create(match locale.split(['_', '.', '@', '-']).next() {
            Some("da") => Algorithm::Danish,
            Some("de") => Algorithm::German,
            Some("es") => Algorithm::Spanish,
            Some("fi") => Algorithm::Finnish,
            Some("fr") => Algorithm::French,
            Some("hu") => Algorithm::Hungarian,
            Some("it") => Algorithm::Italian,
            Some("nb" | "no") => Algorithm::Norwegian,
            Some("nl") => Algorithm::Dutch,
            Some("pt") => Algorithm::Portuguese,
            Some("ro") => Algorithm::Romanian,
            Some("ru") => Algorithm::Russian,
            Some("sv") => Algorithm::Swedish,
            Some("tr") => Algorithm::Turkish,
            _ => Algorithm::English,
        }))
    }

    /// The one term for the words of a lead. No word starts with `^`.
    pub fn lead_term(&self, words: &[String]) -> String {
        words.iter().flat_map(|word| ["^".to_owned(), self.term(word)]).collect()
    }

    pub fn term(&self, word: &str) -> String {
        match word.as_bytes() {
            // `-r` is not `-R`.
            [b'-', _] => word.to_owned(),
            _ if word.chars().all(char::is_alphabetic) => self.0.stem(&word.to_lowercase()).into(),
            _ => word.to_lowercase(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn terms(text: &str) -> String {
        let mut terms = Vec::new();
        split(text, |range, _| terms.push(Analyzer::new("").term(&text[range])));
        terms.join(" ")
    }

    #[test]
    fn an_identifier_is_a_term_beside_its_words() {
        assert_eq!(terms("O_NONBLOCK, c++"), "o nonblock o_nonblock c c++");
        assert_eq!(terms("(--no-verify) -R"), "no verifi --no-verify r -R");
    }

    #[test]
    fn a_dash_between_words_makes_no_option() {
        assert_eq!(terms("this--that"), "this that");
    }

    #[test]
    fn text_without_spaces_gives_characters_and_pairs() {
        assert_eq!(terms("ls目录。名"), "ls 目 录 目录 名");
    }
}
