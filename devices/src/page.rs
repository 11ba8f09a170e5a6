//! A formatted page: rows of styled text.
//!
//! Rows are stored as UTF-8 with a few control bytes, the [`code`]s, between the characters.
//! Nearly all text arrives in reading order and is simply appended. What arrives out of order,
//! and every rule, waits in an overlay that [`Page::finish`] merges into the rows it touches.

use crate::overlay::{Direction, Overlay};
use crate::{Color, Device, Font, Note};

/// The control bytes of a stored row. Every row starts in roman and the default colour.
pub(crate) mod code {
    /// The next character is struck over the last.
    pub const BACKSPACE: u8 = 0x08;
    /// This and the next three values select a font.
    pub const FONT: u8 = 0x10;
    pub const LAST_FONT: u8 = FONT + 3;
    /// A colour's digit follows.
    pub const COLOR: u8 = 0x14;
    /// A note's number follows, in `NOTE_DIGITS` letters.
    pub const NOTE: u8 = 0x16;
    pub const NOTE_DIGITS: usize = 4;

    pub fn note_number(digits: &[u8]) -> usize {
        digits.iter().fold(0, |number, digit| number << 6 | usize::from(digit & 0x3f))
    }
}

/// A terminal cell. Rows count from the top of the output, columns from its left edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub row: u32,
    pub column: i32,
}

/// The output of the formatter, for a driver to write.
#[derive(Debug, Default)]
pub struct Page {
    pub(crate) device: Device,
    pub(crate) text: Vec<u8>,
    pub(crate) notes: Vec<Note>,
    /// Where `text` ends.
    end: Position,
    is_row_overlaid: bool,
    overlay: Overlay,
}

impl Page {
    /// A page with room for `capacity` bytes.
    pub fn new(device: Device, capacity: usize) -> Self {
        Self { device, text: Vec::with_capacity(capacity), ..Self::default() }
    }

    /// The memory that the page holds, in bytes.
    pub fn size(&self) -> usize {
        self.text.len() + self.overlay.size() + self.notes.len() * size_of::<Note>()
    }

    /// Keeps a note, and returns the number by which a [`Pen`] places it.
    pub fn add_note(&mut self, note: Note) -> u32 {
        self.notes.push(note);
        self.notes.len() as u32 - 1
    }

    /// Writes from left to right, starting at `at`. `write` returns the column that it reached.
    #[inline]
    pub fn write(&mut self, at: Position, write: impl FnOnce(&mut Pen<'_>) -> i32) {
        if at >= self.end && at.column >= 0 && !(self.is_row_overlaid && at.row == self.end.row) {
            self.extend_to_row(at.row);
            let start = self.text.len();
            let mut pen = Pen::new(&mut self.text);
            pen.skip((at.column - self.end.column) as usize);
            let column = write(&mut pen);
            self.end.column = column - pen.lift(start) as i32;
        } else {
            // What follows on this row may be struck over this, and so must be merged after it.
            self.is_row_overlaid |= at.row == self.end.row;
            self.overlay.write(at, |buffer| {
                let start = buffer.len();
                let mut pen = Pen::new(buffer);
                write(&mut pen);
                pen.lift(start);
            });
        }
    }

    /// Draws a rule from `at` to the cell `length` further right, both included.
    pub fn horizontal_rule(&mut self, at: Position, length: u32) {
        self.overlay.rule(at, Direction::Horizontal, length);
    }

    /// Draws a rule from `at` to the cell `length` further down, both included.
    pub fn vertical_rule(&mut self, at: Position, length: u32) {
        self.overlay.rule(at, Direction::Vertical, length);
    }

    /// The number of rows that have something on them, or above one that has.
    pub fn used_rows(&self) -> u32 {
        let appended = self.end.row + u32::from(self.end.column > 0);
        appended.max(self.overlay.rows())
    }

    /// Completes the page, which has at least `rows` rows.
    pub fn finish(&mut self, rows: u32) {
        self.extend_to_row(rows.max(self.used_rows()));
        if self.text.last().is_some_and(|&byte| byte != b'\n') {
            self.text.push(b'\n');
        }
        std::mem::take(&mut self.overlay).merge_into(&mut self.text, self.device);
    }

    #[inline]
    fn extend_to_row(&mut self, row: u32) {
        if row > self.end.row {
            for _ in self.end.row..row {
                self.text.push(b'\n');
            }
            (self.end, self.is_row_overlaid) = (Position { row, column: 0 }, false);
        }
    }
}

/// Writes one stretch of a row.
pub struct Pen<'a> {
    text: &'a mut Vec<u8>,
    font: Font,
    color: Color,
}

impl<'a> Pen<'a> {
    pub(crate) fn new(text: &'a mut Vec<u8>) -> Self {
        Self { text, font: Font::Roman, color: Color::DEFAULT }
    }

    #[inline]
    pub fn set_font(&mut self, font: Font) {
        if font != self.font {
            self.font = font;
            self.text.push(code::FONT + font as u8);
        }
    }

    #[inline]
    pub fn set_color(&mut self, color: Color) {
        if color != self.color {
            self.color = color;
            self.text.extend([code::COLOR, b'0' + color.number()]);
        }
    }

    pub fn note(&mut self, number: u32) {
        self.text.push(code::NOTE);
        let digit = |place| 0x40 | (number >> (6 * place)) as u8 & 0x3f;
        self.text.extend((0..code::NOTE_DIGITS).rev().map(digit));
    }

    /// Writes the first `count` of some printable ASCII characters. A space leaves its cell empty.
    #[inline]
    pub fn ascii<const N: usize>(&mut self, characters: [u8; N], count: usize) {
        // Copying a fixed number of bytes takes one instruction, and any other number a call.
        let end = self.text.len() + count;
        self.text.extend_from_slice(&characters);
        self.text.truncate(end);
    }

    /// Writes the UTF-8 of a glyph's shape.
    #[inline]
    pub fn shape(&mut self, text: &[u8]) {
        match *text {
            [byte] => self.text.push(byte),
            _ => self.text.extend_from_slice(text),
        }
    }

    /// Leaves cells empty.
    #[inline]
    pub fn skip(&mut self, columns: usize) {
        match columns {
            ..=16 => self.ascii([b' '; 16], columns),
            _ => self.text.resize(self.text.len() + columns, b' '),
        }
    }

    /// Ends the stretch that began at byte `start`, and returns how many empty cells it cut off.
    #[inline]
    pub(crate) fn lift(mut self, start: usize) -> usize {
        let blank = self.text[start..].iter().rev().take_while(|&&byte| byte == b' ').count();
        self.text.truncate(self.text.len() - blank);
        self.set_font(Font::Roman);
        self.set_color(Color::DEFAULT);
        blank
    }
}
