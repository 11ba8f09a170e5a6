//! The widths and positions of columns. As in groff, they are kept in basic units and rounded to
//! cells only when drawn.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use rman_layout::Columns;

use super::table::{Border, Table};

/// A horizontal distance in basic units. It is wide enough for the sum of any table's widths.
pub(super) type Units = i64;

pub(super) const EN: Units = Columns::UNITS as Units;
/// One point in basic units. The two lines of a double rule are this far from its centre.
pub(super) const POINT: Units = 3;
const DEFAULT_GAP: i32 = 3;
/// No column grows wider, which keeps sums from overflowing.
const WIDEST: Units = i32::MAX as Units;

pub(super) fn units(columns: Columns) -> Units {
    columns.units().into()
}

pub(super) fn rounded(units: Units) -> Columns {
    Columns::from_units(units.clamp(-WIDEST, WIDEST) as i32)
}

/// The width that the cells of one column, or of one span of columns, require.
#[derive(Clone, Copy, Debug)]
pub(super) struct RequiredWidth {
    pub(super) width: Units,
    /// In a numeric column, the widest part before the alignment point and the widest after it.
    /// They are `12` and `.25` for the entries `12.5` and `1.25`.
    pub(super) before_point: Units,
    pub(super) after_point: Units,
    /// The width of the widest entry with the key `a`. Such entries are left aligned within a
    /// centred subcolumn.
    pub(super) subcolumn: Units,
}

impl RequiredWidth {
    const LEAST: Self = Self { width: EN, before_point: 0, after_point: 0, subcolumn: 0 };

    pub(super) fn widen(&mut self, width: Units) {
        self.width = self.width.max(width).min(WIDEST);
    }
}

/// Orders spans by their right end, and for the same end the shorter first. Widths are shared out
/// in that order.
type SpanKey = (usize, Reverse<usize>);

fn key(columns: &Range<usize>) -> SpanKey {
    (columns.end, Reverse(columns.start))
}

#[derive(Debug)]
pub(super) struct Widths {
    single: Vec<RequiredWidth>,
    spans: BTreeMap<SpanKey, RequiredWidth>,
    /// The gap before the first column and after each column, in ens. An en is one cell.
    gaps: Vec<Units>,
    /// For the option `expand`: the width of one en of gap, and the remainder that is added to the
    /// last gap between columns.
    stretch: (Units, Units),
}

/// The positions of the columns, measured from the table's left edge.
#[derive(Debug, Default)]
pub(super) struct ColumnPositions {
    pub(super) starts: Vec<Units>,
    pub(super) ends: Vec<Units>,
    /// The position of each boundary: where a vertical rule would stand before each column and
    /// after the last.
    pub(super) dividers: Vec<Units>,
    pub(super) width: Units,
}

impl Widths {
    pub(super) fn new(table: &Table) -> Self {
        let count = table.columns.len();
        let inner = table.columns[..count - 1].iter();
        let inner = inner.map(|column| column.gap.unwrap_or(DEFAULT_GAP).into());
        let edge = |boundary| Units::from(table.has_rule_at_edge(boundary));
        let spans = table.cells.iter().filter(|cell| cell.columns.len() > 1);
        Self {
            single: vec![RequiredWidth::LEAST; count],
            spans: spans.map(|cell| (key(&cell.columns), RequiredWidth::LEAST)).collect(),
            gaps: [edge(0)].into_iter().chain(inner).chain([edge(count)]).collect(),
            stretch: (EN, 0),
        }
    }

    pub(super) fn get(&self, columns: &Range<usize>) -> RequiredWidth {
        match columns.len() {
            1 => self.single[columns.start],
            _ => self.spans.get(&key(columns)).copied().unwrap_or(RequiredWidth::LEAST),
        }
    }

    pub(super) fn get_mut(&mut self, columns: &Range<usize>) -> &mut RequiredWidth {
        match columns.len() {
            1 => &mut self.single[columns.start],
            _ => self.spans.entry(key(columns)).or_insert(RequiredWidth::LEAST),
        }
    }

    /// An upper bound on the work of one pass over the spans, for the budget.
    pub(super) fn work(&self) -> usize {
        self.spans.len().saturating_mul(self.single.len())
    }

    /// The total width of some columns and the gaps between them, with each en of gap counted as
    /// `en`.
    fn sum(&self, columns: &Range<usize>, en: Units) -> Units {
        let gaps = self.gaps_within(columns) / EN;
        self.single[columns.clone()].iter().map(|needs| needs.width).sum::<Units>() + gaps * en
    }

    pub(super) fn gaps_within(&self, columns: &Range<usize>) -> Units {
        self.gaps[columns.start + 1..columns.end].iter().sum::<Units>() * EN
    }

