//! The terms that a tag names, apart from options: commands, variables, keywords and files.

use crate::transcript::Face;
use crate::tree::{Inline, Tag, plain_text};

/// A longer tag, in bytes, is read only up to here.
const LONGEST_TAG: usize = 400;

/// A word that an entry describes, and its font in the tag.
pub(crate) struct Term {
    pub(crate) word: String,
    pub(crate) font: Face,
}

/// The terms of a tag: `source` in `source filename [arguments]`, and both in `Before=, After=`. A
/// phrase, such as `The version number`, has none.
pub(crate) fn of(tag: &Tag) -> Vec<Term> {
    if matches!(tag.text.first(), Some(Inline::Text(run)) if run.text.starts_with('-')) {
        return Vec::new();
    }
    let whole = plain_text(&tag.text);
    let text = &whole[..whole.floor_char_boundary(LONGEST_TAG)];
    let font_at = |at: usize| font_at(&tag.text, at);
    let (mut terms, mut start) = (Vec::new(), 0);
    while let Some(skipped) =
        text[start..].find(|c| !matches!(c, ' ' | '"' | '\'' | '`' | '“' | '‘'))
    {
        start += skipped;
        let word = text[start..].split(|c| !is_term_character(c)).next().unwrap_or_default();
        let word = word.trim_end_matches(':');
        let after = text[start + word.len()..].trim_start_matches(['"', '\'', '”', '’', ':']);
        let next = after.trim_start();
        let is_whole = !next.starts_with(char::is_alphabetic)
            || font_at(start) != font_at(text.len() - next.len()) && !is_call(next)
            || !word.contains(char::is_uppercase)
                && next.starts_with(char::is_uppercase)
                && !next.contains(char::is_lowercase);
        if !is_whole || word.starts_with(['-', '+']) || !word.contains(char::is_alphabetic) {
            break;
        }
        terms.push(Term { word: word.into(), font: font_at(start) });
        let Some(rest) = next_in_list(next) else { break };
        start = text.len() - rest.len();
    }
    terms
}

fn is_term_character(character: char) -> bool {
    character.is_alphanumeric()
        || matches!(character, '_' | '-' | '+' | '.' | '/' | '~' | '$' | '@' | ':')
}

/// Whether text starts with a function's name, so that the word before it is only a type.
fn is_call(text: &str) -> bool {
    text.trim_start_matches(is_term_character).starts_with('(')
}

/// What follows the first comma that is not among a term's arguments.
fn next_in_list(text: &str) -> Option<&str> {
    let (before, rest) = text.split_once(',').filter(|(_, rest)| rest.starts_with(' '))?;
    let count = |signs: [char; 3]| before.matches(signs).count();
    (count(['(', '[', '{']) == count([')', ']', '}'])).then_some(rest)
}

/// The font at a byte of the inlines' plain text.
fn font_at(text: &[Inline], mut at: usize) -> Face {
    for inline in text {
        let (length, font) = match inline {
            Inline::Text(run) => (run.text.len(), Face::of(run).font()),
            other => (plain_text(std::slice::from_ref(other)).len(), Face::default()),
        };
        match at.checked_sub(length) {
            Some(rest) => at = rest,
            None => return font,
        }
    }
    Face::default()
}
