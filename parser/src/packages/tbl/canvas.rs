//! The canvas on which one table row is put together.
//!
//! Cells and rules are added as *patches*, in any order. They are then sorted into output lines.

use std::ops::Range;

use rman_layout::{Columns, Item, Node, Rows};

use super::columns::{Units, rounded, units};
use crate::packages::Roff;

#[derive(Clone, Debug)]
struct Patch {
    /// The output line within the row, counted from 1. A cell that spans down from an earlier row
    /// may have a line of 0 or less.
    line: Rows,
    at: Columns,
    width: Columns,
    nodes: Range<usize>,
}

#[derive(Debug, Default)]
pub(super) struct Canvas {
    /// The nodes of all patches, followed by those that are being collected for the next patch.
    pub(super) nodes: Vec<Node>,
    patches: Vec<Patch>,
    /// The column at which the last patch ended. As with groff's motions, distances are rounded
    /// relative to it.
    pen: Columns,
    line: Vec<Node>,
}

impl Canvas {
    /// Moves the pen back to the table's left edge, and returns a mark for [`Self::lower`].
    pub(super) fn begin_stroke(&mut self) -> usize {
        self.pen = Columns::ZERO;
        self.patches.len()
    }

    /// Moves the pen to the column nearest to a position in basic units, and returns that column.
    pub(super) fn reach(&mut self, place: Units) -> Columns {
        self.pen += rounded(place - units(self.pen));
        self.pen
    }

    /// Makes a patch of the nodes that have been added since the last one.
    pub(super) fn put(&mut self, line: Rows, at: Columns, width: Columns) {
        let nodes = self.first_loose_node()..self.nodes.len();
        self.patches.push(Patch { line, at, width, nodes });
        self.pen = at + width;
    }

    pub(super) fn first_loose_node(&self) -> usize {
        self.patches.last().map_or(0, |patch| patch.nodes.end)
    }

    /// Draws a horizontal rule from the pen to a position in basic units.
    pub(super) fn rule_to(&mut self, line: Rows, place: Units) {
        let from = self.pen;
        let length = self.reach(place) - from;
        self.nodes.push(Item::HorizontalRule(length).into());
        // A rule of no length has no direction, and shows as a cross.
        self.nodes
            .extend((length == Columns::ZERO).then(|| Node::from(Item::VerticalRule(Rows::ZERO))));
        self.put(line, from, length);
    }

    /// Moves down the patches that have been added since `mark`.
    pub(super) fn lower(&mut self, mark: usize, distance: Rows) {
        self.patches[mark..].iter_mut().for_each(|patch| patch.line += distance);
    }

    /// Sets the lines up to the last one that has a patch, empties the canvas, and returns the
    /// number of lines.
    pub(super) fn set(&mut self, roff: &mut Roff) -> Rows {
        let Self { nodes, patches, line, .. } = self;
        patches.sort_by_key(|patch| (patch.line, patch.at));
        let mut done = Rows::ZERO;
        for patches in patches.chunk_by_mut(|a, b| a.line == b.line) {
            // Patches that overlap are printed in the order in which they were added, so the later
            // one is on top.
            if patches.windows(2).any(|pair| pair[0].at + pair[0].width > pair[1].at) {
                patches.sort_by_key(|patch| patch.nodes.start);
            }
            let (number, mut end) = (patches[0].line, Columns::ZERO);
            let above = Some(number).filter(|&number| number < Rows::ZERO);
            line.extend(above.map(|up| Node::from(Item::VerticalMotion(up))));
            for patch in patches {
                line.extend((patch.at != end).then(|| Node::from(Item::Motion(patch.at - end))));
                line.extend_from_slice(&nodes[patch.nodes.clone()]);
                end = patch.at + patch.width;
            }
            line.extend(above.map(|up| Node::from(Item::VerticalMotion(-up))));
            if number <= Rows::ZERO {
                roff.table().run_overprint(line);
            } else {
                if number > done + Rows::ONE {
                    roff.queue_forced_space(number - done - Rows::ONE);
                    roff.run_traps();
                }
                roff.table().run_row(line, end);
                done = number;
            }
        }
        nodes.clear();
        patches.clear();
        done
    }

    pub(super) fn is_empty(&self) -> bool {
        self.patches.is_empty()
    }

    /// The last line that has a patch.
    pub(super) fn height(&self) -> Rows {
        self.patches.iter().map(|patch| patch.line).max().unwrap_or_default()
    }
}
