//! A line of roff as plain text, without running the formatter.

use rman_charset::is_bidi_control;
use rman_devices::Special;

use crate::{Escape, escapes};

/// How deeply strings within strings are expanded.
const STRING_DEPTH: u32 = 2;
/// Bounds on the number of strings, their length and that of a line, so that no page is slow to
/// index.
const STRING_COUNT: usize = 128;
const STRING_LENGTH: usize = 128;
const LINE_LENGTH: usize = 8192;

/// A line without its fonts and other markup, and with its special characters spelled out.
pub fn plain_text(roff: &str) -> String {
    Strings::default().plain(roff)
}

/// The strings, roff's text variables, that a page defines outside any condition.
#[derive(Default)]
pub(super) struct Strings<'a>(Vec<(&'a str, &'a str)>);

impl<'a> Strings<'a> {
    /// Follows a `.ds name value` request.
    pub fn define(&mut self, arguments: &'a str) {
        if let Some((name, value)) = arguments.trim_start().split_once(' ')
            && self.0.len() < STRING_COUNT
            && value.len() < STRING_LENGTH
        {
            self.0.push((name, value.trim_start().trim_start_matches('"')));
        }
    }

    /// The fixed names are those of the macro packages and of pod2man.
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
        let mut rest = roff;
        for escape in escapes(roff) {
            append_printable(
                rest[..rest.len() - escape.text.len() - escape.after.len()].chars(),
                text,
            );
            rest = escape.after;
            match escape.letter {
                '"' | '#' => return,
                _ if text.len() >= LINE_LENGTH => return,
                '*' if depth > 0 => self.append(self.get(escape.name), depth - 1, text),
                _ => append_printable(character_of(&escape).into_iter(), text),
            }
        }
        // A backslash at the end continues the line.
        append_printable(rest.trim_end_matches('\\').chars(), text);
    }
}

fn append_printable(characters: impl Iterator<Item = char>, text: &mut String) {
    let spaced = characters.map(|own| if matches!(own, '\t' | '\u{a0}') { ' ' } else { own });
    let printable = spaced.filter(|&own| !own.is_control() && !is_bidi_control(own));
    text.extend(printable.take(LINE_LENGTH.saturating_sub(text.len())));
}

/// The character that an escape sequence prints.
fn character_of(escape: &Escape<'_>) -> Option<char> {
    match escape.letter {
        '(' | '[' | 'C' => special(escape.name),
        'N' => escape.name.parse().ok().and_then(char::from_u32),
        'e' | 'E' => Some('\\'),
        ' ' | '~' | '0' | 't' => Some(' '),
        // These change fonts, move, or control breaks, as does any other with an argument.
        letter
            if "&%:|^,/)cdupz{}".contains(letter) || escape.text.len() > 1 + letter.len_utf8() =>
        {
            None
        }
        literal => Some(literal),
    }
}

fn special(name: &str) -> Option<char> {
    match name {
        "em" | "en" | "hy" | "mi" | "-" => Some('-'),
        _ => Special::from_name(name).map(Special::to_char),
    }
}
