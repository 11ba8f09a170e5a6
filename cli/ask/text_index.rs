//! Keeping the full-text index of a hierarchy in step with its whatis index.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use rman_manpath::{Error, Hierarchy, PageFile, StampedEntry, parallel};
use rman_search::{Damaged, Index, MOST_TERMS, PageRecord, Segment, Source};

use super::limits::report_stop;
use crate::format::render::Renderer;
use crate::lookup::library::Library;
use crate::output::progress;
use crate::output::report::{self, Failure, Status};

const EXTENSION: &str = "search";

/// What is to be done besides bringing an index up to date.
#[derive(Clone, Copy)]
pub struct Effort {
    pub reads_everything: bool,
    pub shows_progress: bool,
}

pub struct Updated {
    pub index: Index,
    /// How many pages were read.
    pub read: usize,
    /// Why the index is only in memory.
    pub store_error: Option<Error>,
}

/// The full-text index of a hierarchy, after reading the pages that have changed.
pub fn update(
    library: &Arc<Library>,
    hierarchy: &Hierarchy,
    names: &rman_manpath::Index,
    effort: Effort,
) -> Result<Updated, Failure> {
    let state = names.fingerprint();
    let mut old = None;
    for file in hierarchy.companions(EXTENSION).into_iter().filter(|_| !effort.reads_everything) {
        match Index::open(Source::of_file(file)) {
            Ok(index) if index.state() == state => {
                return Ok(Updated { index, read: 0, store_error: None });
            }
            other => old = old.or(other.ok()),
        }
    }
    // The index is shared, so no option of this run may shape it.
    let renderer = Renderer::plain(Arc::clone(library))?;
    let builder = Builder { hierarchy, manpath: &library.manual()?.roots, renderer, effort };
    let pages = names.own_pages();
    let built = builder.build(&state, &pages, old.as_ref());
    let (bytes, read) =
        built.or_else(|Damaged| builder.build(&state, &pages, None)).map_err(damage)?;
    let is_worth_storing = !pages.is_empty() || old.is_some();
    let store_error =
        is_worth_storing.then(|| hierarchy.store_companion(EXTENSION, &bytes).err()).flatten();
    Ok(Updated { index: Index::open(Source::Memory(bytes)).map_err(damage)?, read, store_error })
}

pub fn damage(_: Damaged) -> Failure {
    Failure::new(Status::Failed, "the manual is too large for the search index")
}

struct Builder<'a> {
    hierarchy: &'a Hierarchy,
    manpath: &'a [PathBuf],
    renderer: Renderer,
    effort: Effort,
}

impl Builder<'_> {
    /// The bytes of the index, and how many pages were read for it.
    fn build(
        &self,
        state: &str,
        pages: &[StampedEntry<'_>],
        old: Option<&Index>,
    ) -> Result<(Vec<u8>, usize), Damaged> {
        let mut unread: HashSet<_> = pages.iter().map(|page| (&*page.key, page.stamp)).collect();
        let records = old.iter().flat_map(|old| (0..old.page_count()).map(|page| old.page(page)));
        let records = records.collect::<Result<Vec<_>, _>>()?;
        let mut kept = Vec::new();
        for (number, record) in records.iter().enumerate() {
            if !record.stamp.is_empty() && unread.remove(&(&*record.file, &*record.stamp)) {
                kept.push(number);
            }
        }
        let unread: Vec<_> =
            pages.iter().filter(|p| unread.contains(&(&*p.key, p.stamp))).collect();
        let bytes = Index::merge(state, old.map(|old| (old, &kept[..])), self.read(&unread))?;
        Ok((bytes, unread.len()))
    }

    fn read(&self, pages: &[&StampedEntry<'_>]) -> Vec<Segment> {
        let progress =
            progress::bar("Indexing", if self.effort.shows_progress { pages.len() } else { 0 });
        // A thread takes a segment for one page, so there come to be as many as there are threads.
        let idle = Mutex::new(Vec::new());
        let idle_segments = || idle.lock().unwrap_or_else(PoisonError::into_inner);
        parallel::filter_map(pages, |StampedEntry { entry, key, stamp }| {
            progress.inc(1);
            let file = PageFile::of_entry(self.hierarchy, entry, self.manpath).ok()?;
            let structure = self.renderer.structure(&file).ok()?;
            if !structure.is_complete() || file.contents.is_cut {
                // The page's start is indexed, and a search of the whole manual still succeeds.
                progress.suspend(|| report_stop(&file, &structure));
            }
            let segment = idle_segments().pop();
            let mut segment = segment
                .unwrap_or_else(|| Segment::new(self.hierarchy.locale().unwrap_or_default()));
            let record = PageRecord::new(key, stamp, entry.name, entry.section);
            if !segment.add(record, structure.manual()) {
                let cause =
                    format!("the page has passed the limit of {MOST_TERMS} different words");
                progress.suspend(|| report::say(format_args!("{}: {cause}", file.path.display())));
            }
            idle_segments().push(segment);
            None::<()>
        });
        progress.finish_and_clear();
        std::mem::take(&mut idle_segments())
    }
}
