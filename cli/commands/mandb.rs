//! `mandb`: checks every page against the index.

use std::path;

use rman_manpath::{Hierarchy, Index, Refresh};

use crate::lookup::library::Library;
use crate::options::{Arguments, Opt};
use crate::output::report::{self, Failure, Outcome, Status};

pub fn run(mut arguments: Arguments) -> Outcome {
    if let Some(manpath) = arguments.operands.pop() {
        arguments.options.push((Opt::Manpath, manpath));
    }
    if !arguments.operands.is_empty() {
        return Err(Failure::usage("give one manpath, with colons between its directories"));
    }
    let library = Library::new(&arguments);
    let manual = library.manual()?;
    let is_test = arguments.has(Opt::Test);
    let refresh = if arguments.has(Opt::Create) { Refresh::Everything } else { Refresh::Files };
    let file = arguments.value(Opt::File).and_then(|file| path::absolute(file).ok());
    let mut status = Status::Success;
    for hierarchy in manual.hierarchies_of_all_languages() {
        let is_global = manual.config.global_roots().any(|root| hierarchy.root.starts_with(root));
        let holds_file = |file: &path::PathBuf| file.ancestors().nth(2) == Some(&hierarchy.root);
        if (is_global && arguments.has(Opt::UserOnly)) || !file.as_ref().is_none_or(holds_file) {
            continue;
        }
        match hierarchy.update_index(&manual.roots, refresh, !is_test) {
            Ok((index, _)) if is_test => report_unnamed(&hierarchy, &index),
            Ok(_) if arguments.has(Opt::Quiet) => {}
            Ok((index, changes)) => report::print_line(format_args!(
                "{}: {} pages, {} read, {} removed",
                hierarchy.root.display(),
                index.entries().count(),
                changes.read,
                changes.removed
            ))?,
            Err(error) => status.note(Failure::new(Status::Failed, error).report()),
        }
    }
    Ok(status)
}

fn report_unnamed(hierarchy: &Hierarchy, index: &Index) {
    let unnamed = index.entries().filter(|entry| !entry.has_description());
    for path in unnamed.filter_map(|entry| hierarchy.path_of(&entry)) {
        report::warn(format_args!("{}: no 'name - description' line", path.display()));
    }
}
