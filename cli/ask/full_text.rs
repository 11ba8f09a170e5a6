//! Ranked search of the whole manual, or of one page.

use std::sync::Arc;

use rman_manpath::{PageFile, Refresh};
use rman_search::{Damaged, Index, Passage, Query, Snippet};
use rman_syntax::PageReference;

use super::limits::report_stop;
use super::text_index::{self, UpdateOptions};
use crate::format::render::Renderer;
use crate::lookup::library::Library;
use crate::output::report::Failure;

/// In a hierarchy with up to this many pages, every file is checked for changes, since the user may
/// be editing them. In a larger one only the directories are checked, which notices pages being
/// installed.
const MOST_CHECKED_FILES: usize = 500;

/// A search request.
pub struct Question<'a> {
    pub words: &'a str,
    pub is_wanted_section: &'a dyn Fn(&str) -> bool,
    /// The most hits to return.
    pub most: usize,
    /// Whether a progress bar may be drawn while pages are indexed.
    pub shows_progress: bool,
}

/// One search result: a page, and its passage that matches best.
pub struct Hit {
    pub name: String,
    pub section: String,
    pub summary: Snippet,
    /// The anchor of the entry or section that holds the passage.
    pub anchor: Option<String>,
    pub heading: Option<String>,
    /// The tag of the entry that holds the passage, such as `-a, --all`.
    pub entry: Option<Snippet>,
    pub text: Snippet,
    pub score: f32,
}

#[derive(Default)]
pub struct Answer {
    pub hits: Vec<Hit>,
    /// The query with its spelling corrected, if it has a word that no page has. If the original
    /// query found nothing, the hits are for this one.
    pub respelt: Option<String>,
    /// Whether a quoted phrase was not found, so that the hits match only its separate words.
    pub lacks_phrases: bool,
}

impl Hit {
    fn new(page: [&str; 3], passage: Option<&Passage>, score: f32, query: &Query) -> Self {
        let [name, section, summary] = page;
        let filled = |text: &String| Some(text.clone()).filter(|text| !text.is_empty());
        Self {
            name: name.to_owned(),
            section: section.to_owned(),
            summary: Snippet::whole(summary, query),
            anchor: passage.and_then(|p| filled(&p.anchor)),
            heading: passage.and_then(|p| filled(&p.heading)),
            entry: passage.and_then(|p| filled(&p.tag)).map(|tag| Snippet::whole(&tag, query)),
            text: passage.map(|p| Snippet::best(&p.text, query)).unwrap_or_default(),
            score,
        }
    }

    /// `name(section)#anchor`, at which the pager opens this hit.
    pub fn address(&self) -> String {
        let anchor = self.anchor.as_ref().map(|anchor| format!("#{anchor}"));
        self.reference() + &anchor.unwrap_or_default()
    }

    /// `name(section)`, or only the name for a file outside the manual.
    pub fn reference(&self) -> String {
        PageReference::new(&self.name, &self.section).to_string()
    }
}

/// Ranks the pages of the whole manual.
pub fn search_manual(library: &Arc<Library>, question: &Question<'_>) -> Result<Answer, Failure> {
    with_indexes(library, question.shows_progress, |indexes| answer(indexes, question))
}

/// Calls `read` with the search index and the locale of each hierarchy. The indexes are built or
/// updated as needed.
pub fn with_indexes<T>(
    library: &Arc<Library>,
    shows_progress: bool,
    read: impl Fn(&[(Index, &str)]) -> Result<T, Damaged>,
) -> Result<T, Failure> {
    let attempt = |reads_everything| -> Result<_, Failure> {
        let options = UpdateOptions { reads_everything, shows_progress };
        let (manual, mut indexes) = (library.manual()?, Vec::new());
        for (hierarchy, names) in
            manual.hierarchies().iter().zip(library.indexes(Refresh::Directories)?)
        {
            let is_small = names.entries().nth(MOST_CHECKED_FILES).is_none();
            let checked = is_small.then(|| hierarchy.index(&manual.roots, Refresh::Files));
            let names = checked.as_ref().unwrap_or(names);
            let updated = text_index::update(library, hierarchy, names, options)?;
            let root = hierarchy.root.display();
            library.debug(format_args!("{root}: {} pages read for searching", updated.read));
            indexes.push((updated.index, hierarchy.locale().unwrap_or_default()));
        }
        Ok(read(&indexes))
    };
    // An index is read lazily, so corruption may show only during the search. Then rebuild it.
    attempt(false)?.or_else(|Damaged| attempt(true)?.map_err(text_index::too_large))
}

