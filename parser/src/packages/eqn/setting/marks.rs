//! Accents, bars, roots and large brackets.

use rman_devices::Device;

use super::rows::is_character;
use super::{EquationSetter, MathStyle};
use crate::packages::eqn::block::{CELL, LINE, MathBox, em, steps};
use crate::packages::eqn::fences::{Fence, fence};
use crate::packages::eqn::formula::Formula;

/// A box with a line that `escape` draws. The length is clamped to that of the longest line of
/// text.
fn line(escape: &str, length: i64, rest: &str) -> MathBox {
    let cells = steps(length, CELL).clamp(-i64::from(i16::MAX), i16::MAX.into());
    MathBox::of_text(format!(r"\{escape}{}u{rest}'", cells * CELL), cells)
}

fn lowered(inner: MathBox, down: i64) -> MathBox {
    let mut block = inner.outline();
    let rows = steps(down, LINE) * LINE;
    (block.height, block.depth) = ((-rows).max(0), rows.max(0));
    block.continue_with(inner, down);
    block
}

impl EquationSetter<'_, '_> {
    pub(super) fn rule(&self, length: i64) -> MathBox {
        match self.parameters.draw_lines {
            // Even the shortest rule is drawn with one character.
            0 if steps(length, CELL) == 0 => MathBox::of_text(r"\z\[ru]".into(), 0),
            0 => line("l'", length, r"\&\[ru]"),
            _ => line("D'l ", length, " 0"),
        }
    }

    pub(super) fn accent<'f>(
        &mut self,
        base: &'f Formula,
        accent: MathBox,
        is_below: bool,
        context: MathStyle<'f>,
    ) -> MathBox {
        let base = self.block(base, if is_below { context } else { context.cramped() });
        let half = (base.width / 2).max(accent.width / 2);
        let mut block = base.outline();
        block.width = 2 * half;
        let down = if is_below {
            (block.depth, block.kern) = (base.depth + accent.depth, 0);
            base.depth
        } else {
            let up = (base.height - em(self.parameters.x_height)).max(0);
            block.height = accent.height + up;
            -up
        };
        for (part, down) in [(accent, down), (base, 0)] {
            let right = half - part.width / 2;
            block.lay_over(part, right, down);
        }
        block.skip(block.width);
        block
    }

    pub(super) fn bar<'f>(
        &mut self,
        base: &'f Formula,
        is_below: bool,
        context: MathStyle<'f>,
    ) -> MathBox {
        let parameters = self.parameters;
        let gap = em(7 * parameters.default_rule_thickness) / 2;
        if is_character(base) {
            let down = if is_below { gap } else { -gap - em(parameters.x_height) };
            let rule = lowered(self.rule(em(parameters.accent_width)), down);
            return self.accent(base, rule, is_below, context);
        }
        let base = self.block(base, if is_below { context } else { context.cramped() });
        let (mut block, room) = (base.outline(), em(5 * parameters.default_rule_thickness));
        if is_below {
            (block.depth, block.kern) = (base.depth + room, 0);
        } else {
            block.height += room;
        }
        block.lay_over(
            self.rule(base.width),
            0,
            if is_below { base.depth + gap } else { -base.height - gap },
        );
        block.continue_with(base, 0);
        block
    }

    pub(super) fn root<'f>(&mut self, base: &'f Formula, context: MathStyle<'f>) -> MathBox {
        let base = self.block(base, context.cramped());
        let thickness = em(self.parameters.default_rule_thickness);
        let clearance =
            if context.is_script { thickness } else { em(self.parameters.x_height) } / 4;
        let up = base.height + 2 * thickness + clearance;
        let mut sign = self.text(r"\[sqrt]");
        let (sign_width, length) = (sign.width, base.width.max(CELL));
        // ASCII has no overline, so an underscore on the row above stands in for it.
        let (character, rise) = match self.roff.config().device {
            Device::Ascii => ("ru", LINE),
            _ => ("sqrtex", 0),
        };
        sign.continue_with(line("l'", length, &format!(r"\&\[{character}]")), -rise);
        let mut block = base.outline();
        block.tab = base.tab.map(|(tab, at)| (tab, at + sign_width));
        (block.width, block.height) = (sign_width + length, base.height.max(up + rise) + thickness);
        block.depth = base.depth.max(-up);
        block.lay_over(sign, 0, -up);
        let right = (block.width - base.width + sign_width) / 2;
        block.lay_over(base, right, 0);
        block.skip(block.width);
        block
    }

    fn fence(&mut self, name: &str, is_left: bool, context: MathStyle) -> MathBox {
        if name.is_empty() {
            return MathBox::default();
        }
        let parts = match fence(name, is_left, self.roff.config().device) {
            Fence::Whole(text) => vec![self.upright(text, context)],
            Fence::Parts(names) => {
                names.iter().map(|name| self.text(&format!(r"\[{name}]"))).collect()
            }
        };
        let axis = em(self.parameters.axis_height);
        let mut block = MathBox::of_width(parts[0].width);
        (block.height, block.depth) = (axis, -axis);
        parts.into_iter().for_each(|part| block.lay_over(part, 0, -axis));
        block.skip(block.width);
        block
    }

    pub(super) fn fenced<'f>(
        &mut self,
        left: &str,
        base: &'f Formula,
        right: &str,
        context: MathStyle<'f>,
    ) -> MathBox {
        let mut block = self.fence(left, true, context);
        block.append(self.block(base, context));
        block.append(self.fence(right, false, context));
        block
    }
}
