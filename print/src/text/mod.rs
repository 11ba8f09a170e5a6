//! Sets text: inlines in, lines out.
//!
//! The phases are a file each. `spans` gives the text its styles, `words` finds where a word may be
//! broken, `shaping` makes `atoms` of the pieces, `breaking` chooses among the breaks, and `lines`
//! places the glyphs.

mod atoms;
mod breaking;
mod faces;
mod lines;
mod quotes;
mod shaping;
mod spans;
mod words;

use rman_layout::Patterns;

pub use atoms::Paragraph;
pub use faces::{Kind, TextStyle};
pub use lines::{Alignment, Line, Measure};

use crate::font::{Face, Ligatures, Shaper};
use crate::frame::{Color, Frame, Ink, Text};
use crate::geometry::{Length, Point};
use crate::links::Links;
use crate::structure::Structure;

/// How far a line reaches above and below its baseline, in ems. Their sum is the leading.
pub const ASCENT: f32 = 0.91;
pub const DESCENT: f32 = 0.32;

/// The state for turning text into lines of glyphs: fonts, settings and caches.
pub struct Setter<'c> {
    pub shaper: Shaper<'c>,
    pub links: Links,
    pub structure: Structure,
    /// How the current manual is hyphenated, if it is.
    pub patterns: Option<Patterns>,
    /// Whether the current manual is a paper or a book. Their authors expect curly quotes even in
    /// examples, as troff prints them.
    pub is_document: bool,
}

impl Setter<'_> {
    /// A few words on one line, such as a running head or a bullet.
    pub fn label(&mut self, text: &str, face: Face, size: Length, color: Color) -> Frame {
        let glyphs = self.shaper.shape(text, face, Ligatures::Off);
        let mut frame = Frame {
            width: size * self.shaper.advance(glyphs),
            ascent: size * ASCENT,
            descent: size * DESCENT,
            marks: Vec::new(),
        };
        frame.draw(Point::default(), Ink::Text(Text { glyphs, size, color, has_space: true }));
        frame
    }
}
