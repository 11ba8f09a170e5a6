//! Delegates work that needs troff's own layout, such as typeset output, to the real `groff`, `eqn`
//! or `man`. That program is found on `PATH`, where rman's link of the same name shadows it.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{self, Command, Stdio};
use std::{env, fs};

use rman_manpath::is_executable;

use super::install::own_path;
use crate::output::report::{self, Failure, Status};

/// An environment variable with the name of the command that has been delegated. It stops two
/// copies of rman from delegating to each other for ever.
const MARK: &str = "RMAN_HANDED_OVER";

/// Runs the next program on `PATH` that has this command's name, with the same arguments, and exits
/// with its status.
///
/// This returns only if there is no such program, or if rman was not called through a link.
pub fn to_next_program() -> Result<(), Failure> {
    run_next(false)
}

/// Like [`to_next_program`], for a `groff` that reads standard input.
///
/// In `tbl page | groff`, rman's `tbl` passes tables through untouched. If the input has such
/// tables, the real groff is given `-t`, so that it runs the real tbl.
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
    let exe = own_path()?;
    let has_link =
        |directory: &PathBuf| fs::canonicalize(directory.join(&name)).is_ok_and(|real| real == exe);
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
    // Move rman's links to the end of `PATH`, so that the program runs the real tbl and eqn.
    command.envs(env::join_paths(others.iter().chain(&ours)).map(|path| ("PATH", path)));
    let mut child = command.args(&words[1..]).env(MARK, &name).spawn().map_err(failure)?;
    _ = child.stdin.take().map(|mut pipe| pipe.write_all(&input));
    process::exit(child.wait().map_err(failure)?.code().unwrap_or(Status::ChildFailed as i32))
}

/// Whether the input's first table has not been through GNU tbl. That tbl keeps the `.TS` line, but
/// follows it with requests (lines that start with a dot) instead of the table's format.
fn has_raw_tables(input: &[u8]) -> bool {
    let mut lines = input.split(|&byte| byte == b'\n');
    lines.any(|line| line.starts_with(b".TS"))
        && lines.next().is_some_and(|line| !line.starts_with(b"."))
}
