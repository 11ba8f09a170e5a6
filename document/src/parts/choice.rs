//! Choosing parts by what a reader types.

use super::{Content, Part, around};
use crate::tree::{Entry, Tag, plain_text};

/// How well a tag matches what was asked for. The best match comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum TagMatch {
    /// The tag is just that, or spells that option.
    Exact,
    /// The tag has the option once dashes are added: `--all` for `all`, or next best `-a` for `a`.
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
    sections_where(parts, heading, |own, wanted| own == wanted)
}

/// Like [`sections_named`] or, if there are none, those whose headings start with the words, or
/// else have them.
pub fn sections_like(parts: &[Part<'_>], words: &str) -> Vec<usize> {
    let tests: [fn(&str, &str) -> bool; 3] = [
        |own, wanted| own == wanted,
        |own, wanted| !wanted.is_empty() && own.starts_with(wanted),
        |own, wanted| !wanted.is_empty() && own.contains(wanted),
    ];
    let mut found = tests.into_iter().map(|test| sections_where(parts, words, test));
    found.find(|found| !found.is_empty()).unwrap_or_default()
}

fn sections_where(parts: &[Part<'_>], words: &str, test: fn(&str, &str) -> bool) -> Vec<usize> {
    let wanted = words.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
    let passes = |index: usize| {
        parts[index].is_section() && test(&parts[index].label().to_lowercase(), &wanted)
    };
    (0..parts.len())
        .filter(|&index| passes(index) && !parts[index].parent.is_some_and(passes))
        .collect()
}

/// The indexes of the entries that best answer for an option or another tag: of those that fit
/// equally well, the ones within the fewest other entries.
pub fn entries_for(parts: &[Part<'_>], wanted: &str) -> Vec<usize> {
    best_entries(parts, wanted, str::eq, |_| true)
}

/// Every entry that a reader may mean: those of subcommands too, and failing all else those in
/// another letter case. `-x` never stands for `-X`, which is another option.
pub fn entries_like(parts: &[Part<'_>], wanted: &str) -> Vec<usize> {
    let is_option = |entry: &Entry| entry.options().next().is_some();
    let mut found = best_entries(parts, wanted, str::eq, is_option);
    if found.is_empty() && wanted.trim_start_matches('-').chars().count() > 1 {
        found = best_entries(parts, wanted, |a, b| a.to_lowercase() == b.to_lowercase(), is_option);
    }
    let is_within_another =
        |index| around(parts, index).any(|outer| found.binary_search(&outer).is_ok());
    found.iter().copied().filter(|&index| !is_within_another(index)).collect()
}

/// Whether two words count as the same.
type Same = fn(&str, &str) -> bool;

/// The entries that match best. Among equals, those win that lie within the fewest entries for
/// which `demote` holds.
fn best_entries(
    parts: &[Part<'_>],
    wanted: &str,
    same: Same,
    demote: fn(&Entry) -> bool,
) -> Vec<usize> {
    let demotes =
        |&index: &usize| matches!(parts[index].content, Content::Entry(outer) if demote(outer));
    let rate = |index: usize| {
        let Content::Entry(entry) = parts[index].content else { return None };
        let fit = entry.tags.iter().filter_map(|tag| fit(tag, wanted, same)).min()?;
        Some((fit, around(parts, index).filter(demotes).count()))
    };
    let rates: Vec<_> = (0..parts.len()).map(rate).collect();
    let best = rates.iter().flatten().min();
    (0..parts.len()).filter(|&index| best.is_some() && rates[index].as_ref() == best).collect()
}

fn fit(tag: &Tag, wanted: &str, same: Same) -> Option<TagMatch> {
    let text = plain_text(&tag.text);
    let spells = |dashes: &str, name: &str| {
        tag.options
            .iter()
            .any(|option| option.name.strip_prefix(dashes).is_some_and(|own| same(own, name)))
    };
    let words = || {
        text.split(|c: char| c.is_whitespace() || ",|/[]()=<".contains(c))
            .filter(|word| !word.is_empty())
    };
    let is_wanted = |word: &str| same(word, wanted);
    let has_dash = wanted.starts_with('-');
    let mut names = text.split(',').flat_map(|names| names.split(" or "));
    Some(if spells("", wanted) || names.any(|name| is_wanted(name.trim())) {
        TagMatch::Exact
    } else if !has_dash && spells("--", wanted) {
        TagMatch::WithLongDashes
    } else if !has_dash && spells("-", wanted) {
        TagMatch::WithShortDash
    } else if words().take(1).chain(text.split_whitespace().take(1)).any(is_wanted) {
        TagMatch::FirstWord
    } else if has_dash && words().any(is_wanted) {
        TagMatch::Mentioned
    } else {
        fit(tag, wanted.split_once('=')?.0, same)
            .filter(|&fit| fit < TagMatch::Mentioned)
            .map(|_| TagMatch::WithoutValue)?
    })
}
