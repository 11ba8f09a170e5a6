//! Sets equations, by a small part of TeX's rules. Frames here are measured by their ink.

mod signs;

use rman_document::tree::Formula;

use crate::font::{Face, Ligatures, Shaper};
use crate::frame::{Color, Frame, Ink, Text};
use crate::geometry::{Length, Point, point, pt};
use signs::Class;

/// The height of a fraction's bar and of a minus sign, in ems.
const AXIS: f32 = 0.26;
/// The thickness of a bar, in ems.
const BAR: f32 = 0.045;
/// The least space between parts that stand above one another, in ems.
const GAP: f32 = 0.12;
const SMALLEST: Length = pt(5.0);
/// A taller part is scaled down, so that it fits on any page.
const TALLEST: Length = pt(160.0);

/// A part of an equation. A line may end after one that has a space.
pub struct Part {
    pub frame: Frame,
    pub space_after: Option<Length>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Level {
    Display,
    Inline,
    Script,
}

#[derive(Clone, Copy)]
struct Style {
    size: Length,
    level: Level,
    /// The face that the equation asks for, in place of the usual one.
    face: Option<Face>,
}

impl Style {
    fn script(self) -> Self {
        Self { size: (self.size * 0.72).max(SMALLEST.min(self.size)), level: Level::Script, ..self }
    }

    fn within_fraction(self) -> Self {
        match self.level {
            Level::Display => Self { level: Level::Inline, ..self },
            _ => self.script(),
        }
    }
}

pub fn set(formula: &Formula, size: Length, is_display: bool, shaper: &mut Shaper) -> Vec<Part> {
    let level = if is_display { Level::Display } else { Level::Inline };
    let (mut math, style) = (Math { shaper }, Style { size, level, face: None });
    let mut parts = match formula {
        Formula::Sequence { parts } => math.row(parts, style),
        _ => math.row(std::slice::from_ref(formula), style),
    };
    for Part { frame, .. } in parts.iter_mut().filter(|part| part.frame.height() > TALLEST) {
        frame.scale(TALLEST / frame.height());
    }
    parts
}

struct Math<'m, 'c> {
    shaper: &'m mut Shaper<'c>,
}

impl Math<'_, '_> {
    fn frame(&mut self, formula: &Formula, style: Style) -> Frame {
        let upright = style.face.unwrap_or(Face::REGULAR);
        match formula {
            Formula::Sequence { parts } => joined(self.row(parts, style)),
            &Formula::Styled { bold, italic, ref parts, .. } => {
                let face = Face { is_fixed: false, is_bold: bold, is_italic: italic };
                joined(self.row(parts, Style { face: Some(face), ..style }))
            }
            Formula::Name { text } if signs::is_variable(text) => {
                self.text(text, style.face.unwrap_or(Face::ITALIC), style.size)
            }
            Formula::Name { text } | Formula::Number { text } | Formula::Text { text } => {
                self.text(text, upright, style.size)
            }
            Formula::Operator { text } => self.operator(text, style),
            Formula::Fraction { numerator, denominator } => {
                let [above, below] =
                    [numerator, denominator].map(|part| self.frame(part, style.within_fraction()));
                fraction(above, below, style)
            }
            Formula::Root { base } => signs::radical(self.frame(base, style), style.size),
            Formula::Scripts { base, below, above } => {
                self.scripts(base, below.as_deref(), above.as_deref(), style)
            }
            Formula::Limits { base, below, above } => {
                self.limits(base, below.as_deref(), above.as_deref(), style)
            }
            Formula::Matrix { rows } => self.matrix(rows, style),
            _ => self.text(&formula.to_plain(), upright, style.size),
        }
    }

    fn text(&mut self, text: &str, face: Face, size: Length) -> Frame {
        let glyphs = self.shaper.shape(text, face, Ligatures::Off);
        let ink = self.shaper.glyphs(glyphs).iter().map(|glyph| self.shaper.bounds(glyph));
        let reach =
            ink.map(|ink| (ink.top, ink.bottom)).reduce(|a, b| (a.0.max(b.0), a.1.min(b.1)));
        let (top, bottom) = reach.unwrap_or_default();
        let width = size * (self.shaper.advance(glyphs) + self.shaper.overhang(glyphs));
        let mut frame = Frame { width, ascent: size * top, descent: size * -bottom, marks: vec![] };
        let text = Text { glyphs, size, color: Color::BLACK, has_space: false };
        frame.draw(Point::default(), Ink::Text(text));
        frame
    }

    fn operator(&mut self, sign: &str, style: Style) -> Frame {
        let Some(large) = signs::large_operator(sign) else {
            return self.text(signs::typeset(sign), Face::REGULAR, style.size);
        };
        let scale = if style.level == Level::Display { 1.7 } else { 1.1 };
        on_axis(self.text(large, Face::REGULAR, style.size * scale), style.size)
    }

    /// Sets parts side by side. Brackets at the ends grow to the height of what they enclose.
    fn row(&mut self, formulas: &[Formula], style: Style) -> Vec<Part> {
        let classes = signs::classes(formulas);
        let mut parts: Vec<_> = (formulas.iter().enumerate())
            .map(|(at, formula)| {
                let mut frame = self.frame(formula, style);
                let next = classes.get(at + 1).filter(|_| style.level != Level::Script);
                let space = style.size * next.map_or(0.0, |&next| classes[at].space_before(next));
                let may_break = next.is_some()
                    && matches!(classes[at], Class::Relation | Class::Binary | Class::Separator);
                frame.width += if may_break { Length::ZERO } else { space };
                Part { frame, space_after: may_break.then_some(space) }
            })
            .collect();
        let axis = style.size * AXIS;
        let reach = |Part { frame, .. }: &Part| (frame.ascent - axis).max(frame.descent + axis);
        let reach = parts.iter().map(reach).fold(Length::ZERO, Length::max);
        for at in
            [0, parts.len().saturating_sub(1)].into_iter().filter(|_| reach > style.size * 0.7)
        {
            if let Some(Formula::Operator { text }) = formulas.get(at)
                && let Some(tall) = signs::bracket(text, reach * 2.1, style.size, self.shaper)
            {
                parts[at].frame = on_axis(tall, style.size);
            }
        }
        parts
    }

