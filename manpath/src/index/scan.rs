//! Bringing an index up to date with the files.

use std::collections::{HashMap, HashSet};
use std::fs::{self, DirEntry, Metadata};
use std::path::PathBuf;
use std::time::Duration;

use rayon::prelude::*;

use super::format::{self, Record};
use super::{Changes, Index, UNKNOWN_SUBJECT, key, stamp};
use crate::file_name::{same_name, without_suffix};
use crate::hierarchy::{Directory, Holds};
use crate::summary::NameSection;
use crate::{Hierarchy, PageFile, SIZE_LIMIT};

/// How much of a page is read in the hope of seeing its NAME section end.
const HEAD_SIZES: [usize; 4] = [2 << 10, 6 << 10, 64 << 10, SIZE_LIMIT];
/// Fewer files than this do not repay starting threads.
const PARALLEL_FILES: usize = 64;

/// A file's record, with text of its own.
#[derive(Default)]
struct Scanned {
    directory: usize,
    file: String,
    stamp: String,
    aliases: String,
    description: String,
    was_read: bool,
}

struct Scanner<'a> {
    hierarchy: &'a Hierarchy,
    manpath: &'a [PathBuf],
    /// The old records, by the directory's present place and the file's name.
    old: HashMap<(usize, &'a str), Record<'a>>,
    /// The `name.section` of each source, whose cat pages need not be read.
    sources: HashSet<&'a str>,
}

/// Builds an index's bytes, reading only the files that `old` has no current record of.
///
/// Unless `every_file` is set, a directory whose stamp is unchanged is not looked into.
pub(super) fn scan(
    hierarchy: &Hierarchy,
    manpath: &[PathBuf],
    old: &Index,
    every_file: bool,
) -> (Vec<u8>, Changes) {
    let directories = hierarchy.directories();
    let stamp_of = |d: &Directory| d.path.metadata().map_or(String::new(), |m| settled_stamp(&m));
    let stamps: Vec<_> = directories.iter().map(|d| (key(d), stamp_of(d))).collect();
    // Any change to the sources can turn a cat page into a stray, so cat directories never rest.
    let is_unchanged = |(directory, (key, stamp)): (&Directory, &(String, String))| {
        let may_rest = !every_file && directory.holds == Holds::Sources && !stamp.is_empty();
        may_rest && old.directories().any(|known| known == (key, stamp))
    };
    let unchanged: Vec<bool> = directories.iter().zip(&stamps).map(is_unchanged).collect();
    let places: Vec<Option<usize>> = (old.directories())
        .map(|(known, _)| stamps.iter().position(|(key, _)| key == known))
        .collect();

    let mut scanner = Scanner { hierarchy, manpath, old: HashMap::new(), sources: HashSet::new() };
    let mut records = Vec::new();
    let mut old_count = 0;
    for record in format::records(old.records()) {
        old_count += 1;
        match places.get(record.directory).copied().flatten() {
            Some(directory) if unchanged[directory] => records.push(Record { directory, ..record }),
            Some(directory) => _ = scanner.old.insert((directory, record.file), record),
            None => {}
        }
    }
    let holds_sources = |place: usize| directories[place].holds == Holds::Sources;
    let sources = scanner.scan_all(|place| holds_sources(place) && !unchanged[place]);
    records.extend(sources.iter().map(Scanned::record));
    if directories.iter().any(|directory| directory.holds != Holds::Sources) {
        scanner.sources = records.iter().map(|record| without_suffix(record.file)).collect();
    }
    let cats = scanner.scan_all(|place| !holds_sources(place));
    records.extend(cats.iter().map(Scanned::record));

    let scanned = sources.iter().chain(&cats);
    let is_added = |s: &&Scanned| !scanner.old.contains_key(&(s.directory, &s.file));
    let kept = records.len() - scanned.clone().filter(is_added).count();
    let read = scanned.filter(|file| file.was_read).count();
    (format::write(&stamps, &records), Changes { read, removed: old_count - kept.min(old_count) })
}

impl Scanned {
    fn record(&self) -> Record<'_> {
        let Self { directory, file, stamp, aliases, description, .. } = self;
        Record { directory: *directory, file, stamp, aliases, description }
    }
}

