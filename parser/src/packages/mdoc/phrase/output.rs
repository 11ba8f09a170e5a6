//! Giving a phrase's words and spaces to the typesetter.

use std::ops::Range;

use rman_devices::Font;
use rman_layout::Item;

use super::{BAR, Gap, Kind, Phrase, Word};
use crate::mdoc::boxes;
use crate::roff::scan;

impl Phrase<'_, '_> {
    /// Sets the space after the last word that was taken.
    pub fn set_gap(&mut self) {
        self.set_space(self.words[self.taken - 1].gap);
    }

    pub fn set_space(&mut self, gap: Gap) {
        let typesetter = &mut self.roff.typesetter;
        match gap {
            Gap::None => return,
            Gap::Breakable => typesetter.space(),
            Gap::Unbreakable => typesetter.add(Item::Tie(typesetter.env.settings.space_width())),
        }
        self.has_output = true;
        self.roff.attend();
    }

    /// Sets a word, which neither breaks nor ends a sentence.
    pub fn set_word(&mut self, text: &Range<usize>) {
        if self.is_prose {
            return self.write_stored(text);
        }
        // The invisible marks around a word slow every later step, and most words need none.
        let is_plain = self.text(text).last().is_some_and(u8::is_ascii_alphanumeric)
            && scan::name_run(&self.text[text.start..], b'\\', b'-') >= text.len();
        if !(is_plain && self.stands_apart()) {
            self.roff.typesetter.add(Item::HyphenInhibitor);
        }
        if self.adds_dashes && self.text(text) != BAR.as_bytes() {
            self.write(br"\-");
        }
        self.write_stored(text);
        if !is_plain {
            self.roff.typesetter.add(Item::Dummy);
        }
    }

    /// Whether the word that was just taken joins no other text, but for punctuation after it.
    fn stands_apart(&self) -> bool {
        let is_spaced = |word: &Word| word.gap == Gap::Breakable;
        let is_followed_by_space = match &self.words[self.taken - 1..] {
            [word, next, ..] if matches!(next.kind, Kind::Closing) => {
                is_spaced(word) || is_spaced(next)
            }
            [word, ..] => is_spaced(word),
            [] => false,
        };
        is_followed_by_space && self.roff.typesetter.env.line().is_between_words()
    }

    pub fn set_word_in_font(&mut self, text: &Range<usize>, font: Font) {
        self.roff.set_font(font);
        self.set_word(text);
        self.roff.typesetter.env.settings.set_font(self.base_font);
    }

    pub fn set_in_font(&mut self, text: &Range<usize>, font: Font) {
        self.roff.typesetter.env.settings.set_font(font);
        self.write_stored(text);
        self.roff.typesetter.env.settings.restore_font();
    }

    pub fn write_stored(&mut self, text: &Range<usize>) {
        self.has_output = true;
        self.roff.leading_text(&self.text[text.start..], text.len());
    }

    /// Sets roff text as it is.
    pub fn write(&mut self, text: &[u8]) {
        self.has_output = true;
        self.roff.text(text);
    }

    pub fn write_in_font(&mut self, text: &[u8], font: Font) {
        self.roff.set_font(font);
        self.write(text);
        self.roff.typesetter.env.settings.restore_font();
    }

    /// Sets the opening punctuation that comes next, which stays outside what a macro adds.
    pub fn set_opening_punctuation(&mut self) {
        while let Some(Kind::Opening) = self.next_kind()
            && let Some(text) = self.take()
        {
            self.write_stored(&text);
        }
    }

    /// Ends the innermost enclosure's box, and sets what it holds.
    pub fn end_box(&mut self) -> bool {
        let Some(content) = boxes::end(self.roff, boxes::Purpose::Enclosure) else { return false };
        self.base_font = self.roff.typesetter.env.settings.font();
        self.has_output = true;
        boxes::refill(self.roff, &content.nodes);
        self.roff.typesetter.recycle(content.nodes);
        true
    }
}
