//! The directory that a site is written to.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use rman_manpath::Error;
use rman_manpath::store::{self, Destination};

use super::{Format, first_index, index};

pub struct Folder<'a> {
    /// The directory as the user spelled it, for messages.
    pub path: &'a Path,
    real_path: PathBuf,
    destination: Destination,
    is_full: AtomicBool,
}

impl<'a> Folder<'a> {
    pub fn create(path: &'a Path) -> Result<Self, Error> {
        if path.is_file() {
            return Err(Error::invalid(path, "not a directory"));
        }
        // The user chose this directory, so symbolic links in its path are trusted and resolved.
        let real = fs::create_dir_all(path).and_then(|()| fs::canonicalize(path));
        let real_path = real.map_err(|error| Error::io(path, &error))?;
        let destination = Destination::open(&real_path).map_err(|error| Error::io(path, &error))?;
        Ok(Self { path, real_path, destination, is_full: AtomicBool::new(false) })
    }

    /// The name for the site's index. The usual one may be the user's own front page.
    pub fn index_file(&self, format: Format) -> Result<String, Error> {
        let is_free = |file: &String| {
            let path = self.real_path.join(file);
            let is_own = |text: String| text.contains(index::MARK) || first_index::is_one(&text);
            !path.symlink_metadata().is_ok_and(|file| file.is_file())
                || fs::read_to_string(path).is_ok_and(is_own)
        };
        let files = ["index", "all-pages"].map(|name| format!("{name}.{}", format.extension()));
        let refusal = || {
            Error::invalid(
                &self.path.join(&files[1]),
                "rman has not written this, and will not replace it",
            )
        };
        files.iter().find(|file| is_free(file)).cloned().ok_or_else(refusal)
    }

    /// Keeps other runs from writing the index, until the result is dropped.
    pub fn lock(&self) -> io::Result<File> {
        File::open(&self.real_path).inspect(store::lock)
    }

    /// Whether a write has failed for lack of space.
    pub fn is_full(&self) -> bool {
        self.is_full.load(Ordering::Relaxed)
    }

    pub fn write(&self, file: &str, contents: impl AsRef<[u8]>) -> Result<(), Error> {
        self.destination.replace(file, contents.as_ref()).map_err(|error| {
            if matches!(error.kind(), ErrorKind::StorageFull | ErrorKind::QuotaExceeded) {
                self.is_full.store(true, Ordering::Relaxed);
            }
            Error::io(&self.path.join(file), &error)
        })
    }

    /// Removes a file, and returns whether it was there.
    pub fn remove(&self, file: &str) -> bool {
        fs::remove_file(self.real_path.join(file)).is_ok()
    }
}
