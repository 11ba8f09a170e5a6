//! `--install-links` and `--generate`.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::{env, fs};

use rman_manpath::Error;

use super::Command;
use crate::lookup::built_in;
use crate::options::{completions, help};
use crate::output::report::{self, Failure, Outcome, Status};

/// Links each command's name to this program, and leaves alone whatever is there already.
pub fn links(directory: &Path) -> Outcome {
    let failure = |path: &Path, error| Failure::new(Status::Failed, Error::io(path, &error));
    let program = own_path().map_err(|error| failure(Path::new("this program's path"), error))?;
    fs::create_dir_all(directory).map_err(|error| failure(directory, error))?;
    for name in Command::link_names() {
        let path = directory.join(name).with_extension(env::consts::EXE_EXTENSION);
        match link(&program, &path) {
            Err(error) if error.kind() != ErrorKind::AlreadyExists => {
                return Err(failure(&path, error));
            }
            Err(_) if fs::canonicalize(&path).ok().as_ref() != Some(&program) => {
                report::warn(format_args!("{} exists, and is left as it is", path.display()));
            }
            _ => {}
        }
    }
    Ok(Status::Success)
}

/// In an empty root there is no `/proc` to ask.
fn own_path() -> io::Result<PathBuf> {
    fs::canonicalize(
        env::current_exe().or_else(|error| env::args_os().next().map(Into::into).ok_or(error))?,
    )
}

#[cfg(not(unix))]
use std::fs::hard_link as link;
#[cfg(unix)]
use std::os::unix::fs::symlink as link;

pub fn generate(kind: &str) -> Outcome {
    report::print(match kind {
        "bash" => completions::bash(),
        "zsh" => completions::zsh(),
        "fish" => completions::fish(),
        "man" => regenerated_manual(),
        _ => return Err(Failure::usage("--generate takes bash, zsh, fish or man")),
    })?;
    Ok(Status::Success)
}

/// The source of rman(1), with each list of options made anew from the table.
fn regenerated_manual() -> String {
    const BEGIN: &str = ".\\\" generated: ";
    const END: &str = ".\\\" end of generated\n";
    let mut parts = built_in::PAGES[0].source.split(BEGIN);
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let name = part.lines().next().unwrap_or_default();
        let options = Command::named(name).map(|c| help::roff(c.synopsis.options, name == "man"));
        let after = part.split_once(END).map_or("", |(_, after)| after);
        text.extend([BEGIN, name, "\n", &options.unwrap_or_default(), END, after]);
    }
    text
}
