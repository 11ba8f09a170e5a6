//! The tokens, the lexer's state, and the scanning that needs no escape to be interpreted.

use std::ops::Range;

use rman_layout::{Columns, Glyph, Item, Node, Padded};

use super::input::{Input, Text};
use super::{Name, Names, scan};

/// A second escape character, for roff that rman generates itself. It works even if the page has
/// changed or disabled the backslash with `.ec` or `.eo`. Decoding removes this byte from every
/// page.
pub(super) const ALWAYS_ESCAPE: u8 = 0x1b;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    /// An ASCII character. A control character prints nothing, but can be a delimiter.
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
    /// `\e`: prints the escape character.
    Escape,
    /// `\,`: a correction before italics, which has no width on a terminal.
    ItalicCorrection,
    /// `\%`: offers or forbids a hyphen.
    HyphenIndicator,
    /// `\c`: joins the next input line to this one.
    Interrupt,
    /// `\p`: breaks and justifies the line at the next space.
    Spread,
    /// `\!`: stores the rest of the line in the diversion, uninterpreted.
    Transparent,
    OpenBrace,
    CloseBrace,
    /// An escape that prints nothing on a terminal, such as `\/`. It still ends a name or a number.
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

    /// Whether this token closes an argument that `opening` began. As in groff, any horizontal
    /// motion matches any other, and so do all drawings and device commands.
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

    /// Whether this token can delimit an argument. A character that could be part of an expression
    /// cannot.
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
    /// Whether the current token is the first of a line that the main loop has yet to run. `.if`
    /// leaves its branch that way.
    pub(super) token_starts_line: bool,
    /// Whether the line has had an escape that leaves no token, such as `\fB`. The line is then
    /// text, even if it is otherwise empty or a dot follows.
    pub(super) has_setting_escape: bool,
    /// Whether the control line began with `.`, which lets a request break the line, and not with
    /// `'`.
    pub(super) may_break: bool,
}

/// The lexer's state before [`Lexer::open`], which [`Lexer::close`] restores.
pub(super) struct Bookmark {
    level: usize,
    token: Token,
    token_starts_line: bool,
    has_setting_escape: bool,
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
            has_setting_escape: false,
            may_break: true,
        }
    }

    /// Reads only this text, until [`Self::close`].
    pub(super) fn open(&mut self, text: Text, range: Range<usize>) -> Bookmark {
        Bookmark {
            level: self.input.open(text, range),
            token: self.token,
            token_starts_line: std::mem::take(&mut self.token_starts_line),
            has_setting_escape: self.has_setting_escape,
            may_break: self.may_break,
        }
    }

    pub(super) fn close(&mut self, bookmark: Bookmark) {
        self.input.close(bookmark.level);
        (self.token, self.token_starts_line) = (bookmark.token, bookmark.token_starts_line);
        (self.has_setting_escape, self.may_break) =
            (bookmark.has_setting_escape, bookmark.may_break);
    }

    pub(super) fn is_escape(&self, byte: u8) -> bool {
        byte == self.escape || byte == ALWAYS_ESCAPE
    }

    /// Copies ordinary bytes to `text`, up to `stop`, an escape or a control character.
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

    /// Whether `byte` occurs before the end of the line. If the topmost text ends first, the answer
    /// is yes.
    pub(super) fn line_has(&self, byte: u8) -> bool {
        let rest = self.input.rest();
        // The search is bounded, so that a long line of unclosed escapes does not take quadratic
        // time.
        let rest = &rest[..rest.len().min(1024)];
        let is_end = |&at: &usize| rest[at] == byte || at == 0 || rest[at - 1] != self.escape;
        memchr::memchr2_iter(byte, b'\n', rest).find(is_end).is_none_or(|at| rest[at] == byte)
    }

    /// The fast path for a name without escapes, as nearly all are. For any other it reads nothing
    /// and returns `None`.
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

    /// Reads the body of an `.if` or `.while` without interpreting it: up to the first newline
    /// outside `\{` and `\}`. It passes the bytes to `keep`, and returns whether all braces were
    /// closed.
    pub(super) fn scan_branch(&mut self, mut keep: impl FnMut(&[u8])) -> bool {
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

    /// Skips the rest of the line if it is a comment, and returns whether it was.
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

    /// Reads the remaining bytes of the UTF-8 character that starts with `first`.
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

    fn lexer_of(text: &str) -> Lexer {
        let mut lexer = Lexer::new("a.1");
        lexer.input.push_file(Text::new(text.into()), "a.1");
        lexer
    }

    #[test]
    fn a_branch_ends_at_a_newline_outside_braces() {
        let mut lexer = lexer_of("\\{a\n\\{b\\}\n\\} c\nd\n");
        lexer.scan_branch(|_| {});
        assert_eq!(lexer.input.rest(), b"d\n");
    }

    #[test]
    fn a_name_with_an_escape_is_not_plain() {
        let names = &mut Names::default();
        assert_eq!(lexer_of("SH x\n").plain_name(names), Some(Name::short(b"SH")));
        assert_eq!(lexer_of("S\\*x y\n").plain_name(names), None);
    }

    #[test]
    fn closing_a_text_returns_to_the_place_before_it() {
        let mut lexer = lexer_of("outer\n");
        let bookmark = lexer.open(Text::new("in".into()), 0..2);
        lexer.input.skip(2);
        assert_eq!(lexer.input.next(), None);
        lexer.close(bookmark);
        assert_eq!(lexer.input.next(), Some(b'o'));
    }
}
