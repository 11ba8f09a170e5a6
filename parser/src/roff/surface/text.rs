//! Text, fonts and marks.

use rman_devices::{Font, MarkKind, Note};
use rman_layout::{Change, Columns, Glyph, InputTrap, Item, Node};

use crate::roff::{Interpreter, Name, Packages, scan};

/// The nodes and the width of text that has been set on a scratch line.
pub(crate) type MeasuredText = (Vec<Node>, Columns);

impl<P: Packages> Interpreter<'_, P> {
    /// Sets roff text, with its escapes, as part of the current line. A leading dot is only a dot.
    #[inline(never)]
    pub(crate) fn run_text(&mut self, text: &[u8]) {
        match *text {
            [byte @ b'!'..=b'~'] if self.is_plain_character(byte) => {
                self.typesetter.add_glyph(Glyph::ascii(byte))
            }
            _ => match self.set_fast_text(text) {
                [] => {}
                rest => self.set_as_tokens(rest),
            },
        }
    }

    /// Like [`Self::run_text`], but reads the text in copy mode first. groff's macros do that to
    /// some arguments, so that `\\fB` works in them.
    pub(crate) fn run_copied_text(&mut self, text: &[u8]) {
        let (rest, escape) = (self.set_fast_text(text), self.lexer.escape);
        // Copying makes a difference only to `\\`, `\t` and `\a`.
        let is_changed = |pair: &[u8]| pair[0] == escape && [escape, b't', b'a'].contains(&pair[1]);
        if rest.windows(2).any(is_changed) {
            let copy = self.copied(rest);
            self.run_text(&copy);
        } else if !rest.is_empty() {
            self.set_as_tokens(rest);
        }
    }

    /// Adds a `\&` before `text`, which the caller sets next, so that it counts as a word even if
    /// it prints nothing.
    pub(crate) fn queue_word_start(&mut self, text: &[u8]) {
        if !self.fast_text().0.starts_visibly(text) {
            self.typesetter.add(Item::Dummy);
        }
    }

    /// Adds what an escape such as `\&` or `\h` stands for, without looking for a break.
    #[inline(always)]
    pub(crate) fn queue_item(&mut self, item: Item) {
        self.typesetter.add(item);
    }

    /// Adds nodes that have been set before, without looking for a break among them.
    pub(crate) fn queue_nodes(&mut self, nodes: &[Node]) {
        self.typesetter.add_nodes(nodes);
    }

    /// A space in the input.
    pub(crate) fn run_word_space(&mut self) {
        self.typesetter.space();
        self.run_traps();
    }

    /// `\h`: moves to the right.
    pub(crate) fn queue_motion(&mut self, distance: Columns) {
        self.typesetter.add_and_fill(Item::Motion(distance).into());
    }

    /// `\%`: offers a hyphen within a word, or forbids hyphenating the word that follows.
    pub(crate) fn queue_hyphen_indicator(&mut self) {
        self.typesetter.add_hyphen_indicator();
    }

    /// Ends a line of text, as a newline in the input does.
    pub(crate) fn run_newline(&mut self) {
        self.typesetter.newline();
        self.run_traps();
    }

    /// Ends a line of text with `\c`, so that the next one joins it.
    pub(crate) fn run_joining_newline(&mut self) {
        self.typesetter.interrupt();
        self.run_newline();
    }

    /// `.it 1`: calls a macro after the next line of text. With `skips_continued`, it is `.itc 1`,
    /// which does not count a line that ends with `\c`.
    pub(crate) fn call_after_line(&mut self, name: Name, skips_continued: bool) {
        let trap = InputTrap { trap: name.into(), lines: 1, skips_continued };
        self.change(Change::InputTrap(Some(trap)));
    }

    /// `.lsm`: calls a macro for each text line that starts with spaces.
    pub(crate) fn call_at_leading_spaces(&mut self, name: Name) {
        self.requests.leading_space_macro = Some(name);
    }

    /// `\n[lss]`: the width of those spaces.
    pub(crate) fn leading_space_width(&self) -> Columns {
        self.requests.leading_spaces.1
    }

    /// Calls `set` on a scratch line, and returns what it set. The fonts that it selects stay in
    /// force.
    pub(crate) fn scratch_keeping_style(&mut self, set: impl FnOnce(&mut Self)) -> MeasuredText {
        let outer = self.typesetter.begin_scratch();
        set(self);
        let piece = self.typesetter.end_scratch(outer);
        // Scratch text may never reach the page, where the output limit would count it.
        self.spend(piece.0.len());
        piece
    }

    /// Like [`Self::scratch_keeping_style`], but the font and the colour are put back.
    pub(crate) fn scratch(&mut self, set: impl FnOnce(&mut Self)) -> MeasuredText {
        let styles = self.typesetter.settings().styles();
        self.scratch_keeping_style(|roff| {
            set(roff);
            roff.change(Change::Styles(styles));
        })
    }

    /// The nodes and width that text would have, in the current font.
    pub(crate) fn measure(&mut self, text: &[u8]) -> MeasuredText {
        self.scratch(|roff| roff.run_text(text))
    }

    pub(crate) fn width_of(&self, nodes: &[Node]) -> Columns {
        self.typesetter.glyphs().total_width(nodes)
    }

    /// Whether each byte of the text prints as itself in one column, so that its length is its
    /// width.
    pub(crate) fn is_plain(&self, text: &[u8]) -> bool {
        self.characters.is_ascii_plain()
            && self.typesetter.settings().has_plain_spaces()
            && scan::text_run_within(text, self.lexer.escape, text.len()) == text.len()
    }

    /// The text without styles, and with its escapes resolved.
    pub(crate) fn plain_text(&mut self, text: &[u8]) -> String {
        let (nodes, _) = self.measure(text);
        self.typesetter.glyphs().plain_text(&nodes)
    }

    /// `\n[.f]`: the current font.
    pub(crate) fn font(&self) -> Font {
        self.typesetter.settings().font()
    }

    /// `.ft NAME`
    pub(crate) fn select_font(&mut self, name: Name) {
        if !self.fonts.select(name, &mut self.typesetter) {
            self.handle_unknown_font(name);
        }
    }

    /// Selects a font as its name would, so that a page's `.ftr` applies.
    #[inline(always)]
    pub(crate) fn set_font(&mut self, font: Font) {
        match self.fonts.are_plain() {
            true => self.change(Change::Font(font)),
            false => self.select_font_named_like(font),
        }
    }

    #[cold]
    fn select_font_named_like(&mut self, font: Font) {
        self.select_font(Name::short(font.name().as_bytes()));
    }

    /// `.ftr I BI`: makes italics bold, as they are in a bold heading.
    pub(crate) fn embolden_italics(&mut self, on: bool) {
        self.fonts.emboldens_italics = on;
    }

    /// Maps the constant-width fonts to the terminal's fonts, and prints `-`, `'` and other
    /// punctuation as ASCII, so that it can be copied into a shell.
    pub(crate) fn use_manual_page_conventions(&mut self) {
        self.use_ascii_punctuation();
        self.fonts.has_constant_width = true;
    }

    /// Begins a mark at the next character, if marks were asked for.
    pub(crate) fn begin_mark(&mut self, kind: MarkKind, target: Option<&[u8]>) {
        if self.config.marks {
            let target = target.map(|text| self.plain_text(text));
            self.typesetter.add_note(Note::Begin(kind, target));
        }
    }

    pub(crate) fn end_mark(&mut self, kind: MarkKind) {
        if self.config.marks {
            self.typesetter.add_note(Note::End(kind));
        }
    }

    /// Whether the options ask for terminal hyperlinks. A page cannot turn them on.
    pub(crate) fn has_hyperlinks(&self) -> bool {
        self.config.registers.iter().rfind(|(name, _)| name == "U").is_some_and(|(_, on)| on != "0")
    }

    /// Begins a terminal hyperlink, or with an empty address ends it.
    pub(crate) fn hyperlink(&mut self, address: &str) {
        if self.has_hyperlinks() {
            self.typesetter.add_note(Note::Hyperlink(address.to_owned()));
        }
    }
}
