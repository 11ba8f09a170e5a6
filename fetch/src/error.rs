//! Why pages could not be fetched.

use std::path::Path;
use std::{fmt, io};

#[derive(Debug)]
pub enum Error {
    /// The user has pressed Ctrl-C.
    Interrupted,
    /// A file could not be read or written.
    File(rman_manpath::Error),
    /// The package manager has failed, or lacks a package. The text is the whole message.
    Manager(String),
}

impl Error {
    pub(crate) fn io(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |error| Self::File(rman_manpath::Error::io(path, &error))
    }
}

impl From<rman_manpath::Error> for Error {
    fn from(error: rman_manpath::Error) -> Self {
        Self::File(error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Interrupted => f.write_str("interrupted; the pages that are stored are whole"),
            Self::File(error) => error.fmt(f),
            Self::Manager(message) => f.write_str(message),
        }
    }
}

impl std::error::Error for Error {}
