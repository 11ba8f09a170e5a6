//! Files of questions, and asking them.

use rman_search::{Index, PageHit, PageRecord, Query, Weights, rank_pages};

use crate::regression::Example;

pub struct Question {
    pub file: String,
    pub kind: String,
    pub words: String,
    /// The pages that answer it, each as `name(section)` or only a name.
    pub acceptable: Vec<String>,
    /// What the question counts for in the fit.
    pub weight: f32,
}

/// Reads rows of a kind, a question and its pages, with tabs between them. The first row names the
/// columns, and a line that starts with `#` is a comment.
pub fn read(file: &str) -> Result<Vec<Question>, String> {
    let text = std::fs::read_to_string(file).map_err(|error| format!("{file}: {error}"))?;
    let rows = text.lines().zip(1..).filter(|(row, _)| !row.starts_with('#')).skip(1);
    // A large file counts for more than a small one, but does not drown it.
    let weight = 1.0 / (rows.clone().count() as f32).sqrt();
    let question = |(row, line): (&str, usize)| match row.split('\t').collect::<Vec<_>>()[..] {
        [kind, words, pages, ..] if !pages.is_empty() => Ok(Question {
            file: file.to_owned(),
            kind: kind.to_owned(),
            words: words.to_owned(),
            acceptable: pages.split(' ').map(String::from).collect(),
            weight,
        }),
        _ => Err(format!("{file}:{line}: expected a kind, a question and its pages")),
    };
    rows.map(question).collect()
}

impl Question {
    pub fn accepts(&self, page: &PageRecord) -> bool {
        let reference = format!("{}({})", page.name, page.section);
        self.acceptable.iter().any(|own| *own == reference || *own == page.name)
    }

    /// Questions about one page share a fold, so that none is tested on what its twin has taught.
    pub fn fold(&self, folds: usize) -> usize {
        let name = self.acceptable[0].bytes().take_while(|&byte| byte != b'(');
        name.fold(0, |hash, byte| (hash * 31 + usize::from(byte)) % 1009) % folds
    }

    pub fn search(&self, index: &Index, weights: Weights, most: usize) -> Vec<PageHit> {
        Query::with_weights(&self.words, "", weights)
            .with_halves(index)
            .and_then(|query| rank_pages(&[(index, &query)], &|_| true, most))
            .expect("the index is damaged")
    }

    pub fn example(&self, index: &Index, weights: Weights, depth: usize) -> Example {
        let hits = self.search(index, weights, depth);
        let pages = hits.iter().map(|hit| (hit.signals.values(), self.accepts(&hit.page)));
        Example { pages: pages.collect(), weight: self.weight }
    }
}
