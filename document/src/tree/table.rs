//! Tables.

use super::Block;

/// Rows of cells.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "json", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Table {
    /// How many of the first rows are headings.
    pub heading_rows: usize,
    /// Whether it has a frame.
    pub has_frame: bool,
    /// The rows, from the top.
    pub rows: Vec<Row>,
    /// Whether it stands in the middle of the line.
    #[cfg_attr(feature = "json", serde(skip_serializing_if = "super::is_default"))]
    pub is_centered: bool,
    /// Its line in the source.
    pub line: u32,
}

/// A row of a [`Table`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "json", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Row {
    /// The cells that start in this row. As in HTML, those that reach into it are left out.
    pub cells: Vec<Cell>,
}

/// A cell of a [`Table`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "json", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Cell {
    /// How many columns it spans.
    pub columns: usize,
    /// How many rows it spans.
    pub rows: usize,
    /// Where its text stands.
    pub alignment: Alignment,
    /// What it holds.
    pub blocks: Vec<Block>,
    /// In a column of numbers that are aligned at their decimal points, how many characters of the
    /// text stand right of the units: 3 for `12.50` and 0 for `12`. The alignment is then `Right`.
    #[cfg_attr(feature = "json", serde(skip_serializing_if = "super::is_default"))]
    pub decimals: Option<u8>,
    /// The rules around it, apart from the table's frame. Two neighbours both have the rule that
    /// lies between them.
    #[cfg_attr(feature = "json", serde(skip_serializing_if = "super::is_default"))]
    pub rules: Rules,
}

/// The rules on each side of a [`Cell`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "json", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Rules {
    /// The rule above it.
    #[cfg_attr(feature = "json", serde(skip_serializing_if = "super::is_default"))]
    pub above: Rule,
    /// The rule below it.
    #[cfg_attr(feature = "json", serde(skip_serializing_if = "super::is_default"))]
    pub below: Rule,
    /// The rule to its left.
    #[cfg_attr(feature = "json", serde(skip_serializing_if = "super::is_default"))]
    pub left: Rule,
    /// The rule to its right.
    #[cfg_attr(feature = "json", serde(skip_serializing_if = "super::is_default"))]
    pub right: Rule,
}

/// A line that is drawn in a table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "json", derive(serde::Serialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Rule {
    /// No line.
    #[default]
    None,
    /// One line.
    Single,
    /// Two lines.
    Double,
}

/// Where the text of a [`Cell`] or a paragraph stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "json", derive(serde::Serialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Alignment {
    /// At its left edge.
    #[default]
    Left,
    /// In its middle.
    Center,
    /// At its right edge, as numbers do.
    Right,
}

impl Table {
    /// All cells, row by row.
    pub fn cells(&self) -> impl Iterator<Item = &Cell> {
        self.rows.iter().flat_map(|row| &row.cells)
    }
}
