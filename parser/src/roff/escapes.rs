//! Escapes that take an argument.

use rman_devices::{Color, Note, Special};
use rman_layout::{Change, Columns, Glyph, Item, Node, Rows};

use super::copy::Copied;
use super::{Interpreter, Name, Packages, Token, Unit, scan};
use crate::Problem;

/// The token that opened an escape's argument, like the `'` in `\h'2n'`. The same token closes the
/// argument, but only at this input level: not from within an interpolated string.
#[derive(Clone, Copy)]
pub(super) struct Delimiter {
    token: Token,
    level: usize,
}

impl<P: Packages> Interpreter<'_, P> {
    pub(super) fn escape_with_argument(&mut self, kind: u8) -> Option<Token> {
        match kind {
            b's' => self.setting_escape(|roff| _ = roff.size_escape()),
            b'm' => self.setting_escape(Self::color_escape),
            b'F' | b'M' => self.setting_escape(|roff| _ = roff.escape_name()),
            b'H' | b'S' => self.setting_escape(|roff| _ = roff.delimited_number(Unit::BASIC)),
            b'R' => self.setting_escape(|roff| _ = roff.register_escape()),
            b'Y' if self.is_transcribing() => self.object_escape(),
            b'O' | b'Y' => self.escape_name().map(|_| Item::DeviceCommand.into()),
            b'k' => self.position_escape(),
            b'h' => {
                self.delimited_number(Unit::EM).map(|n| Item::Motion(Columns::from_units(n)).into())
            }
            b'v' => self.delimited_number(Unit::LINE).map(|units| self.vertical_motion(units)),
            b'x' => self
                .delimited_number(Unit::LINE)
                .map(|distance| self.typesetter.extra_space(Rows::from_units(distance)).into()),
            b'w' => self.width_escape().and_then(|width| self.push_number(width.units())),
            b'A' => self.is_name_escape().and_then(|valid| self.push_number(valid.into())),
            b'B' => self.is_number_escape().and_then(|valid| self.push_number(valid.into())),
            b'C' => self.named_character_escape(),
            b'N' => self.numbered_character_escape(),
            b'X' => self.device_escape(),
            b'?' => self.embedded_escape(),
            b'z' => self.zero_width_escape(),
            b'Z' => self.returning_escape(),
            b'o' => self.overstrike_escape(),
            b'b' => self.pile_escape(),
            b'l' => self.horizontal_line_escape(),
            b'L' => self.vertical_line_escape(),
            b'D' => self.drawing_escape(),
            _ => Some(self.unknown_escape(kind)),
        }
    }

    fn push_number(&mut self, number: i32) -> Option<Token> {
        self.push_text(number.to_string().into_bytes());
        None
    }

    /// Reads an opening delimiter. If the line lacks the closing one, the escape is dropped and
    /// its argument stays in the input, so that no words are lost.
    pub(super) fn read_delimiter(&mut self) -> Option<Delimiter> {
        self.advance();
        let is_closed = match self.lexer.token {
            Token::Newline => {
                self.lexer.input.unread();
                false
            }
            Token::Char(byte) => self.lexer.line_has(byte),
            _ => self.lexer.token != Token::End,
        };
        if !is_closed {
            self.warn(Problem::MissingDelimiter);
            return None;
        }
        Some(self.delimiter())
    }

    /// Reads an opening delimiter, and the token after it.
    pub(super) fn open_delimiter(&mut self) -> Option<Delimiter> {
        self.read_delimiter().inspect(|_| self.advance())
    }

    /// Takes the current token for an opening delimiter.
    pub(super) fn delimiter(&self) -> Delimiter {
        Delimiter { token: self.lexer.token, level: self.lexer.input.level() }
    }

    /// Like [`Self::open_delimiter`], for a number, which ends by itself.
    pub(super) fn open_number_delimiter(&mut self) -> Option<Delimiter> {
        if let Some(byte) = self.lexer.input.peek()
            && byte != b'\n'
            && (byte == b' ' || !Token::Char(byte).can_delimit())
        {
            self.lexer.input.next();
            self.warn(Problem::InvalidDelimiter(byte.into()));
            return None;
        }
        if !matches!(self.lexer.input.rest(), [b'!'..=b'[' | b']'..=b'~', b'0'..=b'9', ..]) {
            let delimiter = self.read_delimiter()?;
            if !self.lexer.token.can_delimit() {
                self.warn(Problem::InvalidDelimiter('\\'));
                return None;
            }
            self.advance();
            return Some(delimiter);
        }
        self.advance();
        Some(self.delimiter()).inspect(|_| self.advance())
    }

    pub(super) fn is_at(&self, delimiter: Delimiter) -> bool {
        let input = &self.lexer.input;
        self.lexer.token.closes(delimiter.token)
            && (input.level() <= delimiter.level || input.is_compatible)
    }

    /// Whether the current token is still inside the argument. A newline ends the argument with a
    /// warning, and stays in the input.
    pub(super) fn is_before(&mut self, delimiter: Delimiter) -> bool {
        if self.lexer.token == Token::Newline {
            self.lexer.input.unread();
            self.lexer.token = Token::End;
            self.warn(Problem::MissingDelimiter);
        }
        self.lexer.token != Token::End && !self.is_at(delimiter)
    }

    /// Sets the tokens from the next one up to the closing delimiter on a scratch line.
    pub(super) fn scratch_until(&mut self, delimiter: Delimiter) -> (Vec<Node>, Columns) {
        self.scratch(|roff| {
            roff.advance();
            while !roff.lexer.token.ends_line() && !roff.is_at(delimiter) {
                roff.set_token();
                roff.advance();
            }
        })
    }

    /// As in groff, whatever follows the number is taken for the closing delimiter.
    fn delimited_number(&mut self, unit: Unit) -> Option<i32> {
        let delimiter = self.open_number_delimiter()?;
        let number = self.number(unit);
        if self.is_before(delimiter) && number.is_some() {
            self.warn(Problem::MismatchedDelimiter);
        }
        number
    }

    /// Reads a delimited argument as plain text. Tokens other than characters and spaces are
    /// dropped.
    fn delimited_text(&mut self) -> Option<String> {
        let delimiter = self.open_delimiter()?;
        let mut text = String::new();
        while self.is_before(delimiter) {
            match self.glyph() {
                Some(glyph) if glyph == Glyph::MINUS => text.push('-'),
                Some(glyph) => text.extend(self.typesetter.glyphs().character(glyph)),
                None if self.lexer.token == Token::Space => text.push(' '),
                None => {}
            }
            if let Token::Char(stop) = delimiter.token {
                let rest = self.lexer.input.rest();
                let run = &rest[..scan::name_run(rest, self.lexer.escape, stop)];
                text.push_str(str::from_utf8(run).unwrap_or_default());
                self.lexer.input.skip(run.len());
            }
            self.advance();
        }
        Some(text)
    }

    /// `\s`, the type size, which matters only to the document tree.
    fn size_escape(&mut self) -> Option<()> {
        let read_sign = |roff: &mut Self| match roff.lexer.input.next_if(b'+') {
            true => 1,
            false => -i32::from(roff.lexer.input.next_if(b'-')),
        };
        let digit = |roff: &mut Self| {
            roff.advance();
            if roff.lexer.token == Token::Newline {
                roff.lexer.input.unread();
            }
            let Token::Char(digit @ b'0'..=b'9') = roff.lexer.token else { return None };
            Some(i32::from(digit - b'0'))
        };
        let sign = read_sign(self);
        let (sign, points) = if self.lexer.input.next_if(b'(') {
            (if sign == 0 { read_sign(self) } else { sign }, 10 * digit(self)? + digit(self)?)
        } else if let Some(first) = digit(self) {
            // In AT&T's troff, `\s10` to `\s39` take two digits without a parenthesis.
            let is_tens = (1..=3).contains(&first) && sign == 0 && self.lexer.input.is_compatible;
            (sign, if is_tens { 10 * first + digit(self)? } else { first })
        } else {
            let (inner_sign, points) = self.delimited_size()?;
            (if sign == 0 { inner_sign } else { sign }, points)
        };
        self.change_size(sign, points);
        Some(())
    }

    /// The sign and the points in `\s[+2]` or `\s'12'`. The current token is the opening delimiter.
    fn delimited_size(&mut self) -> Option<(i32, i32)> {
        let closing = match self.lexer.token {
            Token::Char(b'[') => Token::Char(b']'),
            token => Some(token).filter(|token| token.can_delimit())?,
        };
        if matches!(closing, Token::Char(byte) if !self.lexer.line_has(byte)) {
            return None;
        }
        self.lexer.token = closing;
        let delimiter = self.delimiter();
        self.advance();
        let size = self.signed_number(Unit::NONE);
        self.is_before(delimiter);
        size
    }

    fn color_escape(&mut self) {
        if let Some(name) = self.escape_name() {
            self.select_color(name);
        }
    }

    /// The empty name selects the previous colour.
    pub(super) fn select_color(&mut self, name: Name) {
        if !self.requests.has_color {
            return;
        }
        if self.is_transcribing() {
            let ink = (name != Name::default()).then(|| self.transcript.palette.ink(name));
            self.typesetter.set_ink(ink);
        }
        match self.names.with_text(name, Color::from_name) {
            Some(color) => self.change(Change::Color(color)),
            None if name == Name::default() => self.change(Change::PreviousColor),
            None if self.requests.colors.contains(&name) => {
                self.change(Change::Color(Color::DEFAULT))
            }
            None => self.warn(Problem::UndefinedColor(self.names.text(name))),
        }
    }

    fn register_escape(&mut self) -> Option<()> {
        let delimiter = self.open_number_delimiter()?;
        let assigned = self.name().and_then(|name| self.assign_register(name));
        self.is_before(delimiter);
        assigned.map(drop)
    }

    /// When the page is run for its document tree, `\Y[number]` stands for an equation that eqn has
    /// handed over.
    fn object_escape(&mut self) -> Option<Token> {
        let name = self.escape_name()?;
        let number = self.names.text(name).parse().ok()?;
        Some(Token::Item(self.typesetter.note_node(Note::Object(number))))
    }

    fn position_escape(&mut self) -> Option<Token> {
        let name = self.escape_name()?;
        self.registers.set(name, self.typesetter.line().input_position().units());
        Some(Token::Nothing)
    }

    fn width_escape(&mut self) -> Option<Columns> {
        let delimiter = self.read_delimiter()?;
        let (nodes, width) = self.scratch_until(delimiter);
        self.typesetter.recycle(nodes);
        self.is_before(delimiter);
        Some(width)
    }

    fn is_name_escape(&mut self) -> Option<bool> {
        let delimiter = self.open_delimiter()?;
        let mut is_name = !self.is_at(delimiter);
        while self.is_before(delimiter) {
            is_name &= matches!(self.lexer.token, Token::Char(_));
            self.advance();
        }
        Some(is_name)
    }

    fn is_number_escape(&mut self) -> Option<bool> {
        let delimiter = self.open_number_delimiter()?;
        let were_muted = std::mem::replace(&mut self.findings.are_muted, true);
        self.requests.had_number_fault = false;
        let is_number = self.number(Unit::BASIC).is_some()
            && self.is_at(delimiter)
            && !self.requests.had_number_fault;
        self.findings.are_muted = were_muted;
        while self.is_before(delimiter) {
            self.advance();
        }
        Some(is_number)
    }

    fn named_character_escape(&mut self) -> Option<Token> {
        let text = self.delimited_text()?;
        let name = self.names.get(text.as_bytes());
        Some(self.named_character(name))
    }

    fn numbered_character_escape(&mut self) -> Option<Token> {
        let code = self.delimited_number(Unit::NONE)?;
        let character = char::from_u32(code.try_into().ok()?).filter(|c| !c.is_control())?;
        Some(match character {
            ' ' => Item::FixedSpace(Columns::ONE).into(),
            _ => {
                Token::Special(self.typesetter.glyphs_mut().special(Special::from_char(character)))
            }
        })
    }

    /// `\X`, a command for the output device. Only `tty: link` has an effect, and only if the user
    /// has turned hyperlinks on.
    fn device_escape(&mut self) -> Option<Token> {
        let command = self.delimited_text()?;
        self.device_command(&command);
        Some(Item::DeviceCommand.into())
    }

    pub(super) fn device_command(&mut self, command: &str) {
        let mut words = command.split_ascii_whitespace();
        if words.next() == Some("tty:") && words.next() == Some("link") {
            self.hyperlink(words.next().unwrap_or_default());
        }
    }

    /// `\?text\?`: text that a diversion stores uninterpreted.
    fn embedded_escape(&mut self) -> Option<Token> {
        let mut text = Vec::new();
        loop {
            match self.copy() {
                Copied::Escape(b'?') => break,
                Copied::End => return None,
                Copied::Byte(b'\n') => {
                    self.lexer.input.unread();
                    self.warn(Problem::UnendedEmbedding);
                    self.push_text(text);
                    return None;
                }
                copied => copied.append_to(&mut text, self.lexer.escape),
            }
        }
        self.lexer.compound = text.into_iter().map(Node::raw).collect();
        Some(Token::Compound)
    }
}
