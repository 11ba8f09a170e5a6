//! The overlay: text and rules that were put on a page out of reading order.
//!
//! They are collected as *strokes*, and merged into the page's rows when the page is finished.

use std::ops::Range;

use unicode_width::UnicodeWidthChar;

use crate::buffer::PaddedBuffer;
use crate::page::{Position, code};
use crate::rules::{self, Junction, arms};
use crate::{Color, Device, Font};

#[derive(Debug)]
enum Stroke {
    Text(Range<usize>),
    Horizontal { length: u32 },
}

#[derive(Clone, Copy, Debug)]
struct VerticalRule {
    /// The number of vertical rules that were drawn before this one.
    order: usize,
    top: Position,
    length: u32,
}

#[derive(Debug, Default)]
pub(crate) struct Overlay {
    strokes: Vec<(Position, Stroke)>,
    verticals: Vec<VerticalRule>,
    text: PaddedBuffer,
    ruled_cells: usize,
    /// For each row, the column up to which the empty cells have been charged to a vertical rule.
    reaches: Vec<u16>,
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
        // The empty cells to the left of a stroke will become spaces, so they count towards the
        // size.
        self.ruled_cells += at.column.unsigned_abs() as usize;
        self.rows = self.rows.max(at.row.saturating_add(1));
        self.strokes.push((at, stroke));
    }

    pub(crate) fn buffer(&mut self) -> &mut PaddedBuffer {
        &mut self.text
    }

    /// Turns the text that has been written to the buffer since byte `start` into a stroke.
    pub(crate) fn keep_text(&mut self, at: Position, start: usize) {
        if self.text.len() > start {
            self.add(at, Stroke::Text(start..self.text.len()));
        }
    }

    pub(crate) fn horizontal_rule(&mut self, at: Position, length: u32) {
        self.ruled_cells += length as usize * '─'.len_utf8();
        self.add(at, Stroke::Horizontal { length });
    }

    /// The bytes that a vertical rule will add to the page. They include the empty cells to its
    /// left, unless an earlier rule has been charged for those.
    pub(crate) fn charge_vertical_rule(&mut self, top: Position, length: u32) -> usize {
        let rows = top.row as usize..top.row as usize + length as usize + 1;
        let column = top.column.unsigned_abs().min(u16::MAX.into()) as u16;
        let grown = rows.end.saturating_sub(self.reaches.len());
        self.reaches.resize(self.reaches.len() + grown, 0);
        let spaces = self.reaches[rows.clone()].iter_mut().map(|reach| {
            usize::from(column.saturating_sub(std::mem::replace(reach, column.max(*reach))))
        });
        size_of::<VerticalRule>() + grown + rows.len() * '│'.len_utf8() + spaces.sum::<usize>()
    }

    pub(crate) fn vertical_rule(&mut self, top: Position, length: u32) {
        self.rows = self.rows.max(top.row.saturating_add(length).saturating_add(1));
        self.verticals.push(VerticalRule { order: self.verticals.len(), top, length });
    }

    /// Rewrites the rows of `buffer` that have strokes on them, and notes which bytes are rules.
    pub(crate) fn merge_into(
        mut self,
        buffer: &mut PaddedBuffer,
        device: Device,
        rules: &mut Vec<Range<usize>>,
    ) {
        if self.rows == 0 {
            return;
        }
        self.strokes.sort_by_key(|(at, _)| at.row);
        self.verticals.sort_by_key(|rule| rule.top.row);
        let page = buffer.as_slice();
        let out = PaddedBuffer::with_capacity(
            page.len() + page.len() / 8 + self.text.len() + self.ruled_cells,
        );
        let mut merger = RowMerger {
            overlay: &self,
            device,
            out,
            rules,
            junctions: Vec::new(),
            cells: Vec::new(),
        };
        let (mut strokes, mut waiting, mut open) =
            (&self.strokes[..], &self.verticals[..], Vec::new());
        let (mut next_row, mut start, mut copied) = (0, 0, 0);
        loop {
            let starts =
                [strokes.first().map(|(at, _)| at.row), waiting.first().map(|rule| rule.top.row)];
            let Some(row) = open.first().map(|_| next_row).or(starts.into_iter().flatten().min())
            else {
                break;
            };
            start += length_of_rows(&page[start..], (row - next_row) as usize);
            let Some(length) = memchr::memchr(b'\n', &page[start..]) else { break };
            let end = start + length;
            let here = take_while(&mut strokes, |(at, _)| at.row == row);
            let new = take_while(&mut waiting, |rule| rule.top.row == row);
            if !new.is_empty() {
                open.extend(new);
                open.sort_by_key(|rule: &VerticalRule| (rule.top.column, rule.order));
            }
            merger.out.extend(&page[copied..start]);
            merger.row(row, &page[start..end], here, &open);
            open.retain(|rule| row - rule.top.row < rule.length);
            (next_row, start, copied) = (row + 1, end + 1, end);
        }
        merger.out.extend(&page[copied..]);
        *buffer = merger.out;
    }
}

