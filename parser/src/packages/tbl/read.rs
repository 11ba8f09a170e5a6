//! Reading a table's data under its format.

use super::format::{self, FormatRow, Key, KeyKind};
use super::table::{Cell, Content, Interlude, Row, Table};
use crate::problem::FormatFault;
use crate::{Problem, budget};

pub(super) enum Unreadable {
    /// With its line, counted from zero, and its cause.
    Format(u32, FormatFault),
    TooLarge,
}

struct Reader<'s, 'w> {
    rest: &'s [u8],
    /// How many lines have been taken.
    line: u32,
    table: Table<'s>,
    formats: Vec<FormatRow<'s>>,
    /// The format row for the next row of data. The last one serves for all that remain.
    next_format: usize,
    warnings: &'w mut Vec<(u32, Problem)>,
}

pub(super) fn table<'s>(
    mut source: &'s [u8],
    warnings: &mut Vec<(u32, Problem)>,
) -> Result<Table<'s>, Unreadable> {
    let table = Table { options: format::options(&mut source), ..Table::default() };
    let mut reader =
        Reader { rest: source, line: 0, table, formats: Vec::new(), next_format: 0, warnings };
    reader.read_format()?;
    while !reader.rest.is_empty() {
        let line = reader.take_line();
        match line {
            [b'.', b'T', b'&', ..] => reader.read_format()?,
            [b'.'] | [b'.', ..=b'/' | b':'.., ..] => {
                reader.add_rule_rows()?;
                reader.table.after.push(Interlude::Request(line));
            }
            b"_" | b"=" => reader.table.after.push(Interlude::Rule),
            _ => reader.read_row(line)?,
        }
    }
    Ok(reader.table)
}

/// A table's lines as roff text, without its options and with its blocks opened up.
pub(super) fn as_text(mut source: &[u8]) -> Vec<u8> {
    format::options(&mut source);
    let mut text = Vec::with_capacity(source.len());
    for line in source.split(|&byte| byte == b'\n') {
        let inner = line.strip_suffix(b"T{").unwrap_or(line);
        let inner = inner.strip_prefix(b"T}").unwrap_or(inner);
        if !inner.trim_ascii().is_empty() {
            text.extend([if inner[0] == b'\'' { b"\\&" } else { &b""[..] }, inner, b"\n"].concat());
        }
    }
    text
}

