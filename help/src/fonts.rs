//! Bold for what is typed as it stands, and italics for what stands for a value.

use std::collections::HashSet;

use crate::words::{is_capitals, is_option};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Font {
    Roman,
    Bold,
    Italic,
}

pub type Runs<'a> = Vec<(Font, &'a str)>;

/// The names in capitals that tags and the synopsis give to values.
pub type Placeholders<'a> = HashSet<&'a str>;

fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '-')
}

/// Splits a text into names, options and single other characters, each with its place.
fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let rest = &text[start..];
        let first = rest.chars().next()?;
        let is_inner_dot = |at: usize| {
            rest[at..].starts_with('.') && rest[at + 1..].starts_with(char::is_alphanumeric)
        };
        let length = match rest.as_bytes() {
            [b'-', b'?' | b'#' | b'@', ..] => 2,
            _ if is_name_character(first) => (rest.char_indices())
                .find(|&(at, own)| !is_name_character(own) && !is_inner_dot(at))
                .map_or(rest.len(), |(at, _)| at),
            _ => first.len_utf8(),
        };
        start += length;
        Some((start - length, &rest[..length]))
    })
}

/// Fonts for a tag or a line of the synopsis. `is_literal` judges each plain word that does not
/// follow an option, given the text before it.
pub fn syntax<'a>(text: &'a str, is_literal: impl Fn(&str, &str) -> bool) -> Runs<'a> {
    let (mut angles, mut braces, mut is_after_option) = (0usize, 0usize, false);
    let font_of = |(at, token): (usize, &'a str)| {
        let (before, after) = (&text[..at], &text[at + token.len()..]);
        match token {
            "<" => angles += 1,
            ">" => angles = angles.saturating_sub(1),
            "{" => braces += 1,
            "}" => braces = braces.saturating_sub(1),
            _ => {}
        }
        // `--[no-]color` is one option.
        let is_in_option =
            before.ends_with("-[") || before.ends_with("-]") || before.ends_with("-[no]");
        let is_choice = (braces > 0 || before.ends_with('|') || after.starts_with('|'))
            && (before.ends_with([',', '|']) || after.starts_with([',', '|']));
        let is_option = (token.starts_with('-') || is_in_option) && angles == 0;
        let is_value = is_after_option && !before.ends_with(", ");
        let is_keyword = is_choice && !is_capitals(token) || !is_value && is_literal(before, token);
        is_after_option |= is_option;
        let font = if is_option {
            Font::Bold
        } else if !token.contains(char::is_alphanumeric) || token == "or" && is_after_option {
            Font::Roman
        } else if is_keyword && angles == 0 {
            Font::Bold
        } else {
            Font::Italic
        };
        (font, token)
    };
    tokens(text).map(font_of).collect()
}

pub fn placeholders(text: &str) -> impl Iterator<Item = &str> {
    let is_placeholder = |token: &&str| is_capitals(token) && !token.starts_with('-');
    tokens(text)
        .map(|(_, token)| token)
        .filter(|token| !matches!(*token, "A" | "I"))
        .filter(is_placeholder)
}

/// Fonts for running text: options and references are bold, and known placeholders italic.
pub fn prose<'a>(text: &'a str, is_placeholder: impl Fn(&str) -> bool) -> Runs<'a> {
    let font_of = |(at, token): (usize, &'a str)| {
        let (before, after) = (&text[..at], &text[at + token.len()..]);
        let starts_word =
            before.is_empty() || before.ends_with([' ', '(', '[', '\'', '"', '`', '/', '|', '‘']);
        let is_number =
            token.trim_start_matches('-').starts_with(|first: char| first.is_ascii_digit());
        let is_reference = matches!(after.as_bytes(), [b'(', b'1'..=b'8', b')', ..]);
        let font =
            if starts_word && (is_option(token) && !is_number || is_reference && token.len() > 1) {
                Font::Bold
            } else if is_placeholder(token) {
                Font::Italic
            } else {
                Font::Roman
            };
        (font, token)
    };
    tokens(text).map(font_of).collect()
}
