//! The manual pages in a `.deb`, an `.rpm`, a zip file such as a wheel, or a tar archive.
//!
//! An archive is untrusted. Its paths are never used as they stand: each page gets a new
//! [`PagePath`], each link becomes a `.so` stub, and all other members are ignored.

mod cache;
mod formats;
mod limits;
mod members;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufReader, Read, Seek};
use std::path::Path;

pub use cache::unpacked;
use rman_manpath::{Error, store};

use crate::PagePath;

/// What is stored at a place in a hierarchy.
#[derive(Debug, PartialEq, Eq)]
pub enum Page {
    /// The file's bytes, still compressed if they were.
    File(Vec<u8>),
    /// Another name for a page, which another package may hold.
    Link(PagePath),
}

pub type Pages = BTreeMap<PagePath, Page>;

/// Whether a file's name is that of an archive. Its contents decide the format.
pub fn has_archive_name(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let mut suffixes = name.rsplit('.').take(name.matches('.').count());
    let known = ["deb", "udeb", "rpm", "apk", "whl", "zip", "tar", "tgz", "tbz2", "txz", "crate"];
    suffixes.next().is_some_and(|last| {
        let is_compression =
            rman_manpath::SUFFIXES.iter().any(|suffix| suffix.get(1..) == Some(last));
        known.contains(&last) || is_compression && suffixes.next() == Some("tar")
    })
}

pub fn read_file(path: &Path) -> Result<Pages, Error> {
    let pages = File::open(path).and_then(|file| read(file.metadata()?.len(), file));
    pages.map_err(|error| Error::io(path, &error))
}

/// Reads an archive of `size` bytes.
pub fn read(size: u64, archive: impl Read + Seek) -> io::Result<Pages> {
    formats::read(size, BufReader::new(archive)).map(members::Members::into_pages)
}

/// Writes pages into a hierarchy, and returns the places of the files that it has written.
pub(crate) fn write(root: &Path, pages: &Pages) -> Result<Vec<PagePath>, Error> {
    let mut written = Vec::new();
    for (place, page) in pages {
        let stub;
        let (place, bytes) = match page {
            Page::File(bytes) => (place.clone(), bytes),
            Page::Link(target) => {
                stub = place.stub_to(target);
                let Some(stub) = &stub else { continue };
                (place.uncompressed(), stub)
            }
        };
        let path = root.join(place.to_string());
        let made = store::create_below(root, path.parent().unwrap_or(root));
        made.and_then(|()| store::replace(&path, bytes))
            .map_err(|error| Error::io(&path, &error))?;
        written.push(place);
    }
    Ok(written)
}

/// Removes a page's file, and says nothing if it has gone already.
pub(crate) fn remove(root: &Path, place: &PagePath) {
    _ = fs::remove_file(root.join(place.to_string()));
}