impl<'s> Reader<'s, '_> {
    /// Takes a line without its newline, and the lines that an escaped newline joins to it.
    fn take_line(&mut self) -> &'s [u8] {
        let text = self.rest;
        let is_escaped =
            |at: usize| text[..at].iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1;
        let mut newlines = memchr::memchr_iter(b'\n', text).inspect(|_| self.line += 1);
        let end = newlines.find(|&at| !is_escaped(at)).unwrap_or(text.len());
        self.rest = text.get(end + 1..).unwrap_or_default();
        &text[..end]
    }

    fn read_format(&mut self) -> Result<(), Unreadable> {
        let before = self.rest;
        let rows = format::rows(&mut self.rest);
        self.line +=
            memchr::memchr_iter(b'\n', &before[..before.len() - self.rest.len()]).count() as u32;
        self.formats = rows.map_err(|cause| Unreadable::Format(self.line, cause))?;
        self.next_format = 0;
        let width = self.formats.iter().map(|row| row.keys.len()).max().unwrap_or(0);
        if self.table.rows.is_empty() && width > self.table.columns.len() {
            self.table.columns.resize(width, Default::default());
        } else if width > self.table.columns.len() {
            return Err(Unreadable::Format(self.line - 1, FormatFault::AddedColumns));
        }
        for row in &self.formats {
            for (column, key) in self.table.columns.iter_mut().zip(&row.keys) {
                column.gap = column.gap.max(key.column.gap);
                column.least_width = key.column.least_width.or(column.least_width);
                column.is_equal |= key.column.is_equal;
                column.expands |= key.column.expands;
            }
        }
        self.table.options.expands &= self.table.columns.iter().all(|column| !column.expands);
        Ok(())
    }

    /// A row of the format that has only rules takes no data.
    fn add_rule_rows(&mut self) -> Result<(), Unreadable> {
        while let [row, _, ..] = &self.formats[self.next_format..]
            && row.keys.len() == self.table.columns.len()
            && row.keys.iter().all(|key| key.kind == KeyKind::Rule)
        {
            self.add_row(Vec::new())?;
        }
        Ok(())
    }

    fn read_row(&mut self, mut line: &'s [u8]) -> Result<(), Unreadable> {
        self.add_rule_rows()?;
        let options = self.table.options;
        let mut entries = Vec::with_capacity(self.table.columns.len());
        loop {
            let end = memchr::memchr(options.separator, line);
            let text = &line[..end.unwrap_or(line.len())];
            let text = if options.trims_cells { text.trim_ascii() } else { text };
            if end.is_none() && text == b"T{" {
                let (block, after) = self.take_block();
                entries.push(Content::Block(block));
                let Some(after) = after.strip_prefix(&[options.separator]) else { break };
                line = after;
            } else {
                entries.push(content(text));
                let Some(end) = end else { break };
                line = &line[end + 1..];
            }
        }
        self.add_row(entries)
    }

    /// Takes the lines up to `T}`, and returns them and what follows on that line.
    fn take_block(&mut self) -> (&'s [u8], &'s [u8]) {
        let (start, options) = (self.rest, self.table.options);
        while !self.rest.is_empty() {
            let length = start.len() - self.rest.len();
            let Some(mut after) = self.take_line().strip_prefix(b"T}") else { continue };
            while options.trims_cells && after.first() == Some(&b' ') {
                after = &after[1..];
            }
            if after.first().is_none_or(|&byte| byte == options.separator) {
                return (&start[..length], after);
            }
        }
        self.warnings.push((self.line, Problem::UnendedTextBlock));
        (start, b"")
    }

    fn add_row(&mut self, entries: Vec<Content<'s>>) -> Result<(), Unreadable> {
        let (table, format) = (&mut self.table, &self.formats[self.next_format]);
        self.next_format = (self.next_format + 1).min(self.formats.len() - 1);
        let (number, width) = (table.rows.len(), table.columns.len());
        if (number + 1) * width > budget::TABLE_CELLS {
            return Err(Unreadable::TooLarge);
        }
        let mut row = Row {
            before: std::mem::take(&mut table.after),
            cells: Vec::with_capacity(width),
            rules: vec![0; width + 1],
        };
        row.rules[format.keys.len()] = format.rules_after;
        let mut entries = entries.into_iter();
        for column in 0..width {
            let key = format.keys.get(column).copied().unwrap_or_default();
            row.rules[column] |= key.rules_before;
            let entry = if key.kind == KeyKind::SpanLeft { None } else { entries.next() };
            let cell = place(table, &row, key, entry.unwrap_or(Content::Text(b"")));
            row.cells.push(cell);
        }
        let is_blank = |entry| matches!(entry, Content::Text([] | [b'\\', b'"', ..]));
        if !entries.all(is_blank) {
            self.warnings.push((self.line - 1, Problem::SurplusEntries));
        }
        table.rows.push(row);
        Ok(())
    }
}

/// Makes or extends the cell that covers a row's next column, and returns its number.
fn place<'s>(table: &mut Table<'s>, row: &Row, key: Key<'s>, content: Content<'s>) -> usize {
    let (number, column) = (table.rows.len(), row.cells.len());
    let spans_up = key.kind == KeyKind::SpanUp || content == Content::Text(b"\\^");
    if let Some(&left) = row.cells.last().filter(|_| key.kind == KeyKind::SpanLeft) {
        let columns = &mut table.cells[left].columns;
        columns.end = columns.end.max(column + 1);
        return left;
    }
    if let Some(above) = table.rows.last().filter(|_| spans_up).map(|above| above.cells[column]) {
        table.cells[above].rows.end = number + 1;
        return above;
    }
    let content = match key.kind {
        KeyKind::Rule => Content::Rule { spelling: None },
        _ if spans_up => Content::Text(b""),
        _ => content,
    };
    table.cells.push(Cell {
        content,
        look: key.look,
        rows: number..number + 1,
        columns: column..column + 1,
    });
    table.cells.len() - 1
}

fn content(text: &[u8]) -> Content<'_> {
    match text {
        [rule @ (b'_' | b'=')] => Content::Rule { spelling: Some(*rule) },
        b"\\_" | b"\\=" => Content::ShortRule,
        [b'\\', b'R', character @ ..] if !character.is_empty() => Content::Repeated(character),
        _ => Content::Text(text),
    }
}
