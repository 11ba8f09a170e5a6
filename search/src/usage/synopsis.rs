//! What the synopsis tells of a command's operands.

use rman_document::tree::{Block, Inline, Manual, Section, plain_text};

use crate::passage::with_typed_hyphens;

/// What a synopsis calls an operand that is run.
const COMMAND_WORDS: [&str; 5] = ["command", "cmd", "program", "prog", "utility"];

#[derive(Default)]
pub struct Synopsis {
    /// The ways to call the command, each on one line.
    forms: Vec<String>,
    /// What it has in italics.
    placeholders: Vec<String>,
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

    /// A line that does not start with the first one's word goes on with the form before it.
    fn add(&mut self, text: &[Inline]) {
        self.placeholders.extend(text.iter().filter_map(|inline| match inline {
            Inline::Text(run) if run.italic => Some(run.text.trim().to_owned()),
            _ => None,
        }));
        for line in with_typed_hyphens(&plain_text(text)).lines() {
            let words: Vec<_> = line.split_whitespace().collect();
            let name = self.forms.first().and_then(|form| form.split(' ').next());
            let goes_on = name != words.first().copied();
            match self.forms.last_mut().filter(|_| goes_on) {
                Some(form) => form.extend(words.iter().flat_map(|word| [" ", word])),
                None => self.forms.extend((!words.is_empty()).then(|| words.join(" "))),
            }
        }
    }

    /// The word that it starts with, without a directory.
    pub fn command(&self) -> Option<&str> {
        self.forms.first()?.split(' ').next()?.rsplit('/').next()
    }

    pub fn has_word(&self, word: &str) -> bool {
        let is_border = |character| " []{}()|,".contains(character);
        self.forms.iter().any(|form| form.split(is_border).skip(1).any(|own| own == word))
    }

    /// Whether it has a word that is to be typed as it stands.
    pub fn has_keyword(&self, word: &str) -> bool {
        self.has_word(word) && !self.placeholders.iter().any(|own| own == word)
    }

    pub fn shows_value(&self, option: &str) -> bool {
        self.forms.iter().any(|form| shows_value(form, option))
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

    /// Whether it is an interpreter's, which hands the words after a script on to that.
    pub fn passes_arguments_on(&self) -> bool {
        self.forms.iter().map(|form| form.to_lowercase()).any(|form| {
            let scripts = ["script", "programfile", "prog_file", "command_file"];
            let after = scripts.iter().find_map(|script| form.split_once(script));
            after.is_some_and(|(before, after)| {
                before.ends_with([' ', '[']) && after.contains("arg")
            })
        })
    }

    /// If an operand is a command, how many others it must have before it.
    pub fn operands_before_command(&self) -> Option<usize> {
        self.forms.iter().find_map(|form| operands_before_command(form))
    }
}

/// Whether a form has an option with a value, as in `[-f file]`.
pub fn shows_value(form: &str, option: &str) -> bool {
    let values =
        form.split('[').skip(1).filter_map(|inner| inner.trim_start().strip_prefix(option));
    let mut values = values.filter_map(|rest| rest.strip_prefix(' ')?.split_once(']'));
    values.any(|(value, _)| value.starts_with(|first: char| first.is_alphabetic() || first == '<'))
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
