//! Reading a likely page: the signals that need the order of words, which the index does not have,
//! and the choice of the passage to show.

use crate::index::{Damaged, Index, PageRecord};
use crate::likelihood::{PageScorer, PassageMatch};
use crate::passage::{Passage, PassageKind};
use crate::query::{Match, Query};
use crate::term_set::TermSet;
use crate::weights::Signals;

/// How many passages of a page are read. Each costs the inflating of a block.
const MOST_READ: usize = 3;
/// What a passage's coverage is worth beside its gain, in choosing those to read. Gain alone
/// prefers a short passage with some of the words to a long one with the whole phrase.
const COVERAGE_WORTH: f32 = 6.0;

/// How the words of a query stand in a text.
#[derive(Default)]
struct Arrangement {
    /// Whether there are several, and all stand as in the query.
    has_phrase: bool,
    /// The share of the query's neighbours that are neighbours here.
    pairs: f32,
    has_all: bool,
    /// The share of the text's words that are the query's.
    precision: f32,
}

impl Arrangement {
    fn of(text: &str, query: &Query) -> Self {
        let (mut matches, words) = query.matches(text);
        matches.retain(|found| query.terms[found.term].position.is_some());
        matches.sort_by_key(|found| (found.position, found.term));
        let stands = |term: usize, position: usize| {
            matches.binary_search_by_key(&(position, term), |own| (own.position, own.term)).is_ok()
        };
        let typed: Vec<_> = (query.terms.iter().enumerate())
            .filter_map(|(number, term)| Some((number, term.position?)))
            .collect();
        let places = |term: usize| {
            matches.iter().filter(move |found| found.term == term).map(|found| found.position)
        };
        // One more word may come between a pair, or the two may be written as one.
        let is_pair = |two: &&[(usize, usize)]| {
            let reach = two[1].1 - two[0].1 + 1;
            places(two[0].0).any(|at| (at..=at + reach).any(|next| stands(two[1].0, next)))
        };
        let has_phrase =
            typed.split_first().filter(|_| typed.len() > 1).is_some_and(|(first, rest)| {
                places(first.0).any(|at| rest.iter().all(|own| stands(own.0, at + own.1 - first.1)))
            });
        let same_word = |a: &Match, b: &Match| a.position == b.position;
        Self {
            has_phrase,
            pairs: typed.windows(2).filter(is_pair).count() as f32
                / (typed.len().max(2) - 1) as f32,
            has_all: typed.iter().all(|own| places(own.0).next().is_some()),
            precision: matches.chunk_by(same_word).count() as f32 / words.max(1) as f32,
        }
    }
}

/// Reads the page that `scorer` measured last, and adds to its signals. Returns the passage to show.
pub(crate) fn read(
    index: &Index,
    page: &PageRecord,
    query: &Query,
    scorer: &PageScorer<'_>,
    signals: &mut Signals,
) -> Result<Option<Passage>, Damaged> {
    let summary = Arrangement::of(&page.summary, query);
    signals.phrase_in_summary = summary.has_phrase.into();
    signals.pairs_in_summary = summary.pairs;
    signals.name_precision = Arrangement::of(&page.name, query).precision;
    signals.name_is_typed = query.has_word(&page.name).into();

    let about = scorer.page.summary | scorer.page.name;
    let mut best: Option<(f32, Passage, bool)> = None;
    for (worth, found) in likeliest(scorer, about).into_iter().take(MOST_READ) {
        let passage = index.passage(page, found.number)?;
        let own = measure_passage(&passage, query);
        for ((_, most), value) in signals.named_mut().into_iter().zip(own.values()) {
            *most = most.max(value);
        }
        let worth = worth + own.score(&query.weights.signals);
        let adds_to_summary = !about.has_all(found.terms) || own.defines_identifier > 0.0;
        if best.as_ref().is_none_or(|best| worth > best.0) {
            best = Some((worth, passage, adds_to_summary));
        }
    }
    // If the name and summary have said it all, the page itself is the answer.
    match (best, page.opening) {
        (Some((_, _, false)) | None, Some(opening)) => index.passage(page, opening).map(Some),
        (best, _) => Ok(best.map(|(_, passage, _)| passage)),
    }
}

/// The passages that may be shown, the likeliest first, each with its worth. An aside is among them
/// only if the rest of the page lacks most of the query, and it covers more than any other passage.
fn likeliest(scorer: &PageScorer<'_>, about: TermSet) -> Vec<(f32, PassageMatch)> {
    let is_aside = |own: &PassageMatch| own.kind == PassageKind::Aside;
    let others = || scorer.passages.iter().filter(|own| !is_aside(own));
    let elsewhere = others().fold(about, |terms, own| terms | own.terms);
    let most = others().map(|own| scorer.coverage(own.terms)).fold(0.0, f32::max);
    let may_show = |own: &&PassageMatch| {
        !is_aside(own) || (scorer.coverage(elsewhere) < 0.5 && scorer.coverage(own.terms) > most)
    };
    let worth = |own: &PassageMatch| {
        let is_option = own.kind == PassageKind::Option;
        own.gain + COVERAGE_WORTH * scorer.coverage(own.terms) + f32::from(is_option) / 2.0
    };
    let mut ranked: Vec<_> =
        scorer.passages.iter().filter(may_show).map(|own| (worth(own), *own)).collect();
    ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.number.cmp(&b.1.number)));
    ranked
}

fn measure_passage(passage: &Passage, query: &Query) -> Signals {
    let (in_title, in_text) =
        (Arrangement::of(passage.title(), query), Arrangement::of(&passage.text, query));
    let identifier = query.intent.identifier.as_ref();
    Signals {
        phrase_in_text: (in_text.has_phrase || in_title.has_phrase).into(),
        pairs_in_text: in_text.pairs.max(in_title.pairs),
        defines: f32::from(in_title.has_all) * in_title.precision,
        defines_identifier: identifier.is_some_and(|own| passage.defines(own)).into(),
        ..Signals::default()
    }
}