/// Searches the indexes, each of which comes with its locale. If nothing matches, it tries again
/// without phrases, and then with corrected spelling.
fn answer(indexes: &[(Index, &str)], question: &Question<'_>) -> Result<Answer, Damaged> {
    let queries = |words: &str| -> Result<Vec<Query>, Damaged> {
        indexes.iter().map(|(index, locale)| Query::new(words, locale).with_halves(index)).collect()
    };
    let hits = |queries: &[Query]| -> Result<Vec<Hit>, Damaged> {
        let pairs = paired(indexes, queries);
        let found = rman_search::rank_pages(&pairs, question.is_wanted_section, question.most)?;
        let hit = |hit: &rman_search::PageHit| {
            let page = [&*hit.page.name, &hit.page.section, &hit.page.summary];
            Hit::new(page, hit.passage.as_ref(), hit.score, &queries[hit.index])
        };
        Ok(found.iter().map(hit).collect())
    };
    let asked = queries(question.words)?;
    let respelt = rman_search::respell(question.words, &paired(indexes, &asked))?;
    let mut answer = Answer { hits: hits(&asked)?, respelt: respelt.clone(), lacks_phrases: false };
    if answer.hits.is_empty() && asked.iter().any(Query::has_phrases) {
        let loose: Vec<_> = asked.into_iter().map(Query::without_phrases).collect();
        (answer.hits, answer.lacks_phrases) = (hits(&loose)?, true);
    }
    if let Some(respelt) = respelt.as_ref().filter(|_| answer.hits.is_empty()) {
        (answer.hits, answer.lacks_phrases) = (hits(&queries(respelt)?)?, false);
    }
    Ok(answer)
}

fn paired<'a>(indexes: &'a [(Index, &str)], queries: &'a [Query]) -> Vec<(&'a Index, &'a Query)> {
    indexes.iter().map(|(index, _)| index).zip(queries).collect()
}

/// Ranks the entries and paragraphs of one page. This needs no index.
pub fn search_page(
    page: &PageFile,
    renderer: &Renderer,
    question: &Question<'_>,
) -> Result<Answer, Failure> {
    let structure = renderer.structure(page)?;
    report_stop(page, &structure);
    let manual = structure.into_manual();
    let passages = rman_search::passages(&manual);
    let (name, section) = (page.title.name(), page.title.section());
    let hits = |query: &Query| -> Vec<Hit> {
        let ranked = rman_search::rank_passages(&manual, &passages, query).into_iter();
        let page = [name, section, &manual.summary];
        let hit = |(index, score): (usize, f32)| Hit::new(page, passages.get(index), score, query);
        ranked.take(question.most).map(hit).collect()
    };
    let query = |words: &str| Query::new(words, &page.language().unwrap_or_default());
    let asked = query(question.words);
    let mut answer = Answer { hits: hits(&asked), ..Answer::default() };
    if answer.hits.is_empty() && asked.has_phrases() {
        (answer.hits, answer.lacks_phrases) = (hits(&asked.without_phrases()), true);
    }
    // A correctly spelt word is often absent from a single page, so spelling is corrected only if
    // nothing at all was found.
    if answer.hits.is_empty()
        && let Some(respelt) =
            rman_search::respell_within(question.words, &passages, &query(question.words))
    {
        answer = Answer {
            hits: hits(&query(&respelt)),
            respelt: Some(respelt.clone()),
            lacks_phrases: false,
        };
    }
    Ok(answer)
}
