//! The widths and places of columns. They are in basic units, and rounded only when drawn.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use rman_layout::Columns;

use super::table::{Border, Table};

/// A horizontal distance in basic units. It is wide enough for the sum of any table's widths.
pub(super) type Units = i64;

pub(super) const EN: Units = Columns::UNITS as Units;
/// A point. The lines of a double rule are this far from their middle.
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

/// What the cells of one column, or of one span of columns, need.
#[derive(Clone, Copy, Debug)]
pub(super) struct Needs {
    pub(super) width: Units,
    /// The widest parts of numbers before and after their alignment point.
    pub(super) before_point: Units,
    pub(super) after_point: Units,
    /// The widest alphabetic entry.
    pub(super) subcolumn: Units,
}

impl Needs {
    const LEAST: Self = Self { width: EN, before_point: 0, after_point: 0, subcolumn: 0 };

    pub(super) fn widen(&mut self, width: Units) {
        self.width = self.width.max(width).min(WIDEST);
    }
}

/// Spans are settled from left to right, and short ones before those that hold them.
type SpanKey = (usize, Reverse<usize>);

fn key(columns: &Range<usize>) -> SpanKey {
    (columns.end, Reverse(columns.start))
}

#[derive(Debug)]
pub(super) struct Widths {
    single: Vec<Needs>,
    spans: BTreeMap<SpanKey, Needs>,
    /// In ens: before the first column, and after each.
    gaps: Vec<Units>,
    /// What an en of a gap between columns has become, and what is left for the last such gap.
    stretch: (Units, Units),
}

/// Where the columns are, from the table's left edge.
#[derive(Debug, Default)]
pub(super) struct Places {
    pub(super) starts: Vec<Units>,
    pub(super) ends: Vec<Units>,
    /// Where a rule before each column, and after the last, would stand.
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
            single: vec![Needs::LEAST; count],
            spans: spans.map(|cell| (key(&cell.columns), Needs::LEAST)).collect(),
            gaps: [edge(0)].into_iter().chain(inner).chain([edge(count)]).collect(),
            stretch: (EN, 0),
        }
    }

    pub(super) fn get(&self, columns: &Range<usize>) -> Needs {
        match columns.len() {
            1 => self.single[columns.start],
            _ => self.spans.get(&key(columns)).copied().unwrap_or(Needs::LEAST),
        }
    }

    pub(super) fn get_mut(&mut self, columns: &Range<usize>) -> &mut Needs {
        match columns.len() {
            1 => &mut self.single[columns.start],
            _ => self.spans.entry(key(columns)).or_insert(Needs::LEAST),
        }
    }

    /// A bound on the steps that settling the spans once takes.
    pub(super) fn work(&self) -> usize {
        self.spans.len().saturating_mul(self.single.len())
    }

    /// The width of some columns together, with `en` for each en of the gaps between them.
    fn sum(&self, columns: &Range<usize>, en: Units) -> Units {
        let gaps = self.gaps_within(columns) / EN;
        self.single[columns.clone()].iter().map(|needs| needs.width).sum::<Units>() + gaps * en
    }

    pub(super) fn gaps_within(&self, columns: &Range<usize>) -> Units {
        self.gaps[columns.start + 1..columns.end].iter().sum::<Units>() * EN
    }

    /// Leaves between columns only what parts them, and what a rule there needs.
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

    /// Shares among its columns what each span lacks. If one of them is tied to others by `e` or
    /// `x`, every column of the table gets that much.
    pub(super) fn share_spans(&mut self, table: &Table) {
        // Gaps that are yet to expand count for nothing.
        let en = if table.expands_gaps() { 0 } else { EN };
        for span in self.span_ranges() {
            let lack = (self.get(&span).width - self.sum(&span, en)) / span.len() as Units;
            let is_tied = table.columns[span.clone()].iter().any(|c| c.is_equal || c.expands);
            let growing = if is_tied { &mut self.single[..] } else { &mut self.single[span] };
            growing.iter_mut().for_each(|needs| needs.widen(needs.width + lack));
        }
    }

    /// Gives the spans that have an `x` column, or those that have none, their columns' width.
    pub(super) fn sum_spans(&mut self, table: &Table, expanding: bool) {
        for span in self.span_ranges() {
            if table.columns[span.clone()].iter().any(|column| column.expands) == expanding {
                self.get_mut(&span).width = self.sum(&span, self.stretch.0).min(WIDEST);
            }
        }
    }

    /// The columns that rules at the edges take, beyond their gaps.
    pub(super) fn frame(&self) -> Units {
        (self.gaps[0] + self.gaps[self.gaps.len() - 1]) * EN
    }

    pub(super) fn of_columns(&self) -> impl Iterator<Item = Units> {
        self.single.iter().map(|needs| needs.width)
    }

    pub(super) fn all_gaps(&self) -> Units {
        self.gaps.iter().sum::<Units>() * EN
    }

    /// What the columns and gaps leave of a line.
    pub(super) fn spare(&self, line: Units) -> Units {
        line - self.all_gaps() - self.of_columns().sum::<Units>()
    }

    /// Gives the columns that are marked `x` equal shares of what the others leave, if the table
    /// leaves anything.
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
            // What does not divide evenly is made up for with at least a whole en.
            let rest = room % ens;
            self.stretch = ((room / ens).max(0), if rest > 0 { rest.max(EN) } else { 0 });
        }
    }

    pub(super) fn places(&self, table: &Table) -> Places {
        let (count, (en, rest)) = (self.single.len(), self.stretch);
        let mut places = Places { dividers: vec![0], ..Places::default() };
        let mut start = self.gaps[0] * 2 * EN;
        for (column, width) in self.of_columns().enumerate() {
            let (end, gap) = (start + width, self.gaps[column + 1]);
            places.starts.push(start);
            places.ends.push(end);
            start = end + gap * en + if column + 2 == count && column > 0 { rest } else { 0 };
            places.dividers.push(if column + 1 == count {
                end + gap * EN
            } else {
                (end + start) / 2
            });
        }
        places.width = places.dividers[count];
        if table.options.frame == Border::Double {
            places.dividers[0] += 2 * POINT;
            places.dividers[count] -= 2 * POINT;
        }
        places
    }
}
