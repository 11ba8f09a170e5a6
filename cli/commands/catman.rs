//! `catman`: formats pages in advance and stores them as cat pages, on all cores.

use indicatif::ProgressBar;
use rman_manpath::{Criteria, Entry, Hierarchy, PageFile, Refresh, parallel};

use crate::commands::options::Arguments;
use crate::commands::settings;
use crate::lookup::library::section_list;
use crate::output::report::{self, Failure, Outcome, Status};
use crate::output::terminal;

pub fn run(arguments: Arguments) -> Outcome {
    let library = settings::library(&arguments);
    let renderer = settings::renderer(&arguments, &library)?;
    let manual = library.manual()?;
    let Some(width) = manual.config.width_for_catman() else {
        return Err(Failure::usage("the configuration turns cat pages off"));
    };
    if renderer.roff.rule_out_cats() && terminal::variable("MANROFFOPT").is_some() {
        return Err(Failure::usage("MANROFFOPT changes the text, so it cannot be stored"));
    }
    let mut sections = arguments.words();
    if sections.is_empty() {
        let set = terminal::variable("MANSECT");
        sections = set.map_or_else(|| manual.sections().to_vec(), |list| section_list(&list));
    }
    let query = Criteria {
        sections: &sections,
        usual_order: &sections,
        extension: None,
        match_case: false,
        all: true,
    };

    let indexes = library.indexes(Refresh::Directories)?;
    let entries: Vec<(&Hierarchy, Entry<'_>)> = (manual.hierarchies().iter().zip(indexes))
        .flat_map(|(hierarchy, index)| index.entries().map(move |entry| (hierarchy, entry)))
        .filter(|(_, entry)| query.rank(entry.section).is_some())
        .collect();
    let progress = ProgressBar::new(entries.len() as u64);
    let store = |(hierarchy, entry): &(&Hierarchy, Entry<'_>)| {
        progress.inc(1);
        let page = PageFile::of_entry(hierarchy, entry, &manual.roots).ok()?;
        let is_due = page.takes_cats() && page.current_cat().is_none();
        let blame = |error| format!("cannot store {}: {error}", page.path.display());
        is_due.then(|| renderer.store_cat(&page, width).map_err(blame))
    };
    let results: Vec<Result<(), String>> = parallel::filter_map(&entries, store);
    progress.finish_and_clear();

    let failed =
        results.iter().filter_map(|r| r.as_ref().err()).inspect(|e| report::warn(e)).count();
    report::print_line(format_args!("{} cat pages stored", results.len() - failed))?;
    Ok(if failed > 0 { Status::Failed } else { Status::Success })
}
