//! Finds the row and column of each cell.

use std::ops::Range;

use rman_document::tree::{Cell, Table};

pub struct Slot<'t> {
    pub cell: &'t Cell,
    pub rows: Range<usize>,
    pub columns: Range<usize>,
}

pub struct Grid<'t> {
    /// Row by row.
    pub slots: Vec<Slot<'t>>,
    pub columns: usize,
}

impl<'t> Grid<'t> {
    /// Returns `None` if the table has more than `most_columns`.
    pub fn new(table: &'t Table, most_columns: usize) -> Option<Self> {
        // For each column, the first row that no cell reaches into.
        let mut free_from: Vec<usize> = Vec::new();
        let mut slots = Vec::new();
        for (row, cells) in table.rows.iter().map(|row| &row.cells).enumerate() {
            let mut column = 0;
            for cell in cells {
                column += free_from.iter().skip(column).take_while(|&&free| free > row).count();
                let columns = column..column.saturating_add(cell.columns.max(1));
                if columns.end > most_columns {
                    return None;
                }
                let rows = row..row.saturating_add(cell.rows.max(1)).min(table.rows.len());
                free_from.resize(free_from.len().max(columns.end), 0);
                free_from[columns.clone()].fill(rows.end);
                column = columns.end;
                slots.push(Slot { cell, rows, columns });
            }
        }
        Some(Self { slots, columns: free_from.len() })
    }

    /// Divides the table into bands: the least groups of rows that no cell reaches out of.
    pub fn bands(&self) -> impl Iterator<Item = &[Slot<'t>]> {
        let mut end = 0;
        self.slots.chunk_by(move |slot, next| {
            end = end.max(slot.rows.end);
            next.rows.start < end
        })
    }
}
