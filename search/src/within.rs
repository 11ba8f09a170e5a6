//! Ranking the passages of one page, with BM25 and some bonuses.

use rman_document::tree::Manual;

use crate::passage::{Passage, PassageKind};
use crate::query::{MOST_TERMS, Query, rarity, saturated};

/// How many uses in the text a word in the tag is worth.
const TAG_COUNT: f32 = 2.0;
/// The extra count of a text's first words, which say what the entry is for. It halves after
/// `OPENING_WORDS`.
const OPENING_COUNT: f32 = 1.0;
const OPENING_WORDS: f32 = 12.0;
/// BM25's k1: the count at which a term has half of its full weight.
const HALF_COUNT: f32 = 1.2;
/// BM25's b: how much a long passage is penalized, from 0 to 1.
const LENGTH_EFFECT: f32 = 0.6;
const USUAL_WORDS: f32 = 30.0;
/// A word of the page's summary describes the whole command, and says less about which option is
/// meant.
const SUMMARY_WORD_WEIGHT: f32 = 0.6;
/// The bonus for two terms that follow each other both in the query and in the text.
const PAIR_BONUS: f32 = 0.3;
/// The bonus for the share of a tag's words that are in the query.
const TAG_SHARE_BONUS: f32 = 0.3;
/// The weight of an option with a one-letter form, which the commonest options have.
const SHORT_FORM_WEIGHT: f32 = 1.15;
const OTHER_ENTRY_WEIGHT: f32 = 0.6;
const PROSE_WEIGHT: f32 = 0.4;

/// The weighted count of each query term in a passage, and what else its score needs.
struct Counts {
    each: [f32; MOST_TERMS],
    /// A bit for each term that stands just after the one before it.
    pairs: u32,
    words: usize,
    tag_share: f32,
}

/// The indexes and scores of the passages that match, the best first.
pub fn rank_passages(manual: &Manual, passages: &[Passage], query: &Query) -> Vec<(usize, f32)> {
    let counts: Vec<_> = passages.iter().map(|passage| count(passage, query)).collect();
    let in_summary = query.matches(&format!("{} {}", manual.names.join(" "), manual.summary)).0;
    let weight = |term: usize| {
        let having = counts.iter().filter(|counts| counts.each[term] > 0.0).count();
        let is_general = in_summary.iter().any(|found| found.term == term);
        let own = query.terms[term].weight * if is_general { SUMMARY_WORD_WEIGHT } else { 1.0 };
        own * rarity(having, passages.len())
    };
    let weights: Vec<_> = (0..query.terms.len()).map(weight).collect();
    let scores = passages.iter().zip(&counts).map(|(p, counts)| score(counts, &weights) * prior(p));
    let mut ranked: Vec<_> = scores.enumerate().filter(|&(_, score)| score > 0.0).collect();
    ranked.retain(|&(place, _)| !query.phrases_in(&passages[place]).contains(&false));
    ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
    ranked
}

fn count(passage: &Passage, query: &Query) -> Counts {
    let (in_tag, tag_words) = query.matches(&passage.tag);
    let (in_text, words) = query.matches(&passage.text);
    let mut each = [0.0; MOST_TERMS];
    in_tag.iter().for_each(|found| each[found.term] = TAG_COUNT);
    for found in &in_text {
        let earliness = 1.0 - saturated(found.position as f32, OPENING_WORDS);
        each[found.term] += 1.0 + OPENING_COUNT * earliness;
    }
    let neighbours = in_tag.windows(2).chain(in_text.windows(2));
    let pairs = neighbours
        .filter(|two| two[1].term == two[0].term + 1 && two[1].position <= two[0].position + 3)
        .fold(0, |pairs, two| pairs | 1 << two[1].term);
    let tag_share = (in_tag.len() as f32 / tag_words.max(1) as f32).min(1.0);
    Counts { each, pairs, words, tag_share }
}

fn score(counts: &Counts, weights: &[f32]) -> f32 {
    let length = 1.0 - LENGTH_EFFECT + LENGTH_EFFECT * counts.words as f32 / USUAL_WORDS;
    let of_term = |(term, weight): (usize, &f32)| {
        let pair = if counts.pairs >> term & 1 == 1 { PAIR_BONUS } else { 0.0 };
        weight * (saturated(counts.each[term], HALF_COUNT * length) + pair)
    };
    weights.iter().enumerate().map(of_term).sum::<f32>()
        * (1.0 + TAG_SHARE_BONUS * counts.tag_share)
}

fn prior(passage: &Passage) -> f32 {
    let is_short = |word: &str| matches!(word.as_bytes(), [b'-', letter] if *letter != b'-');
    match passage.kind {
        PassageKind::Option if passage.tag.split([' ', ',', '[', '<']).any(is_short) => {
            SHORT_FORM_WEIGHT
        }
        PassageKind::Option => 1.0,
        PassageKind::Entry => OTHER_ENTRY_WEIGHT,
        PassageKind::Prose => PROSE_WEIGHT,
    }
}
