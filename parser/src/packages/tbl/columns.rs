//! The widths and places of columns. They are in basic units, and rounded only when drawn.

use std::ops::Range;

use rman_layout::Columns;
use rustc_hash::FxHashMap;

use super::table::Table;

/// A horizontal distance in basic units. It is wide enough for the sum of any table's widths.
pub(super) type Units = i64;

pub(super) const EN: Units = Columns::UNITS as Units;
const DEFAULT_GAP: i32 = 3;

pub(super) fn units(columns: Columns) -> Units {
    columns.units().into()
}

pub(super) fn rounded(units: Units) -> Columns {
    Columns::from_units(units.clamp(i32::MIN.into(), i32::MAX.into()) as i32)
}

/// What the cells of one column, or of one span of columns, need.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Needs {
    pub(super) width: Units,
    /// The widest parts of numbers before and after their alignment point.
    pub(super) before_point: Units,
    pub(super) after_point: Units,
    /// The widest alphabetic entry.
    pub(super) subcolumn: Units,
}

#[derive(Debug)]
pub(super) struct Widths {
    single: Vec<Needs>,
    /// In the order in which they first occur.
    spans: Vec<(Range<usize>, Needs)>,
    span_numbers: FxHashMap<Range<usize>, usize>,
    /// In ens: before the first column, and after each.
    gaps: Vec<Units>,
}

/// Where the columns are, from the table's left edge.
#[derive(Debug, Default)]
pub(super) struct Places {
    pub(super) starts: Vec<Units>,
    pub(super) ends: Vec<Units>,
    /// Where a rule before each column, and after the last, would stand.
    pub(super) dividers: Vec<Units>,
}

impl Widths {
    pub(super) fn new(table: &Table) -> Self {
        let count = table.columns.len();
        let inner = table.columns[..count - 1]
            .iter()
            .map(|column| column.gap.unwrap_or(DEFAULT_GAP).into());
        let edge = |boundary| Units::from(table.has_rule_at(boundary));
        Self {
            single: vec![Needs { width: EN, ..Needs::default() }; count],
            spans: Vec::new(),
            span_numbers: FxHashMap::default(),
            gaps: [edge(0)].into_iter().chain(inner).chain([edge(count)]).collect(),
        }
    }

    pub(super) fn get(&self, columns: &Range<usize>) -> Needs {
        match columns.len() {
            1 => self.single[columns.start],
            _ => self
                .span_numbers
                .get(columns)
                .map(|&number| self.spans[number].1)
                .unwrap_or_default(),
        }
    }

    pub(super) fn get_mut(&mut self, columns: &Range<usize>) -> &mut Needs {
        if columns.len() == 1 {
            return &mut self.single[columns.start];
        }
        let number = *self.span_numbers.entry(columns.clone()).or_insert_with(|| {
            self.spans.push((columns.clone(), Needs::default()));
            self.spans.len() - 1
        });
        &mut self.spans[number].1
    }

    pub(super) fn widen(&mut self, columns: &Range<usize>, width: Units) {
        let needs = self.get_mut(columns);
        needs.width = needs.width.max(width);
    }

    pub(super) fn inner_gaps(&self, columns: &Range<usize>) -> Units {
        self.gaps[columns.start + 1..columns.end].iter().sum::<Units>() * EN
    }

    /// The width of some columns together. Gaps that are yet to expand count for nothing.
    fn sum(&self, table: &Table, columns: &Range<usize>) -> Units {
        let gaps = if table.options.expands { 0 } else { self.inner_gaps(columns) };
        self.single[columns.clone()].iter().map(|needs| needs.width).sum::<Units>() + gaps
    }

    /// Makes equal columns equal, and shares among its columns what a span lacks.
    pub(super) fn settle(&mut self, table: &Table) {
        self.equalize(table);
        for number in (0..self.spans.len()).rev() {
            let (columns, needs) = self.spans[number].clone();
            let lack = (needs.width - self.sum(table, &columns)) / columns.len() as Units;
            self.single[columns].iter_mut().for_each(|needs| needs.width += lack.max(0));
        }
        self.equalize(table);
        for number in 0..self.spans.len() {
            self.spans[number].1.width = self.sum(table, &self.spans[number].0);
        }
    }

    fn equalize(&mut self, table: &Table) {
        let equal = || (0..table.columns.len()).filter(|&column| table.columns[column].is_equal);
        let widest = equal().map(|column| self.single[column].width).max().unwrap_or(0);
        equal().for_each(|column| self.single[column].width = widest);
    }

    /// What is left of a line for the columns' text, after the gaps and the frame.
    pub(super) fn room_for_text(&self, line: Units) -> Units {
        line - (self.gaps.iter().sum::<Units>() + self.frame()) * EN
    }

    /// The columns that rules at the edges take, beyond their gaps.
    pub(super) fn frame(&self) -> Units {
        self.gaps[0] + self.gaps[self.gaps.len() - 1]
    }

    pub(super) fn of_columns(&self) -> impl Iterator<Item = Units> {
        self.single.iter().map(|needs| needs.width)
    }

    /// Gives the columns that are marked `x` equal shares of what the others leave.
    pub(super) fn expand_columns(&mut self, table: &Table, line: Units) {
        let expanding = || (0..table.columns.len()).filter(|&column| table.columns[column].expands);
        let own: Units = expanding().map(|column| self.single[column].width).sum();
        let spare = self.room_for_text(line) - (self.of_columns().sum::<Units>() - own);
        let share = spare / expanding().count().max(1) as Units;
        expanding().for_each(|column| self.widen(&(column..column + 1), share));
    }

    pub(super) fn places(&self, table: &Table, line: Units) -> Places {
        let all_gaps: Units = self.gaps.iter().sum();
        let spare = (line - self.of_columns().sum::<Units>()).max(0);
        // What does not divide evenly, groff makes up for with a whole en in the last gap.
        let (en, last_gap_extra) = match table.options.expands && all_gaps > 0 {
            true => (spare / all_gaps, EN * Units::from(spare % all_gaps != 0)),
            false => (EN, 0),
        };
        let mut places = Places { dividers: vec![0], ..Places::default() };
        let mut start = self.gaps[0] * 2 * EN;
        for (column, width) in self.of_columns().enumerate() {
            let (end, gap) = (start + width, self.gaps[column + 1]);
            places.starts.push(start);
            places.ends.push(end);
            start =
                end + gap * en + if column + 2 == self.single.len() { last_gap_extra } else { 0 };
            let is_last = column + 1 == self.single.len();
            places.dividers.push(if is_last { end + gap * EN } else { (end + start) / 2 });
        }
        places
    }
}
