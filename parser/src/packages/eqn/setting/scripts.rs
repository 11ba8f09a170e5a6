//! Scripts, limits and fractions.

use super::rows::ScriptPair;
use super::{EquationSetter, MathStyle};
use crate::packages::eqn::block::{CELL, MathBox, em};
use crate::packages::eqn::characters::PRIME;
use crate::packages::eqn::formula::Formula;

impl EquationSetter<'_, '_> {
    pub(super) fn prime<'f>(&mut self, base: &'f Formula, context: MathStyle<'f>) -> MathBox {
        let (mut block, prime) = (self.block(base, context), self.upright(PRIME, context));
        let kern = block.kern + prime.width;
        block.append(prime);
        block.kern = kern;
        block
    }

    /// How far a superscript is raised, and a subscript lowered.
    fn shifts(
        &self,
        base: Option<&MathBox>,
        below: Option<&MathBox>,
        above: Option<&MathBox>,
        context: MathStyle,
    ) -> (i64, i64) {
        let parameters = self.parameters;
        let x_height = em(parameters.x_height);
        let (mut up, mut down) = base.map_or((0, 0), |base| {
            ((base.height - em(parameters.sup_drop)).max(0), base.depth + em(parameters.sub_drop))
        });
        let least_up = match context {
            MathStyle { is_cramped: true, .. } => parameters.sup3,
            MathStyle { is_script: true, .. } => parameters.sup2,
            _ => parameters.sup1,
        };
        if let Some(above) = above {
            up = up.max(em(least_up)).max(above.depth + x_height / 4);
        }
        match (below, above) {
            (Some(below), None) => {
                down = down.max(em(parameters.sub1)).max(below.height - x_height * 4 / 5)
            }
            (Some(below), Some(above)) => {
                down = down.max(em(parameters.sub2));
                let lack = above.depth - up + below.height - down
                    + 4 * em(parameters.default_rule_thickness);
                if lack > 0 {
                    let rise = (x_height * 4 / 5 - up + above.depth).max(0);
                    (up, down) = (up + rise, down + lack - rise);
                }
            }
            _ => {}
        }
        (up, down)
    }

    pub(super) fn scripts<'f>(
        &mut self,
        mut base: MathBox,
        is_character: bool,
        (below, above): ScriptPair<'f>,
        context: MathStyle<'f>,
    ) -> MathBox {
        let below = below.map(|part| self.block(part, context.script().cramped()));
        let above = above.map(|part| self.block(part, context.script()));
        let (up, down) = self.shifts(
            Some(&base).filter(|_| !is_character),
            below.as_ref(),
            above.as_ref(),
            context,
        );
        let mut widest = i64::MIN;
        for (script, left, down) in [(above, 0, -up), (below, base.kern, down)] {
            let Some(script) = script else { continue };
            widest = widest.max(script.width - left);
            base.height = base.height.max(script.height - down);
            base.depth = base.depth.max(script.depth + down);
            base.lay_over(script, -left, down);
        }
        let width = (base.width + widest + em(self.parameters.script_space)).max(0);
        base.skip(width - base.width);
        base.width = width;
        base
    }

    pub(super) fn limits<'f>(
        &mut self,
        base: &'f Formula,
        below: Option<&'f Formula>,
        above: Option<&'f Formula>,
        context: MathStyle<'f>,
    ) -> MathBox {
        let parameters = self.parameters;
        let below = below.map(|part| self.block(part, context.script().cramped()));
        let above = above.map(|part| self.block(part, context.script()));
        let base = self.block(base, context);
        let (kern, margin) = (base.kern, em(parameters.big_op_spacing5));
        let limits = || {
            [(&below, kern), (&above, -kern)]
                .into_iter()
                .filter_map(|(limit, kern)| Some((limit.as_ref()?.width, kern)))
        };
        let middle = limits().fold(base.width, |most, (width, kern)| most.max(width + kern)) / 2;
        let mut block = base.outline();
        (block.width, block.kern) =
            (limits().fold(base.width, |most, (width, _)| most.max(width)), 0);
        if let Some(above) = above {
            let up = (em(parameters.big_op_spacing1) + above.depth)
                .max(em(parameters.big_op_spacing3))
                + base.height;
            block.height = up + above.height + margin;
            let right = middle + (kern - above.width) / 2;
            block.lay_over(above, right, -up);
        }
        if let Some(below) = below {
            let down = (em(parameters.big_op_spacing2) + below.height)
                .max(em(parameters.big_op_spacing4))
                + base.depth;
            block.depth = down + below.depth + margin;
            let right = middle + (-kern - below.width) / 2;
            block.lay_over(below, right, down);
        }
        let right = middle - base.width / 2;
        block.lay_over(base, right, 0);
        block.skip(block.width);
        block
    }

    pub(super) fn fraction<'f>(
        &mut self,
        above: &'f Formula,
        below: &'f Formula,
        is_small: bool,
        context: MathStyle<'f>,
    ) -> MathBox {
        let parameters = self.parameters;
        let context = if is_small { context.script() } else { context };
        let (above, below) = (self.block(above, context), self.block(below, context.cramped()));
        let (axis, thickness) = (em(parameters.axis_height), parameters.default_rule_thickness);
        let (least_up, least_down, gap) = match is_small {
            true => (parameters.num2, parameters.denom2, thickness),
            false => (parameters.num1, parameters.denom1, 3 * thickness),
        };
        let gap = em(thickness) / 2 + em(gap);
        let up = em(least_up).max(above.depth + axis + gap);
        let down = em(least_down).max(below.height - axis + gap);
        let narrowest = if parameters.draw_lines == 0 { CELL } else { i64::MIN };
        let (margin, overhang) = (parameters.null_delimiter_space, parameters.over_hang);
        let width = above.width.max(below.width).max(narrowest) + em(2 * (margin + overhang));
        let mut block = MathBox::of_width(width);
        (block.height, block.depth) = (up + above.height, down + below.depth);
        for (part, down) in [(above, -up), (below, down)] {
            let right = (width - part.width) / 2;
            block.lay_over(part, right, down);
        }
        block.skip(em(margin));
        block.continue_with(self.rule(width - em(2 * margin)), -axis);
        block.skip(em(margin));
        block
    }
}
