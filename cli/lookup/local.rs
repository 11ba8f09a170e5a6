//! Pages that are given as files, and not by name.

use std::ffi::OsStr;
use std::io;
use std::path::Path;

use rman_manpath::{Contents, Error, PageFile};

use super::library::Library;
use crate::output::report::Failure;

/// Reads a file that the user named, or standard input for `-`, and follows it if it is a stub.
pub fn read_local(operand: &OsStr, library: &Library) -> Result<PageFile, Failure> {
    let mut page = match operand.to_str() {
        Some("-") => read_standard_input()?,
        _ => PageFile::from_file(Path::new(operand))?,
    };
    if page.is_stub() {
        page.follow_stubs(&library.manual()?.roots)?;
    }
    Ok(page)
}

/// Standard input counts as a loose file in the working directory.
pub fn read_standard_input() -> Result<PageFile, Error> {
    const NAME: &str = "<standard input>";
    let contents = Contents::read_stream(io::stdin().lock());
    let mut page =
        PageFile::from_contents(NAME, contents.map_err(|e| Error::io(Path::new(NAME), &e))?);
    page.directories.push(".".into());
    Ok(page)
}

#[cfg(unix)]
pub fn is_executable(path: &Path) -> bool {
    use std::os::unix::fs::PermissionsExt;
    path.metadata().is_ok_and(|file| file.is_file() && file.permissions().mode() & 0o111 != 0)
}

#[cfg(not(unix))]
pub fn is_executable(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "exe")
}
