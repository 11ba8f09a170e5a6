//! Measuring a page from its postings, with a query-likelihood language model.
//!
//! The model assumes that the user has one passage of one page in mind. Each word of the query is
//! drawn from a mixture of sources: that passage, the page's summary, opening, name or whole text,
//! or the whole manual (the *background*). A use of a synonym counts as part of a use of the word.
//!
//! A page's likelihood is the logarithm of the query's probability, summed over the page's
//! passages, relative to its probability under the background alone. So a page gains most when its
//! summary has some of the words and one passage has the others.

use crate::index::{Field, Index, PageFacts, Posting};
use crate::passage::PassageKind;
use crate::query::{Query, rarity, saturated};
use crate::term_set::TermSet;
use crate::weights::{Mixture, Signals};

/// BM25's usual k1 and b, and the length of a middling page.
const HALF_COUNT: f32 = 1.2;
const LENGTH_EFFECT: f32 = 0.75;
const USUAL_PAGE_WORDS: f32 = 600.0;

/// A page's posting for a term of the query, or for one of the term's synonyms.
#[derive(Clone, Copy)]
pub(crate) struct Found<'a> {
    pub term: usize,
    /// What a use counts for: 1 for the term itself.
    pub share: f32,
    pub posting: Posting<'a>,
}

/// How common a term and its synonyms are in the whole manual.
#[derive(Clone, Copy, Default)]
pub(crate) struct Frequency {
    pages: f32,
    uses: f32,
}

impl Frequency {
    pub fn add(&mut self, posting: &Posting<'_>, share: f32) {
        self.pages += share;
        self.uses += share * uses(posting);
    }
}

#[derive(Clone, Copy)]
struct WeighedTerm {
    weight: f32,
    /// The term's part of a coverage. Those of all terms add up to 1.
    importance: f32,
    background: f32,
    from_tag: f32,
}

/// What a passage has of the query.
#[derive(Clone, Copy, Default)]
pub(crate) struct PassageMatch {
    pub number: usize,
    pub kind: PassageKind,
    pub terms: TermSet,
    pub in_tag: TermSet,
    /// What the passage adds to the page's log-likelihood.
    pub gain: f32,
    /// The probability that the passage gives the term that is being added.
    chance: f32,
}

/// The terms that each part of a page has.
#[derive(Clone, Copy, Default)]
pub(crate) struct PageMatch {
    anywhere: TermSet,
    literal: TermSet,
    opening: TermSet,
    whole_name: TermSet,
    lead: TermSet,
    pub name: TermSet,
    pub summary: TermSet,
}

/// Measures the pages of one index.
pub(crate) struct PageScorer<'a> {
    index: &'a Index,
    mixture: &'a Mixture,
    terms: Vec<WeighedTerm>,
    typed: TermSet,
    total_weight: f32,
    /// What the page that was measured last has, and those of its passages that have a term.
    pub page: PageMatch,
    pub passages: Vec<PassageMatch>,
    /// For each passage, its index in `passages`. The value is stale unless the passage is there.
    slots: Vec<usize>,
}

impl<'a> PageScorer<'a> {
    pub fn new(index: &'a Index, query: &'a Query, counts: &[Frequency], all_pages: usize) -> Self {
        let (mixture, mut terms) = (&query.weights.mixture, Vec::new());
        for (position, (term, count)) in query.terms.iter().zip(counts).enumerate() {
            let weight = term.weight / (1.0 + query.weights.terms.fading * position as f32);
            let (pages, uses) = (count.pages + 1.0, count.uses + 1.0);
            let repetition = (uses / pages).powf(mixture.repetition_power);
            terms.push(WeighedTerm {
                weight,
                importance: match count.pages > 0.0 {
                    true => weight * rarity(count.pages as usize, all_pages),
                    false => 0.0,
                },
                background: mixture.from_background * pages / all_pages.max(1) as f32 * repetition,
                from_tag: match term.is_identifier() {
                    true => mixture.identifier_from_tag,
                    false => mixture.from_tag,
                },
            });
        }
        let all: f32 = terms.iter().map(|term| term.importance).sum();
        terms.iter_mut().for_each(|term| term.importance /= all.max(f32::MIN_POSITIVE));
        Self {
            index,
            mixture,
            total_weight: terms.iter().map(|term| term.weight).sum(),
            terms,
            typed: query.typed_terms(),
            page: PageMatch::default(),
            passages: Vec::new(),
            slots: Vec::new(),
        }
    }

    pub fn coverage(&self, terms: TermSet) -> f32 {
        terms.iter().map(|term| self.terms[term].importance).sum()
    }

