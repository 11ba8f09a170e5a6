//! Finding the escape sequences in a line of roff, such as `\fB` (bold) or `\(em` (a dash).

/// An escape sequence, and the line around it.
#[derive(Clone, Copy, Debug)]
pub struct Escape<'s> {
    /// The whole sequence, from its backslash on.
    pub text: &'s str,
    /// The character after the backslash, which says what the sequence does.
    pub letter: char,
    /// The argument without its brackets or delimiters: `B` in `\fB`, `em` in `\[em]`, `2n` in `\h'2n'`.
    pub name: &'s str,
    pub before: &'s str,
    pub after: &'s str,
}

/// The escape sequences of a line, in order. Those within another's argument are left out.
pub fn escapes(line: &str) -> impl Iterator<Item = Escape<'_>> {
    let mut from = 0;
    std::iter::from_fn(move || {
        let start = from + memchr::memchr(b'\\', &line.as_bytes()[from..])?;
        let letter = line[start + 1..].chars().next()?;
        let rest = &line[start + 1 + letter.len_utf8()..];
        let (name, after) = match letter {
            '(' | '[' => split_name(&line[start + 1..]),
            'f' | 'F' | 'm' | 'M' | 'n' | 'k' | 'g' | 'V' | 'Y' | '*' | '$' => split_name(rest),
            'C' | 'N' | 'h' | 'v' | 'w' | 'l' | 'L' | 'D' | 'X' | 'x' | 'H' | 'S' | 'R' => {
                let (delimiter, inside) = split_characters(rest, 1);
                inside.split_once(delimiter).unwrap_or(rest.split_at(0))
            }
            // A type size of 10 to 39 has two digits, unless it has a sign.
            's' if matches!(rest.as_bytes(), [b'1'..=b'3', b'0'..=b'9', ..]) => rest.split_at(2),
            's' => split_name(rest.trim_start_matches(['+', '-'])),
            _ => rest.split_at(0),
        };
        from = line.len() - after.len();
        Some(Escape { text: &line[start..from], letter, name, before: &line[..start], after })
    })
}

/// Splits off a name in one of its three forms: `x`, `(xy` or `[name]`.
fn split_name(text: &str) -> (&str, &str) {
    match split_characters(text, 1) {
        ("(", rest) => split_characters(rest, 2),
        ("[", rest) => rest.split_once(']').unwrap_or(rest.split_at(rest.len())),
        single => single,
    }
}

fn split_characters(text: &str, count: usize) -> (&str, &str) {
    text.split_at(text.char_indices().nth(count).map_or(text.len(), |(at, _)| at))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_form_of_argument_is_taken_whole() {
        let names: Vec<_> =
            escapes(r"\fBa\(em\*[long]\h'\w|x|'\s12\s-12\-").map(|e| e.name).collect();
        assert_eq!(names, ["B", "em", "long", r"\w|x|", "12", "1", ""]);
    }
}
