//! Parsing a query into weighted terms and phrases, and finding them in a text.

use std::cell::RefCell;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::index::{Damaged, Index};
use crate::passage::Passage;
use crate::words::{self, Analyzer, WordKind, is_stop_word, is_unspaced};

/// Later terms are dropped, because sets of terms are the bits of a `u32`.
pub(crate) const MOST_TERMS: usize = 32;
/// The weight of `verify` in `--no-verify`.
const PART_WEIGHT: f32 = 0.4;
/// The weight of `read-only` beside its words, which pages may as well write apart.
const HYPHENATED_WEIGHT: f32 = 0.35;
/// The weight of a remark in parentheses.
const REMARK_WEIGHT: f32 = 0.6;
/// The weight of `file` in `filesystem`.
const HALF_WEIGHT: f32 = 0.6;
/// A query with fewer terms has no word split in halves: `pipefail` is not about pipes that fail.
const FEWEST_SENTENCE_TERMS: usize = 3;
const SHORTEST_HALF: usize = 3;
/// A half whose posting list has fewer bytes than this is likelier a typing error than a word.
const SMALLEST_LIST: usize = 100;

pub(crate) struct Term {
    pub text: String,
    /// The word that it was made from.
    pub word: String,
    pub weight: f32,
    /// Whether the term is part of a quoted phrase, so that every result must have it.
    pub is_required: bool,
}

impl Term {
    pub fn is_identifier(&self) -> bool {
        is_identifier(&self.word)
    }
}

fn is_identifier(word: &str) -> bool {
    word.starts_with('-') || word.contains(['_', '+'])
}

/// A word of a text that is one of the terms.
pub(crate) struct Match {
    pub range: Range<usize>,
    pub term: usize,
    /// How many words come before it.
    pub position: usize,
}

pub struct Query {
    analyzer: Analyzer,
    pub(crate) terms: Vec<Term>,
    /// The words of each phrase in quotes, in lower case with a space around each.
    phrases: Vec<String>,
    /// A cache of the term that each word of a text matches, if any. Stemming costs more than all
    /// else.
    known: RefCell<FxHashMap<String, Option<usize>>>,
}

impl Query {
    /// Reads words, and phrases in double quotes, for pages of a locale.
    pub fn new(text: &str, locale: &str) -> Self {
        let analyzer = Analyzer::new(locale);
        let mut query =
            Self { analyzer, terms: Vec::new(), phrases: Vec::new(), known: RefCell::default() };
        let pieces: Vec<_> = text.split(['"', '“', '”']).collect();
        for (number, piece) in pieces.iter().enumerate() {
            let is_phrase = number % 2 == 1 && number + 1 < pieces.len();
            query.add_terms(piece, is_phrase, false);
            query.phrases.extend(is_phrase.then(|| spaced_words(piece)));
        }
        query.phrases.retain(|phrase| !phrase.trim().is_empty());
        if query.terms.is_empty() {
            query.add_terms(text, false, true);
        }
        query
    }

    /// Adds the terms of some text. Stop words such as `the` are left out unless `keeps_all` is
    /// set.
    fn add_terms(&mut self, text: &str, is_required: bool, keeps_all: bool) {
        let mut found: Vec<(Range<usize>, f32)> = Vec::new();
        let mut is_remark = false;
        words::split(text, |range, shape| {
            let whole = &text[range.clone()];
            let mut weight = 1.0;
            if shape == WordKind::Compound
                && (is_identifier(whole) || whole.starts_with(is_unspaced))
            {
                let parts = found.iter_mut().rev().take_while(|part| part.0.start >= range.start);
                parts.for_each(|part| part.1 = PART_WEIGHT);
            } else if shape == WordKind::Compound {
                weight = HYPHENATED_WEIGHT;
            }
            let mut gap = text
                [found.last().map_or(0, |last| last.0.end).min(range.start)..range.start]
                .chars();
            is_remark =
                gap.rfind(|&own| own == '(' || own == ')').map_or(is_remark, |own| own == '(');
            found.push((range, if is_remark { weight * REMARK_WEIGHT } else { weight }));
        });
        for (range, weight) in found {
            let word = &text[range];
            if keeps_all || !is_stop_word(&word.to_lowercase()) {
                self.add_term(word, weight, is_required && word.chars().all(char::is_alphanumeric));
            }
        }
    }

