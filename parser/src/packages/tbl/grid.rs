//! Making cells of a row's entries, and joining them in spans.

use super::format::{FormatRow, Key, KeyKind};
use super::table::{Cell, Content, Slot, Table};
use crate::Problem;

/// What the data has for one cell.
#[derive(Clone, Copy)]
pub(super) struct Entry<'s> {
    pub(super) content: Content<'s>,
    pub(super) line: u32,
}

const EMPTY: Entry = Entry { content: Content::Text(b""), line: 0 };
const SPAN_UP: Content = Content::Text(b"\\^");

impl Entry<'_> {
    /// Whether dropping it would lose words.
    fn has_text(&self) -> bool {
        match self.content {
            Content::Text(text) => {
                !matches!(text.trim_ascii(), [] | b"\\^" | b"\\&" | b"^" | [b'\\', b'"', ..])
            }
            content => matches!(content, Content::Block(_)),
        }
    }
}

/// Adds a row to the table, and says what is wrong with it.
pub(super) fn add_row<'s>(
    table: &mut Table<'s>,
    format: &FormatRow<'s>,
    mut entries: &[Entry<'s>],
) -> Option<Problem> {
    let (row, width, start) = (table.row_count(), table.columns.len(), table.slots.len());
    table.slots.resize(start + width + 1, Slot::default());
    table.slots[start + format.keys.len()].rules = format.rules_after;
    let usual = Key::default();
    let key = |column| format.keys.get(column).unwrap_or(&usual);
    let takes_entry = |&column: &usize| key(column).kind != KeyKind::SpanLeft;
    let mut problem = None;
    for column in 0..width {
        let (key, is_covered) = (key(column), table.slots[start + column].cell.is_some());
        table.slots[start + column].rules |= key.rules_before;
        if key.kind == KeyKind::SpanLeft {
            if !is_covered {
                span_left(table, row, column);
            }
            continue;
        }
        let from_here = entries;
        let entry = entries.split_off_first().copied().unwrap_or(EMPTY);
        let is_own = matches!(entry.content, Content::Text(_) | Content::Block(_));
        if is_covered {
            continue;
        }
        let spans_up =
            if entry.content == SPAN_UP { row > 0 } else { key.kind == KeyKind::SpanUp && is_own };
        if spans_up {
            // Text that the span would hide gets its cell instead.
            let above = row.checked_sub(1).and_then(|above| table.cell_at(above, column));
            let above = above.filter(|cell| cell.columns.start == column);
            let covered = above.map_or(column..column + 1, |cell| cell.columns.clone());
            if !from_here
                .iter()
                .take(covered.clone().filter(takes_entry).count())
                .any(Entry::has_text)
            {
                if above.is_some() {
                    span_down(table, row, column);
                }
                continue;
            }
        }
        let content = match key.kind {
            _ if entry.content == SPAN_UP => EMPTY.content,
            KeyKind::Rule { is_double } if is_own => {
                problem = problem.or(entry.has_text().then_some(Problem::EntryUnderRule));
                Content::Rule { is_double }
            }
            _ => entry.content,
        };
        // Rules in the data run on from one column to the next.
        let left = column.checked_sub(1).and_then(|left| table.cell_at(row, left));
        let runs_on =
            |left: &Cell| left.is_rule() && left.content == content && left.rows.start == row;
        if !is_own && left.is_some_and(runs_on) {
            span_left(table, row, column);
        } else {
            add_cell(table, row, column, key, Entry { content, ..entry });
        }
    }
    problem.or(entries.iter().any(Entry::has_text).then_some(Problem::SurplusEntries))
}

fn cover(table: &mut Table, row: usize, column: usize, cell: Option<u32>) {
    table.slots[row * (table.columns.len() + 1) + column].cell = cell;
}

fn add_cell<'s>(table: &mut Table<'s>, row: usize, column: usize, key: &Key<'s>, entry: Entry<'s>) {
    cover(table, row, column, Some(table.cells.len() as u32));
    let (Entry { content, line }, look) = (entry, key.look);
    table.cells.push(Cell { content, look, rows: row..row + 1, columns: column..column + 1, line });
}

/// Widens the cell to the left of a place, unless it began in an earlier row.
fn span_left(table: &mut Table, row: usize, column: usize) {
    let Some(number) = column.checked_sub(1).and_then(|left| table.slot(row, left).cell) else {
        return;
    };
    let cell = &mut table.cells[number as usize];
    if cell.rows.start == row {
        cell.columns.end = column + 1;
        cover(table, row, column, Some(number));
    }
}

/// Lengthens the cell above a place.
fn span_down(table: &mut Table, row: usize, column: usize) {
    let Some(number) = table.slot(row - 1, column).cell else { return };
    let cell = &mut table.cells[number as usize];
    cell.rows.end = row + 1;
    cell.columns.clone().for_each(|column| cover(table, row, column, Some(number)));
}
