//! Combining a line of data with its format into cells, and joining cells into spans.

use super::format::{FormatRow, Key, KeyKind};
use super::table::{Cell, CellContent, Slot, Table};
use crate::Problem;

/// The data for one cell.
#[derive(Clone, Copy)]
pub(super) struct DataEntry<'s> {
    pub(super) content: CellContent<'s>,
    pub(super) line: u32,
}

const EMPTY: DataEntry = DataEntry { content: CellContent::Text(b""), line: 0 };
const SPAN_UP: CellContent = CellContent::Text(b"\\^");

impl DataEntry<'_> {
    /// Whether dropping it would lose words.
    fn has_text(&self) -> bool {
        match self.content {
            CellContent::Text(text) => {
                !matches!(text.trim_ascii(), [] | b"\\^" | b"\\&" | b"^" | [b'\\', b'"', ..])
            }
            content => matches!(content, CellContent::Block(_)),
        }
    }
}

/// Adds a row to the table, and returns a warning if the data does not fit the format.
pub(super) fn add_row<'s>(
    table: &mut Table<'s>,
    format: &FormatRow<'s>,
    mut entries: &[DataEntry<'s>],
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
        let is_own = matches!(entry.content, CellContent::Text(_) | CellContent::Block(_));
        if is_covered {
            continue;
        }
        let spans_up =
            if entry.content == SPAN_UP { row > 0 } else { key.kind == KeyKind::SpanUp && is_own };
        if spans_up {
            // groff drops text in a cell that is spanned from above. rman gives such text its own
            // cell instead.
            let above = row.checked_sub(1).and_then(|above| table.cell_at(above, column));
            let above = above.filter(|cell| cell.columns.start == column);
            let covered = above.map_or(column..column + 1, |cell| cell.columns.clone());
            if !from_here
                .iter()
                .take(covered.clone().filter(takes_entry).count())
                .any(DataEntry::has_text)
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
                CellContent::Rule { is_double }
            }
            _ => entry.content,
        };
        // Horizontal rules in neighbouring entries join into one cell.
        let left = column.checked_sub(1).and_then(|left| table.cell_at(row, left));
        let runs_on =
            |left: &Cell| left.is_rule() && left.content == content && left.rows.start == row;
        if !is_own && left.is_some_and(runs_on) {
            span_left(table, row, column);
        } else {
            add_cell(table, row, column, key, DataEntry { content, ..entry });
        }
    }
    problem.or(entries.iter().any(DataEntry::has_text).then_some(Problem::SurplusEntries))
}

fn cover(table: &mut Table, row: usize, column: usize, cell: Option<u32>) {
    table.slots[row * (table.columns.len() + 1) + column].cell = cell;
}

fn add_cell<'s>(
    table: &mut Table<'s>,
    row: usize,
    column: usize,
    key: &Key<'s>,
    data: DataEntry<'s>,
) {
    cover(table, row, column, Some(table.cells.len() as u32));
    let (rows, columns) = (row..row + 1, column..column + 1);
    let DataEntry { content, line } = data;
    table.cells.push(Cell { content, format: key.format, rows, columns, line });
}

/// Extends the cell on the left over this slot, unless that cell began in an earlier row.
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

/// Extends the cell above over this slot.
fn span_down(table: &mut Table, row: usize, column: usize) {
    let Some(number) = table.slot(row - 1, column).cell else { return };
    let cell = &mut table.cells[number as usize];
    cell.rows.end = row + 1;
    cell.columns.clone().for_each(|column| cover(table, row, column, Some(number)));
}
