//! The roff interpreter.
//!
//! Bytes come from the [`input`] stack. [`copy`] mode reads them for later, and [`token`] reads
//! them for now. A line of tokens is either [`text`] for the typesetter or a control line, whose
//! name leads through [`definitions`] to one of the [`requests`] or to a macro.

mod args;
mod builtin_registers;
mod characters;
mod common;
mod copy;
mod definitions;
mod diverted;
mod drawing;
mod escapes;
mod expression;
mod fonts;
mod input;
mod name;
mod registers;
mod requests;
pub(crate) mod scan;
mod session;
mod text;
mod token;

use std::ops::Range;
use std::rc::Rc;

use rman_layout::{Event, Node, Trap, Typesetter};
use rustc_hash::FxHashMap;

pub(crate) use args::Args;
pub(crate) use definitions::{Definition, Native, Package};
pub(crate) use expression::Unit;
pub(crate) use input::Text;
pub(crate) use name::{Name, Names};
pub(crate) use registers::RegisterId;
use token::Token;

use crate::language::Language;
use crate::limits::{self, Limit};
use crate::{Category, Config, Diagnostic, Severity, frame, man, mdoc, tbl};

/// An escape character that `.ec` and `.eo` have no effect on. No decoded page holds it.
const ALWAYS_ESCAPE: u8 = 0x1b;

/// What opening a text costs of the expansion limit, besides its length.
const FRAME_COST: usize = 8;

pub(crate) struct Interpreter<'c> {
    pub(crate) config: &'c Config,
    pub(crate) typesetter: Typesetter,
    pub(crate) input: input::Input,
    pub(crate) names: Names,
    pub(crate) registers: registers::Registers,
    pub(crate) characters: characters::Characters,
    pub(crate) fonts: fonts::Fonts,
    pub(crate) language: Language,
    pub(crate) package: Package,
    pub(crate) frame: frame::Frame,
    pub(crate) man: man::State,
    pub(crate) mdoc: mdoc::State,
    definitions: FxHashMap<Name, Option<Definition>>,
    /// The first names of native macros that now go by others.
    native_names: FxHashMap<Name, Name>,
    requests: requests::State,

    token: Token,
    /// The nodes of a [`Token::Compound`].
    compound: Vec<Node>,
    /// Whether a request has left the first token of a line for the main loop, as `.if` does.
    token_starts_line: bool,
    /// Whether the line has had an escape such as `\f`, which makes it a line of text.
    has_input: bool,
    /// Whether the control line began with the control character that allows a break.
    may_break: bool,
    escape: u8,

    built_in: definitions::Cache,
    depth: usize,
    expansion_left: usize,
    diagnostics: Vec<Diagnostic>,
}

/// What a line has turned out to be, and how much of it has been read.
enum LineStart {
    /// Its control character has been read.
    Control,
    /// Text, of which no token has been read.
    Text,
    /// Text, which starts with the current token.
    Token,
    End,
}

impl From<Name> for Trap {
    fn from(name: Name) -> Self {
        Self(name.0)
    }
}

