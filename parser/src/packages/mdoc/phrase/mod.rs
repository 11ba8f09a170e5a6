//! A phrase: one macro line as a queue of words, punctuation and callable macros.
//!
//! The queue is set from left to right. A macro in it selects a font or takes some words, and then
//! says with a [`Flow`] how the rest continues. Punctuation returns to the base font and joins its
//! neighbour:
//!
//! ```text
//! .Op Fl f Ar file ,      [-f file],
//! ```

mod output;
mod spacing;

use std::ops::Range;

use rman_devices::Font;
use rman_layout::{Change, HyphenMode, Item};

pub(super) use spacing::{Gap, Spacing, Word, WordKind, begin_keep};

use super::callable::MacroRole;
use super::lists;
use crate::Problem;
use crate::budget::{self, Limit};
use crate::packages::Roff;
use crate::roff::{Args, Name};

/// What the word `|` stands for. It is roman in any font.
pub(super) const BAR: &str = r"\fR|\fP";

/// The vectors of a finished phrase, which the next phrase reuses.
#[derive(Debug, Default)]
pub(super) struct Buffers {
    text: Vec<u8>,
    words: Vec<Word>,
}

/// How a phrase continues after a macro has run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Flow {
    /// With the space that follows the last word taken. At the end of the line, that is a newline.
    Spaced,
    /// With no space. At the end of the line, the next input line is joined to it.
    Joined,
    /// The macro has set the rest of the line itself.
    Done,
}

pub(super) struct Phrase<'r, 'c> {
    pub roff: &'r mut Roff<'c>,
    /// The macro that the control line names.
    pub command: Name,
    text: Vec<u8>,
    pub words: Vec<Word>,
    /// The number of words that have been taken from the front of the queue.
    pub taken: usize,
    /// The font that was current before the line. Punctuation is set in it.
    pub base_font: Font,
    /// Whether words are flags, and so get a dash.
    pub adds_dashes: bool,
    /// Whether words may break after a hyphen and end a sentence, as they may in a citation.
    is_prose: bool,
    pub has_output: bool,
    pub ends_keep: bool,
    /// The index of the word that closes the innermost enclosure.
    pub innermost_end: Option<usize>,
    /// The number of macros that are waiting in [`Self::set_rest_then`].
    depth: usize,
}

/// A control line that names a callable macro.
pub(super) fn call(roff: &mut Roff, args: &Args) {
    let mut phrase = Phrase::new(roff, args.name);
    phrase.push_command();
    let encloses = matches!(phrase.next_kind(), Some(WordKind::Macro(MacroRole::Enclosure, _)));
    if encloses {
        phrase.keep_rest_in_synopsis();
    }
    // Without arguments, these macros end their line even after `.Sm off`.
    let stands_alone = args.is_empty()
        && (encloses || [b"Ar", b"Fl", b"Pa"].iter().any(|name| phrase.is_command(*name)));
    phrase.push_arguments(args);
    phrase.set();
    if stands_alone && roff.mdoc().spacing.is_off {
        end_line(roff);
    }
    lists::end_finished_tag(roff);
}

/// Sets a macro's arguments as a phrase, in `font` if one is given.
pub(super) fn set_arguments(roff: &mut Roff, args: &Args, font: Option<Font>) {
    let mut phrase = Phrase::new(roff, args.name);
    phrase.push_arguments(args);
    if let Some(font) = font {
        phrase.roff.set_font(font);
    }
    phrase.set();
}

/// Ends the input line, and keeps any space at its end.
pub(super) fn end_line(roff: &mut Roff) {
    if roff.layout().line().is_between_words() {
        roff.queue_item(Item::TransparentDummy);
    }
    roff.run_newline();
}

pub(super) fn suspend_hyphenation(roff: &mut Roff) {
    roff.change(Change::Hyphenation(HyphenMode::OFF));
}

/// Restores the package's hyphenation mode. As in groff, this undoes the page's own `.nh` or `.hy`.
pub(super) fn resume_hyphenation(roff: &mut Roff) {
    roff.change(Change::Hyphenation(roff.mdoc().hyphen_mode.unwrap_or(HyphenMode::OFF)));
}

impl<'r, 'c> Phrase<'r, 'c> {
    pub fn new(roff: &'r mut Roff<'c>, command: Name) -> Self {
        let Buffers { mut text, mut words } = std::mem::take(&mut roff.mdoc_mut().spare_phrase);
        text.clear();
        words.clear();
        if text.capacity() == 0 {
            text.reserve(512);
            words.reserve(24);
        }
        let base_font = roff.font();
        Self {
            roff,
            command,
            text,
            words,
            taken: 0,
            base_font,
            adds_dashes: false,
            is_prose: command.starts_with(b'%'),
            has_output: false,
            ends_keep: false,
            innermost_end: None,
            depth: 0,
        }
    }

    fn push_command(&mut self) {
        self.push(0..0, self.command.with_short_text(WordKind::of));
    }

    pub fn push_arguments(&mut self, args: &Args) {
        let mut start = self.store(&[args.joined_from(0)]).start;
        for argument in args.iter() {
            let mut text = start..start + argument.len();
            start = text.end + 1;
            // groff reads the arguments in copy mode once more, so `\\fB` still changes the font.
            if !args.are_verbatim && argument.windows(2).any(|pair| pair == br"\\") {
                let copy = self.roff.copied(argument);
                text = self.store(&[&copy]);
            }
            let kind = match self.text(&text) {
                b"|" | br"\f[R]|\f[]" => {
                    text = self.store(&[BAR.as_bytes()]);
                    WordKind::Text
                }
                word => WordKind::of(word),
            };
            self.push(text, kind);
        }
    }

