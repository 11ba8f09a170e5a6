//! Passing a job that rman cannot do to the program that its link stands in front of.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{self, Command, Stdio};
use std::{env, fs};

use super::install::own_path;
use crate::lookup::local::is_executable;
use crate::output::report::{self, Failure, Status};

/// Names the command that was handed over, so that two copies of rman do not pass it to and fro.
const MARK: &str = "RMAN_HANDED_OVER";

/// Runs the next program of this one's name on `PATH`, and exits as it does.
///
/// It returns if there is none, or if rman was not called through a link.
pub fn to_next_program() -> Result<(), Failure> {
    run_next(false)
}

/// The same for a groff that reads standard input, where rman's `tbl` may have left tables undone.
pub fn to_next_groff() -> Result<(), Failure> {
    run_next(!io::stdin().is_terminal())
}

fn run_next(looks_for_tables: bool) -> Result<(), Failure> {
    let mut words: Vec<OsString> = env::args_os().collect();
    let name =
        words.first().and_then(|first| Path::new(first).file_name()).unwrap_or_default().to_owned();
    if name != report::program() || env::var_os(MARK).is_some_and(|marked| marked == name) {
        return Ok(());
    }
    let own = own_path()?;
    let has_link =
        |directory: &PathBuf| fs::canonicalize(directory.join(&name)).is_ok_and(|real| real == own);
    let (ours, others): (Vec<_>, Vec<_>) =
        env::split_paths(&env::var_os("PATH").unwrap_or_default()).partition(has_link);
    let mut programs = others.iter().filter(|at| at.is_absolute()).map(|at| at.join(&name));
    let Some(program) = programs.find(|program| is_executable(program)) else { return Ok(()) };

    let failure = |error: io::Error| {
        Failure::new(Status::ChildFailed, format_args!("{}: {error}", program.display()))
    };
    let mut command = Command::new(&program);
    let mut input = Vec::new();
    if looks_for_tables {
        io::stdin().read_to_end(&mut input).map_err(failure)?;
        command.stdin(Stdio::piped());
        if has_raw_tables(&input) && ours.iter().any(|directory| directory.join("tbl").exists()) {
            words.insert(1, "-t".into());
        }
    }
    // The program's own helpers, such as tbl, must be the real ones too.
    command.envs(env::join_paths(others.iter().chain(&ours)).map(|path| ("PATH", path)));
    let mut child = command.args(&words[1..]).env(MARK, &name).spawn().map_err(failure)?;
    _ = child.stdin.take().map(|mut pipe| pipe.write_all(&input));
    process::exit(child.wait().map_err(failure)?.code().unwrap_or(Status::ChildFailed as i32))
}

/// GNU tbl keeps `.TS`, but follows it with requests.
fn has_raw_tables(input: &[u8]) -> bool {
    let mut lines = input.split(|&byte| byte == b'\n');
    lines.any(|line| line.starts_with(b".TS"))
        && lines.next().is_some_and(|line| !line.starts_with(b"."))
}
