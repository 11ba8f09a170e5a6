//! The signs of an equation: how they are spaced, and the ones that grow.

use rman_document::tree::Formula;

use super::{BAR, GAP};
use crate::font::{Face, Ligatures, Shaper};
use crate::frame::{Frame, Ink};
use crate::geometry::{Length, Point, Segment, point};

const RELATIONS: &str = "=<>≤≥≠≈≡∼≃≅∝≪≫→←↔⇒⇐⇔∈∉∋⊂⊃⊆⊇";
const BINARIES: &str = "+-−±∓×·⋅÷∗*∩∪∧∨⊕⊗";
const OPENING: &str = "([{⟨⌈⌊";
const CLOSING: &str = ")]}⟩⌉⌋";

/// What a part does in its row, which decides the space around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Operand,
    /// A function's name, or a sign such as ∑.
    Function,
    Relation,
    Binary,
    Separator,
    Opening,
}

impl Class {
    fn of(formula: &Formula) -> Self {
        let is_among = |signs: &str, text: &str| text.starts_with(|c| signs.contains(c));
        match formula {
            Formula::Operator { text } if is_among(RELATIONS, text) => Self::Relation,
            Formula::Operator { text } if is_among(BINARIES, text) => Self::Binary,
            Formula::Operator { text } if is_among(OPENING, text) => Self::Opening,
            Formula::Operator { text } if is_among(",;", text) => Self::Separator,
            Formula::Operator { text } if large_operator(text).is_some() => Self::Function,
            Formula::Limits { base, .. } | Formula::Scripts { base, .. }
                if Self::of(base) == Self::Function =>
            {
                Self::Function
            }
            Formula::Name { .. } if formula.is_function() => Self::Function,
            _ => Self::Operand,
        }
    }

    /// The space between this and the next part, in ems.
    pub fn space_before(self, next: Self) -> f32 {
        match (self, next) {
            (Self::Relation, Self::Relation) | (Self::Opening, _) | (_, Self::Separator) => 0.0,
            (Self::Relation, _) | (_, Self::Relation) => 0.28,
            (Self::Binary, _) | (_, Self::Binary) => 0.22,
            (Self::Function, Self::Opening) => 0.0,
            (Self::Function | Self::Separator, _) | (_, Self::Function) => 0.17,
            _ => 0.0,
        }
    }
}

/// The class of each part. A minus with no operand before it is a number's sign.
pub fn classes(formulas: &[Formula]) -> Vec<Class> {
    let mut classes: Vec<Class> = Vec::with_capacity(formulas.len());
    for class in formulas.iter().map(Class::of) {
        let is_sign = class == Class::Binary && classes.last() != Some(&Class::Operand);
        classes.push(if is_sign { Class::Opening } else { class });
    }
    classes
}

/// Whether a name is one letter. Capital Greek letters are upright by custom.
pub fn is_variable(name: &str) -> bool {
    let mut letters = name.chars();
    letters.next().is_some_and(|first| !('Α'..='Ω').contains(&first)) && letters.next().is_none()
}

/// The printer's form of a sign that was typed in ASCII.
pub fn typeset(sign: &str) -> &str {
    match sign {
        "-" => "−",
        "*" => "∗",
        "'" => "′",
        _ => sign,
    }
}

pub fn large_operator(sign: &str) -> Option<&str> {
    match sign {
        "Σ" => Some("∑"),
        "Π" => Some("∏"),
        "∑" | "∏" | "∐" | "∫" | "∮" | "⋂" | "⋃" => Some(sign),
        _ => None,
    }
}

pub fn is_bar(sign: &str) -> bool {
    matches!(sign, "‾" | "¯" | "_")
}

/// The glyph for an accent that needs no shrinking.
pub fn accent(sign: &str) -> Option<&str> {
    match sign {
        "^" => Some("ˆ"),
        "~" => Some("˜"),
        "˙" | "¨" | "ˆ" | "˜" => Some(sign),
        _ => None,
    }
}

/// A bracket whose outline is stretched to some height, if `sign` is one.
pub fn bracket(sign: &str, height: Length, em: Length, shaper: &mut Shaper) -> Option<Frame> {
    [OPENING, CLOSING, "|‖"].iter().find(|signs| signs.contains(sign))?;
    let glyphs = shaper.shape(sign, Face::REGULAR, Ligatures::Off);
    let [glyph] = shaper.glyphs(glyphs) else { return None };
    let font = shaper.font(glyph.font);
    let ink = Some(font.bounds(glyph.id)).filter(|ink| ink.top > ink.bottom)?;
    let (across, own_height) = (em * 1.15, ink.top - ink.bottom);
    // The ends of a square bracket or a brace keep their shape, and only the rest is stretched.
    let end = if "[]{}⌈⌉⌊⌋".contains(sign) { own_height / 8.0 } else { 0.0 };
    let stretch = (height - em * own_height) / (own_height - 2.0 * end);
    let place = |[x, y]: [f32; 2]| {
        let depth = ink.top - y;
        point(across * x, em * depth + stretch * (depth.min(own_height - end) - end).max(0.0))
    };
    let outline = font.outline(glyph.id).map(|segment| segment.map(place)).collect();
    let mut frame = Frame { width: across * glyph.advance, descent: height, ..Frame::default() };
    frame.draw(Point::default(), Ink::Shape(outline));
    Some(frame)
}

/// Puts a root sign around a frame.
pub fn radical(base: Frame, em: Length) -> Frame {
    let (top, bottom) = (-base.ascent.max(em * 0.6) - em * (GAP + BAR), base.descent + em * 0.08);
    let (hook, end) = (bottom - em * 0.5, base.width / em + 0.75);
    let corners = [
        (0.04, hook + em * 0.08),
        (0.19, hook),
        (0.35, bottom - em * 0.14),
        (0.6, top),
        (end, top),
        (end, top + em * BAR),
        (0.635, top + em * BAR),
        (0.345, bottom),
        (0.305, bottom),
        (0.13, hook + em * 0.08),
        (0.055, hook + em * 0.115),
    ];
    let outline = Segment::polygon(corners.map(|(x, y)| point(em * x, y)));
    let width = em * (end + 0.05);
    let mut frame = Frame { width, ascent: -top, descent: bottom, marks: Vec::new() };
    frame.draw(Point::default(), Ink::Shape(outline));
    frame.insert(point(em * 0.68, Length::ZERO), base);
    frame
}
