//! Finding the gaps between the words of a line, and widening them to justify it.

use crate::bulk::{CHUNK, Chunk};
use crate::{Columns, Node};

const BLOCK: usize = u64::BITS as usize;

/// The end of a line whose gaps get an extra column when the spare room does not divide evenly.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Side {
    #[default]
    Left,
    Right,
}

impl Side {
    pub(crate) fn opposite(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }
}

/// A bit for each node that starts a gap. Spaces in a row are one gap, but each `\~` is its own.
#[derive(Debug, Default)]
pub(crate) struct Gaps(Vec<u64>);

impl Gaps {
    /// Finds the gaps among the first `count` nodes, and returns their number.
    pub(crate) fn find(&mut self, nodes: &[Node], count: usize) -> i32 {
        self.0.clear();
        let (mut total, mut follows_space) = (0, 0);
        for block in (0..count).step_by(BLOCK) {
            let (nodes, length) = (&nodes[block..], BLOCK.min(count - block));
            let (mut plain, mut unusual, mut at) = (0, 0, 0);
            while at < length {
                let characters = Chunk::of(&nodes[at..]);
                plain |= u64::from(characters.find(b' ')) << at;
                unusual |= u64::from(characters.outside(b' ')) << at;
                at += CHUNK;
            }
            let within = u64::MAX >> (BLOCK - length);
            let (mut all, mut ties, mut unseen) = (plain & within, 0, unusual & within);
            while unseen != 0 {
                let at = unseen.trailing_zeros();
                let node = nodes[at as usize];
                all |= u64::from(node.is_gap()) << at;
                ties |= u64::from(node.is_tie()) << at;
                unseen &= unseen - 1;
            }
            let spaces = all & !ties;
            let starts = spaces & !(spaces << 1 | follows_space) | ties;
            self.0.push(starts);
            (total, follows_space) = (total + starts.count_ones(), spaces >> (BLOCK - 1));
        }
        total as i32
    }

    /// Widens `count` gaps, starting from one end of the line.
    pub(crate) fn widen(&self, nodes: &mut [Node], from: Side, mut count: u32, by: Columns) {
        for step in 0..self.0.len() {
            let block = match from {
                Side::Left => step,
                Side::Right => self.0.len() - 1 - step,
            };
            let mut starts = self.0[block];
            while starts != 0 {
                let Some(left) = count.checked_sub(1) else { return };
                let bit = match from {
                    Side::Left => starts.trailing_zeros(),
                    Side::Right => starts.ilog2(),
                };
                let node = &mut nodes[block * BLOCK + bit as usize];
                *node = node.widened(by).unwrap_or(*node);
                (starts, count) = (starts ^ 1 << bit, left);
            }
        }
    }
}
