//! Marks, which are all that a page holds, and frames, which are groups of marks that move as one.

use crate::font::GlyphRange;
use crate::geometry::{Length, Point, Segment, point};
use crate::links::{Anchor, Target};
use crate::structure::ElementId;

/// Red, green and blue, in sRGB.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Color(pub [u8; 3]);

impl Color {
    pub const BLACK: Self = Self([0; 3]);
    pub const GREY: Self = Self([0x55; 3]);
    /// Dark enough to print as nearly black.
    pub const LINK: Self = Self([0x12, 0x3f, 0x86]);

    /// The parts from 0 to 1, rounded as they are written to a file.
    pub fn parts(self) -> [f32; 3] {
        self.0.map(|part| (f32::from(part) / 2.55).round() / 100.0)
    }
}

#[derive(Clone, Debug)]
pub struct Mark {
    pub at: Point,
    pub ink: Ink,
    /// What the mark is part of, for a screen reader. Decoration is part of nothing.
    pub element: Option<ElementId>,
}

#[derive(Clone, Debug)]
pub enum Ink {
    /// Glyphs, from the start of their baseline.
    Text(Text),
    /// A black rectangle, from its top left corner.
    Rule { width: Length, height: Length },
    /// A filled black outline.
    Shape(Box<[Segment]>),
    /// An invisible rectangle that can be clicked, from its top left corner.
    Link { width: Length, height: Length, target: Target },
    /// A place that links and bookmarks lead to.
    Anchor(Anchor),
    /// The right end of a page number. It becomes `Text` once the pages are known.
    PageNumberOf { anchor: Anchor, size: Length },
}

#[derive(Clone, Copy, Debug)]
pub struct Text {
    pub glyphs: GlyphRange,
    pub size: Length,
    pub color: Color,
    /// Whether a word ends here. The writers then add a space character, for copying and reading
    /// aloud.
    pub has_space: bool,
}

/// Marks around an origin, which is the left end of the frame's baseline.
#[derive(Clone, Debug, Default)]
pub struct Frame {
    pub width: Length,
    /// How far the frame reaches above its baseline.
    pub ascent: Length,
    /// How far it reaches below.
    pub descent: Length,
    pub marks: Vec<Mark>,
}

impl Frame {
    /// A rule that hangs from the baseline.
    pub fn rule(width: Length, height: Length) -> Self {
        let mut frame = Self { width, descent: height, ..Self::default() };
        frame.draw(Point::default(), Ink::Rule { width, height });
        frame
    }

    pub fn height(&self) -> Length {
        self.ascent + self.descent
    }

    /// Adds a mark that is part of no element. The frame does not grow.
    pub fn draw(&mut self, at: Point, ink: Ink) {
        self.marks.push(Mark { at, ink, element: None });
    }

    /// Adds the marks of another frame, with its origin at `at`. This frame does not grow.
    pub fn overlay(&mut self, at: Point, other: Self) {
        self.marks.extend(other.marks.into_iter().map(|mark| Mark { at: mark.at + at, ..mark }));
    }

    /// Like [`Self::overlay`], but this frame grows to hold the other.
    pub fn insert(&mut self, at: Point, other: Self) {
        self.width = self.width.max(at.x + other.width);
        self.ascent = self.ascent.max(other.ascent - at.y);
        self.descent = self.descent.max(other.descent + at.y);
        self.overlay(at, other);
    }

    /// Inserts another frame at the right end, lowered by `drop`.
    pub fn append(&mut self, other: Self, drop: Length) {
        self.insert(point(self.width, drop), other);
    }

    /// Makes every mark a part of `element`, or with `None` decoration.
    pub fn part_of(mut self, element: Option<ElementId>) -> Self {
        self.marks.iter_mut().for_each(|mark| mark.element = element);
        self
    }

    /// A copy that can be seen, but is not read aloud and has no links or anchors.
    pub fn decoration(&self) -> Self {
        let is_visible = |mark: &&Mark| !matches!(mark.ink, Ink::Link { .. } | Ink::Anchor(_));
        Self { marks: self.marks.iter().filter(is_visible).cloned().collect(), ..*self }
            .part_of(None)
    }

    /// Scales glyphs, rules and shapes about the origin.
    pub fn scale(&mut self, factor: f32) {
        let scaled = |at: Point| point(at.x * factor, at.y * factor);
        for length in [&mut self.width, &mut self.ascent, &mut self.descent] {
            *length = *length * factor;
        }
        for mark in &mut self.marks {
            mark.at = scaled(mark.at);
            match &mut mark.ink {
                Ink::Text(text) => text.size = text.size * factor,
                Ink::Rule { width, height } => {
                    (*width, *height) = (*width * factor, *height * factor)
                }
                Ink::Shape(outline) => outline.iter_mut().for_each(|step| *step = step.map(scaled)),
                Ink::Link { .. } | Ink::Anchor(_) | Ink::PageNumberOf { .. } => {}
            }
        }
    }
}
