//! One font, with its measurements and outlines.

use rustybuzz::ttf_parser::{GlyphId, OutlineBuilder, name_id};

use crate::geometry::Segment;

/// The height of a lower-case x that fonts are scaled towards, in ems. It is a little above the
/// text face's, which therefore keeps its size.
const X_HEIGHT: f32 = 0.445;

pub struct Font<'c> {
    /// The file, which may hold several fonts, and this font's place in it.
    pub data: &'c [u8],
    pub index: u32,
    pub tables: rustybuzz::Face<'c>,
    /// What a size is multiplied by, so that this font looks as large as the text face.
    pub scale: f32,
    /// The glyph of a space.
    pub space: Option<u16>,
}

/// How far a glyph's ink reaches from its origin, in ems.
#[derive(Clone, Copy, Default)]
pub struct Bounds {
    pub right: f32,
    pub top: f32,
    /// Negative below the baseline.
    pub bottom: f32,
}

impl<'c> Font<'c> {
    pub fn new(data: &'c [u8], index: u32) -> Option<Self> {
        let tables = rustybuzz::Face::from_slice(data, index)?;
        let mut font = Self { data, index, tables, scale: 1.0, space: None };
        font.space = font.glyph(' ');
        if let Some(x) = font.glyph('x') {
            font.scale = ((X_HEIGHT / font.bounds(x).top).clamp(0.8, 1.0) * 20.0).round() / 20.0;
        }
        Some(font)
    }

    pub fn glyph(&self, character: char) -> Option<u16> {
        self.tables.glyph_index(character).map(|glyph| glyph.0).filter(|&glyph| glyph != 0)
    }

    /// The PostScript name, without any character that could be syntax in an output file.
    pub fn name(&self) -> String {
        let names = self.tables.names().into_iter();
        let mut names = names.filter(|name| name.name_id == name_id::POST_SCRIPT_NAME);
        let name = names.find_map(|name| name.to_string()).unwrap_or_else(|| "Unnamed".into());
        name.chars().filter(|&c| c.is_ascii_alphanumeric() || c == '-').take(63).collect()
    }

    pub fn to_ems(&self, units: impl Into<i32>) -> f32 {
        units.into() as f32 / self.tables.units_per_em() as f32
    }

    /// A length in whole thousandths of an em, the unit of fonts in PDF and PostScript.
    pub fn to_thousandths(&self, units: impl Into<i32>) -> f32 {
        (self.to_ems(units) * 1000.0).round()
    }

    /// A glyph's advance as the output files state it, in thousandths of an em.
    pub fn width(&self, glyph: u16) -> f32 {
        self.to_thousandths(self.tables.glyph_hor_advance(GlyphId(glyph)).unwrap_or(0))
    }

    pub fn bounds(&self, glyph: u16) -> Bounds {
        self.tables.glyph_bounding_box(GlyphId(glyph)).map_or(Bounds::default(), |ink| Bounds {
            right: self.to_ems(ink.x_max),
            top: self.to_ems(ink.y_max),
            bottom: self.to_ems(ink.y_min),
        })
    }

    /// A glyph's outline in ems, with `y` growing upwards as it does in fonts.
    pub fn outline(&self, glyph: u16) -> impl Iterator<Item = Segment<[f32; 2]>> + use<> {
        let (mut pen, unit) = (Pen::default(), self.to_ems(1));
        self.tables.outline_glyph(GlyphId(glyph), &mut pen);
        pen.segments.into_iter().map(move |segment| segment.map(|at| at.map(|value| value * unit)))
    }
}

#[derive(Default)]
struct Pen {
    segments: Vec<Segment<[f32; 2]>>,
    at: [f32; 2],
}

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.at = [x, y];
        self.segments.push(Segment::Move(self.at));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.at = [x, y];
        self.segments.push(Segment::Line(self.at));
    }

    /// The equal cubic curve has its control points two thirds of the way to the quadratic one's.
    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let towards = |from: f32, control: f32| from + (control - from) * 2.0 / 3.0;
        let [x0, y0] = self.at;
        self.curve_to(towards(x0, x1), towards(y0, y1), towards(x, x1), towards(y, y1), x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.at = [x, y];
        self.segments.push(Segment::Curve([[x1, y1], [x2, y2], self.at]));
    }

    fn close(&mut self) {}
}
