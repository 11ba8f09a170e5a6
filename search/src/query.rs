//! Parsing a query into weighted terms and phrases, and finding them in a text.

use std::cell::RefCell;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::index::{Damaged, Index};
use crate::intent::{Intent, is_framing, is_vague};
use crate::passage::Passage;
use crate::term_set::{MOST_TERMS, TermSet};
use crate::thesaurus;
use crate::weights::Weights;
use crate::words::{self, Analyzer, LEAD_WORDS, WordKind, is_stop_word, is_unspaced};

/// Up to this many words may together be a name, as `ssh copy id` is.
const MOST_JOINED: usize = 4;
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
    /// How many words of the query come before it. A compound or a half of a word has no position.
    pub position: Option<usize>,
    /// Other terms that may stand for it, each with what a use of it counts for.
    synonyms: Vec<(String, f32)>,
}

impl Term {
    /// The term itself and its synonyms, each with what a use of it counts for.
    pub fn forms(&self) -> impl Iterator<Item = (&str, f32)> {
        let synonyms = self.synonyms.iter().map(|(text, share)| (&**text, *share));
        std::iter::once((&*self.text, 1.0)).chain(synonyms)
    }

    pub fn is_identifier(&self) -> bool {
        is_identifier(&self.word)
    }
}

fn is_identifier(word: &str) -> bool {
    word.starts_with('-') || word.contains(['_', '+'])
}

/// A word of a text that is one of the terms, or a synonym of one.
pub(crate) struct Match {
    pub range: Range<usize>,
    pub term: usize,
    /// How many words come before it.
    pub position: usize,
    /// What it counts for: 1 for the term itself.
    pub share: f32,
}

pub struct Query {
    analyzer: Analyzer,
    text: String,
    pub(crate) weights: Weights,
    pub(crate) intent: Intent,
    pub(crate) terms: Vec<Term>,
    /// The words of each phrase in quotes, in lower case with a space around each.
    phrases: Vec<String>,
    /// A cache of the terms that each word of a text matches, with its share. Stemming costs more
    /// than all else.
    known: RefCell<FxHashMap<String, Vec<(usize, f32)>>>,
    /// The first bytes of all terms and synonyms, as bits.
    initials: u128,
}

impl Query {
    /// Reads words, and phrases in double quotes, for pages of a locale.
    pub fn new(text: &str, locale: &str) -> Self {
        Self::with_weights(text, locale, Weights::FITTED)
    }

    pub fn with_weights(text: &str, locale: &str, weights: Weights) -> Self {
        let words = words::lower_words(text);
        let mut query = Self {
            analyzer: Analyzer::new(locale),
            text: text.to_owned(),
            weights,
            intent: Intent::of(text, &words),
            terms: Vec::new(),
            phrases: Vec::new(),
            known: RefCell::default(),
            initials: 0,
        };
        let pieces: Vec<_> = text.split(['"', '“', '”']).collect();
        let mut position = 0;
        for (number, piece) in pieces.iter().enumerate() {
            let is_phrase = number % 2 == 1 && number + 1 < pieces.len();
            let is_wanted =
                |at: usize| !is_stop_word(&words[at]) && (is_phrase || !is_framing(&words, at));
            position = query.add_terms(piece, position, is_phrase, is_wanted);
            query.phrases.extend(is_phrase.then(|| spaced_words(piece)));
        }
        query.phrases.retain(|phrase| !phrase.trim().is_empty());
        if query.terms.is_empty() {
            query.add_terms(text, 0, false, |_| true);
        }
        query.add_joined_words();
        query.add_leads(&words);
        query.add_synonyms(&words);
        query
    }

    /// Adds the compounds of some text, and its words at the positions that are wanted. The text
    /// starts at `position` of the query; returns the position after it.
    fn add_terms(
        &mut self,
        text: &str,
        mut position: usize,
        is_required: bool,
        is_wanted: impl Fn(usize) -> bool,
    ) -> usize {
        let weights = self.weights.terms;
        let mut found: Vec<(Range<usize>, f32, WordKind)> = Vec::new();
        let mut is_remark = false;
        words::split(text, |range, shape| {
            let whole = &text[range.clone()];
            let mut weight = 1.0;
            if shape == WordKind::Compound
                && (is_identifier(whole) || whole.starts_with(is_unspaced))
            {
                let parts = found.iter_mut().rev().take_while(|part| part.0.start >= range.start);
                parts.for_each(|part| part.1 = weights.part);
            } else if shape == WordKind::Compound {
                weight = weights.hyphenated;
            } else if is_vague(&whole.to_lowercase()) {
                weight = weights.vague;
            }
            let mut gap = text
                [found.last().map_or(0, |last| last.0.end).min(range.start)..range.start]
                .chars();
            is_remark =
                gap.rfind(|&own| own == '(' || own == ')').map_or(is_remark, |own| own == '(');
            found.push((range, if is_remark { weight * weights.remark } else { weight }, shape));
        });
        for (range, weight, shape) in found {
            let (word, own) = (&text[range], (shape == WordKind::Word).then_some(position));
            if own.is_none_or(&is_wanted) {
                let is_required = is_required && word.chars().all(char::is_alphanumeric);
                self.add_term(word, weight, is_required, own);
            }
            position += usize::from(own.is_some());
        }
        position
    }

    fn add_term(&mut self, word: &str, weight: f32, is_required: bool, position: Option<usize>) {
        let (text, word) = (self.analyzer.term(word), word.to_owned());
        if self.terms.len() < MOST_TERMS && self.terms.iter().all(|term| term.text != text) {
            self.initials |= initial(&text);
            let synonyms = Vec::new();
            self.terms.push(Term { text, word, weight, is_required, position, synonyms });
        }
    }

