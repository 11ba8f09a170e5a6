//! The fast path for text: runs of ASCII and the commonest escapes go straight from their bytes to
//! the typesetter.
//!
//! Anything else is left to the tokenizer, which would give the same result for these too.

use rman_layout::{Glyph, Item, Padded, Typesetter, fast_path, first_chunk};

use super::characters::Characters;
use super::fonts::Fonts;
use super::input::Input;
use super::{Interpreter, Name, Packages, scan};

/// The most bytes that are scanned at a time. Text after a line break is scanned again, so scanning
/// far ahead would be wasted.
const MAX_RUN: usize = 96;

/// The parts of the interpreter that the fast path needs. The input is not among them, so that its
/// text can stay borrowed.
pub(super) struct FastText<'a> {
    typesetter: &'a mut Typesetter,
    characters: &'a Characters,
    fonts: &'a Fonts,
    escape: u8,
    is_compatible: bool,
}

impl<P: Packages> Interpreter<'_, P> {
    pub(super) fn fast_text(&mut self) -> (FastText<'_>, &mut Input) {
        let Self { typesetter, characters, fonts, lexer, .. } = self;
        let (escape, is_compatible) = (lexer.escape, lexer.input.is_compatible);
        (FastText { typesetter, characters, fonts, escape, is_compatible }, &mut lexer.input)
    }
}

impl FastText<'_> {
    /// Sets text until it meets something that needs the tokenizer, or the typesetter has an event.
    /// Returns the number of bytes used.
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
                self.typesetter.add_plain_text(Padded::new(&buffer[at..], limit), self.escape)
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

    /// Sets the text if it is one word of at most sixteen bytes, as most macro arguments are.
    /// Returns whether it was.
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

    /// Carries out the escape at the start of `text` and returns its length. Returns zero if the
    /// escape needs the tokenizer.
    #[inline(always)]
    fn escape(&mut self, text: &[u8]) -> usize {
        let length = match *text {
            [_, b'f', ..] => self.font_escape(text),
            [_, b'-', ..] => self.glyph(Some(Glyph::MINUS), 2),
            [_, b'&', ref rest @ ..] => {
                if !self.starts_visibly(rest) {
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
            [_, b's', ..] if self.typesetter.is_recording() => return 0,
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
        let glyph = glyph.filter(|&glyph| !self.characters.has_rules(glyph));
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

    /// Whether the text starts with a visible character, so that a `\&` before it has no effect and
    /// can be left out. Lines without such nodes are faster to break and paint.
    pub(super) fn starts_visibly(&self, text: &[u8]) -> bool {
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

/// Sets one space, or one word up to the first character that has a rule such as `.tr`. Returns the
/// number of bytes used.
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
    let has_rules = |&byte: &u8| characters.has_rules(Glyph::ascii(byte));
    let length = match characters.is_ascii_plain() {
        true => word.len(),
        false => word.iter().position(has_rules).unwrap_or(word.len()),
    };
    if length > 0 {
        typesetter.add_word(text.first(length));
    }
    length
}
