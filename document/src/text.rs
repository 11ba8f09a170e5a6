//! A tree's text as it would be typed, for searching and comparing.

use crate::tree::{Inline, plain_text};

/// Replaces typographic hyphens and minus signs with the ASCII hyphen.
pub fn with_typed_hyphens(text: &str) -> String {
    text.replace(['‐', '‑', '−'], "-")
}

/// Appends text to a line, with one space between words and with ASCII hyphens.
pub fn append_line(line: &mut String, text: &[Inline]) {
    let mut text = plain_text(text);
    if !text.is_ascii() {
        text = with_typed_hyphens(&text).replace('\u{a0}', " ");
    }
    line.reserve(text.len() + 1);
    let mut add = |words: &str| {
        line.extend((!line.is_empty()).then_some(' '));
        line.push_str(words);
    };
    let has_breaks = text.bytes().fold(false, |found, byte| found | (byte < b' '));
    match text.trim_ascii() {
        "" => {}
        words if has_breaks || words.contains("  ") => words.split_ascii_whitespace().for_each(add),
        words => add(words),
    }
}

pub(crate) fn ends_in_any_case(text: &str, word: &str) -> bool {
    let start = text.len().checked_sub(word.len());
    start.is_some_and(|start| text.as_bytes()[start..].eq_ignore_ascii_case(word.as_bytes()))
}
