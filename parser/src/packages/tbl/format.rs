//! A table's options and its format.

use super::table::{Alignment, Anchor, Column, Frame, Look, Options};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Kind {
    #[default]
    Data,
    SpanLeft,
    SpanUp,
    Rule,
}

/// One cell of the format.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Key<'s> {
    pub(super) kind: Kind,
    pub(super) look: Look<'s>,
    pub(super) column: Column<'s>,
    pub(super) rules_before: u8,
}

#[derive(Clone, Debug, Default)]
pub(super) struct FormatRow<'s> {
    pub(super) keys: Vec<Key<'s>>,
    pub(super) rules_after: u8,
}

/// Takes the line of options, if the text starts with one.
pub(super) fn options(text: &mut &[u8]) -> Options {
    let mut options = Options::default();
    let mut rest = *text;
    loop {
        take_while(&mut rest, |byte| !byte.is_ascii_alphabetic() && !b";\n".contains(&byte));
        match rest.split_first() {
            Some((b';', after)) => {
                *text = after;
                return options;
            }
            Some((b'\n', _)) | None => return Options::default(),
            Some(_) => {}
        }
        let name = take_while(&mut rest, |byte| byte.is_ascii_alphabetic()).to_ascii_lowercase();
        take_while(&mut rest, |byte| byte == b' ');
        let argument = parenthesized(&mut rest).and_then(|argument| argument.first().copied());
        match &name[..] {
            b"allbox" => {
                (options.rules_everywhere, options.frame) = (true, options.frame.max(Frame::Single))
            }
            b"box" | b"frame" => options.frame = options.frame.max(Frame::Single),
            b"doublebox" | b"doubleframe" => options.frame = Frame::Double,
            b"center" | b"centre" => options.is_centered = true,
            b"expand" => options.expands = true,
            b"nospaces" => options.trims_cells = true,
            b"tab" => options.separator = argument.unwrap_or(options.separator),
            b"decimalpoint" => options.decimal_point = argument.unwrap_or(options.decimal_point),
            _ => {}
        }
    }
}

/// Takes the rows of a format, up to the end of the line that has its full stop.
pub(super) fn rows<'s>(text: &mut &'s [u8]) -> Result<Vec<FormatRow<'s>>, String> {
    let (mut rows, mut row) = (Vec::new(), FormatRow::default());
    loop {
        let byte = *text.split_off_first().ok_or("the table's format does not end with '.'")?;
        match (byte, key(byte), row.keys.last_mut()) {
            (b' ' | b'\t', ..) => {}
            (b'|', ..) => row.rules_after = (row.rules_after + 1).min(2),
            (b'\n' | b',' | b'.', ..) => {
                rows.extend(Some(std::mem::take(&mut row)).filter(|row| !row.keys.is_empty()));
                if byte == b'.' {
                    break;
                }
            }
            (_, Some(key), _) => {
                row.keys.push(Key { rules_before: std::mem::take(&mut row.rules_after), ..key })
            }
            (_, None, last) => last.and_then(|key| modify(key, byte, text)).ok_or_else(|| {
                format!("'{}' is not valid in a table's format", byte.escape_ascii())
            })?,
        }
    }
    take_while(text, |byte| byte == b' ' || byte == b'\t');
    match text.split_off_first() {
        Some(b'\n') | None if !rows.is_empty() => Ok(rows),
        Some(b'\n') | None => Err("the table has no format".into()),
        Some(_) => Err("the '.' that ends a table's format must end its line".into()),
    }
}

fn key<'s>(letter: u8) -> Option<Key<'s>> {
    let (kind, alignment) = match letter.to_ascii_lowercase() {
        b'l' => (Kind::Data, Alignment::Left),
        b'c' => (Kind::Data, Alignment::Center),
        b'r' => (Kind::Data, Alignment::Right),
        b'n' => (Kind::Data, Alignment::Numeric),
        b'a' => (Kind::Data, Alignment::Alphabetic),
        b's' => (Kind::SpanLeft, Alignment::Left),
        b'^' => (Kind::SpanUp, Alignment::Left),
        b'_' | b'-' | b'=' => (Kind::Rule, Alignment::Left),
        _ => return None,
    };
    Some(Key { kind, look: Look { alignment, ..Look::default() }, ..Key::default() })
}

fn modify<'s>(key: &mut Key<'s>, modifier: u8, text: &mut &'s [u8]) -> Option<()> {
    let Key { look, column, .. } = key;
    match modifier.to_ascii_lowercase() {
        b'b' => look.font = Some(b"B"),
        b'i' => look.font = Some(b"I"),
        b'f' => look.font = name(text),
        b'm' => look.prelude = name(text),
        b't' => look.anchor = Anchor::Top,
        b'd' => look.anchor = Anchor::Bottom,
        b'z' => look.has_no_width = true,
        b'e' => (column.is_equal, column.expands) = (true, false),
        b'x' => *column = Column { gap: column.gap, expands: true, ..Column::default() },
        b'w' => {
            take_while(text, |byte| byte == b' ' || byte == b'\t');
            let width = parenthesized(text).unwrap_or_else(|| digits(text));
            (column.least_width, column.expands) = (Some(width).filter(|w| !w.is_empty()), false);
        }
        // A terminal has neither sizes nor half lines.
        b'p' | b'v' => _ = (take_while(text, |byte| byte == b'+' || byte == b'-'), digits(text)),
        b'u' => {}
        b'0'..=b'9' => {
            let add =
                |gap: i32, digit: &u8| (gap * 10 + i32::from(digit - b'0')).min(i16::MAX.into());
            column.gap = Some(digits(text).iter().fold(i32::from(modifier - b'0'), add));
        }
        _ => return None,
    }
    Some(())
}

/// A name in parentheses, or else a digit or up to two characters.
fn name<'s>(text: &mut &'s [u8]) -> Option<&'s [u8]> {
    take_while(text, |byte| byte == b' ' || byte == b'\t');
    parenthesized(text).or_else(|| {
        let length = match **text {
            [] | [b'\n', ..] => return None,
            [b'0'..=b'9', ..] | [_] | [_, b' ' | b'\t' | b'\n' | b'.', ..] => 1,
            _ => 2,
        };
        text.split_off(..length)
    })
}

fn digits<'s>(text: &mut &'s [u8]) -> &'s [u8] {
    take_while(text, |byte| byte.is_ascii_digit())
}

fn parenthesized<'s>(text: &mut &'s [u8]) -> Option<&'s [u8]> {
    *text = text.strip_prefix(b"(")?;
    let inside = take_while(text, |byte| byte != b')' && byte != b'\n');
    *text = text.strip_prefix(b")").unwrap_or(text);
    Some(inside)
}

fn take_while<'s>(text: &mut &'s [u8], keep: impl Fn(u8) -> bool) -> &'s [u8] {
    let (taken, rest) = text.split_at(text.iter().take_while(|&&byte| keep(byte)).count());
    *text = rest;
    taken
}