    fn push(&mut self, text: Range<usize>, kind: WordKind) {
        self.words.push(Word { text, kind, gap: Gap::None });
        self.space_word(self.words.len() - 1);
    }

    /// Decides the spaces on both sides of a word.
    pub fn space_word(&mut self, index: usize) {
        let kind = self.words[index].kind;
        self.words[index].gap =
            if kind.joins_right() { Gap::None } else { self.roff.mdoc().spacing.gap() };
        if kind.joins_left() && index > 0 {
            self.words[index - 1].gap = Gap::None;
        }
    }

    /// Stores the concatenation of `parts`, and returns its range for use as a word's text.
    pub fn store(&mut self, parts: &[&[u8]]) -> Range<usize> {
        let start = self.text.len();
        parts.iter().for_each(|part| self.text.extend_from_slice(part));
        start..self.text.len()
    }

    pub fn text(&self, range: &Range<usize>) -> &[u8] {
        &self.text[range.clone()]
    }

    /// Sets all words. None of them is hyphenated.
    pub fn set(mut self) {
        self.roff.run_first_page();
        // As in groff, a bare `.Fl` lets a word that it joins be hyphenated.
        if !(self.words.len() == 1 && self.is_command(b"Fl")) {
            suspend_hyphenation(self.roff);
        }
        self.set_rest(Flow::Joined);
        let Self { roff, text, words, ends_keep, .. } = self;
        roff.mdoc_mut().spacing.keeps &= !ends_keep;
        resume_hyphenation(roff);
        roff.mdoc_mut().spacing.follows_tag = false;
        roff.mdoc_mut().spare_phrase = Buffers { text, words };
    }

    /// Sets the words that are left, and ends the line.
    pub fn set_rest(&mut self, mut flow: Flow) {
        while flow != Flow::Done && self.taken < self.words.len() && !self.roff.has_stopped() {
            if flow == Flow::Spaced {
                self.set_gap();
            }
            let Word { text, kind, .. } = self.words[self.taken].clone();
            self.taken += 1;
            flow = Flow::Spaced;
            match kind {
                WordKind::Text => self.set_word(&text),
                WordKind::Opening | WordKind::Closing => self.set_in_font(&text, self.base_font),
                WordKind::Macro(_, run) => {
                    self.end_style();
                    flow = run(self);
                }
            }
        }
        if flow == Flow::Done {
            return;
        }
        self.end_style();
        if flow == Flow::Spaced && !self.roff.mdoc().spacing.is_off {
            end_line(self.roff);
        } else if self.has_output {
            self.roff.run_joining_newline();
        }
    }

    /// Sets the rest of the line and then calls `after`, for a macro that has to act at the line's
    /// end.
    pub fn set_rest_then(&mut self, flow: Flow, after: impl FnOnce(&mut Roff)) -> Flow {
        self.depth += 1;
        if self.depth > budget::NESTING {
            self.roff.stop(Limit::Nesting("macros"));
        } else {
            self.set_rest(flow);
        }
        after(self.roff);
        Flow::Done
    }

    fn end_style(&mut self) {
        self.adds_dashes = false;
        self.roff.change(Change::Font(self.base_font));
    }

    pub fn next_kind(&self) -> Option<WordKind> {
        self.words.get(self.taken).map(|word| word.kind)
    }

    /// The next word, unless it is punctuation or a macro.
    pub fn next_text(&self) -> Option<&[u8]> {
        let word = self.words.get(self.taken).filter(|word| matches!(word.kind, WordKind::Text))?;
        Some(self.text(&word.text))
    }

    /// Takes the next word, whatever it is.
    pub fn take(&mut self) -> Option<Range<usize>> {
        let text = self.words.get(self.taken)?.text.clone();
        self.taken += 1;
        Some(text)
    }

    /// Takes the next word, unless it is punctuation or a macro.
    pub fn take_text(&mut self) -> Option<Range<usize>> {
        self.next_text()?;
        self.take()
    }

    /// Puts text back at the front of the queue in place of the last word taken. `.Ar` without an
    /// argument does that with `file ...`.
    pub fn substitute(&mut self, parts: &[&[u8]]) {
        let text = self.store(parts);
        self.taken -= 1;
        (self.words[self.taken].text, self.words[self.taken].kind) = (text, WordKind::Text);
        let joins_next = self.words.get(self.taken + 1).is_some_and(|next| next.kind.joins_left());
        self.words[self.taken].gap =
            if joins_next { Gap::None } else { self.roff.mdoc().spacing.gap() };
    }

    /// Carries out the font escapes in the remaining words without printing them. groff's `.Ar`
    /// measures its words before it sets them, so each such escape takes effect twice.
    pub fn apply_font_escapes_early(&mut self) {
        for word in &self.words[self.taken..] {
            let text = &self.text[word.text.clone()];
            if text.windows(2).any(|pair| pair == br"\f") {
                self.roff.scratch_keeping_style(|roff| roff.run_text(text));
            }
        }
    }

    /// Whether the macro that is running is the one that the control line names.
    pub fn is_command(&self, name: &[u8]) -> bool {
        self.command == Name::short(name)
    }

    /// Leaves out the rest of the line.
    pub fn ignore_rest(&mut self) -> Flow {
        if self.taken < self.words.len() {
            self.roff.warn(Problem::IgnoredArguments);
        }
        self.taken = self.words.len();
        Flow::Joined
    }

    /// Warns that a macro lacks its argument.
    pub fn lacks_argument(&mut self) -> Flow {
        self.roff.warn(Problem::MissingArgumentOnLine);
        Flow::Joined
    }
}
