//! Giving a phrase's words and spaces to the typesetter.

use std::ops::Range;

use rman_devices::Font;
use rman_layout::{Change, Item};

use super::{BAR, Gap, Phrase, Word, WordKind};
use crate::packages::mdoc::boxes;

impl Phrase<'_, '_> {
    /// Sets the space after the last word that was taken.
    pub fn set_gap(&mut self) {
        self.set_space(self.words[self.taken - 1].gap);
    }

    pub fn set_space(&mut self, gap: Gap) {
        match gap {
            Gap::None => return,
            Gap::Breakable => self.roff.run_word_space(),
            Gap::Unbreakable => self.roff.queue_item(Item::Tie(self.roff.settings().space_width())),
        }
        self.has_output = true;
    }

    /// Sets a word. It is not broken at a hyphen, and a final full stop does not end a sentence.
    pub fn set_word(&mut self, text: &Range<usize>) {
        if self.is_prose {
            return self.write_stored(text);
        }
        // groff puts `\%` before every word and `\&` after it. Those nodes slow down breaking and
        // painting, so they are left out where they have no effect.
        let is_plain = self.text(text).last().is_some_and(u8::is_ascii_alphanumeric)
            && self.text(text).iter().all(|byte| byte.is_ascii_graphic() && !b"\\-".contains(byte));
        if !(is_plain && self.stands_apart()) {
            self.roff.queue_item(Item::HyphenInhibitor);
        }
        // groff sets each word as an input line of its own, so a tab in it is measured from the
        // word's start.
        if !is_plain && self.text(text).contains(&b'\t') {
            self.roff.change(Change::TabOrigin);
        }
        if self.adds_dashes && self.text(text) != BAR.as_bytes() {
            self.write(br"\-");
        }
        self.write_stored(text);
        if !is_plain {
            self.roff.queue_item(Item::Dummy);
        }
    }

    /// Whether the word just taken has a space on both sides, not counting punctuation after it.
    fn stands_apart(&self) -> bool {
        let is_spaced = |word: &Word| word.gap == Gap::Breakable;
        let is_followed_by_space = match &self.words[self.taken - 1..] {
            [word, next, ..] if matches!(next.kind, WordKind::Closing) => {
                is_spaced(word) || is_spaced(next)
            }
            [word, ..] => is_spaced(word),
            [] => false,
        };
        is_followed_by_space && self.roff.layout().line().is_between_words()
    }

    pub fn set_word_in_font(&mut self, text: &Range<usize>, font: Font) {
        self.roff.set_font(font);
        self.set_word(text);
        self.roff.change(Change::Font(self.base_font));
    }

    pub fn set_in_font(&mut self, text: &Range<usize>, font: Font) {
        self.roff.change(Change::Font(font));
        self.write_stored(text);
        self.roff.change(Change::PreviousFont);
    }

    pub fn write_stored(&mut self, text: &Range<usize>) {
        self.has_output = true;
        self.roff.run_text(&self.text[text.clone()]);
    }

    /// Sets roff text as it is.
    pub fn write(&mut self, text: &[u8]) {
        self.has_output = true;
        self.roff.run_text(text);
    }

    pub fn write_in_font(&mut self, text: &[u8], font: Font) {
        self.roff.set_font(font);
        self.write(text);
        self.roff.change(Change::PreviousFont);
    }

    /// Sets any opening punctuation that comes next. It goes before what the macro adds: `.Fl ( a`
    /// prints `(-a`.
    pub fn set_opening_punctuation(&mut self) {
        while let Some(WordKind::Opening) = self.next_kind()
            && let Some(text) = self.take()
        {
            self.write_stored(&text);
        }
    }

    /// Ends the innermost enclosure's box, and sets what it holds.
    pub fn end_box(&mut self) -> bool {
        let Some(content) = boxes::end(self.roff, boxes::Purpose::Enclosure) else { return false };
        self.base_font = self.roff.font();
        self.has_output = true;
        self.roff.run_box_content(&content.nodes);
        true
    }
}
