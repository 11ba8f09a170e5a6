//! Turns the quotes that roff's authors type, as in `` `word' `` and `don't`, into a printer's.
//!
//! Double quotes stay straight: in a manual they are often part of what is to be typed.

use std::ops::Range;

/// An opening quote with no closing one within this many bytes is a shell's backquote.
const LONGEST_QUOTATION: usize = 200;

/// The quotes in some text, in order, each with its replacement.
pub fn curled(text: &str) -> Vec<(Range<usize>, char)> {
    let mut found: Vec<(Range<usize>, char)> = Vec::new();
    let mut closing: Option<(Range<usize>, char)> = None;
    for (at, sign) in text.match_indices(['`', '\'']) {
        let (before, after) = (&text[..at], &text[at + 1..]);
        if found.last().is_some_and(|(last, _)| at < last.end) {
            continue;
        } else if let Some(quote) = closing.take_if(|(range, _)| range.start == at) {
            found.push(quote);
        } else if sign == "'" && is_apostrophe(before, after) {
            found.push((at..at + 1, '’'));
        } else if sign == "`" && closing.is_none() && !before.ends_with(char::is_alphanumeric) {
            let (end, [left, right]) =
                if after.starts_with('`') { ("''", ['“', '”']) } else { ("'", ['‘', '’']) };
            let start = at + end.len();
            if let Some(length) = quotation(&text[start..], end) {
                found.push((at..start, left));
                closing = Some((start + length..start + length + end.len(), right));
            }
        }
    }
    found
}

fn is_apostrophe(before: &str, after: &str) -> bool {
    before.ends_with(char::is_alphabetic) && after.starts_with(char::is_lowercase)
}

/// The length of the quoted text at the start of `rest`, if `end` closes it.
fn quotation(rest: &str, end: &str) -> Option<usize> {
    let near =
        rest.char_indices().skip(1).take_while(|&(at, c)| at < LONGEST_QUOTATION && c != '`');
    near.map(|(at, _)| at).find(|&at| {
        let after = rest[at..].strip_prefix(end);
        after.is_some_and(|after| !after.starts_with(|c: char| c.is_alphanumeric() || c == '\''))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn typeset(text: &str) -> String {
        let mut result = text.to_owned();
        for (range, quote) in curled(text).into_iter().rev() {
            result.replace_range(range, &quote.to_string());
        }
        result
    }

    #[test]
    fn pairs_and_apostrophes_are_curled() {
        assert_eq!(typeset("``it's so'' and `a' or `''."), "“it’s so” and ‘a’ or ‘'’.");
    }

    #[test]
    fn the_quotes_of_a_shell_stay() {
        let text = "`date` and 'a b' or \"c\" and $'x'";
        assert_eq!(typeset(text), text);
    }
}
