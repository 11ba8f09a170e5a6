//! Escaping what Markdown would take for markup, and nothing else.

use super::Dialect;
use crate::address;
use crate::text::ends_in_any_case;
use crate::tree::{Inline, plain_text};

/// The schemes of the bare addresses that GitHub links.
const SCHEMES: [&str; 3] = ["http", "https", "ftp"];

/// Which characters must be escaped in a block because it also has the partner that would make them
/// markup, such as a second `~`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pairs {
    tildes: bool,
    dollars: bool,
    /// `<=` could start a mail address in angle brackets, as in `<=a@b.org>`.
    less_than_with_at: bool,
    /// `[` at the start of a line could define a link, as in `[name]: address`.
    bracket_with_colon: bool,
    pub(super) dialect: Dialect,
}

impl Pairs {
    pub(super) fn in_text(text: &[Inline], dialect: Dialect) -> Self {
        let plain = plain_text(text);
        let has_two = |sign| plain.matches(sign).nth(1).is_some();
        // An equation is written between dollars.
        let has_equation = text.iter().any(|own| matches!(own, Inline::Equation { .. }));
        Self {
            tildes: has_two('~'),
            dollars: has_equation || has_two('$'),
            less_than_with_at: plain.contains('@'),
            bracket_with_colon: plain.contains("]:"),
            dialect,
        }
    }
}

/// Whether every Markdown parser takes a character for a space or punctuation.
pub(super) fn is_boundary(character: char) -> bool {
    character == ' '
        || character.is_ascii_punctuation()
        || "“”‘’—–…«»⟨⟩、。，：；（）「」".contains(character)
}

pub(super) fn longest_run_of_backticks(text: &str) -> usize {
    text.split(|character| character != '`').map(str::len).max().unwrap_or(0)
}

/// Appends text, escaped. `after` is the character that will follow it. In a link's label, every
/// bracket is escaped too.
pub(super) fn append(
    text: &str,
    after: Option<char>,
    is_label: bool,
    pairs: Pairs,
    out: &mut String,
) {
    for (at, character) in text.char_indices() {
        let rest = &text[at + character.len_utf8()..];
        let (before, next) = (out.chars().next_back(), rest.chars().next().or(after));
        let is_between =
            |test: fn(char) -> bool| before.is_some_and(test) && next.is_some_and(test);
        let is_markup = match character {
            '\\' => next.is_none_or(|next| next.is_ascii_punctuation()),
            '*' => !is_between(|c| c == ' '),
            '_' => !is_between(|c| c == ' ') && !is_between(char::is_alphanumeric),
            '`' => true,
            '[' => is_label || next == Some('^') || out.is_empty() && opens_block(rest, pairs),
            ']' => is_label || next == Some('('),
            '^' => is_label && before == Some('['),
            '(' => at == 0 && out.ends_with(']') && !out.ends_with("\\]"),
            '!' => rest.is_empty() && after == Some('['),
            '<' => {
                next.is_some_and(|next| !matches!(next, ' ' | '<'))
                    && (next != Some('=') || pairs.less_than_with_at)
            }
            '.' | ':' if is_label => false,
            // GitHub would link a bare address, and read no escapes in it or straight after it.
            '.' => ends_in_any_case(out, "www"),
            ':' => next == Some('/') && SCHEMES.iter().any(|scheme| ends_in_any_case(out, scheme)),
            '&' => is_entity(rest),
            // GitHub looks past a bare tilde when it decides whether a star marks emphasis.
            '~' => {
                let is_beside_star =
                    [before, next].iter().any(|own| matches!(own, Some('*' | '_')));
                pairs.tildes || is_beside_star && !is_between(|c| c.is_ascii_punctuation())
            }
            '$' => pairs.dollars,
            // Smart punctuation would make a dash of the two hyphens in `--option`.
            '-' => before == Some('-'),
            _ => false,
        };
        if is_markup {
            out.push_str(&escaped(character, pairs.dialect));
        } else {
            out.push(character);
        }
    }
}

/// MkDocs takes a backslash for an escape only before some characters.
fn escaped(character: char, dialect: Dialect) -> String {
    match character {
        _ if dialect == Dialect::GitHub || "\\`*_[]()>#+-.!".contains(character) => {
            format!("\\{character}")
        }
        '<' => "&lt;".into(),
        '&' => "&amp;".into(),
        _ => format!("&#{};", u32::from(character)),
    }
}

/// Whether a `[` at the start of a line would open a task, an alert or the definition of a link.
fn opens_block(after_bracket: &str, pairs: Pairs) -> bool {
    pairs.bracket_with_colon
        || [" ]", "x]", "X]", "!"].iter().any(|own| after_bracket.starts_with(own))
}

/// Whether an address may be written as `<address>`, where nothing can be escaped.
pub(super) fn fits_angle_brackets(address: &str) -> bool {
    address::is_safe(address) && !address.split('&').skip(1).any(is_entity)
}

/// An encoded address as it may stand in `[label](address)`.
pub(super) fn destination(address: &str) -> String {
    let mut out = String::with_capacity(address.len());
    for (at, character) in address.char_indices() {
        match character {
            '(' => out.push_str("%28"),
            ')' => out.push_str("%29"),
            '$' => out.push_str("&#36;"),
            '&' if is_entity(&address[at + 1..]) => out.push_str("&amp;"),
            _ => out.push(character),
        }
    }
    out
}

fn is_entity(after_ampersand: &str) -> bool {
    let name = after_ampersand.trim_start_matches('#');
    let rest = name.trim_start_matches(|c: char| c.is_ascii_alphanumeric());
    rest.len() < name.len() && rest.starts_with(';')
}

/// Escapes what would make a line a heading, quotation, list, rule or table.
pub(super) fn start_of_line(mut line: String, dialect: Dialect) -> String {
    let ends_marker = |rest: &str| rest.is_empty() || rest.starts_with(' ');
    let digits = line.len() - line.trim_start_matches(|c: char| c.is_ascii_digit()).len();
    let at = match line.chars().next() {
        Some('0'..='9') => {
            line[digits..].strip_prefix(['.', ')']).is_some_and(ends_marker).then_some(digits)
        }
        Some('#') => {
            (dialect == Dialect::Portable || ends_marker(line.trim_start_matches('#'))).then_some(0)
        }
        Some('-' | '+') if ends_marker(&line[1..]) => Some(0),
        Some('-' | '=' | '|' | ':') => line.chars().all(|c| "-=|: ".contains(c)).then_some(0),
        Some('>') => Some(0),
        _ => None,
    };
    at.inspect(|&at| line.replace_range(at..=at, &escaped(line.as_bytes()[at].into(), dialect)));
    line
}

/// Escapes the hashes at the end of a heading, which Markdown would drop.
pub(super) fn end_of_heading(mut line: String) -> String {
    let bare = line.trim_end_matches('#');
    if bare.len() < line.len() && (bare.is_empty() || bare.ends_with(' ')) {
        line.insert(bare.len(), '\\');
    }
    line
}
