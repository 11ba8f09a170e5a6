//! Normalising decoded text: LF line ends, composed accents, and no control characters other than
//! those that roff uses.

use std::borrow::Cow;
use std::iter::once;

use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};
use wide::u8x16;

const BLOCK: usize = 128;

/// Whether a byte is a control character that means nothing to roff.
pub(crate) const fn is_foreign_control(byte: u8) -> bool {
    (byte == 0) | (byte == 0x0b) | (byte.wrapping_sub(0x0d) < 0x20 - 0x0d) | (byte == 0x7f)
}

/// Whether a character overrides the direction of the text after it, which can disguise a command.
pub fn is_bidi_control(character: char) -> bool {
    matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn is_dropped(character: char) -> bool {
    match u8::try_from(character) {
        Ok(byte) => is_foreign_control(byte) || matches!(byte, 0x80..=0x9f),
        Err(_) => character == '\u{feff}' || is_bidi_control(character),
    }
}

/// Whether a character may join the one before it.
fn combines(character: char) -> bool {
    match character {
        ..'\u{300}' | '\u{370}'..'\u{483}' | '\u{2000}'..'\u{20d0}' => false,
        '\u{3040}'..'\u{3099}' | '\u{309b}'..'\u{a66f}' | '\u{ac00}'..'\u{d7a4}' => false,
        _ => {
            canonical_combining_class(character) != 0
                || is_nfc_quick(once(character)) == IsNormalized::Maybe
        }
    }
}

/// Whether a block has only printable ASCII and the control characters up to newline.
fn is_plain(block: &[u8; BLOCK]) -> bool {
    // Two wrapping subtractions move the unwanted bytes to the ends of the range: NUL and those
    // from DEL up to the top, and the controls from 0x0b to the bottom.
    let (mut highest, mut lowest) = (u8x16::splat(0), u8x16::splat(u8::MAX));
    for &bytes in block.as_chunks().0 {
        highest = highest.max(u8x16::from_array(bytes) - u8x16::splat(1));
        lowest = lowest.min(u8x16::from_array(bytes) - u8x16::splat(0x0b));
    }
    let too_high = highest.saturating_sub(u8x16::splat(b'~' - 1));
    let too_low = u8x16::splat(b' ' - 0x0b).saturating_sub(lowest);
    (too_high | too_low).simd_eq(u8x16::splat(0)).all()
}

fn is_clean(text: &str) -> bool {
    let is_clean_at = |start: usize| {
        let range = text.floor_char_boundary(start)..text.floor_char_boundary(start + BLOCK);
        !text[range].chars().any(|character| is_dropped(character) || combines(character))
    };
    let (blocks, rest) = text.as_bytes().as_chunks();
    blocks.iter().enumerate().all(|(index, block)| is_plain(block) || is_clean_at(index * BLOCK))
        && (text.as_bytes().last_chunk().is_some_and(is_plain)
            || is_clean_at(text.len() - rest.len()))
}

pub(crate) fn clean(text: Cow<'_, str>) -> Cow<'_, str> {
    if is_clean(&text) {
        return text;
    }
    let text = without_terminal_codes(&text);
    let returns_end_lines = !text.trim_end().contains('\n');
    let mut cleaned = String::with_capacity(text.len());
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        if character == '\r' && returns_end_lines && characters.peek() != Some(&'\n') {
            cleaned.push('\n');
        } else if is_dropped(character) {
            continue;
        } else if characters.peek().is_some_and(|&next| combines(next)) && !in_escape(&cleaned) {
            let marks = std::iter::from_fn(|| characters.next_if(|&next| combines(next)));
            cleaned.extend(once(character).chain(marks).nfc());
        } else {
            cleaned.push(character);
        }
    }
    Cow::Owned(cleaned)
}

/// Removes whole escape sequences for colours and links. Generators copy them into a page from a
/// program's `--help` output.
fn without_terminal_codes(text: &str) -> String {
    let mut pieces = text.split('\x1b');
    let mut kept = pieces.next().unwrap_or_default().to_owned();
    let mut is_in_link = false;
    for piece in pieces {
        let was_in_link = std::mem::take(&mut is_in_link);
        kept.push_str(match piece.as_bytes() {
            [b'[', ..] => {
                let rest = piece[1..].trim_start_matches(|c| matches!(c, '0'..='?'));
                rest.strip_prefix(|last: char| last.is_ascii_alphabetic()).unwrap_or(piece)
            }
            [b'(', b'B', ..] => &piece[2..],
            [b']', b'0'..=b'9', ..] => {
                let end = piece.find(['\x07', '\n']);
                is_in_link = end.is_none();
                end.map_or("", |end| piece[end..].trim_start_matches('\x07'))
            }
            // A link's sequence ends with ESC and a backslash. The generator may have written that
            // backslash as `\e` or `\\`.
            [b'\\', b'e' | b'\\', ..] if was_in_link => &piece[2..],
            [b'\\', ..] if was_in_link => &piece[1..],
            _ => piece,
        });
    }
    kept
}

/// Whether the next character is the name in an escape. The `B` of `\fB` must not be composed with
/// an accent that follows it.
fn in_escape(before: &str) -> bool {
    before.ends_with('\\') || before.ends_with("\\f")
}
