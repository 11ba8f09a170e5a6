//! The scratch directory in which a package manager downloads, and running programs in it.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Error;
use crate::capture::{self, Captured, Limits};

/// The lines of a program's complaint that are passed on.
const MOST_LINES: usize = 3;

/// It is removed when dropped. If rman is killed first, the next run removes it.
pub(crate) struct Workspace {
    root: PathBuf,
    is_interrupted: fn() -> bool,
}

/// What a program has printed.
pub(crate) struct Finished {
    pub is_success: bool,
    pub output: String,
    /// The last lines of its standard error, after its name.
    pub complaint: String,
}

impl Workspace {
    pub fn create(root: PathBuf, is_interrupted: fn() -> bool) -> Result<Self, Error> {
        _ = fs::remove_dir_all(&root);
        fs::create_dir(&root).map_err(Error::io(&root))?;
        Ok(Self { root, is_interrupted })
    }

    /// A subdirectory, which is created if it is missing.
    pub fn directory(&self, name: &str) -> Result<PathBuf, Error> {
        let path = self.root.join(name);
        fs::create_dir_all(&path).map_err(Error::io(&path)).map(|()| path)
    }

    pub fn check_interrupt(&self) -> Result<(), Error> {
        if (self.is_interrupted)() { Err(Error::Interrupted) } else { Ok(()) }
    }

    pub fn run(&self, command: &mut Command) -> Result<Finished, Error> {
        run(command, self.is_interrupted)
    }
}

impl Drop for Workspace {
    fn drop(&mut self) {
        _ = fs::remove_dir_all(&self.root);
    }
}

impl Finished {
    /// The output of a program that must have succeeded.
    pub fn output(self) -> Result<String, Error> {
        if self.is_success { Ok(self.output) } else { Err(Error::Manager(self.complaint)) }
    }
}

/// Runs a program without input and in English, until it ends or the user interrupts.
pub(crate) fn run(command: &mut Command, is_interrupted: fn() -> bool) -> Result<Finished, Error> {
    let program = Path::new(command.get_program()).display().to_string();
    let captured = capture::run(command.env("LC_ALL", "C"), Limits::NONE, is_interrupted, |_| {});
    let Captured { output, errors, status } = captured.map_err(|error| match error {
        capture::Error::Io(error) if error.kind() == ErrorKind::NotFound => {
            Error::Manager(format!("{program} is needed to get pages, and is not on PATH"))
        }
        capture::Error::Io(error) => Error::Manager(format!("cannot run {program}: {error}")),
        _ => Error::Interrupted,
    })?;
    let [output, errors] =
        [output, errors].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    let lines: Vec<_> = errors.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    let complaint = match lines[lines.len().saturating_sub(MOST_LINES)..].join(" ") {
        text if text.is_empty() && !status.success() => format!("{program} has failed ({status})"),
        text if text.is_empty() => text,
        text => format!("{program} says: {text}"),
    };
    Ok(Finished { is_success: status.success(), output, complaint })
}
