//! `--site`: which pages go into the site.

use std::path::Path;
use std::sync::Arc;

use rman_manpath::Refresh;

use crate::format::render::Renderer;
use crate::lookup::finder::Finder;
use crate::lookup::library::{Library, lists_section, section_list};
use crate::lookup::operands::Operands;
use crate::options::{Arguments, Opt};
use crate::output::report::{Failure, Outcome, Status};
use crate::publish::site::{self, Origin};

pub fn run(
    directory: &Path,
    arguments: &Arguments,
    library: &Arc<Library>,
    finder: &Finder,
) -> Outcome {
    let renderer = Renderer::new(arguments, Arc::clone(library))?;
    let mut status = Status::Success;
    let mut origins =
        if arguments.operands.is_empty() { whole_manual(arguments, library)? } else { Vec::new() };
    let mut operands = Operands::new(arguments, library, finder);
    while let Some((pages, search)) = operands.next_pages()? {
        status.note(search);
        origins.extend(pages.into_iter().map(|page| Origin::Named(Box::new(page))));
    }
    status.note(
        site::write(directory, &origins, arguments, &renderer).unwrap_or_else(Failure::report),
    );
    Ok(status)
}

fn whole_manual<'a>(
    arguments: &Arguments,
    library: &'a Library,
) -> Result<Vec<Origin<'a>>, Failure> {
    let manual = library.manual()?;
    let sections = arguments.text(Opt::Sections).map(|list| section_list(&list));
    let is_wanted =
        |section: &str| sections.as_ref().is_none_or(|list| lists_section(list, section));
    let mut origins = Vec::new();
    for (hierarchy, index) in
        manual.hierarchies().iter().zip(library.indexes(Refresh::Directories)?)
    {
        let entries = index.files().filter(|entry| is_wanted(entry.section));
        origins.extend(entries.map(|entry| Origin::Indexed {
            hierarchy,
            entry,
            manpath: &manual.roots,
        }));
    }
    Ok(origins)
}
