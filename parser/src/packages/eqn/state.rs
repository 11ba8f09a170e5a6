//! The settings that eqn's commands, such as `define` and `delim`, have made. They last from one
//! equation to the next.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::formula::{Class, Typefaces};
use super::parameters::Parameters;

#[derive(Debug, Default)]
pub(super) struct Commands {
    /// `None` stands for a name that `undef` removed.
    pub macros: FxHashMap<String, Option<Macro>>,
    pub delimiters: Option<(char, char)>,
    pub delimiters_are_on: bool,
    /// The bytes that macros may yet expand to.
    pub expansion_left: usize,
    /// The spacing classes that `chartype` has given to characters.
    classes: FxHashMap<String, Class>,
    letters: FxHashMap<String, bool>,
    pub fonts: Rc<Typefaces>,
    pub parameters: Rc<Parameters>,
    /// What `space` has asked for above the next equation, and below it.
    pub space: [Option<i32>; 2],
}

#[derive(Clone, Debug)]
pub(super) struct Macro {
    pub body: Rc<str>,
    pub takes_arguments: bool,
}

impl Commands {
    pub fn delimiters(&self) -> Option<(char, char)> {
        self.delimiters.filter(|_| self.delimiters_are_on)
    }

    /// Whether `chartype` has changed any character.
    pub fn has_own_types(&self) -> bool {
        !self.classes.is_empty() || !self.letters.is_empty()
    }

    /// A character's class for spacing, and whether it is set in the font for letters.
    pub fn classify(&self, character: &str) -> (Class, bool) {
        let class = match character {
            "*" | r"\[pl]" | r"\[mi]" => Class::Binary,
            "<" | ">" | r"\[eq]" | r"\[<=]" | r"\[>=]" => Class::Relation,
            "{" | "(" | "[" => Class::Opening,
            "}" | ")" | "]" => Class::Closing,
            "," | ";" | ":" | "." => Class::Punctuation,
            _ => Class::Ordinary,
        };
        let is_letter = character.starts_with(|first: char| first.is_ascii_alphabetic());
        (
            self.classes.get(character).copied().unwrap_or(class),
            self.letters.get(character).copied().unwrap_or(is_letter),
        )
    }

    /// `chartype`: `letter` and `digit` choose the font, and the other types the spacing.
    pub fn set_type(&mut self, name: &str, characters: impl Iterator<Item = String>) {
        match name {
            "letter" | "digit" => {
                self.letters.extend(characters.map(|one| (one, name == "letter")))
            }
            _ => self.classes.extend(characters.map(|one| (one, Class::from_name(name)))),
        }
    }
}
