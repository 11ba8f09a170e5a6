//! Piles and matrices.

use super::{EquationSetter, MathStyle};
use crate::packages::eqn::block::{LINE, MathBox, em, steps};
use crate::packages::eqn::formula::{Justification, Stack};

/// The greatest distance between two rows. It keeps the height of nested piles from overflowing.
const FARTHEST: i64 = i32::MAX as i64;

impl EquationSetter<'_, '_> {
    /// The distance from one row's baseline to the next.
    fn pitch(&self, stacks: &[Stack], columns: &[Vec<MathBox>]) -> i64 {
        let gap = stacks.iter().map(|stack| stack.gap).fold(0, i32::max);
        let clearance = em(5 * self.parameters.default_rule_thickness);
        let pairs = columns.iter().flat_map(|rows| rows.windows(2));
        let needs = pairs.map(|pair| pair[0].depth + pair[1].height + clearance);
        let pitch = needs.fold(em(self.parameters.baseline_sep + gap), i64::max);
        (pitch.min(FARTHEST) + LINE / 2) / LINE * LINE
    }

    pub(super) fn stacks<'f>(
        &mut self,
        stacks: &'f [Stack],
        is_matrix: bool,
        context: MathStyle<'f>,
    ) -> MathBox {
        let parameters = self.parameters;
        let set =
            |stack: &'f Stack| stack.rows.iter().map(|row| self.block(row, context)).collect();
        let columns: Vec<Vec<MathBox>> = stacks.iter().map(set).collect();
        let (pitch, count) =
            (self.pitch(stacks, &columns), columns.iter().map(Vec::len).max().unwrap_or(1));
        let extent = pitch * (count as i64 - 1);
        let up = extent / 2 + em(parameters.axis_height - parameters.shift_down);
        let (side, between) =
            if is_matrix { (parameters.matrix_side_sep, parameters.column_sep) } else { (0, 0) };
        let gaps =
            between.saturating_mul(stacks.len().saturating_sub(1) as i32).saturating_add(2 * side);
        let mut block = MathBox::of_width(em(gaps));
        let highest = columns.iter().filter_map(|rows| rows.first()).map(|row| row.height).max();
        let deepest =
            columns.iter().filter_map(|rows| rows.get(count - 1)).map(|row| row.depth).max();
        (block.height, block.depth) =
            (up + highest.unwrap_or(0), extent - up + deepest.unwrap_or(0));
        if is_matrix {
            (block.height, block.depth) = (block.height.max(0), block.depth.max(0));
        }
        block.skip(em(side));
        for (number, (stack, rows)) in stacks.iter().zip(columns).enumerate() {
            block.skip(if number > 0 { em(between) } else { 0 });
            let width = rows.iter().map(|row| row.width).fold(0, i64::max);
            for (index, row) in (0..).zip(rows) {
                let (own_width, spare) = (row.width, width - row.width);
                let indent = match stack.alignment {
                    Justification::Left => 0,
                    Justification::Centre => spare / 2,
                    Justification::Right => spare,
                };
                block.skip(indent);
                block.continue_with(row, index * pitch - steps(up, LINE) * LINE);
                block.skip(-own_width);
                block.skip(-indent);
            }
            block.skip(width);
            block.width += width;
        }
        block.skip(em(side));
        block
    }
}
