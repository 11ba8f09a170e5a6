//! Ranking the pages of the manual, in two rounds. Every page that has a term is scored from the
//! index. The best few are then read, which gives the rest of their [`Signals`].

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::index::{Damaged, Index, PageRecord, citation_term, postings};
use crate::likelihood::{Found, Frequency, PageScorer};
use crate::passage::{Passage, PassageKind};
use crate::priors::with_priors;
use crate::query::Query;
use crate::reading;
use crate::weights::Signals;

/// How many pages are read, unless more results are wanted.
const PAGES_READ: usize = 30;
/// A page gains when the best pages of the first round refer to it: this many, and this many again.
const PEERS: usize = 30;
const LEADERS: usize = 6;

/// A page that matches the query.
pub struct PageHit {
    /// Which of the indexes has it.
    pub index: usize,
    pub page: PageRecord,
    /// The passage that answers best, if there is one.
    pub passage: Option<Passage>,
    pub signals: Signals,
    pub score: f32,
}

/// The posting list of a term, or of one of its synonyms.
struct TermList {
    term: usize,
    share: f32,
    bytes: Vec<u8>,
}

/// The search of one index, with the query in the index's language.
struct IndexSearch<'a> {
    number: usize,
    index: &'a Index,
    query: &'a Query,
    scorer: PageScorer<'a>,
    /// The postings of all candidates.
    found: Vec<Found<'a>>,
}

/// A page with its score from the first round.
struct Candidate {
    search: usize,
    page: usize,
    found: Range<usize>,
    score: f32,
}

/// The best pages of some indexes, each of which comes with the query in its language.
pub fn rank_pages(
    indexes: &[(&Index, &Query)],
    is_wanted_section: &dyn Fn(&str) -> bool,
    most: usize,
) -> Result<Vec<PageHit>, Damaged> {
    let lists = indexes.iter().map(|(index, query)| term_lists(index, query));
    let lists = lists.collect::<Result<Vec<_>, _>>()?;
    let all_pages = indexes.iter().map(|(index, _)| index.page_count()).sum();
    let (mut searches, mut candidates) = (Vec::new(), Vec::new());
    for (number, &(index, query)) in indexes.iter().enumerate() {
        let counts: Vec<_> =
            query.terms.iter().map(|term| frequency(&term.word, indexes, &lists)).collect();
        let scorer = PageScorer::new(index, query, &counts, all_pages);
        let mut search = IndexSearch { number, index, query, scorer, found: Vec::new() };
        candidates.extend(search.candidates(&lists[number], is_wanted_section));
        searches.push(search);
    }
    candidates.sort_unstable_by(|a, b| b.score.total_cmp(&a.score));

    // Every index may have the same pages. Checking for a phrase reads a page whole, so then no
    // more are read than are needed.
    let has_phrases = indexes.iter().any(|(_, query)| query.has_phrases());
    let enough = most.saturating_mul(indexes.len()).max(if has_phrases { 0 } else { PAGES_READ });
    let mut read: Vec<(&Candidate, PageHit)> = Vec::new();
    for candidate in &candidates {
        if read.len() >= enough && read.last().is_none_or(|last| last.0.score > candidate.score) {
            break;
        }
        read.extend(searches[candidate.search].read(candidate)?.map(|hit| (candidate, hit)));
    }
    let [peers, leaders] = [PEERS, LEADERS].map(|count| first_pages(&candidates, count));
    let is_peer = |own: &Candidate| peers.contains(&(own.search, own.page));
    let peer_names: Vec<_> =
        read.iter().filter(|own| is_peer(own.0)).map(|(_, hit)| hit.page.name.clone()).collect();
    let mut hits = Vec::new();
    for (_, mut hit) in read {
        let is_subpage = |name: &&String| {
            name.strip_prefix(&hit.page.name).is_some_and(|rest| rest.starts_with(['-', '.']))
        };
        let subpages = peer_names.iter().filter(is_subpage).count() as f32;
        hit.signals.subpages = subpages.ln_1p() * (1.0 - hit.signals.is_named);
        let (index, query) = indexes[hit.index];
        let citing = index.postings_of(&citation_term(&hit.page.name, &hit.page.section))?;
        let among = |pages: &FxHashSet<_>| {
            let count =
                postings(&citing).filter(|own| pages.contains(&(hit.index, own.page))).count();
            (count as f32).ln_1p()
        };
        (hit.signals.peer_citations, hit.signals.leader_citations) =
            (among(&peers), among(&leaders));
        hit.score = hit.signals.score(&query.weights.signals);
        hits.push(hit);
    }
    Ok(best_of(hits, most))
}

