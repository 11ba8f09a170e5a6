//! Explaining a command line from the pages of its commands.

mod command;
mod grammar;
mod invocation;
mod keywords;
mod lexer;
mod meanings;
mod options;
mod scope;
mod step;
mod values;

use std::rc::Rc;

use grammar::Piece;
use invocation::Invocation;
pub use lexer::Malformed;
use lexer::{DEEPEST, Redirection, Word};
pub use step::{Explanation, ItemRef, Step, StepRole, Value};

use crate::usage::Usage;

/// Where the pages of commands come from.
pub trait UsageSource {
    fn command(&self, name: &str) -> Option<Rc<Usage>>;

    /// The page of a subcommand, such as git-add(1). `command` is the name of the parent's page.
    fn subcommand(&self, command: &str, word: &str) -> Option<Rc<Usage>>;

    /// The page of a shell that has this builtin, and the number of its item.
    fn builtin(&self, name: &str) -> Option<(Rc<Usage>, usize)>;

    /// A page of section 5, which may describe the settings that an option takes.
    fn file_format(&self, name: &str) -> Option<Rc<Usage>>;
}

/// Explains the pieces of a command line, in order. The steps of a substitution such as `$(date)`
/// follow those of the command that holds it.
pub fn explain(line: &str, pages: &dyn UsageSource) -> Result<Vec<Step>, Malformed> {
    let (steps, functions) = (Vec::new(), Vec::new());
    let mut explainer = Explainer { pages, steps, functions, depth: 0, is_guessing: false };
    explainer.line(line)?;
    Ok(explainer.steps)
}

/// The page or the entry of a command's subcommand, which may be given by an alias or a short form.
pub fn subcommand(command: &str, word: &str, pages: &dyn UsageSource) -> Option<Explanation> {
    let (mut call, _) = Invocation::start(command, pages);
    Some(call.subcommand(word, None, pages)?.finding).filter(|finding| !finding.is_miss())
}

type Words<'w, 'l> = &'w [Word<'l>];

struct Explainer<'p> {
    pages: &'p dyn UsageSource,
    steps: Vec<Step>,
    /// The functions that the line has defined so far.
    functions: Vec<String>,
    depth: usize,
    /// Whether the page that is being quoted may be that of another program.
    is_guessing: bool,
}

impl Explainer<'_> {
    fn add(&mut self, role: StepRole, word: &str, finding: Explanation) -> &mut Step {
        let (word, depth, number) = (word.to_owned(), self.depth, self.steps.len());
        let is_guess = self.is_guessing && finding.is_from_page();
        self.steps.push(Step {
            role,
            word,
            value: None,
            finding,
            depth,
            is_guess,
            may_take_value: false,
        });
        &mut self.steps[number]
    }

    fn add_known(&mut self, role: StepRole, word: &str, meaning: &str) {
        self.add(role, word, Explanation::Known(meaning.to_owned()));
    }

    fn nested<T>(&mut self, explain: impl FnOnce(&mut Self) -> T) -> T {
        self.depth += 1;
        let result = explain(self);
        self.depth -= 1;
        result
    }

    fn line(&mut self, line: &str) -> Result<(), Malformed> {
        if self.depth > DEEPEST {
            return Err(Malformed::TooDeep);
        }
        for piece in grammar::pieces(line)? {
            match piece {
                Piece::Syntax { typed, meaning, words } => {
                    self.add_known(StepRole::Syntax, typed, meaning);
                    self.substitutions(words.iter())?;
                }
                Piece::Condition { operator, meaning } => {
                    self.add_known(StepRole::Option, operator, meaning)
                }
                Piece::Function { typed, name } => {
                    self.add_known(StepRole::Syntax, typed, "defines a function");
                    self.functions.push(name.to_owned());
                }
                Piece::Command { words, redirections } => {
                    self.simple_command(&words, &redirections)?
                }
            }
        }
        Ok(())
    }

    /// Explains a line that is the value or the operand of a command, as in `sh -c '…'`.
    fn quoted_line(&mut self, line: &str) {
        self.nested(|explainer| {
            if let Err(cause) = explainer.line(line) {
                explainer.add(StepRole::Syntax, line, Explanation::Unreadable(cause));
            }
        });
    }

    fn simple_command(
        &mut self,
        words: Words<'_, '_>,
        redirections: &[Redirection<'_>],
    ) -> Result<(), Malformed> {
        let names: Vec<_> =
            words.iter().map_while(|own| meanings::assigned_name(own.typed)).collect();
        let command = &words[names.len()..];
        for (word, name) in words.iter().zip(names) {
            let meaning = meanings::assignment(word.typed, name, !command.is_empty());
            self.add_known(StepRole::Syntax, word.typed, &meaning);
        }
        self.command(command);
        for redirection in redirections {
            let meaning = meanings::redirection(redirection);
            self.add_known(StepRole::Redirection, &redirection.typed(), &meaning);
        }
        self.substitutions(words.iter().chain(redirections.iter().map(|own| &own.target)))
    }

    fn substitutions<'w>(
        &mut self,
        words: impl Iterator<Item = &'w Word<'w>>,
    ) -> Result<(), Malformed> {
        let mut lines = words.flat_map(|word| &word.commands);
        self.nested(|explainer| lines.try_for_each(|line| explainer.line(line)))
    }
}
