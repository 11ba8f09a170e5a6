//! Finds the entry that defines a name such as `O_NONBLOCK` or `LD_PRELOAD`.
//!
//! Many pages have an entry for a well-known name. The one that defines it is the one that the
//! others send their readers to, so the choice rests mostly on references.

use rustc_hash::FxHashSet;

use crate::headings::{HeadingRole, role_of};
use crate::index::{Damaged, Index, PageRecord, Posting, citation_term, postings};
use crate::passage::Passage;
use crate::words::{self, Analyzer};

/// The most entries of one page that are read.
const MOST_READ: usize = 64;
/// What the logarithms of three figures count for: the pages that have the name and refer to the
/// candidate, all pages that refer to it, and the length of its entry. They were set by trying
/// constants, variables and keywords on a Debian system.
const PEER_WEIGHT: f32 = 1.0;
const CITATION_WEIGHT: f32 = 0.25;
const LENGTH_WEIGHT: f32 = 0.5;
/// A page of section 7 describes a convention that commands only follow, so references to it count
/// this many times over.
const OVERVIEW_FACTOR: f32 = 3.0;
/// More words than this make an entry no better as a definition.
const ENOUGH_WORDS: usize = 100;

pub struct Definition {
    pub page: PageRecord,
    /// The anchor of the entry or section.
    pub anchor: String,
    score: f32,
}

/// The best definition in some indexes, each of which comes with its locale.
pub fn find_definition(
    indexes: &[(Index, &str)],
    name: &str,
    is_wanted_section: &dyn Fn(&str) -> bool,
) -> Result<Option<Definition>, Damaged> {
    let (mut found, mut is_error_code) = (Vec::new(), false);
    for (index, locale) in indexes {
        let list = rarest_list(index, name, &Analyzer::new(locale))?;
        let peers: FxHashSet<_> = postings(&list).map(|posting| posting.page).collect();
        for posting in postings(&list) {
            if !posting.occurrences().any(|occurrence| occurrence.is_in_tag) {
                continue;
            }
            let page = index.page(posting.page)?;
            let mut entries = tagged_passages(index, &page, &posting)?;
            is_error_code |=
                entries.iter().any(|entry| role_of(&entry.heading) == HeadingRole::Errors);
            entries.retain(|entry| is_headed_by(entry.title(), name) && prose_words(entry) > 0);
            let longest = entries.into_iter().rev().max_by_key(prose_words);
            let Some(entry) = longest.filter(|_| is_wanted_section(&page.section)) else {
                continue;
            };
            let citing = index.postings_of(&citation_term(&page.name, &page.section))?;
            let citing_peers =
                postings(&citing).filter(|citation| peers.contains(&citation.page)).count();
            let ln = |count: usize| (count as f32).ln_1p();
            let factor = if page.section.starts_with('7') { OVERVIEW_FACTOR } else { 1.0 };
            let score = PEER_WEIGHT * ln(citing_peers)
                + CITATION_WEIGHT * factor * ln(index.facts(posting.page).citations)
                + LENGTH_WEIGHT * ln(prose_words(&entry).min(ENOUGH_WORDS));
            found.push(Definition { page, anchor: entry.anchor, score });
        }
    }
    // An entry for an error code says when a call fails. Only a page about errors defines it.
    let is_about_errors = |definition: &Definition| definition.page.summary.contains("error");
    if is_error_code && found.iter().any(is_about_errors) {
        found.retain(is_about_errors);
    }
    // Ties go by file name, because page numbers depend on the order in which threads ran.
    let order = |a: &Definition, b: &Definition| {
        b.score.total_cmp(&a.score).then_with(|| a.page.file.cmp(&b.page.file))
    };
    Ok(found.into_iter().min_by(order))
}

/// The shortest posting list among those of a name and of its words.
fn rarest_list(index: &Index, name: &str, analyzer: &Analyzer) -> Result<Vec<u8>, Damaged> {
    let mut lists = Vec::new();
    words::split(name, |range, _| lists.push(index.postings_of(&analyzer.term(&name[range]))));
    let lists = lists.into_iter().collect::<Result<Vec<_>, _>>()?;
    Ok(lists.into_iter().filter(|list| !list.is_empty()).min_by_key(Vec::len).unwrap_or_default())
}

/// The passages that have a posting's term in their tags.
fn tagged_passages(
    index: &Index,
    page: &PageRecord,
    posting: &Posting<'_>,
) -> Result<Vec<Passage>, Damaged> {
    let tagged = posting.occurrences().filter(|occurrence| occurrence.is_in_tag).take(MOST_READ);
    tagged.map(|occurrence| index.passage(page, occurrence.passage)).collect()
}

/// How many words a passage has, apart from references such as `ls(1)`. It is zero in a page that
/// only lists where each name is described.
fn prose_words(passage: &Passage) -> usize {
    passage.text.split_whitespace().filter(|word| !word.contains('(')).count()
}

/// Whether a title is a list of names that has this one. `$TZ`, `User=` and `O_PATH (since Linux
/// 2.6.39)` are names. `O_NONBLOCK disabled` is none: it describes a situation.
fn is_headed_by(title: &str, name: &str) -> bool {
    title.split([',', '|']).flat_map(|own| own.split(" or ")).any(|alternative| {
        let rest = alternative.trim().trim_start_matches(['$', '"']).strip_prefix(name);
        let is_placeholder =
            |rest: &str| rest.starts_with(' ') && !rest.contains(char::is_lowercase);
        rest.is_some_and(|rest| {
            rest.is_empty()
                || rest.trim_start().starts_with(['=', '(', '[', '<', ':', '"'])
                || is_placeholder(rest)
        })
    })
}

#[cfg(test)]
mod tests {
    use super::is_headed_by;

    #[test]
    fn a_title_defines_only_the_names_that_head_it() {
        for title in ["TZ", "$TZ", "TZ=zone", "LANG, TZ", "TZ (since 2.0)", "TZDIR or TZ"] {
            assert!(is_headed_by(title, "TZ"), "{title}");
        }
        for title in ["TZDIR", "TZ is unset", "--zone=TZ", "-TZ", "tz"] {
            assert!(!is_headed_by(title, "TZ"), "{title}");
        }
    }
}
