//! Command-line options: each is declared once, for parsing, help, the manual and completions.

pub mod completions;
pub mod help;
pub mod job;
#[cfg(test)]
mod releases;
pub mod table;

use std::ffi::OsString;

use job::Scope;
use lexopt::Arg;
pub use table::Opt;

use crate::edition;
use crate::output::report::{self, Failure};
use crate::output::terminal;

/// A command's name, operands, summary and options, for parsing and for help.
pub struct Synopsis {
    pub name: &'static str,
    pub operands: &'static str,
    pub about: &'static str,
    pub options: &'static [Group],
}

/// The declaration of an option.
pub struct Flag {
    pub opt: Opt,
    /// The option's spellings, separated by spaces: `-w --where --path`.
    pub names: &'static str,
    pub value: Takes,
    pub help: &'static str,
    /// The option's age: options added in later releases have higher numbers. When an abbreviation
    /// fits several options the lowest number wins, so a new option never breaks an abbreviation.
    pub generation: u8,
    pub scope: Scope,
    /// Whether this build has it. The slim build knows the other options only to refuse them.
    pub is_built: bool,
}

/// Whether an option takes a value, and what the help calls it.
#[derive(Clone, Copy)]
pub enum Takes {
    Nothing,
    Required(&'static str),
    Optional(&'static str),
}

/// Options under one heading of the help.
pub struct Group {
    pub title: &'static str,
    pub flags: &'static [Flag],
}

/// One occurrence of an option on a command line.
pub struct Given {
    pub flag: &'static Flag,
    /// The spelling that the user chose, written out in full if it was abbreviated.
    pub name: &'static str,
    /// Empty for an option without a value.
    pub value: OsString,
}

/// A parsed command line.
#[derive(Default)]
pub struct Arguments {
    pub options: Vec<Given>,
    pub operands: Vec<OsString>,
}

impl Flag {
    /// Sets the option's `generation`.
    pub const fn since(self, generation: u8) -> Self {
        Self { generation, ..self }
    }

    /// Leaves the option out of the slim build.
    pub const fn full(self) -> Self {
        Self { is_built: edition::IS_FULL, ..self }
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.names.split(' ')
    }
}

pub fn flags(groups: &[Group]) -> impl Iterator<Item = &'static Flag> + Clone {
    groups.iter().flat_map(|group| group.flags)
}

impl Arguments {
    pub fn parse(groups: &[Group], words: Vec<OsString>) -> Result<Self, Failure> {
        let hint = |error| Failure::usage(format!("{error}; try '{} --help'", report::program()));
        let arguments = Self::try_parse(groups, words).map_err(hint)?;
        match arguments.options.iter().find(|given| !given.flag.is_built) {
            Some(given) => Err(edition::left_out(given.name)),
            None => Ok(arguments),
        }
    }

    /// Parses the options that an environment variable holds.
    pub fn from_variable(groups: &[Group], name: &str) -> Result<Self, Failure> {
        let Some(value) = terminal::variable(name) else { return Ok(Self::default()) };
        let blame = |error: &dyn std::fmt::Display| Failure::usage(format!("{name}: {error}"));
        let words = terminal::split_words(&value).map_err(|error| blame(&error))?;
        let words = words.into_iter().map(OsString::from).collect();
        let mut arguments = Self::try_parse(groups, words).map_err(|error| blame(&error))?;
        // The same variable may serve a full and a slim rman.
        arguments.options.retain(|given| given.flag.is_built);
        Ok(arguments)
    }

