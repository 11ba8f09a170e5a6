//! What is known of one command while its words are read: its options, and its subcommands so far.

use std::rc::Rc;

use super::scope::{OptionMatch, OptionScope};
use super::step::{Explanation, ItemRef};
use super::{UsageSource, options};
use crate::usage::{Subcommand, Takes, Usage};

/// Commands that run their first operand. Other such commands are known by their synopsis. These
/// are listed because they are often not installed, or are builtins with no synopsis.
const WRAPPERS: [&str; 10] =
    ["builtin", "busybox", "command", "doas", "env", "exec", "nohup", "sudo", "time", "xargs"];
/// The shells whose language is the one that is explained.
const SHELLS: [&str; 7] = ["ash", "bash", "dash", "ksh", "mksh", "sh", "zsh"];
/// The builtins whose operands are assignments.
const DECLARATIONS: [&str; 5] = ["declare", "export", "local", "readonly", "typeset"];

/// An unknown word is reported as a wrong subcommand only if the page lists at least this many.
const FEWEST_SUBCOMMANDS: usize = 5;

/// What a command does with its operands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operands {
    Plain,
    /// The first is a command that it surely runs.
    Wrapped,
    /// By its synopsis, a command follows this many of them.
    CommandAfter(usize),
    /// The first is a script, which gets the others.
    Script,
    /// The first is a command line, as for `sh -c` and `eval`.
    Line,
    Assignments,
}

pub(super) struct Invocation {
    /// Where its options are looked for, the innermost subcommand first.
    pub scopes: Vec<OptionScope>,
    /// The name that the pages of its subcommands start with.
    pub name: String,
    pub operands: Operands,
    /// How many operands there have been since the last subcommand.
    pub operand_count: usize,
    pub takes_options: bool,
    /// Whether the next options may be those of another program.
    pub may_pass_options_on: bool,
    /// The pages of the command and of its subcommands so far.
    pages: Vec<Rc<Usage>>,
    has_subcommand_entry: bool,
}

/// What a word was found to be, where a subcommand may stand.
pub(super) struct SubcommandMatch {
    pub finding: Explanation,
    pub is_guess: bool,
    /// Whether the next word is part of its name, as in `config get`.
    pub has_second_word: bool,
}

impl Invocation {
    /// Looks a command up, and says what was found.
    pub fn start(name: &str, source: &dyn UsageSource) -> (Self, Explanation) {
        let mut call = Self {
            scopes: Vec::new(),
            name: name.to_owned(),
            operands: Operands::Plain,
            operand_count: 0,
            takes_options: true,
            may_pass_options_on: false,
            pages: Vec::new(),
            has_subcommand_entry: false,
        };
        let finding = if let Some(page) = source.command(name) {
            call.enter_page(&page);
            // A shell takes the options of its builtin `set`, and its page describes them there.
            if let Some(set) = page.builtin("set").filter(|_| SHELLS.contains(&name)) {
                call.scopes.insert(0, OptionScope::of_builtin(&page, set).only_entries());
            }
            Explanation::Page(page)
        } else if let Some((page, item)) = source.builtin(name) {
            call.scopes.push(OptionScope::of_builtin(&page, item));
            Explanation::Entry { source: ItemRef { page, item }, remark: None }
        } else {
            Explanation::NoPage
        };
        call.operands = match name {
            _ if WRAPPERS.contains(&name) => Operands::Wrapped,
            _ if SHELLS.contains(&name) => Operands::Script,
            _ if DECLARATIONS.contains(&name) => Operands::Assignments,
            "eval" | "trap" => Operands::Line,
            _ => call.operands,
        };
        name.clone_into(&mut call.name);
        (call, finding)
    }

    fn enter_page(&mut self, page: &Rc<Usage>) {
        // A subcommand that has a page may not take the options of its parent.
        self.scopes.retain(|scope| !scope.is_doubtful);
        self.scopes.iter_mut().for_each(|scope| scope.is_doubtful = true);
        self.scopes.splice(..0, OptionScope::of_page(page));
        // If the page lists subcommands, "command" in its synopsis means one of those.
        self.operands = match page.synopsis.operands_before_command() {
            Some(count) if page.subcommands().is_empty() => Operands::CommandAfter(count),
            _ if page.synopsis.passes_arguments_on() => Operands::Script,
            _ => Operands::Plain,
        };
        self.name.clone_from(&page.name);
        self.pages.push(Rc::clone(page));
    }

    /// The options that a word stands for, if any. Only the first argument can be letters without a
    /// dash, as in `tar xzf`.
    pub fn options_in(&self, word: &str, is_first: bool) -> Option<Vec<OptionMatch>> {
        self.takes_options.then_some(())?;
        // No option's name has a space, and none is only dashes. But a letter's value may be a space.
        let name = word.split('=').next().unwrap_or_default();
        let takes_value = |letter: &str| {
            let mut readings = self.scopes.iter().filter_map(|scope| scope.exact(letter));
            readings.next().is_some_and(|own| own.option.takes != Takes::Nothing)
        };
        let is_text = name.get(..3).is_some_and(|start| {
            start == "---" || start.contains(' ') && !takes_value(start.trim_end())
        });
        if word.starts_with('-') && word.len() > 1 && !is_text {
            return Some(options::read(word, &self.scopes));
        }
        let has_settings = self.operands == Operands::Plain;
        let own = |scope: &OptionScope| {
            let keyword = || scope.keyword(word).filter(|_| self.has_subcommand_entry);
            let setting = || scope.setting(word).filter(|_| has_settings);
            scope.sign(word).or_else(setting).or_else(keyword)
        };
        let dashless = || options::read_dashless(word, self.scopes.first().filter(|_| is_first)?);
        let found = self.scopes.iter().find_map(own).map(|reading| vec![reading]);
        found.or_else(|| options::read_switched_off(word, &self.scopes)).or_else(dashless)
    }

