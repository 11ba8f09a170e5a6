//! Joins the words on a page into runs, which both PDF and PostScript show with one operator.

use crate::font::{FontId, Shaper};
use crate::frame::{Color, Ink, Mark, Text};
use crate::geometry::{Length, Point, point, pt};

/// Glyphs of one font, size and colour on one baseline.
pub struct Run<'p> {
    pub at: Point,
    pub font: FontId,
    pub size: Length,
    pub color: Color,
    pub steps: Vec<Step<'p>>,
    /// Where a viewer's pen is after the last glyph. Following its rounding keeps errors from
    /// adding up along a line.
    pen: Length,
}

pub struct Step<'p> {
    /// How far to move right before the glyph, in whole thousandths of the size.
    pub shift: f32,
    pub glyph: u16,
    /// What the glyph is copied as.
    pub text: &'p str,
}

pub fn of_marks<'p>(marks: &[Mark], shaper: &'p Shaper) -> Vec<Run<'p>> {
    let mut runs: Vec<Run> = Vec::new();
    for mark in marks {
        let Ink::Text(Text { glyphs, size, color, has_space }) = mark.ink else { continue };
        let mut x = mark.at.x;
        for glyph in shaper.glyphs(glyphs) {
            let font = shaper.font(glyph.font);
            let at = point(x + size * glyph.offset[0], mark.at.y - size * glyph.offset[1]);
            let (at, scaled) =
                (point(at.x, rounded(at.y)), rounded(size * font.scale).max(pt(0.01)));
            let goes_on = |run: &Run| {
                (run.font, run.size, run.color, run.at.y) == (glyph.font, scaled, color, at.y)
            };
            if !runs.last().is_some_and(goes_on) {
                let at = point(rounded(at.x), at.y);
                runs.push(Run {
                    at,
                    font: glyph.font,
                    size: scaled,
                    color,
                    steps: vec![],
                    pen: at.x,
                });
            }
            let text = match shaper.text_of(glyph) {
                "\u{a0}" => " ",
                text => text,
            };
            let last = runs.len() - 1;
            runs[last].push(at.x, glyph.id, text, shaper);
            x += size * glyph.advance;
        }
        if let Some(run) = runs.last_mut().filter(|_| has_space)
            && let Some(space) = shaper.font(run.font).space
        {
            run.push(run.pen, space, " ", shaper);
        }
    }
    runs
}

fn rounded(length: Length) -> Length {
    pt(length.to_points())
}

impl<'p> Run<'p> {
    fn push(&mut self, x: Length, glyph: u16, text: &'p str, shaper: &Shaper) {
        let shift = ((x - self.pen) / self.size * 1000.0).round();
        // A smaller shift cannot be seen, and is made up for later.
        let shift = if shift.abs() < 3.0 { 0.0 } else { shift };
        self.pen += self.size * (shift + shaper.font(self.font).width(glyph)) / 1000.0;
        self.steps.push(Step { shift, glyph, text });
    }
}
