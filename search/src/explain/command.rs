//! Explaining one command: its subcommands, options and operands, and the command that it runs.

use std::rc::Rc;

use super::options;
use super::scope::{Reading, Scope};
use super::shell::Word;
use super::{Explainer, Finding, Role, Source, Value, syntax};
use crate::usage::{Takes, Usage};

/// Commands that run their first operand. Others are known by their synopsis, but these are
/// often pasted where they are not installed, or have it in an entry of the shell's page.
const WRAPPERS: [&str; 10] =
    ["builtin", "busybox", "command", "doas", "env", "exec", "nohup", "sudo", "time", "xargs"];

type Words<'w, 'l> = &'w [&'w Word<'l>];

/// How far a command has been read.
struct Call {
    /// Where its options are looked for, the innermost subcommand first.
    scopes: Vec<Scope>,
    /// The name that the pages of its subcommands start with.
    name: String,
    /// How many operands there have been since the last subcommand.
    operands: usize,
    /// How many must come before the command that it runs.
    runs_after: Option<usize>,
    is_listed_wrapper: bool,
    has_subcommand_entry: bool,
    takes_options: bool,
}

impl Explainer<'_> {
    pub(super) fn command(&mut self, mut words: Words<'_, '_>) {
        while let Some((first, rest)) = words.split_first() {
            let call = self.start(first);
            words = self.arguments(call, rest);
        }
    }

    fn start(&mut self, word: &Word<'_>) -> Call {
        let name = word.text.rsplit('/').next().unwrap_or_default();
        let (mut scopes, mut runs_after) = (Vec::new(), None);
        let finding = if let Some(page) = self.pages.command(name) {
            scopes.push(Scope::new(&page, None));
            runs_after = runs_command_after(&page);
            Finding::Page(page)
        } else if let Some((page, item)) = self.pages.builtin(name) {
            scopes.push(Scope::new(&page, Some(item)));
            Finding::Entry { source: Source { page, item }, remark: None }
        } else {
            Finding::NoPage
        };
        self.add(Role::Command, word.typed, finding);
        let is_listed_wrapper = WRAPPERS.contains(&name);
        Call {
            scopes,
            name: name.to_owned(),
            operands: 0,
            runs_after: if is_listed_wrapper { Some(0) } else { runs_after },
            is_listed_wrapper,
            has_subcommand_entry: false,
            takes_options: true,
        }
    }

    /// Returns the words of the command that this one runs.
    fn arguments<'w, 'l>(&mut self, mut call: Call, mut words: Words<'w, 'l>) -> Words<'w, 'l> {
        while let Some((word, mut rest)) = words.split_first() {
            if word.text == "--" && std::mem::take(&mut call.takes_options) {
                let meaning = "ends the options: what follows are operands".to_owned();
                self.add(Role::Operand, word.typed, Finding::Known(meaning));
            } else if let Some(readings) = call.options_in(&word.text) {
                readings.into_iter().for_each(|reading| rest = self.option(reading, rest));
            } else if self.subcommand(&mut call, word) {
            } else if let Some(readings) = call.dashless_options_in(&word.text) {
                readings.into_iter().for_each(|reading| rest = self.option(reading, rest));
            } else if let Some(name) = syntax::assigned_name(&word.text)
                && call.is_listed_wrapper
            {
                let meaning = format!("sets the variable {name}");
                self.add(Role::Operand, word.typed, Finding::Known(meaning));
            } else if self.is_run_by(&call, words) {
                return words;
            } else {
                self.add(Role::Operand, word.typed, Finding::Nothing);
                call.operands += 1;
            }
            words = rest;
        }
        words
    }

    /// Returns the words that are left after the option's value.
    fn option<'w, 'l>(&mut self, reading: Reading, mut rest: Words<'w, 'l>) -> Words<'w, 'l> {
        let Reading { name, mut value, takes, placeholder, finding } = reading;
        // As in find's `-exec command ;`.
        let end = rest.iter().position(|word| matches!(&*word.text, ";" | "+"));
        let command = end.filter(|_| placeholder.ends_with([';', '+'])).map(|end| &rest[..end]);
        if let Some(command) = command {
            rest = &rest[command.len() + 1..];
        } else if value.is_none()
            && takes == Takes::Required
            && let Some((next, after)) = rest.split_first()
        {
            (value, rest) = (Some(Value::new(" ", next.typed)), after);
        }
        self.add(Role::Option, &name, finding);
        self.steps.last_mut().into_iter().for_each(|step| step.value = value.take());
        self.depth += 1;
        self.command(command.unwrap_or_default());
        self.depth -= 1;
        rest
    }

    /// Explains a word that is a subcommand, and says whether it is.
    fn subcommand(&mut self, call: &mut Call, word: &Word<'_>) -> bool {
        if call.operands > 0 || call.has_subcommand_entry || call.is_listed_wrapper {
            return false;
        }
        let (scope, finding) = if let Some(page) = self.pages.subcommand(&call.name, &word.text) {
            (call.name, call.runs_after) = (page.name.clone(), runs_command_after(&page));
            (Scope::new(&page, None), Finding::Page(page))
        } else if let Some(Scope { page, .. }) = call.scopes.first()
            && let Some(&(_, item)) = page.subcommands().iter().find(|own| own.0 == word.text)
        {
            call.has_subcommand_entry = true;
            let source = Source { page: Rc::clone(page), item };
            (Scope::new(page, Some(item)), Finding::Entry { source, remark: None })
        } else {
            return false;
        };
        call.scopes.insert(0, scope);
        self.add(Role::Subcommand, word.typed, finding);
        true
    }

    /// Whether these words are the command that a wrapper runs.
    fn is_run_by(&self, call: &Call, words: Words<'_, '_>) -> bool {
        let has_page = |word: &Word<'_>| {
            let name = word.text.rsplit('/').next().unwrap_or_default();
            self.pages.command(name).is_some() || self.pages.builtin(name).is_some()
        };
        // Without the wrapper's page, the word after an option may be its value.
        let may_be_value = call.scopes.is_empty()
            && self.steps.last().is_some_and(|last| last.role == Role::Option)
            && words.get(1).is_some_and(|next| has_page(next));
        let has_foreign_option = || {
            let next = words.iter().find_map(|word| call.options_in(&word.text));
            next.is_some_and(|readings| !readings.iter().all(Reading::is_found))
        };
        match call.runs_after {
            Some(_) if call.is_listed_wrapper => !may_be_value,
            Some(operands) => {
                call.operands == operands && (has_page(words[0]) || has_foreign_option())
            }
            None => false,
        }
    }
}

/// A page that lists its commands runs no others.
fn runs_command_after(page: &Usage) -> Option<usize> {
    page.synopsis.operands_before_command().filter(|_| page.subcommands().is_empty())
}

impl Call {
    fn options_in(&self, word: &str) -> Option<Vec<Reading>> {
        let own = |scope: &Scope| match word.starts_with('+') {
            true => scope.exact(word),
            false => scope.setting(word).filter(|_| self.runs_after.is_none()),
        };
        match word.starts_with('-') && word.len() > 1 {
            _ if !self.takes_options => None,
            true => Some(options::read(word, &self.scopes)),
            false => self.scopes.iter().find_map(own).map(|reading| vec![reading]),
        }
    }

    fn dashless_options_in(&mut self, word: &str) -> Option<Vec<Reading>> {
        let scope = self.scopes.first().filter(|_| self.operands == 0 && self.takes_options)?;
        options::read_dashless(word, scope).inspect(|_| self.operands += 1)
    }
}
