//! A parsed table: its options, columns and cells.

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
    /// The column's least width, as a roff expression.
    pub(super) least_width: Option<&'s [u8]>,
    /// The gap after the column, in ens. An en is one cell.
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

/// Where a cell's content is placed among the rows that the cell spans.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Anchor {
    Top,
    #[default]
    Middle,
    Bottom,
}

/// The vertical spacing of a text block, in points.
#[derive(Clone, Copy, Debug)]
pub(super) enum BlockSpacing {
    Exactly(i32),
    More(i32),
}

/// What the format says about one cell.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct CellFormat<'s> {
    pub(super) alignment: CellAlignment,
    pub(super) anchor: Anchor,
    pub(super) font: Option<&'s [u8]>,
    /// A macro to call before a text block.
    pub(super) prelude: Option<&'s [u8]>,
    pub(super) spacing: Option<BlockSpacing>,
    /// The modifier `u`: whether the cell is raised by half a line.
    pub(super) is_staggered: bool,
    pub(super) has_no_width: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum CellContent<'s> {
    Text(&'s [u8]),
    /// The lines between `T{` and `T}`.
    Block(&'s [u8]),
    /// `_` or `=`: a horizontal rule that extends to the neighbouring columns.
    Rule {
        is_double: bool,
    },
    /// `\_` or `\=`: a horizontal rule that is only as wide as the column's text.
    ShortRule {
        is_double: bool,
    },
    /// `\Rx`: a character that is repeated to fill the column.
    Repeated(&'s [u8]),
}

#[derive(Clone, Debug)]
pub(super) struct Cell<'s> {
    pub(super) content: CellContent<'s>,
    pub(super) format: CellFormat<'s>,
    pub(super) rows: Range<usize>,
    pub(super) columns: Range<usize>,
    /// The line of the file that its content starts on.
    pub(super) line: u32,
}

impl Cell<'_> {
    pub(super) fn is_rule(&self) -> bool {
        matches!(self.content, CellContent::Rule { .. })
    }
}

/// A line of the table's source that stands between two rows: a horizontal rule or a request.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum BetweenRows<'s> {
    Rule {
        is_double: bool,
    },
    /// A control line, and its number in the file.
    Request(&'s [u8], u32),
}

impl BetweenRows<'_> {
    pub(super) fn is_rule(&self) -> bool {
        matches!(self, Self::Rule { .. })
    }
}

/// One position in the table's grid: one column of one row.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Slot {
    /// The index of the cell that covers the slot. There is none if a span is not rectangular.
    pub(super) cell: Option<u32>,
    /// The number of vertical rules that the format puts before the slot.
    pub(super) rules: u8,
}

#[derive(Debug, Default)]
pub(super) struct Table<'s> {
    pub(super) options: TableOptions,
    pub(super) columns: Vec<Column<'s>>,
    /// The cells, in reading order of their top left corners.
    pub(super) cells: Vec<Cell<'s>>,
    /// The grid, row by row. Each row has one extra slot, for the rules after the last column.
    pub(super) slots: Vec<Slot>,
    /// The rules and requests between rows, in order, each with the index of the row that it
    /// precedes.
    pub(super) between_rows: Vec<(usize, BetweenRows<'s>)>,
    /// Whether the format has a vertical rule in its first row or at its left edge, and no single
    /// horizontal rule in its first row.
    pub(super) is_format_open_above: bool,
}

impl<'s> Table<'s> {
    /// Whether the gaps between columns grow to fill the line. They do not if a column has the
    /// modifier `x`, and grows itself.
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

    /// The slot at a position. Past the last row it is empty.
    pub(super) fn slot(&self, row: usize, column: usize) -> Slot {
        self.slots.get(row * (self.columns.len() + 1) + column).copied().unwrap_or_default()
    }

    pub(super) fn cell_at(&self, row: usize, column: usize) -> Option<&Cell<'s>> {
        self.slot(row, column).cell.map(|number| &self.cells[number as usize])
    }

    /// The cells that cover a row, from left to right, with their indexes.
    pub(super) fn cells_of(&self, row: usize) -> impl Iterator<Item = (usize, &Cell<'s>)> + Clone {
        (0..self.columns.len()).filter_map(move |column| {
            let number = self.slot(row, column).cell? as usize;
            Some((number, &self.cells[number])).filter(|(_, cell)| cell.columns.start == column)
        })
    }

    /// The rules and requests before a row. With the number of rows, it gives those after the last.
    pub(super) fn lines_before(&self, row: usize) -> &[(usize, BetweenRows<'s>)] {
        let from = &self.between_rows[self.between_rows.partition_point(|&(at, _)| at < row)..];
        &from[..from.partition_point(|&(at, _)| at == row)]
    }

    /// Whether all cells of a row are horizontal rules or empty. Such a row takes one line, like a
    /// rule between rows.
    pub(super) fn is_all_rules(&self, row: usize) -> bool {
        let mut shown = self
            .cells_of(row)
            .filter(|(_, cell)| cell.rows.len() == 1 && cell.content != CellContent::Text(b""))
            .map(|(_, cell)| {
                cell.is_rule() || matches!(cell.content, CellContent::ShortRule { .. })
            });
        shown.next() == Some(true) && shown.all(|is_rule| is_rule)
    }

    /// Whether the box, or a vertical rule in any row, stands at the left or the right edge.
    pub(super) fn has_rule_at_edge(&self, edge: usize) -> bool {
        self.is_boxed() || (0..self.row_count()).any(|row| self.slot(row, edge).rules > 0)
    }
}
