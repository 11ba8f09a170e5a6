//! What the synopsis tells of a command's operands.

use std::collections::{HashMap, HashSet};

use rman_document::text::with_typed_hyphens;
use rman_document::tree::{Block, Inline, Manual, Section, plain_text};

use super::form;

/// The placeholders for an operand that is itself a command to run.
const COMMAND_WORDS: [&str; 5] = ["command", "cmd", "program", "prog", "utility"];

#[derive(Default)]
pub struct Synopsis {
    /// The ways to call the command, each on one line.
    forms: Vec<String>,
    /// The words that the synopsis has in italics, which stand for something that the user
    /// supplies.
    placeholders: HashSet<String>,
    /// The words that it has in bold, which are typed as they stand.
    bold_words: HashSet<String>,
    /// The first word of the first form.
    first_word: String,
    /// The words of all forms except the first of each, numbered in the order of their first use.
    words: HashMap<String, usize>,
    /// The numbers of the forms that start with each word, after the command's own name.
    forms_by_subcommand: HashMap<String, Vec<usize>>,
    /// The options of all forms, and whether any form gives each a value.
    options: HashMap<String, bool>,
}

impl Synopsis {
    pub fn new(name: &str, manual: &Manual) -> Self {
        let is_named = |section: &&Section| {
            plain_text(&section.heading).trim().eq_ignore_ascii_case("synopsis")
        };
        let mut synopsis = Self::default();
        if let Some(section) = manual.sections.iter().find(is_named).or(manual.sections.get(1)) {
            for own in [section].into_iter().chain(&section.subsections) {
                synopsis.read(&own.blocks);
            }
        }
        for (number, form) in synopsis.forms.iter().enumerate() {
            for word in form::tokens(form).skip(1) {
                let place = synopsis.words.len();
                synopsis.words.entry(word.to_owned()).or_insert(place);
            }
            for option in form::options(form) {
                *synopsis.options.entry(option.name).or_default() |= option.placeholder.is_some();
            }
            let words = form.split(' ').skip(1).map(|word| word.trim_start_matches('['));
            let mut words = words.take_while(|word| word.starts_with(char::is_lowercase));
            if let Some(word) = words.find(|word| !name.split('-').any(|own| own == *word)) {
                synopsis.forms_by_subcommand.entry(word.to_owned()).or_default().push(number);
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

    /// Adds the lines of a block. A line that does not start with the command's name continues the
    /// form before it.
    fn add(&mut self, text: &[Inline]) {
        self.placeholders.extend(text.iter().filter_map(|inline| match inline {
            Inline::Text(run) if run.italic => Some(run.text.trim().to_owned()),
            _ => None,
        }));
        for inline in text {
            if let Inline::Text(run) = inline
                && run.bold
                && !run.italic
            {
                self.bold_words
                    .extend(form::tokens(&with_typed_hyphens(&run.text)).map(String::from));
            }
        }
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
        self.words.contains_key(word)
    }

    /// How early the synopsis has a word, or a short form of it.
    pub fn place_of(&self, word: &str) -> Option<usize> {
        (3..=word.len()).rev().find_map(|length| self.words.get(word.get(..length)?).copied())
    }

    /// The forms that call a subcommand.
    pub fn forms_of(&self, subcommand: &str) -> impl Iterator<Item = &str> {
        let numbers = self.forms_by_subcommand.get(subcommand).into_iter().flatten();
        numbers.map(|&number| &*self.forms[number])
    }

    /// Whether an operand is called a format, as in `date [+FORMAT]`.
    pub fn has_format(&self) -> bool {
        self.words.keys().any(|word| bare(word) == "format")
    }

    /// Whether the synopsis has a word that is typed literally, and is no placeholder.
    pub fn has_keyword(&self, word: &str) -> bool {
        self.has_word(word) && !self.placeholders.contains(word)
    }

    /// Whether the synopsis's font, too, marks a word as a keyword.
    pub fn has_bold_keyword(&self, word: &str) -> bool {
        self.has_keyword(word)
            && self.bold_words.contains(word)
            && word.starts_with(char::is_lowercase)
    }

    /// Whether a heading names the kind of the first operand, as OBJECTS does for `OBJECT`.
    pub fn has_placeholder_for(&self, heading: &str) -> bool {
        let singular = heading.strip_suffix(['s', 'S']).unwrap_or(heading);
        let second = self.forms.first().and_then(|form| form.split(' ').nth(1));
        second.is_some_and(|word| word.eq_ignore_ascii_case(singular) && bare(word) != "option")
    }

    pub fn shows_value(&self, option: &str) -> bool {
        self.options.get(option) == Some(&true)
    }

    pub fn shows(&self, option: &str) -> bool {
        self.options.contains_key(option)
    }

    /// Whether letters may be bundled without a dash. A form then starts with them, as in `tar
    /// {c|t|x}[fvz]`, or with a placeholder for flags where the other forms start with an option.
    pub fn allows_dashless(&self) -> bool {
        let seconds = || self.forms.iter().filter_map(|form| form.split(' ').nth(1));
        let has_modes = seconds().any(|second| second.trim_start_matches('{').starts_with('-'));
        seconds().any(|second| {
            second.starts_with('{') && second.contains("}[") && !second.contains('-')
                || has_modes && bare(second).ends_with("-flags")
        })
    }

    /// Whether an operand is a command, be it a subcommand or another program.
    ///
    /// A later form that an option selects, such as `tool --run command`, says nothing of the others.
    pub fn has_command(&self) -> bool {
        let is_general = |(number, form): &(usize, &String)| {
            *number == 0 || !form.split(' ').nth(1).is_some_and(|own| own.starts_with("--"))
        };
        self.forms.iter().enumerate().filter(is_general).any(|(_, form)| {
            form.to_lowercase().contains("subcommand") || operands_before_command(form).is_some()
        })
    }

    /// Whether the command is an interpreter, which passes the words after a script's name to that
    /// script.
    pub fn passes_arguments_on(&self) -> bool {
        self.forms.iter().any(|form| has_script_with_arguments(form))
    }

    /// If an operand is a command to run, the number of required operands before it: 1 for `ssh
    /// host command`.
    pub fn operands_before_command(&self) -> Option<usize> {
        self.forms.iter().find_map(|form| operands_before_command(form))
    }
}

/// A placeholder in lower case, without brackets and dots.
fn bare(word: &str) -> String {
    word.trim_matches(|own: char| "[]{}<>⟨⟩.…+".contains(own)).to_lowercase()
}

/// Whether a form has one script or file as an operand, and arguments after it.
fn has_script_with_arguments(form: &str) -> bool {
    let tokens: Vec<_> = form::tokens(form).collect();
    let is_script = |pair: &[&str]| {
        let (name, is_single) = (bare(pair[1]), !pair[1].ends_with(['.', '…']));
        let is_operand = !pair[0].starts_with('-') && !name.starts_with('-');
        is_operand && is_single && (name.starts_with("script") || name.ends_with("file"))
    };
    let script = tokens.windows(2).position(is_script);
    script.is_some_and(|at| tokens[at + 2..].iter().any(|own| bare(own).starts_with("arg")))
}

fn operands_before_command(form: &str) -> Option<usize> {
    let (mut depth, mut operands, mut follows_option) = (0usize, 0, false);
    for word in form.split(' ').skip(1) {
        let name = bare(word);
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
    fn an_interpreter_has_arguments_after_one_file() {
        assert!(has_script_with_arguments("a [-w] [ sourcefile ] [ argument ]..."));
        assert!(!has_script_with_arguments("a [-f file] [arg...]"));
    }

    #[test]
    fn the_value_of_an_option_is_no_operand() {
        assert_eq!(operands_before_command("a [-c command] file"), None);
    }
}
