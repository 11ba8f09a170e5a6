//! From what a program printed to plain lines.

use std::iter::Peekable;
use std::str::Chars;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

const TAB_WIDTH: usize = 8;
const ESCAPE: char = '\x1b';

/// A line without the white space at its ends. Within it, a tab is one column wide: it only
/// records that the spaces there were a tab, which separates columns however narrow it is.
#[derive(Clone, Copy, Debug)]
pub struct Line<'a> {
    pub indent: usize,
    pub text: &'a str,
}

impl<'a> Line<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { indent: 0, text }.rest_from(0)
    }

    pub fn is_blank(&self) -> bool {
        self.text.is_empty()
    }

    /// The line from a byte on, still in its own column.
    pub fn rest_from(&self, start: usize) -> Self {
        let rest = self.text[start..].trim_start();
        Self { indent: self.column_at(self.text.len() - rest.len()), text: rest.trim_end() }
    }

    pub fn column_at(&self, byte: usize) -> usize {
        self.indent + self.text[..byte].width()
    }

    pub fn end_column(&self) -> usize {
        self.column_at(self.text.len())
    }
}

/// The lines as a terminal would show them, without styles and frames.
pub fn plain_lines(help: &str) -> Vec<String> {
    let mut is_in_frame = false;
    let unframed = |line: String| without_frame(line, &mut is_in_frame);
    let help = help.replace("\r\n", "\n");
    help.split(['\n', '\r']).map(visible_text).map(unframed).map(without_leaders).collect()
}

fn visible_text(line: &str) -> String {
    let (mut text, mut column) = (String::new(), 0);
    let mut characters = line.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            ESCAPE => skip_escape(&mut characters),
            '\x08' if characters.peek().is_some_and(|next| !next.is_control()) => {
                // An underline may be struck before its letter or after it.
                if characters.next_if_eq(&'_').is_none() {
                    column -= text.pop().map_or(0, |struck| struck.width().unwrap_or(1));
                }
            }
            '\t' => {
                let width = TAB_WIDTH - column % TAB_WIDTH;
                text.extend(['\t'].into_iter().chain([' '; TAB_WIDTH]).take(width));
                column += width;
            }
            _ if is_invisible(character) => {}
            _ => {
                let shown = if character.is_whitespace() { ' ' } else { character };
                text.push(shown);
                column += shown.width().unwrap_or(1);
            }
        }
    }
    text
}

/// Control characters, and those that only steer the direction or the breaking of text.
fn is_invisible(character: char) -> bool {
    character.is_control() && !character.is_whitespace()
        || matches!(character, '\u{ad}' | '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}')
        || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
}

/// Skips the rest of an escape sequence, by the grammar of ECMA-48.
fn skip_escape(characters: &mut Peekable<Chars<'_>>) {
    if characters.next_if_eq(&'[').is_some() {
        while characters.next_if(|next| matches!(next, ' '..='?')).is_some() {}
        characters.next_if(|next| matches!(next, '@'..='~'));
    } else if characters.next_if(|next| matches!(next, ']' | 'P' | '^' | '_')).is_some() {
        // A string ends at a bell, or at another escape sequence.
        while characters.next_if(|&next| next != '\x07' && next != ESCAPE).is_some() {}
    } else {
        while characters.next_if(|next| matches!(next, ' '..='/')).is_some() {}
        characters.next_if(|next| matches!(next, '0'..='~'));
    }
}

/// Turns the dots that lead from a tag to its description into a gap.
fn without_leaders(line: String) -> String {
    let is_leader = |word: &str| word.len() > 3 && word.bytes().all(|byte| byte == b'.');
    let words = line.split(' ').map(|word| match is_leader(word) {
        true => word.replace('.', " "),
        false => word.to_owned(),
    });
    words.collect::<Vec<_>>().join(" ")
}

/// Some programs draw a box round each section, with the heading in its upper edge.
fn without_frame(line: String, is_in_frame: &mut bool) -> String {
    let is_edge = |character| matches!(character, '\u{2500}'..='\u{257f}' | ' ');
    let inside = line.trim_matches(is_edge);
    match line.trim_start().chars().next() {
        Some('╭' | '┌' | '┏' | '╷') => {
            *is_in_frame = true;
            if inside.is_empty() { String::new() } else { format!("{inside}:") }
        }
        Some('╰' | '└' | '┗' | '╵') if inside.is_empty() => {
            *is_in_frame = false;
            String::new()
        }
        // A star at the edge marks what is required, which the description says too.
        Some('│' | '┃') if *is_in_frame => {
            line.replacen("│ *  ", "     ", 1).replace(['│', '┃'], " ")
        }
        _ => line,
    }
}
