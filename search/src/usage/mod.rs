//! What a page says of how its command is called: options, subcommands and operands.

mod difference;
mod form;
mod item;
mod option;
mod subcommand;
mod synopsis;

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};
use std::ops::Range;

pub use difference::{Disagreement, DisagreementKind};
pub use item::{UsageItem, sentences};
pub use option::{Choices, CommandOption, Takes};
use rman_document::text::with_typed_hyphens;
use rman_document::tree::Manual;
pub use subcommand::Subcommand;
pub(crate) use synopsis::Synopsis;

/// A page, reduced to what explains or completes a command line.
pub struct Usage {
    pub name: String,
    pub section: String,
    pub summary: String,
    /// The sections and entries, in reading order.
    pub items: Vec<UsageItem>,
    pub(crate) synopsis: Synopsis,
    /// The long options that the page shows with different arguments in different places.
    varying_options: HashSet<String>,
    subcommands: OnceCell<Vec<Subcommand>>,
    /// The names of the options that are not those of a subcommand.
    general_names: OnceCell<HashSet<String>>,
}

impl Usage {
    pub fn new(name: &str, section: &str, manual: &Manual) -> Self {
        let items = item::items_of(manual);
        Self {
            name: name.to_owned(),
            section: section.to_owned(),
            summary: with_typed_hyphens(&manual.summary),
            varying_options: option::varying_options(&items),
            subcommands: OnceCell::new(),
            general_names: OnceCell::new(),
            items,
            synopsis: Synopsis::new(name, manual),
        }
    }

    /// The items around one, from the innermost outwards.
    pub fn around(&self, item: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.items[item].parent, |&outer| self.items[outer].parent)
    }

    /// The items nested in an item.
    pub(crate) fn within(&self, outer: usize) -> Range<usize> {
        let is_outside = |&item: &usize| self.items[item].parent.is_none_or(|own| own < outer);
        outer + 1..(outer + 1..self.items.len()).find(is_outside).unwrap_or(self.items.len())
    }

    /// The subcommands that have an entry or a section.
    pub fn subcommands(&self) -> &[Subcommand] {
        self.subcommands.get_or_init(|| self.find_subcommands())
    }

    /// The items that are about the command itself, and those that are about a subcommand.
    pub(crate) fn items_by_owner(&self) -> (Vec<usize>, Vec<usize>) {
        let roots: HashSet<_> = self.subcommands().iter().flat_map(Subcommand::items).collect();
        let is_general = |&item: &usize| {
            !roots.contains(&item) && !self.around(item).any(|outer| roots.contains(&outer))
        };
        (0..self.items.len()).partition(is_general)
    }

    /// The options of the command itself, without those of its subcommands.
    pub fn options(&self) -> Vec<CommandOption> {
        self.options_among(&self.items_by_owner().0)
    }

    pub(crate) fn options_among(&self, items: &[usize]) -> Vec<CommandOption> {
        self.described_options(items.iter().copied())
    }

    /// A subcommand's own options: those with entries in its parts of the page, and those that its
    /// tags and the synopsis show.
    pub fn options_of(&self, subcommand: &Subcommand) -> Vec<CommandOption> {
        let mut options =
            self.described_options(subcommand.items().flat_map(|own| self.within(own)));
        let tags = subcommand.entries.iter().map(|&entry| &*self.items[entry].label);
        let forms = || self.synopsis.forms_of(&subcommand.names[0]);
        Self::add_shown_options(&mut options, subcommand.entries[0], tags.chain(forms()));
        // A general entry describes an option that is only shown here, unless the option is a
        // letter that the synopsis gives to the command itself.
        let general = self
            .general_names
            .get_or_init(|| self.options().into_iter().map(|own| own.name).collect());
        let in_forms: HashSet<_> = forms().flat_map(form::options).map(|own| own.name).collect();
        let is_namesake =
            |name: &str| name.len() == 2 && self.synopsis.shows(name) && !in_forms.contains(name);
        options
            .retain(|own| own.has_entry || !general.contains(&own.name) || is_namesake(&own.name));
        options
    }

    /// The options of a builtin, given its entry.
    pub(crate) fn options_of_builtin(&self, entry: usize) -> Vec<CommandOption> {
        let mut options = self.described_options(self.within(entry));
        Self::add_shown_options(&mut options, entry, [&*self.items[entry].label].into_iter());
        options
    }

    /// The item that describes an option or a keyword of a builtin. That is the builtin's own entry
    /// if only its text does.
    pub fn item_in_builtin(&self, entry: usize, name: &str) -> Option<usize> {
        let options = self.options_of_builtin(entry);
        let named = |name: &str| Some(options.iter().find(|own| own.name == name)?.item);
        let has_word = |&item: &usize| self.items[item].words.iter().any(|word| word == name);
        let found = named(name).or_else(|| named(&format!("-{name}")));
        found.or_else(|| self.within(entry).find(has_word))
    }

    /// The first sentence that describes an option.
    pub fn gist_of(&self, option: &CommandOption) -> &str {
        let item = &self.items[option.item];
        match option.has_entry {
            true => item.gist(),
            false => item.sentences_about(&option.name).next().unwrap_or_default(),
        }
    }

    /// Whether the page is that of a subcommand, as `git-add` is of `add` and `ssh-add` is not. The
    /// synopsis may have a short form of the word.
    pub fn is_for_subcommand(&self, word: &str) -> bool {
        let mut forms = (word.len().min(3)..=word.len()).filter_map(|length| word.get(..length));
        self.parent_command().is_some() && forms.any(|form| self.synopsis.has_word(form))
    }

    /// `git` and `add` for the page `git-add`, if its synopsis starts with `git`.
    pub fn parent_command(&self) -> Option<(&str, &str)> {
        let parent = self.synopsis.command()?;
        Some((parent, self.name.strip_prefix(parent)?.strip_prefix(['-', '_'])?))
    }

    /// The entry of a builtin or a reserved word, if this is the page of a shell. Every shell has
    /// `eval` and `while`, so the entry is looked for in the lists that hold those.
    pub fn builtin(&self, name: &str) -> Option<usize> {
        let named = |name| {
            let has_name = move |&item: &usize| self.items[item].words.iter().any(|w| w == name);
            (0..self.items.len()).filter(has_name)
        };
        // For each list, the first entry of that name in it. An entry without text counts for the
        // outer lists too.
        let mut first_in = HashMap::new();
        for item in named(name) {
            let levels = if self.items[item].paragraphs.is_empty() { usize::MAX } else { 1 };
            let parents = self.around(item).map(Some).chain([None]).take(levels);
            parents.for_each(|parent| _ = first_in.entry(parent).or_insert(item));
        }
        let mut lists = named("eval").chain(named("while")).map(|item| self.items[item].parent);
        let first = *lists.find_map(|list| first_in.get(&list))?;
        // Several tags that share one description may have become separate entries, of which the
        // last has the text.
        (first..self.items.len()).find(|&item| !self.items[item].paragraphs.is_empty())
    }
}
