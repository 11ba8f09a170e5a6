//! The bulk of all text, set straight from its bytes: runs of ASCII, and a few escapes.
//!
//! The result is the same as if it were read as tokens, which is left to do for all else.

use rman_layout::{Glyph, Item, Typesetter};

use super::characters::Characters;
use super::fonts::Fonts;
use super::input::Input;
use super::{Interpreter, Name};

/// The parts of the interpreter that such text needs. The input is not among them, so it can
/// stay borrowed.
pub(super) struct CommonText<'a> {
    typesetter: &'a mut Typesetter,
    characters: &'a Characters,
    fonts: &'a Fonts,
    escape: u8,
}

impl Interpreter<'_> {
    #[inline]
    pub(super) fn common_text(&mut self) -> (CommonText<'_>, &mut Input) {
        let Self { typesetter, characters, fonts, escape, input, .. } = self;
        (CommonText { typesetter, characters, fonts, escape: *escape }, input)
    }
}

impl CommonText<'_> {
    /// Sets the first `length` bytes of `buffer`, up to anything uncommon or an event, and returns
    /// how many it took. It is quickest if the buffer goes on after them.
    #[inline(always)]
    pub(super) fn set(&mut self, buffer: &[u8], length: usize) -> usize {
        let (text, mut at) = (&buffer[..length], 0);
        let is_plain = self.characters.is_ascii_plain() && self.typesetter.takes_plain_text();
        while let Some(&byte) = text.get(at) {
            let taken = if byte == self.escape {
                self.escape(&text[at..])
            } else if !matches!(byte, b' '..=b'~') {
                break;
            } else if is_plain {
                self.typesetter.add_plain_text(&buffer[at..], length - at, self.escape)
            } else if self.characters.is_ascii_plain() {
                self.typesetter.add_text(&buffer[at..], length - at, self.escape)
            } else {
                self.set_plain_characters(&text[at..])
            };
            at += taken;
            if taken == 0 || self.typesetter.has_event() {
                break;
            }
        }
        at
    }

    /// Sets a word, or the part of it before a character that the page has given a meaning.
    #[inline(never)]
    fn set_plain_characters(&mut self, text: &[u8]) -> usize {
        let is_plain = |&&byte: &&u8| {
            byte.is_ascii_graphic() && !self.characters.has_meaning(Glyph::ascii(byte))
        };
        let is_letter = |byte: &&u8| is_plain(byte) && **byte != self.escape;
        match text.iter().take_while(is_letter).count() {
            0 => 0,
            length => self.typesetter.add_text(text, length, self.escape),
        }
    }

    /// Acts on the escape that starts `text` and returns its length, or zero if it is uncommon.
    #[inline(always)]
    fn escape(&mut self, text: &[u8]) -> usize {
        match *text {
            [_, b'f', ..] => self.font_escape(text),
            [_, b'-', ..] => self.glyph(Some(Glyph::MINUS), 2),
            [_, b'&', ref rest @ ..] => {
                if !self.shows_at_once(rest) {
                    self.typesetter.add(Item::Dummy);
                }
                2
            }
            [_, b'(', first, second, ..] if self.is_name(first) && self.is_name(second) => {
                let known = self.characters.known(Name::short(&[first, second]));
                self.glyph(
                    known.filter(|&glyph| self.typesetter.glyphs.character(glyph).is_some()),
                    4,
                )
            }
            [_, b's', b'+' | b'-', b'0'..=b'9', ..] => 4,
            [_, b's', b'0'..=b'9', ..] => 3,
            _ => 0,
        }
    }

    #[inline(always)]
    pub(super) fn font_escape(&mut self, text: &[u8]) -> usize {
        let (name, length) = match *text {
            [_, b'f', letter @ b'A'..=b'Z', ..] => (Name::short(&[letter]), 3),
            [_, b'f', b'(', b'C', letter @ b'A'..=b'Z', ..] => (Name::short(&[b'C', letter]), 5),
            [_, b'f', b'[', letter @ b'A'..=b'Z', b']', ..] => (Name::short(&[letter]), 5),
            _ => return 0,
        };
        let settings = &mut self.typesetter.env.settings;
        if !self.escape.is_ascii_uppercase() && self.fonts.select(name, settings) {
            length
        } else {
            0
        }
    }

    #[inline(always)]
    fn glyph(&mut self, glyph: Option<Glyph>, length: usize) -> usize {
        let glyph = glyph.filter(|&glyph| !self.characters.has_meaning(glyph));
        glyph.inspect(|&glyph| self.typesetter.add_glyph(glyph)).map_or(0, |_| length)
    }

    #[inline]
    fn is_name(&self, byte: u8) -> bool {
        byte.is_ascii_graphic() && byte != self.escape
    }

    /// Whether text starts with a character that leaves a `\&` before it without effect.
    /// Lines are quicker to break and paint without those.
    #[inline]
    pub(super) fn shows_at_once(&self, text: &[u8]) -> bool {
        let shows = match *text {
            [first, b'f', b'A'..=b'Z', next, ..] if first == self.escape => next,
            [first, ..] => first,
            [] => return false,
        };
        (shows.is_ascii_alphanumeric() | (shows == b'.'))
            && shows != self.escape
            && self.characters.is_ascii_plain()
            && !self.typesetter.env.line().is_scratch()
    }
}
