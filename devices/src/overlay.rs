//! Text and rules that were put on a page out of reading order.

use std::ops::Range;

use unicode_width::UnicodeWidthChar;

use crate::page::{Position, code};
use crate::tape::Tape;
use crate::{Color, Device, Font};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Horizontal,
    Vertical,
}

/// The sides of a cell by which a rule leaves it: bit 0 forwards (right or down), bit 1 back.
type Arms = u8;

/// The arms of cell `step` of a rule that is `length` steps long.
fn arms(step: u32, length: u32) -> Arms {
    if length == 0 { 3 } else { u8::from(step < length) | u8::from(step > 0) << 1 }
}

#[derive(Debug)]
enum Stroke {
    Text(Range<usize>),
    Horizontal { length: u32 },
    Vertical(Arms),
}

#[derive(Debug, Default)]
pub(crate) struct Overlay {
    strokes: Vec<(Position, Stroke)>,
    text: Tape,
    ruled_cells: usize,
    rows: u32,
}

impl Overlay {
    pub(crate) fn size(&self) -> usize {
        self.text.len() + self.strokes.len() * size_of::<(Position, Stroke)>() + self.ruled_cells
    }

    pub(crate) fn rows(&self) -> u32 {
        self.rows
    }

    fn add(&mut self, at: Position, stroke: Stroke) {
        // Empty cells to the left of a stroke become spaces in the end.
        self.ruled_cells += at.column.unsigned_abs() as usize;
        self.rows = self.rows.max(at.row.saturating_add(1));
        self.strokes.push((at, stroke));
    }

    pub(crate) fn tape(&mut self) -> &mut Tape {
        &mut self.text
    }

    /// Makes a stroke of what has been written on the tape since byte `start`.
    pub(crate) fn keep_text(&mut self, at: Position, start: usize) {
        if self.text.len() > start {
            self.add(at, Stroke::Text(start..self.text.len()));
        }
    }

    pub(crate) fn rule(&mut self, at: Position, direction: Direction, length: u32) {
        if direction == Direction::Horizontal {
            self.ruled_cells += length as usize * '─'.len_utf8();
            return self.add(at, Stroke::Horizontal { length });
        }
        for step in 0..=length {
            let row = at.row.saturating_add(step);
            self.add(Position { row, ..at }, Stroke::Vertical(arms(step, length)));
        }
    }

    /// Rewrites the rows of `tape` that have strokes on them, and notes which bytes are rules.
    pub(crate) fn merge_into(
        mut self,
        tape: &mut Tape,
        device: Device,
        rules: &mut Vec<Range<usize>>,
    ) {
        if self.strokes.is_empty() {
            return;
        }
        self.strokes.sort_by_key(|(at, _)| at.row);
        let page = tape.as_slice();
        let mut merged = Tape::with_capacity(page.len() + self.text.len() + self.ruled_cells / 2);
        let mut row_ends = memchr::memchr_iter(b'\n', page);
        let (mut next_row, mut start, mut copied) = (0, 0, 0);
        let mut cells = Vec::new();
        for strokes in self.strokes.chunk_by(|a, b| a.0.row == b.0.row) {
            let row = strokes[0].0.row;
            if row > next_row {
                start = row_ends.nth((row - next_row - 1) as usize).map_or(start, |end| end + 1);
            }
            let Some(end) = row_ends.next() else { break };
            merged.extend(&page[copied..start]);
            cells.clear();
            read_cells(&page[start..end], 0, &mut cells);
            for (at, stroke) in strokes {
                self.add_cells(at.column, stroke, &mut cells);
            }
            cells.sort_by_key(|cell| (cell.column, cell.content.layer()));
            write_cells(&cells, device, &mut merged, rules);
            (next_row, start, copied) = (row + 1, end + 1, end);
        }
        merged.extend(&page[copied..]);
        *tape = merged;
    }

    fn add_cells<'a>(&'a self, column: i32, stroke: &Stroke, cells: &mut Vec<Imprint<'a>>) {
        match *stroke {
            Stroke::Text(ref range) => {
                read_cells(&self.text.as_slice()[range.clone()], column, cells)
            }
            Stroke::Vertical(arms) => cells.push(Imprint { column, content: Ink::Down(arms) }),
            Stroke::Horizontal { length } => cells.extend((0..=length).map(|step| Imprint {
                column: column + step as i32,
                content: Ink::Across(arms(step, length)),
            })),
        }
    }
}

struct Imprint<'a> {
    column: i32,
    content: Ink<'a>,
}

