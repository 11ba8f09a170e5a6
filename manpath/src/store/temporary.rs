//! Temporary files, and clearing away those that a killed run has left.
//!
//! A writer locks its temporary file, and the system drops the lock when the writer dies. So a
//! temporary file that nobody has locked is a leftover.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::SystemTime;

use super::directory::OpenDirectory;
use crate::read::open_without_waiting;

const PREFIX: &str = ".rman-";
/// The final tilde keeps a leftover from being taken for a page.
const SUFFIX: &str = "~";

/// A new file that is removed again, unless it is given its real name.
pub(super) struct Temporary<'d> {
    directory: &'d OpenDirectory,
    name: String,
    file: File,
    is_renamed: bool,
}

impl<'d> Temporary<'d> {
    pub fn create(directory: &'d OpenDirectory) -> io::Result<Self> {
        loop {
            let name = unique_name();
            let file = directory.create(&name)?;
            super::lock(&file);
            // Before it was locked, another run may have taken the file for a leftover.
            if directory.has(&name)? {
                return Ok(Self { directory, name, file, is_renamed: false });
            }
        }
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    pub fn rename(mut self, name: &OsStr) -> io::Result<()> {
        self.directory.rename(&self.name, name)?;
        self.is_renamed = true;
        Ok(())
    }
}

impl Drop for Temporary<'_> {
    fn drop(&mut self) {
        if !self.is_renamed {
            self.directory.remove(&self.name);
        }
    }
}

/// Process numbers repeat across containers, so the time is part of the name.
fn unique_name() -> String {
    static SERIAL: AtomicU32 = AtomicU32::new(0);
    let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
    let serial = SERIAL.fetch_add(1, Ordering::Relaxed);
    format!("{PREFIX}{}-{now:x}-{serial}{SUFFIX}", std::process::id())
}

fn is_temporary_name(name: &str) -> bool {
    let middle = name.strip_prefix(PREFIX).and_then(|rest| rest.strip_suffix(SUFFIX));
    let is_number = |part: &str| u128::from_str_radix(part, 16).is_ok();
    middle.is_some_and(|middle| middle.split('-').map(is_number).eq([true; 3]))
}

/// Removes the temporary files of dead writers. A run looks through each directory only once.
pub(super) fn clear_leftovers(parent: &Path) {
    static CLEARED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    if !CLEARED.lock().is_ok_and(|mut cleared| cleared.insert(parent.to_owned())) {
        return;
    }
    let (Ok(directory), Ok(entries)) = (OpenDirectory::open(parent), fs::read_dir(parent)) else {
        return;
    };
    for entry in entries.flatten() {
        if let Some(name) = entry.file_name().to_str().filter(|name| is_temporary_name(name))
            && entry.file_type().is_ok_and(|kind| kind.is_file())
            && let Ok(file) = open_without_waiting(&entry.path())
            && file.try_lock().is_ok()
        {
            directory.remove(name);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_temporary_files_of_dead_writers_are_cleared() {
        let parent = tempfile::tempdir().unwrap();
        let [dead, alive, other] = [unique_name(), unique_name(), ".rman-notes~".into()]
            .map(|name| parent.path().join(name));
        let files = [&dead, &alive, &other].map(|path| File::create(path).unwrap());
        files[1].lock().unwrap();
        clear_leftovers(parent.path());
        assert_eq!([dead, alive, other].map(|path| path.exists()), [false, true, true]);
    }
}