/// The index and number of each of the first candidates, and of any that tie with the last of them.
fn first_pages(candidates: &[Candidate], count: usize) -> FxHashSet<(usize, usize)> {
    let least = candidates.get(count - 1).map_or(f32::MIN, |last| last.score);
    let first = candidates.iter().take_while(|own| own.score >= least);
    first.map(|own| (own.search, own.page)).collect()
}

/// The best hits in order, with only one translation of each page.
fn best_of(mut hits: Vec<PageHit>, most: usize) -> Vec<PageHit> {
    // Ties go by file name, because page numbers depend on the order in which threads ran.
    hits.sort_by(|a, b| {
        b.score
            .total_cmp(&a.score)
            .then_with(|| (a.index, &a.page.file).cmp(&(b.index, &b.page.file)))
    });
    let mut seen = FxHashSet::default();
    hits.retain(|hit| seen.insert((hit.page.name.clone(), hit.page.section.clone())));
    hits.truncate(most);
    hits
}

fn term_lists(index: &Index, query: &Query) -> Result<Vec<TermList>, Damaged> {
    let mut lists = Vec::new();
    for (number, term) in query.terms.iter().enumerate() {
        for (text, share) in term.forms() {
            lists.push(TermList { term: number, share, bytes: index.postings_of(text)? });
        }
    }
    lists.retain(|list| !list.bytes.is_empty());
    Ok(lists)
}

/// How common a word is. It is taken over all indexes, so that their scores can be compared.
fn frequency(word: &str, indexes: &[(&Index, &Query)], lists: &[Vec<TermList>]) -> Frequency {
    let mut frequency = Frequency::default();
    for ((_, query), lists) in indexes.iter().zip(lists) {
        for list in lists.iter().filter(|list| query.terms[list.term].word == word) {
            postings(&list.bytes).for_each(|posting| frequency.add(&posting, list.share));
        }
    }
    frequency
}

impl<'a> IndexSearch<'a> {
    fn candidates(
        &mut self,
        lists: &'a [TermList],
        is_wanted_section: &dyn Fn(&str) -> bool,
    ) -> Vec<Candidate> {
        let is_wanted: Vec<_> =
            self.index.sections().iter().map(|own| is_wanted_section(own)).collect();
        let mut cursors: Vec<_> =
            lists.iter().map(|list| (list, postings(&list.bytes).peekable())).collect();
        let mut candidates = Vec::new();
        for page in 0..self.index.page_count() {
            let start = self.found.len();
            for (TermList { term, share, .. }, cursor) in &mut cursors {
                if cursor.peek().is_some_and(|own| own.page == page) {
                    let found = |posting| Found { term: *term, share: *share, posting };
                    self.found.extend(cursor.next().map(found));
                }
            }
            let found = start..self.found.len();
            let has =
                |term| self.found[start..].iter().any(|own| own.term == term && own.share == 1.0);
            let mut terms = self.query.terms.iter().enumerate();
            if !found.is_empty()
                && terms.all(|(number, term)| !term.is_required || has(number))
                && is_wanted.get(self.index.facts(page).section) == Some(&true)
            {
                let score = self.measure(page, found.clone()).score(&self.query.weights.signals);
                candidates.push(Candidate { search: self.number, page, found, score });
            }
        }
        candidates
    }

    fn measure(&mut self, page: usize, found: Range<usize>) -> Signals {
        let facts = self.index.facts(page);
        let signals = self.scorer.measure(&facts, &self.found[found]);
        with_priors(signals, &facts, &self.index.sections()[facts.section], self.query)
    }

    /// Reads a page. Returns `None` if it lacks a quoted phrase.
    fn read(&mut self, candidate: &Candidate) -> Result<Option<PageHit>, Damaged> {
        let mut signals = self.measure(candidate.page, candidate.found.clone());
        let page = self.index.page(candidate.page)?;
        let mut quoting = None;
        if self.query.has_phrases() {
            let summary = Passage { text: page.summary.clone(), ..Passage::default() };
            let mut found = self.query.phrases_in(&summary);
            let all = self.index.passages(&page)?;
            let mut matches = self.scorer.passages.clone();
            let is_aside = |kind| kind == PassageKind::Aside;
            matches.sort_by(|a, b| {
                is_aside(a.kind).cmp(&is_aside(b.kind)).then(b.gain.total_cmp(&a.gain))
            });
            for passage in matches.iter().filter_map(|own| all.get(own.number)) {
                let own = self.query.phrases_in(passage);
                quoting = quoting.or_else(|| own.contains(&true).then(|| passage.clone()));
                found.iter_mut().zip(own).for_each(|(found, own)| *found |= own);
            }
            if found.contains(&false) {
                return Ok(None);
            }
        }
        let best = reading::read(self.index, &page, self.query, &self.scorer, &mut signals)?;
        let passage = quoting.or(best);
        Ok(Some(PageHit { index: self.number, page, passage, signals, score: candidate.score }))
    }
}
