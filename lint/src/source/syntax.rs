//! Comments, arguments and escape sequences within a line.

/// A line up to its comment.
pub(super) fn without_comment(line: &str) -> &str {
    let mut from = 0;
    while let Some(at) = line.as_bytes().get(from..).and_then(|rest| memchr::memchr(b'\\', rest)) {
        if matches!(line.as_bytes().get(from + at + 1), Some(b'"' | b'#')) {
            return &line[..from + at];
        }
        from += at + 2;
    }
    line
}

/// The name that a control line calls, and what follows it.
pub(super) fn call(line: &str) -> Option<(&str, &str)> {
    let rest = line.strip_prefix(['.', '\''])?.trim_start_matches([' ', '\t']);
    Some(rest.split_at(
        rest.bytes().position(|byte| matches!(byte, b' ' | b'\t' | b'\\')).unwrap_or(rest.len()),
    ))
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Argument<'s> {
    /// Without its quotes.
    pub text: &'s str,
    pub is_quoted: bool,
    pub lacks_quote: bool,
}

#[derive(Clone)]
pub(crate) struct Arguments<'s>(&'s str);

impl<'s> Arguments<'s> {
    pub(super) fn new(rest: &'s str) -> Self {
        Self(rest.strip_prefix('\t').unwrap_or(rest))
    }
}

impl<'s> Iterator for Arguments<'s> {
    type Item = Argument<'s>;

    fn next(&mut self) -> Option<Argument<'s>> {
        let mut rest = self.0.trim_start_matches(' ');
        while let Some(continued) = rest.strip_prefix("\\\n") {
            rest = continued.trim_start_matches(' ');
        }
        let is_quoted = *rest.as_bytes().first()? == b'"';
        let rest = &rest[usize::from(is_quoted)..];
        let mut end = 0;
        loop {
            end += match (&rest.as_bytes()[end..], is_quoted) {
                ([b'\\', _, ..], _) | ([b'"', b'"', ..], true) => 2,
                ([], _) | ([b'"', ..], true) | ([b' ', ..], false) => break,
                _ => 1,
            };
        }
        self.0 = rest.get(end + 1..).unwrap_or_default();
        Some(Argument {
            text: &rest[..end],
            is_quoted,
            lacks_quote: is_quoted && end == rest.len(),
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Escape<'s> {
    /// From the backslash on. Only fonts, strings and characters have their names in it.
    pub text: &'s str,
    pub letter: char,
    pub name: &'s str,
    pub before: &'s str,
    pub after: &'s str,
}

pub(crate) fn escapes(line: &str) -> impl Iterator<Item = Escape<'_>> {
    let mut from = 0;
    std::iter::from_fn(move || {
        let start = from + memchr::memchr(b'\\', &line.as_bytes()[from..])?;
        let letter = line[start + 1..].chars().next()?;
        let after_letter = &line[start + 1 + letter.len_utf8()..];
        let (name, after) = match letter {
            'f' | '*' => name_of_escape(after_letter),
            '(' | '[' => name_of_escape(&line[start + 1..]),
            _ => after_letter.split_at(0),
        };
        from = line.len() - after.len();
        Some(Escape { text: &line[start..from], letter, name, before: &line[..start], after })
    })
}

/// `x`, `(xy` or `[name]`, and what follows.
fn name_of_escape(text: &str) -> (&str, &str) {
    let characters =
        |text: &str, count| text.char_indices().nth(count).map_or(text.len(), |(at, _)| at);
    match text.split_at_checked(1) {
        Some(("(", rest)) => rest.split_at(characters(rest, 2)),
        Some(("[", rest)) => rest.split_once(']').unwrap_or(rest.split_at(rest.len())),
        _ => text.split_at(characters(text, 1)),
    }
}
