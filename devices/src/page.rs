//! A formatted page: rows of styled text.
//!
//! Rows are stored as UTF-8 with a few control bytes, the [`code`]s, between the characters.
//! Nearly all text arrives in reading order and is simply appended. What arrives out of order,
//! and every rule, waits in an overlay that [`Page::finish`] merges into the rows it touches.

use std::ops::Range;

use crate::buffer::PaddedBuffer;
use crate::overlay::Overlay;
use crate::{Device, Note, Pen};

/// The control bytes of a stored row. Every row starts in roman and the default colour.
pub(crate) mod code {
    /// The next character is struck over the last.
    pub const BACKSPACE: u8 = 0x08;
    /// This and the next three values select a font.
    pub const FONT: u8 = 0x10;
    pub const LAST_FONT: u8 = FONT + 3;
    /// A colour's digit follows.
    pub const COLOR: u8 = 0x14;
    /// A note's number follows, as `NOTE_DIGITS` bytes of six bits each.
    pub const NOTE: u8 = 0x16;
    pub const NOTE_DIGITS: usize = 4;

    pub fn color(color: crate::Color) -> [u8; 2] {
        [COLOR, b'0' + color.number()]
    }

    pub fn note(number: u32) -> [u8; 1 + NOTE_DIGITS] {
        let digit = |place: u32| 0x40 | (number >> (6 * place)) as u8 & 0x3f;
        [NOTE, digit(3), digit(2), digit(1), digit(0)]
    }

    pub fn note_number(digits: &[u8]) -> usize {
        digits.iter().fold(0, |number, digit| number << 6 | usize::from(digit & 0x3f))
    }
}

/// A gap wider than this is filled with spaces only once text follows it. Otherwise each piece of a
/// long blank line would write all the spaces before it and remove them again.
const WIDEST_EAGER_GAP: usize = 256;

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
    pub(crate) text: PaddedBuffer,
    pub(crate) notes: Vec<Note>,
    /// The first row and the number of each sheet, which is a page in roff's sense.
    pub(crate) sheets: Vec<(u32, i32)>,
    /// The ranges of `text` that hold rules, in order. grotty's `-d` removes them.
    pub(crate) rules: Vec<Range<usize>>,
    /// The position on the page at which `text` ends.
    end: Position,
    /// Whether the overlay has text on the last row of `text`.
    is_row_overlaid: bool,
    overlay: Overlay,
    /// The memory that the notes and the overlay hold.
    other_size: usize,
}

impl Page {
    /// A page with room for `capacity` bytes.
    pub fn new(device: Device, capacity: usize) -> Self {
        Self { device, text: PaddedBuffer::with_capacity(capacity), ..Self::default() }
    }

    /// The memory that the page holds, in bytes.
    pub fn size(&self) -> usize {
        self.text.len() + self.other_size
    }

    fn update_size(&mut self) {
        self.other_size = self.overlay.size() + self.notes.len() * size_of::<Note>();
    }

    /// Says that the sheet with this page number starts at a row.
    pub fn begin_sheet(&mut self, row: u32, number: i32) {
        self.sheets.pop_if(|last| last.0 == row);
        self.sheets.push((row, number));
    }

    /// Keeps a note, and returns the number by which a [`Pen`] places it.
    pub fn add_note(&mut self, note: Note) -> u32 {
        self.notes.push(note);
        self.update_size();
        self.notes.len() as u32 - 1
    }

    /// The note that [`Self::add_note`] gave this number.
    pub fn note(&self, number: u32) -> Option<&Note> {
        self.notes.get(number as usize)
    }

