//! The lines of one row, put together from pieces in any order.

use std::ops::Range;

use rman_layout::{Columns, Item, Node, Rows};

use super::columns::{Units, rounded, units};
use crate::packages::Roff;

#[derive(Clone, Debug)]
struct Patch {
    /// The row's first line is 1. Cells that began in earlier rows may lie above it.
    line: Rows,
    at: Columns,
    width: Columns,
    nodes: Range<usize>,
}

#[derive(Debug, Default)]
pub(super) struct Canvas {
    /// The patches' nodes, and after them those of the next patch.
    pub(super) nodes: Vec<Node>,
    patches: Vec<Patch>,
    /// Where the last patch ended. Distances are rounded from there, as a motion is.
    pen: Columns,
    line: Vec<Node>,
}

impl Canvas {
    /// Begins to count from the table's left edge again, and returns a mark for [`Self::lower`].
    pub(super) fn begin_stroke(&mut self) -> usize {
        self.pen = Columns::ZERO;
        self.patches.len()
    }

    /// Moves the pen to the column that is nearest to a place, and returns that.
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

    /// Draws a rule from the pen to a place.
    pub(super) fn rule_to(&mut self, line: Rows, place: Units) {
        let from = self.pen;
        let length = self.reach(place) - from;
        self.nodes.push(Item::HorizontalRule(length).into());
        // A rule of no length has no direction, and shows as a cross.
        self.nodes
            .extend((length == Columns::ZERO).then(|| Node::from(Item::VerticalRule(Rows::ZERO))));
        self.put(line, from, length);
    }

    /// Moves the patches since a mark down.
    pub(super) fn lower(&mut self, mark: usize, distance: Rows) {
        self.patches[mark..].iter_mut().for_each(|patch| patch.line += distance);
    }

    /// Sets the lines up to the last that has a patch, and returns how many they were.
    pub(super) fn set(&mut self, roff: &mut Roff) -> Rows {
        let Self { nodes, patches, line, .. } = self;
        patches.sort_by_key(|patch| (patch.line, patch.at));
        let mut done = Rows::ZERO;
        for patches in patches.chunk_by_mut(|a, b| a.line == b.line) {
            // Text that is struck over other text stays in the order in which it was put.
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
