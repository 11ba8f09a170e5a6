//! The `rman` program. It acts as `man`, `apropos`, `nroff` or another command, according to the
//! name that it is called by, or to `--as NAME`.
//!
//! Each folder imports only from those after it: `commands`, `lsp`, `check`, `print`, `publish`,
//! `reader`, `ask`, `format`, `lookup`, `output`. Only `commands` sees the command line; it hands the
//! others typed settings.

mod ask;
mod check;
mod commands;
mod edition;
mod format;
mod lookup;
mod lsp;
mod output;
#[cfg(feature = "print")]
mod print;
mod publish;
mod reader;

use std::env;
use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use commands::Command;
use output::report::{self, Failure, Outcome};

const PACKAGE: &str = env!("CARGO_PKG_NAME");

#[global_allocator]
static ALLOCATOR: rman_memory::Allocator = rman_memory::Allocator;

fn main() -> ExitCode {
    let status = run(env::args_os().collect()).unwrap_or_else(Failure::report);
    ExitCode::from(status as u8)
}

fn run(mut arguments: Vec<OsString>) -> Outcome {
    let program = if arguments.is_empty() { OsString::new() } else { arguments.remove(0) };
    let called = Path::new(&program).file_stem().and_then(|name| name.to_str());
    let command = match take_role(&mut arguments) {
        Some(role) => Command::named(&role).ok_or_else(|| {
            let names = Command::link_names().collect::<Vec<_>>().join(", ");
            Failure::usage(format!("--as takes one of {names}, not '{role}'"))
        })?,
        None => called.and_then(Command::named).unwrap_or(&commands::RMAN),
    };
    // On Debian the name `rman` belongs to another program, so this one may be installed under its
    // package's name. Messages then use that name.
    let is_packaged = called == Some(PACKAGE) && command.name() == "rman";
    report::set_program(if is_packaged { PACKAGE } else { command.name() });
    let outcome = command.run(arguments);
    report::flush().and(outcome)
}

/// Removes a leading `--as NAME` or `--as=NAME` from the arguments, and returns the name.
fn take_role(arguments: &mut Vec<OsString>) -> Option<String> {
    let (role, words) = match arguments.first()?.to_str()?.strip_prefix("--as")? {
        "" => (arguments.get(1)?.to_string_lossy().into_owned(), 2),
        attached => (attached.strip_prefix('=')?.to_owned(), 1),
    };
    arguments.drain(..words);
    Some(role)
}
