//! Splitting a line of roff into its comment, the name that it calls, and its arguments.

/// A line up to its comment, which starts with `\"` or `\#`.
pub fn without_comment(line: &str) -> &str {
    let mut from = 0;
    while let Some(at) = line.as_bytes().get(from..).and_then(|rest| memchr::memchr(b'\\', rest)) {
        if matches!(line.as_bytes().get(from + at + 1), Some(b'"' | b'#')) {
            return &line[..from + at];
        }
        from += at + 2;
    }
    line
}

/// The name that a control line calls, and the rest of the line: `B` and ` word` for `.B word`.
/// A control line starts with a dot or an apostrophe; any other line is text.
pub fn control_line(line: &str) -> Option<(&str, &str)> {
    let rest = line.strip_prefix(['.', '\''])?.trim_start_matches([' ', '\t']);
    Some(rest.split_at(
        rest.bytes().position(|byte| matches!(byte, b' ' | b'\t' | b'\\')).unwrap_or(rest.len()),
    ))
}

/// One argument of a macro.
#[derive(Clone, Copy, Debug)]
pub struct Argument<'s> {
    /// Without its quotes.
    pub text: &'s str,
    pub is_quoted: bool,
    /// Whether the line ends before the closing quote.
    pub lacks_quote: bool,
}

/// The arguments of a macro. Spaces separate them, and double quotes keep one together.
#[derive(Clone)]
pub struct Arguments<'s>(&'s str);

impl<'s> Arguments<'s> {
    /// `rest` is what follows the macro's name, without a comment.
    pub fn new(rest: &'s str) -> Self {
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
