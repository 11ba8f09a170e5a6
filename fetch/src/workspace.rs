//! The scratch directory in which a package manager downloads, and running programs in it.

use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{fs, thread};

use crate::Error;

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
        run(command, || self.check_interrupt())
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

/// Runs a program without input, in English, until it ends or `may_go_on` fails.
pub(crate) fn run(
    command: &mut Command,
    may_go_on: impl Fn() -> Result<(), Error>,
) -> Result<Finished, Error> {
    let program = Path::new(command.get_program()).display().to_string();
    let failure = |error: io::Error| {
        Error::Manager(match error.kind() {
            ErrorKind::NotFound => format!("{program} is needed to get pages, and is not on PATH"),
            _ => format!("cannot run {program}: {error}"),
        })
    };
    command.env("LC_ALL", "C").stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().map_err(failure)?;
    let output = collect(child.stdout.take()).map_err(failure)?;
    let errors = collect(child.stderr.take()).map_err(failure)?;
    let status = loop {
        let status = child.try_wait().map_err(failure)?;
        may_go_on().inspect_err(|_| _ = child.kill().and_then(|()| child.wait()))?;
        match status {
            Some(status) => break status,
            None => thread::sleep(Duration::from_millis(5)),
        }
    };
    let [output, errors] = [output, errors].map(|thread| thread.join().unwrap_or_default());
    let lines: Vec<_> = errors.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    let complaint = match lines[lines.len().saturating_sub(MOST_LINES)..].join(" ") {
        text if text.is_empty() && !status.success() => format!("{program} has failed ({status})"),
        text if text.is_empty() => text,
        text => format!("{program} says: {text}"),
    };
    Ok(Finished { is_success: status.success(), output, complaint })
}

/// Reads a pipe on a thread of its own, so that the program never waits for room in it.
fn collect(pipe: Option<impl Read + Send + 'static>) -> io::Result<thread::JoinHandle<String>> {
    thread::Builder::new().spawn(move || {
        let mut bytes = Vec::new();
        _ = pipe.map(|mut pipe| pipe.read_to_end(&mut bytes));
        String::from_utf8_lossy(&bytes).into_owned()
    })
}