    /// Whether the synopsis has a word to be typed as it stands, as it has `add` in `tc qdisc add`.
    pub fn has_keyword(&self, word: &str) -> bool {
        self.pages.last().is_some_and(|page| {
            page.synopsis.has_bold_keyword(word) && page.synopsis.command() != Some(word)
        })
    }

    /// Notes what an option changes about the operands.
    pub fn note_option(&mut self, reading: &OptionMatch) {
        let placeholder = reading.option.placeholder.to_lowercase();
        match (&*self.name, &*reading.option.name) {
            (name, "-c") if SHELLS.contains(&name) => self.operands = Operands::Line,
            // These only look the command up.
            ("command", "-v" | "-V") => self.operands = Operands::Plain,
            // An interpreter that is given a module or a command to run may pass the rest on.
            _ if self.operands == Operands::Script => {
                self.may_pass_options_on |=
                    ["mod", "command"].iter().any(|own| placeholder.starts_with(own))
            }
            _ => {}
        }
    }

    /// Enters a subcommand if the word is one, or reports the word if a subcommand is due and it is
    /// none.
    pub fn subcommand(
        &mut self,
        word: &str,
        next: Option<&str>,
        source: &dyn UsageSource,
    ) -> Option<SubcommandMatch> {
        let is_due = self.operand_count == 0 && !self.has_subcommand_entry;
        (is_due && !matches!(self.operands, Operands::Wrapped | Operands::Line)).then_some(())?;
        let parent = self.pages.last().cloned();
        let named = parent.as_ref().map(|page| self.named(page, word)).unwrap_or_default();
        let names = [word].into_iter().chain(named.first().map(|own| &*own.names[0]));
        let mut pages = names.filter_map(|name| Some((name, source.subcommand(&self.name, name)?)));
        let is_guess = named.len() > 1;
        if let Some((name, page)) = pages.next() {
            self.enter_page(&page);
            let (finding, is_guess) = (Explanation::Page(page), is_guess && name != word);
            return Some(SubcommandMatch { finding, is_guess, has_second_word: false });
        }
        let page = parent.as_ref()?;
        let Some(subcommand) = named.first() else {
            let finding = unknown_subcommand(page, word)?;
            (self.operand_count, self.may_pass_options_on) = (1, true);
            return Some(SubcommandMatch { finding, is_guess: false, has_second_word: false });
        };
        let longer = next.and_then(|next| entry_with_second_word(page, subcommand, next));
        let entry = longer.unwrap_or(subcommand.entries[0]);
        self.has_subcommand_entry = true;
        self.scopes.retain(|scope| !scope.is_doubtful || !Rc::ptr_eq(&scope.page, page));
        self.scopes.insert(0, OptionScope::of_subcommand(page, subcommand, entry));
        let name = &subcommand.names[0];
        let remark = (name != word).then(|| format!("stands for {name}"));
        let finding = Explanation::Entry { source: ItemRef::new(page, entry), remark };
        Some(SubcommandMatch { finding, is_guess, has_second_word: longer.is_some() })
    }

    /// The subcommand that has this name or alias, or else those of which it may be a short form.
    fn named<'p>(&self, page: &'p Usage, word: &str) -> Vec<&'p Subcommand> {
        match page.subcommands().iter().find(|own| own.names.iter().any(|name| name == word)) {
            Some(subcommand) => vec![subcommand],
            None if self.pages.iter().any(|own| own.allows_short_forms()) => {
                page.subcommands_from(word)
            }
            None => Vec::new(),
        }
    }
}

/// The entry of a subcommand whose tag goes on with a word, if it has several entries.
fn entry_with_second_word(page: &Usage, subcommand: &Subcommand, word: &str) -> Option<usize> {
    let goes_on = |&entry: &usize| {
        let item = &page.items[entry];
        let label = page.after_own_name(&item.label).unwrap_or(&item.label);
        label.split(' ').nth(1) == Some(word)
    };
    subcommand.entries.iter().copied().find(goes_on).filter(|_| subcommand.entries.len() > 1)
}

fn unknown_subcommand(page: &Rc<Usage>, word: &str) -> Option<Explanation> {
    let is_name = !word.is_empty() && word.bytes().all(|b| b.is_ascii_lowercase() || b == b'-');
    (is_name && page.synopsis.has_command() && !page.synopsis.has_word(word)).then_some(())?;
    let known = Some(page.subcommands()).filter(|known| known.len() >= FEWEST_SUBCOMMANDS)?;
    let distance =
        |name: &str| if name.starts_with(word) { 0 } else { strsim::osa_distance(name, word) };
    let near =
        known.iter().flat_map(|own| &own.names).map(|name| (distance(name), name.len(), name));
    let nearest = near.filter(|&(distance, ..)| distance <= word.len() / 3).min();
    Some(Explanation::NoSubcommand(Rc::clone(page), nearest.map(|(.., name)| name.clone())))
}
