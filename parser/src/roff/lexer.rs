//! The reader's place in the input, and what can be read there without interpreting an escape.

use std::ops::Range;

use rman_layout::{Columns, Glyph, Item, Node, Padded};

use super::input::{Input, Text};
use super::{Name, Names, scan};

/// An escape character that `.ec` and `.eo` have no effect on. No decoded page holds it.
pub(super) const ALWAYS_ESCAPE: u8 = 0x1b;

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
    /// An escape that makes several nodes, which are in [`Lexer::compound`].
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

    /// Whether it ends an argument that `opening` began. One motion is as good as another for that,
    /// and so is one drawing or command.
    pub(super) fn closes(self, opening: Self) -> bool {
        let class = |token| match token {
            Self::Item(node) => match node.item() {
                Item::Motion(_) => Item::Motion(Columns::ZERO).into(),
                Item::VerticalMotion(_) | Item::ExtraSpace(_) | Item::DeviceCommand => {
                    Self::Compound
                }
                _ => token,
            },
            _ => token,
        };
        self == opening
            || matches!(opening, Self::Item(_) | Self::Compound) && class(self) == class(opening)
    }

    /// Whether it can enclose an argument: what could be part of a number cannot.
    pub(super) fn can_delimit(self) -> bool {
        match self {
            Self::Char(byte) => !byte.is_ascii_digit() && !b"+-/*%<>=&:().".contains(&byte),
            Self::Item(node) => {
                node.as_raw().is_none()
                    && matches!(
                        node.item(),
                        Item::Dummy | Item::TransparentDummy | Item::FrozenSpace(_)
                    )
            }
            Self::Space | Self::Tab | Self::Newline | Self::End => false,
            Self::Compound | Self::ItalicCorrection => false,
            _ => true,
        }
    }
}

#[derive(Debug)]
pub(super) struct Lexer {
    pub(super) input: Input,
    pub(super) escape: u8,
    /// The last token that was read.
    pub(super) token: Token,
    /// The nodes of a [`Token::Compound`].
    pub(super) compound: Vec<Node>,
    /// Whether a request has left the first token of a line for the main loop, as `.if` does.
    pub(super) token_starts_line: bool,
    /// Whether the line has had an escape such as `\f`, which makes it a line of text.
    pub(super) has_input: bool,
    /// Whether the control line began with the control character that allows a break.
    pub(super) may_break: bool,
}

/// Where the lexer was when another text was opened.
pub(super) struct Bookmark {
    level: usize,
    token: Token,
    token_starts_line: bool,
    has_input: bool,
    may_break: bool,
}

impl Lexer {
    pub(super) fn new(file_name: &str) -> Self {
        Self {
            input: Input::new(file_name),
            escape: b'\\',
            token: Token::End,
            compound: Vec::new(),
            token_starts_line: false,
            has_input: false,
            may_break: true,
        }
    }

    /// Reads only this text, until [`Self::close`].
    pub(super) fn open(&mut self, text: Text, range: Range<usize>) -> Bookmark {
        Bookmark {
            level: self.input.open(text, range),
            token: self.token,
            token_starts_line: std::mem::take(&mut self.token_starts_line),
            has_input: self.has_input,
            may_break: self.may_break,
        }
    }

    pub(super) fn close(&mut self, bookmark: Bookmark) {
        self.input.close(bookmark.level);
        (self.token, self.token_starts_line) = (bookmark.token, bookmark.token_starts_line);
        (self.has_input, self.may_break) = (bookmark.has_input, bookmark.may_break);
    }

    pub(super) fn is_escape(&self, byte: u8) -> bool {
        byte == self.escape || byte == ALWAYS_ESCAPE
    }

    /// Copies the bytes before `stop` that copy mode has no need to look at.
    pub(super) fn copy_run(&mut self, stop: u8, text: &mut Vec<u8>) {
        let rest = self.input.rest();
        let run = scan::copy_run(rest, self.escape, stop);
        scan::append(text, Padded::new(rest, run));
        self.input.skip(run);
    }

    /// Skips up to the newline.
    pub(super) fn skip_comment(&mut self) {
        while self.input.peek().is_some_and(|byte| byte != b'\n') {
            let rest = self.input.rest();
            self.input.skip(memchr::memchr(b'\n', rest).unwrap_or(rest.len()));
        }
    }

