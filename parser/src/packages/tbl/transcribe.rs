//! Converting a table for the document tree, which needs its cells but not their widths.

use rman_document::transcript::{CellShape, Grid};
use rman_document::tree::{Alignment, Rule, Rules};
use rman_layout::{Change, Columns, Settings};

use super::measure::alignment_point;
use super::table::{BetweenRows, Cell, CellAlignment, CellContent, Table};
use crate::packages::Roff;

/// A horizontal rule marks the rows above it as headings only if there are at most this many.
const MOST_HEADING_ROWS: usize = 3;

/// Each cell looks for rules in at most this many lines between two rows, so the work stays linear.
const MOST_LINES_BETWEEN: usize = 16;

pub(super) fn table(roff: &mut Roff, table: &Table, before: &Settings) {
    roff.table().run_grid(table.cells.first().map_or(0, |cell| cell.line), |roff| {
        let is_shown = |row: usize| {
            table.cells_of(row).any(|(_, cell)| cell.rows.start == row && has_text(cell))
        };
        let shown: Vec<_> = (0..table.row_count()).filter(|&row| is_shown(row)).collect();
        let mut grid = Grid {
            has_frame: table.is_boxed(),
            is_centered: table.options.is_centered,
            heading_rows: heading_rows(table, &shown),
            ..Grid::default()
        };
        for row in 0..=table.row_count() {
            if roff.has_stopped() {
                break;
            }
            run_requests(roff, table, row, &mut grid);
            if shown.binary_search(&row).is_ok() {
                for (_, cell) in table.cells_of(row) {
                    if first_shown(cell, &shown) == Some(row) && !roff.has_stopped() {
                        add_cell(roff, table, cell, &shown, before, &mut grid);
                    }
                }
                grid.end_row();
            }
        }
        grid
    });
}

fn has_text(cell: &Cell) -> bool {
    matches!(cell.content, CellContent::Text(text) | CellContent::Block(text) if !text.trim_ascii().is_empty())
}

/// Those of the `shown` rows that a cell covers.
fn shown_rows<'s>(cell: &Cell, shown: &'s [usize]) -> &'s [usize] {
    let [start, end] =
        [cell.rows.start, cell.rows.end].map(|edge| shown.partition_point(|&row| row < edge));
    &shown[start..end]
}

fn first_shown(cell: &Cell, shown: &[usize]) -> Option<usize> {
    shown_rows(cell, shown).first().copied()
}

/// The number of heading rows: those before `.TH`, or before the first horizontal rule. A rule does
/// not count if one follows every row.
pub(super) fn heading_rows(table: &Table, shown: &[usize]) -> usize {
    let is_set_apart = |pair: &[usize]| {
        let ends_heading = |between: &BetweenRows| {
            between.is_rule() || matches!(between, BetweenRows::Request([b'.', b'T', b'H', ..], _))
        };
        (pair[0] + 1..pair[1]).any(|row| table.is_all_rules(row))
            || (pair[0] + 1..=pair[1])
                .any(|row| table.lines_before(row).iter().any(|(_, between)| ends_heading(between)))
    };
    let first = shown.windows(2).take(MOST_HEADING_ROWS).position(is_set_apart);
    first
        .filter(|_| shown.len() < 3 || !shown.windows(2).all(is_set_apart))
        .map_or(0, |last| last + 1)
}

/// Runs the requests before a row. Any text that they set gets a row of its own.
fn run_requests(roff: &mut Roff, table: &Table, row: usize, grid: &mut Grid) {
    for (_, between) in table.lines_before(row) {
        let &BetweenRows::Request(line, number) = between else { continue };
        if line.starts_with(b".TH") {
            continue;
        }
        roff.begin_diversion();
        roff.table().run_lines_from(number, &[line, b"\n"].concat());
        roff.run_break();
        let diverted = roff.end_diversion();
        let known = grid.chunks.len();
        roff.table().transcribe_cell(&diverted.nodes, grid);
        if grid.chunks.len() > known {
            let columns = table.columns.len() as u32;
            grid.end_cell(CellShape { columns, rows: 1, ..CellShape::default() });
            grid.end_row();
        }
    }
}