    /// Lets `hexdump` stand for both words of `hex dump`.
    fn add_joined_words(&mut self) {
        let typed = self.terms.iter().filter(|term| !term.word.starts_with(is_unspaced));
        let typed: Vec<_> =
            typed.filter_map(|own| Some((own.position?, own.word.clone()))).collect();
        for run in (2..=MOST_JOINED).flat_map(|length| typed.windows(length)) {
            let positions = run[0].0..run[run.len() - 1].0 + 1;
            if run.len() == typed.len() || positions.len() == 2 {
                let joined: String = run.iter().map(|(_, word)| &**word).collect();
                self.add_synonym(positions, self.analyzer.term(&joined), 1.0);
            }
        }
    }

    /// Lets a lead stand for its words, if they are most of the query. The rest may be the name of
    /// the program or file that an error message came with.
    fn add_leads(&mut self, words: &[String]) {
        let typed: Vec<_> = self.terms.iter().filter_map(|term| term.position).collect();
        for length in LEAD_WORDS {
            for (start, run) in words.windows(length).enumerate().take(MOST_TERMS) {
                let positions = start..start + length;
                let inside = typed.iter().filter(|own| positions.contains(own)).count();
                if 2 * inside >= typed.len() && (inside > 1 || length == words.len()) {
                    self.add_synonym(positions, self.analyzer.lead_term(run), 1.0);
                }
            }
        }
    }

    fn add_synonyms(&mut self, words: &[String]) {
        let mut found = Vec::new();
        thesaurus::look_up(words, &self.analyzer, |positions, word| {
            found.push((positions, word.to_owned()));
        });
        let weights = self.weights.terms;
        for (positions, word) in &found {
            let share = if positions.len() > 1 { weights.phrase_synonym } else { weights.synonym };
            self.add_synonym(positions.clone(), self.analyzer.term(word), share);
        }
        // One word for a phrase is often rarer than the phrase's own words, and so tells more.
        for (_, word) in found.iter().filter(|(positions, _)| positions.len() > 1) {
            self.add_term(word, weights.word_for_phrase, false, None);
        }
    }

    fn add_synonym(&mut self, positions: Range<usize>, text: String, share: f32) {
        if self.terms.iter().any(|term| term.text == text) {
            return;
        }
        self.initials |= initial(&text);
        for term in &mut self.terms {
            let is_meant = term.position.is_some_and(|own| positions.contains(&own));
            if is_meant && term.forms().all(|(own, _)| own != text) {
                term.synonyms.push((text.clone(), share));
            }
        }
    }

    /// The terms that are words of the query.
    pub(crate) fn typed_terms(&self) -> TermSet {
        let mut typed = TermSet::default();
        (self.terms.iter().enumerate())
            .for_each(|(n, own)| typed.add_if(n, own.position.is_some()));
        typed
    }

    /// Whether the query has a word, such as `resolv.conf`, letter for letter.
    pub(crate) fn has_word(&self, word: &str) -> bool {
        let mut words = self.text.split([' ', '/', '(', ')', '"', '?', ',']);
        words.any(|own| own == word) && !is_stop_word(word)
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
            halves.extend(own.map(|half| (half.to_owned(), weight * self.weights.terms.half)));
        }
        halves.iter().for_each(|(half, weight)| self.add_term(half, *weight, false, None));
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
            self.each_term_of(&text[range.clone()], |term, share| {
                matches.push(Match { range: range.clone(), term, position, share });
            });
            position += usize::from(shape == WordKind::Word);
        });
        (matches, position)
    }

    fn each_term_of(&self, word: &str, mut visit: impl FnMut(usize, f32)) {
        // A quick test spares stemming most words: stemming changes only a word's end, and in some
        // languages its accents.
        let may_match = |(text, _): (&str, f32)| {
            let shared = text.len().saturating_sub(2).max(1);
            let head = word.as_bytes().get(..shared);
            head.is_some_and(|head| head.eq_ignore_ascii_case(&text.as_bytes()[..shared]))
        };
        let is_near = self.initials & initial(word) != 0
            && self.terms.iter().any(|term| term.forms().any(may_match));
        if !is_near && word.is_ascii() {
            return;
        }
        let mut known = self.known.borrow_mut();
        if !known.contains_key(word) {
            let text = self.analyzer.term(word);
            let terms = self.terms.iter().enumerate().filter_map(|(number, term)| {
                term.forms().find(|(own, _)| *own == text).map(|(_, share)| (number, share))
            });
            known.insert(word.to_owned(), terms.collect());
        }
        known[word].iter().for_each(|&(term, share)| visit(term, share));
    }
}

fn initial(word: &str) -> u128 {
    word.bytes().next().map_or(0, |first| 1 << (first.to_ascii_lowercase() % 128))
}

fn spaced_words(text: &str) -> String {
    format!(" {} ", words::lower_words(text).join(" "))
}

/// BM25's inverse document frequency of a term that `having` of `all` texts have.
pub(crate) fn rarity(having: usize, all: usize) -> f32 {
    (1.0 + (all.saturating_sub(having) as f32 + 0.5) / (having as f32 + 0.5)).ln()
}

/// BM25's saturation: it rises from 0 towards 1 as a count grows, and is one half at `half`.
pub(crate) fn saturated(count: f32, half: f32) -> f32 {
    count / (count + half)
}
