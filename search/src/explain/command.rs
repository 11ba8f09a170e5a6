//! Explaining one command: its subcommands, options and operands, and the command that it runs.

use std::rc::Rc;

use super::options;
use super::scope::{Reading, Scope};
use super::shell::Word;
use super::{Explainer, Finding, Role, Source, Words, syntax};
use crate::usage::Usage;

/// Commands that run their first operand. Others are known by their synopsis, but these are
/// often pasted where they are not installed, or have it in an entry of the shell's page.
const WRAPPERS: [&str; 10] =
    ["builtin", "busybox", "command", "doas", "env", "exec", "nohup", "sudo", "time", "xargs"];

/// A page with fewer subcommands than this may just as well take any word.
const FEWEST_SUBCOMMANDS: usize = 5;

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
        let name = command_name(word);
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
        let count = words.len();
        while let Some((word, mut rest)) = words.split_first() {
            let is_first = words.len() == count;
            if word.text == "--" && std::mem::take(&mut call.takes_options) {
                let meaning = "ends the options: what follows are operands".to_owned();
                self.add(Role::Operand, word.typed, Finding::Known(meaning));
            } else if word.typed.starts_with(['–', '—', '−', '‐']) && call.takes_options {
                self.add(Role::Option, word.typed, Finding::WrongDash);
            } else if let Some(readings) = call.options_in(&word.text, is_first) {
                readings.into_iter().for_each(|own| rest = self.option(own, &call.scopes, rest));
            } else if let Some(finding) = self.subcommand(&mut call, word) {
                self.add(Role::Subcommand, word.typed, finding);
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
                call.takes_options &= !call.is_interpreter();
            }
            words = rest;
        }
        words
    }

    /// Goes into a subcommand, if the word is one or should be.
    fn subcommand(&self, call: &mut Call, word: &Word<'_>) -> Option<Finding> {
        if call.operands > 0 || call.has_subcommand_entry || call.is_listed_wrapper {
            return None;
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
            let page = &call.scopes.first()?.page;
            return unknown_subcommand(page, &word.text).inspect(|_| call.operands += 1);
        };
        call.scopes.insert(0, scope);
        Some(finding)
    }

    /// Whether these words are the command that a wrapper runs.
    fn is_run_by(&self, call: &Call, words: Words<'_, '_>) -> bool {
        let has_page = |word: &Word<'_>| {
            let name = command_name(word);
            self.pages.command(name).is_some() || self.pages.builtin(name).is_some()
        };
        // Without the wrapper's page, the word after an option may be its value.
        let may_be_value = call.scopes.is_empty()
            && self.steps.last().is_some_and(|last| last.role == Role::Option)
            && words.get(1).is_some_and(|next| has_page(next));
        let has_foreign_option = || {
            let next = words.iter().find_map(|word| call.options_in(&word.text, false));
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

fn command_name<'w>(word: &'w Word<'_>) -> &'w str {
    match word.text.rsplit('/').next().unwrap_or_default() {
        "[" => "test",
        name => name,
    }
}

fn unknown_subcommand(page: &Rc<Usage>, word: &str) -> Option<Finding> {
    let is_name = !word.is_empty() && word.bytes().all(|b| b.is_ascii_lowercase() || b == b'-');
    (is_name && page.synopsis.has_command() && !page.synopsis.has_word(word)).then_some(())?;
    let known = Some(page.subcommands()).filter(|known| known.len() >= FEWEST_SUBCOMMANDS)?;
    let distance =
        |name: &str| if name.starts_with(word) { 0 } else { strsim::osa_distance(name, word) };
    let near = known.iter().map(|&(name, _)| (distance(name), name.len(), name));
    let nearest = near.filter(|&(distance, ..)| distance <= word.len() / 3).min();
    Some(Finding::NoSubcommand(Rc::clone(page), nearest.map(|(.., name)| name.to_owned())))
}

impl Call {
    /// Only the first word after a command can be letters without a dash.
    fn options_in(&self, word: &str, is_first: bool) -> Option<Vec<Reading>> {
        self.takes_options.then_some(())?;
        if word.starts_with('-') && word.len() > 1 {
            return Some(options::read(word, &self.scopes));
        }
        let own = |scope: &Scope| match word.starts_with('+') {
            true => scope.exact(word),
            false => scope.sign(word).or(scope.setting(word).filter(|_| self.runs_after.is_none())),
        };
        let dashless = || options::read_dashless(word, self.scopes.first().filter(|_| is_first)?);
        self.scopes.iter().find_map(own).map(|reading| vec![reading]).or_else(dashless)
    }

    fn is_interpreter(&self) -> bool {
        self.scopes.first().is_some_and(|scope| scope.page.synopsis.passes_arguments_on())
    }
}
