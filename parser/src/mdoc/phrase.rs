//! A macro line as a queue of words, punctuation and callable macros, and the spaces between them.

use std::ops::Range;

use rman_devices::Font;
use rman_layout::{HyphenMode, Item};

use super::callable::{self, Handler, Role};
use super::{boxes, complain_of, leave_line_open, lists};
use crate::limits::{self, Limit};
use crate::roff::{Args, Interpreter, Name, scan};

/// What the word `|` stands for. It is roman in any font.
pub(super) const BAR: &str = r"\fR|\fP";

/// What `.Sm` and `.Bk` have set.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Spacing {
    pub is_off: bool,
    pub keeps: bool,
    /// Whether no macro has come since a tag, which `.Sm on` adds no space to.
    pub follows_tag: bool,
}

impl Spacing {
    pub fn gap(self) -> Gap {
        match self {
            Self { is_off: true, .. } => Gap::None,
            Self { keeps: true, .. } => Gap::Unbreakable,
            _ => Gap::Breakable,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Gap {
    None,
    Breakable,
    Unbreakable,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Kind {
    Text,
    /// `(` or `[`
    Opening,
    /// Any other punctuation, or the end of an enclosure.
    Closing,
    Macro(Role, Handler),
}

impl Kind {
    fn joins_left(self) -> bool {
        matches!(self, Self::Closing | Self::Macro(Role::Closer | Role::Joiner | Role::NoSpace, _))
    }

    fn joins_right(self) -> bool {
        !matches!(self, Self::Text | Self::Closing | Self::Macro(Role::Closer, _))
    }
}

#[derive(Clone, Debug)]
pub(super) struct Word {
    pub text: Range<usize>,
    pub kind: Kind,
    /// The space after it.
    pub gap: Gap,
}

/// The memory of a phrase, which the next one uses again.
#[derive(Debug, Default)]
pub(super) struct Buffers {
    text: Vec<u8>,
    words: Vec<Word>,
}

/// How a phrase goes on after a macro.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Flow {
    /// With the space after the last word that was taken, or at the line's end with a newline.
    Spaced,
    /// With no space, even at the line's end.
    Joined,
    /// The macro has set the rest of the line itself.
    Done,
}

pub(super) struct Phrase<'r, 'c> {
    pub roff: &'r mut Interpreter<'c>,
    /// The macro that the control line names.
    pub command: Name,
    text: Vec<u8>,
    pub words: Vec<Word>,
    /// How many words have been taken.
    pub taken: usize,
    /// The font outside any macro's reach, which punctuation is set in.
    pub base_font: Font,
    /// Whether words are flags, and so get a dash.
    pub adds_dashes: bool,
    /// Whether words may break after a hyphen and end a sentence, as they may in a citation.
    is_prose: bool,
    pub has_output: bool,
    pub ends_keep: bool,
    /// Which word ends the last enclosure.
    pub innermost_end: Option<usize>,
    /// How many macros are waiting for the end of the line.
    depth: usize,
}

/// A control line that names a callable macro.
pub(super) fn call(roff: &mut Interpreter, args: &Args) {
    let mut phrase = Phrase::new(roff, args.name);
    phrase.push_command();
    let encloses = matches!(phrase.next_kind(), Some(Kind::Macro(Role::Enclosure, _)));
    if encloses {
        phrase.keep_rest_in_synopsis();
    }
    // These end their line even while spacing is off.
    let stands_alone = args.is_empty()
        && (encloses || [b"Ar", b"Fl", b"Pa"].iter().any(|name| phrase.is_command(*name)));
    phrase.push_arguments(args);

    phrase.set();
    if stands_alone && roff.mdoc.spacing.is_off {
        end_line(roff);
    }
    lists::end_finished_tag(roff);
}

/// Sets arguments that are parsed for macros, in the current font or in another.
pub(super) fn set_arguments(roff: &mut Interpreter, args: &Args, font: Option<Font>) {
    let mut phrase = Phrase::new(roff, args.name);
    phrase.push_arguments(args);
    if let Some(font) = font {
        phrase.roff.set_font(font);
    }
    phrase.set();
}

/// Ends the input line, and keeps any space at its end.
pub(super) fn end_line(roff: &mut Interpreter) {
    if roff.typesetter.env.line().is_between_words() {
        roff.typesetter.add(Item::TransparentDummy);
    }
    roff.end_text_line();
}

pub(super) fn suspend_hyphenation(roff: &mut Interpreter) {
    roff.typesetter.env.settings.hyphen_mode = HyphenMode::OFF;
}

/// As in groff, this also undoes the page's own `.nh` or `.hy`.
pub(super) fn resume_hyphenation(roff: &mut Interpreter) {
    roff.typesetter.env.settings.hyphen_mode = roff.mdoc.hyphen_mode.unwrap_or(HyphenMode::OFF);
}

/// `.Bk`
pub(super) fn begin_keep(roff: &mut Interpreter, args: &Args) {
    match args.get(0) {
        b"" | b"-words" => roff.mdoc.spacing.keeps = true,
        other => complain_of(roff, "unknown kind of keep", other),
    }
}

impl<'r, 'c> Phrase<'r, 'c> {
    pub fn new(roff: &'r mut Interpreter<'c>, command: Name) -> Self {
        let Buffers { mut text, mut words } = std::mem::take(&mut roff.mdoc.spare_phrase);
        text.clear();
        words.clear();
        if text.capacity() == 0 {
            text.reserve(512);
            words.reserve(24);
        }
        let base_font = roff.typesetter.env.settings.font();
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
        let found = self.command.with_short_text(callable::find);
        let kind = found.map_or(Kind::Text, |(role, run)| Kind::Macro(role, run));
        self.push(0..0, kind);
    }

    fn push_arguments(&mut self, args: &Args) {
        if args.is_empty() {
            return;
        }
        self.text.extend_from_slice(&args.text);
        for index in 0..args.len() {
            let mut text = args.range(index);
            // groff copies arguments again, so that a doubled backslash still starts an escape.
            if !args.are_verbatim && args.get(index).windows(2).any(|pair| pair == br"\\") {
                let copy = self.roff.copied(args.get(index));
                text = self.store(&[&copy]);
            }
            let kind = match self.text(&text) {
                word if word.len() > 3 && word[0] != b'\\' => Kind::Text,
                [b'(' | b'['] => Kind::Opening,
                [b'.' | b',' | b':' | b';' | b')' | b']' | b'?' | b'!'] => Kind::Closing,
                b"|" | br"\f[R]|\f[]" => {
                    text = self.store(&[BAR.as_bytes()]);
                    Kind::Text
                }
                word => {
                    callable::find(word).map_or(Kind::Text, |(role, run)| Kind::Macro(role, run))
                }
            };
            self.push(text, kind);
        }
    }

    #[inline]
    fn push(&mut self, text: Range<usize>, kind: Kind) {
        self.words.push(Word { text, kind, gap: Gap::None });
        self.space_word(self.words.len() - 1);
    }

    /// Decides the spaces on both sides of a word.
    #[inline]
    pub fn space_word(&mut self, index: usize) {
        let kind = self.words[index].kind;
        self.words[index].gap =
            if kind.joins_right() { Gap::None } else { self.roff.mdoc.spacing.gap() };
        if kind.joins_left() && index > 0 {
            self.words[index - 1].gap = Gap::None;
        }
    }

    /// Keeps the concatenation of `parts` as the text of a word.
    pub fn store(&mut self, parts: &[&[u8]]) -> Range<usize> {
        let start = self.text.len();
        parts.iter().for_each(|part| self.text.extend_from_slice(part));
        let end = self.text.len();
        self.text.extend_from_slice(&scan::PADDING);
        start..end
    }

    pub fn text(&self, range: &Range<usize>) -> &[u8] {
        &self.text[range.clone()]
    }

    /// Sets all words. None of them is hyphenated.
    #[inline]
    pub fn set(mut self) {
        self.roff.typesetter.ensure_page();
        self.roff.attend();
        suspend_hyphenation(self.roff);
        self.set_rest(Flow::Joined);
        let Self { roff, text, words, ends_keep, .. } = self;
        roff.mdoc.spacing.keeps &= !ends_keep;
        resume_hyphenation(roff);
        roff.mdoc.spacing.follows_tag = false;
        roff.mdoc.spare_phrase = Buffers { text, words };
    }

    /// Sets the words that are left, and ends the line.
    pub fn set_rest(&mut self, mut flow: Flow) {
        while flow != Flow::Done && self.taken < self.words.len() && !self.roff.input.is_aborted() {
            if flow == Flow::Spaced {
                self.set_gap();
            }
            let Word { text, kind, .. } = self.words[self.taken].clone();
            self.taken += 1;
            flow = Flow::Spaced;
            match kind {
                Kind::Text => self.set_word(&text),
                Kind::Opening | Kind::Closing => self.set_in_font(&text, self.base_font),
                Kind::Macro(_, run) => {
                    self.end_style();
                    flow = run(self);
                }
            }
        }
        if flow == Flow::Done {
            return;
        }
        self.end_style();
        if flow == Flow::Spaced && !self.roff.mdoc.spacing.is_off {
            end_line(self.roff);
        } else if self.has_output {
            leave_line_open(self.roff);
        }
    }

    /// Sets the rest of the line for a macro that has more to do after it.
    pub fn set_rest_then(&mut self, flow: Flow, after: impl FnOnce(&mut Interpreter)) -> Flow {
        self.depth += 1;
        if self.depth > limits::NESTING {
            self.roff.stop(&Limit::Nesting("macros"));
        } else {
            self.set_rest(flow);
        }
        after(self.roff);
        Flow::Done
    }

    fn end_style(&mut self) {
        self.adds_dashes = false;
        self.roff.typesetter.env.settings.set_font(self.base_font);
    }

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

    pub fn next_kind(&self) -> Option<Kind> {
        self.words.get(self.taken).map(|word| word.kind)
    }

    /// The next word, unless it is punctuation or a macro.
    pub fn next_text(&self) -> Option<&[u8]> {
        let word = self.words.get(self.taken).filter(|word| matches!(word.kind, Kind::Text))?;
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

    /// Sets the opening punctuation that comes next, which stays outside what a macro adds.
    pub fn set_opening_punctuation(&mut self) {
        while let Some(Kind::Opening) = self.next_kind()
            && let Some(text) = self.take()
        {
            self.write_stored(&text);
        }
    }

    /// Turns the last word that was taken into text that is set next, such as a macro's default.
    pub fn substitute(&mut self, parts: &[&[u8]]) {
        let text = self.store(parts);
        self.taken -= 1;
        (self.words[self.taken].text, self.words[self.taken].kind) = (text, Kind::Text);
        let joins_next = self.words.get(self.taken + 1).is_some_and(|next| next.kind.joins_left());
        self.words[self.taken].gap =
            if joins_next { Gap::None } else { self.roff.mdoc.spacing.gap() };
    }

    /// Whether the macro that is running is the one that the control line names.
    pub fn is_command(&self, name: &[u8]) -> bool {
        self.command == Name::short(name)
    }

    /// Leaves out the rest of the line.
    pub fn ignore_rest(&mut self) -> Flow {
        if self.taken < self.words.len() {
            super::complain(self.roff, "the rest of the line is ignored");
        }
        self.taken = self.words.len();
        Flow::Joined
    }

    /// Gives up a line whose macro lacks its argument.
    pub fn lacks_argument(&mut self) -> Flow {
        self.roff
            .warn(crate::Category::Missing, |_| "a macro on this line needs an argument".into());
        Flow::Joined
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
