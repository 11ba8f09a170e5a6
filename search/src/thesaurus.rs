//! The table of the words that people use for the manual's words.

use std::ops::Range;

use crate::words::Analyzer;

const TABLE: &str = include_str!("thesaurus.txt");

/// Visits each run of a query's words that the table has, with a word that manuals write for it.
/// `words` are in lower case.
pub(crate) fn look_up(
    words: &[String],
    analyzer: &Analyzer,
    mut visit: impl FnMut(Range<usize>, &str),
) {
    let stems: Vec<_> = words.iter().map(|word| analyzer.term(word)).collect();
    // Comparing the first letters spares stemming most of the table.
    let is_at = |place: usize, word: &str| {
        words.get(place).is_some_and(|own| own.as_bytes().get(..2) == word.as_bytes().get(..2))
            && stems[place] == analyzer.term(word)
    };
    for line in TABLE.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let (typed, written) = line.split_once(": ").unwrap_or((line, line));
        for phrase in typed.split(',').map(str::trim) {
            let starts = (0..words.len()).filter(|&start| {
                words[start].as_bytes().first() == phrase.as_bytes().first()
                    && phrase.split(' ').zip(start..).all(|(word, place)| is_at(place, word))
            });
            for start in starts {
                let run = start..start + phrase.split(' ').count();
                written.split(' ').for_each(|word| visit(run.clone(), word.trim_end_matches(',')));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(query: &str) -> Vec<(Range<usize>, String)> {
        let words: Vec<_> = query.split(' ').map(String::from).collect();
        let mut found = Vec::new();
        look_up(&words, &Analyzer::new(""), |run, word| found.push((run, word.to_owned())));
        found
    }

    #[test]
    fn words_and_phrases_match_by_their_stems() {
        assert_eq!(found("old folders"), [(1..2, "directory".to_owned())]);
        assert!(found("all system calls").contains(&(1..3, "syscall".to_owned())));
        assert_eq!(found("system"), []);
    }

    #[test]
    fn a_line_without_a_colon_goes_both_ways() {
        assert!(found("erase").contains(&(0..1, "delete".to_owned())));
        assert!(found("delete").contains(&(0..1, "erase".to_owned())));
    }
}