    fn add_term(&mut self, word: &str, weight: f32, is_required: bool) {
        let text = self.analyzer.term(word);
        if self.terms.len() < MOST_TERMS && self.terms.iter().all(|term| term.text != text) {
            self.terms.push(Term { text, word: word.to_owned(), weight, is_required });
        }
    }

    /// Adds `file` and `system` for a word such as `filesystem`, if the index has both more often
    /// than the whole.
    pub fn with_halves(mut self, index: &Index) -> Result<Self, Damaged> {
        if self.terms.len() < FEWEST_SENTENCE_TERMS {
            return Ok(self);
        }
        let mut halves = Vec::new();
        for Term { word, weight, .. } in &self.terms {
            let own = self.halves_of(word, index)?.into_iter().flatten();
            halves.extend(own.map(|half| (half.to_owned(), weight * HALF_WEIGHT)));
        }
        halves.iter().for_each(|(half, weight)| self.add_term(half, *weight, false));
        Ok(self)
    }

    fn halves_of<'w>(&self, word: &'w str, index: &Index) -> Result<Option<[&'w str; 2]>, Damaged> {
        let cuts = SHORTEST_HALF..word.len().saturating_sub(SHORTEST_HALF);
        if cuts.is_empty() || !word.bytes().all(|byte| byte.is_ascii_alphabetic()) {
            return Ok(None);
        }
        let size = |word: &str| index.postings_of(&self.analyzer.term(word)).map(|list| list.len());
        let (mut best, mut least) = (None, size(word)?.max(SMALLEST_LIST));
        for (head, tail) in cuts.map(|at| word.split_at(at)) {
            let of_tail = size(tail)?;
            let rarer = if of_tail > least { of_tail.min(size(head)?) } else { of_tail };
            if rarer > least {
                (best, least) = (Some([head, tail]), rarer);
            }
        }
        Ok(best)
    }

    pub fn is_empty(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn has_phrases(&self) -> bool {
        !self.phrases.is_empty()
    }

    /// Makes the phrases a preference: their words still count.
    pub fn without_phrases(mut self) -> Self {
        self.phrases.clear();
        self.terms.iter_mut().for_each(|term| term.is_required = false);
        self
    }

    /// For each phrase, whether a passage has it.
    pub(crate) fn phrases_in(&self, passage: &Passage) -> Vec<bool> {
        let words = match self.has_phrases() {
            true => spaced_words(&format!("{} {}", passage.tag, passage.text)),
            false => String::new(),
        };
        self.phrases.iter().map(|phrase| words.contains(phrase)).collect()
    }

    /// The words of a text that are terms, and the number of all its words.
    pub(crate) fn matches(&self, text: &str) -> (Vec<Match>, usize) {
        let (mut matches, mut position) = (Vec::new(), 0);
        words::split(text, |range, shape| {
            if let Some(term) = self.term_of(&text[range.clone()]) {
                matches.push(Match { range, term, position });
            }
            position += usize::from(shape == WordKind::Word);
        });
        (matches, position)
    }

    fn term_of(&self, word: &str) -> Option<usize> {
        // A quick test spares stemming most words: stemming changes only a word's end, and in some
        // languages its accents.
        let may_match = |term: &Term| {
            let shared = term.text.len().saturating_sub(2).max(1);
            let head = word.as_bytes().get(..shared);
            head.is_some_and(|head| head.eq_ignore_ascii_case(&term.text.as_bytes()[..shared]))
        };
        if !self.terms.iter().any(may_match) && word.is_ascii() {
            return None;
        }
        let mut known = self.known.borrow_mut();
        known.get(word).copied().unwrap_or_else(|| {
            let text = self.analyzer.term(word);
            let term = self.terms.iter().position(|term| term.text == text);
            known.insert(word.to_owned(), term);
            term
        })
    }
}

fn spaced_words(text: &str) -> String {
    let mut spaced = String::from(" ");
    words::split(text, |range, shape| {
        if shape == WordKind::Word {
            spaced.extend([&text[range], " "]);
        }
    });
    spaced.to_lowercase()
}

/// BM25's inverse document frequency of a term that `having` of `all` texts have.
pub(crate) fn rarity(having: usize, all: usize) -> f32 {
    (1.0 + (all.saturating_sub(having) as f32 + 0.5) / (having as f32 + 0.5)).ln()
}

/// BM25's saturation: it rises from 0 towards 1 as a count grows, and is one half at `half`.
pub(crate) fn saturated(count: f32, half: f32) -> f32 {
    count / (count + half)
}
