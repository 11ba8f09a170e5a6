//! The faults that `mandb` warns of in a hierarchy.

use std::collections::HashSet;
use std::path::PathBuf;

use crate::file_name::without_suffix;
use crate::hierarchy::{Directory, Holds};
use crate::{Error, Hierarchy, Index, PageFile, SIZE_LIMIT};

impl Hierarchy {
    /// The source files that are misnamed, doubled, unreadable or without a description.
    pub fn faults(&self, index: &Index, manpath: &[PathBuf]) -> Vec<Error> {
        let described = index.entries().filter(|entry| entry.has_description());
        let described: HashSet<_> = described.map(|entry| (entry.directory, entry.file)).collect();
        let mut faults = Vec::new();
        for (place, directory) in self.directories().iter().enumerate() {
            if directory.holds != Holds::Sources || !directory.path.is_dir() {
                continue;
            }
            faults.extend(directory.path.read_dir().err().map(|e| Error::io(&directory.path, &e)));
            let mut files: Vec<&str> = directory.files().iter().map(String::as_str).collect();
            files.sort_unstable();
            let mut seen = HashSet::new();
            for file in files.into_iter().filter(|file| !file.starts_with('.')) {
                if !seen.insert(without_suffix(file)) {
                    let pattern = directory.path.join(format!("{}*", without_suffix(file)));
                    faults.push(Error::invalid(&pattern, "competing extensions"));
                }
                if !described.contains(&(place, file)) {
                    faults.extend(self.fault_of(directory, file, manpath));
                }
            }
        }
        faults
    }

    fn fault_of(&self, directory: &Directory, file: &str, manpath: &[PathBuf]) -> Option<Error> {
        let path = directory.path.join(file);
        let fault = |cause: &str| Error::invalid(&path, cause);
        let Some(name) = directory.page_in(file) else {
            return (!path.is_dir()).then(|| fault("ignoring bogus filename"));
        };
        if path.is_symlink() && !path.exists() {
            return Some(fault("is a dangling symlink"));
        }
        let page = PageFile::installed(self, path.clone(), Holds::Sources, manpath, SIZE_LIMIT);
        let title = format!("{}({})", name.name, name.section);
        let unnamed =
            || fault(&format!("whatis parse for {title} failed: no 'name - description' line"));
        Some(page.and_then(|page| page.text().map(drop)).err().unwrap_or_else(unnamed))
    }
}
