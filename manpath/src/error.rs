use std::path::{Path, PathBuf};
use std::{fmt, io};

/// What went wrong with a file.
#[derive(Clone, Debug)]
pub struct Error {
    pub path: PathBuf,
    pub line: Option<usize>,
    pub kind: io::ErrorKind,
    pub cause: String,
}

impl Error {
    pub fn io(path: &Path, error: &io::Error) -> Self {
        let text = error.to_string();
        let cause = text.split(" (os error").next().unwrap_or(&text).to_owned();
        Self { path: path.to_owned(), line: None, kind: error.kind(), cause }
    }

    pub fn invalid(path: &Path, cause: impl fmt::Display) -> Self {
        let kind = io::ErrorKind::InvalidData;
        Self { path: path.to_owned(), line: None, kind, cause: cause.to_string() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}:{line}: {}", self.path.display(), self.cause),
            None => write!(f, "{}: {}", self.path.display(), self.cause),
        }
    }
}

impl std::error::Error for Error {}
