//! Lines of text: tokens become calls on the typesetter.

use rman_devices::{MarkKind, Note};
use rman_layout::{Columns, Glyph, Item, Node};

use super::{Args, Interpreter, Name, Token, scan};

impl Interpreter<'_> {
    /// Sets a line of text, whose first token is the current one.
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
            self.continue_text_line();
        }
    }

    /// A trap at the top of the first page runs before any text is collected.
    #[inline]
    pub(super) fn begin_first_page(&mut self) {
        self.typesetter.ensure_page();
        self.attend();
    }

    /// Sets the rest of a line, from the next token to the newline or the end of the input.
    pub(super) fn continue_text_line(&mut self) {
        self.begin_first_page();
        loop {
            self.set_plain_run();
            self.attend();
            if self.take_common_escape() {
                continue;
            }
            self.advance();
            if !self.set_token() {
                return self.attend();
            }
        }
    }

    /// Acts on the escapes that make up most of those in pages, without making tokens of them.
    #[inline]
    fn take_common_escape(&mut self) -> bool {
        let Some(&start) = self.input.rest().first_chunk::<3>() else { return false };
        let length = self.common_escape(&start);
        self.input.skip(length);
        length > 0
    }

    /// Returns the length of the escape that starts `text`, or zero if it is not a common one.
    #[inline]
    fn common_escape(&mut self, text: &[u8]) -> usize {
        match *text {
            [first, ..] if first != self.escape => 0,
            [_, b'f', letter @ b'A'..=b'Z', ..] if letter != self.escape => {
                self.select_font(Name::short(&[letter]));
                3
            }
            [_, b'-', ..] if !self.characters.has_meaning(self.characters.minus) => {
                self.typesetter.add_glyph(self.characters.minus);
                2
            }
            [_, b'&', ..] => {
                self.typesetter.add(Item::Dummy);
                2
            }
            _ => 0,
        }
    }

    #[inline]
    fn set_plain_run(&mut self) {
        let rest = self.input.rest();
        let run = match self.characters.plain_ascii() {
            None => scan::text_run(rest, self.escape),
            Some(is_plain) => {
                rest.iter().take_while(|&&byte| is_plain(byte) && byte != self.escape).count()
            }
        };
        if run > 0 {
            let taken = self.typesetter.add_text(rest, run);
            self.input.skip(taken);
        }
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

    /// Sets text with its escapes, as a part of a line. A dot at its start is only a dot.
    pub(crate) fn text(&mut self, mut text: &[u8]) {
        self.begin_first_page();
        // Most such text needs no place on the input stack.
        while !text.is_empty() && self.characters.plain_ascii().is_none() {
            let run = scan::text_run(text, self.escape);
            self.plain_ascii_text(&text[..run]);
            let escape = self.common_escape(&text[run..]);
            text = &text[run + escape..];
            if escape == 0 {
                break;
            }
        }
        if !text.is_empty() {
            self.reading(text, Self::continue_text_line);
        }
    }

    /// Like [`Self::text`], after one more reading in copy mode.
    #[inline]
    pub(crate) fn recopied_text(&mut self, text: &[u8]) {
        // Copy mode changes only escapes that set text reads alike, and these three.
        let is_changed =
            |pair: &[u8]| pair[0] == self.escape && [self.escape, b't', b'a'].contains(&pair[1]);
        if !text.windows(2).any(is_changed) {
            self.text(text);
        } else {
            let copy = self.copied(text);
            self.text(&copy);
        }
    }

    /// Like [`Self::text`] for the start of a buffer, which is quicker if more follows in it.
    #[inline]
    pub(crate) fn leading_text(&mut self, buffer: &[u8], length: usize) {
        let mut done = 0;
        if self.characters.plain_ascii().is_none() && self.typesetter.pages.count > 0 {
            let run = scan::text_run(buffer, self.escape).min(length);
            done = self.typesetter.add_text(buffer, run);
            self.attend();
        }
        if done < length {
            self.text(&buffer[done..length]);
        }
    }

    fn plain_ascii_text(&mut self, mut text: &[u8]) {
        while !text.is_empty() {
            text = &text[self.typesetter.add_text(text, text.len())..];
            self.attend();
        }
    }

    /// Like [`Self::text`] for one argument.
    #[inline]
    pub(crate) fn argument_text(&mut self, args: &Args, index: usize) {
        self.reading_shared(&args.text, args.range(index), Self::continue_text_line);
    }

    /// Like [`Self::text`] for all arguments, with spaces between them.
    #[inline]
    pub(crate) fn joined_text(&mut self, args: &Args) {
        self.reading_shared(&args.text, args.range_from(0), Self::continue_text_line);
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
        self.characters.plain_ascii().is_none()
            && self.typesetter.env.settings.has_plain_spaces()
            && scan::text_run(text, self.escape) == text.len()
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
