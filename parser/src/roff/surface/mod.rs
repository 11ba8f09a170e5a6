//! Everything that a macro package may ask of the interpreter.
//!
//! Nothing else of [`Interpreter`] is visible outside `roff`. A method that stands for a request
//! names it, and breaks the line only if it says so.
//!
//! Setting text can spring a trap, whose macro may change any state, even the calling package's.
//! A method's name tells whether that can happen:
//!
//! | Name | Traps |
//! | --- | --- |
//! | `run_…` | It can spring traps, and calls their macros before it returns. |
//! | `queue_…` | It can spring traps. Their macros wait for the next method that interprets roff. |
//! | any other | It springs none. |
//!
//! | File | Subject |
//! | --- | --- |
//! | this one | the packages' own state, the options, warnings and the budget |
//! | [`names`] | macros, strings, registers and the input |
//! | [`text`] | text, fonts and marks |
//! | [`layout`] | settings, breaks, vertical space, diversions, pages and titles |
//! | [`tables`] | tbl's own handle |
//! | [`structure`] | roles, tables and equations for the document tree |

mod layout;
mod names;
mod structure;
mod tables;
mod text;

pub(crate) use text::MeasuredText;

use super::{Interpreter, Packages};
use crate::budget::Limit;
use crate::language::Language;
use crate::{Config, Problem, Span};

impl<'c, P: Packages> Interpreter<'c, P> {
    /// The state of the packages. The interpreter owns it, because a trap can call one native macro
    /// from within another.
    pub(crate) fn packages(&self) -> &P {
        &self.packages
    }

    pub(crate) fn packages_mut(&mut self) -> &mut P {
        &mut self.packages
    }

    /// The options that the page is formatted with.
    pub(crate) fn config(&self) -> &'c Config {
        self.config
    }

    /// The language of the options, or of the last language file.
    pub(crate) fn language(&self) -> &Language {
        &self.language
    }

    /// Reports a problem at the place that is being read.
    pub(crate) fn warn(&mut self, problem: Problem) {
        if !self.has_stopped() {
            self.findings.add(problem, || self.lexer.input.span());
        }
    }

    /// Reports a problem on another line of the file that is being read.
    pub(crate) fn warn_at(&mut self, line: u32, problem: Problem) {
        if !self.has_stopped() {
            let file = self.lexer.input.file_name();
            self.findings.add(problem, || Span { file: file.to_owned(), line });
        }
    }

    /// Calls `set` with warnings off, for text that is set a second time.
    pub(crate) fn quietly<T>(&mut self, set: impl FnOnce(&mut Self) -> T) -> T {
        let were_muted = std::mem::replace(&mut self.findings.are_muted, true);
        let result = set(self);
        self.findings.are_muted = were_muted;
        result
    }

    /// Charges work that is not bounded by the size of the source to the page's budget, and stops
    /// the page if that runs out.
    pub(crate) fn spend(&mut self, bytes: usize) {
        if let Err(limit) = self.budget.spend(bytes) {
            self.stop(limit);
        }
    }

    /// Calls `run` one level deeper, and stops the page at the nesting limit, so that recursion
    /// cannot overflow the stack. `what` is the plural of what nests, for the message.
    pub(crate) fn nested<T: Default>(
        &mut self,
        what: &'static str,
        run: impl FnOnce(&mut Self) -> T,
    ) -> T {
        if let Err(limit) = self.budget.descend(what) {
            self.stop(limit);
            return T::default();
        }
        let result = run(self);
        self.budget.ascend();
        result
    }

    /// Ends the input because of a limit.
    #[cold]
    pub(crate) fn stop(&mut self, limit: Limit) {
        self.abort(Problem::Limit(limit));
    }

    /// Whether the input has been ended early, so that a long loop should end too.
    pub(crate) fn has_stopped(&self) -> bool {
        self.lexer.input.is_aborted()
    }
}
