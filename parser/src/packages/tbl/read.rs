//! Parsing a table's source into a [`Table`].

use super::format::{self, FormatRow, KeyKind};
use super::grid::{self, DataEntry};
use super::table::{BetweenRows, CellContent, Table};
use crate::problem::FormatFault;
use crate::{Problem, budget};

/// Memory for the cells is reserved from an estimate, but for no more than this many.
const MOST_RESERVED: usize = 1 << 12;

pub(super) enum Unreadable {
    Format {
        line: u32,
        cause: FormatFault,
        /// The number of slots that had been read, for the budget.
        slots: usize,
    },
    TooLarge,
}

struct TableParser<'s, 'w> {
    rest: &'s [u8],
    /// The line number, in the file, of the next line.
    line: u32,
    table: Table<'s>,
    formats: Vec<FormatRow<'s>>,
    /// The index of the format row for the next row of data. The last format row applies to all
    /// remaining data.
    next_format: usize,
    entries: Vec<DataEntry<'s>>,
    warnings: &'w mut Vec<(u32, Problem)>,
}

/// Reads the lines between `.TS` and `.TE`, the first of which has the number `line`.
pub(super) fn table<'s>(
    mut rest: &'s [u8],
    line: u32,
    warnings: &mut Vec<(u32, Problem)>,
) -> Result<Table<'s>, Unreadable> {
    let table = Table { options: format::options(&mut rest), ..Table::default() };
    let (formats, entries) = (Vec::new(), Vec::new());
    let mut parser = TableParser { rest, line, table, formats, next_format: 0, entries, warnings };
    parser.read_format()?;
    let separators = memchr::memchr_iter(parser.table.options.separator, parser.rest).count();
    parser.table.cells.reserve(MOST_RESERVED.min(2 * separators));
    while !parser.rest.is_empty() {
        let number = parser.line;
        match parser.take_line() {
            line @ ([b'.'] | [b'.', ..=b'/' | b':'.., ..]) => {
                parser.add_between_rows(BetweenRows::Request(line, number));
                if line.starts_with(b".T&") {
                    parser.read_format()?;
                }
            }
            [rule @ (b'_' | b'=')] => {
                parser.add_between_rows(BetweenRows::Rule { is_double: *rule == b'=' });
            }
            line => parser.read_row(line, number)?,
        }
    }
    Ok(parser.table)
}

/// The fallback for a table with a faulty format: its lines as ordinary roff text, without the
/// options and the `T{` and `T}` marks.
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

impl<'s> TableParser<'s, '_> {
    /// Takes a line without its newline, and the lines that an escaped newline joins to it.
    fn take_line(&mut self) -> &'s [u8] {
        let text = self.rest;
        let is_escaped =
            |at: usize| text[..at].iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1;
        let mut newlines =
            memchr::memchr_iter(b'\n', text).inspect(|_| self.line = self.line.saturating_add(1));
        let end = newlines.find(|&at| !is_escaped(at)).unwrap_or(text.len());
        self.rest = text.get(end + 1..).unwrap_or_default();
        &text[..end]
    }

    fn add_between_rows(&mut self, between: BetweenRows<'s>) {
        self.table.between_rows.push((self.table.row_count(), between));
    }

    fn fault(&self, line: u32, cause: FormatFault) -> Unreadable {
        Unreadable::Format { line, cause, slots: self.table.slots.len() }
    }

    fn read_format(&mut self) -> Result<(), Unreadable> {
        let before = self.rest;
        let rows = format::rows(&mut self.rest);
        let lines = memchr::memchr_iter(b'\n', &before[..before.len() - self.rest.len()]).count();
        self.line = self.line.saturating_add(lines as u32);
        let is_first = self.formats.is_empty();
        let rows = rows.map_err(|cause| self.fault(self.line, cause))?;
        let width = rows.iter().map(|row| row.keys.len()).max().unwrap_or(0);
        if width > self.table.columns.len() {
            if !self.table.slots.is_empty() {
                return Err(self.fault(self.line - 1, FormatFault::AddedColumns));
            }
            self.table.columns.resize(width, Default::default());
        }
        let table = &mut self.table;
        for row in &rows {
            for (column, key) in table.columns.iter_mut().zip(&row.keys) {
                column.least_width = key.column.least_width.or(column.least_width);
                if is_first {
                    column.gap = column.gap.max(key.column.gap);
                    column.is_equal |= key.column.is_equal;
                    column.expands |= key.column.expands;
                }
            }
        }
        if is_first {
            let (first, single) = (&rows[0], KeyKind::Rule { is_double: false });
            let has_column_rule = first.rules_after > 0
                || first.keys.iter().any(|key| key.rules_before > 0)
                || rows.iter().any(|row| row.keys[0].rules_before > 0);
            table.is_format_open_above =
                has_column_rule && first.keys.iter().all(|key| key.kind != single);
        }
        // After `.T&`, rows of the old format that no data has used yet still come first.
        self.formats.extend(rows);
        Ok(())
    }

    fn read_row(&mut self, mut text: &'s [u8], mut line: u32) -> Result<(), Unreadable> {
        // A format row of nothing but horizontal rules makes a table row without using a line of
        // data.
        while let [row, _, ..] = &self.formats[self.next_format..]
            && row.keys.len() == self.table.columns.len()
            && row.keys.iter().all(|key| matches!(key.kind, KeyKind::Rule { .. }))
        {
            self.add_row(line)?;
        }
        let options = self.table.options;
        loop {
            let end = text.iter().position(|&byte| byte == options.separator);
            let entry = &text[..end.unwrap_or(text.len())];
            let entry = if options.trims_cells { without_outer_spaces(entry) } else { entry };
            if end.is_none() && entry == b"T{" {
                let first_line = self.line;
                let (block, after) = self.take_block();
                let content = if block.is_empty() {
                    CellContent::Text(b"")
                } else {
                    CellContent::Block(block)
                };
                self.entries.push(DataEntry { content, line: first_line });
                let Some(after) = after.strip_prefix(&[options.separator]) else { break };
                (text, line) = (after, self.line - 1);
            } else {
                self.entries.push(DataEntry { content: content(entry), line });
                let Some(end) = end else { break };
                text = &text[end + 1..];
            }
        }
        self.add_row(line)
    }

    /// Reads a text block up to `T}`. Returns its lines, and the rest of the line after `T}`.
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

    /// Makes a row of the entries that have been read.
    fn add_row(&mut self, line: u32) -> Result<(), Unreadable> {
        let format = &self.formats[self.next_format.min(self.formats.len() - 1)];
        self.next_format = self.formats.len().min(self.next_format + 1);
        if (self.table.row_count() + 1) * self.table.columns.len() > budget::TABLE_CELLS {
            return Err(Unreadable::TooLarge);
        }
        let problem = grid::add_row(&mut self.table, format, &self.entries);
        self.warnings.extend(problem.map(|problem| (line, problem)));
        self.entries.clear();
        Ok(())
    }
}

fn without_outer_spaces(text: &[u8]) -> &[u8] {
    let end = text.iter().rposition(|&byte| byte != b' ').map_or(0, |last| last + 1);
    &text[text[..end].iter().take_while(|&&byte| byte == b' ').count()..end]
}

fn content(text: &[u8]) -> CellContent<'_> {
    match text {
        [rule @ (b'_' | b'=')] => CellContent::Rule { is_double: *rule == b'=' },
        [b'\\', rule @ (b'_' | b'=')] => CellContent::ShortRule { is_double: *rule == b'=' },
        [b'\\', b'R', character @ ..] if !character.is_empty() => CellContent::Repeated(character),
        _ => CellContent::Text(text),
    }
}
