//! Ranking the pages of the manual.

use crate::index::{Damaged, Index, PageRecord, postings};
use crate::likelihood::{Judge, Spread};
use crate::passage::Passage;
use crate::query::Query;

/// A page that answers.
pub struct PageHit {
    /// Which of the indexes has it.
    pub index: usize,
    pub page: PageRecord,
    /// The passage that answers best, unless only the name and summary do.
    pub passage: Option<Passage>,
    pub score: f32,
}

/// An index, with the query in its language and the postings of each term.
struct Shelf<'a> {
    index: &'a Index,
    query: &'a Query,
    lists: Vec<Vec<u8>>,
}

struct Candidate {
    shelf: usize,
    page: usize,
    score: f32,
    /// The passages that may be shown, with their gains, the best first.
    passages: Vec<(usize, f64)>,
}

/// The best pages of some indexes, each of which comes with the query in its language.
pub fn rank_pages(
    indexes: &[(&Index, &Query)],
    is_wanted_section: &dyn Fn(&str) -> bool,
    most: usize,
) -> Result<Vec<PageHit>, Damaged> {
    let mut shelves = Vec::new();
    for &(index, query) in indexes {
        let lists = query.terms.iter().map(|term| index.postings_of(&term.text));
        shelves.push(Shelf { index, query, lists: lists.collect::<Result<_, _>>()? });
    }
    let mut candidates = Vec::new();
    for (number, shelf) in shelves.iter().enumerate() {
        let spreads = shelf.query.terms.iter().map(|term| spread(&term.word, &shelves));
        let judge = Judge::new(shelf.index, shelf.query, spreads);
        candidates.extend(shelf.candidates(number, judge, is_wanted_section));
    }
    let by_score = |a: &Candidate, b: &Candidate| b.score.total_cmp(&a.score);
    // A page may be in each index, and any may turn out to lack a phrase.
    let enough = most.saturating_mul(indexes.len());
    if candidates.len() > enough && !indexes.iter().any(|(_, query)| query.has_phrases()) {
        let least = candidates.select_nth_unstable_by(enough, by_score).1.score;
        candidates.retain(|candidate| candidate.score >= least);
    }
    candidates.sort_unstable_by(by_score);

    let mut hits: Vec<PageHit> = Vec::new();
    for candidate in &candidates {
        if hits.len() >= most && hits.last().is_none_or(|last| last.score > candidate.score) {
            break;
        }
        let Some(hit) = shelves[candidate.shelf].hit(candidate)? else { continue };
        let is_same = |other: &PageHit| {
            (&other.page.name, &other.page.section) == (&hit.page.name, &hit.page.section)
        };
        if !hits.iter().any(is_same) {
            hits.push(hit);
        }
    }
    // Pages are numbered as threads came to them, which must not show.
    hits.sort_by(|a, b| b.score.total_cmp(&a.score).then_with(|| a.page.file.cmp(&b.page.file)));
    hits.truncate(most);
    Ok(hits)
}

/// Taken over all indexes, so that scores compare and a small one is not overrated.
fn spread(word: &str, shelves: &[Shelf<'_>]) -> Spread {
    let all = shelves.iter().map(|shelf| shelf.index.page_count()).sum();
    let lists = shelves.iter().flat_map(|shelf| shelf.query.terms.iter().zip(&shelf.lists));
    Spread::of(
        lists.filter(|(term, _)| term.word == word).flat_map(|(_, list)| postings(list)),
        all,
    )
}

impl Shelf<'_> {
    fn candidates(
        &self,
        shelf: usize,
        mut judge: Judge<'_>,
        is_wanted_section: &dyn Fn(&str) -> bool,
    ) -> Vec<Candidate> {
        let is_wanted: Vec<_> =
            self.index.sections().iter().map(|own| is_wanted_section(own)).collect();
        let mut lists: Vec<_> = self.lists.iter().map(|list| postings(list).peekable()).collect();
        let (mut candidates, mut found) = (Vec::new(), Vec::new());
        for page in 0..self.index.page_count() {
            found.clear();
            found.extend(lists.iter_mut().map(|list| list.next_if(|own| own.page == page)));
            let mut terms = self.query.terms.iter().zip(&found);
            if found.iter().any(Option::is_some)
                && terms.all(|(term, posting)| posting.is_some() || !term.is_required)
                && is_wanted.get(self.index.facts(page).section) == Some(&true)
            {
                let score = judge.score(page, &found) as f32;
                let by_gain =
                    |a: &(usize, f64), b: &(usize, f64)| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0));
                // Any passage may turn out to lack a phrase.
                let mut passages: Vec<_> = match self.query.has_phrases() {
                    true => judge.passages().collect(),
                    false => judge.passages().min_by(by_gain).into_iter().collect(),
                };
                passages.sort_unstable_by(by_gain);
                candidates.push(Candidate { shelf, page, score, passages });
            }
        }
        candidates
    }

    /// Reads what is shown of a page, unless it lacks a phrase.
    fn hit(&self, candidate: &Candidate) -> Result<Option<PageHit>, Damaged> {
        let page = self.index.page(candidate.page)?;
        let passage = if self.query.has_phrases() {
            let summary = Passage { text: page.summary.clone(), ..Passage::default() };
            let mut found = self.query.phrases_in(&summary);
            let (all, mut best) = (self.index.passages(&page)?, None);
            for passage in candidate.passages.iter().filter_map(|&(number, _)| all.get(number)) {
                let own = self.query.phrases_in(passage);
                best = best.or(own.contains(&true).then_some(passage));
                found.iter_mut().zip(own).for_each(|(found, own)| *found |= own);
            }
            if found.contains(&false) {
                return Ok(None);
            }
            best.cloned()
        } else {
            candidate
                .passages
                .first()
                .map(|&(best, _)| self.index.passage(&page, best))
                .transpose()?
        };
        Ok(Some(PageHit { index: candidate.shelf, page, passage, score: candidate.score }))
    }
}