    /// Whether `byte` comes before the end of the line, as far as the topmost text tells.
    pub(super) fn line_has(&self, byte: u8) -> bool {
        let rest = self.input.rest();
        // Looking no further keeps a long line of open escapes from taking quadratic time.
        let rest = &rest[..rest.len().min(1024)];
        let is_end = |&at: &usize| rest[at] == byte || at == 0 || rest[at - 1] != self.escape;
        memchr::memchr2_iter(byte, b'\n', rest).find(is_end).is_none_or(|at| rest[at] == byte)
    }

    /// Reads a name straight from the input, if it is free of escapes as nearly all are.
    #[inline(always)]
    pub(super) fn plain_name(&mut self, names: &mut Names) -> Option<Name> {
        let rest = self.input.rest();
        let length = scan::name_run(rest, self.escape, self.escape);
        self.token = match rest.get(length)? {
            _ if self.input.is_compatible && length > 2 => return None,
            b' ' if length > 0 => Token::Space,
            b'\n' if length > 0 => Token::Newline,
            _ => return None,
        };
        let name = names.get_padded(Padded::new(rest, length));
        self.input.skip(length + 1);
        Some(name)
    }

    /// Reads up to the first newline outside braces, uninterpreted, and hands the bytes to `keep`.
    /// It returns whether all braces were closed.
    pub(super) fn pass_branch(&mut self, mut keep: impl FnMut(&[u8])) -> bool {
        let mut depth = i32::from(self.token == Token::OpenBrace);
        self.token = Token::Newline;
        loop {
            let rest = self.input.rest();
            let run = scan::copy_run(rest, self.escape, b'\n');
            keep(&rest[..run]);
            self.input.skip(run);
            let Some(byte) = self.input.next() else { return depth <= 0 };
            if self.is_escape(byte) {
                match self.input.next() {
                    Some(b'"') => self.skip_comment(),
                    Some(next) => {
                        depth =
                            depth.saturating_add(i32::from(next == b'{') - i32::from(next == b'}'));
                        keep(&[byte, next]);
                    }
                    None => return depth <= 0,
                }
            } else {
                keep(&[byte]);
                if byte == b'\n' && depth <= 0 {
                    return true;
                }
            }
        }
    }

    /// Takes a comment that is the whole rest of its line, and says whether there was one.
    pub(super) fn skip_comment_line(&mut self) -> bool {
        let rest = self.input.rest();
        let is_comment = matches!(*rest, [first, b'"', ..] if first == self.escape);
        let length = if is_comment { scan::line_run(rest) } else { 0 };
        let has_ended = rest.get(length) == Some(&b'\n');
        if has_ended {
            self.input.skip(length + 1);
            self.token = Token::Newline;
        }
        has_ended
    }

    /// Takes the spaces that come next in the topmost text, and returns their number.
    pub(super) fn skip_spaces(&mut self) -> usize {
        let count = self.input.rest().iter().take_while(|&&byte| byte == b' ').count();
        self.input.skip(count);
        count
    }

    /// Takes the other bytes of the character that starts with `first`.
    pub(super) fn rest_of_character(&mut self, first: u8) -> Option<char> {
        let length = (first.leading_ones() as usize).clamp(2, 4) - 1;
        let tail = self.input.rest().get(..length);
        let tail = tail.filter(|tail| first >= 0xc0 && tail.iter().all(|byte| byte >> 6 == 2))?;
        let start = u32::from(first & (0x3f >> length));
        let code = tail.iter().fold(start, |code, byte| code << 6 | u32::from(byte & 0x3f));
        self.input.skip(length);
        Some(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn reading(text: &str) -> Lexer {
        let mut lexer = Lexer::new("a.1");
        lexer.input.push_file(Text::new(text.into()), "a.1");
        lexer
    }

    #[test]
    fn a_branch_ends_at_a_newline_outside_braces() {
        let mut lexer = reading("\\{a\n\\{b\\}\n\\} c\nd\n");
        lexer.pass_branch(|_| {});
        assert_eq!(lexer.input.rest(), b"d\n");
    }

    #[test]
    fn a_name_with_an_escape_is_not_plain() {
        let names = &mut Names::default();
        assert_eq!(reading("SH x\n").plain_name(names), Some(Name::short(b"SH")));
        assert_eq!(reading("S\\*x y\n").plain_name(names), None);
    }

    #[test]
    fn closing_a_text_returns_to_the_place_before_it() {
        let mut lexer = reading("outer\n");
        let bookmark = lexer.open(Text::new("in".into()), 0..2);
        lexer.input.skip(2);
        assert_eq!(lexer.input.next(), None);
        lexer.close(bookmark);
        assert_eq!(lexer.input.next(), Some(b'o'));
    }
}
