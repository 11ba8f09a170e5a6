//! What commands have set. It lasts from one equation to the next.

use std::collections::HashMap;

use super::formula::Class;
use super::predefined;

/// The bytes that macros may expand to in one page, beyond a multiple of the page's own size.
const EXPANSION_ALLOWANCE: usize = 200_000;

pub(super) struct Commands {
    /// `None` stands for a name that `undef` removed.
    pub macros: HashMap<String, Option<Macro>>,
    pub delimiters: Option<(char, char)>,
    pub delimiters_are_on: bool,
    pub expansion_left: usize,
    pub classes: HashMap<String, String>,
    pub italic: String,
    pub roman: String,
    pub bold: String,
}

#[derive(Clone)]
pub(super) struct Macro {
    pub body: String,
    pub takes_arguments: bool,
}

impl Commands {
    pub fn new(page_size: usize) -> Self {
        Self {
            macros: HashMap::new(),
            delimiters: None,
            delimiters_are_on: false,
            expansion_left: EXPANSION_ALLOWANCE + page_size * 4,
            classes: HashMap::new(),
            italic: "I".into(),
            roman: "R".into(),
            bold: "B".into(),
        }
    }

    pub fn delimiters(&self) -> Option<(char, char)> {
        self.delimiters.filter(|_| self.delimiters_are_on)
    }

    pub fn suspend_delimiters(&mut self) {
        self.delimiters_are_on = false;
    }

    /// A character's class for spacing, and whether it is set in the font for letters.
    pub fn classify(&self, character: &str) -> (Class, bool) {
        if let Some(name) = self.classes.get(character) {
            return (Class::from_name(name), name == "letter");
        }
        let class = match character {
            "*" | r"\[pl]" | r"\[mi]" => Class::Binary,
            "<" | ">" | r"\[eq]" | r"\[<=]" | r"\[>=]" => Class::Relation,
            "{" | "(" | "[" => Class::Opening,
            "}" | ")" | "]" => Class::Closing,
            "," | ";" | ":" | "." => Class::Punctuation,
            _ => Class::Ordinary,
        };
        (class, character.starts_with(|first: char| first.is_ascii_alphabetic()))
    }

    pub fn lookup(&self, name: &str) -> Option<Macro> {
        match self.macros.get(name) {
            Some(defined) => defined.clone(),
            None => predefined::definition(name).map(|body| Macro { body, takes_arguments: false }),
        }
    }
}
