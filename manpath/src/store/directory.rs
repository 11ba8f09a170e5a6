//! Opening and creating the directories that rman writes in, without following a planted link.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

pub(super) use platform::OpenDirectory;
pub use platform::is_writable;

/// Creates a directory and its missing parents.
pub(crate) fn create_directory(path: &Path) -> io::Result<()> {
    let existing = path.ancestors().find(|ancestor| ancestor.exists());
    OpenDirectory::open(existing.ok_or(ErrorKind::NotFound)?)?;
    std::fs::create_dir_all(path)
}

/// Creates a directory for this user's eyes only, and never in someone else's.
///
/// Under `sudo -E`, root would otherwise leave a `~/.cache` that its owner cannot write in.
pub fn create_private_directory(path: &Path) -> io::Result<()> {
    let existing =
        path.ancestors().find(|ancestor| ancestor.exists()).ok_or(ErrorKind::NotFound)?;
    OpenDirectory::open(existing)?;
    let mut builder = std::fs::DirBuilder::new();
    #[cfg(unix)]
    {
        use std::os::unix::fs::{DirBuilderExt, MetadataExt};
        if ![0, rustix::process::geteuid().as_raw()].contains(&existing.metadata()?.uid()) {
            return Err(io::Error::new(
                ErrorKind::PermissionDenied,
                "the directory is another user's",
            ));
        }
        builder.mode(0o700);
    }
    builder.recursive(true).create(path)
}

/// Creates a directory inside an output directory, and refuses if the way leads through a link.
pub fn create_below(root: &Path, path: &Path) -> io::Result<()> {
    if path.ancestors().take_while(|ancestor| *ancestor != root).any(Path::is_symlink) {
        return Err(planted());
    }
    std::fs::create_dir_all(path)
}

/// A directory of this user's own among the temporary files, for when there is no cache.
pub fn temporary_directory(name: &str) -> io::Result<PathBuf> {
    let temporary = std::env::temp_dir().canonicalize()?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{DirBuilderExt, MetadataExt};
        let user = rustix::process::geteuid().as_raw();
        let path = temporary.join(format!("{name}-{user}"));
        let made = std::fs::DirBuilder::new().mode(0o700).create(&path);
        let found = path.symlink_metadata().or_else(|error| made.and(Err(error)))?;
        let is_private = found.is_dir() && found.uid() == user && found.mode() & 0o077 == 0;
        if is_private { Ok(path) } else { Err(ErrorKind::PermissionDenied.into()) }
    }
    #[cfg(not(unix))]
    std::fs::create_dir_all(temporary.join(name)).map(|()| temporary.join(name))
}

pub fn is_root() -> bool {
    #[cfg(unix)]
    return rustix::process::geteuid().is_root();
    #[cfg(not(unix))]
    false
}

fn planted() -> io::Error {
    io::Error::new(ErrorKind::PermissionDenied, "will not write through a symbolic link")
}

#[cfg(unix)]
mod platform {
    use std::ffi::OsStr;
    use std::fs::File;
    use std::io;
    use std::os::fd::{AsFd, OwnedFd};
    use std::os::unix::ffi::OsStrExt;
    use std::path::Path;

    use rustix::fs::{self, Access, AtFlags, CWD, FileType, Mode, OFlags};

    use super::planted;

    /// How many links one path may pass through.
    const LINK_DEPTH: u32 = 16;
    const FILE_MODE: Mode = Mode::from_raw_mode(0o644);
    #[cfg(target_os = "linux")]
    const SEARCH: OFlags = OFlags::PATH;
    #[cfg(not(target_os = "linux"))]
    const SEARCH: OFlags = OFlags::RDONLY;

    pub fn is_writable(directory: &Path) -> bool {
        fs::access(directory, Access::WRITE_OK | Access::EXEC_OK).is_ok()
    }

    /// An open directory, which nobody can swap for a link meanwhile.
    pub struct OpenDirectory(OwnedFd);

