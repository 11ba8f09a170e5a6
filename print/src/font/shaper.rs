//! Shaping: from characters to glyphs, with kerning and ligatures.
//!
//! Each distinct word is shaped once, at no particular size, into one list of glyphs. Lines and
//! pages hold only ranges of that list.

use std::ops::Range;

use rustc_hash::FxHashMap;
use rustybuzz::ttf_parser::Tag;
use rustybuzz::{Direction, Feature, Script, ShapePlan, UnicodeBuffer};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::choice::Fonts;
use super::loaded::Bounds;
use super::{Catalogue, Face, Font, FontId};

/// What is drawn for a character that no font has.
const MISSING: char = '□';
/// Longer text is shaped in pieces of this many bytes, to bound the shaper's memory.
const LONGEST_RUN: usize = 512;

/// Lengths are in ems of the text's size.
#[derive(Clone, Debug)]
pub struct Glyph {
    pub font: FontId,
    pub id: u16,
    pub advance: f32,
    /// How far it is moved right and up, as an accent is.
    pub offset: [f32; 2],
    /// The characters that it stands for, in [`Shaper::characters`].
    text: Range<u32>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct GlyphRange {
    pub start: u32,
    pub end: u32,
}

impl GlyphRange {
    /// The same glyphs, once so many others have been put before them.
    pub fn after(self, count: u32) -> Self {
        Self { start: self.start + count, end: self.end + count }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ligatures {
    On,
    Off,
}

pub struct Shaper<'c> {
    fonts: Fonts<'c>,
    glyphs: Vec<Glyph>,
    characters: String,
    words: FxHashMap<(Face, Ligatures), FxHashMap<Box<str>, GlyphRange>>,
    plans: FxHashMap<(FontId, Script, Ligatures, bool), ShapePlan>,
    /// The characters that no font has, since the caller last took them.
    pub missing: Vec<char>,
}

impl<'c> Shaper<'c> {
    pub fn new(catalogue: &'c Catalogue) -> Self {
        let (glyphs, characters, words, plans, missing) = Default::default();
        Self { fonts: Fonts::new(catalogue), glyphs, characters, words, plans, missing }
    }

    pub fn set_language(&mut self, tag: &str) {
        if self.fonts.set_language(tag) {
            self.words.clear();
        }
    }

    /// Forgets the missing characters so far, so that they are noted again at their next use.
    pub fn forget_missing(&mut self) {
        self.missing.clear();
        self.words.clear();
    }

    /// Takes over the glyphs of another shaper, and returns how many stand before them.
    pub fn append(&mut self, other: Self) -> u32 {
        let (before, base) = (self.glyphs.len() as u32, self.characters.len() as u32);
        let ids = self.fonts.append(other.fonts);
        self.characters.push_str(&other.characters);
        self.glyphs.extend(other.glyphs.into_iter().map(|glyph| Glyph {
            font: ids[glyph.font.0 as usize],
            text: base + glyph.text.start..base + glyph.text.end,
            ..glyph
        }));
        before
    }

    pub fn font(&self, id: FontId) -> &Font<'c> {
        &self.fonts[id]
    }

    pub fn glyphs(&self, range: GlyphRange) -> &[Glyph] {
        &self.glyphs[range.start as usize..range.end as usize]
    }

    pub fn text_of(&self, glyph: &Glyph) -> &str {
        &self.characters[glyph.text.start as usize..glyph.text.end as usize]
    }

    /// The width of some glyphs, in ems.
    pub fn advance(&self, range: GlyphRange) -> f32 {
        self.glyphs(range).iter().map(|glyph| glyph.advance).sum()
    }

    pub fn bounds(&self, glyph: &Glyph) -> Bounds {
        let font = self.font(glyph.font);
        let (Bounds { right, top, bottom }, scale) = (font.bounds(glyph.id), font.scale);
        Bounds { right: right * scale, top: top * scale, bottom: bottom * scale }
    }

