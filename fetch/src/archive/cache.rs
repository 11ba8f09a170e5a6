//! Keeping an archive's pages unpacked, so that it can stand in the manpath as a hierarchy does.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{env, io, process};

use rman_manpath::{Error, store};

use super::{Page, Pages};

/// A hierarchy that has not been used for this long is removed when another is unpacked.
const KEPT_FOR: Duration = Duration::from_secs(24 * 60 * 60);

/// The hierarchy that holds an archive's pages, in the user's cache or else among temporary files.
pub fn unpacked(archive: &Path, cache: Option<&Path>) -> Result<PathBuf, Error> {
    let directory =
        private_directory(cache).map_err(|error| Error::io(&env::temp_dir(), &error))?;
    let root = directory.join(key(archive).map_err(|error| Error::io(archive, &error))?);
    // The last part is `man`, so that a directory such as `de` in it counts as a translation.
    let hierarchy = root.join("man");
    if hierarchy.is_dir() {
        _ = File::open(&root).and_then(|root| root.set_modified(SystemTime::now()));
        return Ok(hierarchy);
    }
    let pages = without_dangling_links(super::read_file(archive)?);
    if pages.is_empty() {
        return Err(Error::invalid(archive, "the archive has no manual pages"));
    }
    remove_unused(&directory);
    // The hierarchy gets its name only when it is whole.
    let partial = root.with_extension(process::id().to_string());
    let made = fs::create_dir_all(partial.join("man")).map_err(|error| Error::io(&partial, &error));
    let written = made.and_then(|()| super::write(&partial.join("man"), &pages));
    let renamed =
        written.and_then(|_| fs::rename(&partial, &root).map_err(|e| Error::io(&root, &e)));
    _ = fs::remove_dir_all(&partial);
    // A second rman may have been quicker.
    if hierarchy.is_dir() { Ok(hierarchy) } else { renamed.map(|()| hierarchy) }
}

fn private_directory(cache: Option<&Path>) -> io::Result<PathBuf> {
    let in_cache = cache.map(|cache| cache.join("rman/archives"));
    match in_cache
        .filter(|path| store::create_private_directory(path).is_ok() && store::is_writable(path))
    {
        Some(path) => Ok(path),
        None => store::temporary_directory("rman-archives"),
    }
}

/// A name that changes whenever the archive does.
fn key(archive: &Path) -> io::Result<String> {
    let (metadata, mut hasher) = (archive.metadata()?, DefaultHasher::new());
    (env!("CARGO_PKG_VERSION"), fs::canonicalize(archive)?).hash(&mut hasher);
    (metadata.len(), metadata.modified()?).hash(&mut hasher);
    // A reproducible build gives every version of an archive the same time of modification.
    #[cfg(unix)]
    {
        use std::os::unix::fs::MetadataExt;
        (metadata.ino(), metadata.ctime(), metadata.ctime_nsec()).hash(&mut hasher);
    }
    Ok(format!("{:016x}", hasher.finish()))
}

fn without_dangling_links(mut pages: Pages) -> Pages {
    let places: Vec<_> = pages.keys().cloned().collect();
    pages.retain(|_, page| match page {
        Page::Link(target) => places.binary_search(target).is_ok(),
        Page::File(_) => true,
    });
    pages
}

fn remove_unused(directory: &Path) {
    for entry in fs::read_dir(directory).into_iter().flatten().flatten() {
        let modified = entry.metadata().and_then(|metadata| metadata.modified());
        if modified.is_ok_and(|time| time.elapsed().is_ok_and(|age| age > KEPT_FOR)) {
            _ = fs::remove_dir_all(entry.path());
        }
    }
}