    /// The signals that depend on which words a page has. `found` is in the order of the terms.
    pub fn measure(&mut self, facts: &PageFacts, found: &[Found<'_>]) -> Signals {
        self.passages.clear();
        self.page = PageMatch::default();
        let mut signals = Signals::default();
        let length = 1.0 - LENGTH_EFFECT + LENGTH_EFFECT * facts.words as f32 / USUAL_PAGE_WORDS;
        for same in found.chunk_by(|a, b| a.term == b.term) {
            let term = self.terms[same[0].term];
            let uses: f32 = same.iter().map(|own| own.share * self.add(own, facts)).sum();
            let chance = term.background + self.chance_in_page(same, uses, facts);
            for passage in self.passages.iter_mut().filter(|passage| passage.chance > 0.0) {
                passage.gain += term.weight * (1.0 + passage.chance / chance).ln();
                passage.chance = 0.0;
            }
            signals.page_likelihood += term.weight * (chance / term.background).ln();
            signals.bm25 += term.importance * saturated(uses, HALF_COUNT * length);
        }
        self.measure_passages(&mut signals);
        let page = self.page;
        Signals {
            mean_likelihood: (signals.page_likelihood + signals.passage_likelihood)
                / self.total_weight,
            page_coverage: self.coverage(page.anywhere),
            literal_coverage: self.coverage(page.literal),
            opening_coverage: self.coverage(page.opening),
            summary_coverage: self.coverage(page.summary),
            summary_precision: page.summary.len() as f32 / (facts.summary_words + 1) as f32,
            summary_has_first: page.summary.has(0).into(),
            name_coverage: self.coverage(page.name),
            whole_name_coverage: self.coverage(page.whole_name),
            lead_coverage: self.coverage(page.lead),
            is_lead: page.lead.has_all(self.typed).into(),
            purpose_coverage: self.coverage(page.name | page.summary | page.opening),
            is_named: page.whole_name.has_all(self.typed).into(),
            ..signals
        }
    }

    /// Notes where a posting has its term, and returns the number of uses.
    fn add(&mut self, &Found { term, share, posting }: &Found<'_>, facts: &PageFacts) -> f32 {
        let page = &mut self.page;
        page.anywhere.add_if(term, true);
        page.literal.add_if(term, share == 1.0);
        page.opening.add_if(term, posting.is_in(Field::Opening));
        page.summary.add_if(term, posting.is_in(Field::Summary));
        page.name.add_if(term, posting.is_in(Field::Name));
        page.whole_name.add_if(term, posting.is_in(Field::WholeName));
        page.lead.add_if(term, posting.is_in(Field::Lead));
        let mut uses = 0;
        for occurrence in posting.occurrences() {
            let number = occurrence.passage;
            let Some(passage) = self.index.facts_of_passage(facts, number) else { break };
            if self.slots.len() <= number {
                self.slots.resize(number + 1, 0);
            }
            if self.passages.get(self.slots[number]).is_none_or(|own| own.number != number) {
                self.slots[number] = self.passages.len();
                let kind = passage.kind();
                self.passages.push(PassageMatch { number, kind, ..PassageMatch::default() });
            }
            let own = &mut self.passages[self.slots[number]];
            let density = occurrence.uses as f32 / (passage.words() + self.mixture.spare_words);
            let from_tag = f32::from(occurrence.is_in_tag) * self.terms[term].from_tag;
            own.chance += share * (self.mixture.from_passage * density + from_tag);
            own.terms.add_if(term, true);
            own.in_tag.add_if(term, occurrence.is_in_tag);
            uses += occurrence.uses;
        }
        uses as f32
    }

    fn chance_in_page(&self, same: &[Found<'_>], uses: f32, facts: &PageFacts) -> f32 {
        let mixture = self.mixture;
        let share_in = |field| {
            let having = same.iter().filter(|own| own.posting.is_in(field));
            having.map(|own| own.share).fold(0.0, f32::max)
        };
        let summary_words = facts.summary_words as f32 + mixture.spare_words;
        mixture.from_text * uses / (facts.words as f32 + mixture.spare_text_words)
            + mixture.from_summary * share_in(Field::Summary) / summary_words
            + mixture.from_opening * share_in(Field::Opening)
            + mixture.from_name * share_in(Field::Name)
    }

    fn measure_passages(&self, signals: &mut Signals) {
        let (about, mut sum) = (self.page.summary | self.page.name, 0.0);
        for passage in &self.passages {
            let weight = match passage.kind {
                PassageKind::Option => 1.0,
                PassageKind::Entry | PassageKind::Prose => self.mixture.non_option,
                PassageKind::Aside => self.mixture.aside,
            };
            sum += f64::from(weight) * f64::from(passage.gain).exp();
            let raise = |best: &mut f32, terms| *best = best.max(self.coverage(terms));
            raise(&mut signals.passage_coverage, passage.terms);
            raise(&mut signals.tag_coverage, passage.in_tag);
            if passage.kind == PassageKind::Option {
                raise(&mut signals.option_coverage, passage.terms | about);
            }
        }
        signals.passage_likelihood = sum.ln_1p() as f32;
    }
}

fn uses(posting: &Posting<'_>) -> f32 {
    posting.occurrences().map(|occurrence| occurrence.uses).sum::<usize>() as f32
}
