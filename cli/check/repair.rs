//! `--fix` and `--diff`.

use std::env;
use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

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
    // patch(1) does not write through a link.
    let path = if page.path.is_symlink() { from_here(page.real_path()) } else { page.path.clone() };
    let name = report::printable(path.display());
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
        return Err(Error::invalid(
            &page.path,
            "only a plain file can be repaired; unpack it first",
        ));
    }
    replace(page, &repaired).map_err(|error| Error::io(&page.path, &error))?;
    let plural = if done.len() == 1 { "" } else { "s" };
    report::warn(format_args!("{}: {} repair{plural} made", page.path.display(), done.len()));
    let mut page = page.clone();
    page.contents.bytes = repaired;
    Ok(Some(page))
}

/// A path from the working directory, if it lies below that.
pub fn from_here(path: PathBuf) -> PathBuf {
    let here = env::current_dir().unwrap_or_default();
    path.strip_prefix(here).map(PathBuf::from).unwrap_or(path)
}

/// Gives the file new contents, in one step if that keeps all else about it.
fn replace(page: &PageFile, bytes: &[u8]) -> io::Result<()> {
    let path = fs::canonicalize(&page.path)?;
    let metadata = path.metadata()?;
    if metadata.permissions().readonly() {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    let mut old = File::options().write(true).open(&path)?;
    if has_more_than_a_mode(&old)? {
        old.write_all(bytes)?;
        return old.set_len(bytes.len() as u64).and_then(|()| old.sync_all());
    }
    drop(old);
    rman_manpath::replace_file_with(&path, |mut file| {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            fchown(&file, None, Some(metadata.gid()))?;
        }
        file.set_permissions(metadata.permissions())?;
        file.write_all(bytes)?;
        file.sync_all()
    })
}

/// Whether a new file would lack its other names, its owner, or attributes such as an access list.
#[cfg(unix)]
fn has_more_than_a_mode(file: &File) -> io::Result<bool> {
    use std::os::unix::fs::MetadataExt;

    use rustix::process::{getegid, geteuid};

    let metadata = file.metadata()?;
    let is_own = (metadata.uid(), metadata.gid()) == (geteuid().as_raw(), getegid().as_raw());
    // No attribute's name fits in one byte.
    #[cfg(any(target_os = "linux", target_os = "macos"))]
    if rustix::fs::flistxattr(file, &mut [0u8; 1]) == Err(rustix::io::Errno::RANGE) {
        return Ok(true);
    }
    Ok(metadata.nlink() > 1 || !is_own)
}

#[cfg(not(unix))]
fn has_more_than_a_mode(_: &File) -> io::Result<bool> {
    Ok(false)
}