    fn scripts(
        &mut self,
        base: &Formula,
        below: Option<&Formula>,
        above: Option<&Formula>,
        style: Style,
    ) -> Frame {
        let (em, mut frame) = (style.size, self.frame(base, style));
        let (x, rise) = (frame.width + em * 0.03, (frame.ascent - em * 0.3).max(em * 0.38));
        let mut drop = frame.descent.max(em * 0.17);
        let [below, above] = [below, above].map(|part| Some(self.frame(part?, style.script())));
        if let Some(above) = above {
            let rise = rise.max(above.descent + em * GAP);
            let clearance = above.descent - rise + em * GAP;
            drop = below.as_ref().map_or(drop, |below| drop.max(clearance + below.ascent));
            frame.insert(point(x, -rise), above);
        }
        if let Some(below) = below {
            frame.insert(point(x, drop.max(below.ascent - em * 0.38)), below);
        }
        frame.width += em * 0.04;
        frame
    }

    fn limits(
        &mut self,
        base: &Formula,
        below: Option<&Formula>,
        above: Option<&Formula>,
        style: Style,
    ) -> Frame {
        let base = match base {
            Formula::Name { text } if signs::large_operator(text).is_some() => {
                self.operator(text, style)
            }
            _ => self.frame(base, style),
        };
        let [below, above] = [below, above].map(|part| Some(self.limit(part?, base.width, style)));
        let gap = style.size * GAP;
        let above = above.map(|above| (-base.ascent - gap - above.descent, above));
        let below = below.map(|below| (base.descent + gap + below.ascent, below));
        centred([above, Some((Length::ZERO, base)), below].into_iter().flatten().collect())
    }

    /// A limit or an accent, for a base of some width.
    fn limit(&mut self, formula: &Formula, width: Length, style: Style) -> Frame {
        match formula {
            Formula::Operator { text } if signs::is_bar(text) => {
                Frame::rule(width, style.size * BAR)
            }
            Formula::Operator { text } if signs::accent(text).is_some() => {
                self.text(signs::accent(text).unwrap_or(text), Face::REGULAR, style.size)
            }
            _ => self.frame(formula, style.script()),
        }
    }

    fn matrix(&mut self, rows: &[Vec<Formula>], style: Style) -> Frame {
        let (em, level) = (style.size, style.level);
        let style = if level == Level::Display { style.within_fraction() } else { style };
        let rows: Vec<Vec<_>> = rows
            .iter()
            .map(|row| row.iter().map(|cell| self.frame(cell, style)).collect())
            .collect();
        let mut widths = vec![Length::ZERO; rows.iter().map(Vec::len).max().unwrap_or(0)];
        for row in &rows {
            widths.iter_mut().zip(row).for_each(|(width, cell)| *width = width.max(cell.width));
        }
        let mut matrix = Frame::default();
        for row in rows {
            let mut line = Frame { ascent: em * 0.8, descent: em * 0.3, ..Frame::default() };
            let mut x = em * 0.15;
            for (cell, &width) in row.into_iter().zip(&widths) {
                line.insert(point(x + (width - cell.width) / 2.0, Length::ZERO), cell);
                x += width + em * 0.8;
            }
            matrix.insert(point(Length::ZERO, matrix.descent + line.ascent + em * 0.05), line);
        }
        matrix.width += em * 0.15;
        on_axis(matrix, em)
    }
}

fn joined(parts: Vec<Part>) -> Frame {
    let mut row = Frame::default();
    for Part { frame, space_after } in parts {
        row.append(frame, Length::ZERO);
        row.width += space_after.unwrap_or_default();
    }
    row
}

fn fraction(above: Frame, below: Frame, style: Style) -> Frame {
    let em = style.size;
    let (bar, gap) = (-em * (AXIS + BAR / 2.0), em * GAP);
    let rule = Frame::rule(above.width.max(below.width) + em * 0.2, em * BAR);
    // These minimums keep the baselines of neighbouring fractions in line.
    let (rise, drop) = if style.level == Level::Display { (0.62, 0.64) } else { (0.4, 0.34) };
    let rise = (above.descent + gap - bar).max(em * rise);
    let drop = (bar + em * BAR + gap + below.ascent).max(em * drop);
    let mut padded = Frame { width: em * 0.1, ..Frame::default() };
    padded.append(centred(vec![(-rise, above), (bar, rule), (drop, below)]), Length::ZERO);
    padded.width += em * 0.1;
    padded
}

/// Centres frames on one another. Each comes with how far it is lowered.
fn centred(frames: Vec<(Length, Frame)>) -> Frame {
    let width = frames.iter().map(|(_, frame)| frame.width).fold(Length::ZERO, Length::max);
    let mut all = Frame::default();
    for (drop, frame) in frames {
        all.insert(point((width - frame.width) / 2.0, drop), frame);
    }
    all
}

/// Moves a frame so that its middle is on the axis.
fn on_axis(frame: Frame, em: Length) -> Frame {
    centred(vec![((frame.ascent - frame.descent) / 2.0 - em * AXIS, frame)])
}
