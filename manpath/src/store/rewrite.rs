//! Giving a file of the user's new contents, and keeping all else about it.
//!
//! A new file is renamed over the old one where that loses nothing. It would lose the old file's
//! other names (hard links) and extended attributes, and often its owner. Such a file is
//! overwritten in place, while [`Copies`] of both texts lie beside it for [`recover`].

use std::ffi::OsString;
use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};

use super::Destination;
use super::temporary::{Temporary, clear_leftovers};

/// Changes a file's contents from `old` to `new`. A symbolic link at `path` is followed.
pub fn rewrite(path: &Path, old: &[u8], new: &[u8]) -> io::Result<()> {
    let path = fs::canonicalize(path)?;
    if path.metadata()?.permissions().readonly() {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let file = open_locked(&path)?;
    match fs::read(&path)? {
        // A second rman has done the same work.
        current if current == new => return Ok(()),
        current if current != old => {
            return Err(io::Error::other("another program has changed the file meanwhile"));
        }
        _ => {}
    }
    let Destination(directory) = Destination::open(parent(&path)).map_err(no_file_beside)?;
    let replacement = Temporary::create(&directory).map_err(no_file_beside)?;
    if platform::inherit(replacement.file(), &file)? {
        replacement.file().write_all(new)?;
        replacement.file().sync_all()?;
        return replacement.rename(path.file_name().unwrap_or_default());
    }
    drop(replacement);
    rewrite_in_place(&file, &Copies::beside(&path), old, new)
}

fn rewrite_in_place(file: &File, copies: &Copies, old: &[u8], new: &[u8]) -> io::Result<()> {
    // The copy of the new text also proves that no limit on a file's size is in the way.
    let prepared = copies.write(old, new).and_then(|()| platform::reserve(file, new.len()));
    prepared.inspect_err(|_| copies.remove())?;
    let result = overwrite(file, new);
    if result.is_ok() || overwrite(file, old).is_ok() {
        copies.remove();
    }
    result
}

/// Clears up after a [`rewrite`] that was killed. Returns whether it has put the old text back.
pub fn recover(path: &Path) -> io::Result<bool> {
    let path = fs::canonicalize(path)?;
    clear_leftovers(parent(&path));
    let copies = Copies::beside(&path);
    if !copies.new.exists() {
        return Ok(false);
    }
    let file = open_locked(&path)?;
    let mut is_restored = false;
    if let Some((old, new)) = copies.read()? {
        let current = fs::read(&path)?;
        if current != old && current != new {
            if !is_half_written(&current, &old, &new) {
                return Err(io::Error::other(format!(
                    "a run was killed while it wrote this file, which has been edited since; \
                     compare it with the text from before, in {}, and delete that",
                    copies.old.display()
                )));
            }
            overwrite(&file, &old)?;
            is_restored = true;
        }
    }
    copies.remove();
    Ok(is_restored)
}

/// Whether `current` is the start of the new text, followed by what that left of the old.
fn is_half_written(current: &[u8], old: &[u8], new: &[u8]) -> bool {
    let written = current.iter().zip(new).take_while(|(found, wanted)| found == wanted).count();
    current[written..] == *old.get(written..).unwrap_or_default()
}

fn overwrite(mut file: &File, bytes: &[u8]) -> io::Result<()> {
    file.rewind()?;
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

fn open_locked(path: &Path) -> io::Result<File> {
    let file = File::options().write(true).open(path)?;
    // Windows would not let even this process read a locked file by its name.
    if cfg!(unix) {
        super::lock(&file);
    }
    Ok(file)
}

fn parent(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

fn no_file_beside(error: io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot make a temporary file in its directory: {error}"))
}

/// The hidden files that hold a file's old and new text while it is overwritten.
///
/// The old text is written last and removed first, so the file is untouched or finished whenever
/// that copy is missing.
struct Copies {
    old: PathBuf,
    new: PathBuf,
}

impl Copies {
    fn beside(path: &Path) -> Self {
        let named = |suffix: &str| {
            let mut name = OsString::from(".");
            name.extend([path.file_name().unwrap_or_default(), suffix.as_ref()]);
            path.with_file_name(name)
        };
        Self { old: named(".rman-old~"), new: named(".rman-new~") }
    }

    fn write(&self, old: &[u8], new: &[u8]) -> io::Result<()> {
        for (path, bytes) in [(&self.new, new), (&self.old, old)] {
            super::replace_with(path, |mut file| {
                platform::make_private(file)?;
                file.write_all(bytes)?;
                file.sync_all()
            })?;
        }
        // The names must be on disk too. Not every system can open a directory.
        File::open(parent(&self.old)).map_or(Ok(()), |directory| directory.sync_all())
    }

    /// The old text and the new, if the overwriting may have begun.
    fn read(&self) -> io::Result<Option<(Vec<u8>, Vec<u8>)>> {
        if !self.old.try_exists()? {
            return Ok(None);
        }
        let read_own = |path: &Path| match path.symlink_metadata()? {
            metadata if metadata.is_file() && platform::is_own(&metadata) => fs::read(path),
            _ => Err(io::Error::other(format!("another user has left {}", path.display()))),
        };
        Ok(Some((read_own(&self.old)?, read_own(&self.new)?)))
    }

    fn remove(&self) {
        _ = fs::remove_file(&self.old).and(fs::remove_file(&self.new));
    }
}

#[cfg(unix)]
mod platform {
    use std::fs::Permissions;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    use super::{File, Metadata, io};

    /// Gives a new file the owner and permissions of `old`. Returns whether it then lacks nothing.
    pub fn inherit(new: &File, old: &File) -> io::Result<bool> {
        let metadata = old.metadata()?;
        if metadata.nlink() > 1
            || has_attributes(old)
            || fchown(new, Some(metadata.uid()), Some(metadata.gid())).is_err()
        {
            return Ok(false);
        }
        new.set_permissions(metadata.permissions()).map(|()| true)
    }

    /// Whether a file has extended attributes, such as an access list. No name fits in one byte.
    #[cfg(any(target_os = "linux", target_os = "macos"))]
    fn has_attributes(file: &File) -> bool {
        rustix::fs::flistxattr(file, &mut [0u8; 1]) == Err(rustix::io::Errno::RANGE)
    }

    #[cfg(not(any(target_os = "linux", target_os = "macos")))]
    fn has_attributes(_: &File) -> bool {
        false
    }

    /// Claims the disk space for a file's first `size` bytes, where the file system can.
    #[cfg(target_os = "linux")]
    pub fn reserve(file: &File, size: usize) -> io::Result<()> {
        use rustix::io::Errno;
        match rustix::fs::fallocate(file, rustix::fs::FallocateFlags::KEEP_SIZE, 0, size as u64) {
            Err(error @ (Errno::NOSPC | Errno::DQUOT)) => Err(error.into()),
            _ => Ok(()),
        }
    }

    #[cfg(not(target_os = "linux"))]
    pub fn reserve(_: &File, _: usize) -> io::Result<()> {
        Ok(())
    }

    pub fn make_private(file: &File) -> io::Result<()> {
        file.set_permissions(Permissions::from_mode(0o600))
    }

    pub fn is_own(metadata: &Metadata) -> bool {
        metadata.uid() == rustix::process::geteuid().as_raw()
    }
}

#[cfg(not(unix))]
mod platform {
    use super::{File, Metadata, io};

    pub fn inherit(_: &File, _: &File) -> io::Result<bool> {
        Ok(true)
    }

    pub fn reserve(_: &File, _: usize) -> io::Result<()> {
        Ok(())
    }

    pub fn make_private(_: &File) -> io::Result<()> {
        Ok(())
    }

    pub fn is_own(_: &Metadata) -> bool {
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What [`recover`] says, and what it leaves in the file, after a kill that left `current`.
    fn recovered(old: &str, new: &str, current: &str) -> (io::Result<bool>, String, usize) {
        let directory = tempfile::tempdir().unwrap();
        let path = directory.path().canonicalize().unwrap().join("tea.1");
        Copies::beside(&path).write(old.as_bytes(), new.as_bytes()).unwrap();
        fs::write(&path, current).unwrap();
        let result = recover(&path);
        (result, fs::read_to_string(&path).unwrap(), fs::read_dir(&directory).unwrap().count())
    }

    #[test]
    fn a_file_that_was_killed_at_any_byte_is_made_whole() {
        for (old, new) in [("a --b --c\n", "a \\-\\-b \\-\\-c\n"), ("a  \nb  \n", "a\nb\n")] {
            for written in 0..=new.len() {
                let current = format!("{}{}", &new[..written], old.get(written..).unwrap_or(""));
                let (result, text, files) = recovered(old, new, &current);
                assert_eq!(result.unwrap(), current != old && current != new);
                assert!(text == old || text == new, "{text:?}");
                assert_eq!(files, 1);
            }
        }
    }

    #[test]
    fn a_file_that_was_edited_after_the_kill_is_left_with_its_copies() {
        let (result, text, files) = recovered("old \n", "old\n", "edited\n");
        assert!(result.unwrap_err().to_string().contains(".tea.1.rman-old~"));
        assert_eq!((text.as_str(), files), ("edited\n", 3));
    }

    #[test]
    fn a_file_that_has_changed_since_it_was_read_is_not_overwritten() {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, "edited").unwrap();
        assert!(rewrite(file.path(), b"old", b"new").is_err());
        assert_eq!(fs::read(&file).unwrap(), b"edited");
    }
}
