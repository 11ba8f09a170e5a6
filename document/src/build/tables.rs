//! Building tables, from the grids of tbl (roff's table language) and from mdoc's lists of columns.

use std::ops::Range;

use super::blocks::{self, BlockContext};
use super::chunk::{self, Chunk, Excerpt};
use super::inlines;
use crate::transcript::{CellShape, Face, Grid, Store};
use crate::tree::{Alignment, Block, Cell, Inline, Row, Rule, Rules, Table, plain_text};

pub(super) fn of_grid(grid: &Grid, store: &Store, line: u32, context: BlockContext) -> Table {
    let context = BlockContext { is_synopsis: false, ..context };
    let cell = |(shape, chunks): &(CellShape, Range<u32>)| {
        let chunks = &grid.chunks[chunks.start as usize..chunks.end as usize];
        Cell {
            columns: shape.columns as usize,
            rows: shape.rows as usize,
            alignment: shape.alignment,
            decimals: shape.decimals,
            rules: shape.rules,
            blocks: blocks::nested(&mut chunk::all_of(chunks, store), context),
        }
    };
    let mut start = 0;
    let rows = grid.row_ends.iter().map(|&end| {
        let cells = &grid.cells[std::mem::replace(&mut start, end) as usize..end as usize];
        Row { cells: cells.iter().map(cell).collect() }
    });
    let table = with_headings(Table {
        heading_rows: grid.heading_rows,
        has_frame: grid.has_frame,
        rows: rows.collect(),
        is_centered: grid.is_centered,
        line,
    });
    with_continued_cells(table)
}

/// Builds a table from lines that have a tab between each two cells.
pub(super) fn of_rows(lines: &[Chunk]) -> Table {
    let cell = |text: Excerpt| {
        let text = inlines::joined([text.trimmed()].into_iter());
        let blocks = if text.is_empty() {
            Vec::new()
        } else {
            vec![Block::paragraph(text, lines[0].origin.line)]
        };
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
        line: lines[0].origin.line,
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

/// Joins each row of the body that only continues a cell of the row above to that row. Many pages
/// wrap a long description by hand:
///
/// ```text
/// SIGHUP   Term   Hangup detected on controlling terminal
///                 or death of controlling process
/// ```
fn with_continued_cells(mut table: Table) -> Table {
    if table.cells().any(|cell| cell.rows > 1) {
        return table;
    }
    let mut body = table.rows.split_off(table.heading_rows);
    body.dedup_by(|row, above| {
        let Some(column) = continued_column(above, row) else { return false };
        above
            .cells
            .iter_mut()
            .zip(&row.cells)
            .for_each(|(upper, lower)| upper.rules.below = lower.rules.below);
        if let ([.., Block::Paragraph { text, .. }], [Block::Paragraph { text: more, .. }]) =
            (&mut above.cells[column].blocks[..], &mut row.cells[column].blocks[..])
        {
            let is_wrapped = is_in_sentence(text, more);
            text.push(if is_wrapped {
                Inline::Text(Face::default().run(" ".into()))
            } else {
                Inline::Break
            });
            text.append(more);
        }
        true
    });
    table.rows.append(&mut body);
    table
}

/// The one column in which a row has text, if it is not the first and the row above has text there.
fn continued_column(above: &Row, row: &Row) -> Option<usize> {
    let mut filled = row.cells.iter().enumerate().filter(|(_, cell)| !cell.blocks.is_empty());
    let (column, cell) =
        filled.next().filter(|&(column, _)| column > 0 && filled.next().is_none())?;
    let has_same_columns =
        above.cells.iter().map(|cell| cell.columns).eq(row.cells.iter().map(|cell| cell.columns));
    let is_text = |cell: &Cell| {
        matches!(cell.blocks[..], [Block::Paragraph { .. }]) && cell.alignment == Alignment::Left
    };
    (has_same_columns
        && cell.rules.above == Rule::None
        && is_text(cell)
        && is_text(&above.cells[column]))
    .then_some(column)
}

/// Whether `next` goes on with a sentence, and is not the next item of a list.
fn is_in_sentence(text: &[Inline], next: &[Inline]) -> bool {
    const FEWEST_WORDS: usize = 4;
    let last_runs = plain_text(&text[text.len().saturating_sub(2 * FEWEST_WORDS)..]);
    let last_line = last_runs.rsplit('\n').next().unwrap_or_default();
    last_line.split(' ').count() >= FEWEST_WORDS
        && !last_line.ends_with(['.', ':'])
        && plain_text(next).starts_with(|first: char| first.is_lowercase() || first == '(')
}
