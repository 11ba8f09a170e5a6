//! How likely it is that a page is the one that a question is about.
//!
//! The asker is thought to have one passage of one page in mind, and to draw each word from that
//! passage, the page's summary, opening, name or whole text, or from the language at large. A page's
//! score is the logarithm of the chance of the words, over all its passages, against that of the
//! language alone. So a page gains most when its summary has some words and one passage the others.

use crate::index::{Field, Index, PageFacts, Posting};
use crate::passage::Kind;
use crate::query::{Query, Term};

/// How much is drawn from each source. A source with a length shares its part among its words.
const FROM_PASSAGE: f64 = 0.3;
const FROM_TAG: f64 = 0.03;
/// A tag that has an identifier defines it.
const IDENTIFIER_FROM_TAG: f64 = 1.0;
const FROM_SUMMARY: f64 = 0.2;
const FROM_TEXT: f64 = 0.2;
const FROM_OPENING: f64 = 0.0013;
const FROM_NAME: f64 = 0.0033;
const FROM_LANGUAGE: f64 = 0.0044;
/// Words that are added to each length, so that the shortest do not win by that alone.
const SPARE_WORDS: f64 = 3.0;
const SPARE_TEXT_WORDS: f64 = 100.0;
/// At 1 a word's share of the language goes by its uses, at 0 by its pages.
const REPETITION_POWER: f64 = 0.35;

/// At 1 a page would count as its mean passage, at 0 as their sum.
const PASSAGES_POWER: f64 = 0.7;
const NON_OPTION_WEIGHT: f64 = 0.55;
/// A question starts with what matters most.
const FADING: f64 = 0.06;

/// A sentence is mostly about a command; a word or two may be about anything.
const NON_COMMAND_COST_PER_WORD: f64 = 0.8;
const MOST_NON_COMMAND_COST: f64 = 4.0;
/// A page that many others refer to is likelier to be the one, and so is one with a short name.
const CITATIONS_POWER: f64 = 0.17;
const NAME_WORDS_POWER: f64 = 0.3;
const NAME_LENGTH_POWER: f64 = 0.2;
/// For a question that is just the page's name.
const NAMED_BONUS: f64 = 4.0;

/// The chance of a word in the language at large.
pub(crate) struct Spread(f64);

impl Spread {
    pub fn of<'a>(postings: impl Iterator<Item = Posting<'a>>, all_pages: usize) -> Self {
        let (pages, uses) =
            postings.fold((1.0, 1.0), |(pages, all), own| (pages + 1.0, all + uses(&own)));
        let share: f64 = pages / all_pages.max(1) as f64;
        Self(FROM_LANGUAGE * share * (uses / pages).powf(REPETITION_POWER))
    }
}

#[derive(Clone, Copy)]
struct WeighedTerm {
    weight: f64,
    spread: f64,
    from_tag: f64,
}

/// Scores the pages of one index.
pub(crate) struct Judge<'a> {
    index: &'a Index,
    terms: Vec<WeighedTerm>,
    total_weight: f64,
    /// What each passage of the last page adds to its score.
    gains: Vec<f64>,
    /// The passages that have a gain, each with its weight.
    having: Vec<(usize, f64)>,
}

impl<'a> Judge<'a> {
    pub fn new(index: &'a Index, query: &Query, spreads: impl Iterator<Item = Spread>) -> Self {
        let weigh = |(place, (term, Spread(spread))): (usize, (&Term, Spread))| WeighedTerm {
            weight: f64::from(term.weight) / (1.0 + FADING * place as f64),
            spread,
            from_tag: if term.is_identifier() { IDENTIFIER_FROM_TAG } else { FROM_TAG },
        };
        let terms: Vec<_> = query.terms.iter().zip(spreads).enumerate().map(weigh).collect();
        let total_weight = terms.iter().map(|term| term.weight).sum();
        Self { index, terms, total_weight, gains: Vec::new(), having: Vec::new() }
    }

    /// Takes the page's posting for each term.
    pub fn score(&mut self, page: usize, postings: &[Option<Posting<'_>>]) -> f64 {
        let facts = self.index.facts(page);
        self.having.drain(..).for_each(|(passage, _)| self.gains[passage] = 0.0);
        let (mut score, mut named) = (0.0, (0.0, 0));
        for (number, posting) in postings.iter().enumerate() {
            let (Some(posting), term) = (posting, self.terms[number]) else { continue };
            let chance = term.spread + chance_in_page(posting, &facts);
            score += term.weight * (chance / term.spread).ln();
            self.add_gains(posting, &facts, term, chance);
            if posting.is_in(Field::Name) {
                named = (named.0 + term.weight, named.1 + 1);
            }
        }
        let passages = self.having.iter().map(|&(own, weight)| weight * self.gains[own].exp());
        let is_named = named.0 >= self.total_weight && named.1 >= facts.name_words;
        score
            + passages.sum::<f64>().ln_1p()
            + self.prior(&facts)
            + f64::from(is_named) * NAMED_BONUS
    }

    fn add_gains(
        &mut self,
        posting: &Posting<'_>,
        facts: &PageFacts,
        term: WeighedTerm,
        chance: f64,
    ) {
        for place in posting.places() {
            let Some(outline) = self.index.outline(facts, place.passage) else { break };
            self.gains.resize(self.gains.len().max(place.passage + 1), 0.0);
            if self.gains[place.passage] == 0.0 {
                let is_option = outline.kind() == Kind::Option;
                self.having.push((place.passage, if is_option { 1.0 } else { NON_OPTION_WEIGHT }));
            }
            let own = FROM_PASSAGE * place.uses as f64 / (outline.words() + SPARE_WORDS);
            let own = own + f64::from(place.is_in_tag) * term.from_tag;
            self.gains[place.passage] += term.weight * (1.0 + own / chance).ln();
        }
    }

    fn prior(&self, facts: &PageFacts) -> f64 {
        let section = self.index.sections().get(facts.section);
        let cost = match section.is_some_and(|section| section.starts_with(['1', '6', '8'])) {
            true => 0.0,
            false => (NON_COMMAND_COST_PER_WORD * self.total_weight).min(MOST_NON_COMMAND_COST),
        };
        let ln = |count: usize| (count.max(1) as f64).ln();
        CITATIONS_POWER * ln(facts.citations + 1)
            - PASSAGES_POWER * ln(facts.passages + 3)
            - NAME_WORDS_POWER * ln(facts.name_words)
            - NAME_LENGTH_POWER * ln(facts.name_length)
            - cost
    }

    /// The passages of the last page that have terms, each with how well it answers.
    pub fn passages(&self) -> impl Iterator<Item = (usize, f64)> {
        self.having.iter().map(|&(passage, weight)| (passage, self.gains[passage] + weight))
    }
}

fn uses(posting: &Posting<'_>) -> f64 {
    posting.places().map(|place| place.uses).sum::<usize>() as f64
}

fn chance_in_page(posting: &Posting<'_>, facts: &PageFacts) -> f64 {
    let from = |field, chance: f64| if posting.is_in(field) { chance } else { 0.0 };
    FROM_TEXT * uses(posting) / (facts.words as f64 + SPARE_TEXT_WORDS)
        + from(Field::Summary, FROM_SUMMARY / (facts.summary_words as f64 + SPARE_WORDS))
        + from(Field::Opening, FROM_OPENING)
        + from(Field::Name, FROM_NAME)
}
