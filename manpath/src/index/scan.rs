//! Bringing an index up to date with the files.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::{fs, io};

use rman_syntax::NameSection;

use super::format::{self, Record};
use super::stamp::{self, FOLLOWS_NEIGHBOUR, UNCERTAIN};
use super::{Changes, Index, UNKNOWN_SUBJECT, key};
use crate::file_name::{same_name, without_suffix};
use crate::hierarchy::{Directory, Holds};
use crate::{Hierarchy, PageFile, SIZE_LIMIT, parallel};

/// How much of a page is read at each attempt, until the end of its NAME section is seen.
const HEAD_SIZES: [usize; 4] = [2 << 10, 6 << 10, 64 << 10, SIZE_LIMIT];

/// A file's record, with owned strings.
#[derive(Default)]
struct Scanned {
    directory: usize,
    file: String,
    stamp: String,
    aliases: String,
    description: String,
    was_read: bool,
}

#[derive(Clone, Copy)]
struct Scanner<'a> {
    hierarchy: &'a Hierarchy,
    manpath: &'a [PathBuf],
}

/// Builds an index's bytes, reading only the files that `old` has no current record of.
///
/// Unless `every_file` is set, a directory whose stamp is unchanged is not listed, and of its
/// files only those with a marked stamp are checked.
pub(super) fn scan(
    hierarchy: &Hierarchy,
    manpath: &[PathBuf],
    old: &Index,
    every_file: bool,
) -> (Vec<u8>, Changes) {
    let directories = hierarchy.directories();
    let mut stamps: Vec<_> = directories.iter().map(|d| (key(d), directory_stamp(d))).collect();
    // Removing a source turns its cat page into a stray, so cat directories are always listed
    // again.
    let is_unchanged = |(directory, (key, stamp)): (&Directory, &(String, String))| {
        let may_rest = !every_file && directory.holds == Holds::Sources && !stamp.is_empty();
        may_rest && old.directories().any(|known| known == (key, stamp))
    };
    let unchanged: Vec<bool> = directories.iter().zip(&stamps).map(is_unchanged).collect();
    let places: Vec<Option<usize>> = (old.directories())
        .map(|(known, _)| stamps.iter().position(|(key, _)| key == known))
        .collect();

    let (mut records, mut to_check, mut files) = (Vec::new(), HashMap::new(), Vec::new());
    let mut old_count = 0;
    for record in format::records(old.records()) {
        old_count += 1;
        let Some(directory) = places.get(record.directory).copied().flatten() else { continue };
        if unchanged[directory] && !record.stamp.starts_with([FOLLOWS_NEIGHBOUR, UNCERTAIN]) {
            records.push(Record { directory, ..record });
            continue;
        }
        files.extend(unchanged[directory].then(|| (directory, record.file.to_owned())));
        to_check.insert((directory, record.file), record);
    }
    for (place, directory) in directories.iter().enumerate().filter(|&(at, _)| !unchanged[at]) {
        match pages_in(directory) {
            Ok(names) => files.extend(names.into_iter().map(|name| (place, name))),
            // A directory that could not be listed gets no stamp, so the next run tries it again.
            Err(_) => stamps[place].1.clear(),
        }
    }

    let scanner = Scanner { hierarchy, manpath };
    let check = |(place, file): &(usize, String)| {
        Some(scanner.scan_file(*place, file, to_check.get(&(*place, file)).copied()))
    };
    let (sources, cats): (Vec<_>, Vec<_>) =
        files.into_iter().partition(|&(place, _)| directories[place].holds == Holds::Sources);
    let sources = parallel::filter_map(&sources, check);
    records.extend(sources.iter().map(Scanned::record));
    let with_source: HashSet<&str> =
        records.iter().filter(|_| !cats.is_empty()).map(|r| without_suffix(r.file)).collect();
    let cats = parallel::filter_map(&cats, |cat @ (place, file)| {
        match with_source.contains(without_suffix(file)) {
            true => Some(Scanned { directory: *place, file: file.clone(), ..Scanned::default() }),
            false => check(cat),
        }
    });
    records.extend(cats.iter().map(Scanned::record));

    let scanned = sources.iter().chain(&cats);
    let is_added = |s: &&Scanned| !to_check.contains_key(&(s.directory, &s.file));
    let kept = records.len() - scanned.clone().filter(is_added).count();
    let read = scanned.filter(|file| file.was_read).count();
    (format::write(&stamps, &records), Changes { read, removed: old_count - kept.min(old_count) })
}

/// Whether reading a record's file again would give the same record.
pub(super) fn still_holds(hierarchy: &Hierarchy, manpath: &[PathBuf], old: Record<'_>) -> bool {
    let scanner = Scanner { hierarchy, manpath };
    old.directory < hierarchy.directories().len()
        && scanner.scan_file(old.directory, old.file, Some(old)).record() == old
}

fn directory_stamp(directory: &Directory) -> String {
    let metadata = directory.path.metadata().ok().filter(stamp::is_settled);
    metadata.as_ref().map(stamp::of_directory).unwrap_or_default()
}

