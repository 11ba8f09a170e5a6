//! Lines of text: tokens become calls on the typesetter.

use rman_devices::{MarkKind, Note};
use rman_layout::{Columns, Glyph, Item, Node};

use super::{Args, Interpreter, Name, Token, scan};

impl Interpreter<'_> {
    /// Sets a line of text, whose first token is the current one.
    #[cold]
    #[inline(never)]
    pub(super) fn text_line(&mut self) {
        let is_fresh = !self.typesetter.env.line().is_continued();
        match self.token {
            Token::Newline if is_fresh && !self.has_input => return self.blank_line(),
            Token::Space if is_fresh => {
                let mut count = 0;
                while self.token == Token::Space {
                    let more = self.input.rest().iter().take_while(|&&byte| byte == b' ').count();
                    self.input.skip(more);
                    count += 1 + more as i32;
                    self.advance();
                }
                if self.token == Token::Newline {
                    return self.blank_line();
                }
                self.leading_spaces(count);
            }
            Token::Transparent => return self.transparent_line(),
            _ => {}
        }
        self.begin_first_page();
        if self.set_token() {
            self.continue_unusual_line();
        }
    }

    #[inline(never)]
    fn continue_unusual_line(&mut self) {
        self.continue_text_line();
    }

    /// A trap at the top of the first page runs before any text is collected.
    #[inline]
    pub(super) fn begin_first_page(&mut self) {
        self.typesetter.ensure_page();
        self.attend();
    }

    /// Sets the rest of a line, from the next token to the newline or the end of the input.
    #[inline(always)]
    pub(super) fn continue_text_line(&mut self) {
        self.begin_first_page();
        loop {
            let (mut common, input) = self.common_text();
            let (buffer, length) = input.buffer();
            let taken = common.set(buffer, length);
            let ends_line = taken < length && buffer[taken] == b'\n';
            input.skip(taken);
            if self.typesetter.has_event() {
                self.handle_events();
            } else if ends_line {
                self.input.skip(1);
                self.token = Token::Newline;
                return self.end_text_line();
            } else if !self.set_next_token() {
                return self.attend();
            } else {
                self.attend();
            }
        }
    }

    #[cold]
    #[inline(never)]
    fn set_next_token(&mut self) -> bool {
        self.advance();
        self.set_token()
    }

    /// Gives the current token to the typesetter, and returns false if it ends the line.
    #[inline]
    pub(super) fn set_token(&mut self) -> bool {
        match self.token {
            Token::Char(b' '..=b'~') | Token::Special(_) | Token::Escape => self.set_character(),
            Token::Char(byte) => self.set_control_character(byte),
            Token::Space => self.typesetter.space(),
            Token::Tab => self.typesetter.tab(self.typesetter.env.settings.tab_fill),
            Token::Leader => self.typesetter.tab(self.typesetter.env.settings.leader_fill),
            Token::Item(node) => match node.item() {
                Item::Motion(_) | Item::VerticalMotion(_) | Item::DeviceCommand => {
                    self.typesetter.add_and_fill(node)
                }
                _ => self.typesetter.add_node(node),
            },
            Token::Compound => {
                self.compound.drain(..).for_each(|node| self.typesetter.add_node(node))
            }
            Token::Diverted(node) => {
                self.typesetter.replay_node(node);
                return !matches!(node.item(), Item::Row(_));
            }
            Token::ItalicCorrection => self.typesetter.add_and_fill(Item::Dummy.into()),
            Token::HyphenIndicator => self.typesetter.add_hyphen_indicator(),
            Token::Interrupt => self.typesetter.interrupt(),
            Token::Spread => self.typesetter.spread_at_next_space(),
            Token::Transparent | Token::OpenBrace | Token::CloseBrace | Token::Nothing => {}
            Token::Newline => {
                self.typesetter.newline();
                return false;
            }
            Token::End => return false,
        }
        true
    }

    /// Such a character is never printed, but may have been given a meaning.
    fn set_control_character(&mut self, byte: u8) {
        if self.characters.has_meaning(Glyph::ascii(byte)) {
            self.set_character();
        }
    }

    fn blank_line(&mut self) {
        match self.requests.blank_line_macro {
            Some(name) => self.call(name, &[]),
            None => {
                self.typesetter.line_break();
                self.typesetter.vertical_space(self.typesetter.env.settings.vertical_spacing.get());
            }
        }
    }

    fn leading_spaces(&mut self, count: i32) {
        let width = self.typesetter.env.settings.space_width().times(count);
        self.requests.leading_spaces = (count, width);
        match self.requests.leading_space_macro {
            Some(name) => self.call(name, &[]),
            None => {
                self.typesetter.line_break();
                self.typesetter.add(Item::Motion(width));
            }
        }
    }

    /// `.lsm`
    pub(crate) fn set_leading_space_macro(&mut self, name: Name) {
        self.requests.leading_space_macro = Some(name);
    }

    pub(crate) fn leading_space_width(&self) -> Columns {
        self.requests.leading_spaces.1
    }

    /// `\!`: the line goes into the diversion unformatted. A terminal has no use for it.
    fn transparent_line(&mut self) {
        let mut line = Vec::new();
        self.copy_line(&mut line);
        line.push(b'\n');
        line.into_iter().for_each(|byte| self.typesetter.divert_node(Node::raw(byte)));
    }

    /// Sets the common text at the start of a buffer's first `length` bytes, and returns the rest.
    #[inline(never)]
    fn set_common<'t>(&mut self, buffer: &'t [u8], length: usize) -> &'t [u8] {
        self.begin_first_page();
        if !self.common_text().0.set_short_word(buffer, length) {
            return self.set_longer(buffer, length);
        }
        self.attend();
        &[]
    }

    #[inline(never)]
    fn set_longer<'t>(&mut self, buffer: &'t [u8], length: usize) -> &'t [u8] {
        let mut at = 0;
        loop {
            at += self.common_text().0.set(&buffer[at..], length - at);
            if !self.typesetter.has_event() {
                return &buffer[at..length];
            }
            self.handle_events();
        }
    }

    /// Sets text with its escapes, as a part of a line. A dot at its start is only a dot.
    #[inline]
    pub(crate) fn text(&mut self, text: &[u8]) {
        match *text {
            [byte @ b'!'..=b'~'] if self.is_plain_character(byte) => {
                self.typesetter.add_glyph(Glyph::ascii(byte))
            }
            _ => self.leading_text(text, text.len()),
        }
    }

    #[inline]
    fn is_plain_character(&self, byte: u8) -> bool {
        byte != self.escape && self.characters.is_ascii_plain() && self.typesetter.pages.count > 0
    }

    /// Like [`Self::text`] for the start of a buffer, which is quicker if more follows in it.
    #[inline(always)]
    pub(crate) fn leading_text(&mut self, buffer: &[u8], length: usize) {
        let rest = self.set_common(buffer, length);
        if !rest.is_empty() {
            self.uncommon_text(rest);
        }
    }

    #[cold]
    #[inline(never)]
    fn uncommon_text(&mut self, text: &[u8]) {
        self.reading(text, Self::continue_unusual_line);
    }

    /// Like [`Self::leading_text`], after one more reading in copy mode.
    #[inline]
    pub(crate) fn recopied_text(&mut self, buffer: &[u8], length: usize) {
        let rest = self.set_common(buffer, length);
        // Copy mode changes only escapes that set text reads alike, and these three.
        let is_changed =
            |pair: &[u8]| pair[0] == self.escape && [self.escape, b't', b'a'].contains(&pair[1]);
        if rest.windows(2).any(is_changed) {
            let copy = self.copied(rest);
            self.text(&copy);
        } else if !rest.is_empty() {
            self.uncommon_text(rest);
        }
    }

    /// Like [`Self::text`] for one argument.
    #[inline]
    pub(crate) fn argument_text(&mut self, args: &Args, index: usize) {
        let range = args.range(index);
        self.leading_text(&args.text[range.start..], range.len());
    }

    /// Like [`Self::text`] for all arguments, with spaces between them.
    #[inline]
    pub(crate) fn joined_text(&mut self, args: &Args) {
        let range = args.range_from(0);
        self.leading_text(&args.text[range.start..], range.len());
    }

    /// Adds the `\&` that makes a word of the text that is set next, even if that shows nothing.
    #[inline]
    pub(crate) fn begin_word(&mut self, text: &[u8]) {
        if !self.common_text().0.shows_at_once(text) {
            self.typesetter.add(Item::Dummy);
        }
    }

    /// Ends a line of text, as a newline in the input does.
    #[inline]
    pub(crate) fn end_text_line(&mut self) {
        self.typesetter.newline();
        self.attend();
    }

    /// Runs `set` on a line of its own, and returns that line's nodes and width.
    pub(crate) fn scratch(&mut self, set: impl FnOnce(&mut Self)) -> (Vec<Node>, Columns) {
        let styles = self.typesetter.env.settings.styles();
        let outer = self.typesetter.begin_scratch();
        set(self);
        self.typesetter.env.settings.set_styles(styles);
        self.typesetter.end_scratch(outer)
    }

    /// The nodes and width that text would have, in the current font.
    pub(crate) fn measure(&mut self, text: &[u8]) -> (Vec<Node>, Columns) {
        self.scratch(|roff| roff.text(text))
    }

    /// Whether each byte of the text is a character that takes one column.
    pub(crate) fn is_plain(&self, text: &[u8]) -> bool {
        self.characters.is_ascii_plain()
            && self.typesetter.env.settings.has_plain_spaces()
            && scan::text_run_within(text, self.escape, text.len()) == text.len()
    }

    /// What text says once its escapes are resolved.
    pub(crate) fn plain_text(&mut self, text: &[u8]) -> String {
        let (nodes, _) = self.measure(text);
        self.typesetter.glyphs.plain_text(&nodes)
    }

    /// Begins a mark at the next character, if marks were asked for.
    #[inline]
    pub(crate) fn begin_mark(&mut self, kind: MarkKind, target: Option<&[u8]>) {
        if self.config.marks {
            let target = target.map(|text| self.plain_text(text));
            self.typesetter.add_note(Note::Begin(kind, target));
        }
    }

    #[inline]
    pub(crate) fn end_mark(&mut self, kind: MarkKind) {
        if self.config.marks {
            self.typesetter.add_note(Note::End(kind));
        }
    }
}
