//! Places the parts of an equation, by the rules of The TeXbook's appendix G.
//!
//! On a terminal, characters have neither height nor depth.

mod marks;
mod rows;
mod scripts;
mod stacks;

use std::fmt::Write;

use rman_layout::Rows;

use super::block::{CELL, LINE, MathBox, em, steps};
use super::formula::{AlignmentPoint, Equation, Formula};
use super::parameters::Parameters;
use crate::packages::{Roff, frame};

/// The charge to the expansion limit for each piece of a box, each time the box is moved.
const PIECE_COST: usize = 2;
const USUAL_LENGTH: usize = 256;

/// Which formatter will read the roff that draws an equation.
#[derive(Clone, Copy)]
pub(super) enum TargetFormatter {
    Own,
    /// Another program, as when rman runs as `eqn`. Its current fonts are not known.
    External,
}

/// The roff text that draws an equation, and leaves the fonts as they are.
pub(super) fn set(roff: &mut Roff, equation: &Equation, target: TargetFormatter) -> String {
    let Equation { formula, fonts, parameters, space } = equation;
    let style = MathStyle {
        font: &fonts.italic,
        upright: &fonts.roman,
        is_script: false,
        is_cramped: false,
    };
    let mut block = EquationSetter { roff, parameters }.block(formula, style);
    line_up(roff, &mut block);
    let mut drawn = String::with_capacity(USUAL_LENGTH);
    drawn.extend([r"\f[", &fonts.italic, "]"]);
    block.write(&mut drawn);
    let [previous, current] =
        [roff.settings().previous_font(), roff.font()].map(|font| font as u8 + 1);
    let mut text = match target {
        TargetFormatter::Own => format!(r"\&{drawn}\f{previous}\f{current}"),
        TargetFormatter::External => format!(r"\&\Z\(lh{drawn}\(lh\h'{}n'", block.advance),
    };

    let body = [parameters.body_height, parameters.body_depth].map(em);
    let excess = [block.height - body[0], block.depth - body[1]].map(|excess| excess.max(0));
    let excess = if *space == [None; 2] { excess } else { space.map(|asked| asked.map_or(0, em)) };
    for (side, sign) in [(0, -1), (1, 1)] {
        let rows = steps(excess[side], LINE).min(i16::MAX.into());
        if excess[side] > 0 && roff.register(b"0x") == 0 {
            let _ = write!(text, r"\x'{}u'", sign * rows * LINE);
        }
    }
    let needed = steps(excess[0] + excess[1], LINE).min(i16::MAX.into());
    if needed > 1 && *space == [None; 2] && !roff.layout().line().is_scratch() {
        frame::need(roff, Rows(needed as i32));
    }
    text
}

/// Notes the equation's `mark`, or moves its `lineup` under the last one.
fn line_up(roff: &mut Roff, block: &mut MathBox) {
    let kind = match (block.tab, roff.packages().eqn.mark) {
        (None, _) => 0,
        (Some((AlignmentPoint::Mark, at)), _) => {
            roff.packages_mut().eqn.mark = Some((at, block.width));
            1
        }
        (Some((AlignmentPoint::Lineup, _)), None) => 2,
        (Some((AlignmentPoint::Lineup, at)), Some((mark, marked_width))) => {
            let inner = std::mem::replace(block, block.outline());
            block.skip(mark - at);
            block.continue_with(inner, 0);
            block.skip(marked_width - mark - (block.width - at));
            2
        }
    };
    // Macro packages read the register `MK` to decide how to place a displayed equation.
    let register = roff.declare_register("MK", 0);
    roff.set_value(register, kind);
}

/// The style that a part of an equation inherits from the parts around it.
#[derive(Clone, Copy)]
struct MathStyle<'f> {
    /// The font for letters. `upright` is the font for other characters.
    font: &'f str,
    upright: &'f str,
    is_script: bool,
    /// Whether something lies above this part, such as a root's bar, so that its superscripts are
    /// raised less.
    is_cramped: bool,
}

impl MathStyle<'_> {
    fn script(self) -> Self {
        Self { is_script: true, ..self }
    }

    fn cramped(self) -> Self {
        Self { is_cramped: true, ..self }
    }
}

struct EquationSetter<'s, 'c> {
    roff: &'s mut Roff<'c>,
    parameters: &'s Parameters,
}

