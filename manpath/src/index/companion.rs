//! Companion files, which are stored beside the whatis index and kept in step with it. The search
//! index is one.

use std::fs::File;

use super::stamp::{FOLLOWS_NEIGHBOUR, UNCERTAIN};
use super::{Entry, Index, format};
use crate::read::open_without_waiting;
use crate::{Error, Hierarchy};

/// An entry with its stamp, a short text that changes whenever the entry's file does.
pub struct StampedEntry<'a> {
    pub entry: Entry<'a>,
    /// The directory and the name of the file.
    pub key: String,
    /// Empty if the file changed so recently that a second change might leave its time the same.
    pub stamp: &'a str,
}

impl Index {
    /// A text that changes whenever the index does.
    pub fn fingerprint(&self) -> String {
        let mut crc = flate2::Crc::new();
        crc.update(self.records().as_bytes());
        format!("{:x} {:x}", self.records().len(), crc.sum())
    }

    /// The readable entries, except for links and stubs that lead to a page of the same hierarchy.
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

    /// The companion files with this extension that can be read, the newer first.
    pub fn companions(&self, extension: &str) -> Vec<File> {
        let paths = self.private_path().into_iter().chain([self.shared_path()]);
        let files = paths.flat_map(|path| open_without_waiting(&path.with_extension(extension)));
        let mut files: Vec<_> = files.filter(|f| f.metadata().is_ok_and(|m| m.is_file())).collect();
        files
            .sort_by_key(|file| std::cmp::Reverse(file.metadata().and_then(|m| m.modified()).ok()));
        files
    }

    /// Stores a companion file where the index goes, and by the same rules.
    pub fn store_companion(&self, extension: &str, bytes: &[u8]) -> Result<(), Error> {
        self.store(extension, bytes, self.may_store_shared())
    }
}
