//! The pages that an author names by a path: a file, or all that a directory or an archive has.

use std::path::{Path, PathBuf};

use rman_fetch::archive;
use rman_manpath::{Error, FileName, PageFile};

use super::directory::{Links, pages_in};
use super::library::Library;
use super::local::read_operand;

/// A page's file, which has not been read yet.
pub struct SourceFile {
    pub path: PathBuf,
    /// Its path within the directory or the archive. It is `None` if the user named the file itself.
    pub inner_path: Option<PathBuf>,
    archive: Option<PathBuf>,
}

impl SourceFile {
    /// Reads the file, without following a stub. A page of an archive is called
    /// `tool.deb/man1/tool.1.gz`, and passes for no regular file, so that `--fix` leaves it alone.
    pub fn read(&self) -> Result<PageFile, Error> {
        let mut page = read_operand(self.path.as_os_str())?;
        if let (Some(archive), Some(inner)) = (&self.archive, &self.inner_path) {
            (page.path, page.contents.modified) = (archive.join(inner), None);
        }
        Ok(page)
    }

    /// What tells the page from the others of its directory or archive, however it is compressed:
    /// `tool.1`, or `de/tool.1` for a translation. The directory of its section does not count.
    pub fn key(&self) -> String {
        let file = self.path.file_name().unwrap_or_default().to_string_lossy();
        let name = FileName::parse(&file).map(|own| format!("{}.{}", own.name, own.section));
        let directories = self.inner_path.iter().flat_map(|inner| inner.parent()).flatten();
        let directories: Vec<_> = directories.map(|own| own.to_string_lossy()).collect();
        // In `usr/share/man/de/man1` only `de` counts.
        let start = directories.iter().rposition(|own| own == "man").map_or(0, |top| top + 1);
        let counted = directories[start..].iter().filter(|own| !own.starts_with("man"));
        counted
            .map(|own| format!("{own}/"))
            .chain([name.unwrap_or_else(|| file.to_string())])
            .collect()
    }
}

/// Whether a path is a directory or an archive, and so stands for the pages in it.
pub fn is_collection(path: &Path) -> bool {
    path.is_dir() || archive::has_archive_name(path) && path.is_file()
}

/// The files that a path stands for, sorted. A directory or an archive without pages is an error.
pub fn source_files(path: &Path, library: &Library) -> Result<Vec<SourceFile>, Error> {
    if !is_collection(path) {
        return Ok(vec![SourceFile { path: path.into(), inner_path: None, archive: None }]);
    }
    let archive = (!path.is_dir()).then(|| path.to_owned());
    let root = if archive.is_some() { library.unpack(path)? } else { path.to_owned() };
    let file = |path: PathBuf| {
        let inner_path = path.strip_prefix(&root).ok().map(Path::to_owned);
        SourceFile { path, inner_path, archive: archive.clone() }
    };
    Ok(pages_in(&root, Links::Skipped)?.into_iter().map(file).collect())
}
