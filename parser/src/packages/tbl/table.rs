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
    /// Whether rows, or the whole of a boxed table, are kept from being split between pages.
    pub(super) is_kept: bool,
    /// Whether a table that does not fit is reported.
    pub(super) warns: bool,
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
            is_kept: true,
            warns: true,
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

/// The vertical spacing of a text block, in points.
#[derive(Clone, Copy, Debug)]
pub(super) enum Spacing {
    Exactly(i32),
    More(i32),
}

/// What the format says about the look of one cell.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Look<'s> {
    pub(super) alignment: CellAlignment,
    pub(super) anchor: Anchor,
    pub(super) font: Option<&'s [u8]>,
    /// A macro to call before a text block.
    pub(super) prelude: Option<&'s [u8]>,
    pub(super) spacing: Option<Spacing>,
    /// Whether it stands half a line higher.
    pub(super) is_staggered: bool,
    pub(super) has_no_width: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Content<'s> {
    Text(&'s [u8]),
    /// The lines between `T{` and `T}`.
    Block(&'s [u8]),
    /// A rule that reaches its neighbours.
    Rule {
        is_double: bool,
    },
    /// A rule as wide as the column's text.
    ShortRule {
        is_double: bool,
    },
    /// A character that fills the column.
    Repeated(&'s [u8]),
}

#[derive(Clone, Debug)]
pub(super) struct Cell<'s> {
    pub(super) content: Content<'s>,
    pub(super) look: Look<'s>,
    pub(super) rows: Range<usize>,
    pub(super) columns: Range<usize>,
    /// The line of the file that its content starts on.
    pub(super) line: u32,
}

impl Cell<'_> {
    pub(super) fn is_rule(&self) -> bool {
        matches!(self.content, Content::Rule { .. })
    }
}

/// What stands between two rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Interlude<'s> {
    Rule {
        is_double: bool,
    },
    /// A control line, and its number in the file.
    Request(&'s [u8], u32),
}

impl Interlude<'_> {
    pub(super) fn is_rule(&self) -> bool {
        matches!(self, Self::Rule { .. })
    }
}

/// One column of one row.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Slot {
    /// The number of the cell that covers it. A span that is no rectangle leaves it without one.
    pub(super) cell: Option<u32>,
    /// How many vertical rules the format puts before it.
    pub(super) rules: u8,
}

#[derive(Debug, Default)]
pub(super) struct Table<'s> {
    pub(super) options: TableOptions,
    pub(super) columns: Vec<Column<'s>>,
    /// In the order of their top left corners.
    pub(super) cells: Vec<Cell<'s>>,
    /// Row after row, each with one more for the rules after the last column.
    pub(super) slots: Vec<Slot>,
    /// Each with the row that it stands before, in order.
    pub(super) interludes: Vec<(usize, Interlude<'s>)>,
    /// Whether the format has a vertical rule in its first row or at its left edge, and no single
    /// horizontal rule in its first row.
    pub(super) is_format_open_above: bool,
}

impl<'s> Table<'s> {
    /// Whether the gaps between columns grow to fill the line. Columns that do so come first.
    pub(super) fn expands_gaps(&self) -> bool {
        self.options.expands && self.columns.iter().all(|column| !column.expands)
    }

    pub(super) fn is_boxed(&self) -> bool {
        self.options.frame != Border::None
    }

    /// Whether the box stands at a boundary, so that the format's rules there do not count.
    pub(super) fn is_side_of_box(&self, boundary: usize) -> bool {
        self.is_boxed() && (boundary == 0 || boundary == self.columns.len())
    }

    pub(super) fn row_count(&self) -> usize {
        self.slots.len() / (self.columns.len() + 1)
    }

    /// Past the last row or column, it is empty.
    pub(super) fn slot(&self, row: usize, column: usize) -> Slot {
        self.slots.get(row * (self.columns.len() + 1) + column).copied().unwrap_or_default()
    }

    pub(super) fn cell_at(&self, row: usize, column: usize) -> Option<&Cell<'s>> {
        self.slot(row, column).cell.map(|number| &self.cells[number as usize])
    }

    /// The cells that cover a row, from left to right, with their numbers.
    pub(super) fn cells_of(&self, row: usize) -> impl Iterator<Item = (usize, &Cell<'s>)> + Clone {
        (0..self.columns.len()).filter_map(move |column| {
            let number = self.slot(row, column).cell? as usize;
            Some((number, &self.cells[number])).filter(|(_, cell)| cell.columns.start == column)
        })
    }

    /// What stands before a row, or after the last.
    pub(super) fn interludes_before(&self, row: usize) -> &[(usize, Interlude<'s>)] {
        let from = &self.interludes[self.interludes.partition_point(|&(at, _)| at < row)..];
        &from[..from.partition_point(|&(at, _)| at == row)]
    }

    /// Whether a row's own cells are rules, or else empty. Such a row is one line, like a rule
    /// between rows.
    pub(super) fn is_all_rules(&self, row: usize) -> bool {
        let mut shown = self
            .cells_of(row)
            .filter(|(_, cell)| cell.rows.len() == 1 && cell.content != Content::Text(b""))
            .map(|(_, cell)| cell.is_rule() || matches!(cell.content, Content::ShortRule { .. }));
        shown.next() == Some(true) && shown.all(|is_rule| is_rule)
    }

    /// Whether the box, or a vertical rule in any row, stands at the left or the right edge.
    pub(super) fn has_rule_at_edge(&self, edge: usize) -> bool {
        self.is_boxed() || (0..self.row_count()).any(|row| self.slot(row, edge).rules > 0)
    }
}