    /// For the tidy layout: narrows each gap between columns to two ens, or three if it holds a
    /// rule.
    pub(super) fn close_gaps(&mut self, table: &Table) {
        for boundary in 1..table.columns.len() {
            let has_rule = table.options.rules_everywhere
                || (0..table.row_count()).any(|row| table.slot(row, boundary).rules > 0);
            self.gaps[boundary] = self.gaps[boundary].min(if has_rule { 3 } else { 2 });
        }
    }

    fn span_ranges(&self) -> Vec<Range<usize>> {
        self.spans.keys().map(|&(end, Reverse(start))| start..end).collect()
    }

    pub(super) fn equalize(&mut self, table: &Table) {
        let equal = || (0..table.columns.len()).filter(|&column| table.columns[column].is_equal);
        let widest = equal().map(|column| self.single[column].width).max().unwrap_or(0);
        equal().for_each(|column| self.single[column].width = widest);
    }

    /// Widens the columns under each span that is wider than they are. As in groff, if one of them
    /// has the modifier `e` or `x`, every column of the table grows by the same amount.
    pub(super) fn share_spans(&mut self, table: &Table) {
        // Gaps that will be expanded later count as zero here.
        let en = if table.expands_gaps() { 0 } else { EN };
        for span in self.span_ranges() {
            let lack = (self.get(&span).width - self.sum(&span, en)) / span.len() as Units;
            let is_tied = table.columns[span.clone()].iter().any(|c| c.is_equal || c.expands);
            let growing = if is_tied { &mut self.single[..] } else { &mut self.single[span] };
            growing.iter_mut().for_each(|needs| needs.widen(needs.width + lack));
        }
    }

    /// Sets the width of spans to that of their columns. `expanding` selects the spans that have an
    /// `x` column, or those that have none.
    pub(super) fn sum_spans(&mut self, table: &Table, expanding: bool) {
        for span in self.span_ranges() {
            if table.columns[span.clone()].iter().any(|column| column.expands) == expanding {
                self.get_mut(&span).width = self.sum(&span, self.stretch.0).min(WIDEST);
            }
        }
    }

    /// The width that vertical rules at the table's edges take, beyond their gaps.
    pub(super) fn frame(&self) -> Units {
        (self.gaps[0] + self.gaps[self.gaps.len() - 1]) * EN
    }

    pub(super) fn of_columns(&self) -> impl Iterator<Item = Units> {
        self.single.iter().map(|needs| needs.width)
    }

    pub(super) fn all_gaps(&self) -> Units {
        self.gaps.iter().sum::<Units>() * EN
    }

    /// The width that is left of a line after all columns and gaps.
    pub(super) fn spare(&self, line: Units) -> Units {
        line - self.all_gaps() - self.of_columns().sum::<Units>()
    }

    /// If the table is narrower than the line, shares the room that the other columns leave equally
    /// among those with the modifier `x`.
    pub(super) fn expand_columns(&mut self, table: &Table, line: Units) {
        let expanding = || (0..table.columns.len()).filter(|&column| table.columns[column].expands);
        let own: Units = expanding().map(|column| self.single[column].width).sum();
        let spare = self.spare(line);
        if spare > 0 {
            let share = (spare + own) / expanding().count().max(1) as Units;
            expanding().for_each(|column| self.single[column].widen(share));
        }
    }

    /// Stretches or shrinks the gaps to fill a line.
    pub(super) fn expand_gaps(&mut self, line: Units) {
        let (room, ens) = (self.spare(line) + self.all_gaps(), self.all_gaps() / EN);
        if ens > 0 {
            // As in groff, any remainder of the division widens the last gap by at least a whole
            // en.
            let rest = room % ens;
            self.stretch = ((room / ens).max(0), if rest > 0 { rest.max(EN) } else { 0 });
        }
    }

    pub(super) fn positions(&self, table: &Table) -> ColumnPositions {
        let (count, (en, rest)) = (self.single.len(), self.stretch);
        let mut positions = ColumnPositions { dividers: vec![0], ..ColumnPositions::default() };
        let mut start = self.gaps[0] * 2 * EN;
        for (column, width) in self.of_columns().enumerate() {
            let (end, gap) = (start + width, self.gaps[column + 1]);
            positions.starts.push(start);
            positions.ends.push(end);
            start = end + gap * en + if column + 2 == count && column > 0 { rest } else { 0 };
            positions.dividers.push(if column + 1 == count {
                end + gap * EN
            } else {
                (end + start) / 2
            });
        }
        positions.width = positions.dividers[count];
        if table.options.frame == Border::Double {
            positions.dividers[0] += 2 * POINT;
            positions.dividers[count] -= 2 * POINT;
        }
        positions
    }
}
