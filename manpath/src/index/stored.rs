//! Looking one name up in a stored index, without reading all of it. That is faster than listing a
//! large directory.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::sync::Mutex;

use super::format::{self, PartTable, TABLE_END};
use super::{key, stamp};
use crate::file_name::{FileName, same_name};
use crate::hierarchy::Directory;
use crate::read::open_without_waiting;
use crate::{Hierarchy, SIZE_LIMIT};

pub(crate) struct StoredIndex {
    file: File,
    head: Vec<u8>,
    directories: String,
    /// The bucket that was read last, with its number. A search asks for it again and again.
    bucket: Mutex<(usize, String)>,
}

impl StoredIndex {
    pub fn open(hierarchy: &Hierarchy) -> Option<Self> {
        let mut file = open_without_waiting(&hierarchy.stored_index_path()?).ok()?;
        let mut head = vec![0; TABLE_END];
        file.read_exact(&mut head).ok()?;
        let mut index = Self { file, head, directories: String::new(), bucket: Mutex::default() };
        index.directories = index.read_part(0)?;
        Some(index)
    }

    fn read_part(&self, part: usize) -> Option<String> {
        let table = PartTable::new(&self.head)?;
        let range = Some(table.range(part)).filter(|range| range.len() < SIZE_LIMIT)?;
        let mut bytes = vec![0; range.len()];
        (&self.file).seek(SeekFrom::Start(range.start as u64)).ok()?;
        (&self.file).read_exact(&mut bytes).ok()?;
        String::from_utf8(bytes).ok().filter(|text| table.verifies(part, text.as_bytes()))
    }

    /// The files in a directory that have a page's name. `None` if the directory has changed since
    /// it was indexed.
    pub fn files_named(&self, directory: &Directory, name: &str) -> Option<Vec<String>> {
        let current = (&*key(directory), &*stamp::of_directory(&directory.path.metadata().ok()?));
        let number = format::directories(&self.directories).position(|known| known == current)?;
        let mut bucket = self.bucket.lock().ok()?;
        let part = format::part_of(name);
        if bucket.0 != part {
            *bucket = (part, self.read_part(part)?);
        }
        let files = format::records(&bucket.1).filter(|r| r.directory == number).map(|r| r.file);
        let has_name = |file: &&str| FileName::parse(file).is_some_and(|f| same_name(f.name, name));
        Some(files.filter(has_name).map(String::from).collect())
    }
}