fn add_cell(
    roff: &mut Roff,
    table: &Table,
    cell: &Cell,
    shown: &[usize],
    before: &Settings,
    grid: &mut Grid,
) {
    let indent = roff.settings().indent();
    roff.begin_diversion();
    roff.change(Change::Indent(Columns::ZERO));
    roff.change(Change::Fill(true));
    roff.table().set_input_line(cell.line);
    if let Some(font) = cell.format.font {
        let name = roff.name_of(font);
        roff.select_font(name);
    }
    match cell.content {
        CellContent::Text(text) => roff.run_text(text),
        CellContent::Block(lines) => roff.table().run_lines_from(cell.line, lines),
        CellContent::Rule { .. } | CellContent::ShortRule { .. } | CellContent::Repeated(_) => {}
    }
    roff.run_newline();
    roff.run_break();
    let diverted = roff.end_diversion();
    // As on a terminal, a font that an entry's own text selects stays in force for later cells.
    if cell.format.font.is_some() || matches!(cell.content, CellContent::Block(_)) {
        roff.change(Change::Font(before.font()));
    }
    roff.change(Change::Indent(indent));
    roff.table().transcribe_cell(&diverted.nodes, grid);
    let alignment = match cell.format.alignment {
        CellAlignment::Left | CellAlignment::Alphabetic => Alignment::Left,
        CellAlignment::Center => Alignment::Center,
        CellAlignment::Right | CellAlignment::Numeric => Alignment::Right,
    };
    let (columns, rows) = (cell.columns.len() as u32, shown_rows(cell, shown).len() as u32);
    let (decimals, rules) = (decimals(roff, table, cell), rules(table, cell, shown));
    grid.end_cell(CellShape { columns, rows, alignment, decimals, rules });
}

/// How many characters of a number stand right of the point at which its column is aligned.
fn decimals(roff: &mut Roff, table: &Table, cell: &Cell) -> Option<u8> {
    let (CellAlignment::Numeric, CellContent::Text(text)) = (cell.format.alignment, cell.content)
    else {
        return None;
    };
    let fraction = &text[alignment_point(text, table.options.decimal_point)?..];
    u8::try_from(roff.plain_text(fraction.trim_ascii_end()).chars().count()).ok()
}

/// The rules around a cell. Those in rows that are not `shown` count for the nearest rows that are.
fn rules(table: &Table, cell: &Cell, shown: &[usize]) -> Rules {
    let everywhere = if table.options.rules_everywhere { Rule::Single } else { Rule::None };
    let of_width = |is_double| if is_double { Rule::Double } else { Rule::Single };
    // The rule that comes before the shown row with this index.
    let horizontal = |next: usize| {
        let start = next.checked_sub(1).map_or(0, |last| shown[last] + 1);
        let end = shown.get(next).copied().unwrap_or(table.row_count());
        let lines = (start..=end).flat_map(|row| table.lines_before(row));
        let between = lines.take(MOST_LINES_BETWEEN).filter_map(|(_, line)| match *line {
            BetweenRows::Rule { is_double } => Some(of_width(is_double)),
            BetweenRows::Request(..) => None,
        });
        let within =
            (start..end).filter_map(|row| match table.cell_at(row, cell.columns.start)?.content {
                CellContent::Rule { is_double } | CellContent::ShortRule { is_double } => {
                    Some(of_width(is_double))
                }
                _ => None,
            });
        let is_inner = next > 0 && next < shown.len();
        let found = between.chain(within).max();
        found.filter(|_| is_inner || !table.is_boxed()).unwrap_or(if is_inner {
            everywhere
        } else {
            Rule::None
        })
    };
    let vertical = |boundary: usize| match table.slot(cell.rows.start, boundary).rules {
        _ if table.is_side_of_box(boundary) => Rule::None,
        0 => everywhere,
        count => of_width(count > 1),
    };
    let [first, after] =
        [cell.rows.start, cell.rows.end].map(|edge| shown.partition_point(|&row| row < edge));
    let mut rules = Rules::default();
    (rules.above, rules.below) = (horizontal(first), horizontal(after));
    (rules.left, rules.right) = (vertical(cell.columns.start), vertical(cell.columns.end));
    rules
}
