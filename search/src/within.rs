//! Ranking the passages of one page, with BM25 and some bonuses.

use rman_document::tree::Manual;

use crate::passage::{Passage, PassageKind};
use crate::query::{Query, rarity, saturated};
use crate::term_set::MOST_TERMS;
use crate::weights::EntryWeights;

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
    let tuning = &query.weights.entries;
    let counts: Vec<_> = passages.iter().map(|passage| count(passage, query)).collect();
    let in_summary = query.matches(&format!("{} {}", manual.names.join(" "), manual.summary)).0;
    let weight = |term: usize| {
        let having = counts.iter().filter(|counts| counts.each[term] > 0.0).count();
        let is_general = in_summary.iter().any(|found| found.term == term);
        let own = query.terms[term].weight * if is_general { tuning.summary_word } else { 1.0 };
        own * rarity(having, passages.len())
    };
    let weights: Vec<_> = (0..query.terms.len()).map(weight).collect();
    let scores = passages
        .iter()
        .zip(&counts)
        .map(|(p, counts)| score(counts, &weights, tuning) * prior(p, tuning));
    let mut ranked: Vec<_> = scores.enumerate().filter(|&(_, score)| score > 0.0).collect();
    ranked.retain(|&(place, _)| !query.phrases_in(&passages[place]).contains(&false));
    ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
    ranked
}

fn count(passage: &Passage, query: &Query) -> Counts {
    let (in_tag, tag_words) = query.matches(&passage.tag);
    let (in_text, words) = query.matches(&passage.text);
    let tuning = &query.weights.entries;
    let mut each = [0.0; MOST_TERMS];
    in_tag.iter().for_each(|found| {
        each[found.term] = f32::max(each[found.term], found.share * tuning.tag_count)
    });
    for found in &in_text {
        let earliness = 1.0 - saturated(found.position as f32, tuning.opening_words);
        each[found.term] += found.share * (1.0 + tuning.opening_count * earliness);
    }
    let neighbours = in_tag.windows(2).chain(in_text.windows(2));
    let pairs = neighbours
        .filter(|two| two[1].term == two[0].term + 1 && two[1].position <= two[0].position + 3)
        .fold(0, |pairs, two| pairs | 1 << two[1].term);
    let tag_share = (in_tag.len() as f32 / tag_words.max(1) as f32).min(1.0);
    Counts { each, pairs, words, tag_share }
}

fn score(counts: &Counts, weights: &[f32], tuning: &EntryWeights) -> f32 {
    let length = 1.0 - tuning.length_effect
        + tuning.length_effect * counts.words as f32 / tuning.usual_words;
    let of_term = |(term, weight): (usize, &f32)| {
        let pair = if counts.pairs >> term & 1 == 1 { tuning.pair_bonus } else { 0.0 };
        weight * (saturated(counts.each[term], tuning.half_count * length) + pair)
    };
    weights.iter().enumerate().map(of_term).sum::<f32>()
        * (1.0 + tuning.tag_share_bonus * counts.tag_share)
}

fn prior(passage: &Passage, tuning: &EntryWeights) -> f32 {
    let is_short = |word: &str| matches!(word.as_bytes(), [b'-', letter] if *letter != b'-');
    match passage.kind {
        PassageKind::Option if passage.tag.split([' ', ',', '[', '<']).any(is_short) => {
            tuning.short_option
        }
        PassageKind::Option => 1.0,
        PassageKind::Entry => tuning.other_entry,
        PassageKind::Prose => tuning.prose,
        PassageKind::Aside => tuning.prose / 2.0,
    }
}