impl Scanner<'_> {
    fn scan_all(&self, is_wanted: impl Fn(usize) -> bool) -> Vec<Scanned> {
        let directories = self.hierarchy.directories().iter().enumerate();
        let mut files: Vec<(usize, DirEntry)> = Vec::new();
        for (place, directory) in directories.filter(|&(place, _)| is_wanted(place)) {
            let entries = fs::read_dir(&directory.path).into_iter().flatten();
            files.extend(entries.map_while(Result::ok).map(|entry| (place, entry)));
        }
        let scan = |(place, entry): &(usize, DirEntry)| self.scan_file(*place, entry);
        let pool = (files.len() >= PARALLEL_FILES).then(|| rayon::ThreadPoolBuilder::new().build());
        match pool {
            Some(Ok(pool)) => pool.install(|| files.par_iter().filter_map(scan).collect()),
            _ => files.iter().filter_map(scan).collect(),
        }
    }

    fn scan_file(&self, place: usize, entry: &DirEntry) -> Option<Scanned> {
        let directory = &self.hierarchy.directories()[place];
        let file = entry.file_name().into_string().ok().filter(|f| !f.contains(['\t', '\n']))?;
        let name = directory.page_in(&file)?.name;
        if self.sources.contains(without_suffix(&file)) {
            return Some(Scanned { directory: place, file, ..Scanned::default() });
        }
        let metadata = match entry.metadata().ok()? {
            link if link.is_symlink() => entry.path().metadata(),
            direct => Ok(direct),
        };
        // A file that cannot be read keeps a record, so that a search still tries it.
        let mut stamp = metadata.map_or(String::new(), |metadata| settled_stamp(&metadata));
        let current = self.old.get(&(place, &file)).filter(|old| old.stamp == stamp);
        let current = current.filter(|_| !stamp.is_empty());
        let (aliases, description) = match current {
            Some(old) => (old.aliases.to_owned(), old.description.to_owned()),
            None => {
                let summary = self.summarize(directory, &file, name);
                // What a stub says can change while the stub does not.
                if summary.as_ref().is_none_or(|(_, _, through_stub)| *through_stub) {
                    stamp.clear();
                }
                summary.map(|(aliases, description, _)| (aliases, description)).unwrap_or_default()
            }
        };
        let was_read = current.is_none();
        Some(Scanned { directory: place, stamp, aliases, description, was_read, file })
    }

    /// A page's other names, its description, and whether they came from another file.
    fn summarize(&self, at: &Directory, file: &str, name: &str) -> Option<(String, String, bool)> {
        let path = at.path.join(file);
        let (section, through_stub) = HEAD_SIZES.into_iter().find_map(|size| {
            let page =
                PageFile::installed(self.hierarchy, path.clone(), at.holds, self.manpath, size);
            let page = page.ok()?;
            let section = NameSection::of_page(&page.text().ok()?, page.is_formatted);
            (section.is_closed || !page.contents.is_cut).then(|| (section, page.path != path))
        })?;
        let summaries = section.summaries();
        let own = summaries.iter().find(|line| line.names.iter().any(|n| same_name(n, name)));
        let description = own.or(summaries.first()).map(|line| line.description.as_str());
        let description = description.filter(|text| !text.is_empty()).unwrap_or(UNKNOWN_SUBJECT);
        let names = summaries.iter().flat_map(|line| &line.names).map(String::as_str);
        let aliases: Vec<&str> = names.filter(|n| *n != name && !n.contains(' ')).collect();
        Some((aliases.join(","), description.to_owned(), through_stub))
    }
}

/// The stamp of something that has just changed is empty, which matches nothing: the clock
/// of a file system ticks coarsely, and a second change could get the same time.
fn settled_stamp(metadata: &Metadata) -> String {
    let Ok(modified) = metadata.modified() else { return String::new() };
    let since_epoch = modified.duration_since(std::time::UNIX_EPOCH).unwrap_or_default();
    let tick = Duration::from_millis(if since_epoch.subsec_nanos() == 0 { 2000 } else { 20 });
    if modified.elapsed().is_ok_and(|age| age < tick) { String::new() } else { stamp(metadata) }
}
