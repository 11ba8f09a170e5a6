//! Places the atoms of a paragraph in lines.

use std::mem;

use super::atoms::{Atom, Content, Joint, Paragraph, width_of};
use super::breaking::{self, LOOSEST, Room};
use super::faces::{Kind, TextStyle};
use super::spans::Style;
use super::{ASCENT, DESCENT, Setter};
use crate::font::{GlyphRange, Ligatures};
use crate::frame::{Frame, Ink, Mark, Text};
use crate::geometry::{Length, point};
use crate::structure::{Detail, ElementId, Role};

/// The leading of an example, relative to that of text. The fixed face is scaled down, and its
/// lines for drawing boxes meet at this distance.
const EXAMPLE_LEADING: f32 = 0.8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alignment {
    Justified,
    Left,
    Center,
    Right,
}

/// Where the lines of a paragraph go.
#[derive(Clone, Copy)]
pub struct Measure {
    pub left: Length,
    pub width: Length,
    /// The indent of the lines that continue a broken one.
    pub hanging: Length,
    pub alignment: Alignment,
}

pub struct Line {
    /// Its origin is at the left edge of the page's text, and its width reaches from there.
    pub frame: Frame,
    pub ends_in_hyphen: bool,
}

impl Setter<'_> {
    pub fn lines(
        &mut self,
        mut text: Paragraph,
        measure: Measure,
        element: ElementId,
    ) -> Vec<Line> {
        let room = Room {
            first_line: measure.width,
            later_lines: measure.width - measure.hanging,
            is_justified: measure.alignment == Alignment::Justified,
            em: text.base.size,
        };
        if text.natural_width() > room.first_line + Length::TOLERANCE {
            text.fit_into(room.later_lines, &self.shaper);
        }
        let Paragraph { mut atoms, styles, base } = text;
        let mut placer = Placer { setter: self, styles: &styles, base, element, formula: element };
        let mut lines = Vec::new();
        for atoms in atoms.split_inclusive_mut(|atom| atom.joint == Joint::End) {
            for range in breaking::break_lines(atoms, room) {
                let indent = if range.start > 0 { measure.hanging } else { Length::ZERO };
                let (left, width) = (measure.left + indent, measure.width - indent);
                lines.push(placer.line(&mut atoms[range], Measure { left, width, ..measure }));
            }
        }
        lines
    }
}

struct Placer<'p, 'c> {
    setter: &'p mut Setter<'c>,
    styles: &'p [Style],
    base: TextStyle,
    element: ElementId,
    /// The element of the last equation, which may go on over several lines.
    formula: ElementId,
}

impl Placer<'_, '_> {
    fn line(&mut self, atoms: &mut [Atom], measure: Measure) -> Line {
        let (mut lefts, right) = positions(atoms, measure, self.base.size);
        self.mirror_right_to_left(atoms, &mut lefts);
        let leading = if self.base.kind == Kind::Example { EXAMPLE_LEADING } else { 1.0 };
        let em = self.base.size * leading;
        let marks = Vec::with_capacity(atoms.len());
        let mut frame = Frame { width: right, ascent: em * ASCENT, descent: em * DESCENT, marks };

        let (styles, ending) = (self.styles, atoms[atoms.len() - 1].joint);
        let link_of = |atom: &Atom| styles[atom.style as usize].link;
        let (mut lefts, mut element) = (&lefts[..], self.element);
        for group in atoms.chunk_by_mut(|a, b| link_of(a) == link_of(b)) {
            let (own, later) = lefts.split_at(group.len());
            (lefts, element) = (later, self.element);
            if let Some(target) = link_of(&group[0]) {
                element = self.setter.structure.add(Role::Link, element);
                let right = own[own.len() - 1] + group[group.len() - 1].width;
                let ink = Ink::Link { width: right - own[0], height: em * 1.05, target };
                frame.marks.push(Mark {
                    at: point(own[0], -em * 0.8),
                    ink,
                    element: Some(element),
                });
            }
            for (atom, &left) in group.iter_mut().zip(own) {
                self.place(atom, left, element, &mut frame);
            }
        }
        if let Joint::Hyphen(width) = ending {
            let style = styles[atoms[atoms.len() - 1].style as usize];
            let glyphs = self.setter.shaper.shape("-", style.face, Ligatures::Off);
            frame.marks.push(text_mark(glyphs, style, right - width, false, element));
        }
        frame.marks.shrink_to_fit();
        Line { frame, ends_in_hyphen: matches!(ending, Joint::Hyphen(_)) }
    }