    /// How far the ink of the last glyph leans out past its advance, in ems: the italic correction.
    pub fn overhang(&self, range: GlyphRange) -> f32 {
        let last = self.glyphs(range).last();
        last.map_or(0.0, |glyph| (self.bounds(glyph).right - glyph.advance).max(0.0))
    }

    pub fn shape(&mut self, text: &str, face: Face, ligatures: Ligatures) -> GlyphRange {
        if let Some(&known) = self.words.entry((face, ligatures)).or_default().get(text) {
            return known;
        }
        let (start, mut rest) = (self.glyphs.len() as u32, text);
        while !rest.is_empty() {
            let (font, length) = self.first_run(rest, face);
            let (run, first) = (&rest[..length], self.glyphs.len());
            match font {
                Some(font) => self.shape_run(run, font, ligatures),
                None => run.chars().for_each(|character| self.add_box(character)),
            }
            if face.is_fixed {
                self.fit_to_cells(first, face);
            }
            rest = &rest[length..];
        }
        let range = GlyphRange { start, end: self.glyphs.len() as u32 };
        self.words.entry((face, ligatures)).or_default().insert(text.into(), range);
        range
    }

    /// The font for the start of some text, and how many bytes it goes on for.
    fn first_run(&mut self, text: &str, face: Face) -> (Option<FontId>, usize) {
        let font = text.chars().next().and_then(|first| self.fonts.choose(first, face));
        let mut continues = |character: char| {
            // An accent can be placed only by the font of its letter.
            let is_accent = character.width() == Some(0)
                && font.is_some_and(|font| self.fonts[font].glyph(character).is_some());
            is_accent || self.fonts.choose(character, face) == font
        };
        let end = text.char_indices().skip(1).find(|&(at, c)| at >= LONGEST_RUN || !continues(c));
        (font, end.map_or(text.len(), |(at, _)| at))
    }

    fn shape_run(&mut self, text: &str, id: FontId, ligatures: Ligatures) {
        let mut buffer = UnicodeBuffer::new();
        buffer.push_str(text);
        buffer.guess_segment_properties();
        let (font, script, direction) = (&self.fonts[id], buffer.script(), buffer.direction());
        // In a manual, signs that stand alone are quoted for their own sake, as in ‘.’.
        let is_kerned = text.contains(char::is_alphanumeric);
        let plan = self.plans.entry((id, script, ligatures, is_kerned));
        let plan = plan.or_insert_with(|| plan_for(font, script, direction, ligatures, is_kerned));
        let shaped = rustybuzz::shape_with_plan(&font.tables, plan, buffer);

        let clusters: Vec<_> = shaped.glyph_infos().iter().map(|info| info.cluster).collect();
        let base = self.characters.len() as u32;
        self.characters.push_str(text);
        let to_ems = |units: i32| font.to_ems(units) * font.scale;
        let glyphs = shaped.glyph_infos().iter().zip(shaped.glyph_positions());
        for ((info, position), own) in glyphs.zip(share_out(text, &clusters)) {
            self.glyphs.push(Glyph {
                font: id,
                id: info.glyph_id as u16,
                advance: to_ems(position.x_advance),
                offset: [to_ems(position.x_offset), to_ems(position.y_offset)],
                text: base + own.start..base + own.end,
            });
        }
    }

    /// Adds the box for a missing character. It still copies as that character.
    fn add_box(&mut self, character: char) {
        self.missing.push(character);
        let Some(id) = self.fonts.choose(MISSING, Face::FIXED) else { return };
        let (font, start) = (&self.fonts[id], self.characters.len() as u32);
        let glyph = font.glyph(MISSING).unwrap_or_default();
        self.characters.push(character);
        self.glyphs.push(Glyph {
            font: id,
            id: glyph,
            advance: font.width(glyph) / 1000.0 * font.scale,
            offset: [0.0; 2],
            text: start..self.characters.len() as u32,
        });
    }

