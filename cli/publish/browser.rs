//! `-H`: showing HTML in a web browser.

use std::path::{Path, PathBuf};
use std::process::{self, Command};
use std::time::{Duration, Instant};
use std::{env, fs, io};

use rman_manpath::store;

use crate::output::report::{Failure, Status};
use crate::output::terminal;

/// The browsers to try if the user has named none.
const USUAL: &str = if cfg!(target_os = "macos") {
    "open"
} else if cfg!(windows) {
    "explorer"
} else {
    "sensible-browser:xdg-open:www-browser:w3m:lynx"
};

/// A browser command that exits sooner than this has probably handed the file to a running browser,
/// which has yet to read it. The temporary file is then not deleted.
const SHORTEST_VISIT: Duration = Duration::from_secs(5);

/// Commands to try in turn, separated by colons. In each, `%s` is the file, `%c` a colon and `%%`
/// a percent sign.
#[derive(Clone)]
pub struct Browser(String);

impl Browser {
    /// `named` is the value of `-H`. If it is empty, `BROWSER` or the default list is used.
    pub fn new(named: String) -> Self {
        let named = Some(named).filter(|named| !named.is_empty());
        Self(named.or_else(|| terminal::variable("BROWSER")).unwrap_or_else(|| USUAL.into()))
    }

    pub fn show(&self, html: &str) -> Result<(), Failure> {
        let cannot_write = |error| {
            Failure::new(
                Status::Failed,
                format_args!("cannot write in {}: {error}", env::temp_dir().display()),
            )
        };
        let directory = private_directory().map_err(cannot_write)?;
        let file = directory.join("page.html");
        store::replace(&file, html.as_bytes()).map_err(cannot_write)?;
        let start = Instant::now();
        let mut commands = self.0.split(':').filter_map(|line| command(line, &file));
        let is_shown =
            commands.any(|mut command| command.status().is_ok_and(|status| status.success()));
        if !is_shown || start.elapsed() > SHORTEST_VISIT {
            _ = fs::remove_dir_all(directory);
        }
        let failure = || {
            Failure::new(
                Status::ChildFailed,
                format_args!("no browser in '{}' showed the page; set BROWSER", self.0),
            )
        };
        is_shown.then_some(()).ok_or_else(failure)
    }
}

/// Builds the command for one browser. No shell is involved, so the file's name needs no quotes.
fn command(line: &str, file: &Path) -> Option<Command> {
    let mut words = terminal::split_words(line.trim_start().trim_start_matches("exec ")).ok()?;
    if !line.replace("%%", "").contains("%s") && !words.is_empty() {
        words.push("%s".into());
    }
    let expand = |word: &String| {
        let pieces = word
            .split("%%")
            .map(|piece| piece.replace("%c", ":").replace("%s", &file.to_string_lossy()));
        pieces.collect::<Vec<_>>().join("%")
    };
    let mut words = words.iter().map(expand);
    let mut command = Command::new(words.next()?);
    command.args(words);
    Some(command)
}

fn private_directory() -> io::Result<PathBuf> {
    let builder = &mut fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(builder, 0o700);
    let mut attempt = 0;
    loop {
        let path = env::temp_dir().join(format!("rman-{}-{attempt}", process::id()));
        match builder.create(&path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => attempt += 1,
            made => return made.map(|()| path),
        }
    }
}
