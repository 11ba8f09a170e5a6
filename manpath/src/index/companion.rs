//! Files that are kept beside the index and follow it, as that for searching does.

use std::fs::File;
use std::path::PathBuf;

use super::stamp::{FOLLOWS_NEIGHBOUR, UNCERTAIN};
use super::{Entry, Index, format};
use crate::read::open_without_waiting;
use crate::{Error, Hierarchy, store};

/// An entry, with what tells whether its file has changed.
pub struct StampedEntry<'a> {
    pub entry: Entry<'a>,
    /// The directory and the name of the file.
    pub key: String,
    /// Empty if the file changed too lately for a second change to show.
    pub stamp: &'a str,
}

impl Index {
    /// A text that changes whenever the index does.
    pub fn fingerprint(&self) -> String {
        let mut crc = flate2::Crc::new();
        crc.update(self.records().as_bytes());
        format!("{:x} {:x}", self.records().len(), crc.sum())
    }

    /// The readable entries, but for links and stubs that lead to a page of the same hierarchy.
    pub fn own_pages(&self) -> Vec<StampedEntry<'_>> {
        let directories: Vec<_> = self.directories().map(|(key, _)| key).collect();
        let records = format::records(self.records());
        let own = records.filter(|record| !record.stamp.starts_with(FOLLOWS_NEIGHBOUR));
        own.filter_map(|record| {
            let entry = Entry::of_record(record).filter(Entry::was_readable)?;
            let key = format!("{}/{}", directories.get(record.directory)?, record.file);
            Some(StampedEntry { entry, key, stamp: record.stamp.trim_start_matches(UNCERTAIN) })
        })
        .collect()
    }
}

impl Hierarchy {
    /// The name of its directory, if its pages are translations.
    pub fn locale(&self) -> Option<&str> {
        self.locale.as_deref()
    }

    /// The user's own file with an extension, and the shared one.
    fn companion_paths(&self, extension: &str) -> (Option<PathBuf>, PathBuf) {
        let private = self.private_path().map(|path| path.with_extension(extension));
        (private, self.shared_path().with_extension(extension))
    }

    /// The files with an extension that can be read, the newer first.
    pub fn companions(&self, extension: &str) -> Vec<File> {
        let (private, shared) = self.companion_paths(extension);
        let files =
            private.into_iter().chain([shared]).flat_map(|path| open_without_waiting(&path));
        let mut files: Vec<_> = files.filter(|f| f.metadata().is_ok_and(|m| m.is_file())).collect();
        files
            .sort_by_key(|file| std::cmp::Reverse(file.metadata().and_then(|m| m.modified()).ok()));
        files
    }

    /// Stores such a file where the index goes, and by the same rules.
    pub fn store_companion(&self, extension: &str, bytes: &[u8]) -> Result<(), Error> {
        let (private, shared) = self.companion_paths(extension);
        let first = match self.cat_root != self.root || self.shared_path().exists() {
            true => store::replace(&shared, bytes),
            false => Err(std::io::ErrorKind::NotFound.into()),
        };
        let stored = first.or_else(|error| {
            let path = private.ok_or(error)?;
            store::create_private_directory(path.parent().unwrap_or(&path))?;
            store::replace(&path, bytes)
        });
        stored.map_err(|error| Error::io(&shared, &error))
    }
}
