//! Tables, from tbl's grids and from lists of columns.

use std::ops::Range;

use super::blocks::{self, Context};
use super::inlines;
use super::item::{self, Excerpt, Item};
use crate::transcript::{CellShape, Grid, Store};
use crate::tree::{Alignment, Block, Cell, Inline, Row, Table};

pub(super) fn of_grid(grid: &Grid, store: &Store, context: Context) -> Table {
    let context = Context { is_synopsis: false, ..context };
    let cell = |(shape, passages): &(CellShape, Range<u32>)| {
        let passages = &grid.passages[passages.start as usize..passages.end as usize];
        Cell {
            columns: shape.columns as usize,
            rows: shape.rows as usize,
            alignment: shape.alignment,
            blocks: blocks::nested(&mut item::all_of(passages, store), context),
        }
    };
    let mut start = 0;
    let rows = grid.row_ends.iter().map(|&end| {
        let cells = &grid.cells[std::mem::replace(&mut start, end) as usize..end as usize];
        Row { cells: cells.iter().map(cell).collect() }
    });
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
