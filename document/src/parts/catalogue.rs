//! The entries of a page under short names, for a list of contents and for searching.

use super::{Content, Part};
use crate::build::terms;
use crate::tree::{Entry, Manual};

/// A longer label, in bytes, is cut.
const LONGEST_LABEL: usize = 60;

/// An entry, as a list shows it.
pub struct ListedEntry<'m> {
    /// Its options or terms without their arguments, or else the start of its tag.
    pub label: String,
    pub anchor: &'m str,
    /// The label of the entry that it is in, or else the heading of its section.
    pub within: String,
    pub is_nested: bool,
}

/// The entries of a page in reading order, apart from those that only count, such as `1` and `a)`.
pub fn catalogue(manual: &Manual) -> Vec<ListedEntry<'_>> {
    let parts = super::of(manual);
    let labels: Vec<_> = parts.iter().map(short_label).collect();
    let entries = parts.iter().zip(&labels).filter(|(_, label)| !is_counter(label)).filter_map(
        |(part, label)| {
            let Content::Entry(entry) = part.content else { return None };
            let within = part.parent.map(|parent| labels[parent].clone()).unwrap_or_default();
            let is_nested = part.parent.is_some_and(|parent| parts[parent].is_entry());
            Some(ListedEntry { label: label.clone(), anchor: &entry.id, within, is_nested })
        },
    );
    entries.collect()
}

fn is_counter(label: &str) -> bool {
    let core = label.trim_matches(['(', ')', '.', '[', ']']);
    let is_letter = core.len() == 1 && label.len() > 1 && core.starts_with(char::is_alphabetic);
    is_letter || !core.is_empty() && core.bytes().all(|byte| byte.is_ascii_digit())
}

fn short_label(part: &Part<'_>) -> String {
    let mut label = match part.content {
        Content::Entry(entry) => names(entry).unwrap_or_else(|| part.label()),
        Content::Section(_) => part.label(),
        Content::Example(_) => String::new(),
    };
    // A list of names is kept longer, so that each can be searched for.
    let longest = if label.contains(',') { 4 * LONGEST_LABEL } else { LONGEST_LABEL };
    if label.len() > longest {
        label.truncate(label.floor_char_boundary(longest));
        label.push('…');
    }
    label
}

fn names(entry: &Entry) -> Option<String> {
    let mut names = Vec::new();
    for tag in &entry.tags {
        names.extend(terms::of(tag).into_iter().map(|term| term.word));
        names.extend(tag.options.iter().map(|option| option.name.clone()));
    }
    names.dedup();
    (!names.is_empty()).then(|| names.join(", "))
}
