//! Repairs pages: `--fix` rewrites their files, and `--diff` prints the changes.

use std::env;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use rman::Options;
use rman_lint::Repaired;
use rman_manpath::{Contents, Error, PageFile, store};

use super::patch;
use super::selection::Selection;
use crate::output::report::{self, Outcome, Status};

/// Whether a file's content is a manual page. Its name is no proof: `python3.1` may be a program,
/// which a repair would damage.
pub fn is_manual_page(page: &PageFile) -> bool {
    page.text().is_ok_and(|text| rman_lint::is_manual_page(&text))
}

/// Computes a page's repairs without writing them, and warns of those that cannot be made.
pub fn repair<'p>(
    page: &'p PageFile,
    options: &Options,
    selection: &Selection,
) -> Result<Repaired<'p>, Error> {
    let bytes = &page.contents.bytes;
    let is_wanted = |rule: rman_lint::Rule| selection.wants(rule.name(), rule.level());
    let cause = if page.contents.is_cut {
        "it is over the size limit"
    } else if !rman_charset::extends_ascii(bytes, page.charset()) {
        "it is in UTF-16, UTF-32 or EBCDIC; convert it with 'man-recode -t UTF-8 --in-place'"
    } else {
        let repaired = rman::repair(bytes, options, is_wanted);
        report_left_over(page, &repaired);
        return Ok(repaired);
    };
    let findings = rman::lint(bytes, options);
    match findings
        .iter()
        .any(|found| found.is_fixable() && selection.wants(found.rule, found.level))
    {
        true => Err(refusal(page, cause)),
        false => Ok(Repaired::default()),
    }
}

fn report_left_over(page: &PageFile, repaired: &Repaired<'_>) {
    let path = page.path.display();
    for line in &repaired.skipped_lines {
        report::warn(format_args!("{path}:{line}: not repaired: the line has control characters"));
    }
    if repaired.is_unfinished {
        report::warn(format_args!("{path}: more repairs remain; run --fix again"));
    }
}

fn refusal(page: &PageFile, cause: &str) -> Error {
    Error::invalid(&page.path, format_args!("not repaired: {cause}"))
}

/// Prints the repairs as a patch. The status is a failure if there are any, so that CI can use
/// `--diff` as a check.
pub fn show(page: &PageFile, repaired: &Repaired<'_>) -> Outcome {
    if repaired.count == 0 {
        return Ok(Status::Success);
    }
    // Name the real file, because patch(1) refuses to write through a symbolic link.
    let path = if page.path.is_symlink() { from_here(page.real_path()) } else { page.path.clone() };
    let patch = patch::unified(&report::printable(path.display()), &repaired.lines);
    if io::stdout().is_terminal() {
        String::from_utf8_lossy(&patch)
            .lines()
            .try_for_each(|line| report::print_line(report::printable(line.replace('\t', " "))))?;
    } else {
        report::print(patch)?;
    }
    Ok(Status::Failed)
}

/// Clears up after a `--fix` that was killed, and reads the page again. The first reading may have
/// caught the file half written, by that run or by one that is still at work.
pub fn recover(page: &mut PageFile) -> Result<(), Error> {
    if has_file(page) {
        store::recover(&page.path).map_err(|error| Error::io(&page.path, &error))?;
        #[cfg(unix)]
        let _lock = std::fs::File::open(&page.path).inspect(store::lock);
        page.contents = Contents::read(&page.path)?;
    }
    Ok(())
}

/// Writes the repairs to the page's file, and returns its new contents if there were any.
pub fn write(page: &PageFile, repaired: &Repaired<'_>) -> Result<Option<Vec<u8>>, Error> {
    if repaired.count == 0 {
        return Ok(None);
    } else if !has_file(page) {
        return Err(refusal(
            page,
            "it is not a regular file, or is in an archive; --diff prints the repairs",
        ));
    } else if page.contents.was_compressed {
        return Err(refusal(page, "it is compressed; unpack it first"));
    }
    let bytes = repaired.bytes();
    store::rewrite(&page.path, &page.contents.bytes, &bytes)
        .map_err(|error| refusal(page, &Error::io(&page.path, &error).cause))?;
    let plural = if repaired.count == 1 { "" } else { "s" };
    report::warn(format_args!("{}: {} repair{plural} made", page.path.display(), repaired.count));
    Ok(Some(bytes))
}

/// Whether a page came from a regular file. Standard input, a pipe and a built-in page are
/// recognised by having no modification time.
fn has_file(page: &PageFile) -> bool {
    page.contents.modified.is_some()
}

/// Makes a path relative to the working directory, if it is inside that directory.
pub fn from_here(path: PathBuf) -> PathBuf {
    let here = env::current_dir().unwrap_or_default();
    path.strip_prefix(here).map(PathBuf::from).unwrap_or(path)
}
