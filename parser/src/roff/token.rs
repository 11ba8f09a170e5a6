//! Reading the input as tokens. Escapes that only change a setting take effect on the way.

use rman_devices::Special;
use rman_layout::{Columns, Glyph, Item, Node, Rows};

use super::{Interpreter, Name, diverted, scan};
use crate::Category;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    /// An ASCII character. Control characters are good only as delimiters.
    Char(u8),
    Special(Glyph),
    Space,
    Tab,
    Leader,
    Newline,
    /// An escape that makes one item, such as `\&` or `\h`.
    Item(Node),
    /// An escape that makes several nodes, which are in [`Interpreter::compound`].
    Compound,
    /// A node of a diversion.
    Diverted(Node),
    /// `\e`
    Escape,
    /// `\,`
    ItalicCorrection,
    /// `\%`
    HyphenIndicator,
    /// `\c`
    Interrupt,
    /// `\p`
    Spread,
    /// `\!`
    Transparent,
    OpenBrace,
    CloseBrace,
    /// An escape that has no effect on a terminal, and yet stands between its neighbours.
    Nothing,
    End,
}

impl From<Item> for Token {
    fn from(item: Item) -> Self {
        Self::Item(item.into())
    }
}

impl Token {
    pub(super) fn ends_line(self) -> bool {
        matches!(self, Self::Newline | Self::End)
    }

    /// Whether it can enclose an argument: what could be part of a number cannot.
    pub(super) fn can_delimit(self) -> bool {
        match self {
            Self::Char(byte) => !byte.is_ascii_digit() && !b"+-/*%<>=&:().".contains(&byte),
            Self::Item(node) => matches!(node.item(), Item::Dummy | Item::TransparentDummy),
            Self::Space | Self::Tab | Self::Newline | Self::End => false,
            Self::Compound | Self::ItalicCorrection => false,
            _ => true,
        }
    }
}

impl Interpreter<'_> {
    /// Reads the next token.
    #[inline]
    pub(super) fn advance(&mut self) {
        self.token = match self.input.next() {
            Some(byte @ b'!'..=b'~') if byte != self.escape => Token::Char(byte),
            Some(b' ') => Token::Space,
            Some(b'\n') => Token::Newline,
            other => self.read_token(other),
        };
    }

    #[inline(never)]
    fn read_token(&mut self, mut next: Option<u8>) -> Token {
        loop {
            let Some(byte) = next else { return Token::End };
            if !self.is_escape(byte) {
                return self.unescaped_token(byte);
            }
            if let Some(token) = self.read_escape() {
                return token;
            }
            next = self.input.next();
        }
    }

    #[inline]
    fn unescaped_token(&mut self, byte: u8) -> Token {
        match byte {
            b' ' => Token::Space,
            b'\n' => Token::Newline,
            b'\t' => Token::Tab,
            b'\x01' => Token::Leader,
            b'\x08' => Item::Motion(-Columns::ONE).into(),
            diverted::NODE => {
                diverted::read(&mut self.input).map_or(Token::Nothing, Token::Diverted)
            }
            0x80.. => self.read_unicode(byte),
            _ => Token::Char(byte),
        }
    }

    fn read_unicode(&mut self, first: u8) -> Token {
        let length = (first.leading_ones() as usize).clamp(2, 4) - 1;
        let tail = self.input.rest().get(..length).filter(|tail| tail.iter().all(|b| b >> 6 == 2));
        let Some(tail) = tail.filter(|_| first >= 0xc0) else { return Token::Nothing };
        let start = u32::from(first & (0x3f >> length));
        let code = tail.iter().fold(start, |code, byte| code << 6 | u32::from(byte & 0x3f));
        self.input.skip(length);
        match char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER) {
            '\u{a0}' => Item::Tie(self.typesetter.env.settings.space_width()).into(),
            '\u{ad}' => Token::HyphenIndicator,
            character => {
                Token::Special(self.typesetter.glyphs.special(Special::from_char(character)))
            }
        }
    }

    /// Reads what follows an escape character. Some escapes leave no token.
    fn read_escape(&mut self) -> Option<Token> {
        let mut kind = self.input.next()?;
        while kind == b'E' {
            kind = self.input.next()?;
        }
        let space = self.typesetter.env.settings.space_width();
        Some(match kind {
            b'-' => Token::Special(Glyph::MINUS),
            b'f' => return self.setting_escape(Self::font_escape),
            b'&' => Item::Dummy.into(),
            b')' => Item::TransparentDummy.into(),
            b'(' => self.two_byte_name().map(|name| self.named_character(name))?,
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
            // Half lines round to nothing, and these two are a leader and a tab only in copy mode.
            b'u' | b'd' | b'a' | b't' => Item::VerticalMotion(Rows::ZERO).into(),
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
            _ if kind == self.escape => Token::Char(kind),
            _ if self.interpolate(kind) => return None,
            _ => return self.nested("escapes", |roff| roff.escape_with_argument(kind)),
        })
    }

    #[inline]
    pub(super) fn setting_escape(&mut self, read: impl FnOnce(&mut Self)) -> Option<Token> {
        read(self);
        self.has_input = true;
        None
    }

    /// As in groff, the character stands for itself.
    pub(super) fn unknown_escape(&mut self, kind: u8) -> Token {
        let shown = if kind.is_ascii_graphic() { char::from(kind) } else { '?' };
        self.warn(Category::Escape, |_| format!("escape character ignored before '{shown}'"));
        self.unescaped_token(kind)
    }

    #[inline]
    pub(super) fn skip_spaces(&mut self) {
        while self.token == Token::Space {
            self.advance();
        }
    }

    /// Skips spaces, and says whether the line has more.
    #[inline]
    pub(super) fn has_argument(&mut self) -> bool {
        self.skip_spaces();
        !self.token.ends_line()
    }

    #[inline]
    pub(super) fn skip_line(&mut self) {
        while !self.token.ends_line() {
            self.advance();
        }
    }

    /// Takes the current token if it is this character.
    #[inline]
    pub(super) fn accept(&mut self, byte: u8) -> bool {
        let found = self.token == Token::Char(byte);
        if found {
            self.advance();
        }
        found
    }

    /// Reads a name straight from the input, if it is free of escapes as nearly all are.
    #[inline(always)]
    pub(super) fn plain_name(&mut self) -> Option<Name> {
        let rest = self.input.rest();
        let length = scan::name_run(rest, self.escape, self.escape);
        self.token = match rest.get(length)? {
            b' ' if length > 0 => Token::Space,
            b'\n' if length > 0 => Token::Newline,
            _ => return None,
        };
        let name = self.names.get_leading(rest, length);
        self.input.skip(length + 1);
        Some(name)
    }

    /// Reads a request's next argument as a name.
    pub(super) fn name(&mut self) -> Option<Name> {
        if self.token == Token::Space
            && let Some(name) = self.plain_name()
        {
            return Some(name);
        }
        self.skip_spaces();
        let (mut start, mut length) = ([0; Name::SHORT], 0);
        while let Token::Char(byte) = self.token {
            let Some(place) = start.get_mut(length) else {
                let mut long = Vec::with_capacity(32);
                long.extend(start);
                self.extend_word(&mut long);
                return Some(self.names.get(&long));
            };
            (*place, length) = (byte, length + 1);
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
        while let Token::Char(byte) = self.token {
            word.push(byte);
            self.advance();
        }
    }

    pub(super) fn required_name(&mut self) -> Option<Name> {
        let name = self.name();
        if name.is_none() {
            self.warn(Category::Missing, |_| "the request needs a name".into());
        }
        name
    }
}