    /// Centres the glyphs from `first` on in as many cells as a terminal gives them, so that one
    /// from another font does not upset the columns of an example.
    fn fit_to_cells(&mut self, first: usize, face: Face) {
        let Some(font) = self.fonts.choose('0', face).map(|id| &self.fonts[id]) else { return };
        let cell = font.width(font.glyph('0').unwrap_or_default()) / 1000.0 * font.scale;
        for glyph in self.glyphs[first..].iter_mut().filter(|glyph| glyph.advance > 0.0) {
            let text = &self.characters[glyph.text.start as usize..glyph.text.end as usize];
            let advance = cell * text.width().max(1) as f32;
            glyph.offset[0] += (advance - glyph.advance) / 2.0;
            glyph.advance = advance;
        }
    }
}

fn plan_for(
    font: &Font,
    script: Script,
    direction: Direction,
    ligatures: Ligatures,
    is_kerned: bool,
) -> ShapePlan {
    let is_ligated = ligatures == Ligatures::On;
    let features = [(b"liga", is_ligated), (b"clig", is_ligated), (b"kern", is_kerned)]
        .map(|(tag, is_on)| Feature::new(Tag::from_bytes(tag), is_on.into(), ..));
    let script = Some(script).filter(|&script| script != rustybuzz::script::UNKNOWN);
    ShapePlan::new(&font.tables, direction, script, None, &features)
}

/// The bytes of `text` that each glyph stands for. `clusters` has the offset of each glyph's
/// cluster. Within a cluster each glyph takes one character, and the last takes the rest.
fn share_out(text: &str, clusters: &[u32]) -> Vec<Range<u32>> {
    let mut starts = clusters.to_vec();
    starts.sort_unstable();
    let mut shares = Vec::with_capacity(clusters.len());
    for cluster in clusters.chunk_by(|a, b| a == b) {
        let next = starts.get(starts.partition_point(|&start| start <= cluster[0]));
        let (mut at, end) = (cluster[0], next.map_or(text.len() as u32, |&next| next));
        for _ in 1..cluster.len() {
            let character = text[at as usize..end as usize].chars().next();
            let length = character.map_or(0, char::len_utf8) as u32;
            shares.push(at..at + length);
            at += length;
        }
        shares.push(at..end);
    }
    shares
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::PrintOptions;

    fn with_shaper(test: impl FnOnce(&mut Shaper)) {
        test(&mut Shaper::new(&Catalogue::new(&PrintOptions::new()).unwrap()));
    }

    fn texts(shaper: &mut Shaper, text: &str, ligatures: Ligatures) -> String {
        let range = shaper.shape(text, Face::REGULAR, ligatures);
        let texts: Vec<_> = shaper.glyphs(range).iter().map(|g| shaper.text_of(g)).collect();
        texts.join("|")
    }

    #[test]
    fn a_ligature_stands_for_its_letters() {
        with_shaper(|shaper| {
            assert_eq!(texts(shaper, "file", Ligatures::On), "fi|l|e");
            assert_eq!(texts(shaper, "file", Ligatures::Off), "f|i|l|e");
        });
    }

    #[test]
    fn pairs_are_kerned() {
        with_shaper(|shaper| {
            let [pair, a, v] = ["AV", "A", "V"].map(|text| {
                let range = shaper.shape(text, Face::REGULAR, Ligatures::Off);
                shaper.advance(range)
            });
            assert!(pair < a + v - 0.05);
        });
    }

    #[test]
    fn a_missing_character_is_noted_and_keeps_its_text() {
        with_shaper(|shaper| {
            assert_eq!(texts(shaper, "Ж漢℘", Ligatures::On), "Ж|漢|℘");
            assert_eq!(shaper.missing, ['漢']);
        });
    }

    #[test]
    fn fixed_text_keeps_its_columns_in_any_font() {
        with_shaper(|shaper| {
            let [mixed, plain] = ["℘漢", "abc"].map(|text| {
                let range = shaper.shape(text, Face::FIXED, Ligatures::Off);
                shaper.advance(range)
            });
            assert!((mixed - plain).abs() < 1e-4);
        });
    }
}
