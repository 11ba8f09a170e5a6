//! What a page says of how its command is called: options, subcommands and operands.

mod item;
mod synopsis;

use std::collections::{HashMap, HashSet};
use std::ops::Range;

pub use item::UsageItem;
pub(crate) use item::sentences;
use rman_document::text::with_typed_hyphens;
use rman_document::tree::{Manual, Spelling};
pub(crate) use synopsis::{Synopsis, shows_value};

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
}

/// Whether an option takes a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Takes {
    Nothing,
    /// A value only if it is attached, as in `--color=auto`.
    Optional,
    Required,
}

impl Usage {
    pub fn new(name: &str, section: &str, manual: &Manual) -> Self {
        let items = item::items_of(manual);
        Self {
            name: name.to_owned(),
            section: section.to_owned(),
            summary: with_typed_hyphens(&manual.summary),
            varying_options: varying_options(&items),
            items,
            synopsis: Synopsis::new(manual),
        }
    }

    /// The items around one, from the innermost outwards.
    pub fn around(&self, item: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.items[item].parent, |&outer| self.items[outer].parent)
    }

    /// The items nested in an item, or with `None` all items of the page.
    pub(crate) fn within(&self, outer: Option<usize>) -> Range<usize> {
        let Some(outer) = outer else { return 0..self.items.len() };
        let is_outside = |&item: &usize| self.items[item].parent.is_none_or(|own| own < outer);
        outer + 1..(outer + 1..self.items.len()).find(is_outside).unwrap_or(self.items.len())
    }

    /// The entries of options within an item, or with `None` in the page. Where several have the
    /// same option, the likeliest comes first: the least nested, under a heading about options.
    pub fn options_within(&self, outer: Option<usize>) -> Vec<usize> {
        let is_option = |&item: &usize| {
            !self.items[item].options.is_empty() || self.items[item].label.starts_with('-')
        };
        let mut found: Vec<_> = self.within(outer).filter(is_option).collect();
        found.retain(|&item| !self.items[item].is_section);
        found.sort_by_cached_key(|&item| {
            let nesting = self.around(item).filter(|&own| !self.items[own].is_section).count();
            (self.items[item].is_only_listed, nesting, !self.items[item].under.options)
        });
        found
    }

    /// A test of whether each of an entry's options takes a value. An entry may have very many
    /// options, so what they have in common is worked out once.
    pub fn takes(&self, item: usize) -> impl Fn(&Spelling) -> Takes {
        let UsageItem { label, options, .. } = &self.items[item];
        let (before_comma, before_equals) = (words_before(',', label), words_before('=', label));
        let needs = move |own: &Spelling| match own.argument {
            Some(_) => !own.is_argument_optional,
            None => before_equals.contains(&*own.name),
        };
        // In `-p, --style=slash` the value is fixed, so `-p` takes none. The sign of that is a
        // value in lower case, where the page shows `--style` with another elsewhere.
        let is_fixed = |long: &Spelling| {
            self.varying_options.contains(&long.name)
                && long.argument.as_ref().is_some_and(|own| own.chars().all(char::is_lowercase))
        };
        let longs = || options.iter().filter(|own| own.name.starts_with("--"));
        let has_fixed_value = longs().any(is_fixed);
        let longs_need_value = longs().next().is_some() && longs().all(&needs);
        move |option| {
            let is_short = !option.name.starts_with("--");
            let is_bare = before_comma.contains(&*option.name);
            match &option.argument {
                _ if is_short && is_bare && has_fixed_value => Takes::Nothing,
                Some(_) if option.is_argument_optional => Takes::Optional,
                Some(_) => Takes::Required,
                None if needs(option) || is_short && longs_need_value => Takes::Required,
                None if self.synopsis.shows_value(&option.name) => Takes::Required,
                None => Takes::Nothing,
            }
        }
    }

    /// The name and item of each subcommand that has an entry or a subsection.
    pub fn subcommands(&self) -> Vec<(&str, usize)> {
        let is_top = |item: usize| {
            self.items[item].parent.is_some_and(|outer| self.items[outer].is_section)
                && !self.items[item].under.examples
        };
        let named = (0..self.items.len()).filter(|&item| is_top(item)).flat_map(|item| {
            self.names_as_subcommand(&self.items[item]).into_iter().map(move |name| (name, item))
        });
        let mut named: Vec<_> = named.collect();
        // If one item of a list is surely a subcommand, all of that list are. It is sure if the
        // synopsis has its name, or expects a command and the item has options or a heading about
        // commands.
        let is_expected = self.synopsis.has_command();
        let is_sure = |aliases: &&[(&str, usize)]| {
            let item = &self.items[aliases[0].1];
            let is_listed = aliases.iter().any(|(name, _)| self.synopsis.has_keyword(name));
            is_listed && (item.under.commands || !item.is_italic)
                || is_expected && (item.under.commands || item.label.contains(" [-"))
        };
        let sure = named.chunk_by(|one, next| one.1 == next.1).filter(is_sure);
        let lists: HashSet<_> = sure.map(|aliases| self.items[aliases[0].1].parent).collect();
        named.retain(|&(_, item)| lists.contains(&self.items[item].parent));
        named
    }

    fn names_as_subcommand<'a>(&self, item: &'a UsageItem) -> Vec<&'a str> {
        let after_own_name =
            |text: &'a str| text.strip_prefix(&self.name)?.strip_prefix([' ', '-']);
        let names = match after_own_name(&item.label) {
            Some(rest) => rest.split([' ', '(', ',']).take(1).collect(),
            None if item.is_section => vec![item.label.as_str()],
            None => item.words.iter().map(String::as_str).collect(),
        };
        let is_name = |name: &&str| {
            name.len() > 1
                && name.starts_with(|first: char| first.is_ascii_lowercase())
                && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
        };
        names.into_iter().filter(is_name).filter(|&name| name != self.name).collect()
    }

    /// Whether the page is that of a subcommand, as `git-add` is of `add` and `ssh-add` is not.
    pub fn is_for_subcommand(&self, word: &str) -> bool {
        self.parent_command().is_some() && self.synopsis.has_word(word)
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

fn varying_options(items: &[UsageItem]) -> HashSet<String> {
    let options = items.iter().flat_map(|item| &item.options);
    let longs = options.filter(|own| own.name.starts_with("--") && own.argument.is_some());
    let mut first_arguments = HashMap::new();
    let varying = longs
        .filter(|own| *first_arguments.entry(&own.name).or_insert(&own.argument) != &own.argument);
    varying.map(|own| own.name.clone()).collect()
}

/// The words of a tag that a sign follows directly: `-p` for the comma in `-p, --style`.
fn words_before(sign: char, label: &str) -> HashSet<&str> {
    let words = label.split_inclusive([' ', ',', '=', '|', '/', '[', '{', '(', '"', '\'']);
    words.filter_map(|word| word.strip_suffix(sign)).collect()
}
