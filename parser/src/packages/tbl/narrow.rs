//! The tidy layout of a table that is too wide for the screen. Its cells are wrapped, or if that is
//! not enough, stacked below each other.

use std::ops::Range;

use rman_layout::{Change, Columns, Diverted, Settings};

use super::columns::{Widths, rounded, units};
use super::measure::{Measured, MeasuredCell};
use super::table::{Cell, CellAlignment, CellContent, Table};
use super::unwrapped::Unwrapped;
use super::{draw, stack};
use crate::packages::Roff;

/// The least width at which a column of wrapped text is easy to read.
const NARROWEST_WRAPPED: Columns = Columns(12);

/// If its indent leaves less room than this, a table is moved to the left.
const LEAST_ROOM: Columns = Columns(20);

/// Whether groff's layout stays within the line and keeps the columns apart.
pub(super) fn fits_as_it_is(table: &Table, measured: &Measured, before: &Settings) -> bool {
    let room = units(before.line_length() - before.indent());
    let edge = units(Columns(table.has_rule_at_edge(table.columns.len()).into()));
    let Measured { widths, positions, .. } = measured;
    let stays_inside = table.cells.iter().all(|cell| {
        let end = positions.starts[cell.columns.start] + widths.get(&cell.columns).width;
        end <= room && (!cell.format.has_no_width || cell.content == CellContent::Text(b""))
    });
    stays_inside && positions.width <= room + edge && widths.spare(room) >= widths.frame() / 2
}

pub(super) fn table(roff: &mut Roff, table: &Table, natural: &Measured, before: &Settings) {
    let cells = roff.quietly(|roff| Unwrapped::all(roff, table, before));
    let (length, mut before) = (before.line_length(), before.clone());
    before.set_indent(before.indent().min(length - LEAST_ROOM).max(Columns::ZERO));
    let fitted = roff.quietly(|roff| fit(roff, table, natural, &cells, &before));
    roff.table().restore_settings(&before);
    roff.change(Change::Fill(false));
    match fitted {
        _ if roff.has_stopped() => {}
        Some(measured) => draw::table(roff, table, &measured, &before),
        None => stack::table(roff, table, &cells, &before),
    }
}

/// Wraps the cells, unless the columns would be too narrow for that.
fn fit(
    roff: &mut Roff,
    table: &Table,
    natural: &Measured,
    cells: &[Unwrapped],
    before: &Settings,
) -> Option<Measured> {
    let mut widths = Widths::new(table);
    let insets = insets(table, natural);
    let mut least = Vec::with_capacity(cells.len());
    for (cell, &inset) in cells.iter().zip(&insets) {
        let longest_word = cell.wrapped(roff, Columns::ONE, Columns::ZERO).width;
        least.push(inset + longest_word.max(cell.width.min(NARROWEST_WRAPPED)));
    }
    let most: Vec<_> = cells.iter().zip(&insets).map(|(cell, &inset)| inset + cell.width).collect();
    let line = before.line_length() - before.indent();
    let mut share = |widths: &Widths| {
        roff.spend(table.slots.len());
        let room = line - rounded(widths.all_gaps() + widths.frame());
        share_out(room, needs(table, widths, &least), &needs(table, widths, &most))
    };
    let shares = share(&widths).or_else(|| {
        widths.close_gaps(table);
        share(&widths)
    })?;
    for (column, &share) in shares.iter().enumerate() {
        widths.get_mut(&(column..column + 1)).width = units(share);
    }
    widths.sum_spans(table, false);
    widths.sum_spans(table, true);
    let mut prepared = Vec::with_capacity(cells.len());
    for ((cell, text), &inset) in table.cells.iter().zip(cells).zip(&insets) {
        let needs = widths.get_mut(&cell.columns);
        needs.subcolumn = needs.width;
        let block: Option<Diverted> =
            (!text.is_empty()).then(|| text.wrapped(roff, rounded(needs.width), inset));
        prepared.push(MeasuredCell { block: block.map(Box::new), ..MeasuredCell::default() });
    }
    Some(Measured {
        positions: widths.positions(table),
        widths,
        cells: prepared,
        nodes: Vec::new(),
    })
}

/// How far each cell is indented within its column, so that the numbers in a numeric column line
/// up.
fn insets(table: &Table, natural: &Measured) -> Vec<Columns> {
    let inset = |(cell, prepared): (&Cell, &MeasuredCell)| {
        let own =
            prepared.before_point.filter(|_| cell.format.alignment == CellAlignment::Numeric)?;
        let inset = rounded(natural.widths.get(&cell.columns).before_point - own);
        (inset < NARROWEST_WRAPPED).then_some(inset)
    };
    table.cells.iter().zip(&natural.cells).map(|pair| inset(pair).unwrap_or_default()).collect()
}

/// The width that each column needs so that every cell gets the width in `of_cells`.
fn needs(table: &Table, widths: &Widths, of_cells: &[Columns]) -> Vec<Columns> {
    let mut columns = vec![Columns::ONE; table.columns.len()];
    let mut cells: Vec<(&Range<usize>, Columns)> =
        table.cells.iter().map(|cell| &cell.columns).zip(of_cells.iter().copied()).collect();
    cells.sort_by_key(|(span, _)| span.len());
    for (span, width) in cells {
        let own = columns[span.clone()].iter().fold(Columns::ZERO, |sum, &width| sum + width);
        let lack = (width - own - rounded(widths.gaps_within(span))).0.max(0);
        let count = span.len() as i32;
        for (nth, column) in (0..).zip(&mut columns[span.clone()]) {
            *column += Columns((lack + nth) / count);
        }
    }
    columns
}

/// Starts from the least widths in `shares`, and gives out the rest of `room` a cell at a time, to
/// the narrowest column that is still below `most`. Returns `None` if the least widths do not fit.
fn share_out(room: Columns, mut shares: Vec<Columns>, most: &[Columns]) -> Option<Vec<Columns>> {
    let left = shares.iter().fold(room, |left, &share| left - share);
    if left < Columns::ZERO {
        return None;
    }
    for _ in 0..left.0 {
        let wanting = shares.iter_mut().zip(most).filter(|(share, most)| **share < **most);
        let Some((share, _)) = wanting.min_by_key(|(share, _)| **share) else { break };
        *share += Columns::ONE;
    }
    Some(shares)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spare_room_goes_to_the_narrowest_column_that_wants_it() {
        let share = |room| {
            share_out(Columns(room), [3, 12, 20].map(Columns).into(), &[3, 50, 50].map(Columns))
        };
        assert_eq!(share(34), None);
        assert_eq!(share(40), Some([3, 17, 20].map(Columns).into()));
        assert_eq!(share(200), Some([3, 50, 50].map(Columns).into()));
    }
}
