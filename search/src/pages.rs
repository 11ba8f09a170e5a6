//! Ranking the pages of the manual.
//!
//! Every page that has a term is scored as a whole. The best of them get the score of their best
//! passage too, because a question is mostly about one thing that a command can do.

use crate::index::{Damaged, Field, Index, PageFacts, PageRecord, Posting, postings};
use crate::passage::{Kind, Passage};
use crate::query::{Query, rarity, saturated};

/// How many pages have their passages scored.
const FINALISTS: usize = 150;

const NAME_WEIGHT: f32 = 0.3;
const SUMMARY_WEIGHT: f32 = 0.6;
/// A summary of this many words counts half as much as the shortest.
const SUMMARY_HALF_WORDS: f32 = 20.0;
const OPENING_WEIGHT: f32 = 0.25;
const BODY_HALF_COUNT: f32 = 1.5;
/// How much a long page is held back, from 0 to 1.
const BODY_LENGTH_EFFECT: f32 = 0.6;
const USUAL_PAGE_WORDS: f32 = 600.0;
/// For the share of the summary's words that were asked for.
const SUMMARY_SHARE_BONUS: f32 = 0.3;
/// For the share of the name's words that were asked for.
const NAME_SHARE_BONUS: f32 = 0.1;
/// For the share of the query that the page has anywhere.
const COVERAGE_BONUS: f32 = 0.2;
const RARITY_POWER: f32 = 1.0;

const PASSAGE_WEIGHT: f32 = 1.0;
const PASSAGE_HALF_COUNT: f32 = 0.6;
const PASSAGE_LENGTH_EFFECT: f32 = 0.5;
const USUAL_PASSAGE_WORDS: f32 = 16.0;
/// What a term adds to a passage, if the summary has it already.
const REPEATED_WEIGHT: f32 = 0.6;
const PROSE_WEIGHT: f32 = 0.85;
const OTHER_ENTRY_WEIGHT: f32 = 0.85;

/// Most questions are about commands.
const NON_COMMAND_WEIGHT: f32 = 0.7;
/// A page that many others refer to is likelier to be the one.
const CITATION_BONUS: f32 = 0.03;
const OPTIONS_BONUS: f32 = 0.02;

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
    prior: f32,
    score: f32,
    /// The numbers of its passages that have terms, the best first.
    passages: Vec<usize>,
}

/// What a page has of the query.
#[derive(Clone, Copy, Default)]
struct Tally {
    score: f32,
    covered: f32,
    in_summary: u8,
    in_name: u8,
    required: u8,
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
    let weights = term_weights(&shelves);
    let mut candidates = Vec::new();
    for (number, shelf) in shelves.iter().enumerate() {
        candidates.extend(shelf.candidates(number, &weights[number], is_wanted_section));
    }
    let by_score = |a: &Candidate, b: &Candidate| b.score.total_cmp(&a.score);
    // Any page may turn out to lack a phrase.
    if candidates.len() > FINALISTS && !indexes.iter().any(|(_, query)| query.has_phrases()) {
        let least = candidates.select_nth_unstable_by(FINALISTS, by_score).1.score;
        candidates.retain(|candidate| candidate.score >= least);
    }
    for (number, shelf) in shelves.iter().enumerate() {
        let own = candidates.iter_mut().filter(|candidate| candidate.shelf == number);
        shelf.add_passages(own.collect(), &weights[number]);
    }
    candidates.sort_by(by_score);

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

/// Rarity is taken over all indexes, so that scores compare and a small one is not overrated.
fn term_weights(shelves: &[Shelf<'_>]) -> Vec<Vec<f32>> {
    let all = shelves.iter().map(|shelf| shelf.index.page_count()).sum();
    let having = |word: &str| {
        let lists = shelves.iter().flat_map(|shelf| shelf.query.terms.iter().zip(&shelf.lists));
        lists.filter(|(term, _)| term.word == word).map(|(_, list)| postings(list).count()).sum()
    };
    let of_shelf = |shelf: &Shelf<'_>| {
        let terms = shelf.query.terms.iter();
        terms.map(|term| term.weight * rarity(having(&term.word), all).powf(RARITY_POWER)).collect()
    };
    shelves.iter().map(of_shelf).collect()
}

impl Shelf<'_> {
    fn candidates(
        &self,
        shelf: usize,
        weights: &[f32],
        is_wanted_section: &dyn Fn(&str) -> bool,
    ) -> Vec<Candidate> {
        let mut tallies = vec![Tally::default(); self.index.page_count()];
        for ((list, term), weight) in self.lists.iter().zip(&self.query.terms).zip(weights) {
            for posting in postings(list) {
                let Some(tally) = tallies.get_mut(posting.page) else { break };
                tally.score += weight * term_score(&posting, &self.index.facts(posting.page));
                tally.covered += weight;
                tally.in_summary += u8::from(posting.is_in(Field::Summary));
                tally.in_name += u8::from(posting.is_in(Field::Name));
                tally.required += u8::from(term.is_required);
            }
        }
        let required = self.query.terms.iter().filter(|term| term.is_required).count();
        let total: f32 = weights.iter().sum();
        let section_weight = |section: &String| match section.as_bytes() {
            _ if !is_wanted_section(section) => None,
            [b'1' | b'6' | b'8', ..] => Some(1.0),
            _ => Some(NON_COMMAND_WEIGHT),
        };
        let sections: Vec<_> = self.index.sections().iter().map(section_weight).collect();
        let candidate = |(page, tally): (usize, &Tally)| {
            (tally.score > 0.0 && usize::from(tally.required) == required).then_some(())?;
            let facts = self.index.facts(page);
            let prior = (*sections.get(facts.section)?)? * page_prior(tally, &facts, total);
            Some(Candidate { shelf, page, prior, score: prior * tally.score, passages: Vec::new() })
        };
        tallies.iter().enumerate().filter_map(candidate).collect()
    }

