//! Explaining one command: its subcommands, options and operands, and the command that it runs.

use std::rc::Rc;

use super::options;
use super::scope::{OptionMatch, OptionScope};
use super::shell::Word;
use super::{Explainer, Explanation, ItemRef, StepRole, Words, syntax};
use crate::usage::Usage;

/// Commands that run their first operand. Other such commands are known by their synopsis. These
/// are listed because they are often not installed, or are builtins with no synopsis.
const WRAPPERS: [&str; 10] =
    ["builtin", "busybox", "command", "doas", "env", "exec", "nohup", "sudo", "time", "xargs"];

/// An unknown word is reported as a wrong subcommand only if the page lists at least this many.
const FEWEST_SUBCOMMANDS: usize = 5;

/// The state of one command while its words are explained.
struct Invocation {
    /// Where its options are looked for, the innermost subcommand first.
    scopes: Vec<OptionScope>,
    /// The name that the pages of its subcommands start with.
    name: String,
    /// How many operands there have been since the last subcommand.
    operands: usize,
    /// If the command runs another, how many operands come before that one.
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

    fn start(&mut self, word: &Word<'_>) -> Invocation {
        let name = command_name(word);
        let (mut scopes, mut runs_after) = (Vec::new(), None);
        let finding = if let Some(page) = self.pages.command(name) {
            scopes.push(OptionScope::new(&page, None));
            runs_after = runs_command_after(&page);
            Explanation::Page(page)
        } else if let Some((page, item)) = self.pages.builtin(name) {
            scopes.push(OptionScope::new(&page, Some(item)));
            Explanation::Entry { source: ItemRef { page, item }, remark: None }
        } else {
            Explanation::NoPage
        };
        self.add(StepRole::Command, word.typed, finding);
        let is_listed_wrapper = WRAPPERS.contains(&name);
        Invocation {
            scopes,
            name: name.to_owned(),
            operands: 0,
            runs_after: if is_listed_wrapper { Some(0) } else { runs_after },
            is_listed_wrapper,
            has_subcommand_entry: false,
            takes_options: true,
        }
    }

    /// Explains a command's arguments. Returns the words of the command that it runs, if any.
    fn arguments<'w, 'l>(
        &mut self,
        mut call: Invocation,
        mut words: Words<'w, 'l>,
    ) -> Words<'w, 'l> {
        let count = words.len();
        while let Some((word, mut rest)) = words.split_first() {
            let is_first = words.len() == count;
            if word.text == "--" && std::mem::take(&mut call.takes_options) {
                let meaning = "ends the options: what follows are operands".to_owned();
                self.add(StepRole::Operand, word.typed, Explanation::Known(meaning));
            } else if word.typed.starts_with(['–', '—', '−', '‐']) && call.takes_options {
                self.add(StepRole::Option, word.typed, Explanation::WrongDash);
            } else if let Some(readings) = call.options_in(&word.text, is_first) {
                readings.into_iter().for_each(|own| rest = self.option(own, &call.scopes, rest));
            } else if let Some(finding) = self.subcommand(&mut call, word) {
                self.add(StepRole::Subcommand, word.typed, finding);
            } else if let Some(name) = syntax::assigned_name(&word.text)
                && call.is_listed_wrapper
            {
                let meaning = format!("sets the variable {name}");
                self.add(StepRole::Operand, word.typed, Explanation::Known(meaning));
            } else if self.is_run_by(&call, words) {
                return words;
            } else {
                self.add(StepRole::Operand, word.typed, Explanation::Nothing);
                call.operands += 1;
                call.takes_options &= !call.is_interpreter();
            }
            words = rest;
        }
        words
    }

    /// Enters a subcommand if the word is one, or reports the word if a subcommand is due and it is
    /// none.
    fn subcommand(&self, call: &mut Invocation, word: &Word<'_>) -> Option<Explanation> {
        if call.operands > 0 || call.has_subcommand_entry || call.is_listed_wrapper {
            return None;
        }
        let (scope, finding) = if let Some(page) = self.pages.subcommand(&call.name, &word.text) {
            (call.name, call.runs_after) = (page.name.clone(), runs_command_after(&page));
            (OptionScope::new(&page, None), Explanation::Page(page))
        } else if let Some(OptionScope { page, .. }) = call.scopes.first()
            && let Some(&(_, item)) = page.subcommands().iter().find(|own| own.0 == word.text)
        {
            call.has_subcommand_entry = true;
            let source = ItemRef { page: Rc::clone(page), item };
            (OptionScope::new(page, Some(item)), Explanation::Entry { source, remark: None })
        } else {
            let page = &call.scopes.first()?.page;
            return unknown_subcommand(page, &word.text).inspect(|_| call.operands += 1);
        };
        call.scopes.insert(0, scope);
        Some(finding)
    }

    /// Whether these words are the command that a wrapper runs.
    fn is_run_by(&self, call: &Invocation, words: Words<'_, '_>) -> bool {
        let has_page = |word: &Word<'_>| {
            let name = command_name(word);
            self.pages.command(name).is_some() || self.pages.builtin(name).is_some()
        };
        // Without the wrapper's page, the word after an option may be its value.
        let may_be_value = call.scopes.is_empty()
            && self.steps.last().is_some_and(|last| last.role == StepRole::Option)
            && words.get(1).is_some_and(|next| has_page(next));
        let has_foreign_option = || {
            let next = words.iter().find_map(|word| call.options_in(&word.text, false));
            next.is_some_and(|readings| !readings.iter().all(OptionMatch::is_found))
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

/// How many operands precede the command that a page's command runs. If the page lists subcommands,
/// "command" in its synopsis means one of those.
fn runs_command_after(page: &Usage) -> Option<usize> {
    page.synopsis.operands_before_command().filter(|_| page.subcommands().is_empty())
}

fn command_name<'w>(word: &'w Word<'_>) -> &'w str {
    match word.text.rsplit('/').next().unwrap_or_default() {
        "[" => "test",
        name => name,
    }
}

fn unknown_subcommand(page: &Rc<Usage>, word: &str) -> Option<Explanation> {
    let is_name = !word.is_empty() && word.bytes().all(|b| b.is_ascii_lowercase() || b == b'-');
    (is_name && page.synopsis.has_command() && !page.synopsis.has_word(word)).then_some(())?;
    let known = Some(page.subcommands()).filter(|known| known.len() >= FEWEST_SUBCOMMANDS)?;
    let distance =
        |name: &str| if name.starts_with(word) { 0 } else { strsim::osa_distance(name, word) };
    let near = known.iter().map(|&(name, _)| (distance(name), name.len(), name));
    let nearest = near.filter(|&(distance, ..)| distance <= word.len() / 3).min();
    Some(Explanation::NoSubcommand(Rc::clone(page), nearest.map(|(.., name)| name.to_owned())))
}

impl Invocation {
    /// The options that a word stands for, if any. Only the first argument can be letters without a
    /// dash, as in `tar xzf`.
    fn options_in(&self, word: &str, is_first: bool) -> Option<Vec<OptionMatch>> {
        self.takes_options.then_some(())?;
        if word.starts_with('-') && word.len() > 1 {
            return Some(options::read(word, &self.scopes));
        }
        let own = |scope: &OptionScope| match word.starts_with('+') {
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
