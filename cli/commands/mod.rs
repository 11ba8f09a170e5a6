//! The commands that the binary can act as, and the parsing of their command lines.

mod catman;
mod handover;
mod input;
mod install;
mod lexgrog;
mod man;
mod mandb;
mod manpath;
mod nroff;
mod options;
mod preprocessors;
mod recode;
mod settings;
mod soelim;
mod whatis;

use std::ffi::OsString;

use self::options::job::JobKind;
use self::options::{Arguments, Group, Opt, Synopsis, help, table};
use crate::output::report::{self, Outcome, Status};

/// One of the commands, such as `man` or `nroff`: its options and its entry point.
pub struct Command {
    synopsis: Synopsis,
    action: fn(Arguments) -> Outcome,
}

const fn command(
    name: &'static str,
    operands: &'static str,
    about: &'static str,
    options: &'static [Group],
    action: fn(Arguments) -> Outcome,
) -> Command {
    Command { synopsis: Synopsis { name, operands, about, options }, action }
}

const fn man(name: &'static str) -> Command {
    command(name, "[SECTION] PAGE...", "Find, format and show manual pages.", table::MAN, man::run)
}

pub static RMAN: Command = man("rman");

/// The commands other than `rman` itself. `--install-links` makes a link for each.
#[rustfmt::skip]
static LINKS: &[Command] = &[
    man("man"),
    command("whatis", "KEYWORD...", "Describe manual pages in one line.",
        table::WHATIS, whatis::whatis),
    command("apropos", "KEYWORD...", "Search the names and descriptions of manual pages.",
        table::WHATIS, whatis::apropos),
    command("manpath", "", "Print the search path for manual pages.",
        table::MANPATH_COMMAND, manpath::run),
    command("mandb", "[MANPATH]", "Bring the index of each hierarchy up to date.",
        table::MANDB, mandb::run),
    command("catman", "[SECTION...]", "Store a cat page for each page whose cat directory exists.",
        table::CATMAN, catman::run),
    command("lexgrog", "FILE...", "Print what the NAME section of each file says.",
        table::LEXGROG, lexgrog::run),
    command("nroff", "[FILE...]", "Format roff documents for a terminal.",
        table::NROFF, nroff::nroff),
    command("groff", "[FILE...]", "Format roff documents for a terminal.",
        table::GROFF, nroff::groff),
    command("tbl", "[FILE...]", "Copy the input, whose tables nroff formats by itself.",
        table::TBL, preprocessors::tbl),
    command("eqn", "[FILE...]", "Rewrite equations as roff for a terminal.",
        table::EQN, preprocessors::eqn),
    command("neqn", "[FILE...]", "Rewrite equations as roff for the ascii device.",
        table::EQN, preprocessors::neqn),
    command("preconv", "[FILE...]", "Write the input in ASCII, with escapes for other characters.",
        table::PRECONV, preprocessors::preconv),
    command("soelim", "[FILE...]", "Replace .so requests with the files that they name.",
        table::SOELIM, soelim::soelim),
    command("zsoelim", "[FILE...]", "Replace .so requests with files or pages, compressed or not.",
        table::ZSOELIM, soelim::zsoelim),
    command("man-recode", "FILE...", "Convert pages to another encoding.",
        table::RECODE, recode::run),
];

impl Command {
    /// Finds a command by its name, or by that of its GNU version, such as `gtbl`.
    pub fn named(name: &str) -> Option<&'static Self> {
        let name = if matches!(name, "gtbl" | "gnroff" | "geqn" | "gneqn" | "gsoelim") {
            &name[1..]
        } else {
            name
        };
        LINKS.iter().chain([&RMAN]).find(|command| command.synopsis.name == name)
    }

    pub fn name(&self) -> &'static str {
        self.synopsis.name
    }

    pub fn link_names() -> impl Iterator<Item = &'static str> {
        LINKS.iter().map(|command| command.synopsis.name)
    }

    pub fn run(&self, words: Vec<OsString>) -> Outcome {
        // A bad option is a usage error, except in GNU nroff, which exits with another status.
        let wrong = if self.synopsis.name == "nroff" { Status::Failed } else { Status::Usage };
        let arguments = Arguments::parse(self.synopsis.options, words)
            .map_err(|failure| failure.with_status(wrong))?;
        let text = match arguments.last_of(&[Opt::Help, Opt::Usage, Opt::Version]) {
            None => return (self.action)(arguments),
            Some(Opt::Help) => self.help(&arguments),
            Some(Opt::Usage) => help::usage(&self.synopsis),
            Some(_) => {
                format!(
                    "rman {}, compatible with groff version 1.23.0\n",
                    env!("CARGO_PKG_VERSION")
                )
            }
        };
        report::print(text).map(|()| Status::Success)
    }

    /// Chooses the text for `--help`. Editors parse `man --help` to learn man-db's options, so the
    /// short help is shown only under the name `rman`.
    fn help(&self, arguments: &Arguments) -> String {
        let wants_all = arguments.value(Opt::Help).is_some_and(|value| value == "all");
        match JobKind::asked_by(&arguments.options) {
            Some(job) if !wants_all && (self.name() == "rman" || !job.is_from_man_db()) => {
                help::of_job(&self.synopsis, job)
            }
            None if !wants_all && self.name() == "rman" => help::short(&self.synopsis),
            _ => help::full(&self.synopsis),
        }
    }
}
