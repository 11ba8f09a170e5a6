//! Embeds the used glyphs of each font, with a map from them back to text.

use std::collections::BTreeMap;

use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Filter, Name, Rect, Ref, Str};
use rustybuzz::ttf_parser::{RawFace, Tag};
use subsetter::GlyphRemapper;

use super::{File, deflate};
use crate::FontError;
use crate::font::{Font, FontId};
use crate::runs::Step;

const IDENTITY: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

#[derive(Default)]
pub struct Subsets<'p>(BTreeMap<FontId, Subset<'p>>);

pub struct Subset<'p> {
    glyphs: GlyphRemapper,
    /// For each glyph of the subset, the text that it first stood for.
    texts: Vec<&'p str>,
}

#[derive(Clone, Copy)]
pub struct Code {
    /// The glyph's number in the subset.
    pub id: u16,
    /// Whether the font's map gives the right text. A glyph may stand for several, as the box for
    /// missing characters does.
    pub copies_right: bool,
}

pub fn resource_name(font: FontId) -> String {
    format!("F{}", font.0)
}

impl<'p> Subsets<'p> {
    pub fn of(&mut self, font: FontId) -> &mut Subset<'p> {
        // Every subset starts with the glyph `.notdef`.
        self.0
            .entry(font)
            .or_insert_with(|| Subset { glyphs: GlyphRemapper::new(), texts: vec![""] })
    }

    /// Writes the fonts, and as the object `dictionary` their resource names.
    pub fn write(&self, dictionary: Ref, file: &mut File) -> Result<(), FontError> {
        let mut fonts = Vec::new();
        for (&id, subset) in &self.0 {
            fonts.push((resource_name(id), subset.write(file.printout.shaper.font(id), file)?));
        }
        let pairs = fonts.iter().map(|(name, font)| (Name(name.as_bytes()), *font));
        file.pdf.indirect(dictionary).dict().pairs(pairs);
        Ok(())
    }
}

impl<'p> Subset<'p> {
    pub fn add(&mut self, step: &Step<'p>) -> Code {
        let id = self.glyphs.remap(step.glyph);
        if usize::from(id) == self.texts.len() {
            self.texts.push(step.text);
        }
        Code { id, copies_right: self.texts[usize::from(id)] == step.text && !step.text.is_empty() }
    }

    fn write(&self, font: &Font, file: &mut File) -> Result<Ref, FontError> {
        let name = format!("{}+{}", self.prefix(), font.name());
        let name = Name(name.as_bytes());
        let (descriptor, is_true_type) = self.write_descriptor(name, font, file)?;
        let to_unicode = file.stream(&deflate(&self.unicode_map()));
        let [composite, descendant] = [(); 2].map(|()| file.reserve());
        (file.pdf.type0_font(composite).base_font(name))
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(descendant)
            .to_unicode(to_unicode);
        let mut cid = file.pdf.cid_font(descendant);
        cid.subtype(if is_true_type { CidFontType::Type2 } else { CidFontType::Type0 });
        cid.base_font(name).system_info(IDENTITY).font_descriptor(descriptor);
        if is_true_type {
            cid.cid_to_gid_map_predefined(Name(b"Identity"));
        }
        cid.widths().consecutive(0, self.glyphs.remapped_gids().map(|glyph| font.width(glyph)));
        Ok(composite)
    }

    /// Writes the outlines and their description. Also returns whether they are TrueType's.
    fn write_descriptor(
        &self,
        name: Name,
        font: &Font,
        file: &mut File,
    ) -> Result<(Ref, bool), FontError> {
        let subset = subsetter::subset(font.data, font.index, &self.glyphs)
            .map_err(|error| FontError { name: font.name(), cause: error.to_string() })?;
        let cff =
            RawFace::parse(&subset, 0).ok().and_then(|face| face.table(Tag::from_bytes(b"CFF ")));
        let [id, outlines] = [(); 2].map(|()| file.reserve());
        let compressed = deflate(cff.unwrap_or(&subset));
        let mut stream = file.pdf.stream(outlines, &compressed);
        match cff {
            Some(_) => stream.pair(Name(b"Subtype"), Name(b"CIDFontType0C")),
            None => stream.pair(Name(b"Length1"), subset.len() as i32),
        };
        stream.filter(Filter::FlateDecode);
        drop(stream);

        let (tables, ink) = (&font.tables, font.tables.global_bounding_box());
        let [left, bottom, right, top] =
            [ink.x_min, ink.y_min, ink.x_max, ink.y_max].map(|units| font.to_thousandths(units));
        let mut flags = FontFlags::SYMBOLIC;
        flags.set(FontFlags::FIXED_PITCH, tables.is_monospaced());
        flags.set(FontFlags::ITALIC, tables.is_italic());
        let mut descriptor = file.pdf.font_descriptor(id);
        (descriptor.name(name).flags(flags).bbox(Rect::new(left, bottom, right, top)))
            .italic_angle(tables.italic_angle())
            // Viewers select text by these, and a font for mathematics claims several lines.
            .ascent(font.to_thousandths(tables.ascender()).min(950.0))
            .descent(font.to_thousandths(tables.descender()).max(-250.0))
            .cap_height(font.to_thousandths(tables.capital_height().unwrap_or(tables.ascender())))
            .stem_v(if tables.is_bold() { 140.0 } else { 80.0 });
        match cff {
            Some(_) => descriptor.font_file3(outlines),
            None => descriptor.font_file2(outlines),
        };
        Ok((id, cff.is_none()))
    }

    fn unicode_map(&self) -> Vec<u8> {
        let mut map = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
        for (id, text) in (0..=u16::MAX).zip(&self.texts).filter(|(_, text)| !text.is_empty()) {
            map.pair_with_multiple(id, text.chars());
        }
        map.finish().into_vec()
    }

    /// The six capitals by which PDF tells subsets of one font apart.
    fn prefix(&self) -> String {
        let mix = |hash: u32, glyph: u16| (hash ^ u32::from(glyph)).wrapping_mul(0x0100_0193);
        let hash = self.glyphs.remapped_gids().fold(0x811c_9dc5, mix);
        (0..6).map(|place| char::from(b'A' + (hash / 26u32.pow(place) % 26) as u8)).collect()
    }
}