    fn place(&mut self, atom: &mut Atom, left: Length, element: ElementId, line: &mut Frame) {
        let style = self.styles[atom.style as usize];
        match &mut atom.content {
            Content::Glyphs(glyphs) if glyphs.start == glyphs.end => {}
            Content::Glyphs(glyphs) => {
                let has_space =
                    matches!(atom.joint, Joint::Space(_) | Joint::InnerSpace(_) | Joint::End);
                line.marks.push(text_mark(*glyphs, style, left, has_space, element));
                if style.size > self.base.size {
                    line.ascent = line.ascent.max(style.size * ASCENT);
                }
            }
            Content::Formula(part) => {
                let (mut frame, description) = mem::take(&mut **part);
                if let Some(description) = description {
                    self.formula = self.setter.structure.add(Role::Formula, element);
                    self.setter.structure.describe(self.formula, Detail::Description(description));
                }
                frame.ascent += self.base.size * 0.1;
                frame.descent += self.base.size * 0.1;
                line.insert(point(left, Length::ZERO), frame.part_of(Some(self.formula)));
            }
        }
    }

    /// Reverses the order of neighbouring words in Hebrew or Arabic. The shaper has reversed the
    /// letters within each.
    fn mirror_right_to_left(&self, atoms: &[Atom], lefts: &mut [Length]) {
        let shaper = &self.setter.shaper;
        let is_reversed = |atom: &Atom| match atom.content {
            Content::Glyphs(glyphs) => shaper.glyphs(glyphs).iter().any(|glyph| {
                shaper.text_of(glyph).starts_with(|c| ('\u{590}'..='\u{8ff}').contains(&c))
            }),
            Content::Formula(_) => false,
        };
        let mut start = 0;
        for run in atoms.chunk_by(|a, b| is_reversed(a) && is_reversed(b)) {
            let own = &mut lefts[start..start + run.len()];
            if let [_, .., last] = run {
                let ends = own[0] + own[own.len() - 1] + last.width;
                own.iter_mut().zip(run).for_each(|(left, atom)| *left = ends - *left - atom.width);
            }
            start += run.len();
        }
    }
}

fn text_mark(
    glyphs: GlyphRange,
    style: Style,
    left: Length,
    has_space: bool,
    element: ElementId,
) -> Mark {
    let Style { size, color, rise, .. } = style;
    let ink = Ink::Text(Text { glyphs, size, color, has_space });
    Mark { at: point(left, -rise), ink, element: Some(element) }
}

/// The left edge of each atom in a line, and the line's right edge.
fn positions(atoms: &[Atom], measure: Measure, em: Length) -> (Vec<Length>, Length) {
    let (inner, last) = (&atoms[..atoms.len() - 1], &atoms[atoms.len() - 1]);
    let slack = measure.width - width_of(atoms);
    let give = if slack < Length::ZERO { breaking::shrink } else { breaking::stretch };
    let ratio = slack / em / inner.iter().map(|atom| give(atom.joint)).sum::<f32>();
    let is_spread = measure.alignment == Alignment::Justified
        && (-1.1..=if last.joint == Joint::End { 0.0 } else { LOOSEST }).contains(&ratio);
    let mut x = match measure.alignment {
        Alignment::Justified | Alignment::Left => measure.left,
        Alignment::Center => measure.left + slack / 2.0,
        Alignment::Right => measure.left + slack,
    };
    let mut lefts = Vec::with_capacity(atoms.len());
    for atom in inner {
        lefts.push(x);
        x += atom.width + atom.joint.width();
        if is_spread {
            x += em * ratio * give(atom.joint);
        }
    }
    lefts.push(x);
    (lefts, x + last.width + last.joint.width_at_break())
}
