//! Reading formatted text, whether its emphasis is overstruck or in SGR escapes.

use std::iter::{self, Peekable};
use std::str::Chars;

use crate::Font;

/// The characters of formatted text, with no control character but newline and tab.
pub fn styled_chars(text: &str) -> impl Iterator<Item = (char, Font)> {
    let mut rest = text.chars().peekable();
    let mut escaped = Font::Roman;
    let mut previous = None;
    iter::from_fn(move || {
        loop {
            match rest.next()? {
                '\x1b' => read_escape(&mut rest, &mut escaped),
                space @ ('\n' | '\t' | ' ') => {
                    previous = None;
                    return Some((space, escaped));
                }
                control if control.is_control() => {}
                '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {}
                first => {
                    let (character, font) = read_overstrikes(first, &mut rest, escaped, previous);
                    previous = Some(font);
                    return Some((character, font));
                }
            }
        }
    })
}

fn read_overstrikes(
    mut top: char,
    rest: &mut Peekable<Chars<'_>>,
    mut font: Font,
    previous: Option<Font>,
) -> (char, Font) {
    while rest.next_if_eq(&'\x08').is_some() {
        // Some formatters back over a wide character twice.
        let Some(over) = rest.next_if(|next| !next.is_control()) else { continue };
        match (top, over) {
            // `_`, backspace, `_` could be bold or underlined, so the rest of the word decides.
            ('_', '_') if !font.is_italic() && underlines_word(previous, rest) => {
                font = font.italic(true);
            }
            _ if top == over => font = font.bold(true),
            ('_', _) => (top, font) = (over, font.italic(true)),
            (_, '_') => font = font.italic(true),
            _ => top = over,
        }
    }
    (top, font)
}

fn underlines_word(previous: Option<Font>, rest: &Peekable<Chars<'_>>) -> bool {
    const NEARBY: usize = 12;
    let mut ahead = rest.clone().take(NEARBY);
    loop {
        match (ahead.next(), ahead.next(), ahead.next()) {
            (Some('\x08'), ..) => return true,
            (Some('_'), Some('\x08'), Some('_')) => {}
            (Some(under), Some('\x08'), _) => return under == '_',
            _ => return previous.is_some_and(Font::is_italic),
        }
    }
}

/// Skips an escape sequence, keeping only what it says of emphasis.
fn read_escape(rest: &mut Peekable<Chars<'_>>, font: &mut Font) {
    let mut take = |test: fn(&char) -> bool| rest.next_if(test);
    match take(|next| !next.is_control()) {
        Some('[') => {
            let codes: String = iter::from_fn(|| take(|next| matches!(next, ' '..='?'))).collect();
            if take(|next| matches!(next, '@'..='~')) == Some('m') {
                apply_sgr(&codes, font);
            }
        }
        // These begin a control string, which runs to the next control character: its terminator,
        // or the end of the line.
        Some(']' | 'P' | 'X' | '^' | '_') => while take(|next| !next.is_control()).is_some() {},
        Some(' '..='/') => _ = take(|next| matches!(next, '0'..='~')),
        _ => {}
    }
}

fn apply_sgr(codes: &str, font: &mut Font) {
    let mut codes = codes.split(';').map(|code| code.trim_start_matches('0'));
    while let Some(code) = codes.next() {
        match code {
            "" => *font = Font::Roman,
            "1" | "22" => *font = font.bold(code == "1"),
            "3" | "4" => *font = font.italic(true),
            "23" | "24" => *font = font.italic(false),
            // The numbers after 38 and 48 describe a colour, and must not be read as codes.
            "38" | "48" => {
                let numbers = if codes.next() == Some("2") { 3 } else { 1 };
                codes.nth(numbers - 1);
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spelled(text: &str) -> String {
        let digit = |font: Font| u8::from(font.is_bold()) + 2 * u8::from(font.is_italic());
        styled_chars(text).map(|(character, font)| format!("{character}{}", digit(font))).collect()
    }

    #[test]
    fn both_kinds_of_emphasis_read_alike() {
        assert_eq!(spelled("a\x08a_\x08b_\x08c\x08cd"), "a1b2c3d0");
        assert_eq!(spelled("\x1b[1ma\x1b[22;4mb\x1b[1mc\x1b[0md"), "a1b2c3d0");
    }

    #[test]
    fn underscore_takes_the_emphasis_of_its_word() {
        assert_eq!(spelled("_\x08__\x08a b\x08b_\x08_"), "_2a2 0b1_1");
    }

    #[test]
    fn other_escapes_are_dropped() {
        assert_eq!(spelled("\x1b]0;title\x07a\x1b[2J\x1b]8;;x\x1b\\\u{9b}\x1b[38;5;1mb"), "a0b0");
    }
}