impl Interpreter<'_> {
    /// Interprets lines until the input ends.
    fn run(&mut self) {
        loop {
            let start = match std::mem::take(&mut self.token_starts_line) {
                true => self.start_of_token(),
                false => self.start_of_line(),
            };
            match start {
                LineStart::End => return,
                LineStart::Control => self.control_line(),
                LineStart::Text => self.continue_text_line(),
                LineStart::Token => self.text_line(),
            }
            self.attend();
        }
    }

    /// Most lines show what they are in their first bytes.
    #[inline(always)]
    fn start_of_line(&mut self) -> LineStart {
        let settings = &self.typesetter.env.settings;
        let (control, no_break, escape) =
            (settings.control, settings.no_break_control, self.escape);
        self.has_input = false;
        let first = self.input.peek().unwrap_or_default();
        if first == escape {
            if self.starts_with_common_escape() {
                return LineStart::Text;
            }
        } else if first == control || first == no_break {
            self.may_break = first == control;
            self.input.skip(1);
            return LineStart::Control;
        } else if first.is_ascii_graphic() {
            return LineStart::Text;
        }
        self.advance();
        self.start_of_token()
    }

    /// Whether the line is text because of its first escape, which takes effect if it selects a font.
    #[inline(never)]
    fn starts_with_common_escape(&mut self) -> bool {
        let (mut common, input) = self.common_text();
        let length = common.font_escape(input.rest());
        input.skip(length);
        self.has_input = length > 0;
        match *self.input.rest() {
            [first, kind, ..] if first == self.escape => matches!(kind, b'&' | b'-'),
            [first, ..] => first.is_ascii_graphic(),
            [] => false,
        }
    }

    fn start_of_token(&mut self) -> LineStart {
        let settings = &self.typesetter.env.settings;
        match self.token {
            Token::End => LineStart::End,
            Token::Char(byte)
                if !self.has_input
                    && [settings.control, settings.no_break_control].contains(&byte) =>
            {
                self.may_break = byte == settings.control;
                LineStart::Control
            }
            _ => LineStart::Token,
        }
    }

    #[inline(always)]
    fn control_line(&mut self) {
        let name = self.plain_name().or_else(|| self.unusual_name());
        match name {
            Some(name) if name == Name::short(b"TS") && self.may_break => {
                self.skip_line();
                self.nested("tables", tbl::table);
            }
            Some(name) => self.invoke(name),
            None => self.skip_line(),
        }
    }

    /// The name of a control line that is indented or has escapes. A comment has none.
    #[inline(never)]
    fn unusual_name(&mut self) -> Option<Name> {
        let rest = self.input.rest();
        let is_comment = matches!(*rest, [first, b'"', ..] if first == self.escape);
        let length = if is_comment { scan::line_run(rest) } else { 0 };
        if rest.get(length) == Some(&b'\n') {
            self.input.skip(length + 1);
            self.token = Token::Newline;
            return None;
        }
        let spaces = self.input.rest().iter().take_while(|&&byte| byte == b' ').count();
        self.input.skip(spaces);
        self.plain_name().or_else(|| {
            self.advance();
            while matches!(self.token, Token::Space | Token::Tab) {
                self.advance();
            }
            self.name()
        })
    }

    /// Calls the macros of the traps that have been sprung.
    #[inline]
    pub(crate) fn attend(&mut self) {
        if self.typesetter.has_event() {
            self.handle_events();
        }
    }

    #[cold]
    #[inline(never)]
    fn handle_events(&mut self) {
        while let Some(event) = self.typesetter.next_event() {
            match event {
                _ if self.input.is_aborted() => {}
                Event::InputTrap(trap) if trap == man::LINE_END.into() => {
                    self.nested("macros", man::end_line)
                }
                Event::InputTrap(trap) => self.call(Name(trap.0), &[]),
                Event::Trap(trap) => {
                    self.call(Name(trap.0), &[]);
                    self.typesetter.resume();
                }
                Event::Overlong => self.warn(Category::Break, |_| "cannot break line".into()),
                Event::Full => self.stop(&Limit::Output),
            }
        }
    }

    /// Runs `read` on an input that holds only `text`.
    pub(crate) fn reading<T: Default>(
        &mut self,
        text: &[u8],
        read: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let mut shared = self.input.spare_text();
        let copy = input::unshared(&mut shared);
        text.clone_into(copy);
        copy.extend_from_slice(&scan::PADDING);
        let result = self.reading_shared(&shared, 0..text.len(), read);
        self.input.recycle_text(shared);
        result
    }

    #[inline]
    fn reading_shared<T: Default>(
        &mut self,
        text: &Text,
        range: Range<usize>,
        read: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let state = (self.token, self.token_starts_line, self.has_input, self.may_break);
        self.token_starts_line = false;
        self.spend(range.len() + FRAME_COST);
        let level = self.input.open(Rc::clone(text), range);
        let result = self.nested("macros and traps", read);
        self.input.close(level);
        (self.token, self.token_starts_line, self.has_input, self.may_break) = state;
        result
    }

    /// Interprets whole lines of roff.
    pub(crate) fn run_lines(&mut self, lines: &[u8]) {
        self.reading(lines, Self::run);
    }

    /// Guards a call that may lead to another of its kind, so that the stack cannot overflow.
    #[inline]
    pub(crate) fn nested<T: Default>(
        &mut self,
        what: &'static str,
        run: impl FnOnce(&mut Self) -> T,
    ) -> T {
        if self.depth >= limits::NESTING {
            self.stop(&Limit::Nesting(what));
            return T::default();
        }
        self.depth += 1;
        let result = run(self);
        self.depth -= 1;
        result
    }

    /// Pays for work that is not bounded by the size of the source.
    #[inline]
    pub(crate) fn spend(&mut self, bytes: usize) {
        match self.expansion_left.checked_sub(bytes) {
            Some(left) => self.expansion_left = left,
            None => self.stop(&Limit::Expansion),
        }
    }

    /// Pays for a text that is about to be read, and says whether there is anything to read.
    #[inline]
    fn may_push(&mut self, bytes: usize, what: impl FnOnce(&Names) -> String) -> bool {
        if self.input.level() >= limits::INPUT_DEPTH {
            self.stop(&Limit::InputDepth(what(&self.names)));
        }
        self.spend(bytes + FRAME_COST);
        bytes > 0
    }

    /// Ends the input because of a limit. Every reader then meets the end and returns.
    #[cold]
    pub(crate) fn stop(&mut self, limit: &Limit) {
        self.abort(&limit.to_string());
    }

    fn abort(&mut self, message: &str) {
        if !self.input.is_aborted() {
            let line = self.input.line();
            self.report(line, Severity::Error, message);
            self.input.abort();
        }
    }

    /// The message is built only if someone has asked for its category.
    #[inline]
    pub(crate) fn warn(&mut self, category: Category, message: impl FnOnce(&Names) -> String) {
        if self.config.warnings.contains(&category) {
            let line = self.input.line();
            self.warn_at(line, category, &message(&self.names));
        }
    }

    pub(crate) fn warn_at(&mut self, line: u32, category: Category, message: &str) {
        if self.config.warnings.contains(&category) && !self.input.is_aborted() {
            self.report(line, Severity::Warning(category), message);
        }
    }

    fn report(&mut self, line: u32, severity: Severity, message: &str) {
        if self.diagnostics.len() < limits::DIAGNOSTICS || severity == Severity::Error {
            self.diagnostics.push(Diagnostic::new(self.input.file_name(), line, severity, message));
        }
    }
}
