//! A line of roff as plain text, without running the formatter.

use std::str::Chars;

use rman_charset::is_bidi_control;
use rman_devices::Special;

/// Strings that name strings are not expanded further than this.
const STRING_DEPTH: u32 = 2;
/// Bounds on what a page can make its summary cost.
const STRING_COUNT: usize = 128;
const STRING_LENGTH: usize = 128;
const LINE_LENGTH: usize = 8192;

/// The strings that a page defined unconditionally.
#[derive(Default)]
pub(super) struct Strings<'a>(Vec<(&'a str, &'a str)>);

impl<'a> Strings<'a> {
    pub fn define(&mut self, arguments: &'a str) {
        if let Some((name, value)) = arguments.split_once(' ')
            && self.0.len() < STRING_COUNT
            && value.len() < STRING_LENGTH
        {
            self.0.push((name, value.trim_start().trim_start_matches('"')));
        }
    }

    fn get(&self, name: &str) -> &str {
        match name {
            "lq" | "rq" | "Lq" | "Rq" | "L\"" | "R\"" | "C`" | "C'" | "q" => "\"",
            "Aq" => "'",
            "--" => "--",
            "C+" => "C++",
            "R" => "®",
            "Tm" => "™",
            _ => self.0.iter().rfind(|(known, _)| *known == name).map_or("", |(_, value)| value),
        }
    }

    pub fn plain(&self, roff: &str) -> String {
        let mut text = String::with_capacity(roff.len());
        self.append(roff, STRING_DEPTH, &mut text);
        text
    }

    fn append(&self, roff: &str, depth: u32, text: &mut String) {
        let mut rest = roff.chars();
        while let Some(character) = rest.next().filter(|_| text.len() < LINE_LENGTH) {
            let shown = match character {
                '\t' | '\u{a0}' => Some(' '),
                '\\' => match rest.next() {
                    Some('"' | '#') | None => return,
                    Some('*') if depth > 0 => {
                        self.append(self.get(name(&mut rest)), depth - 1, text);
                        None
                    }
                    Some(escape) => read_escape(escape, &mut rest),
                },
                _ => Some(character),
            };
            text.extend(shown.filter(|shown| !shown.is_control() && !is_bidi_control(*shown)));
        }
    }
}

/// Reads the rest of an escape, and returns the character that it prints.
fn read_escape(escape: char, rest: &mut Chars<'_>) -> Option<char> {
    match escape {
        '(' => return special(take(rest, 2)),
        '[' => return special(until(rest, ']')),
        'C' => return special(delimited(rest)),
        'N' => return delimited(rest).parse().ok().and_then(char::from_u32),
        'e' | 'E' => return Some('\\'),
        ' ' | '~' | '0' | 't' => return Some(' '),
        'f' | 'F' | 'm' | 'M' | 'n' | 'k' | 'g' | 'V' | 'Y' | '*' | '$' => _ = name(rest),
        'h' | 'v' | 'w' | 'l' | 'L' | 'D' | 'X' | 'x' | 'H' | 'S' | 'R' => _ = delimited(rest),
        's' => {
            let unsigned = rest.as_str().trim_start_matches(['+', '-']);
            let two_digits = unsigned.len() == rest.as_str().len()
                && matches!(unsigned.as_bytes(), [b'1'..=b'3', b'0'..=b'9', ..]);
            *rest = unsigned.chars();
            _ = if two_digits { take(rest, 2) } else { name(rest) };
        }
        '&' | '%' | ':' | '|' | '^' | ',' | '/' | ')' | 'c' | 'd' | 'u' | 'p' | 'z' | '{' | '}' => {
        }
        literal => return Some(literal),
    }
    None
}

fn special(name: &str) -> Option<char> {
    match name {
        "em" | "en" | "hy" | "mi" | "-" => Some('-'),
        _ => Special::from_name(name).map(Special::to_char),
    }
}

/// Reads `x`, `(xx` or `[name]`.
fn name<'a>(rest: &mut Chars<'a>) -> &'a str {
    match take(rest, 1) {
        "(" => take(rest, 2),
        "[" => until(rest, ']'),
        single => single,
    }
}

fn take<'a>(rest: &mut Chars<'a>, count: usize) -> &'a str {
    let text = rest.as_str();
    rest.nth(count - 1);
    &text[..text.len() - rest.as_str().len()]
}

fn delimited<'a>(rest: &mut Chars<'a>) -> &'a str {
    rest.next().map_or("", |delimiter| until(rest, delimiter))
}

fn until<'a>(rest: &mut Chars<'a>, end: char) -> &'a str {
    let (inside, after) = rest.as_str().split_once(end).unwrap_or(("", rest.as_str()));
    *rest = after.chars();
    inside
}
