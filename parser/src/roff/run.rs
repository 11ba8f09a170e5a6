//! The main loop, which tells text lines from control lines, and running traps and nested input.

use std::ops::Range;
use std::rc::Rc;

use rman_layout::Event;

use super::{Interpreter, Name, Names, Packages, Text, Token, input, scan};
use crate::Problem;
use crate::budget::{self, Limit};

/// The charge to the expansion limit for opening a text, besides its length.
const OPENING_COST: usize = 8;

/// The kind of an input line, and how much of it has been read to find that out.
enum LineStart {
    /// A control line, whose control character has been read.
    Control,
    /// Text, of which no token has been read.
    Text,
    /// Text, which starts with the current token.
    Token,
    End,
}

impl<P: Packages> Interpreter<'_, P> {
    /// Interprets lines until the input ends.
    pub(super) fn run(&mut self) {
        loop {
            let start = match self.lexer.token_starts_line | self.is_transcribing() {
                true => self.start_of_unusual_line(),
                false => self.start_of_line(),
            };
            match start {
                LineStart::End => return,
                LineStart::Control => self.control_line(),
                LineStart::Text => self.continue_text_line(),
                LineStart::Token => self.text_line(),
            }
            self.run_traps();
        }
    }

    /// Classifies the next line. For most lines the first byte is enough, and no token has to be
    /// read.
    #[inline(always)]
    fn start_of_line(&mut self) -> LineStart {
        let (settings, lexer) = (self.typesetter.settings(), &mut self.lexer);
        lexer.has_setting_escape = false;
        let first = lexer.input.peek().unwrap_or_default();
        if first == lexer.escape {
            if self.starts_with_fast_escape() {
                return LineStart::Text;
            }
        } else if first == settings.control() || first == settings.no_break_control() {
            lexer.may_break = first == settings.control();
            lexer.input.skip(1);
            return LineStart::Control;
        } else if first.is_ascii_graphic() {
            return LineStart::Text;
        }
        self.advance();
        self.start_of_token()
    }

    /// Classifies a line whose first token has been read, or whose number the document tree needs.
    #[cold]
    #[inline(never)]
    fn start_of_unusual_line(&mut self) -> LineStart {
        if std::mem::take(&mut self.lexer.token_starts_line) {
            return self.start_of_token();
        }
        self.note_source_line();
        self.start_of_line()
    }

    fn note_source_line(&mut self) {
        // Counting lines takes time, and words that go on with a paragraph need no number.
        let goes_on = self.typesetter.line().width().0 > 0
            && self.lexer.input.peek().is_some_and(|first| first.is_ascii_alphabetic());
        if !goes_on && let Some(line) = self.lexer.input.next_line_of_page() {
            self.typesetter.set_source_line(line);
        }
    }

    /// Whether a line that starts with an escape is sure to be text. A font escape at its start is
    /// carried out.
    #[inline(never)]
    fn starts_with_fast_escape(&mut self) -> bool {
        let (mut fast_text, input) = self.fast_text();
        let length = fast_text.font_escape(input.rest());
        input.skip(length);
        self.lexer.has_setting_escape = length > 0;
        match *self.lexer.input.rest() {
            [first, kind, ..] if first == self.lexer.escape => matches!(kind, b'&' | b'-'),
            [first, ..] => first.is_ascii_graphic() && !self.lexer.input.is_compatible,
            [] => false,
        }
    }

    fn start_of_token(&mut self) -> LineStart {
        let settings = self.typesetter.settings();
        match self.lexer.token {
            Token::End => LineStart::End,
            Token::Char(byte)
                if (!self.lexer.has_setting_escape || self.lexer.input.is_compatible)
                    && [settings.control(), settings.no_break_control()].contains(&byte) =>
            {
                self.lexer.may_break = byte == settings.control();
                LineStart::Control
            }
            _ => LineStart::Token,
        }
    }

    #[inline(always)]
    fn control_line(&mut self) {
        match self.lexer.plain_name(&mut self.names).or_else(|| self.unusual_name()) {
            Some(name) if P::starts_region(name) && self.lexer.may_break => self.region(name),
            Some(name) => self.invoke(name),
            None => self.skip_line(),
        }
    }

    /// Reads the name on a control line that has spaces before the name or escapes in it. A comment
    /// line has no name.
    #[inline(never)]
    fn unusual_name(&mut self) -> Option<Name> {
        if self.lexer.skip_comment_line() {
            return None;
        }
        self.lexer.skip_spaces();
        self.lexer.plain_name(&mut self.names).or_else(|| {
            self.advance();
            while matches!(self.lexer.token, Token::Space | Token::Tab) {
                self.advance();
            }
            self.name()
        })
    }

    #[cold]
    #[inline(never)]
    pub(super) fn handle_events(&mut self) {
        while let Some(event) = self.typesetter.next_event() {
            match event {
                _ if self.has_stopped() => {}
                Event::InputTrap(trap) => self.run_macro(Name(trap.0), &[]),
                Event::Trap(trap) => self.spring(Name(trap.0)),
                Event::Overlong => self.warn(Problem::UnbreakableLine),
                Event::Unadjusted => self.warn(Problem::UnadjustedLine),
                Event::Full => self.stop(Limit::Output),
                Event::Ended => self.lexer.input.abort(),
            }
        }
    }

    /// Calls a trap's macro, and then sets the lines that were held back for it. If this trap was
    /// sprung within another, they wait for the outer one to end.
    fn spring(&mut self, name: Name) {
        let is_within_trap = std::mem::replace(&mut self.requests.is_in_trap, true);
        self.run_macro(name, &[]);
        self.requests.is_in_trap = is_within_trap;
        if !is_within_trap {
            self.typesetter.resume();
        }
    }

    /// Calls `read` with `text` as the whole input, and then returns to the previous input.
    pub(super) fn with_input<T: Default>(
        &mut self,
        text: &[u8],
        read: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let mut shared = self.lexer.input.spare_text();
        let copy = input::unshared(&mut shared);
        text.clone_into(copy);
        scan::pad(copy);
        let result = self.with_shared_input(&shared, 0..text.len(), read);
        self.lexer.input.recycle_text(shared);
        result
    }

    pub(super) fn with_shared_input<T: Default>(
        &mut self,
        text: &Text,
        range: Range<usize>,
        read: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.spend(range.len() + OPENING_COST);
        let bookmark = self.lexer.open(Rc::clone(text), range);
        let result = self.nested("macros and traps", read);
        self.lexer.close(bookmark);
        result
    }

    /// Checks the depth of the input and charges the budget, before a text of this length is
    /// pushed. Returns false if the text is empty. `what` names it for the error message.
    pub(super) fn may_push(&mut self, bytes: usize, what: impl FnOnce(&Names) -> String) -> bool {
        if self.lexer.input.level() >= budget::INPUT_DEPTH {
            self.stop(Limit::InputDepth(what(&self.names)));
        }
        self.spend(bytes + OPENING_COST);
        bytes > 0
    }

    /// Calls `run` with compatibility mode off. Native macros generate roff with long names.
    #[inline(always)]
    pub(super) fn without_compatibility(&mut self, run: impl FnOnce(&mut Self)) {
        let was_compatible = std::mem::take(&mut self.lexer.input.is_compatible);
        run(self);
        self.lexer.input.is_compatible |= was_compatible;
    }

    /// Reports a problem and discards all remaining input, so that every loop meets the end and
    /// returns.
    pub(super) fn abort(&mut self, problem: Problem) {
        self.warn(problem);
        self.lexer.input.abort();
    }
}
