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

/// The changes that a page has made with `.ftr`, which translates a font's name, and `.fp`, which
/// mounts a font at a position.
#[derive(Debug, Default)]
pub(super) struct Fonts {
    translations: FxHashMap<Name, Name>,
    /// Each mounted font, under both its position and the name that it was mounted as.
    mounted: FxHashMap<Name, Font>,
    /// Whether `R`, `I`, `B` or `BI` has been translated or remounted.
    is_rearranged: bool,
    /// Whether `CR`, `CB` and the other constant-width fonts map to the terminal's fonts. The
    /// manual packages turn that on.
    pub(super) has_constant_width: bool,
    /// Whether italics are bold too, as they are in a bold heading.
    pub(super) emboldens_italics: bool,
}

impl Fonts {
    /// Selects a font, and returns whether it exists. `P` and the empty name select the previous
    /// font.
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
            self.mark_constant_width(name, typesetter);
        }
        font.is_some()
    }

    /// Gives text in a constant-width font the role of code in the document tree, even if the
    /// terminal lacks that font.
    fn mark_constant_width(&self, name: Name, typesetter: &mut Typesetter) {
        if self.translations.get(&name).unwrap_or(&name).starts_with(b'C') {
            typesetter.change(Change::Role(transcript::codes::of_role(Role::Code)));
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

    /// Whether `R`, `I`, `B` and `BI` still select the fonts of those names.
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
    pub(super) fn handle_unknown_font(&mut self, name: Name) {
        let is_position = name.with_short_text(|text| text.first().is_some_and(u8::is_ascii_digit));
        if !is_position {
            self.change(Change::Font(self.font()));
            self.fonts.mark_constant_width(name, &mut self.typesetter);
        }
        self.warn(Problem::UnknownFont(self.names.text(name)));
    }
}
