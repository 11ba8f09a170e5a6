//! Where a page and its command's help disagree.

use std::collections::{HashMap, HashSet};

use super::{CommandOption, Takes, Usage};

/// A help that lacks fewer names than this is not taken for a summary.
const FEWEST_ABRIDGED: usize = 20;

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
    /// The help lacks this many of the page's names, of which this is the first. They are so many
    /// that the help must be a summary.
    AbridgedHelp(usize),
}

impl Usage {
    /// Compares this page with one that was made of the command's help.
    pub fn disagreements_with(&self, help: &Self) -> Vec<Disagreement> {
        let mut found = abridged(self.compare_options(help), help.options().len());
        found.extend(abridged(self.compare_subcommands(help), help.subcommands().len()));
        found.sort_by_key(|own| own.line);
        found
    }

    fn compare_options(&self, help: &Self) -> Vec<Disagreement> {
        let (in_page, in_help) = (self.options_by_name(), help.options_by_name());
        let (page_words, page_labels, help_words) =
            (self.words(), self.label_words(), help.words());
        let mut found = Vec::new();
        let mut seen = HashSet::new();
        for CommandOption { name, .. } in help.options() {
            // `--no-color` is often described in the entry of `--color`.
            let is_negation = name.starts_with("--no-") && page_words.contains(&*name);
            // `-b20` in a list of defaults is `-b` with its value.
            let letter =
                name.get(..2).filter(|_| name.len() > 2).and_then(|start| in_help.get(start));
            let has_value = letter.is_some_and(|own| own.takes != Takes::Nothing)
                && !name[2..].starts_with(char::is_alphabetic);
            if !(page_labels.contains(&*name)
                || in_page.contains_key(&name)
                || self.synopsis.shows(&name)
                || is_negation
                || has_value)
                && seen.insert(name.clone())
            {
                let line = self.line_of_heading("option");
                found.push(Disagreement { name, kind: DisagreementKind::OnlyInHelp, line });
            }
        }
        let mut entries_with_mismatch = HashSet::new();
        for CommandOption { name, item, takes, .. } in self.options() {
            let kind = match in_help.get(&name) {
                _ if !seen.insert(name.clone()) || self.items[item].under.examples => continue,
                _ if !name.starts_with('-') => continue,
                // Help may name an option only in its usage line, or in passing.
                None if help_words.contains(&*name) || help.synopsis.shows(&name) => continue,
                // A tag such as `-NUM` may have been read as `-N` with a value.
                None if words_of(&self.items[item].label).any(|word| {
                    word.starts_with(&name)
                        && word.len() > 2
                        && name.len() == 2
                        && help_words.contains(word)
                }) =>
                {
                    continue;
                }
                None => DisagreementKind::OnlyInPage,
                // Help seldom shows that a letter has an optional value.
                Some(other)
                    if other.takes == takes || [other.takes, takes].contains(&Takes::Optional) =>
                {
                    continue;
                }
                Some(_) if !entries_with_mismatch.insert(item) => continue,
                Some(_) if takes == Takes::Required => DisagreementKind::ValueOnlyInPage,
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

/// Folds the names that only the page has into one disagreement, if they outnumber the help's.
fn abridged(mut found: Vec<Disagreement>, in_help: usize) -> Vec<Disagreement> {
    let is_stale = |own: &Disagreement| own.kind == DisagreementKind::OnlyInPage;
    let count = found.iter().filter(|own| is_stale(own)).count();
    if let Some(first) =
        found.iter_mut().find(|own| is_stale(own) && count >= in_help.max(FEWEST_ABRIDGED))
    {
        first.kind = DisagreementKind::AbridgedHelp(count);
        found.retain(|own| !is_stale(own));
    }
    found
}

fn words_of(text: &str) -> impl Iterator<Item = &str> {
    text.split(|own: char| !own.is_alphanumeric() && !"-_".contains(own))
}
