//! Finds the pages in a directory that the user names.

use std::ffi::OsString;
use std::fs::{self, FileType};
use std::path::{Path, PathBuf};

use rman_manpath::{Error, FileName};

use crate::output::report::{Failure, Status};

/// What becomes of symbolic links to pages. One to a directory is never followed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Links {
    Skipped,
    Taken,
}

/// Expands a directory to the pages in it, recursively. Any other operand is returned unchanged.
pub fn expand(
    operand: &OsString,
    is_local: bool,
    links: Links,
    status: &mut Status,
) -> Vec<OsString> {
    let path = Path::new(operand);
    if !path.is_dir() {
        return vec![operand.clone()];
    }
    let is_surely_path = is_local || operand.to_string_lossy().contains(['/', '.']);
    match pages_in(path, links) {
        Ok(files) => files.into_iter().map(PathBuf::into_os_string).collect(),
        Err(_) if !is_surely_path => vec![operand.clone()],
        Err(error) => {
            status.note(Failure::from(error).report());
            Vec::new()
        }
    }
}

/// The pages under a directory, sorted. It is an error if there are none.
pub fn pages_in(directory: &Path, links: Links) -> Result<Vec<PathBuf>, Error> {
    let mut files = Vec::new();
    collect_pages(directory, links, &mut files)?;
    files.sort();
    if files.is_empty() {
        return Err(Error::invalid(directory, "the directory has no manual pages"));
    }
    Ok(files)
}

fn collect_pages(directory: &Path, links: Links, files: &mut Vec<PathBuf>) -> Result<(), Error> {
    let entries = fs::read_dir(directory).map_err(|error| Error::io(directory, &error))?.flatten();
    for entry in entries.filter(|entry| !entry.file_name().to_string_lossy().starts_with('.')) {
        let is_taken =
            |kind: FileType| kind.is_file() || links == Links::Taken && entry.path().is_file();
        match entry.file_type() {
            Ok(kind) if kind.is_dir() => collect_pages(&entry.path(), links, files)?,
            Ok(kind) if is_taken(kind) && is_page_name(&entry.file_name().to_string_lossy()) => {
                files.push(entry.path())
            }
            _ => {}
        }
    }
    Ok(())
}

/// Whether a file is named like a page: `tool.1` or `Tool.3pm.gz`, but not `libtool.so.1` or
/// `backup.7z`.
pub fn is_page_name(file: &str) -> bool {
    FileName::parse(file).is_some_and(|FileName { name, section }| {
        let is_section = matches!(section.as_bytes(), [b'1'..=b'9', rest @ ..] if rest.iter().all(u8::is_ascii_lowercase));
        let is_version = name.rsplit(['.', '-']).next().is_some_and(|last| last == "so" || last.parse::<u32>().is_ok() && name.contains(".so."));
        is_section && section != "7z" && !is_version
    })
}
