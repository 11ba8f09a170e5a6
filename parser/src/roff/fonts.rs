//! Choosing a font by name or position.

use rman_devices::Font;
use rman_document::tree::Role;
use rman_layout::{Change, Typesetter};
use rustc_hash::FxHashMap;

use super::{Interpreter, Name, Packages, transcript};
use crate::Problem;

const ROMAN: Name = Name::short(b"R");
const ITALIC: Name = Name::short(b"I");
const BOLD: Name = Name::short(b"B");
const PREVIOUS: Name = Name::short(b"P");

/// What `.ftr` and `.fp` have changed.
#[derive(Debug, Default)]
pub(super) struct Fonts {
    translations: FxHashMap<Name, Name>,
    /// By position, written as a name, or by the name that a font was mounted under.
    mounted: FxHashMap<Name, Font>,
    /// Whether one of the four fonts may no longer go by its name.
    is_rearranged: bool,
    /// Whether the constant-width fonts have stand-ins, which a macro package gives them.
    pub(super) has_constant_width: bool,
    /// Whether italics are bold too, as they are in a bold heading.
    pub(super) emboldens_italics: bool,
}

impl Fonts {
    /// Selects a font, and says whether there is one. `P` and the empty name are the previous.
    pub(super) fn select(&self, name: Name, typesetter: &mut Typesetter) -> bool {
        match name {
            PREVIOUS | Name(0) => typesetter.change(Change::PreviousFont),
            ROMAN if !self.is_rearranged => typesetter.change(Change::Font(Font::Roman)),
            BOLD if !self.is_rearranged => typesetter.change(Change::Font(Font::Bold)),
            ITALIC if self.are_plain() => typesetter.change(Change::Font(Font::Italic)),
            _ => return self.select_unusual(name, typesetter),
        }
        true
    }

    #[cold]
    #[inline(never)]
    fn select_unusual(&self, name: Name, typesetter: &mut Typesetter) -> bool {
        let font = self.find(name).inspect(|&font| typesetter.change(Change::Font(font)));
        if font.is_some() {
            self.note_width(name, typesetter);
        }
        font.is_some()
    }

    /// A font of constant width is code to the document tree, though a terminal may lack it.
    fn note_width(&self, name: Name, typesetter: &mut Typesetter) {
        if self.translations.get(&name).unwrap_or(&name).starts_with(b'C') {
            typesetter.change(Change::Role(transcript::number_of(Role::Code)));
        }
    }

    pub(super) fn find(&self, name: Name) -> Option<Font> {
        let name = self.translations.get(&name).copied().unwrap_or(name);
        if let Some(&font) = self.mounted.get(&name) {
            return Some(font);
        }
        name.with_short_text(|text| match text {
            b"I" if self.emboldens_italics => Some(Font::BoldItalic),
            [b'C', ..] if !self.has_constant_width => None,
            b"R" | b"1" | b"CR" | b"CW" => Some(Font::Roman),
            b"I" | b"2" | b"CI" => Some(Font::Italic),
            b"B" | b"3" | b"CB" => Some(Font::Bold),
            b"BI" | b"4" | b"CBI" => Some(Font::BoldItalic),
            _ => None,
        })
    }

    /// Whether each of the four fonts is what its name selects.
    pub(super) fn are_plain(&self) -> bool {
        !(self.is_rearranged | self.emboldens_italics)
    }

    pub(super) fn translate(&mut self, from: Name, to: Name) {
        self.note_change(from);
        if from == to {
            self.translations.remove(&from);
        } else {
            self.translations.insert(from, to);
        }
    }

    pub(super) fn mount(&mut self, name: Name, font: Font) {
        self.note_change(name);
        self.mounted.insert(name, font);
    }

    fn note_change(&mut self, name: Name) {
        self.is_rearranged |= [ROMAN, ITALIC, BOLD, Name::short(b"BI")].contains(&name);
    }
}

impl<P: Packages> Interpreter<'_, P> {
    pub(super) fn font_escape(&mut self) {
        if let Some(name) = self.escape_name() {
            self.select_font(name);
        }
    }

    #[cold]
    pub(super) fn miss_font(&mut self, name: Name) {
        let is_position = name.with_short_text(|text| text.first().is_some_and(u8::is_ascii_digit));
        if !is_position {
            self.change(Change::Font(self.font()));
            self.fonts.note_width(name, &mut self.typesetter);
        }
        self.warn(Problem::UnknownFont(self.names.text(name)));
    }
}
