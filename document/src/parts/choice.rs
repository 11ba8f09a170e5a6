//! Choosing parts by what a reader types.

use super::{Content, Part};
use crate::tree::{Entry, Tag, plain_text};

/// How well a tag answers. The best comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// The tag is just that, or spells that option.
    Exact,
    /// It spells the option, whose dashes were left out.
    WithLongDashes,
    WithShortDash,
    /// It starts with that word: `cd [dir]`.
    FirstWord,
    /// The option is in the tag, but after other words: `see -o`.
    Mentioned,
    /// What was asked for has a value that the tag does not: `--color=auto`.
    WithoutValue,
}

/// The indexes of the sections and subsections with a heading, in any letter case.
pub fn sections_named(parts: &[Part<'_>], heading: &str) -> Vec<usize> {
    let wanted = heading.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
    let is_named =
        |index: usize| parts[index].is_section() && parts[index].label().to_lowercase() == wanted;
    (0..parts.len())
        .filter(|&index| is_named(index) && !parts[index].parent.is_some_and(is_named))
        .collect()
}

/// The indexes of the entries that best answer for an option or another tag: of those that fit
/// equally well, the ones within the fewest other entries.
pub fn entries_for(parts: &[Part<'_>], wanted: &str) -> Vec<usize> {
    let rate = |part: &Part<'_>| {
        let Content::Entry(entry) = part.content else { return None };
        let around = std::iter::successors(part.parent, |&index| parts[index].parent);
        Some((best_fit(entry, wanted)?, around.filter(|&index| !parts[index].is_section()).count()))
    };
    let rates: Vec<_> = parts.iter().map(rate).collect();
    let best = rates.iter().flatten().min();
    (0..parts.len()).filter(|&index| best.is_some() && rates[index].as_ref() == best).collect()
}

fn best_fit(entry: &Entry, wanted: &str) -> Option<Fit> {
    entry.tags.iter().filter_map(|tag| fit(tag, wanted)).min()
}

fn fit(tag: &Tag, wanted: &str) -> Option<Fit> {
    let text = plain_text(&tag.text);
    let spells = |dashes: &str, name: &str| {
        tag.options.iter().any(|option| option.name.strip_prefix(dashes) == Some(name))
    };
    let words = || {
        text.split(|c: char| c.is_whitespace() || ",|/[]()=<".contains(c))
            .filter(|word| !word.is_empty())
    };
    let has_dash = wanted.starts_with('-');
    Some(if spells("", wanted) || text.split(',').any(|name| name.trim() == wanted) {
        Fit::Exact
    } else if !has_dash && spells("--", wanted) {
        Fit::WithLongDashes
    } else if !has_dash && spells("-", wanted) {
        Fit::WithShortDash
    } else if words().next() == Some(wanted) || text.split_whitespace().next() == Some(wanted) {
        Fit::FirstWord
    } else if has_dash && words().any(|word| word == wanted) {
        Fit::Mentioned
    } else {
        fit(tag, wanted.split_once('=')?.0)
            .filter(|&fit| fit < Fit::Mentioned)
            .map(|_| Fit::WithoutValue)?
    })
}