/// The files that are named like pages of a directory.
fn pages_in(directory: &Directory) -> io::Result<Vec<String>> {
    let mut names = Vec::new();
    let entries = match fs::read_dir(&directory.path) {
        Err(error) if error.kind() == io::ErrorKind::NotADirectory => return Ok(names),
        entries => entries?,
    };
    for entry in entries {
        let is_page =
            |file: &String| !file.contains(['\t', '\n']) && directory.page_in(file).is_some();
        names.extend(entry?.file_name().into_string().ok().filter(is_page));
    }
    Ok(names)
}

impl Scanned {
    fn record(&self) -> Record<'_> {
        let Self { directory, file, stamp, aliases, description, .. } = self;
        Record { directory: *directory, file, stamp, aliases, description }
    }
}

impl Scanner<'_> {
    fn scan_file(self, place: usize, file: &str, old: Option<Record<'_>>) -> Scanned {
        let directory = &self.hierarchy.directories()[place];
        let path = directory.path.join(file);
        let mut metadata = path.symlink_metadata();
        let is_link = metadata.as_ref().is_ok_and(fs::Metadata::is_symlink);
        if is_link {
            metadata = path.metadata();
        }
        let own = metadata.ok().filter(stamp::is_settled).as_ref().map(stamp::of_file);
        let mut scanned = Scanned { directory: place, file: file.to_owned(), ..Scanned::default() };
        let is_current = |old: &Record<'_>| {
            let unmarked = old.stamp.trim_start_matches([FOLLOWS_NEIGHBOUR, UNCERTAIN]);
            own.as_deref() == Some(unmarked) && is_link == (unmarked != old.stamp)
        };
        if let Some(Record { stamp, aliases, description, .. }) = old.filter(is_current) {
            (scanned.stamp, scanned.aliases) = (stamp.to_owned(), aliases.to_owned());
            return Scanned { description: description.to_owned(), ..scanned };
        }

        // A file that cannot be read keeps a record, so that a search still tries it.
        (scanned.stamp, scanned.was_read) = (UNCERTAIN.into(), true);
        let Some((section, source)) = self.read_name_section(directory, &path) else {
            return scanned;
        };
        let name = directory.page_in(file).map_or(file, |page| page.name);
        (scanned.aliases, scanned.description) = describe(&section, name);
        let is_stub = source != path;
        let has_neighbour = (is_link || is_stub) && self.holds(&source);
        if has_neighbour {
            // The page that this leads to has its own record, which lists the other names.
            scanned.aliases.clear();
        }
        let mark = if has_neighbour { FOLLOWS_NEIGHBOUR } else { UNCERTAIN };
        match own {
            // The page behind a stub can change while the stub does not, so the stub's own stamp is
            // of no use.
            _ if is_stub => scanned.stamp = mark.into(),
            Some(own) if is_link => scanned.stamp = format!("{mark}{own}"),
            Some(own) => scanned.stamp = own,
            None => {}
        }
        scanned
    }

    /// A page's NAME section, and the file that it is in after any stubs.
    fn read_name_section(self, at: &Directory, path: &Path) -> Option<(NameSection, PathBuf)> {
        for size in HEAD_SIZES {
            let page =
                PageFile::installed(self.hierarchy, path.into(), at.holds, self.manpath, size);
            let page = page.ok()?;
            let section = NameSection::of_page(&page.text().ok()?, page.is_formatted);
            if section.is_closed || !page.contents.is_cut || size == SIZE_LIMIT {
                return Some((section, page.path));
            }
        }
        None
    }

    /// Whether a file is a page of this hierarchy, or a symbolic link straight to one.
    fn holds(self, file: &Path) -> bool {
        let target =
            fs::read_link(file).map_or(file.to_owned(), |target| file.with_file_name(target));
        let parent = target.parent().and_then(|parent| fs::canonicalize(parent).ok());
        let name = parent.as_deref().and_then(Path::file_name);
        let own = self.hierarchy.directories().iter().find(|own| own.path.file_name() == name);
        let is_page =
            |own: &Directory| target.file_name().and_then(|f| own.page_in(f.to_str()?)).is_some();
        own.is_some_and(|own| is_page(own) && fs::canonicalize(&own.path).ok() == parent)
            && !target.is_symlink()
    }
}

/// The other names of a page, joined by commas, and its description.
fn describe(section: &NameSection, name: &str) -> (String, String) {
    let summaries = section.summaries();
    let own = summaries.iter().find(|line| line.names.iter().any(|n| same_name(n, name)));
    let description = own.or(summaries.first()).map(|line| line.description.as_str());
    let description = description.filter(|text| !text.is_empty()).unwrap_or(UNKNOWN_SUBJECT);
    let names = summaries.iter().flat_map(|line| &line.names).map(String::as_str);
    let aliases: Vec<&str> = names.filter(|n| *n != name && !n.contains(' ')).collect();
    (aliases.join(","), description.to_owned())
}
