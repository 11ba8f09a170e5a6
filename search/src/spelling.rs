//! What a misspelt word may have meant.

use crate::index::{Damaged, Index};
use crate::query::Query;

/// Shorter words have too many neighbours.
pub(crate) const SHORTEST_WORD: usize = 4;

/// The text of a query with each word that no page has replaced by the nearest, if there is any.
pub fn respell(text: &str, indexes: &[(&Index, &Query)]) -> Result<Option<String>, Damaged> {
    let mut respelt = text.to_owned();
    let Some((_, query)) = indexes.first() else { return Ok(None) };
    for word in query.terms.iter().map(|term| &term.word) {
        let is_plain = word.len() >= SHORTEST_WORD && word.chars().all(char::is_alphabetic);
        if is_plain
            && !is_known(word, indexes)?
            && let Some(nearest) = nearest(&word.to_lowercase(), indexes)?
        {
            let pieces = respelt.split_inclusive(|c: char| !c.is_alphanumeric());
            let mend = |piece: &str| match piece.strip_prefix(word) {
                Some(rest) if !rest.starts_with(char::is_alphanumeric) => nearest.clone() + rest,
                _ => piece.to_owned(),
            };
            respelt = pieces.map(mend).collect();
        }
    }
    Ok((respelt != text).then_some(respelt))
}

fn is_known(word: &str, indexes: &[(&Index, &Query)]) -> Result<bool, Damaged> {
    for (index, query) in indexes {
        for term in query.terms.iter().filter(|term| term.word == word) {
            if !index.postings_of(&term.text)?.is_empty() {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// Of the words that the fewest edits lead to, the commonest.
fn nearest(word: &str, indexes: &[(&Index, &Query)]) -> Result<Option<String>, Damaged> {
    let reach = if word.chars().count() > 6 { 2 } else { 1 };
    let letters = |word: &str| word.chars().fold(0u64, |set, c| set | 1 << (u32::from(c) % 64));
    let own = letters(word);
    let mut near = Vec::new();
    for (index, _) in indexes {
        index.each_word(|known, pages| {
            // An edit takes at most one letter away, and adds at most one.
            if (own ^ letters(known)).count_ones() as usize <= 2 * reach {
                let distance = strsim::osa_distance(word, known);
                let order = std::cmp::Reverse(pages);
                near.extend((distance <= reach).then(|| (distance, order, known.to_owned())));
            }
        })?;
    }
    Ok(near.into_iter().min().map(|(_, _, word)| word))
}
