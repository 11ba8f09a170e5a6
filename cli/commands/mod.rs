//! The commands that the program can be.

mod catman;
mod install;
mod lexgrog;
mod man;
mod mandb;
mod manpath;
mod nroff;
mod whatis;

use std::ffi::OsString;

pub use man::Finder;

use crate::options::{Arguments, Group, Opt, help, table};
use crate::report::{self, Outcome, Status};

pub struct Command {
    pub name: &'static str,
    pub operands: &'static str,
    pub about: &'static str,
    pub options: &'static [Group],
    action: fn(Arguments) -> Outcome,
}

pub static RMAN: Command = Command {
    name: "rman",
    operands: "[SECTION] PAGE...",
    about: "Find, format and show manual pages.",
    options: table::MAN,
    action: man::run,
};

static NROFF: Command = Command {
    name: "nroff",
    operands: "[FILE...]",
    about: "Format roff documents for a terminal.",
    options: table::NROFF,
    action: nroff::run,
};

static LINKS: [Command; 10] = [
    Command { name: "man", ..RMAN },
    Command {
        name: "whatis",
        operands: "KEYWORD...",
        about: "Describe manual pages in one line.",
        options: table::WHATIS,
        action: whatis::whatis,
    },
    Command {
        name: "apropos",
        operands: "KEYWORD...",
        about: "Search the names and descriptions of manual pages.",
        options: table::WHATIS,
        action: whatis::apropos,
    },
    Command {
        name: "manpath",
        operands: "",
        about: "Print the search path for manual pages.",
        options: table::MANPATH_COMMAND,
        action: manpath::run,
    },
    Command {
        name: "mandb",
        operands: "[MANPATH]",
        about: "Bring the index of each hierarchy up to date.",
        options: table::MANDB,
        action: mandb::run,
    },
    Command {
        name: "catman",
        operands: "[SECTION...]",
        about: "Store a cat page for each page whose cat directory exists.",
        options: table::CATMAN,
        action: catman::run,
    },
    Command {
        name: "lexgrog",
        operands: "FILE...",
        about: "Print what the NAME section of each file says.",
        options: table::LEXGROG,
        action: lexgrog::run,
    },
    Command { ..NROFF },
    Command { name: "groff", ..NROFF },
    Command {
        name: "tbl",
        operands: "[FILE...]",
        about: "Copy the input, whose tables nroff formats by itself.",
        options: table::TBL,
        action: nroff::copy,
    },
];

impl Command {
    /// Finds a command by its name, or by that of its GNU version, such as `gtbl`.
    pub fn named(name: &str) -> Option<&'static Self> {
        let name = if matches!(name, "gtbl" | "gnroff") { &name[1..] } else { name };
        LINKS.iter().chain([&RMAN]).find(|command| command.name == name)
    }

    pub fn link_names() -> impl Iterator<Item = &'static str> {
        LINKS.iter().map(|command| command.name)
    }

    pub fn run(&self, words: Vec<OsString>) -> Outcome {
        let arguments = Arguments::parse(self.options, words)?;
        let text = match arguments.last_of(&[Opt::Help, Opt::Usage, Opt::Version]) {
            None => return (self.action)(arguments),
            Some(Opt::Help) => help::help(self),
            Some(Opt::Usage) => help::usage(self),
            Some(_) => {
                format!(
                    "rman {}, compatible with groff version 1.23.0\n",
                    env!("CARGO_PKG_VERSION")
                )
            }
        };
        report::print(text).map(|()| Status::Success)
    }
}
