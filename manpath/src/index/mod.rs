//! The whatis index of a hierarchy: each page's names and description.

mod companion;
mod format;
mod scan;
mod stamp;
mod stored;

use std::collections::BTreeSet;
use std::fs::Metadata;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

pub use companion::StampedEntry;
pub(crate) use stored::StoredIndex;

use crate::file_name::{FileName, same_name};
use crate::hierarchy::{Directory, Holds};
use crate::read::open_without_waiting;
use crate::{Error, Hierarchy, store};

const FILE_NAME: &str = "rman.index";
const UNKNOWN_SUBJECT: &str = "(unknown subject)";
const LARGEST_INDEX: u64 = 256 << 20;

#[derive(Debug, Default)]
pub struct Index {
    /// The whole file. A binary table for quick lookups comes before the records; here it is
    /// overwritten with spaces, so that the text is valid UTF-8.
    text: String,
    records_start: usize,
}

/// A page, as the index knows it.
#[derive(Clone, Copy, Debug)]
pub struct Entry<'a> {
    pub name: &'a str,
    pub section: &'a str,
    pub description: &'a str,
    pub file: &'a str,
    aliases: &'a str,
    pub(crate) directory: usize,
}

impl<'a> Entry<'a> {
    /// An entry for a page that has no file.
    pub fn new(name: &'a str, section: &'a str, description: &'a str) -> Self {
        Self { name, section, description, file: "", aliases: "", directory: usize::MAX }
    }

    fn of_record(record: format::Record<'a>) -> Option<Self> {
        let format::Record { directory, file, aliases, description, .. } = record;
        let FileName { name, section } = FileName::parse(file)?;
        Some(Self { name, section, description, file, aliases, directory })
    }

    fn was_readable(&self) -> bool {
        !self.description.is_empty()
    }

    pub fn has_description(&self) -> bool {
        self.description != UNKNOWN_SUBJECT
    }

    /// The other names that the page's NAME section gives.
    pub fn aliases(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.aliases.split_terminator(',')
    }

    pub fn has_alias(&self, name: &str) -> bool {
        self.aliases().any(|alias| same_name(alias, name))
    }
}

/// How hard to look for changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refresh {
    /// Look into the directories whose time has changed.
    Directories,
    /// Check the time and size of every file.
    Files,
    /// Read every file again.
    Everything,
}

/// What an update did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Changes {
    pub read: usize,
    pub removed: usize,
}

impl Index {
    /// Reads an index, unless it is damaged or of another version.
    pub fn from_bytes(bytes: Vec<u8>) -> Option<Self> {
        format::read(bytes).map(|(text, records_start)| Self { text, records_start })
    }

    fn read(path: &Path) -> Option<Self> {
        let file = open_without_waiting(path).ok()?;
        let size = file.metadata().ok().filter(Metadata::is_file)?.len().min(LARGEST_INDEX);
        let mut bytes = Vec::with_capacity(size as usize);
        file.take(size).read_to_end(&mut bytes).ok()?;
        Self::from_bytes(bytes)
    }

    fn directories(&self) -> impl Iterator<Item = (&str, &str)> {
        format::directories(
            self.text.get(format::TABLE_END..self.records_start).unwrap_or_default(),
        )
    }

    fn records(&self) -> &str {
        &self.text[self.records_start..]
    }

    /// The sources and stray cats that could be read, in no particular order.
    pub fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        self.files().filter(Entry::was_readable)
    }

    fn entry<'a>(&'a self, record: format::Record<'a>) -> Option<Entry<'a>> {
        let entry = Entry::of_record(record)?;
        // A BSD cat page is called `name.0`, and only its directory tells its section.
        let key = (entry.section == "0").then(|| self.directories().nth(entry.directory)).flatten();
        let cat_section = key.and_then(|(key, _)| key.split('/').next()?.strip_prefix("cat"));
        Some(Entry { section: cat_section.unwrap_or(entry.section), ..entry })
    }

    /// Like [`Self::entries`], with the files that could not be read too.
    pub fn files(&self) -> impl Iterator<Item = Entry<'_>> {
        format::records(self.records()).filter_map(|record| self.entry(record))
    }

    /// A quick filter: the entries whose record has one of some ASCII words, in any letter case. It
    /// may return more than match, never fewer.
    pub fn entries_mentioning(&self, words: &[impl AsRef<str>]) -> Vec<Entry<'_>> {
        let (text, bytes) = (self.records(), self.records().as_bytes());
        let mut line_starts = BTreeSet::new();
        for word in words.iter().map(|word| word.as_ref().as_bytes()) {
            let Some(first) = word.first() else { return self.entries().collect() };
            let is_here = |&at: &usize| {
                bytes[at..].get(..word.len()).is_some_and(|here| here.eq_ignore_ascii_case(word))
            };
            let (lower, upper) = (first.to_ascii_lowercase(), first.to_ascii_uppercase());
            let places = memchr::memchr2_iter(lower, upper, bytes).filter(is_here);
            line_starts.extend(places.map(|at| text[..at].rfind('\n').map_or(0, |end| end + 1)));
        }
        let records = line_starts.into_iter().filter_map(|at| format::records(&text[at..]).next());
        records.filter_map(|record| self.entry(record)).filter(Entry::was_readable).collect()
    }

    /// The records that are checked at every search: those of files that could not be read, had only
    /// just changed, or lead out of the hierarchy.
    fn uncertain_records(&self) -> impl Iterator<Item = format::Record<'_>> {
        let text = self.records();
        let marks = memchr::memchr_iter(stamp::UNCERTAIN as u8, text.as_bytes());
        let starts = marks.filter(|&at| text[..at].ends_with('\t'));
        let starts = starts.map(|at| text[..at].rfind('\n').map_or(0, |end| end + 1));
        let records = starts.filter_map(|start| format::records(&text[start..]).next());
        records.filter(|record| record.stamp.starts_with(stamp::UNCERTAIN))
    }

    /// Whether a newly built index has the same contents, so that it need not be stored.
    fn equals(&self, bytes: &[u8]) -> bool {
        self.text.as_bytes().get(format::TABLE_END..) == bytes.get(format::TABLE_END..)
    }

    fn has_directories_of(&self, hierarchy: &Hierarchy) -> bool {
        let mut known = self.directories();
        let matches = |directory: &Directory| {
            let stamp = directory.path.metadata().map(|metadata| stamp::of_directory(&metadata));
            known.next() == Some((&key(directory), &stamp.unwrap_or_default()))
        };
        hierarchy.directories().iter().all(matches) && known.next().is_none()
    }
}

