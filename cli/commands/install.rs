//! `--install-links`, `--remove-links` and `--generate`.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::{env, fs};

use rman_manpath::Error;

use super::Command;
use crate::commands::options::{completions, help};
use crate::lookup::built_in;
use crate::output::report::{self, Failure, Outcome, Status};

/// Makes a link to this program for each named command. Existing files are left alone.
pub fn add_links(directory: &Path, names: &[String]) -> Outcome {
    let (program, paths) = (own_path()?, link_paths(directory, names)?);
    fs::create_dir_all(directory).map_err(|error| failure(directory, &error))?;
    for path in paths {
        match link(&program, &path) {
            Err(error) if error.kind() != ErrorKind::AlreadyExists => {
                return Err(failure(&path, &error));
            }
            Err(_) if !is_link_to(&path, &program) => {
                report::warn(format_args!("{} exists, and is left as it is", path.display()));
            }
            _ => {}
        }
    }
    Ok(Status::Success)
}

pub fn remove_links(directory: &Path, names: &[String]) -> Outcome {
    let program = own_path()?;
    for path in link_paths(directory, names)? {
        if is_link_to(&path, &program) {
            fs::remove_file(&path).map_err(|error| failure(&path, &error))?;
        } else if path.symlink_metadata().is_ok() && !names.is_empty() {
            report::warn(format_args!(
                "{} is no link to rman, and is left as it is",
                path.display()
            ));
        }
    }
    Ok(Status::Success)
}

/// The paths of the links for the named commands, or for all commands if `names` is empty.
fn link_paths(directory: &Path, names: &[String]) -> Result<Vec<PathBuf>, Failure> {
    if let Some(name) = names.iter().find(|name| Command::link_names().all(|known| known != *name))
    {
        let known = Command::link_names().collect::<Vec<_>>().join(", ");
        return Err(Failure::usage(format_args!("there are links for {known}, not for '{name}'")));
    }
    let chosen = Command::link_names()
        .filter(|known| names.is_empty() || names.iter().any(|name| name == known));
    Ok(chosen.map(|name| directory.join(name).with_extension(env::consts::EXE_EXTENSION)).collect())
}

/// Whether `path` is a link to `program`. A dangling link to a file called `rman` counts too.
fn is_link_to(path: &Path, program: &Path) -> bool {
    let Ok(target) = fs::read_link(path) else { return false };
    fs::canonicalize(path).is_ok_and(|real| real == program)
        || target.ends_with("rman") && !path.exists()
}

fn failure(path: &Path, error: &io::Error) -> Failure {
    Failure::new(Status::Failed, Error::io(path, error))
}

/// The canonical path of this executable. Where there is no `/proc`, as in an empty chroot, it is
/// found from `argv[0]` and `PATH`.
pub fn own_path() -> Result<PathBuf, Failure> {
    let by_name = || {
        let name = PathBuf::from(env::args_os().next()?);
        let directories =
            env::var_os("PATH").filter(|_| name.iter().count() == 1).unwrap_or_default();
        env::split_paths(&directories)
            .map(|directory| directory.join(&name))
            .find(|path| path.is_file())
    };
    let path = env::current_exe().or_else(|error| by_name().ok_or(error));
    path.and_then(fs::canonicalize)
        .map_err(|error| failure(Path::new("this program's path"), &error))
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
        // Skip groff's first group of options: it is shared with nroff, and listed there.
        let own =
            |command: &'static Command| &command.synopsis.options[usize::from(name == "groff")..];
        let options = Command::named(name).map(|command| help::roff(own(command), name == "man"));
        let after = part.split_once(END).map_or("", |(_, after)| after);
        text.extend([BEGIN, name, "\n", &options.unwrap_or_default(), END, after]);
    }
    text
}
