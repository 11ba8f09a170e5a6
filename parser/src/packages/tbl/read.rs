//! Reading a table's data under its format.

use super::format::{self, FormatRow, KeyKind};
use super::grid::{self, Entry};
use super::table::{Content, Interlude, Table};
use crate::problem::FormatFault;
use crate::{Problem, budget};

/// Room for the cells is made ahead by a guess, up to so many.
const MOST_RESERVED: usize = 1 << 12;

pub(super) enum Unreadable {
    Format {
        line: u32,
        cause: FormatFault,
        /// How much of the table had been read.
        slots: usize,
    },
    TooLarge,
}

struct Reader<'s, 'w> {
    rest: &'s [u8],
    /// The number in the file of the next line.
    line: u32,
    table: Table<'s>,
    formats: Vec<FormatRow<'s>>,
    /// The format row for the next row of data. The last one serves for all that remain.
    next_format: usize,
    entries: Vec<Entry<'s>>,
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
    let mut reader = Reader { rest, line, table, formats, next_format: 0, entries, warnings };
    reader.read_format()?;
    let separators = memchr::memchr_iter(reader.table.options.separator, reader.rest).count();
    reader.table.cells.reserve(MOST_RESERVED.min(2 * separators));
    while !reader.rest.is_empty() {
        let number = reader.line;
        match reader.take_line() {
            line @ ([b'.'] | [b'.', ..=b'/' | b':'.., ..]) => {
                reader.add_interlude(Interlude::Request(line, number));
                if line.starts_with(b".T&") {
                    reader.read_format()?;
                }
            }
            [rule @ (b'_' | b'=')] => {
                reader.add_interlude(Interlude::Rule { is_double: *rule == b'=' });
            }
            line => reader.read_row(line, number)?,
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
        let mut newlines =
            memchr::memchr_iter(b'\n', text).inspect(|_| self.line = self.line.saturating_add(1));
        let end = newlines.find(|&at| !is_escaped(at)).unwrap_or(text.len());
        self.rest = text.get(end + 1..).unwrap_or_default();
        &text[..end]
    }

    fn add_interlude(&mut self, interlude: Interlude<'s>) {
        self.table.interludes.push((self.table.row_count(), interlude));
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
            let has_upright = first.rules_after > 0
                || first.keys.iter().any(|key| key.rules_before > 0)
                || rows.iter().any(|row| row.keys[0].rules_before > 0);
            table.is_format_open_above =
                has_upright && first.keys.iter().all(|key| key.kind != single);
        }
        // Rows of the old format that no data has used yet still come first.
        self.formats.extend(rows);
        Ok(())
    }

    fn read_row(&mut self, mut text: &'s [u8], mut line: u32) -> Result<(), Unreadable> {
        // A row of the format that has only rules takes no data.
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
                let content =
                    if block.is_empty() { Content::Text(b"") } else { Content::Block(block) };
                self.entries.push(Entry { content, line: first_line });
                let Some(after) = after.strip_prefix(&[options.separator]) else { break };
                (text, line) = (after, self.line - 1);
            } else {
                self.entries.push(Entry { content: content(entry), line });
                let Some(end) = end else { break };
                text = &text[end + 1..];
            }
        }
        self.add_row(line)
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

fn content(text: &[u8]) -> Content<'_> {
    match text {
        [rule @ (b'_' | b'=')] => Content::Rule { is_double: *rule == b'=' },
        [b'\\', rule @ (b'_' | b'=')] => Content::ShortRule { is_double: *rule == b'=' },
        [b'\\', b'R', character @ ..] if !character.is_empty() => Content::Repeated(character),
        _ => Content::Text(text),
    }
}
