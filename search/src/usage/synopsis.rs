//! What the synopsis tells of a command's operands.

use std::collections::HashSet;

use rman_document::text::with_typed_hyphens;
use rman_document::tree::{Block, Inline, Manual, Section, plain_text};

/// The placeholders for an operand that is itself a command to run.
const COMMAND_WORDS: [&str; 5] = ["command", "cmd", "program", "prog", "utility"];

#[derive(Default)]
pub struct Synopsis {
    /// The ways to call the command, each on one line.
    forms: Vec<String>,
    /// The words that the synopsis has in italics, which stand for something that the user
    /// supplies.
    placeholders: HashSet<String>,
    /// The first word of the first form.
    first_word: String,
    /// The words of all forms, except the first of each.
    words: HashSet<String>,
    /// The options that a form shows with a value.
    valued_options: HashSet<String>,
}

impl Synopsis {
    pub fn new(manual: &Manual) -> Self {
        let is_named = |section: &&Section| {
            plain_text(&section.heading).trim().eq_ignore_ascii_case("synopsis")
        };
        let mut synopsis = Self::default();
        if let Some(section) = manual.sections.iter().find(is_named).or(manual.sections.get(1)) {
            for own in [section].into_iter().chain(&section.subsections) {
                synopsis.read(&own.blocks);
            }
        }
        for form in &synopsis.forms {
            let words = form.split(|character| " []{}()|,".contains(character)).skip(1);
            words.for_each(|word| _ = synopsis.words.insert(word.to_owned()));
            valued_options(form).for_each(|own| _ = synopsis.valued_options.insert(own.to_owned()));
        }
        synopsis
    }

    fn read(&mut self, blocks: &[Block]) {
        for block in blocks {
            block.text().into_iter().for_each(|text| self.add(text));
            if let Block::Entries { entries, .. } = block {
                entries.iter().flat_map(|entry| &entry.tags).for_each(|tag| self.add(&tag.text));
            }
            block.children().into_iter().for_each(|blocks| self.read(blocks));
        }
    }

    /// Adds the lines of a block. A line that does not start with the command's name continues the
    /// form before it.
    fn add(&mut self, text: &[Inline]) {
        self.placeholders.extend(text.iter().filter_map(|inline| match inline {
            Inline::Text(run) if run.italic => Some(run.text.trim().to_owned()),
            _ => None,
        }));
        for line in with_typed_hyphens(&plain_text(text)).lines() {
            let words: Vec<_> = line.split_whitespace().collect();
            let first = words.first().copied().unwrap_or_default();
            if self.forms.is_empty() {
                first.clone_into(&mut self.first_word);
            }
            let goes_on = first != self.first_word;
            match self.forms.last_mut().filter(|_| goes_on) {
                Some(form) => form.extend(words.iter().flat_map(|word| [" ", word])),
                None => self.forms.extend((!words.is_empty()).then(|| words.join(" "))),
            }
        }
    }

    /// The command's name: the synopsis's first word, without a directory.
    pub fn command(&self) -> Option<&str> {
        self.first_word.rsplit('/').next().filter(|_| !self.forms.is_empty())
    }

    pub fn has_word(&self, word: &str) -> bool {
        self.words.contains(word)
    }

    /// Whether the synopsis has a word that is typed literally, and is no placeholder.
    pub fn has_keyword(&self, word: &str) -> bool {
        self.has_word(word) && !self.placeholders.contains(word)
    }

    pub fn shows_value(&self, option: &str) -> bool {
        self.valued_options.contains(option)
    }

    /// Whether letters may be bundled without a dash, as in `tar {c|t|x}[fvz]`.
    pub fn allows_dashless(&self) -> bool {
        self.forms.iter().filter_map(|form| form.split(' ').nth(1)).any(|second| {
            second.starts_with('{') && second.contains("}[") && !second.contains('-')
                || second.contains("bundled")
        })
    }

    /// Whether an operand is a command, be it a subcommand or another program.
    pub fn has_command(&self) -> bool {
        self.forms.iter().any(|form| form.to_lowercase().contains("subcommand"))
            || self.operands_before_command().is_some()
    }

    /// Whether the command is an interpreter, which passes the words after a script's name to that
    /// script.
    pub fn passes_arguments_on(&self) -> bool {
        self.forms.iter().map(|form| form.to_lowercase()).any(|form| {
            let scripts = ["script", "programfile", "prog_file", "command_file"];
            let after = scripts.iter().find_map(|script| form.split_once(script));
            after.is_some_and(|(before, after)| {
                before.ends_with([' ', '[']) && after.contains("arg")
            })
        })
    }

    /// If an operand is a command to run, the number of required operands before it: 1 for `ssh
    /// host command`.
    pub fn operands_before_command(&self) -> Option<usize> {
        self.forms.iter().find_map(|form| operands_before_command(form))
    }
}

/// Whether a form has an option with a value, as in `[-f file]`.
pub fn shows_value(form: &str, option: &str) -> bool {
    valued_options(form).any(|own| own == option)
}

fn valued_options(form: &str) -> impl Iterator<Item = &str> {
    form.split('[').skip(1).filter_map(|inner| {
        let (option, value) = inner.split_once(']')?.0.trim_start().split_once(' ')?;
        value.starts_with(|first: char| first.is_alphabetic() || first == '<').then_some(option)
    })
}

fn operands_before_command(form: &str) -> Option<usize> {
    let (mut depth, mut operands, mut follows_option) = (0usize, 0, false);
    for word in form.split(' ').skip(1) {
        let name = word.trim_matches(|c: char| "[]{}<>⟨⟩.…".contains(c)).to_lowercase();
        let is_value = follows_option && depth > 0 && !word.starts_with('[');
        if COMMAND_WORDS.contains(&name.as_str()) && !is_value {
            return Some(operands);
        }
        depth += word.matches(['[', '{']).count();
        let is_operand = name.starts_with(char::is_alphabetic) && !name.starts_with("option");
        operands += usize::from(depth == 0 && is_operand);
        depth = depth.saturating_sub(word.matches([']', '}']).count());
        follows_option = name.starts_with('-') && name != "--" && !word.ends_with(']');
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn required_operands_before_a_command_are_counted() {
        assert_eq!(operands_before_command("a [OPTION]... [NAME=VALUE]... [COMMAND]"), Some(0));
        assert_eq!(operands_before_command("a [-l name] host [command [argument ...]]"), Some(1));
    }

    #[test]
    fn the_value_of_an_option_is_no_operand() {
        assert_eq!(operands_before_command("a [-c command] file"), None);
    }
}