enum Ink<'a> {
    Note(&'a [u8]),
    Across(Arms),
    Down(Arms),
    Character { text: &'a [u8], columns: u8, font: Font, color: Color },
}

impl Ink<'_> {
    /// What shares a cell is written in this order, so that text ends up above rules.
    fn layer(&self) -> u8 {
        match self {
            Self::Note(_) => 0,
            Self::Across(_) => 1,
            Self::Down(_) => 2,
            Self::Character { .. } => 3,
        }
    }
}

/// The length in bytes and the width of the character that `text` starts with.
fn measure(text: &[u8]) -> (usize, u8) {
    if text[0].is_ascii() {
        return (1, 1);
    }
    let length = (text[0].leading_ones() as usize).min(text.len());
    let character = str::from_utf8(&text[..length]).ok().and_then(|text| text.chars().next());
    (length, character.and_then(char::width).unwrap_or(1) as u8)
}

fn read_cells<'a>(mut text: &'a [u8], mut column: i32, cells: &mut Vec<Imprint<'a>>) {
    let (mut font, mut color) = (Font::Roman, Color::DEFAULT);
    while let Some(&byte) = text.first() {
        let mut length = 1;
        match byte {
            b' ' => column += 1,
            code::BACKSPACE => column -= 1,
            code::FONT..=code::LAST_FONT => font = Font::from_bits(byte),
            code::COLOR => (color, length) = (Color::from_number(text[1] - b'0'), 2),
            code::NOTE => {
                length += code::NOTE_DIGITS;
                cells.push(Imprint { column, content: Ink::Note(&text[..length]) });
            }
            _ => {
                let columns;
                (length, columns) = measure(text);
                let content = Ink::Character { text: &text[..length], columns, font, color };
                cells.push(Imprint { column, content });
                column += i32::from(columns);
            }
        }
        text = &text[length..];
    }
}

/// Where a row that is being rewritten has got to.
struct Cursor<'a> {
    out: &'a mut Tape,
    column: i32,
    font: Font,
    color: Color,
}

impl Cursor<'_> {
    /// Goes to a column, to write something that is `width` cells wide.
    fn move_to(&mut self, column: i32, width: u8) {
        let filler = if column < self.column { code::BACKSPACE } else { b' ' };
        self.out.repeat(filler, column.abs_diff(self.column) as usize);
        self.column = column + i32::from(width);
    }

    fn set_style(&mut self, font: Font, color: Color) {
        if std::mem::replace(&mut self.font, font) != font {
            self.out.push(code::FONT + font as u8);
        }
        if std::mem::replace(&mut self.color, color) != color {
            self.out.extend(&code::color(color));
        }
    }
}

fn write_cells(
    cells: &[Imprint<'_>],
    device: Device,
    out: &mut Tape,
    rules: &mut Vec<Range<usize>>,
) {
    let mut cursor = Cursor { out, column: 0, font: Font::Roman, color: Color::DEFAULT };
    for stack in cells.chunk_by(|a, b| a.column == b.column) {
        // Where several rules meet, grotty joins the last horizontal and the first vertical one.
        let (mut across, mut down) = (0, 0);
        for (index, cell) in stack.iter().enumerate() {
            match cell.content {
                Ink::Note(note) => {
                    cursor.move_to(cell.column, 0);
                    cursor.out.extend(note);
                    continue;
                }
                Ink::Character { text, columns, font, color } => {
                    cursor.move_to(cell.column, columns);
                    cursor.set_style(font, color);
                    cursor.out.extend(text);
                    continue;
                }
                Ink::Across(arms) => across = arms,
                Ink::Down(arms) if down == 0 => down = arms,
                Ink::Down(_) => {}
            }
            if stack.get(index + 1).is_none_or(|next| next.content.layer() > 2) {
                cursor.move_to(cell.column, 1);
                cursor.set_style(Font::Roman, cursor.color);
                let start = cursor.out.len();
                cursor.out.extend(junction(across, down, device).as_bytes());
                let joined = rules.pop_if(|last| last.end == start);
                rules.push(joined.map_or(start, |last| last.start)..cursor.out.len());
            }
        }
    }
    cursor.set_style(Font::Roman, Color::DEFAULT);
}

fn junction(across: Arms, down: Arms, device: Device) -> &'static str {
    const BOXES: [[&str; 4]; 4] =
        [[" ", "─", "─", "─"], ["│", "┌", "┐", "┬"], ["│", "└", "┘", "┴"], ["│", "├", "┤", "┼"]];
    match (device, across, down) {
        (Device::Utf8, ..) => BOXES[usize::from(down)][usize::from(across)],
        (_, _, 0) => "-",
        (_, 0, _) => "|",
        _ => "+",
    }
}
