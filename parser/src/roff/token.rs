//! Reading the input as tokens. An escape that only changes a setting, such as `\fB`, takes effect
//! here and leaves no token.

use rman_devices::Special;
use rman_layout::{Columns, Cue, Glyph, Item, Node, Rows};

use super::{Interpreter, Name, Packages, Token, diverted};
use crate::Problem;

impl<P: Packages> Interpreter<'_, P> {
    /// Reads the next token.
    pub(super) fn advance(&mut self) {
        self.lexer.token = match self.lexer.input.next() {
            Some(byte @ b'!'..=b'~') if byte != self.lexer.escape => Token::Char(byte),
            Some(b' ') => Token::Space,
            Some(b'\n') => Token::Newline,
            other => self.read_token(other),
        };
    }

    #[inline(never)]
    fn read_token(&mut self, mut next: Option<u8>) -> Token {
        loop {
            let Some(byte) = next else { return Token::End };
            if !self.lexer.is_escape(byte) {
                return self.unescaped_token(byte);
            }
            if let Some(token) = self.read_escape() {
                return token;
            }
            next = self.lexer.input.next();
        }
    }

    fn unescaped_token(&mut self, byte: u8) -> Token {
        match byte {
            b' ' => Token::Space,
            b'\n' => Token::Newline,
            b'\t' => Token::Tab,
            b'\x01' => Token::Leader,
            b'\x08' => Item::Motion(-Columns::ONE).into(),
            diverted::NODE => {
                diverted::read(&mut self.lexer.input).map_or(Token::Nothing, Token::Diverted)
            }
            0x80.. => self.unicode_token(byte),
            _ => Token::Char(byte),
        }
    }

    fn unicode_token(&mut self, first: u8) -> Token {
        match self.lexer.rest_of_character(first) {
            None => Token::Nothing,
            Some('\u{a0}') => self.no_break_space(),
            Some('\u{ad}') => Token::HyphenIndicator,
            Some(character) => {
                Token::Special(self.typesetter.glyphs_mut().special(Special::from_char(character)))
            }
        }
    }

    pub(super) fn no_break_space(&self) -> Token {
        Item::Tie(self.typesetter.settings().space_width()).into()
    }

    /// Reads what follows an escape character. Some escapes leave no token.
    fn read_escape(&mut self) -> Option<Token> {
        let mut kind = self.lexer.input.next()?;
        while kind == b'E' {
            kind = self.lexer.input.next()?;
        }
        let space = self.typesetter.settings().space_width();
        Some(match kind {
            b'-' => Token::Special(Glyph::MINUS),
            b'f' => return self.setting_escape(Self::font_escape),
            b'&' => Item::Dummy.into(),
            b')' => Item::TransparentDummy.into(),
            b'(' => self.two_byte_name().map(|name| self.named_character(name))?,
            b'[' if self.lexer.input.is_compatible => Token::Char(kind),
            b'[' => self.bracketed_character()?,
            b'\'' => self.named_character(Name::short(b"aa")),
            b'`' => self.named_character(Name::short(b"ga")),
            b'_' => self.named_character(Name::short(b"ul")),
            b'e' => Token::Escape,
            b' ' => Item::FixedSpace(space).into(),
            b'~' => Item::Tie(space).into(),
            b':' => Item::FrozenSpace(Columns::ZERO).into(),
            b'0' => Item::Motion(Columns::ONE).into(),
            b'|' | b'^' => Item::Motion(Columns::ZERO).into(),
            // `\a` and `\t` become a leader and a tab only in copy mode, or when a diversion that
            // holds them is read.
            b'a' => Token::Item(Node::raw(b'\x01')),
            b't' => Token::Item(Node::raw(b'\t')),
            // These move by half a line, which rounds to nothing on a terminal.
            b'u' => self.vertical_motion(-Rows::UNITS / 2),
            b'd' => self.vertical_motion(Rows::UNITS / 2),
            b'r' => Item::VerticalMotion(-Rows::ONE).into(),
            b',' => Token::ItalicCorrection,
            b'/' => Token::Nothing,
            b'%' => Token::HyphenIndicator,
            b'c' => Token::Interrupt,
            b'p' => Token::Spread,
            b'!' => Token::Transparent,
            b'{' => Token::OpenBrace,
            b'}' => Token::CloseBrace,
            b'.' => Token::Char(kind),
            _ if kind == self.lexer.escape => Token::Char(kind),
            _ if self.interpolate(kind) => return None,
            _ => return self.nested("escapes", |roff| roff.escape_with_argument(kind)),
        })
    }

    /// A motion down by some basic units. The document tree needs them unrounded, to find scripts.
    pub(super) fn vertical_motion(&self, units: i32) -> Token {
        match i16::try_from(units.saturating_neg()) {
            Ok(rise) if self.is_transcribing() => Item::Cue(Cue::Rise(rise)).into(),
            _ => Item::VerticalMotion(Rows::from_units(units)).into(),
        }
    }

    pub(super) fn setting_escape(&mut self, read: impl FnOnce(&mut Self)) -> Option<Token> {
        read(self);
        self.lexer.has_setting_escape = true;
        None
    }

    /// Warns of an unknown escape. As in groff, the backslash is dropped and the character is
    /// printed.
    pub(super) fn unknown_escape(&mut self, kind: u8) -> Token {
        let shown = if kind.is_ascii_graphic() { char::from(kind) } else { '?' };
        self.warn(Problem::UnknownEscape(shown));
        self.unescaped_token(kind)
    }

    pub(super) fn skip_spaces(&mut self) {
        while self.lexer.token == Token::Space {
            self.advance();
        }
    }

    /// Skips spaces, and says whether the line has more.
    pub(super) fn has_argument(&mut self) -> bool {
        self.skip_spaces();
        !self.lexer.token.ends_line()
    }

    pub(super) fn skip_line(&mut self) {
        while !self.lexer.token.ends_line() {
            self.advance();
        }
    }

    /// Takes the current token if it is this character.
    pub(super) fn accept(&mut self, byte: u8) -> bool {
        let found = self.lexer.token == Token::Char(byte);
        if found {
            self.advance();
        }
        found
    }

    /// Reads a request's next argument as a name.
    pub(super) fn name(&mut self) -> Option<Name> {
        if self.lexer.token == Token::Space
            && let Some(name) = self.lexer.plain_name(&mut self.names)
        {
            return Some(name);
        }
        self.skip_spaces();
        let (mut start, mut length) = ([0; Name::SHORT], 0);
        while let Token::Char(byte) = self.lexer.token {
            let Some(place) = start.get_mut(length) else {
                let mut long = Vec::with_capacity(32);
                long.extend(start);
                self.extend_word(&mut long);
                return Some(self.names.get(&long));
            };
            (*place, length) = (byte, length + 1);
            if length == 2 && self.lexer.input.is_compatible {
                self.lexer.token = Token::Space;
                break;
            }
            self.advance();
        }
        (length > 0).then(|| Name::short(&start))
    }

    /// Reads a request's next argument, as far as it is ASCII.
    pub(super) fn word(&mut self) -> Vec<u8> {
        self.skip_spaces();
        let mut word = Vec::new();
        self.extend_word(&mut word);
        word
    }

    fn extend_word(&mut self, word: &mut Vec<u8>) {
        while let Token::Char(byte) = self.lexer.token {
            word.push(byte);
            self.advance();
        }
    }

    pub(super) fn required_name(&mut self) -> Option<Name> {
        let name = self.name();
        if name.is_none() {
            self.warn(Problem::MissingName);
        }
        name
    }
}
