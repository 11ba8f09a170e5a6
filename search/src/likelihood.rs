//! Scoring a page for a query, with a query-likelihood language model.
//!
//! The model assumes that the user has one passage of one page in mind. Each word of the query is
//! drawn from a mixture of sources: that passage, the page's summary, opening, name or whole text,
//! or the whole manual (the *background*).
//!
//! A page's score is the logarithm of the query's probability, summed over the page's passages,
//! relative to its probability under the background alone. So a page gains most when its summary
//! has some of the words and one passage has the others.

use crate::index::{Field, Index, PageFacts, Posting};
use crate::passage::PassageKind;
use crate::query::{Query, Term};

/// The weight of each source in the mixture. The passage, the summary and the text divide theirs by
/// their number of words.
const FROM_PASSAGE: f64 = 0.3;
const FROM_TAG: f64 = 0.03;
/// A tag that holds an identifier, such as `O_NONBLOCK`, defines it, so it weighs far more.
const IDENTIFIER_FROM_TAG: f64 = 1.0;
const FROM_SUMMARY: f64 = 0.2;
const FROM_TEXT: f64 = 0.2;
const FROM_OPENING: f64 = 0.0013;
const FROM_NAME: f64 = 0.0033;
const FROM_BACKGROUND: f64 = 0.0044;
/// Smoothing: words that are added to each length, so that a text does not win just by being short.
const SPARE_WORDS: f64 = 3.0;
const SPARE_TEXT_WORDS: f64 = 100.0;
/// At 1 a word's background probability goes by its number of uses, and at 0 by its number of
/// pages.
const REPETITION_POWER: f64 = 0.35;

/// At 1 a page would count as its mean passage, at 0 as their sum.
const PASSAGES_POWER: f64 = 0.7;
const NON_OPTION_WEIGHT: f64 = 0.55;
/// How much less each later term weighs, because a query starts with what matters most.
const FADING: f64 = 0.06;

/// The penalty for a page outside the sections of commands. It grows with the query: a whole
/// sentence mostly asks for a command, while a word or two may be about anything.
const NON_COMMAND_COST_PER_WORD: f64 = 0.8;
const MOST_NON_COMMAND_COST: f64 = 4.0;
/// Priors: a page that many others refer to is likelier to be the one, and so is a page with a
/// short name.
const CITATIONS_POWER: f64 = 0.17;
const NAME_WORDS_POWER: f64 = 0.3;
const NAME_LENGTH_POWER: f64 = 0.2;
/// The bonus for a page whose name is the whole query.
const NAMED_BONUS: f64 = 4.0;

/// The background probability of a word: how common it is in the whole manual.
pub(crate) struct Background(f64);

impl Background {
    pub fn of<'a>(postings: impl Iterator<Item = Posting<'a>>, all_pages: usize) -> Self {
        let (pages, uses) =
            postings.fold((1.0, 1.0), |(pages, all), own| (pages + 1.0, all + uses(&own)));
        let share: f64 = pages / all_pages.max(1) as f64;
        Self(FROM_BACKGROUND * share * (uses / pages).powf(REPETITION_POWER))
    }
}

#[derive(Clone, Copy)]
struct WeighedTerm {
    weight: f64,
    background: f64,
    from_tag: f64,
}

/// Scores the pages of one index.
pub(crate) struct PageScorer<'a> {
    index: &'a Index,
    terms: Vec<WeighedTerm>,
    total_weight: f64,
    /// What each passage adds to the score of the page that was scored last.
    gains: Vec<f64>,
    /// The passages of that page that have a query term, each with the weight of its kind.
    having: Vec<(usize, f64)>,
}

impl<'a> PageScorer<'a> {
    pub fn new(
        index: &'a Index,
        query: &Query,
        backgrounds: impl Iterator<Item = Background>,
    ) -> Self {
        let weigh = |(position, (term, Background(background))): (usize, (&Term, Background))| {
            WeighedTerm {
                weight: f64::from(term.weight) / (1.0 + FADING * position as f64),
                background,
                from_tag: if term.is_identifier() { IDENTIFIER_FROM_TAG } else { FROM_TAG },
            }
        };
        let terms: Vec<_> = query.terms.iter().zip(backgrounds).enumerate().map(weigh).collect();
        let total_weight = terms.iter().map(|term| term.weight).sum();
        Self { index, terms, total_weight, gains: Vec::new(), having: Vec::new() }
    }

    /// Scores a page. `postings` has its posting for each term of the query, if it has that term.
    pub fn score(&mut self, page: usize, postings: &[Option<Posting<'_>>]) -> f64 {
        let facts = self.index.facts(page);
        self.having.drain(..).for_each(|(passage, _)| self.gains[passage] = 0.0);
        let (mut score, mut named) = (0.0, (0.0, 0));
        for (number, posting) in postings.iter().enumerate() {
            let (Some(posting), term) = (posting, self.terms[number]) else { continue };
            let chance = term.background + chance_in_page(posting, &facts);
            score += term.weight * (chance / term.background).ln();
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
        for occurrence in posting.occurrences() {
            let Some(passage) = self.index.facts_of_passage(facts, occurrence.passage) else {
                break;
            };
            self.gains.resize(self.gains.len().max(occurrence.passage + 1), 0.0);
            if self.gains[occurrence.passage] == 0.0 {
                let is_option = passage.kind() == PassageKind::Option;
                self.having
                    .push((occurrence.passage, if is_option { 1.0 } else { NON_OPTION_WEIGHT }));
            }
            let own = FROM_PASSAGE * occurrence.uses as f64 / (passage.words() + SPARE_WORDS);
            let own = own + f64::from(occurrence.is_in_tag) * term.from_tag;
            self.gains[occurrence.passage] += term.weight * (1.0 + own / chance).ln();
        }
    }

    /// The part of a page's score that does not depend on which words it has.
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

    /// The passages of the last scored page that have a query term, each with its score.
    pub fn passages(&self) -> impl Iterator<Item = (usize, f64)> {
        self.having.iter().map(|&(passage, weight)| (passage, self.gains[passage] + weight))
    }
}

fn uses(posting: &Posting<'_>) -> f64 {
    posting.occurrences().map(|occurrence| occurrence.uses).sum::<usize>() as f64
}

fn chance_in_page(posting: &Posting<'_>, facts: &PageFacts) -> f64 {
    let from = |field, chance: f64| if posting.is_in(field) { chance } else { 0.0 };
    FROM_TEXT * uses(posting) / (facts.words as f64 + SPARE_TEXT_WORDS)
        + from(Field::Summary, FROM_SUMMARY / (facts.summary_words as f64 + SPARE_WORDS))
        + from(Field::Opening, FROM_OPENING)
        + from(Field::Name, FROM_NAME)
}
