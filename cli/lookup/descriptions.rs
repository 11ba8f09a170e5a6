//! Matching keywords against the entries of one hierarchy, for `whatis` and `apropos`.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use rman_manpath::Entry;

use super::pattern::Pattern;

/// The whatis entries of one hierarchy. The methods refer to entries by their indices.
pub struct Descriptions<'a> {
    entries: Vec<Entry<'a>>,
    /// Two maps from a lower-case name to indices of entries: the first by the page's own name, and
    /// the second by its aliases (the other names in its NAME section).
    by_name: OnceCell<[HashMap<String, Vec<usize>>; 2]>,
    page_names: OnceCell<HashSet<&'a str>>,
}

impl<'a> Descriptions<'a> {
    pub fn new(entries: Vec<Entry<'a>>) -> Self {
        Self { entries, by_name: OnceCell::new(), page_names: OnceCell::new() }
    }

    /// The indices of the entries with this name or, if there are none, with this alias.
    pub fn named(&self, name: &str) -> Vec<usize> {
        let maps = self.by_name.get_or_init(|| {
            let [mut names, mut aliases]: [HashMap<String, Vec<usize>>; 2] = Default::default();
            for (index, entry) in self.entries.iter().enumerate() {
                names.entry(entry.name.to_lowercase()).or_default().push(index);
                for alias in entry.aliases() {
                    aliases.entry(alias.to_lowercase()).or_default().push(index);
                }
            }
            [names, aliases]
        });
        maps.iter().find_map(|map| map.get(&name.to_lowercase())).cloned().unwrap_or_default()
    }

    /// The indices of the entries that a pattern matches.
    ///
    /// An alias that has a page of its own matches only that page, not every page that lists it.
    pub fn matching(&self, pattern: &Pattern, in_descriptions: bool) -> Vec<usize> {
        let names = || self.entries.iter().map(|entry| entry.name).collect();
        let has_page = |name| self.page_names.get_or_init(names).contains(name);
        let matches = |entry: &Entry<'a>| {
            pattern.matches_name(entry.name)
                || (in_descriptions && pattern.matches_text(entry.description))
                || entry.aliases().any(|name| pattern.matches_name(name) && !has_page(name))
        };
        (0..self.entries.len()).filter(|&index| matches(&self.entries[index])).collect()
    }

    /// The entries at some indices, sorted by name and section.
    pub fn sorted(&self, indices: impl IntoIterator<Item = usize>) -> Vec<Entry<'a>> {
        let mut entries: Vec<_> = indices.into_iter().map(|index| self.entries[index]).collect();
        entries.sort_by_cached_key(|entry| (entry.name.to_lowercase(), entry.name, entry.section));
        entries
    }
}
