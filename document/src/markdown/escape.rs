//! Escaping what Markdown would take for markup, and nothing else.

/// The signs that are markup only in pairs, and of which a block has more than one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pairs {
    tildes: bool,
    dollars: bool,
}

impl Pairs {
    pub(super) fn in_text(text: &str) -> Self {
        let has_two = |sign| text.matches(sign).nth(1).is_some();
        Self { tildes: has_two('~'), dollars: has_two('$') }
    }
}

/// Whether every Markdown reader takes a character for a space or punctuation.
pub(super) fn is_boundary(character: char) -> bool {
    character == ' '
        || character.is_ascii_punctuation()
        || "“”‘’—–…«»⟨⟩、。，：；（）「」".contains(character)
}

pub(super) fn longest_run_of_backticks(text: &str) -> usize {
    text.split(|character| character != '`').map(str::len).max().unwrap_or(0)
}

/// Appends text that `after` will follow. In the label of a link, brackets count too.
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
            '[' => is_label || next == Some('^'),
            ']' => is_label || next == Some('('),
            '(' => at == 0 && out.ends_with(']') && !out.ends_with("\\]"),
            '!' => rest.is_empty() && after == Some('['),
            '<' => {
                next.is_some_and(|next| !matches!(next, ' ' | '<'))
                    && (next != Some('=') || rest.contains('@'))
            }
            '&' => is_entity(rest),
            '~' => pairs.tildes,
            '$' => pairs.dollars,
            _ => false,
        };
        if is_markup {
            out.push('\\');
        }
        out.push(character);
    }
}

fn is_entity(after_ampersand: &str) -> bool {
    let name = after_ampersand.trim_start_matches('#');
    let rest = name.trim_start_matches(|c: char| c.is_ascii_alphanumeric());
    rest.len() < name.len() && rest.starts_with(';')
}

/// Escapes what would make a line a heading, quotation, list, rule, table or link definition.
pub(super) fn start_of_line(mut line: String) -> String {
    let ends_marker = |rest: &str| rest.is_empty() || rest.starts_with(' ');
    let digits = line.len() - line.trim_start_matches(|c: char| c.is_ascii_digit()).len();
    let at = match line.chars().next() {
        Some('0'..='9') => {
            line[digits..].strip_prefix(['.', ')']).is_some_and(ends_marker).then_some(digits)
        }
        Some('#') => ends_marker(line.trim_start_matches('#')).then_some(0),
        Some('-' | '+') if ends_marker(&line[1..]) => Some(0),
        Some('-' | '=' | '|' | ':') => line.chars().all(|c| "-=|: ".contains(c)).then_some(0),
        Some('>') => Some(0),
        Some('[') => {
            let is_task = ["[ ] ", "[x] ", "[X] "].iter().any(|task| line.starts_with(task));
            let is_definition = line.split_once(']').is_some_and(|(_, rest)| rest.starts_with(':'));
            (is_task || is_definition).then_some(0)
        }
        _ => None,
    };
    at.inspect(|&at| line.insert(at, '\\'));
    line
}

/// Hashes at the end of a heading would be dropped.
pub(super) fn end_of_heading(mut line: String) -> String {
    let bare = line.trim_end_matches('#');
    if bare.len() < line.len() && (bare.is_empty() || bare.ends_with(' ')) {
        line.insert(bare.len(), '\\');
    }
    line
}
