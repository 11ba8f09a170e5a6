//! `mandb`: brings the index of each hierarchy up to date, and warns of faulty pages.

use std::path::{self, PathBuf};

use rman_manpath::{Hierarchy, Refresh};

use crate::ask::text_index::{self, UpdateOptions};
use crate::commands::options::{Arguments, Opt};
use crate::commands::settings;
use crate::edition::IS_FULL;
use crate::output::report::{self, Failure, Outcome, Status};

pub fn run(mut arguments: Arguments) -> Outcome {
    let mut files: Vec<_> = arguments.values(Opt::File).cloned().collect();
    // With `-f`, an operand that names a file is one more file to index. Any other is the manpath.
    let is_file = |operand: &mut _| !files.is_empty() && PathBuf::from(&*operand).is_file();
    let more: Vec<_> = arguments.operands.extract_if(.., is_file).collect();
    files.extend(more);
    let files: Vec<PathBuf> = files.iter().flat_map(path::absolute).collect();
    let library = match &arguments.operands[..] {
        [] => settings::library(&arguments),
        [manpath] => settings::library_at(Some(manpath), &arguments),
        _ => return Err(Failure::usage("give one manpath, with colons between its directories")),
    };
    let mapped = library.manual()?.with_mapped_roots();
    let manual = if arguments.operands.is_empty() { &mapped } else { library.manual()? };
    let is_wanted = |hierarchy: &Hierarchy| {
        let holds = |file: &PathBuf| file.ancestors().nth(2) == Some(&hierarchy.root);
        !(arguments.has(Opt::UserOnly) && manual.config.belongs_to_system(&hierarchy.root))
            && (files.is_empty() || files.iter().any(holds))
    };
    let is_test = arguments.has(Opt::Test);
    let refresh = if arguments.has(Opt::Create) { Refresh::Everything } else { Refresh::Files };
    let mut status = Status::Success;
    for hierarchy in manual.hierarchies_of_all_languages().into_iter().filter(is_wanted) {
        let (index, changes) = match hierarchy.update_index(&manual.roots, refresh, !is_test) {
            Ok(updated) => updated,
            Err(error) => {
                status.note(Failure::new(Status::Failed, error).report());
                continue;
            }
        };
        let is_quiet = arguments.has(Opt::Quiet);
        if IS_FULL && arguments.has(Opt::Search) && !is_test {
            let reads_everything = refresh == Refresh::Everything;
            let options = UpdateOptions { reads_everything, shows_progress: !is_quiet };
            if let Some(error) =
                text_index::update(&library, &hierarchy, &index, options)?.store_error
            {
                status.note(Failure::new(Status::Failed, error).report());
            }
        }
        if is_quiet {
            continue;
        }
        let faults = hierarchy.faults(&index, &manual.roots).into_iter();
        for fault in faults.filter(|fault| files.is_empty() || files.contains(&fault.path)) {
            report::warn(format_args!("warning: {fault}"));
        }
        if !is_test {
            let (root, pages) = (hierarchy.root.display(), index.entries().count());
            let (read, removed) = (changes.read, changes.removed);
            report::print_line(format_args!(
                "{root}: {pages} pages, {read} read, {removed} removed"
            ))?;
        }
    }
    Ok(status)
}
