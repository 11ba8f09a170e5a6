//! `manpath`: prints the search path.

use std::path::{Path, PathBuf};

use crate::commands::options::{Arguments, Opt};
use crate::commands::settings;
use crate::output::report::{self, Failure, Outcome, Status};
use crate::output::terminal;

pub fn run(arguments: Arguments) -> Outcome {
    if let Some(operand) = arguments.operands.first() {
        return Err(Failure::usage(format_args!("unexpected argument '{}'", operand.display())));
    }
    let library = settings::library(&arguments);
    let manual = library.manual()?;
    let mut roots = manual.roots.clone();
    let is_whole = |manpath: String| !manpath.split(':').any(str::is_empty);
    if arguments.has(Opt::Global) {
        roots = manual.config.global_roots().map(Path::to_owned).collect();
        if roots.is_empty() {
            if !arguments.has(Opt::Quiet) {
                report::warn("warning: no MANDB_MAP line of the configuration names a hierarchy");
            }
            return Ok(Status::Usage);
        }
    } else if !arguments.has(Opt::Quiet) && terminal::variable("MANPATH").is_some_and(is_whole) {
        report::warn("warning: $MANPATH is set, so PATH and the configuration add nothing");
    }
    if arguments.has(Opt::CatPath) {
        roots = roots.iter().map(|root| manual.config.cat_root(root)).collect();
    }
    print(&roots)
}

pub fn print(roots: &[PathBuf]) -> Outcome {
    let joined = std::env::join_paths(roots).map_err(|e| Failure::new(Status::Failed, e))?;
    report::print_line(joined.display()).map(|()| Status::Success)
}
