//! A paragraph as atoms, which are the pieces that no line break divides, and the joints between
//! them.

use super::faces::TextStyle;
use super::spans::Style;
use crate::font::{GlyphRange, Shaper};
use crate::frame::Frame;
use crate::geometry::Length;

pub struct Paragraph {
    pub(super) atoms: Vec<Atom>,
    pub(super) styles: Vec<Style>,
    pub(super) base: TextStyle,
}

pub struct Atom {
    pub content: Content,
    pub width: Length,
    /// An index into [`Paragraph::styles`].
    pub style: u32,
    /// How it is joined to the next atom.
    pub joint: Joint,
}

pub enum Content {
    Glyphs(GlyphRange),
    /// A part of an equation. The first part has the text of the whole.
    Formula(Box<(Frame, Option<String>)>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Joint {
    /// No line ends here.
    Fixed,
    /// A space of some width, which a break discards.
    Space(Length),
    /// The same, within brackets or an equation, where a break reads badly.
    InnerSpace(Length),
    /// A break adds a hyphen of this width.
    Hyphen(Length),
    Compound,
    Separator,
    Ideograph,
    /// Within something that is wider than the line, and has no better place.
    Emergency,
    /// The line must end.
    End,
}

impl Joint {
    /// Its width within a line.
    pub fn width(self) -> Length {
        match self {
            Self::Space(width) | Self::InnerSpace(width) => width,
            _ => Length::ZERO,
        }
    }

    /// Its width at the end of a line.
    pub fn width_at_break(self) -> Length {
        if let Self::Hyphen(width) = self { width } else { Length::ZERO }
    }
}

impl Paragraph {
    /// The width of the longest line, if none is broken.
    pub fn natural_width(&self) -> Length {
        widest(&self.atoms, |joint| joint == Joint::End)
    }

    /// The width of the longest piece that cannot be broken.
    pub fn least_width(&self) -> Length {
        widest(&self.atoms, |joint| joint != Joint::Fixed)
    }

    /// The width up to the start of the second word.
    pub fn first_word_width(&self) -> Length {
        let is_space = |atom: &Atom| atom.joint.width() > Length::ZERO;
        let word = self.atoms.split_inclusive(is_space).next().unwrap_or_default();
        word.iter().map(|atom| atom.width + atom.joint.width()).sum()
    }

    /// Divides or shrinks whatever is wider than `room`, so that every line can fit.
    pub(super) fn fit_into(&mut self, room: Length, shaper: &Shaper) {
        if self.least_width() <= room + Length::TOLERANCE {
            return;
        }
        let groups = self.atoms.split_inclusive(|atom| atom.joint != Joint::Fixed);
        let groups: Vec<_> = groups.map(|group| (group.len(), width_of(group))).collect();
        let mut atoms = std::mem::take(&mut self.atoms).into_iter();
        for (count, width) in groups {
            if width <= room + Length::TOLERANCE {
                self.atoms.extend(atoms.by_ref().take(count));
            } else {
                atoms.by_ref().take(count).for_each(|atom| self.push_divided(atom, room, shaper));
            }
        }
    }

    fn push_divided(&mut self, mut atom: Atom, room: Length, shaper: &Shaper) {
        if matches!(atom.joint, Joint::Fixed | Joint::Hyphen(_)) {
            atom.joint = Joint::Emergency;
        }
        match &mut atom.content {
            _ if atom.width <= room => {}
            Content::Formula(part) => {
                part.0.scale(room / atom.width);
                atom.width = room;
            }
            Content::Glyphs(rest) => {
                // Small pieces let the first line fill up, without an atom for every glyph.
                let (style, size) = (atom.style, self.styles[atom.style as usize].size);
                let mut width = Length::ZERO;
                for (at, glyph) in (rest.start..).zip(shaper.glyphs(*rest)) {
                    if width > Length::ZERO && width + size * glyph.advance > room / 12.0 {
                        let content = Content::Glyphs(GlyphRange { start: rest.start, end: at });
                        self.atoms.push(Atom { content, width, style, joint: Joint::Emergency });
                        (rest.start, width) = (at, Length::ZERO);
                    }
                    width += size * glyph.advance;
                }
                atom.width = width;
            }
        }
        self.atoms.push(atom);
    }
}

/// The natural width of a line that consists of these atoms.
pub fn width_of(atoms: &[Atom]) -> Length {
    let Some((last, others)) = atoms.split_last() else { return Length::ZERO };
    let before: Length = others.iter().map(|atom| atom.width + atom.joint.width()).sum();
    before + last.width + last.joint.width_at_break()
}

fn widest(atoms: &[Atom], ends: impl Fn(Joint) -> bool) -> Length {
    atoms.split_inclusive(|atom| ends(atom.joint)).map(width_of).fold(Length::ZERO, Length::max)
}
