//! Builds and updates a hierarchy's full-text index. The hierarchy's whatis index tells which pages
//! exist and which have changed.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use rman_manpath::{Error, Hierarchy, PageFile, StampedEntry, parallel};
use rman_search::{Damaged, Index, PageRecord, Segment, Storage};

use super::limits::report_stop;
use crate::format::render::Renderer;
use crate::lookup::library::Library;
use crate::output::progress;
use crate::output::report::{self, Failure, Status};

const EXTENSION: &str = "search";

/// Options for [`update`].
#[derive(Clone, Copy)]
pub struct UpdateOptions {
    /// Whether to ignore the stored index, and read every page again.
    pub reads_everything: bool,
    pub shows_progress: bool,
}

pub struct Updated {
    pub index: Index,
    /// How many pages were read.
    pub read: usize,
    /// The error, if the index could not be saved and exists only in memory.
    pub store_error: Option<Error>,
}

/// Returns a hierarchy's full-text index, after indexing the pages that are new or changed. `names`
/// is the hierarchy's whatis index.
pub fn update(
    library: &Arc<Library>,
    hierarchy: &Hierarchy,
    names: &rman_manpath::Index,
    options: UpdateOptions,
) -> Result<Updated, Failure> {
    let state = names.fingerprint();
    let mut old = None;
    for file in hierarchy.companions(EXTENSION).into_iter().filter(|_| !options.reads_everything) {
        match Index::open(Storage::of_file(file)) {
            Ok(index) if index.state() == state => {
                return Ok(Updated { index, read: 0, store_error: None });
            }
            other => old = old.or(other.ok()),
        }
    }
    // The stored index serves every later run, so this run's options must not affect it.
    let renderer = Renderer::plain(Arc::clone(library))?;
    let builder = Builder { hierarchy, manpath: &library.manual()?.roots, renderer, options };
    let pages = names.own_pages();
    let built = builder.build(&state, &pages, old.as_ref());
    let (bytes, read) =
        built.or_else(|Damaged| builder.build(&state, &pages, None)).map_err(too_large)?;
    let is_worth_storing = !pages.is_empty() || old.is_some();
    let store_error =
        is_worth_storing.then(|| hierarchy.store_companion(EXTENSION, &bytes).err()).flatten();
    Ok(Updated {
        index: Index::open(Storage::Memory(bytes)).map_err(too_large)?,
        read,
        store_error,
    })
}

/// The failure for an index that is invalid even when freshly built, which means it overflowed.
pub fn too_large(_: Damaged) -> Failure {
    Failure::new(Status::Failed, "the manual is too large for the search index")
}

struct Builder<'a> {
    hierarchy: &'a Hierarchy,
    manpath: &'a [PathBuf],
    renderer: Renderer,
    options: UpdateOptions,
}

impl Builder<'_> {
    /// Builds an index, and reuses the unchanged pages of `old`. Returns its bytes, and the number
    /// of pages that had to be read.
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
            progress::bar("Indexing", if self.options.shows_progress { pages.len() } else { 0 });
        // A pool of segments (partial indexes). A thread borrows one for each page, so there are
        // never more segments than threads.
        let idle = Mutex::new(Vec::new());
        let idle_segments = || idle.lock().unwrap_or_else(PoisonError::into_inner);
        parallel::filter_map(pages, |StampedEntry { entry, key, stamp }| {
            progress.inc(1);
            let file = PageFile::of_entry(self.hierarchy, entry, self.manpath).ok()?;
            let structure = self.renderer.structure(&file).ok()?;
            if !structure.is_complete() || file.contents.is_cut {
                // Only warn: the part that was read is indexed, and the search goes on.
                progress.suspend(|| report_stop(&file, &structure));
            }
            let segment = idle_segments().pop();
            let mut segment = segment
                .unwrap_or_else(|| Segment::new(self.hierarchy.locale().unwrap_or_default()));
            let record = PageRecord::new(key, stamp, entry.name, entry.section);
            if !segment.add(record, structure.manual()) {
                let cause = "the page has passed the limit of different words";
                progress.suspend(|| report::say(format_args!("{}: {cause}", file.path.display())));
            }
            idle_segments().push(segment);
            None::<()>
        });
        progress.finish_and_clear();
        std::mem::take(&mut idle_segments())
    }
}
