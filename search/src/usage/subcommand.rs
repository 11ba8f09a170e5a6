//! The subcommands that a page describes itself, with their aliases and short forms.

use std::collections::{HashMap, HashSet};

use super::{Usage, UsageItem, sentences};

/// The words that a heading may have beside the name of the subcommand that it is about.
const HEADING_WORDS: [&str; 8] =
    ["arguments", "command", "flags", "for", "of", "options", "subcommand", "the"];

/// The most entries in a row that are taken to share one description.
const MOST_SHARING: usize = 8;

/// A subcommand that has an entry or a section.
pub struct Subcommand {
    /// Its name, and then its aliases.
    pub names: Vec<String>,
    /// The items that describe it. There is at least one, and may be one for each of its forms.
    pub entries: Vec<usize>,
    /// Further items about it, such as `OPTIONS 'tool add'`.
    pub(super) others: Vec<usize>,
}

impl Subcommand {
    pub(crate) fn items(&self) -> impl Iterator<Item = usize> {
        self.entries.iter().chain(&self.others).copied()
    }
}

impl Usage {
    pub(super) fn find_subcommands(&self) -> Vec<Subcommand> {
        let (mut found, mut numbers) = (Vec::<Subcommand>::new(), HashMap::new());
        for (item, names) in self.entries_of_subcommands() {
            let number = *numbers.entry(names[0].clone()).or_insert(found.len());
            if number == found.len() {
                found.push(Subcommand { names, entries: Vec::new(), others: Vec::new() });
            }
            // Several tags that share one description may have become separate entries.
            let is_bare = |own: &usize| {
                self.items[*own].paragraphs.is_empty() && self.within(*own).is_empty()
            };
            let siblings = (item..self.items.len()).take(MOST_SHARING);
            let mut siblings =
                siblings.take_while(|&own| self.items[own].parent == self.items[item].parent);
            found[number]
                .others
                .extend(siblings.find(|own| !is_bare(own)).filter(|&own| own != item));
            found[number].entries.push(item);
        }
        for (item, section) in self.items.iter().enumerate().filter(|(_, own)| own.is_section) {
            if let Some(&number) = self.subject_of(&section.label).and_then(|own| numbers.get(&own))
                && found[number].entries.binary_search(&item).is_err()
            {
                found[number].others.push(item);
            }
        }
        for subcommand in &mut found {
            let aliases = subcommand.names.split_off(1).into_iter();
            subcommand.names.extend(aliases.filter(|alias| !numbers.contains_key(alias)));
        }
        found
    }

    /// Each item that describes a subcommand, with its names.
    fn entries_of_subcommands(&self) -> Vec<(usize, Vec<String>)> {
        let is_top = |item: &UsageItem| {
            item.parent.map_or(item.is_section, |outer| self.items[outer].is_section)
                && !item.under.examples
        };
        let tops = self.items.iter().enumerate().filter(|(_, item)| is_top(item));
        let named = tops.map(|(number, item)| (number, self.names_as_subcommand(item)));
        let mut named: Vec<_> = named.filter(|(_, names)| !names.is_empty()).collect();
        // If one item of a list is surely a subcommand, all of that list are. It is sure if the
        // synopsis has its name, or expects a command and the item has options, starts with the
        // command's name or is under a heading about commands or about the first operand.
        let is_expected = self.synopsis.has_command();
        let is_sure = |(item, names): &&(usize, Vec<String>)| {
            let item = &self.items[*item];
            let is_listed = names.iter().any(|name| self.synopsis.has_keyword(name));
            let is_call = item.label.contains(" [-")
                || item.is_section && self.after_own_name(&item.label).is_some();
            let is_under_placeholder = item
                .parent
                .is_some_and(|outer| self.synopsis.has_placeholder_for(&self.items[outer].label));
            is_listed && (item.under.commands || !item.is_italic)
                || is_expected && (item.under.commands || is_call || is_under_placeholder)
        };
        let lists: HashSet<_> =
            named.iter().filter(is_sure).map(|&(item, _)| self.items[item].parent).collect();
        named.retain(|&(item, _)| lists.contains(&self.items[item].parent));
        named
    }

    fn names_as_subcommand(&self, item: &UsageItem) -> Vec<String> {
        let quoted = item.label.split('\'').nth(1).filter(|_| item.is_section);
        let names: Vec<&str> = match self.after_own_name(quoted.unwrap_or(&item.label)) {
            Some(rest) => rest.split([' ', '(', ',']).take(1).collect(),
            None if item.is_section => item.parent.map(|_| &*item.label).into_iter().collect(),
            None => item.words.iter().map(String::as_str).collect(),
        };
        let is_name = |name: &String| {
            name.starts_with(|first: char| first.is_ascii_lowercase())
                && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
                && *name != self.name
        };
        let mut names: Vec<_> = names.into_iter().flat_map(spelled_out).filter(is_name).collect();
        // A letter is no subcommand by itself, but may be the alias of one.
        let Some(first) = names.iter().position(|name| name.len() > 1) else { return Vec::new() };
        names[..=first].rotate_right(1);
        names.extend(item.declared_aliases().map(String::from).filter(is_name));
        names
    }

    /// What follows the page's name in a text. The name `tool-add` also fits `tool add`.
    pub(crate) fn after_own_name<'t>(&self, text: &'t str) -> Option<&'t str> {
        let (start, rest) = text.split_at_checked(self.name.len())?;
        let is_same = |(own, other): (u8, u8)| own == other || own == b'-' && other == b' ';
        self.name.bytes().zip(start.bytes()).all(is_same).then_some(())?;
        rest.strip_prefix([' ', '-'])
    }

    /// The one word that a heading is about: `add` for `Options for add`.
    fn subject_of(&self, heading: &str) -> Option<String> {
        let heading = heading.to_lowercase();
        let words =
            heading.split(' ').map(|word| word.trim_matches(|c: char| !c.is_alphanumeric()));
        let (general, own): (Vec<_>, Vec<_>) = words.partition(|word| HEADING_WORDS.contains(word));
        let own = own.join(" ");
        (!general.is_empty()).then(|| self.after_own_name(&own).unwrap_or(&own).to_owned())
    }

    /// Whether the page says that the names of subcommands may be shortened.
    pub(crate) fn allows_short_forms(&self) -> bool {
        let says_so = |sentence: &str| {
            let has = |words: &[&str]| words.iter().any(|word| sentence.contains(word));
            has(&["abbreviat", "shortest unambiguous", "unique prefix", "unambiguous prefix"])
                && has(&["command", "object"])
                && !has(&["option", " not ", "cannot"])
        };
        let sections = self.items.iter().filter(|item| item.is_section);
        sections.flat_map(|item| &item.paragraphs).flat_map(|own| sentences(own)).any(says_so)
    }

    /// The subcommands whose names start with a word. Those that the synopsis names come first, in
    /// its order, which is often the order in which the program tries them.
    pub(crate) fn subcommands_from(&self, start: &str) -> Vec<&Subcommand> {
        let mut found: Vec<_> = self.subcommands().iter().collect();
        found.retain(|own| own.names[0].starts_with(start) && !start.is_empty());
        found.sort_by_cached_key(|own| self.synopsis.place_of(&own.names[0]).unwrap_or(usize::MAX));
        found
    }
}

/// The long and the short form of a name such as `addr[ess]`, or else the name itself.
fn spelled_out(name: &str) -> Vec<String> {
    match name.strip_suffix(']').and_then(|name| name.split_once('[')) {
        Some((start, end)) if !start.is_empty() => vec![[start, end].concat(), start.to_owned()],
        _ => vec![name.to_owned()],
    }
}
