//! Writes outlines as a Type 1 font, the format that every PostScript printer reads.

use std::collections::BTreeMap;
use std::fmt::Write;

use rustc_hash::FxHashSet;

use crate::font::Font;
use crate::geometry::Segment;

// The operators of a charstring.
const LINE_TO: u8 = 5;
const CURVE_TO: u8 = 8;
const CLOSE_PATH: u8 = 9;
const SET_WIDTH: u8 = 13;
const END: u8 = 14;
const MOVE_TO: u8 = 21;

/// `glyphs` has the glyph for each code, and the text that it stands for.
pub fn write(name: &str, font: &Font, glyphs: &BTreeMap<u8, (u16, &str)>, out: &mut String) {
    let ink = font.tables.global_bounding_box();
    let [left, bottom, right, top] =
        [ink.x_min, ink.y_min, ink.x_max, ink.y_max].map(|units| font.to_thousandths(units));
    _ = writeln!(
        out,
        "12 dict begin /FontName /{name} def /FontType 1 def /PaintType 0 def\n\
         /FontMatrix [.001 0 0 .001 0 0] def /FontBBox [{left} {bottom} {right} {top}] def\n\
         /Private << /BlueValues [] /MinFeature {{16 16}} /password 5839 >> def\n\
         /Encoding 256 array def 0 1 255 {{Encoding exch /.notdef put}} for\n\
         /CharStrings {} dict def\n\
         /G {{CharStrings 2 index 3 -1 roll put Encoding 3 1 roll put}} def\n\
         CharStrings /.notdef {} put",
        glyphs.len() + 1,
        hexadecimal(&encrypted(charstring(0.0, [].into_iter())))
    );
    let mut names = FxHashSet::default();
    for (code, &(glyph, text)) in glyphs {
        let mut name = glyph_name(text);
        if text.is_empty() || !names.insert(name.clone()) {
            _ = write!(name, ".{code}");
        }
        let program = encrypted(charstring(font.width(glyph), font.outline(glyph)));
        _ = writeln!(out, "{code} /{name}\n{} G", hexadecimal(&program));
    }
    out.push_str("currentdict end dup /G undef dup /FontName get exch definefont pop\n");
}

/// The name from which Adobe's rules derive the text, so that it can be copied after `ps2pdf`.
fn glyph_name(text: &str) -> String {
    const MOST_CHARACTERS: usize = 8;
    let name = |character: char| match u32::from(character) {
        // Ghostscript would read `f_i` as the one character U+FB01.
        _ if character.is_ascii_alphabetic() && text.len() == 1 => character.to_string(),
        code @ ..=0xffff => format!("uni{code:04X}"),
        code => format!("u{code:X}"),
    };
    let names: Vec<_> = text.chars().take(MOST_CHARACTERS).map(name).collect();
    if names.is_empty() { "uni200B".into() } else { names.join("_") }
}

fn charstring(width: f32, outline: impl Iterator<Item = Segment<[f32; 2]>>) -> Vec<u8> {
    // The format asks for four bytes of padding before the program.
    let mut bytes = vec![0; 4];
    [0, width as i32].into_iter().for_each(|value| push_number(value, &mut bytes));
    bytes.push(SET_WIDTH);
    let (mut pen, mut is_open) = ([0; 2], false);
    for segment in outline {
        let (points, operator) = match &segment {
            Segment::Move(to) => (std::slice::from_ref(to), MOVE_TO),
            Segment::Line(to) => (std::slice::from_ref(to), LINE_TO),
            Segment::Curve(points) => (&points[..], CURVE_TO),
        };
        if std::mem::replace(&mut is_open, true) && operator == MOVE_TO {
            bytes.push(CLOSE_PATH);
        }
        for to in points.iter().map(|at| at.map(|ems| (ems * 1000.0).round() as i32)) {
            (0..2).for_each(|axis| push_number(to[axis].saturating_sub(pen[axis]), &mut bytes));
            pen = to;
        }
        bytes.push(operator);
    }
    bytes.extend(is_open.then_some(CLOSE_PATH).into_iter().chain([END]));
    bytes
}

fn push_number(value: i32, bytes: &mut Vec<u8>) {
    let [high, low] = (value.unsigned_abs().wrapping_sub(108) as u16).to_be_bytes();
    match value {
        -107..=107 => bytes.push((value + 139) as u8),
        108..=1131 => bytes.extend([247 + high, low]),
        -1131..=-108 => bytes.extend([251 + high, low]),
        _ => bytes.extend([255].into_iter().chain(value.to_be_bytes())),
    }
}

/// Applies the fixed cipher that the format requires.
fn encrypted(mut bytes: Vec<u8>) -> Vec<u8> {
    let mut key: u16 = 4330;
    for byte in &mut bytes {
        *byte ^= key.to_be_bytes()[0];
        key = key.wrapping_add((*byte).into()).wrapping_mul(52845).wrapping_add(22719);
    }
    bytes
}

fn hexadecimal(bytes: &[u8]) -> String {
    let mut literal = String::from("<");
    for (at, byte) in bytes.iter().enumerate() {
        _ = write!(literal, "{}{byte:02x}", if at % 40 == 39 { "\n" } else { "" });
    }
    literal + ">"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_take_one_two_or_five_bytes() {
        let mut bytes = Vec::new();
        [0, 108, -1131, 2000].into_iter().for_each(|value| push_number(value, &mut bytes));
        assert_eq!(bytes, [139, 247, 0, 254, 255, 255, 0, 0, 7, 208]);
    }

    #[test]
    fn a_name_spells_the_text() {
        assert_eq!(
            ["fi", "-", "Ж", "𝑥"].map(glyph_name),
            ["uni0066_uni0069", "uni002D", "uni0416", "u1D465"]
        );
    }
}
