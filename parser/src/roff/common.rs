//! The bulk of all text, set straight from its bytes: runs of ASCII, and a few escapes.
//!
//! The result is the same as if it were read as tokens, which is left to do for all else.

use rman_layout::{Glyph, Item, Padded, Typesetter, fast_path, first_chunk};

use super::characters::Characters;
use super::fonts::Fonts;
use super::input::Input;
use super::{Interpreter, Name, Packages, scan};

/// Text is looked at only so far ahead, because what follows a break is looked at again.
const MAX_RUN: usize = 96;

/// The parts of the interpreter that such text needs. The input is not among them, so it can
/// stay borrowed.
pub(super) struct CommonText<'a> {
    typesetter: &'a mut Typesetter,
    characters: &'a Characters,
    fonts: &'a Fonts,
    escape: u8,
    is_compatible: bool,
}

impl<P: Packages> Interpreter<'_, P> {
    pub(super) fn common_text(&mut self) -> (CommonText<'_>, &mut Input) {
        let Self { typesetter, characters, fonts, lexer, .. } = self;
        let (escape, is_compatible) = (lexer.escape, lexer.input.is_compatible);
        (CommonText { typesetter, characters, fonts, escape, is_compatible }, &mut lexer.input)
    }
}

impl CommonText<'_> {
    /// Sets text up to anything uncommon or an event, and returns how many bytes it took.
    #[inline(always)]
    pub(super) fn set(&mut self, padded: Padded<'_, u8>) -> usize {
        let (buffer, text, mut at) = (padded.buffer(), padded.items(), 0);
        let mut is_plain = self.is_plain();
        while let Some(&byte) = text.get(at) {
            let limit = MAX_RUN.min(text.len() - at);
            let taken = if byte == self.escape {
                self.escape(&text[at..])
            } else if !matches!(byte, b' '..=b'~') {
                break;
            } else if is_plain {
                fast_path::note_use();
                let length = scan::text_run_within(&buffer[at..], self.escape, limit);
                self.typesetter.add_plain_text(Padded::new(&buffer[at..], length))
            } else {
                let text = Padded::new(&buffer[at..], limit);
                let taken = set_word_or_space(self.typesetter, self.characters, text, self.escape);
                is_plain = self.is_plain();
                taken
            };
            at += taken;
            if taken == 0 || self.typesetter.has_event() {
                break;
            }
        }
        at
    }

    #[inline(always)]
    fn is_plain(&self) -> bool {
        self.characters.is_ascii_plain() && self.typesetter.takes_plain_text()
    }

    /// Sets text if it is one short word, as arguments often are.
    #[inline(always)]
    pub(super) fn set_short_word(&mut self, text: &[u8]) -> bool {
        let chunk = first_chunk(text);
        let is_word = (1..=scan::name_run_in(chunk, self.escape)).contains(&text.len())
            && self.characters.is_ascii_plain();
        if is_word {
            fast_path::note_use();
            self.typesetter.add_word(Padded::new(chunk.as_array(), text.len()));
        }
        is_word
    }

    /// Acts on the escape that starts `text` and returns its length, or zero if it is uncommon.
    #[inline(always)]
    fn escape(&mut self, text: &[u8]) -> usize {
        let length = match *text {
            [_, b'f', ..] => self.font_escape(text),
            [_, b'-', ..] => self.glyph(Some(Glyph::MINUS), 2),
            [_, b'&', ref rest @ ..] => {
                if !self.shows_at_once(rest) {
                    self.typesetter.add(Item::Dummy);
                }
                2
            }
            [_, b'(', first, second, ..] => self.special([first, second], 4),
            [_, b'[', first, second, b']', ..]
                if !self.is_compatible && first != b']' && second != b']' =>
            {
                self.special([first, second], 5)
            }
            [_, b's', b'+' | b'-', b'0'..=b'9', ..] => 4,
            [_, b's', b'0'..=b'9', ..] if !self.is_compatible => 3,
            _ => return 0,
        };
        fast_path::note_use();
        length
    }

    #[inline(always)]
    pub(super) fn font_escape(&mut self, text: &[u8]) -> usize {
        let (name, length) = match *text {
            [_, b'f', letter @ b'A'..=b'Z', ..] => (Name::short(&[letter]), 3),
            [_, b'f', b'(', b'C', letter @ b'A'..=b'Z', ..] => (Name::short(&[b'C', letter]), 5),
            [_, b'f', b'[', letter @ b'A'..=b'Z', b']', ..] if !self.is_compatible => {
                (Name::short(&[letter]), 5)
            }
            _ => return 0,
        };
        if !self.escape.is_ascii_uppercase() && self.fonts.select(name, self.typesetter) {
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

    #[inline(always)]
    fn special(&mut self, name: [u8; 2], length: usize) -> usize {
        let known = self.characters.known(Name::short(&name));
        let is_shown = |&glyph: &Glyph| self.typesetter.glyphs().character(glyph).is_some();
        self.glyph(
            known.filter(|glyph| name.iter().all(|&byte| self.is_name(byte)) && is_shown(glyph)),
            length,
        )
    }

    fn is_name(&self, byte: u8) -> bool {
        byte.is_ascii_graphic() && byte != self.escape
    }

    /// Whether text starts with a character that leaves a `\&` before it without effect.
    /// Lines are quicker to break and paint without those.
    pub(super) fn shows_at_once(&self, text: &[u8]) -> bool {
        let shows = match *text {
            [first, b'f', b'A'..=b'Z', next, ..] if first == self.escape => next,
            [first, ..] => first,
            [] => return false,
        };
        (shows.is_ascii_alphanumeric() | (shows == b'.'))
            && shows != self.escape
            && self.characters.is_ascii_plain()
            && !self.typesetter.line().is_scratch()
            && !self.typesetter.may_be_refilled()
    }
}

/// Sets a space, or a word up to any character that the page has given a meaning.
#[cold]
#[inline(never)]
fn set_word_or_space(
    typesetter: &mut Typesetter,
    characters: &Characters,
    text: Padded<'_, u8>,
    escape: u8,
) -> usize {
    if text.buffer()[0] == b' ' {
        typesetter.space();
        return 1;
    }
    let word = &text.buffer()[..scan::word_run_within(text.buffer(), escape, text.len())];
    let has_meaning = |&byte: &u8| characters.has_meaning(Glyph::ascii(byte));
    let length = match characters.is_ascii_plain() {
        true => word.len(),
        false => word.iter().position(has_meaning).unwrap_or(word.len()),
    };
    if length > 0 {
        typesetter.add_word(text.first(length));
    }
    length
}
