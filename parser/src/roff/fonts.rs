//! Choosing a font by name or position.

use rman_devices::Font;
use rustc_hash::FxHashMap;

use super::{Interpreter, Name};
use crate::Category;

/// What `.ftr` and `.fp` have changed.
#[derive(Debug, Default)]
pub(crate) struct Fonts {
    translations: FxHashMap<Name, Name>,
    /// By position, written as a name, or by the name that a font was mounted under.
    mounted: FxHashMap<Name, Font>,
    /// Whether the constant-width fonts have stand-ins, which a macro package gives them.
    pub(crate) has_constant_width: bool,
    /// Whether italics are bold too, as they are in a bold heading.
    pub(crate) emboldens_italics: bool,
}

impl Fonts {
    #[inline]
    pub(crate) fn find(&self, mut name: Name) -> Option<Font> {
        if !self.translations.is_empty() {
            name = self.translations.get(&name).copied().unwrap_or(name);
        }
        if !self.mounted.is_empty()
            && let Some(&font) = self.mounted.get(&name)
        {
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

    pub(super) fn translate(&mut self, from: Name, to: Name) {
        if from == to {
            self.translations.remove(&from);
        } else {
            self.translations.insert(from, to);
        }
    }

    pub(super) fn mount(&mut self, name: Name, font: Font) {
        self.mounted.insert(name, font);
    }
}

impl Interpreter<'_> {
    #[inline]
    pub(super) fn font_escape(&mut self) {
        if let Some(name) = self.escape_name() {
            self.select_font(name);
        }
    }

    /// `P` and the empty name select the previous font.
    #[inline]
    pub(crate) fn select_font(&mut self, name: Name) {
        let settings = &mut self.typesetter.env.settings;
        if name == Name::short(b"P") || name == Name::default() {
            return settings.restore_font();
        }
        match self.fonts.find(name) {
            Some(font) => settings.set_font(font),
            None => self.miss_font(name),
        }
    }

    fn miss_font(&mut self, name: Name) {
        let is_position = name.with_short_text(|text| text.first().is_some_and(u8::is_ascii_digit));
        if !is_position {
            let settings = &mut self.typesetter.env.settings;
            settings.set_font(settings.font());
        }
        self.warn(Category::Font, |names| format!("cannot select font '{}'", names.text(name)));
    }

    /// Selects a font as its name would, so that a page's `.ftr` applies.
    #[inline]
    pub(crate) fn set_font(&mut self, font: Font) {
        let fonts = &self.fonts;
        if fonts.translations.is_empty() && fonts.mounted.is_empty() && !fonts.emboldens_italics {
            return self.typesetter.env.settings.set_font(font);
        }
        self.select_font(Name::short(font.name().as_bytes()));
    }
}
