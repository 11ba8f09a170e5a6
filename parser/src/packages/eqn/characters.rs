//! The characters and escape sequences in roff text.

use nom::branch::alt;
use nom::bytes::complete::{tag, take, take_till};
use nom::character::complete::{anychar, char, one_of};
use nom::combinator::{opt, recognize};
use nom::{IResult, Parser};

pub(super) const PRIME: &str = r"\[fm]";

/// What follows `\` or `\f`: one character, two after `(`, or any number in brackets.
fn name(text: &str) -> IResult<&str, &str> {
    let bracketed = (char('['), take_till(|next| "] \n\\".contains(next)), char(']'));
    alt((recognize((char('('), take(2usize))), recognize(bracketed), take(1usize))).parse(text)
}

/// One character or escape sequence.
pub(super) fn character(text: &str) -> IResult<&str, &str> {
    let escape = (char('\\'), opt(one_of("*fn")), opt(name));
    alt((recognize(escape), recognize(anychar))).parse(text)
}

/// Whether what [`split`] gave is a character, and no other escape sequence.
pub(super) fn is_character(text: &str) -> bool {
    !matches!(text.as_bytes(), [b'\\', kind, ..] if !b"[-_`'e\\".contains(kind))
}

/// Splits unquoted text into characters and escape sequences, with operators in their roff form.
pub(super) fn split(mut text: &str) -> impl Iterator<Item = String> {
    std::iter::from_fn(move || {
        let taken;
        (text, taken) = alt((tag("<="), tag(">="), character)).parse(text).ok()?;
        Some(match taken {
            "+" => r"\[pl]".into(),
            "-" => r"\[mi]".into(),
            "=" => r"\[eq]".into(),
            "'" => PRIME.into(),
            "<=" | ">=" => format!(r"\[{taken}]"),
            _ => {
                taken.strip_prefix(r"\(").map_or_else(|| taken.into(), |name| format!(r"\[{name}]"))
            }
        })
    })
}
