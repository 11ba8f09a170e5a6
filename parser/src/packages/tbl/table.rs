//! A table as it was read.

use std::ops::Range;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Border {
    #[default]
    None,
    Single,
    Double,
}

/// The line of options.
#[derive(Clone, Copy, Debug)]
pub(super) struct TableOptions {
    pub(super) frame: Border,
    pub(super) rules_everywhere: bool,
    pub(super) is_centered: bool,
    /// Whether the gaps between columns grow to fill the line.
    pub(super) expands: bool,
    pub(super) trims_cells: bool,
    pub(super) separator: u8,
    pub(super) decimal_point: u8,
}

impl Default for TableOptions {
    fn default() -> Self {
        Self {
            frame: Border::None,
            rules_everywhere: false,
            is_centered: false,
            expands: false,
            trims_cells: false,
            separator: b'\t',
            decimal_point: b'.',
        }
    }
}

/// What the format says about a whole column.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Column<'s> {
    /// A roff expression.
    pub(super) least_width: Option<&'s [u8]>,
    /// The gap after it, in ens.
    pub(super) gap: Option<i32>,
    pub(super) is_equal: bool,
    pub(super) expands: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum CellAlignment {
    #[default]
    Left,
    Center,
    Right,
    Numeric,
    /// Flush left within a centred subcolumn.
    Alphabetic,
}

/// Where a cell stands among the rows that it spans.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Anchor {
    Top,
    #[default]
    Middle,
    Bottom,
}

/// What the format says about the look of one cell.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Look<'s> {
    pub(super) alignment: CellAlignment,
    pub(super) anchor: Anchor,
    pub(super) font: Option<&'s [u8]>,
    /// A macro to call before a text block.
    pub(super) prelude: Option<&'s [u8]>,
    pub(super) has_no_width: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Content<'s> {
    Text(&'s [u8]),
    /// The lines between `T{` and `T}`.
    Block(&'s [u8]),
    /// A rule that reaches its neighbours. Those that the data spells alike are drawn as one.
    Rule {
        spelling: Option<u8>,
    },
    /// A rule as wide as the column's text.
    ShortRule,
    /// A character that fills the column.
    Repeated(&'s [u8]),
}

impl Content<'_> {
    pub(super) fn is_rule(self) -> bool {
        matches!(self, Self::Rule { .. })
    }
}

#[derive(Clone, Debug)]
pub(super) struct Cell<'s> {
    pub(super) content: Content<'s>,
    pub(super) look: Look<'s>,
    pub(super) rows: Range<usize>,
    pub(super) columns: Range<usize>,
}

/// What stands between two rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Interlude<'s> {
    Rule,
    /// A control line.
    Request(&'s [u8]),
}

#[derive(Debug, Default)]
pub(super) struct Row<'s> {
    pub(super) before: Vec<Interlude<'s>>,
    /// For each column, the number of the cell that covers it.
    pub(super) cells: Vec<usize>,
    /// How many vertical rules stand before each column, and after the last.
    pub(super) rules: Vec<u8>,
}

#[derive(Debug, Default)]
pub(super) struct Table<'s> {
    pub(super) options: TableOptions,
    pub(super) columns: Vec<Column<'s>>,
    pub(super) cells: Vec<Cell<'s>>,
    pub(super) rows: Vec<Row<'s>>,
    pub(super) after: Vec<Interlude<'s>>,
}

impl Table<'_> {
    /// The numbers of the cells that cover a row, from left to right.
    pub(super) fn cells_of(&self, row: usize) -> impl Iterator<Item = usize> {
        self.rows[row].cells.chunk_by(|a, b| a == b).map(|same| same[0])
    }

    pub(super) fn is_all_rules(&self, row: usize) -> bool {
        self.cells_of(row).all(|cell| self.cells[cell].content.is_rule())
    }

    /// How many vertical rules a row has before a column, with those that the options add.
    pub(super) fn rules_at(&self, row: usize, boundary: usize) -> u8 {
        let Row { cells, rules, .. } = &self.rows[row];
        if boundary == 0 || boundary == cells.len() {
            if self.options.frame == Border::None { rules[boundary] } else { 1 }
        } else if cells[boundary - 1] == cells[boundary] {
            0
        } else {
            rules[boundary].max(self.options.rules_everywhere.into())
        }
    }

    pub(super) fn has_rule_at(&self, boundary: usize) -> bool {
        (0..self.rows.len()).any(|row| self.rules_at(row, boundary) > 0)
    }
}
