//! Generates shell completion scripts for any command, from its manual page.
//!
//! A page is untrusted, and must not be able to inject shell code. A [`Name`] has no character that
//! is special to a shell, and each shell's module quotes all other text.

mod bash;
mod fish;
mod zsh;

use std::collections::{HashMap, HashSet};
use std::fmt;

use rman_search::{CommandOption, Takes, Usage};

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
    /// Whether the names of files are offered too, because the values may not be all.
    takes_files: bool,
}

impl Command {
    /// A command of which only the name is known.
    pub fn bare(name: Name) -> Self {
        let (flags, subcommands) = (Vec::new(), Vec::new());
        Self { name, description: String::new(), flags, subcommands, inherits_flags: false }
    }

    pub fn of_page(name: Name, usage: &Usage) -> Self {
        let (summary, general) = (description(&usage.summary), flags(usage, &usage.options()));
        let mut command = Self { description: summary, flags: general, ..Self::bare(name) };
        for subcommand in usage.subcommands() {
            let gist = description(usage.items[subcommand.entries[0]].gist());
            let options = usage.options_of(subcommand);
            let names = subcommand.names.iter().filter_map(|name| Name::of_command(name));
            for (number, name) in names.enumerate() {
                command.add(Self {
                    description: gist.clone(),
                    flags: flags(usage, if number < MOST_ALIASES { &options } else { &[] }),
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

    /// The options that take the next word as their value.
    fn valued_flags(&self) -> impl Iterator<Item = &Name> {
        self.flags.iter().filter(|flag| flag.takes == Takes::Required).map(|flag| &flag.name)
    }

    /// The name of the script's shell function. The prefix keeps it apart from a shell's own.
    fn function(&self) -> String {
        format!("_rman_{}", self.name.0.replace(['-', '.', '+'], "_"))
    }
}

fn flags(usage: &Usage, options: &[CommandOption]) -> Vec<Flag> {
    let mut seen = HashSet::new();
    // An entry may have thousands of spellings, which share its description.
    let mut descriptions = HashMap::new();
    let flag = |option: &CommandOption| {
        let name = Name::new(&option.name).filter(|name| seen.insert(name.clone()))?;
        let words = option.choices.words.iter();
        let values: Vec<_> = words.filter_map(|word| Name::of_command(word)).collect();
        // After `--mode [slow|fast]` the next word is one of the choices.
        let is_next_word = option.is_value_apart && !values.is_empty();
        let describe = || description(usage.gist_of(option));
        Some(Flag {
            name,
            description: match option.has_entry {
                true => descriptions.entry(option.item).or_insert_with(describe).clone(),
                false => describe(),
            },
            takes: if is_next_word { Takes::Required } else { option.takes },
            takes_files: values.is_empty() || !option.choices.is_complete,
            values,
        })
    };
    options.iter().filter(|option| option.name.starts_with('-')).filter_map(flag).collect()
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
