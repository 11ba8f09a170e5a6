//! Cat pages, the stored copies of formatted pages: where they belong, when they are current, and
//! storing them.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::file_name::{SUFFIXES, without_suffix};
use crate::include::includes_files;
use crate::{Contents, Hierarchy, PageFile, store};

impl Hierarchy {
    /// Where the cat page of a source file may be: beside its `man` directory, then in the
    /// configured cat hierarchy.
    pub(crate) fn cat_paths(&self, source: &Path) -> Vec<PathBuf> {
        let relative = source.strip_prefix(&self.root).ok().filter(|r| r.iter().count() == 2);
        let Some(rest) = relative.and_then(|path| path.to_str()?.strip_prefix("man")) else {
            return Vec::new();
        };
        let relative = format!("cat{}", without_suffix(rest));
        let mut paths = vec![self.root.join(&relative), self.cat_root.join(&relative)];
        paths.dedup();
        paths
    }
}

fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut path = path.to_owned();
    path.as_mut_os_string().push(suffix);
    path
}

impl PageFile {
    /// Whether cat pages can be used for this page. It needs a cat directory, and a modification
    /// time that shows when a cat page is stale.
    ///
    /// The time shows nothing if a build system set every file's to 0 or 1, or if the page includes
    /// other files.
    pub fn takes_cats(&self) -> bool {
        let is_real = |time: SystemTime| time > UNIX_EPOCH + Duration::from_secs(1);
        self.cat_paths.iter().filter_map(|path| path.parent()).any(Path::is_dir)
            && self.contents.modified.is_some_and(is_real)
            && self.text().is_ok_and(|text| !includes_files(&text))
    }

    /// The cat page whose modification time equals the source's, if one can be read.
    pub fn current_cat(&self) -> Option<Self> {
        let modified = self.contents.modified?;
        let is_current = |path: &PathBuf| {
            fs::metadata(path).is_ok_and(|cat| cat.modified().ok() == Some(modified))
        };
        let places = self.cat_paths.iter().filter(|path| path.parent().is_some_and(Path::is_dir));
        let paths = places.flat_map(|path| SUFFIXES.map(|suffix| with_suffix(path, suffix)));
        paths.filter(is_current).find_map(|path| {
            let contents = Contents::read_regular(&path).ok()?;
            let cat = self.formatted_as(path, contents);
            cat.text().is_ok_and(|text| !text.is_empty()).then_some(cat)
        })
    }

    /// Whether the page's cat directory exists and this user may write in it.
    pub fn can_store_cat(&self) -> bool {
        self.cat_paths.last().and_then(|path| path.parent()).is_some_and(store::is_writable)
    }

    /// Stores formatted text as the page's cat page, with the source's modification time.
    pub fn store_cat(&self, formatted: &[u8]) -> io::Result<()> {
        let path = with_suffix(self.cat_paths.last().ok_or(io::ErrorKind::NotFound)?, ".gz");
        let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
        encoder.write_all(formatted)?;
        store::replace_with(&path, |mut file| {
            file.write_all(&encoder.finish()?)?;
            // The time says that the cat page is current, so the text must reach the disk first.
            file.sync_data()?;
            self.contents.modified.map_or(Ok(()), |time| file.set_modified(time))
        })
    }
}
