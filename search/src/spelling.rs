//! Spelling correction for queries, by edit distance to the words of the manual.

use std::cmp::Reverse;

use crate::index::{Damaged, Index};
use crate::passage::Passage;
use crate::query::Query;
use crate::words;

/// Shorter words are not corrected, because too many others are one edit away.
pub(crate) const SHORTEST_WORD: usize = 4;

/// The query with each word that no page has replaced by the nearest known word. `None` if nothing
/// changes.
pub fn respell(text: &str, indexes: &[(&Index, &Query)]) -> Result<Option<String>, Damaged> {
    let mut respelt = text.to_owned();
    for word in indexes.iter().take(1).flat_map(|(_, query)| plain_words(query)) {
        if !is_known(word, indexes)? {
            let mut nearest = Nearest::to(word);
            for (index, _) in indexes {
                index.each_word(|known, uses| nearest.consider(known, uses))?;
            }
            respelt = nearest.put_in(&respelt, word);
        }
    }
    Ok((respelt != text).then_some(respelt))
}

/// Like [`respell`], with the words of one page.
pub fn respell_within(text: &str, passages: &[Passage], query: &Query) -> Option<String> {
    let texts = || passages.iter().flat_map(|passage| [&passage.tag, &passage.text]);
    let matches = texts().flat_map(|text| query.matches(text).0);
    let known: Vec<_> = matches.map(|found| &query.terms[found.term].word).collect();
    let mut respelt = text.to_owned();
    for word in plain_words(query).filter(|word| !known.contains(word)) {
        let mut nearest = Nearest::to(word);
        texts().for_each(|text| words::split(text, |range, _| nearest.consider(&text[range], 1)));
        respelt = nearest.put_in(&respelt, word);
    }
    (respelt != text).then_some(respelt)
}

fn plain_words(query: &Query) -> impl Iterator<Item = &String> {
    let words = query.terms.iter().map(|term| &term.word);
    words.filter(|word| word.len() >= SHORTEST_WORD && word.chars().all(char::is_alphabetic))
}

fn is_known(word: &str, indexes: &[(&Index, &Query)]) -> Result<bool, Damaged> {
    for (index, query) in indexes {
        let terms = query.terms.iter().filter(|term| term.word == word);
        for (text, _) in terms.flat_map(|term| term.forms()) {
            if !index.postings_of(text)?.is_empty() {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// The best correction of a word so far: the one with the fewest edits, and of those the commonest.
struct Nearest {
    word: String,
    letters: u64,
    reach: usize,
    best: Option<(usize, Reverse<usize>, String)>,
}

impl Nearest {
    fn to(word: &str) -> Self {
        let word = word.to_lowercase();
        let reach = if word.chars().count() > 6 { 2 } else { 1 };
        Self { letters: letters(&word), word, reach, best: None }
    }

    fn consider(&mut self, known: &str, uses: usize) {
        // A quick test before the edit distance: one edit changes the set of letters by at most
        // two.
        if (self.letters ^ letters(known)).count_ones() as usize <= 2 * self.reach {
            let distance = strsim::osa_distance(&self.word, known);
            let own = (distance <= self.reach).then(|| (distance, Reverse(uses), known.to_owned()));
            self.best = self.best.take().into_iter().chain(own).min();
        }
    }

    /// A text with the best word in place of the one that was typed.
    fn put_in(self, text: &str, typed: &str) -> String {
        let Some((_, _, best)) = self.best else { return text.to_owned() };
        let mend = |piece: &str| match piece.strip_prefix(typed) {
            Some(rest) if !rest.starts_with(char::is_alphanumeric) => best.clone() + rest,
            _ => piece.to_owned(),
        };
        text.split_inclusive(|c: char| !c.is_alphanumeric()).map(mend).collect()
    }
}

/// The set of a word's letters, as bits.
fn letters(word: &str) -> u64 {
    word.chars().fold(0, |set, letter| set | 1 << (u32::from(letter) % 64))
}
