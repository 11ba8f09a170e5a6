//! Ranking the pages of the manual.

use crate::index::{Damaged, Index, PageRecord, postings};
use crate::likelihood::{Background, PageScorer};
use crate::passage::Passage;
use crate::query::Query;

/// A page that matches the query.
pub struct PageHit {
    /// Which of the indexes has it.
    pub index: usize,
    pub page: PageRecord,
    /// The best passage, unless only the name and summary match.
    pub passage: Option<Passage>,
    pub score: f32,
}

/// The search of one index: the query in the index's language, and the posting list of each term.
struct IndexSearch<'a> {
    index: &'a Index,
    query: &'a Query,
    lists: Vec<Vec<u8>>,
}

struct ScoredPage {
    search: usize,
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
    let mut searches = Vec::new();
    for &(index, query) in indexes {
        let lists = query.terms.iter().map(|term| index.postings_of(&term.text));
        searches.push(IndexSearch { index, query, lists: lists.collect::<Result<_, _>>()? });
    }
    let mut candidates = Vec::new();
    for (number, search) in searches.iter().enumerate() {
        let backgrounds = search.query.terms.iter().map(|term| background(&term.word, &searches));
        let scorer = PageScorer::new(search.index, search.query, backgrounds);
        candidates.extend(search.candidates(number, scorer, is_wanted_section));
    }
    let by_score = |a: &ScoredPage, b: &ScoredPage| b.score.total_cmp(&a.score);
    // Only the best `enough` can be shown, even if every index has the same pages. With phrases all
    // are kept, because any page may turn out to lack one.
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
        let Some(hit) = searches[candidate.search].hit(candidate)? else { continue };
        let is_same = |other: &PageHit| {
            (&other.page.name, &other.page.section) == (&hit.page.name, &hit.page.section)
        };
        if !hits.iter().any(is_same) {
            hits.push(hit);
        }
    }
    // Ties go by file name, because page numbers depend on the order in which threads ran.
    hits.sort_by(|a, b| b.score.total_cmp(&a.score).then_with(|| a.page.file.cmp(&b.page.file)));
    hits.truncate(most);
    Ok(hits)
}

/// A word's background probability. It is taken over all indexes, so that their scores can be
/// compared.
fn background(word: &str, searches: &[IndexSearch<'_>]) -> Background {
    let all = searches.iter().map(|search| search.index.page_count()).sum();
    let lists = searches.iter().flat_map(|search| search.query.terms.iter().zip(&search.lists));
    Background::of(
        lists.filter(|(term, _)| term.word == word).flat_map(|(_, list)| postings(list)),
        all,
    )
}

impl IndexSearch<'_> {
    fn candidates(
        &self,
        search: usize,
        mut scorer: PageScorer<'_>,
        is_wanted_section: &dyn Fn(&str) -> bool,
    ) -> Vec<ScoredPage> {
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
                let score = scorer.score(page, &found) as f32;
                let by_gain =
                    |a: &(usize, f64), b: &(usize, f64)| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0));
                // Without phrases only the best passage is needed. With them, that one may turn out
                // to lack a phrase.
                let mut passages: Vec<_> = match self.query.has_phrases() {
                    true => scorer.passages().collect(),
                    false => scorer.passages().min_by(by_gain).into_iter().collect(),
                };
                passages.sort_unstable_by(by_gain);
                candidates.push(ScoredPage { search, page, score, passages });
            }
        }
        candidates
    }

    /// Reads the record and best passage of a page. Returns `None` if the page lacks a phrase.
    fn hit(&self, candidate: &ScoredPage) -> Result<Option<PageHit>, Damaged> {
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
        Ok(Some(PageHit { index: candidate.search, page, passage, score: candidate.score }))
    }
}