    fn try_parse(groups: &[Group], words: Vec<OsString>) -> Result<Self, lexopt::Error> {
        let mut parser = lexopt::Parser::from_args(words);
        parser.set_short_equals(false);
        let mut arguments = Self::default();
        while let Some(word) = parser.next()? {
            let is_after_ignored =
                arguments.options.last().is_some_and(|last| last.flag.opt == Opt::Ignored);
            let (flag, name) = match word {
                // Skip the digits after an ignored option, as in `-s1` and `-u0` of AT&T's nroff.
                Arg::Short('0'..='9') if is_after_ignored => continue,
                Arg::Short(letter) => arguments.find(groups, &format!("-{letter}"))?,
                Arg::Long(name) => arguments.find(groups, &format!("--{name}"))?,
                Arg::Value(operand) => {
                    arguments.operands.push(operand);
                    continue;
                }
            };
            let value = match flag.value {
                Takes::Nothing => OsString::new(),
                // `--site --help` asks for help, and not for a directory of that name.
                Takes::Required(_) if flag.job().is_some() && is_before_help(&mut parser) => {
                    OsString::new()
                }
                Takes::Required(_) => parser.value()?,
                Takes::Optional(_) => parser.optional_value().unwrap_or_default(),
            };
            arguments.options.push(Given { flag, name, value });
        }
        Ok(arguments)
    }

    /// Finds an option. An unknown one after a page, as in `man tar --exclude`, may be the page's.
    fn find(&self, groups: &[Group], name: &str) -> Result<(&'static Flag, &'static str), String> {
        let can_extract = || flags(groups).any(|flag| flag.opt == Opt::Entry && flag.is_built);
        find(groups, name).map_err(|error| match self.operands.is_empty() || !can_extract() {
            true => error,
            false => {
                let (program, page) = (report::program(), shell_words::join(self.words()));
                format!("{error}; if it is the page's, run '{program} --option={name} {page}'")
            }
        })
    }

    pub fn has(&self, wanted: Opt) -> bool {
        self.last_of(&[wanted]).is_some()
    }

    /// Of options that override each other, the one that was given last.
    pub fn last_of(&self, rivals: &[Opt]) -> Option<Opt> {
        self.options.iter().map(|given| given.flag.opt).rfind(|opt| rivals.contains(opt))
    }

    /// The value of an option's last occurrence.
    pub fn value(&self, wanted: Opt) -> Option<&OsString> {
        self.values(wanted).last()
    }

    /// Each value of an option that may be repeated.
    pub fn values(&self, wanted: Opt) -> impl Iterator<Item = &OsString> {
        self.options.iter().filter(move |given| given.flag.opt == wanted).map(|given| &given.value)
    }

    pub fn text(&self, wanted: Opt) -> Option<String> {
        self.value(wanted).map(|value| value.to_string_lossy().into_owned())
    }

    /// Every option with its value, in order.
    pub fn texts(&self) -> impl Iterator<Item = (Opt, String)> {
        self.options.iter().map(|given| (given.flag.opt, given.value.to_string_lossy().into()))
    }

    /// The operands, as strings.
    pub fn words(&self) -> Vec<String> {
        self.operands.iter().map(|word| word.to_string_lossy().into_owned()).collect()
    }
}

/// Whether `--help` is all that is left of the command line.
fn is_before_help(parser: &mut lexopt::Parser) -> bool {
    parser.try_raw_args().is_some_and(|rest| rest.as_slice() == ["--help"])
}

/// Finds an option by an exact spelling, or by an unambiguous prefix of a long one.
fn find(groups: &[Group], name: &str) -> Result<(&'static Flag, &'static str), String> {
    let spellings = || flags(groups).flat_map(|flag| flag.names().map(move |own| (flag, own)));
    if let Some(exact) = spellings().find(|(_, own)| *own == name) {
        return Ok(exact);
    }
    let mut matches: Vec<_> =
        spellings().filter(|(_, own)| name != "--" && own.starts_with(name)).collect();
    matches.dedup_by_key(|(flag, _)| flag.names);
    let earliest = matches.iter().map(|(flag, _)| flag.generation).min();
    matches.retain(|(flag, _)| Some(flag.generation) == earliest);
    match matches[..] {
        [only] => Ok(only),
        [] => Err(format!("unrecognized option '{name}'")),
        _ => Err(format!("option '{name}' is ambiguous")),
    }
}