impl EquationSetter<'_, '_> {
    fn block<'f>(&mut self, formula: &'f Formula, context: MathStyle<'f>) -> MathBox {
        if self.roff.has_stopped() {
            return MathBox::default();
        }
        let block = self.unpaid_block(formula, context);
        self.roff.spend(PIECE_COST * (block.size() + 1));
        block
    }

    fn unpaid_block<'f>(&mut self, formula: &'f Formula, context: MathStyle<'f>) -> MathBox {
        match formula {
            Formula::Character { text, is_letter: false, .. } => self.upright(text, context),
            Formula::Character { text, .. } | Formula::Text(text) => self.text(text),
            Formula::Space { is_full } => self.space(*is_full),
            Formula::Row(_) | Formula::Scripts { .. } | Formula::AlignmentPoint(_) => {
                self.row(formula, context)
            }
            Formula::Classed(_, base) | Formula::Sized(_, base) => self.block(base, context),
            Formula::InFont(font, base) => self.in_font(font, base, context),
            Formula::Fat(base) => self.fat(base, context),
            Formula::Prime(base) => self.prime(base, context),
            Formula::Limits { base, below, above } => {
                self.limits(base, below.as_deref(), above.as_deref(), context)
            }
            Formula::Fraction { above, below, is_small } => {
                self.fraction(above, below, *is_small, context)
            }
            Formula::Root(base) => self.root(base, context),
            Formula::Accent { base, accent, is_below } => {
                let accent = self.block(accent, context);
                self.accent(base, accent, *is_below, context)
            }
            Formula::Bar { base, is_below } => self.bar(base, *is_below, context),
            Formula::Moved { base, right, up } => {
                moved(self.block(base, context), em(*right), em(*up))
            }
            Formula::Centred(base) => self.centred(base, context),
            Formula::Pile(stack) => self.stacks(std::slice::from_ref(stack), false, context),
            Formula::Matrix(stacks) => self.stacks(stacks, true, context),
            Formula::Fenced { left, base, right } => self.fenced(left, base, right, context),
            Formula::Special(name, base) => self.special(name, base, context),
        }
    }

    fn cells(&mut self, text: &str) -> i64 {
        self.roff.spend(text.len());
        if self.roff.is_plain(text.as_bytes()) {
            return text.len() as i64;
        }
        let (_, width) = self.roff.quietly(|roff| roff.measure(text.as_bytes()));
        width.0.into()
    }

    fn text(&mut self, text: &str) -> MathBox {
        MathBox::of_text(text.into(), self.cells(text))
    }

    fn upright(&mut self, text: &str, context: MathStyle) -> MathBox {
        MathBox::of_text([r"\f[", context.upright, "]", text, r"\fP"].concat(), self.cells(text))
    }

    fn space(&self, is_full: bool) -> MathBox {
        let Parameters { full_space, half_space, thick_space, thin_space, .. } = *self.parameters;
        let width = if is_full {
            full_space.unwrap_or(thick_space)
        } else {
            half_space.unwrap_or(thin_space)
        };
        let mut block = MathBox::of_width(steps(em(width), CELL) * CELL);
        block.skip(block.width);
        block
    }

    fn in_font<'f>(&mut self, font: &'f str, base: &'f Formula, context: MathStyle<'f>) -> MathBox {
        let change = |font| MathBox::of_text([r"\f[", font, "]"].concat(), 0);
        let base = self.block(base, MathStyle { font, upright: font, ..context });
        let mut block = base.outline();
        [change(font), base, change(context.font)]
            .into_iter()
            .for_each(|part| block.continue_with(part, 0));
        block
    }

    /// `fat`: emboldens a part by printing it twice, slightly offset.
    fn fat<'f>(&mut self, base: &'f Formula, context: MathStyle<'f>) -> MathBox {
        let (mut block, offset) = (self.block(base, context), em(self.parameters.fat_offset));
        self.roff.spend(block.bytes());
        if self.roff.has_stopped() {
            return MathBox::default();
        }
        let again = block.clone();
        block.skip(-block.width);
        block.skip(offset);
        block.continue_with(again, 0);
        block.width += offset;
        block
    }

    fn centred<'f>(&mut self, base: &'f Formula, context: MathStyle<'f>) -> MathBox {
        let base = self.block(base, context);
        let up = (base.depth - base.height) / 2 + em(self.parameters.axis_height);
        let mut block = base.outline();
        (block.height, block.depth) = ((base.height + up).max(0), (base.depth - up).max(0));
        block.continue_with(base, -up);
        block.skip(0);
        block
    }

    /// `special`: calls one of the page's macros to draw a part. The macro gets the part in the
    /// string `0s` and its size in registers, and may change both.
    fn special<'f>(&mut self, name: &str, base: &'f Formula, context: MathStyle<'f>) -> MathBox {
        let base = self.block(base, context);
        let mut lines = String::from(".ds 0s \"");
        base.write(&mut lines);
        let MathBox { width, height, depth, kern, .. } = base;
        let _ = write!(
            lines,
            "\n.nr 0w 0{width:+}\n.nr 0h 0{height:+}\n.nr 0d 0{depth:+}\n.nr 0skern 0{kern:+}\n.nr 0skew 0\n.{name}\n"
        );
        self.roff.run_lines(lines.as_bytes());
        let drawn = self.roff.copied(br"\*(0s");
        let mut block = self.text(&String::from_utf8_lossy(&drawn));
        let [width, height, depth, kern] =
            [&b"0w"[..], b"0h", b"0d", b"0skern"].map(|name| i64::from(self.roff.register(name)));
        (block.width, block.height, block.depth, block.kern) =
            (width, height.max(0), depth.max(0), kern);
        block
    }
}

fn moved(base: MathBox, right: i64, up: i64) -> MathBox {
    let mut block = base.outline();
    block.tab = base.tab.map(|(tab, at)| (tab, at + right));
    block.width += right;
    if up > 0 {
        block.height += up;
    } else if up < 0 {
        block.depth = (base.depth - up).max(0);
    }
    block.skip(right);
    block.continue_with(base, -up);
    if up != 0 {
        block.skip(0);
    }
    block
}