    fn add_passages(&self, mut candidates: Vec<&mut Candidate>, weights: &[f32]) {
        candidates.sort_by_key(|candidate| candidate.page);
        let mut lists: Vec<_> = self.lists.iter().map(|list| postings(list).peekable()).collect();
        let mut scores: Vec<f32> = Vec::new();
        for candidate in candidates {
            scores.clear();
            for (list, weight) in lists.iter_mut().zip(weights) {
                while list.next_if(|posting| posting.page < candidate.page).is_some() {}
                let Some(posting) = list.next_if(|p| p.page == candidate.page) else { continue };
                let novelty = if posting.is_in(Field::Summary) { REPEATED_WEIGHT } else { 1.0 };
                for place in posting.places() {
                    scores.resize(scores.len().max(place.passage + 1), 0.0);
                    let half = PASSAGE_HALF_COUNT
                        * length(place.words, USUAL_PASSAGE_WORDS, PASSAGE_LENGTH_EFFECT);
                    let own = kind_weight(place.kind) * saturated(place.count as f32, half);
                    scores[place.passage] += weight * novelty * own;
                }
            }
            let by_score = |a: &usize, b: &usize| scores[*b].total_cmp(&scores[*a]);
            let having = (0..scores.len()).filter(|&passage| scores[passage] > 0.0);
            candidate.passages = match self.query.has_phrases() {
                true => having.collect(),
                false => having.min_by(by_score).into_iter().collect(),
            };
            candidate.passages.sort_by(by_score);
            let best = candidate.passages.first().map_or(0.0, |&best| scores[best]);
            candidate.score += candidate.prior * PASSAGE_WEIGHT * best;
        }
    }

    /// Reads what is shown of a page, unless it lacks a phrase.
    fn hit(&self, candidate: &Candidate) -> Result<Option<PageHit>, Damaged> {
        let page = self.index.page(candidate.page)?;
        let passage = if self.query.has_phrases() {
            let summary = Passage { text: page.summary.clone(), ..Passage::default() };
            let mut found = self.query.phrases_in(&summary);
            let (all, mut best) = (self.index.passages(&page)?, None);
            for passage in candidate.passages.iter().filter_map(|&number| all.get(number)) {
                let own = self.query.phrases_in(passage);
                best = best.or(own.contains(&true).then_some(passage));
                found.iter_mut().zip(own).for_each(|(found, own)| *found |= own);
            }
            if found.contains(&false) {
                return Ok(None);
            }
            best.cloned()
        } else {
            candidate.passages.first().map(|&best| self.index.passage(&page, best)).transpose()?
        };
        Ok(Some(PageHit { index: candidate.shelf, page, passage, score: candidate.score }))
    }
}

fn term_score(posting: &Posting<'_>, facts: &PageFacts) -> f32 {
    let field = |field, weight: f32| if posting.is_in(field) { weight } else { 0.0 };
    let brevity = 1.0 - saturated(facts.summary_words as f32, SUMMARY_HALF_WORDS);
    let half = BODY_HALF_COUNT * length(facts.words, USUAL_PAGE_WORDS, BODY_LENGTH_EFFECT);
    saturated(posting.count as f32, half)
        + field(Field::Name, NAME_WEIGHT)
        + field(Field::Summary, SUMMARY_WEIGHT * brevity)
        + field(Field::Opening, OPENING_WEIGHT)
}

fn page_prior(tally: &Tally, facts: &PageFacts, total_weight: f32) -> f32 {
    let share = |found: u8, all: usize| (f32::from(found) / all.max(1) as f32).min(1.0);
    (1.0 + SUMMARY_SHARE_BONUS * share(tally.in_summary, facts.summary_words))
        * (1.0 + NAME_SHARE_BONUS * share(tally.in_name, facts.name_words))
        * (1.0 + COVERAGE_BONUS * tally.covered / total_weight)
        * (1.0 + CITATION_BONUS * (1.0 + facts.citations as f32).ln())
        * (1.0 + OPTIONS_BONUS * saturated(facts.options as f32, 3.0))
}

/// BM25's correction for the length of a text.
fn length(words: usize, usual: f32, effect: f32) -> f32 {
    1.0 - effect + effect * words as f32 / usual
}

fn kind_weight(kind: Kind) -> f32 {
    match kind {
        Kind::Option => 1.0,
        Kind::Entry => OTHER_ENTRY_WEIGHT,
        Kind::Prose => PROSE_WEIGHT,
    }
}