/// The length in bytes of the first `count` rows.
fn length_of_rows(text: &[u8], mut count: usize) -> usize {
    // Counting the newlines in a block is much faster than finding each one.
    const BLOCK: usize = 512;
    let mut start = 0;
    while count > 0
        && let Some(block) = text.get(start..start + BLOCK)
    {
        match memchr::memchr_iter(b'\n', block).count() {
            rows if rows < count => (start, count) = (start + BLOCK, count - rows),
            _ => break,
        }
    }
    start + memchr::memchr_iter(b'\n', &text[start..]).take(count).last().map_or(0, |end| end + 1)
}

fn take_while<'i, T>(items: &mut &'i [T], is_taken: impl Fn(&T) -> bool) -> &'i [T] {
    let taken;
    (taken, *items) = items.split_at(items.iter().take_while(|item| is_taken(item)).count());
    taken
}

struct RowMerger<'a> {
    overlay: &'a Overlay,
    device: Device,
    out: PaddedBuffer,
    rules: &'a mut Vec<Range<usize>>,
    // These are kept only to reuse their memory.
    junctions: Vec<Junction>,
    cells: Vec<PlacedItem<'a>>,
}

impl<'a> RowMerger<'a> {
    fn row(
        &mut self,
        row: u32,
        text: &'a [u8],
        strokes: &[(Position, Stroke)],
        verticals: &[VerticalRule],
    ) {
        let Self { overlay, device, out, rules, junctions, cells } = self;
        junctions.clear();
        cells.clear();
        for (at, stroke) in strokes {
            if let Stroke::Horizontal { length } = *stroke {
                let cell = |step| Junction::across(at.column + step as i32, arms(step, length));
                junctions.extend((0..length + 1).map(cell));
            }
        }
        let cell = |rule: &VerticalRule| {
            Junction::down(rule.top.column, arms(row - rule.top.row, rule.length))
        };
        junctions.extend(verticals.iter().map(cell));
        rules::join(junctions);
        let texts = strokes.iter().filter_map(|(at, stroke)| match stroke {
            Stroke::Text(range) => Some((&overlay.text.as_slice()[range.clone()], at.column)),
            Stroke::Horizontal { .. } => None,
        });
        if texts.clone().next().is_none() {
            let before = (out.len(), rules.len());
            if rules::write_between_text(text, junctions, *device, out, rules).is_some() {
                return;
            }
            out.truncate(before.0);
            rules.truncate(before.1);
        }
        [(text, 0)]
            .into_iter()
            .chain(texts)
            .for_each(|(text, column)| read_cells(text, column, cells));
        cells.extend(
            junctions
                .iter()
                .map(|&rule| PlacedItem { column: rule.column, content: CellItem::Rule(rule) }),
        );
        cells.sort_by_key(|cell| (cell.column, cell.content.layer()));
        write_cells(cells, *device, out, rules);
    }
}

struct PlacedItem<'a> {
    column: i32,
    content: CellItem<'a>,
}

enum CellItem<'a> {
    Note(&'a [u8]),
    Rule(Junction),
    Character { text: &'a [u8], columns: u8, font: Font, color: Color },
}

impl CellItem<'_> {
    /// The order in which the items in one cell are written. Text comes last, so it shows above a
    /// rule.
    fn layer(&self) -> u8 {
        match self {
            Self::Note(_) => 0,
            Self::Rule(_) => 1,
            Self::Character { .. } => 2,
        }
    }
}

/// The length in bytes and the width of the character that `text` starts with.
pub(crate) fn measure(text: &[u8]) -> (usize, u8) {
    if text[0].is_ascii() {
        return (1, 1);
    }
    let length = (text[0].leading_ones() as usize).min(text.len());
    let character = str::from_utf8(&text[..length]).ok().and_then(|text| text.chars().next());
    (length, character.and_then(char::width).unwrap_or(1) as u8)
}

fn read_cells<'a>(mut text: &'a [u8], mut column: i32, cells: &mut Vec<PlacedItem<'a>>) {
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
                cells.push(PlacedItem { column, content: CellItem::Note(&text[..length]) });
            }
            _ => {
                let columns;
                (length, columns) = measure(text);
                let content = CellItem::Character { text: &text[..length], columns, font, color };
                cells.push(PlacedItem { column, content });
                column += i32::from(columns);
            }
        }
        text = &text[length..];
    }
}

/// The position and style that have been reached in a row that is being rewritten.
struct Cursor<'a> {
    out: &'a mut PaddedBuffer,
    column: i32,
    font: Font,
    color: Color,
}

impl Cursor<'_> {
    /// Moves to a column with spaces or backspaces, before writing something `width` cells wide.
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
    cells: &[PlacedItem<'_>],
    device: Device,
    out: &mut PaddedBuffer,
    rules: &mut Vec<Range<usize>>,
) {
    let mut cursor = Cursor { out, column: 0, font: Font::Roman, color: Color::DEFAULT };
    for cell in cells {
        match cell.content {
            CellItem::Note(note) => {
                cursor.move_to(cell.column, 0);
                cursor.out.extend(note);
            }
            CellItem::Rule(junction) => {
                cursor.move_to(cell.column, 1);
                cursor.set_style(Font::Roman, cursor.color);
                rules::write(&[junction], device, cursor.out, rules);
            }
            CellItem::Character { text, columns, font, color } => {
                cursor.move_to(cell.column, columns);
                cursor.set_style(font, color);
                cursor.out.extend(text);
            }
        }
    }
    cursor.set_style(Font::Roman, Color::DEFAULT);
}