    impl OpenDirectory {
        /// Follows only links that belong to this user or root, and none that is a cat directory.
        pub fn open(path: &Path) -> io::Result<Self> {
            let is_cats = path.file_name().is_some_and(|name| name.as_bytes().starts_with(b"cat"));
            if is_cats && path.is_symlink() {
                return Err(planted());
            }
            Self(Self::enter(CWD, OsStr::new("."))?).walk(path, LINK_DEPTH)
        }

        fn walk(mut self, path: &Path, depth: u32) -> io::Result<Self> {
            for name in path {
                let status = fs::statat(&self.0, name, AtFlags::SYMLINK_NOFOLLOW)?;
                if FileType::from_raw_mode(status.st_mode) != FileType::Symlink {
                    self = Self(Self::enter(&self.0, name)?);
                } else if depth > 0
                    && [0, rustix::process::geteuid().as_raw()].contains(&status.st_uid)
                {
                    let target = fs::readlinkat(&self.0, name, Vec::new())?;
                    self = self.walk(Path::new(OsStr::from_bytes(target.as_bytes())), depth - 1)?;
                } else {
                    return Err(planted());
                }
            }
            Ok(self)
        }

        fn enter(parent: impl AsFd, name: &OsStr) -> io::Result<OwnedFd> {
            let flags = SEARCH | OFlags::DIRECTORY | OFlags::NOFOLLOW | OFlags::CLOEXEC;
            Ok(fs::openat(parent, name, flags, Mode::empty())?)
        }

        pub fn create(&self, name: &str) -> io::Result<File> {
            let flags = OFlags::WRONLY | OFlags::CREATE | OFlags::EXCL | OFlags::CLOEXEC;
            Ok(fs::openat(&self.0, name, flags, FILE_MODE)?.into())
        }

        /// Writes a file that has no name, and then gives it one that is free. That takes a third less
        /// time than renaming a temporary file. Not every file system can do it.
        #[cfg(target_os = "linux")]
        pub fn add_unnamed(&self, name: &str, bytes: &[u8]) -> io::Result<()> {
            use std::io::Write;
            use std::os::fd::AsRawFd;
            let flags = OFlags::WRONLY | OFlags::TMPFILE | OFlags::CLOEXEC;
            let mut file = File::from(fs::openat(&self.0, ".", flags, FILE_MODE)?);
            file.write_all(bytes)?;
            let unnamed = format!("/proc/self/fd/{}", file.as_raw_fd());
            Ok(fs::linkat(CWD, unnamed, &self.0, name, AtFlags::SYMLINK_FOLLOW)?)
        }

        pub fn has(&self, name: &str) -> io::Result<bool> {
            match fs::statat(&self.0, name, AtFlags::SYMLINK_NOFOLLOW) {
                Err(rustix::io::Errno::NOENT) => Ok(false),
                status => Ok(status.map(|_| true)?),
            }
        }

        pub fn rename(&self, from: &str, to: &OsStr) -> io::Result<()> {
            Ok(fs::renameat(&self.0, from, &self.0, to)?)
        }

        pub fn remove(&self, name: &str) {
            _ = fs::unlinkat(&self.0, name, AtFlags::empty());
        }
    }
}

#[cfg(not(unix))]
mod platform {
    use std::ffi::OsStr;
    use std::fs::{self, File};
    use std::io::{self, ErrorKind};
    use std::path::{Path, PathBuf};

    pub fn is_writable(directory: &Path) -> bool {
        directory.metadata().is_ok_and(|metadata| !metadata.permissions().readonly())
    }

    pub struct OpenDirectory(PathBuf);

    impl OpenDirectory {
        pub fn open(path: &Path) -> io::Result<Self> {
            match path.ancestors().any(Path::is_symlink) {
                true => Err(ErrorKind::PermissionDenied.into()),
                false => Ok(Self(path.to_owned())),
            }
        }

        pub fn create(&self, name: &str) -> io::Result<File> {
            File::create_new(self.0.join(name))
        }

        pub fn has(&self, name: &str) -> io::Result<bool> {
            self.0.join(name).try_exists()
        }

        pub fn rename(&self, from: &str, to: &OsStr) -> io::Result<()> {
            fs::rename(self.0.join(from), self.0.join(to))
        }

        pub fn remove(&self, name: &str) {
            _ = fs::remove_file(self.0.join(name));
        }
    }
}
