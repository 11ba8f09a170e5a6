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
}

/// Where the text of a [`Cell`] stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "json", derive(serde::Serialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Alignment {
    /// At its left edge.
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
