//! What an explanation is made of.

use std::rc::Rc;

use super::lexer::Malformed;
use crate::usage::{Usage, UsageItem};

/// A piece of a command line, and what the manual says of it.
pub struct Step {
    pub role: StepRole,
    /// The word as it was typed. Each option of a cluster such as `-xv` is a step with its own
    /// dash.
    pub word: String,
    /// The value of an option.
    pub value: Option<Value>,
    pub finding: Explanation,
    /// How many substitutions and quoted command lines it stands in.
    pub depth: usize,
    /// Whether the page leaves it open that the finding is about this word.
    pub is_guess: bool,
    /// Whether it is an option of which the page leaves it open if the next word is its value.
    pub(super) may_take_value: bool,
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
pub enum StepRole {
    Command,
    Subcommand,
    Option,
    /// A part of a value or an operand, if that has an entry of its own.
    Value,
    Operand,
    Redirection,
    /// An operator, a reserved word, an assignment or a comment.
    Syntax,
}

/// What was found out about a word.
pub enum Explanation {
    Page(Rc<Usage>),
    Entry {
        source: ItemRef,
        /// How the word relates to the entry, if the entry does not spell it.
        remark: Option<String>,
    },
    /// An option has no entry, but some sentences speak of it.
    Mention {
        source: ItemRef,
        text: String,
    },
    /// A meaning that rman knows itself, such as that of `|`.
    Known(String),
    /// An operand, of which there is nothing to say.
    Nothing,
    NoPage,
    /// A command whose name comes from a variable or a substitution.
    Expanded,
    /// A quoted command line that the shell would refuse.
    Unreadable(Malformed),
    /// An option that the command's page lacks, if there is a page.
    NoEntry(Option<Rc<Usage>>),
    /// A word that is none of a page's subcommands, and the one that is most like it.
    NoSubcommand(Rc<Usage>, Option<String>),
    /// An option that starts with a dash that is no hyphen, as when it is copied from a text.
    WrongDash,
    /// The options that an abbreviation may stand for.
    Ambiguous(Vec<String>),
}

/// A section or an entry, with the page that it is in.
pub struct ItemRef {
    pub page: Rc<Usage>,
    pub(super) item: usize,
}

impl ItemRef {
    pub(super) fn new(page: &Rc<Usage>, item: usize) -> Self {
        Self { page: Rc::clone(page), item }
    }

    pub fn item(&self) -> &UsageItem {
        &self.page.items[self.item]
    }
}

impl Explanation {
    /// The entry, if one answers.
    pub fn entry(&self) -> Option<&ItemRef> {
        match self {
            Self::Entry { source, .. } => Some(source),
            _ => None,
        }
    }

    pub(super) fn is_from_page(&self) -> bool {
        matches!(self, Self::Page(_) | Self::Entry { .. } | Self::Mention { .. })
    }

    pub fn is_miss(&self) -> bool {
        !self.is_from_page() && !matches!(self, Self::Known(_) | Self::Nothing)
    }
}
