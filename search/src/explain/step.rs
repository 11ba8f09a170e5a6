//! What an explanation is made of.

use std::rc::Rc;

use crate::usage::{Item, Usage};

/// A piece of a command line, and what the manual says of it.
pub struct Step {
    pub role: Role,
    /// As it was typed, but one option of a cluster has a dash of its own.
    pub word: String,
    /// The value of an option.
    pub value: Option<Value>,
    pub finding: Finding,
    /// How many substitutions, such as `$(date)`, it stands in.
    pub depth: usize,
}

pub struct Value {
    /// What stands between it and its option: a space, `=` or nothing.
    pub separator: &'static str,
    pub text: String,
}

impl Value {
    pub(super) fn new(separator: &'static str, text: &str) -> Self {
        Self { separator, text: text.to_owned() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Command,
    Subcommand,
    Option,
    /// The value of an option, if that has an entry of its own.
    Value,
    Operand,
    Redirection,
    /// An operator, a reserved word, an assignment or a comment.
    Syntax,
}

pub enum Finding {
    Page(Rc<Usage>),
    Entry {
        source: Source,
        /// How the word relates to the entry, if the entry does not spell it.
        remark: Option<String>,
    },
    /// An option has no entry, but some sentences speak of it.
    Mention {
        source: Source,
        text: String,
    },
    /// What is known without a page.
    Known(String),
    /// An operand, of which there is nothing to say.
    Nothing,
    NoPage,
    /// An option that the command's page lacks, if there is a page.
    NoEntry(Option<Rc<Usage>>),
    /// A word that is none of a page's subcommands, and the one that is most like it.
    NoSubcommand(Rc<Usage>, Option<String>),
    /// An option that starts with a dash that is no hyphen, as when it is copied from a text.
    WrongDash,
    /// The options that an abbreviation may stand for.
    Ambiguous(Vec<String>),
}

/// An item of a page.
pub struct Source {
    pub page: Rc<Usage>,
    pub(super) item: usize,
}

impl Source {
    pub fn item(&self) -> &Item {
        &self.page.items[self.item]
    }
}

impl Finding {
    /// The entry, if one answers.
    pub fn entry(&self) -> Option<&Source> {
        match self {
            Self::Entry { source, .. } => Some(source),
            _ => None,
        }
    }

    pub fn is_miss(&self) -> bool {
        use Finding::{Ambiguous, NoEntry, NoPage, NoSubcommand, WrongDash};
        matches!(self, NoPage | NoEntry(_) | NoSubcommand(..) | WrongDash | Ambiguous(_))
    }
}
