//! Building tables, from the grids of tbl (roff's table language) and from mdoc's lists of columns.

use std::ops::Range;

use super::blocks::{self, BlockContext};
use super::chunk::{self, Chunk, Excerpt};
use super::inlines;
use crate::transcript::{CellShape, Grid, Store};
use crate::tree::{Alignment, Block, Cell, Inline, Row, Rules, Table};

pub(super) fn of_grid(grid: &Grid, store: &Store, line: u32, context: BlockContext) -> Table {
    let context = BlockContext { is_synopsis: false, ..context };
    let cell = |(shape, chunks): &(CellShape, Range<u32>)| {
        let chunks = &grid.chunks[chunks.start as usize..chunks.end as usize];
        Cell {
            columns: shape.columns as usize,
            rows: shape.rows as usize,
            alignment: shape.alignment,
            decimals: None,
            rules: Rules::default(),
            blocks: blocks::nested(&mut chunk::all_of(chunks, store), context),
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
        is_centered: false,
        line,
    })
}

/// Builds a table from lines that have a tab between each two cells.
pub(super) fn of_rows(lines: &[Chunk]) -> Table {
    let cell = |text: Excerpt| {
        let text = inlines::joined([text.trimmed()].into_iter());
        let blocks =
            if text.is_empty() { Vec::new() } else { vec![Block::paragraph(text, lines[0].line)] };
        Cell {
            columns: 1,
            rows: 1,
            alignment: Alignment::Left,
            blocks,
            decimals: None,
            rules: Rules::default(),
        }
    };
    let row = |line: Excerpt| {
        let mut start = 0;
        let ends = line.as_str().match_indices('\t').map(|(at, _)| at).chain([line.as_str().len()]);
        Row {
            cells: ends
                .map(|end| cell(line.slice(std::mem::replace(&mut start, end + 1)..end)))
                .collect(),
        }
    };
    with_headings(Table {
        rows: lines.iter().filter_map(Chunk::text).map(row).collect(),
        line: lines[0].line,
        ..Table::default()
    })
}

/// Settles which rows are headings. A first row that is all bold or italic is one, unless the
/// second row is too. If a cell spans from the headings into the body, the table gets none.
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
