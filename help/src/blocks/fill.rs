//! Joining the lines of a paragraph, so that the page can fill them to any width.

use crate::lines::Line;
use crate::words::{first_word, single_spaced};

/// Programs that wrap their help do so between these columns.
const NARROWEST_WRAP: usize = 64;
const WIDEST_WRAP: usize = 130;

/// Undoes the wrapping of a paragraph, and keeps the line breaks that its author made.
pub(super) fn filled(lines: &[Line<'_>]) -> Vec<String> {
    let width = lines.iter().map(Line::end_column).max().unwrap_or(0);
    let mut parts = vec![single_spaced(lines[0].text)];
    for pair in lines.windows(2) {
        let text = single_spaced(pair[1].text);
        match parts.last_mut().filter(|_| is_wrapped(pair[0], pair[1], width)) {
            Some(part) if is_split_word(pair[0].text, &text) => part.push_str(&text),
            Some(part) => part.extend([" ", &text]),
            None => parts.push(text),
        }
    }
    parts
}

/// Whether a line ends only because the next word had no room.
fn is_wrapped(line: Line<'_>, next: Line<'_>, width: usize) -> bool {
    // People who wrap by hand leave a ragged margin.
    const RAGGEDNESS: usize = 12;
    let word = first_word(next.text);
    let had_room =
        line.end_column() + word.len() + RAGGEDNESS < width.max(NARROWEST_WRAP / 2 + RAGGEDNESS);
    let is_unfinished = line.text.ends_with(|last: char| last.is_alphanumeric() || last == ',');
    let last_word = line.text.rsplit(' ').next().unwrap_or_default();
    let is_labelled =
        |line: Line<'_>| first_word(line.text).ends_with(':') && !line.text.starts_with('(');
    let is_bracketed = next.text.starts_with('[') && next.text.contains(": ");
    let is_capitalized = word.starts_with(char::is_uppercase);
    if is_labelled(next) && (is_labelled(line) || !is_unfinished || is_capitalized)
        || is_bracketed && had_room
    {
        false
    } else if is_capitalized {
        let leads_on = last_word.ends_with(',') || last_word.len() <= 3 && is_unfinished;
        // A short line may be the longest of its paragraph, and still have had room.
        let had_room = had_room || line.end_column() + word.len() < NARROWEST_WRAP && !leads_on;
        let is_own_line = last_word.contains("://") || line.end_column() > WIDEST_WRAP;
        !had_room && !is_own_line
    } else {
        !had_room || is_unfinished && line.text.len() > 2 * RAGGEDNESS
    }
}

/// Whether a word was wrapped at its hyphen. In `pre- and post-` none was.
fn is_split_word(line: &str, next: &str) -> bool {
    line.strip_suffix('-').is_some_and(|start| start.ends_with(char::is_alphanumeric))
        && next.starts_with(char::is_alphanumeric)
        && !matches!(first_word(next), "and" | "or")
}
