//! Chooses between the text face and the fixed one, which is for what the reader may type.

use std::ops::Range;

use rman_document::tree::{Role, Run};

use crate::font::Face;
use crate::geometry::Length;

/// A longer run of bold text is emphasis, even if it mentions an option.
const LONGEST_COMMAND: usize = 60;
/// Besides a space, what may stand before an option.
const BEFORE_OPTION: &str = "[({|,\"'`‘“„«»「（、。";

/// What some text is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Prose,
    /// The line of the NAME section.
    Summary,
    /// Prose in a table, which is not hyphenated.
    Cell,
    Heading,
    /// The tag of an entry.
    Tag,
    Synopsis,
    /// A line whose spaces count.
    Example,
    /// An equation on a line of its own.
    Display,
}

#[derive(Clone, Copy)]
pub struct TextStyle {
    pub kind: Kind,
    pub size: Length,
    /// The least that the text has. A run may add to it.
    pub face: Face,
}

/// A man page has only bold to mark what is to be typed, so where that is surely its meaning,
/// bold text is set in the fixed face.
pub fn of_run(run: &Run, base: TextStyle, has_option: bool) -> Face {
    let text = run.text.trim();
    let is_phrase = !text.is_ascii()
        || text.contains(' ')
            && text.starts_with(char::is_uppercase)
            && text.contains(char::is_lowercase);
    let is_typed = match base.kind {
        Kind::Heading => false,
        _ if has_option && text.len() <= LONGEST_COMMAND => true,
        Kind::Synopsis => text.is_ascii(),
        Kind::Tag => !is_phrase,
        _ => matches!(text, "-" | "--"),
    };
    let is_literal = match run.role {
        None => run.bold && is_typed,
        Some(Role::Argument | Role::Variable) => false,
        Some(Role::Command) => base.kind != Kind::Summary,
        Some(_) => true,
    };
    // mdoc slants a path only for want of a fixed face.
    let is_slanted = run.italic && !matches!(run.role, Some(Role::Path | Role::Type));
    Face {
        is_fixed: base.face.is_fixed || is_literal,
        is_bold: base.face.is_bold || run.bold,
        is_italic: base.face.is_italic || is_slanted,
    }
}

pub fn is_dash(character: char) -> bool {
    matches!(character, '-' | '−' | '‐' | '‑')
}

/// Finds the words that look like options. `before` is the character before the text. Unless the
/// text `is_marked` as literal, `-1` is taken for a number.
pub fn options_in(text: &str, mut before: Option<char>, is_marked: bool) -> Vec<Range<usize>> {
    let is_initial = |c: char| {
        c.is_ascii_alphabetic() || is_marked && (c.is_ascii_digit() || "?#@[".contains(c))
    };
    let is_inner = |c: char| c.is_ascii_alphanumeric() || is_dash(c) || "_+=.".contains(c);
    let mut options = Vec::new();
    for (at, character) in text.char_indices() {
        let starts_option = match before.replace(character) {
            _ if !is_dash(character) => false,
            Some('/') => is_marked || text[at..].starts_with("--"),
            Some(previous) => previous.is_whitespace() || BEFORE_OPTION.contains(previous),
            None => true,
        };
        if starts_option
            && options.last().is_none_or(|last: &Range<usize>| last.end <= at)
            && let Some(rest) = text[at..].trim_start_matches(is_dash).strip_prefix(is_initial)
        {
            let end = text.len() - rest.trim_start_matches(is_inner).len();
            options.push(at..text[..end].trim_end_matches('.').len());
        }
    }
    options
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn options_are_told_from_dashes_and_numbers() {
        let text = "Use -v or (--dry-run=yes). A well-known -1 -- see -a/--all.";
        let found: Vec<_> = options_in(text, None, false).into_iter().map(|at| &text[at]).collect();
        assert_eq!(found, ["-v", "--dry-run=yes", "-a", "--all"]);
        assert_eq!(options_in("-1", None, true).len(), 1);
        assert!(options_in("-safe", Some('d'), true).is_empty());
    }
}
