//! Reads pages that are given by a path or on standard input, instead of being looked up by name.

use std::ffi::OsStr;
use std::io;
use std::path::Path;

use rman_manpath::{Contents, Error, PageFile};

use super::library::Library;
use crate::output::report::Failure;

/// Reads a file that the user named, or standard input for `-`. If the file is a stub, which only
/// includes another page with `.so`, that page is read instead.
pub fn read_local(operand: &OsStr, library: &Library) -> Result<PageFile, Failure> {
    let mut page = read_operand(operand)?;
    if page.stub_target().is_some() {
        page.follow_stubs(&library.manual()?.roots)?;
    }
    Ok(page)
}

/// Reads a file, or standard input for `-`, without following stubs.
pub fn read_operand(operand: &OsStr) -> Result<PageFile, Error> {
    if operand == "-" { read_standard_input() } else { PageFile::from_file(Path::new(operand)) }
}

/// Reads a page from standard input. Files that it includes are looked for in the working
/// directory.
fn read_standard_input() -> Result<PageFile, Error> {
    const NAME: &str = "<standard input>";
    let contents = Contents::read_stream(io::stdin().lock());
    let mut page =
        PageFile::from_contents(NAME, contents.map_err(|e| Error::io(Path::new(NAME), &e))?);
    page.directories.push(".".into());
    Ok(page)
}

/// Whether an executable file is a script or a binary, and not a page with its execute bit set.
pub fn is_program(path: &Path) -> bool {
    let is_page = |page: PageFile| page.text().is_ok_and(|text| !text.starts_with("#!"));
    !PageFile::from_file(path).is_ok_and(is_page)
}
