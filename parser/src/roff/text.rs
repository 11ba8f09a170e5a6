//! Lines of text: tokens become calls on the typesetter.

use rman_layout::{Glyph, Item, Node};

use super::{Interpreter, Packages, Token};

impl<P: Packages> Interpreter<'_, P> {
    /// Sets a line of text, whose first token is the current one.
    #[cold]
    #[inline(never)]
    pub(super) fn text_line(&mut self) {
        let is_fresh = !self.typesetter.line().is_continued();
        match self.lexer.token {
            Token::Newline if is_fresh && !self.lexer.has_setting_escape => {
                return self.blank_line();
            }
            Token::Space if is_fresh => {
                let mut count = 0;
                while self.lexer.token == Token::Space {
                    count += 1 + self.lexer.skip_spaces() as i32;
                    self.advance();
                }
                if self.lexer.token == Token::Newline {
                    return self.blank_line();
                }
                self.leading_spaces(count);
            }
            Token::Transparent => return self.transparent_line(),
            _ => {}
        }
        self.run_first_page();
        if self.set_token() {
            self.continue_unusual_line();
        }
    }

    #[inline(never)]
    fn continue_unusual_line(&mut self) {
        self.continue_text_line();
    }

    /// Sets the rest of a line, from the next token to the newline or the end of the input.
    #[inline(always)]
    pub(super) fn continue_text_line(&mut self) {
        self.run_first_page();
        loop {
            let (mut fast_text, input) = self.fast_text();
            let text = input.padded_rest();
            let taken = fast_text.set(text);
            let ends_line = taken < text.len() && text.buffer()[taken] == b'\n';
            input.skip(taken);
            if self.typesetter.has_event() {
                self.handle_events();
            } else if ends_line {
                self.lexer.input.skip(1);
                self.lexer.token = Token::Newline;
                return self.run_newline();
            } else if !self.set_next_token() {
                return self.run_traps();
            } else {
                self.run_traps();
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
    pub(super) fn set_token(&mut self) -> bool {
        match self.lexer.token {
            Token::Char(b' '..=b'~') | Token::Special(_) | Token::Escape => self.set_character(),
            Token::Char(byte) => self.set_control_character(byte),
            Token::Space => self.typesetter.space(),
            Token::Tab => self.set_tab(self.settings().tab_fill()),
            Token::Leader => self.set_tab(self.settings().leader_fill()),
            Token::Item(node) => match node.item() {
                Item::Motion(_) | Item::VerticalMotion(_) | Item::DeviceCommand => {
                    self.typesetter.add_and_fill(node)
                }
                _ => self.typesetter.add_node(node),
            },
            Token::Compound => {
                let mut nodes = self.lexer.compound.drain(..);
                nodes.next().inspect(|&first| self.typesetter.add_and_fill(first));
                nodes.for_each(|node| self.typesetter.add_node(node));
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

    fn set_tab(&mut self, fill: Option<Glyph>) {
        let nodes = self.fill_of(fill);
        if !nodes.is_empty() {
            let distance = self.typesetter.next_tab_stop().map_or(0, |(distance, _)| distance.0);
            self.spend(distance.max(0) as usize);
        }
        self.typesetter.tab(nodes);
    }

    /// A control character prints nothing, unless the page has translated or defined it.
    fn set_control_character(&mut self, byte: u8) {
        if self.characters.has_rules(Glyph::ascii(byte)) {
            self.set_character();
        }
    }

    fn blank_line(&mut self) {
        match self.requests.blank_line_macro {
            Some(name) => self.run_macro(name, &[]),
            None => {
                self.typesetter.line_break();
                self.typesetter.vertical_space(self.typesetter.settings().vertical_spacing());
            }
        }
    }

    fn leading_spaces(&mut self, count: i32) {
        let width = self.typesetter.settings().space_width().times(count);
        self.requests.leading_spaces = (count, width);
        match self.requests.leading_space_macro {
            Some(name) => self.run_macro(name, &[]),
            None => {
                self.typesetter.line_break();
                self.typesetter.add(Item::Motion(width));
            }
        }
    }

    /// `\!`: stores the rest of the line in the diversion, uninterpreted. Outside a diversion it is
    /// dropped.
    fn transparent_line(&mut self) {
        let mut line = Vec::new();
        self.copy_line(&mut line);
        line.push(b'\n');
        line.into_iter().for_each(|byte| self.typesetter.divert_node(Node::raw(byte)));
    }

    /// Sets as much of `text` as the fast path can, and returns the rest.
    #[inline(always)]
    pub(super) fn set_fast_text<'t>(&mut self, text: &'t [u8]) -> &'t [u8] {
        self.run_first_page();
        if !self.fast_text().0.set_short_word(text) {
            return self.set_longer(text);
        }
        self.run_traps();
        &[]
    }

    #[inline(never)]
    fn set_longer<'t>(&mut self, mut text: &'t [u8]) -> &'t [u8] {
        loop {
            text = &text[self.fast_text().0.set(text.into())..];
            if !self.typesetter.has_event() {
                return text;
            }
            self.handle_events();
        }
    }

    pub(super) fn is_plain_character(&self, byte: u8) -> bool {
        byte != self.lexer.escape
            && self.characters.is_ascii_plain()
            && self.typesetter.pages().is_open()
    }

    #[cold]
    #[inline(never)]
    pub(super) fn set_as_tokens(&mut self, text: &[u8]) {
        self.with_input(text, Self::continue_unusual_line);
    }
}
