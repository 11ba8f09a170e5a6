//! Generates shell completion scripts for any command, from its manual page.
//!
//! A page is untrusted, and must not be able to inject shell code. A [`Name`] has no character that
//! is special to a shell, and each shell's module quotes all other text.

mod bash;
mod fish;
mod zsh;

use std::collections::HashSet;
use std::fmt;

use rman_search::{Takes, Usage};

use crate::output::{cells, report};

/// How many columns a description may take.
const WIDEST_DESCRIPTION: usize = 72;
/// The longest name accepted. Scripts repeat names, so a huge one would blow up the output.
const LONGEST_NAME: usize = 128;
/// The most aliases of a subcommand that get its options, which the script repeats for each.
const MOST_ALIASES: usize = 8;

#[derive(Clone, Copy)]
pub enum Shell {
    Bash,
    Zsh,
    Fish,
}

impl Shell {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "bash" => Self::Bash,
            "zsh" => Self::Zsh,
            "fish" => Self::Fish,
            _ => return None,
        })
    }

    pub fn script(self, mut command: Command) -> String {
        command.drop_replaced_subcommands();
        let command = &command;
        match self {
            Self::Bash => bash::script(command),
            Self::Zsh => zsh::script(command),
            Self::Fish => fish::script(command),
        }
    }
}

/// A word that needs no quotes in any shell.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Name(String);

impl Name {
    pub fn new(text: &str) -> Option<Self> {
        let is_safe =
            text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.+".contains(&byte));
        let is_name = text.len() <= LONGEST_NAME && text.contains(char::is_alphanumeric);
        (is_safe && is_name).then(|| Self(text.to_owned()))
    }

    /// Like [`Self::new`], but also rejects a word that starts like an option.
    pub fn of_command(text: &str) -> Option<Self> {
        Self::new(text).filter(|_| text.starts_with(char::is_alphanumeric))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// What can be completed for a command or a subcommand.
pub struct Command {
    name: Name,
    description: String,
    flags: Vec<Flag>,
    subcommands: Vec<Command>,
    /// Whether this subcommand also takes its parent's options, which a script lists only once.
    inherits_flags: bool,
}

struct Flag {
    name: Name,
    description: String,
    takes: Takes,
    /// The values that the page lists for the option, as in `--color=always|never`.
    values: Vec<Name>,
}

impl Command {
    /// A command of which only the name is known.
    pub fn bare(name: Name) -> Self {
        let (flags, subcommands) = (Vec::new(), Vec::new());
        Self { name, description: String::new(), flags, subcommands, inherits_flags: false }
    }

    pub fn of_page(name: Name, usage: &Usage) -> Self {
        let subcommands = usage.subcommands();
        let items: HashSet<_> = subcommands.iter().map(|&(_, item)| item).collect();
        let mut general = usage.options_within(None);
        general.retain(|&entry| !usage.around(entry).any(|outer| items.contains(&outer)));
        let (summary, general) = (description(&usage.summary), flags(usage, &general));
        let mut command = Self { description: summary, flags: general, ..Self::bare(name) };
        for aliases in subcommands.chunk_by(|one, next| one.1 == next.1) {
            let item = aliases[0].1;
            let gist = description(usage.items[item].gist());
            let entries = usage.options_within(Some(item));
            let names = aliases.iter().filter_map(|(name, _)| Name::of_command(name));
            for (number, name) in names.enumerate() {
                command.add(Self {
                    description: gist.clone(),
                    flags: flags(usage, if number < MOST_ALIASES { &entries } else { &[] }),
                    inherits_flags: true,
                    ..Self::bare(name)
                });
            }
        }
        command
    }

    /// Adds a subcommand, which replaces an earlier one of the same name.
    pub fn add(&mut self, subcommand: Self) {
        self.subcommands.push(subcommand);
    }

    fn drop_replaced_subcommands(&mut self) {
        let mut seen = HashSet::new();
        self.subcommands.reverse();
        self.subcommands.retain(|sub| seen.insert(sub.name.clone()));
        self.subcommands.reverse();
    }

    pub fn is_empty(&self) -> bool {
        self.flags.is_empty() && self.subcommands.is_empty()
    }

    /// The name of the script's shell function. The prefix keeps it apart from a shell's own.
    fn function(&self) -> String {
        format!("_rman_{}", self.name.0.replace(['-', '.', '+'], "_"))
    }
}

fn flags(usage: &Usage, entries: &[usize]) -> Vec<Flag> {
    let (mut flags, mut seen) = (Vec::new(), HashSet::new());
    for &entry in entries {
        let (item, takes) = (&usage.items[entry], usage.takes(entry));
        let description = description(item.gist());
        for option in item.options.iter().filter(|option| option.name.starts_with('-')) {
            let Some(name) = Name::new(&option.name).filter(|name| seen.insert(name.clone()))
            else {
                continue;
            };
            let values = values(option.argument.as_deref().unwrap_or_default());
            let (description, takes) = (description.clone(), takes(option));
            flags.push(Flag { name, description, takes, values });
        }
    }
    flags
}

/// Parses an argument such as `{always|never}` into its values. Placeholders in capitals, such as
/// `FILE|DIR`, give none.
fn values(argument: &str) -> Vec<Name> {
    let words = argument.trim_matches(['{', '}', '(', ')']).split('|').map(str::trim);
    let is_literal = |word: &&str| !word.contains(char::is_uppercase);
    let values = words.map(|word| Some(word).filter(is_literal).and_then(Name::of_command));
    values.collect::<Option<Vec<_>>>().filter(|values| values.len() > 1).unwrap_or_default()
}

/// Shortens a description to one line of printable text.
fn description(text: &str) -> String {
    let bare = text.strip_suffix(['.', ':']).filter(|bare| !bare.ends_with([' ', '.']));
    let text = report::printable(bare.unwrap_or(text));
    match cells::fitting(&text, WIDEST_DESCRIPTION) {
        start if start.len() == text.len() => text,
        start => format!("{}...", start.rsplit_once(' ').map_or(start, |(words, _)| words)),
    }
}

fn joined<'a>(names: impl IntoIterator<Item = &'a Name>, separator: &str) -> String {
    names.into_iter().map(|name| name.0.as_str()).collect::<Vec<_>>().join(separator)
}
