//! `--fix` and `--diff`.

use std::fs;
use std::io::{self, IsTerminal};

use rman::Finding;
use rman_manpath::{Error, PageFile};

use crate::output::report::{self, Outcome, Status};

fn repair(page: &PageFile, findings: &[Finding]) -> (Vec<u8>, Vec<usize>) {
    let (repaired, done) = rman_lint::fix(&page.contents.bytes, findings);
    if done.len() < findings.iter().filter(|finding| finding.is_fixable()).count() {
        report::warn(format_args!(
            "{}: lines that are not plain UTF-8 are left as they are",
            page.path.display()
        ));
    }
    (repaired, done)
}

/// Prints the repairs as a patch. It fails if there are any, so that a check can be made of it.
pub fn show(page: &PageFile, findings: &[Finding]) -> Outcome {
    let (repaired, done) = repair(page, findings);
    if done.is_empty() {
        return Ok(Status::Success);
    }
    let name = report::printable(page.path.display());
    let patch = diffy::create_patch_bytes(&page.contents.bytes, &repaired).to_bytes();
    let hunks = patch.splitn(3, |&byte| byte == b'\n').nth(2).unwrap_or_default();
    // The tab tells patch(1) where a name with spaces ends.
    let patch = [format!("--- {name}\t\n+++ {name}\t\n").as_bytes(), hunks].concat();
    if io::stdout().is_terminal() {
        String::from_utf8_lossy(&patch)
            .lines()
            .try_for_each(|line| report::print_line(report::printable(line.replace('\t', " "))))?;
    } else {
        report::print(patch)?;
    }
    Ok(Status::Failed)
}

/// Repairs a page's file, and returns the page as it then is, if anything has changed.
pub fn write(page: &PageFile, findings: &[Finding]) -> Result<Option<PageFile>, Error> {
    let (repaired, done) = repair(page, findings);
    if done.is_empty() {
        return Ok(None);
    }
    if fs::read(&page.path).ok().is_none_or(|stored| stored != page.contents.bytes) {
        return Err(Error::invalid(&page.path, "only a plain file can be repaired; try --diff"));
    }
    replace(page, &repaired).map_err(|error| Error::io(&page.path, &error))?;
    let plural = if done.len() == 1 { "" } else { "s" };
    report::warn(format_args!("{}: {} repair{plural} made", page.path.display(), done.len()));
    let mut page = page.clone();
    page.contents.bytes = repaired;
    Ok(Some(page))
}

/// Replaces the file in one step, and keeps its permissions, its owner and any link to it.
fn replace(page: &PageFile, bytes: &[u8]) -> io::Result<()> {
    let path = fs::canonicalize(&page.path)?;
    let metadata = path.metadata()?;
    if metadata.permissions().readonly() {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    rman_manpath::replace_file_with(&path, |mut file| {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may give a file away, and only root needs to.
            _ = fchown(&file, Some(metadata.uid()), Some(metadata.gid()));
        }
        file.set_permissions(metadata.permissions())?;
        io::Write::write_all(&mut file, bytes)?;
        file.sync_all()
    })
}