    /// Writes from left to right, starting at `at`. `write` returns the column that it reached.
    #[inline(always)]
    pub fn write(&mut self, at: Position, write: impl FnOnce(&mut Pen<'_>) -> i32) {
        let newlines = at.row.wrapping_sub(self.end.row) as usize;
        let spaces = (at.column - if newlines == 0 { self.end.column } else { 0 }) as usize;
        let is_near = is_short_step(newlines, spaces) && !(self.is_row_overlaid && newlines == 0);
        let (overlay_start, newlines, spaces) =
            if is_near { (None, newlines, spaces) } else { (self.extend_or_overlay(at), 0, 0) };
        let buffer = if overlay_start.is_some() { self.overlay.buffer() } else { &mut self.text };
        let (column, blank) = Pen::on(buffer, newlines, spaces, write);
        match overlay_start {
            Some(start) => self.take_from_overlay(at, start, column - blank as i32),
            None => {
                (self.end, self.is_row_overlaid) =
                    (Position { row: at.row, column: column - blank as i32 }, false)
            }
        }
    }

    /// Whether a cell lies at or after the end of the text, so that it can be reached by appending.
    fn is_ahead(&self, at: Position) -> bool {
        at >= self.end && at.column >= 0 && !(self.is_row_overlaid && at.row == self.end.row)
    }

    /// Appends newlines and spaces up to a cell, and returns `None`. If the cell cannot be reached
    /// so, returns the offset at which its text will start in the overlay's buffer.
    #[cold]
    fn extend_or_overlay(&mut self, at: Position) -> Option<usize> {
        if self.is_ahead(at) {
            self.extend_to_row(at.row);
            let gap = (at.column - self.end.column) as usize;
            if gap <= WIDEST_EAGER_GAP {
                self.text.repeat(b' ', gap);
                return None;
            }
        }
        Some(self.overlay.buffer().len())
    }

    /// Handles text that has been written to the overlay's buffer from byte `start` on, and ends at
    /// `column`. It stays there if it is out of order, and is otherwise moved to the page.
    #[cold]
    fn take_from_overlay(&mut self, at: Position, start: usize, column: i32) {
        if !self.is_ahead(at) {
            // Later text on this row may be struck over this text, so it has to go through the
            // overlay too.
            self.is_row_overlaid |= at.row == self.end.row;
            self.overlay.keep_text(at, start);
            self.update_size();
        } else if self.overlay.buffer().len() > start {
            self.text.repeat(b' ', (at.column - self.end.column) as usize);
            self.text.extend(&self.overlay.buffer().as_slice()[start..]);
            self.overlay.buffer().truncate(start);
            self.end.column = column;
        }
    }

    /// Draws a rule from `at` to the cell `length` further right, both included.
    pub fn horizontal_rule(&mut self, at: Position, length: u32) {
        self.overlay.horizontal_rule(at, length);
        self.update_size();
    }

    /// The bytes that [`Self::vertical_rule`] will add, which [`Self::size`] leaves out. Empty
    /// cells are charged only to the first rule that needs them.
    pub fn charge_vertical_rule(&mut self, at: Position, length: u32) -> usize {
        self.overlay.charge_vertical_rule(at, length)
    }

    /// Draws a rule from `at` to the cell `length` further down, both included.
    pub fn vertical_rule(&mut self, at: Position, length: u32) {
        self.overlay.vertical_rule(at, length);
    }

    /// The number of rows down to the last one that has something on it.
    pub fn used_rows(&self) -> u32 {
        let appended = self.end.row + u32::from(self.end.column > 0);
        appended.max(self.overlay.rows())
    }

    /// Completes the page, which has at least `rows` rows.
    pub fn finish(&mut self, rows: u32) {
        self.extend_to_row(rows.max(self.used_rows()));
        if self.text.as_slice().last().is_some_and(|&byte| byte != b'\n') {
            self.text.push(b'\n');
        }
        std::mem::take(&mut self.overlay).merge_into(&mut self.text, self.device, &mut self.rules);
        self.close_last_link();
    }

    /// Ends a hyperlink that is never closed, at the end of the row where it begins. A terminal
    /// would make the rest of the page a link, and the shell's prompt after it too.
    pub(crate) fn close_last_link(&mut self) {
        if self.notes.is_empty() {
            return;
        }
        let text = self.text.as_slice();
        let last_link = memchr::memrchr_iter(code::NOTE, text).find_map(|at| {
            match self.notes.get(code::note_number(&text[at + 1..][..code::NOTE_DIGITS])) {
                Some(Note::Hyperlink(address)) => Some((at, !address.is_empty())),
                _ => None,
            }
        });
        let Some((start, true)) = last_link else { return };
        let row_end = memchr::memchr(b'\n', &text[start..]).map_or(text.len(), |at| start + at);
        let rest = text[row_end..].to_vec();
        let end_note = code::note(self.add_note(Note::Hyperlink(String::new())));
        self.text.truncate(row_end);
        self.text.extend(&[&end_note[..], &rest].concat());
        for rule in self.rules.iter_mut().filter(|rule| rule.start >= row_end) {
            *rule = rule.start + end_note.len()..rule.end + end_note.len();
        }
    }

    fn extend_to_row(&mut self, row: u32) {
        if row > self.end.row {
            self.text.repeat(b'\n', (row - self.end.row) as usize);
            (self.end, self.is_row_overlaid) = (Position { row, column: 0 }, false);
        }
    }
}

/// Whether both counts are below [`Pen::MAX_SKIP`]. A step backwards has wrapped around to a huge
/// count, and so fails.
fn is_short_step(newlines: usize, spaces: usize) -> bool {
    const { assert!(Pen::MAX_SKIP.is_power_of_two()) };
    (newlines | spaces) < Pen::MAX_SKIP
}
