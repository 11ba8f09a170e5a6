//! The one way in which rman writes a file: whole or not at all, and never through a symbolic link that
//! someone else has put in the way.
//!
//! [`replace`] is for files that rman makes, such as an index or a page of a site. [`rewrite`] is
//! for a file of the user's, which must keep its owner, its permissions and its other names.

mod directory;
mod rewrite;
mod temporary;

use std::ffi::OsStr;
use std::fs::{File, TryLockError};
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::thread;
use std::time::Duration;

use directory::OpenDirectory;
pub(crate) use directory::create_directory;
pub use directory::{
    create_below, create_private_directory, is_root, is_writable, temporary_directory,
};
pub use rewrite::{recover, rewrite};
use temporary::{Temporary, clear_leftovers};

/// Puts a file in place in one step. Readers see the old file or the new one.
pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    replace_with(path, |mut file| file.write_all(bytes))
}

/// Like [`replace`], for a file that must be whole even after a power cut.
pub fn replace_durably(path: &Path, bytes: &[u8]) -> io::Result<()> {
    replace_with(path, |mut file| file.write_all(bytes).and_then(|()| file.sync_all()))
}

/// Like [`replace`], for a new file that `fill` writes.
pub fn replace_with(path: &Path, fill: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
    let (Some(parent), Some(name)) = (path.parent(), path.file_name()) else {
        return Err(ErrorKind::InvalidInput.into());
    };
    Destination::open(parent)?.replace_with(name, fill)
}

/// A directory that files are put in. For many files, it saves opening the directory for each.
pub struct Destination(OpenDirectory);

impl Destination {
    /// Opens a directory, and clears away what killed runs have left in it.
    pub fn open(path: &Path) -> io::Result<Self> {
        let directory = OpenDirectory::open(path)?;
        clear_leftovers(path);
        Ok(Self(directory))
    }

    /// Like [`replace`]. The name must have no slash.
    pub fn replace(&self, name: &str, bytes: &[u8]) -> io::Result<()> {
        // A new file has a quicker way. If that fails, the usual one tells why.
        #[cfg(target_os = "linux")]
        if !self.0.has(name)? && self.0.add_unnamed(name, bytes).is_ok() {
            return Ok(());
        }
        self.replace_with(name.as_ref(), |mut file| file.write_all(bytes))
    }

    fn replace_with(
        &self,
        name: &OsStr,
        fill: impl FnOnce(&File) -> io::Result<()>,
    ) -> io::Result<()> {
        let temporary = Temporary::create(&self.0)?;
        fill(temporary.file())?;
        temporary.rename(name)
    }
}

/// Keeps other runs of rman that ask for the same lock waiting, until `file` is closed.
///
/// rman holds a lock only for a moment. One that lasts is another program's, as in
/// `flock site rman --site=site`, so after some seconds the caller goes on without it.
pub fn lock(file: &File) {
    const PAUSE: Duration = Duration::from_millis(10);
    const ATTEMPTS: u32 = 500;
    for _ in 0..ATTEMPTS {
        match file.try_lock() {
            Err(TryLockError::WouldBlock) => thread::sleep(PAUSE),
            _ => return,
        }
    }
}

/// Tells backup programs to pass a directory over (<https://bford.info/cachedir/>).
pub(crate) fn tag_as_cache(directory: &Path) {
    const TAG: &str = "Signature: 8a477f597d28d172789f06886806bc55\n\
                       # rman can make all that is here again from the manual's sources.\n";
    let path = directory.join("CACHEDIR.TAG");
    if !path.exists() {
        _ = replace(&path, TAG.as_bytes());
    }
}