impl Hierarchy {
    /// The index, brought up to date. A failure to store it is ignored, because that only costs
    /// time.
    pub fn index(&self, manpath: &[PathBuf], refresh: Refresh) -> Index {
        let old = self.old_index(refresh);
        if refresh == Refresh::Directories
            && old.has_directories_of(self)
            && old.uncertain_records().all(|record| scan::still_holds(self, manpath, record))
        {
            return old;
        }
        let (bytes, _) = scan::scan(self, manpath, &old, refresh != Refresh::Directories);
        if !old.equals(&bytes) {
            _ = self.store("index", &bytes, self.may_store_shared());
        }
        Index::from_bytes(bytes).unwrap_or_default()
    }

    /// Brings the index up to date, and stores it if `keep` is set.
    pub fn update_index(
        &self,
        manpath: &[PathBuf],
        refresh: Refresh,
        keep: bool,
    ) -> Result<(Index, Changes), Error> {
        let (bytes, changes) = scan::scan(self, manpath, &self.old_index(refresh), true);
        let index = Index::from_bytes(bytes.clone()).unwrap_or_default();
        if keep && !self.directories().is_empty() {
            _ = store::create_directory(&self.cat_root);
            if !self.root.starts_with(&self.cat_root) && !self.has_stray_cats(&index) {
                store::tag_as_cache(&self.cat_root);
            }
            self.store("index", &bytes, true)?;
        }
        Ok((index, changes))
    }

    /// The file of an entry in this hierarchy's index.
    pub fn path_of(&self, entry: &Entry<'_>) -> Option<PathBuf> {
        Some(self.directories().get(entry.directory)?.path.join(entry.file))
    }

    /// Whether the cat hierarchy has pages without a source. Those cannot be made again, so it must
    /// not be tagged as a cache.
    fn has_stray_cats(&self, index: &Index) -> bool {
        index
            .entries()
            .any(|entry| self.directories()[entry.directory].holds == Holds::AlternateCats)
    }

    fn old_index(&self, refresh: Refresh) -> Index {
        let path = self.stored_index_path().filter(|_| refresh != Refresh::Everything);
        path.and_then(|path| Index::read(&path)).unwrap_or_default()
    }

    fn shared_path(&self) -> PathBuf {
        self.cat_root.join(FILE_NAME)
    }

    fn private_path(&self) -> Option<PathBuf> {
        let root = format::hash(self.root.to_string_lossy().chars());
        Some(self.cache.as_ref()?.join(format!("rman/{root:016x}.index")))
    }

    /// The shared index or the user's own, whichever is newer.
    fn stored_index_path(&self) -> Option<PathBuf> {
        let paths = self.private_path().into_iter().chain([self.shared_path()]);
        let dated = paths.filter_map(|path| Some((path.metadata().ok()?.modified().ok()?, path)));
        dated.max_by_key(|(modified, _)| *modified).map(|(_, path)| path)
    }

    /// A hierarchy with no separate cat hierarchy may be anyone's source tree, so an index is stored
    /// in it only if `mandb` has put one there before.
    fn may_store_shared(&self) -> bool {
        self.cat_root != self.root || self.shared_path().exists()
    }

    /// Stores the index, or a file that goes with it such as the search index. It is stored for all
    /// users if that is wanted and possible, or else in the user's own cache.
    fn store(&self, extension: &str, bytes: &[u8], is_shared: bool) -> Result<(), Error> {
        let shared = self.shared_path().with_extension(extension);
        let first = match is_shared {
            true => store::replace(&shared, bytes),
            false => Err(io::ErrorKind::NotFound.into()),
        };
        let stored = first.or_else(|error| {
            let path = self.private_path().ok_or(error)?.with_extension(extension);
            store::create_private_directory(path.parent().unwrap_or(&path))?;
            store::replace(&path, bytes)
        });
        stored.map_err(|error| Error::io(&shared, &error))
    }
}

/// Names a directory within its hierarchy.
fn key(directory: &Directory) -> String {
    let prefix = match directory.holds {
        Holds::Sources => "man",
        Holds::TraditionalCats => "cat",
        Holds::AlternateCats => "alt",
    };
    let below = directory.architecture.map(|name| format!("/{name}")).unwrap_or_default();
    format!("{prefix}{}{below}", directory.section.escape_debug())
}
