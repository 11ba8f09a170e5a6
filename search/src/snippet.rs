//! The part of a passage that is shown, with the words that were asked for.

use std::ops::Range;

use crate::query::{Match, Query};

/// About two lines of a terminal.
const LENGTH: usize = 150;
/// How far before the first word the start of its sentence is looked for.
const LEAD: usize = 50;
const ELLIPSIS: &str = "...";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Snippet {
    pub text: String,
    /// The byte ranges of the words that match, in order and not overlapping.
    pub marks: Vec<Range<usize>>,
}

impl Snippet {
    pub fn whole(text: &str, query: &Query) -> Self {
        let mut marks: Vec<Range<usize>> = Vec::new();
        for Match { mut range, .. } in query.matches(text).0 {
            while let Some(last) = marks.pop_if(|last| last.end >= range.start) {
                range = last.start.min(range.start)..last.end.max(range.end);
            }
            marks.push(range);
        }
        Self { text: text.to_owned(), marks }
    }

    /// The earliest stretch of a text that has the most query terms, with `...` where it is cut.
    pub fn best(text: &str, query: &Query) -> Self {
        let matches = query.matches(text).0;
        let terms_from = |first: usize| {
            let end = matches[first].range.start + LENGTH - LEAD;
            let near = matches[first..].iter().take_while(|found| found.range.start < end);
            near.fold(0u32, |terms, found| terms | 1 << found.term).count_ones()
        };
        let best = (0..matches.len()).rev().max_by_key(|&first| terms_from(first));
        let first = best.map_or(0, |first| matches[first].range.start);
        let earliest = text.floor_char_boundary(first.saturating_sub(LEAD));
        let (start, before) = match text[earliest..first].rfind(". ") {
            _ if earliest == 0 || text.len() <= LENGTH => (0, ""),
            Some(stop) => (earliest + stop + 2, ""),
            None => (earliest + text[earliest..first].find(' ').map_or(0, |at| at + 1), ELLIPSIS),
        };
        let rest = &text[start..];
        let shown = &rest[..rest.floor_char_boundary(LENGTH)];
        let (shown, after) = match shown.rfind(' ').filter(|&space| space > LENGTH - LEAD) {
            _ if shown.len() == rest.len() => (shown, ""),
            space => (&shown[..space.unwrap_or(shown.len())], ELLIPSIS),
        };
        Self::whole(&[before, shown, after].concat(), query)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_text_is_cut_around_its_matches() {
        let text = format!("{0}. Removes empty directories. {0}", "word ".repeat(60));
        let snippet = Snippet::best(&text, &Query::new("remove a directory", ""));
        assert!(snippet.text.starts_with("Removes empty") && snippet.text.ends_with("word..."));
        assert_eq!(snippet.marks, [0..7, 14..25]);
    }
}
