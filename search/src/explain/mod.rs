//! Explaining a command line from the pages of its commands.

mod command;
mod options;
mod scope;
mod shell;
mod step;
mod syntax;
mod values;

use std::rc::Rc;

pub use shell::Malformed;
use shell::{Token, Word};
pub use step::{Explanation, ItemRef, Step, StepRole, Value};
use syntax::Then;

use crate::usage::Usage;

/// Where the pages of commands come from.
pub trait UsageSource {
    fn command(&self, name: &str) -> Option<Rc<Usage>>;

    /// The page of a subcommand, such as git-add(1). `command` is the name of the parent's page.
    fn subcommand(&self, command: &str, word: &str) -> Option<Rc<Usage>>;

    /// The page of a shell that has this builtin, and the number of its item.
    fn builtin(&self, name: &str) -> Option<(Rc<Usage>, usize)>;
}

/// Explains the pieces of a command line, in order. The steps of a substitution such as `$(date)`
/// follow those of the command that holds it.
pub fn explain(line: &str, pages: &dyn UsageSource) -> Result<Vec<Step>, Malformed> {
    let mut explainer = Explainer { pages, steps: Vec::new(), depth: 0, has_case: false };
    let line = line.trim_start();
    let without_prompt = ["$ ", "% "].iter().find_map(|prompt| line.strip_prefix(prompt));
    explainer.line(without_prompt.unwrap_or(line))?;
    Ok(explainer.steps)
}

type Words<'w, 'l> = &'w [&'w Word<'l>];

struct Explainer<'p> {
    pages: &'p dyn UsageSource,
    steps: Vec<Step>,
    depth: usize,
    has_case: bool,
}

impl Explainer<'_> {
    fn add(&mut self, role: StepRole, word: &str, finding: Explanation) {
        let (word, depth) = (word.to_owned(), self.depth);
        self.steps.push(Step { role, word, value: None, finding, depth });
    }

    fn add_syntax(&mut self, word: &str, meaning: &str) {
        self.add(StepRole::Syntax, word, Explanation::Known(meaning.to_owned()));
    }

    fn line(&mut self, line: &str) -> Result<(), Malformed> {
        let tokens = shell::tokens(line)?;
        let mut rest = &tokens[..];
        while !rest.is_empty() {
            let (own, after) = rest.split_at(length_of_command(rest));
            // The `)` after a pattern of `case` ends no command.
            let is_pattern = self.has_case && after.first() == Some(&Token::Operator(")"));
            if !is_pattern || own.len() > 1 {
                self.simple_command(own)?;
            }
            if let Some(Token::Operator(operator)) = after.first()
                && let Some(meaning) = syntax::operator(operator)
            {
                self.add_syntax(operator, meaning);
            }
            rest = after.get(1..).unwrap_or_default();
        }
        Ok(())
    }

    fn simple_command(&mut self, tokens: &[Token<'_>]) -> Result<(), Malformed> {
        let words = tokens.iter().filter_map(|token| match token {
            Token::Word(word) => Some(word),
            _ => None,
        });
        let words: Vec<_> = words.collect();
        let command = self.prefixes(&words);
        self.command(command);
        let mut nested = Vec::new();
        for token in tokens {
            match token {
                Token::Word(word) => nested.extend(&word.commands),
                Token::Redirection { descriptor, operator, target } => {
                    let meaning = syntax::redirection(descriptor, operator, &target.text);
                    let space = if operator.ends_with('&') { "" } else { " " };
                    let typed = [descriptor, operator, space, target.typed].concat();
                    self.add(StepRole::Redirection, typed.trim_end(), Explanation::Known(meaning));
                    nested.extend(&target.commands);
                }
                Token::Comment(comment) => self.add_syntax(comment, "a comment"),
                Token::Operator(_) => {}
            }
        }
        self.depth += 1;
        nested.into_iter().try_for_each(|line: &&str| self.line(line))?;
        self.depth -= 1;
        Ok(())
    }

    /// Explains reserved words and assignments, and returns the words of the command after them.
    fn prefixes<'w, 'l>(&mut self, mut words: Words<'w, 'l>) -> Words<'w, 'l> {
        while let Some((first, rest)) = words.split_first() {
            match (syntax::reserved_word(first.typed), syntax::assigned_name(first.typed)) {
                (Some((meaning, Then::Words)), _) => {
                    let typed: Vec<_> = words.iter().map(|word| word.typed).collect();
                    self.add_syntax(&typed.join(" "), meaning);
                    self.has_case |= first.typed == "case";
                    return &[];
                }
                (Some((meaning, Then::Command)), _) => self.add_syntax(first.typed, meaning),
                (_, Some(name)) => {
                    self.add_syntax(first.typed, &format!("sets the variable {name}"))
                }
                _ => break,
            }
            words = rest;
        }
        words
    }
}

/// How many tokens come before the next operator. Those between `[[` and `]]` do not count.
fn length_of_command(tokens: &[Token<'_>]) -> usize {
    let mut is_in_test = false;
    let ends = |token: &Token<'_>| {
        match token {
            Token::Word(word) if word.typed == "[[" => is_in_test = true,
            Token::Word(word) if word.typed == "]]" => is_in_test = false,
            _ => {}
        }
        matches!(token, Token::Operator(_)) && !is_in_test
    };
    tokens.iter().position(ends).unwrap_or(tokens.len())
}
