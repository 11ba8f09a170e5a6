//! Tables, from tbl's grids and from lists of columns.

use super::blocks::{self, Context};
use super::inlines;
use super::item::{self, Excerpt, Item};
use crate::transcript::{Grid, GridCell};
use crate::tree::{Alignment, Block, Cell, Inline, Row, Table};

pub(super) fn of_grid(grid: &Grid, context: Context) -> Table {
    let cell = |&GridCell { columns, rows, alignment, ref passages }: &GridCell| {
        let context = Context { is_synopsis: false, ..context };
        Cell {
            columns,
            rows,
            alignment,
            blocks: blocks::nested(&mut item::all_of(passages), context),
        }
    };
    let rows = grid.rows.iter().map(|cells| Row { cells: cells.iter().map(cell).collect() });
    with_headings(Table {
        heading_rows: grid.heading_rows,
        has_frame: grid.has_frame,
        rows: rows.collect(),
    })
}

pub(super) fn of_rows(lines: &[Item]) -> Table {
    let cell = |text: Excerpt| {
        let text = inlines::joined([text.trimmed()].into_iter());
        let blocks = if text.is_empty() { Vec::new() } else { vec![Block::Paragraph { text }] };
        Cell { columns: 1, rows: 1, alignment: Alignment::Left, blocks }
    };
    let row = |line: Excerpt| {
        let mut start = 0;
        let ends = line.as_str().match_indices('\t').map(|(at, _)| at).chain([line.as_str().len()]);
        Row {
            cells: ends
                .map(|end| cell(line.part(std::mem::replace(&mut start, end + 1)..end)))
                .collect(),
        }
    };
    with_headings(Table {
        rows: lines.iter().filter_map(Item::text).map(row).collect(),
        ..Table::default()
    })
}

/// A first row that has a font throughout is a heading too, unless the second has as well.
/// No cell may reach from the headings into the body.
fn with_headings(mut table: Table) -> Table {
    if let [first, second, ..] = &table.rows[..]
        && table.heading_rows == 0
    {
        table.heading_rows = usize::from(is_emphasized(first) && !is_emphasized(second));
    }
    let crosses = |(number, row): (usize, &Row)| {
        row.cells.iter().any(|cell| number + cell.rows > table.heading_rows)
    };
    if table.heading_rows >= table.rows.len()
        || table.rows[..table.heading_rows].iter().enumerate().any(crosses)
    {
        table.heading_rows = 0;
    }
    table
}

fn is_emphasized(row: &Row) -> bool {
    let inlines = row.cells.iter().flat_map(|cell| &cell.blocks).filter_map(Block::text).flatten();
    let mut words = inlines
        .filter_map(|inline| match inline {
            Inline::Text(run) if run.text.contains(char::is_alphanumeric) => Some(run),
            _ => None,
        })
        .peekable();
    words.peek().is_some() && words.all(|run| run.bold || run.italic)
}
