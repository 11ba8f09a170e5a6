//! Searches the text in the pager, even across the line breaks and hyphens that formatting added.

use std::ops::Range;

use regex::RegexBuilder;

use crate::lookup::posix::from_extended;
use crate::output::cells::{self, Cluster};

/// A regular expression for an optional line break inside a word, with or without a hyphen.
const BREAK: &str = "(?:[‐\u{ad}-]?\n *)?";

#[derive(Clone)]
pub struct Search {
    pub query: String,
    pub is_backward: bool,
}

impl Search {
    pub fn new(query: &str, is_backward: bool) -> Option<Self> {
        (!query.is_empty()).then(|| Self { query: query.to_owned(), is_backward })
    }

    /// The same search in the given direction.
    pub fn going(self, is_backward: bool) -> Self {
        Self { is_backward, ..self }
    }

    /// Where the query occurs as a phrase or, failing that, as a regular expression.
    ///
    /// Letter case counts only if the query has a capital.
    pub fn matches(&self, text: &str) -> Vec<Range<usize>> {
        let find = |source: &str| -> Option<Vec<Range<usize>>> {
            let any_case = !self.query.contains(char::is_uppercase);
            let regex = RegexBuilder::new(source)
                .case_insensitive(any_case)
                .multi_line(true)
                .build()
                .ok()?;
            Some(
                regex
                    .find_iter(text)
                    .map(|found| found.range())
                    .filter(|r| !r.is_empty())
                    .collect(),
            )
        };
        let as_phrase = find(&self.phrase()).filter(|found| !found.is_empty());
        let as_posix = || find(&from_extended(&self.query).ok()?);
        as_phrase.or_else(|| find(&self.query)).or_else(as_posix).unwrap_or_default()
    }

    /// The query as a regular expression for literal text. It allows line breaks, wider spaces, and
    /// typographic dashes and quotes.
    fn phrase(&self) -> String {
        let cluster = |Cluster { text, .. }| match text {
            "-" => "[-‐−]".to_owned(),
            "'" => "['‘’]".to_owned(),
            "\"" => "[\"“”]".to_owned(),
            _ => regex::escape(text),
        };
        // A word is never broken after a full stop, so `a.b` must not match across lines.
        let word = |word| {
            let pieces: Vec<_> = cells::clusters(word).map(cluster).collect();
            pieces.join(BREAK).replace(&format!(r"\.{BREAK}"), r"\.")
        };
        self.query.split(' ').map(word).collect::<Vec<_>>().join(r"\s+")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn count(query: &str, text: &str) -> usize {
        Search::new(query, false).unwrap().matches(text).len()
    }

    #[test]
    fn phrases_match_across_lines_and_hyphens() {
        assert_eq!(count("long listing", "a long  list‐\n   ing, a long\n   listing"), 2);
    }

    #[test]
    fn a_capital_makes_case_count() {
        assert_eq!((count("file", "FILE File"), count("File", "FILE File")), (2, 1));
    }

    #[test]
    fn what_is_no_phrase_may_be_a_regular_expression() {
        assert_eq!((count("^ +-a", "x -a\n  -a\n"), count("a.b", "a.b axb")), (1, 1));
        assert_eq!((count("a.b", "a.\nb axb ayb"), count("[][]", "[a]")), (2, 2));
    }
}
