//! Word wrapping for `--search`, `--explain` and `--examples`, with some words in bold.

use std::ops::Range;

use rman_devices::Font;
use unicode_width::UnicodeWidthStr;

use super::{cells, report};

/// Wrapped text: each character with its font, including the newlines.
#[derive(Default)]
pub struct StyledLines {
    pub characters: Vec<(char, Font)>,
}

/// A builder for one paragraph: its text, and the byte ranges that are bold.
#[derive(Default)]
pub struct Paragraph {
    text: String,
    bold: Vec<Range<usize>>,
}

impl Paragraph {
    /// Appends `text`, in which the byte ranges `marks` are bold.
    pub fn marked(mut self, text: &str, marks: &[Range<usize>]) -> Self {
        let start = self.text.len();
        self.bold.extend(marks.iter().map(|mark| start + mark.start..start + mark.end));
        self.text.push_str(text);
        self
    }

    pub fn plain(self, text: &str) -> Self {
        self.marked(text, &[])
    }

    pub fn bold(self, text: &str) -> Self {
        self.marked(text, std::slice::from_ref(&(0..text.len())))
    }
}

impl StyledLines {
    pub fn blank_line(&mut self) {
        self.characters.extend((!self.characters.is_empty()).then_some(('\n', Font::Roman)));
    }

    /// Appends a line as it is.
    pub fn verbatim(&mut self, line: &str, indent: usize) {
        let line = format!("{:indent$}{}", "", report::printable(line));
        self.characters.extend(line.trim_end().chars().chain(['\n']).map(|own| (own, Font::Roman)));
    }

    /// Wraps and appends a paragraph. `indents` are those of its first line and of its later lines.
    pub fn fill(&mut self, paragraph: &Paragraph, indents: [usize; 2], width: usize) {
        let (text, mut at, mut indent) = (paragraph.text.trim_end(), 0, indents[0]);
        while at < text.len() {
            let (rest, room) = (&text[at..], width.saturating_sub(indent).max(20));
            let mut line = cells::fitting(rest, room);
            if line.len() < rest.len() && !rest[line.len()..].starts_with(' ') {
                // Break at the last space, unless that leaves the line mostly empty.
                let space = line.rfind(' ').filter(|&space| line[..space].width() > room / 3);
                line = &line[..space.unwrap_or(line.len())];
            }
            let line = if line.is_empty() { rest } else { line };
            self.characters.extend(std::iter::repeat_n((' ', Font::Roman), indent));
            for (offset, character) in line.char_indices() {
                let is_bold = paragraph.bold.iter().any(|range| range.contains(&(at + offset)));
                let shown = if report::is_printable(character) { character } else { '?' };
                self.characters.push((shown, if is_bold { Font::Bold } else { Font::Roman }));
            }
            self.characters.push(('\n', Font::Roman));
            at = text.len() - rest[line.len()..].trim_start().len();
            indent = indents[1];
        }
    }
}
