//! Where a page and its command's help disagree.

use std::collections::{HashMap, HashSet};

use super::{CommandOption, Takes, Usage};

/// A disagreement on an option or a subcommand.
pub struct Disagreement {
    pub name: String,
    pub kind: DisagreementKind,
    /// The line of the page's source that has the entry, or where an entry would go.
    pub line: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DisagreementKind {
    OnlyInHelp,
    OnlyInPage,
    ValueOnlyInHelp,
    ValueOnlyInPage,
}

impl Usage {
    /// Compares this page with one that was made of the command's help.
    pub fn disagreements_with(&self, help: &Self) -> Vec<Disagreement> {
        let mut found = self.compare_options(help);
        found.extend(self.compare_subcommands(help));
        found.sort_by_key(|own| own.line);
        found
    }

    fn compare_options(&self, help: &Self) -> Vec<Disagreement> {
        let (in_page, in_help) = (self.options_by_name(), help.options_by_name());
        let (page_words, help_words) = (self.words(), help.words());
        let mut found = Vec::new();
        let mut seen = HashSet::new();
        for CommandOption { name, .. } in help.options() {
            // `--no-color` is often described in the entry of `--color`.
            let is_negation = name.starts_with("--no-") && page_words.contains(&*name);
            if !(in_page.contains_key(&name) || self.synopsis.shows(&name) || is_negation)
                && seen.insert(name.clone())
            {
                let line = self.line_of_heading("option");
                found.push(Disagreement { name, kind: DisagreementKind::OnlyInHelp, line });
            }
        }
        let mut entries_with_mismatch = HashSet::new();
        for CommandOption { name, item, takes, .. } in self.options() {
            let has_value = takes != Takes::Nothing;
            let kind = match in_help.get(&name) {
                _ if !seen.insert(name.clone()) || self.items[item].under.examples => continue,
                // Help may name an option only in its usage line, or in passing.
                None if help_words.contains(&*name) || help.synopsis.shows(&name) => continue,
                None => DisagreementKind::OnlyInPage,
                Some(other) if (other.takes != Takes::Nothing) == has_value => continue,
                Some(_) if !entries_with_mismatch.insert(item) => continue,
                Some(_) if has_value => DisagreementKind::ValueOnlyInPage,
                Some(_) => DisagreementKind::ValueOnlyInHelp,
            };
            found.push(Disagreement { name, kind, line: self.items[item].line });
        }
        found
    }

    fn compare_subcommands(&self, help: &Self) -> Vec<Disagreement> {
        let (page_words, help_labels) = (self.words(), help.label_words());
        let page_labels = self.label_words();
        let mut found = Vec::new();
        for name in help.subcommands().iter().map(|own| &own.names[0]) {
            // A subcommand may have a page of its own, which this one refers to.
            let subpage = format!("{}-{name}", self.name);
            if !page_labels.contains(&**name) && !page_words.contains(&*subpage) {
                let line = self.line_of_heading("command");
                found.push(Disagreement {
                    name: name.clone(),
                    kind: DisagreementKind::OnlyInHelp,
                    line,
                });
            }
        }
        for subcommand in self.subcommands() {
            let is_known =
                |name: &String| help_labels.contains(&**name) || help.synopsis.has_word(name);
            if !subcommand.names.iter().any(is_known) {
                let (name, line) =
                    (subcommand.names[0].clone(), self.items[subcommand.entries[0]].line);
                found.push(Disagreement { name, kind: DisagreementKind::OnlyInPage, line });
            }
        }
        found
    }

    /// The options of the command and of all its subcommands. The command's own win.
    fn options_by_name(&self) -> HashMap<String, CommandOption> {
        let (general, others) = self.items_by_owner();
        let options = self.options_among(&general).into_iter().chain(self.options_among(&others));
        options.rev().map(|option| (option.name.clone(), option)).collect()
    }

    fn words(&self) -> HashSet<&str> {
        let texts = self.items.iter().flat_map(|item| item.paragraphs.iter().chain([&item.label]));
        texts.flat_map(|text| words_of(text)).collect()
    }

    fn label_words(&self) -> HashSet<&str> {
        self.items.iter().flat_map(|item| words_of(&item.label)).collect()
    }

    /// The line of the first heading that has a word, or else 1.
    fn line_of_heading(&self, word: &str) -> u32 {
        let mut headings = self.items.iter().filter(|item| item.is_section);
        headings.find(|item| item.label.to_lowercase().contains(word)).map_or(1, |item| item.line)
    }
}

fn words_of(text: &str) -> impl Iterator<Item = &str> {
    text.split(|own: char| !own.is_alphanumeric() && !"-_".contains(own))
}
