//! `--site`: chooses the pages for a static web site. `publish::site` writes it.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;

use rman_manpath::Refresh;

use crate::commands::options::{Arguments, Opt};
use crate::commands::settings;
use crate::format::markup::Markup;
use crate::lookup::finder::Finder;
use crate::lookup::library::{Library, lists_section};
use crate::lookup::operands::Operands;
use crate::output::report::{Failure, Outcome, Status};
use crate::publish::site::{self, Origin, SiteSettings};

pub struct Site {
    /// The pages to publish. If there are none, the site has the whole manual, limited to
    /// `sections` if those are given.
    operands: Vec<OsString>,
    sections: Option<Vec<String>>,
    settings: SiteSettings,
}

impl Site {
    pub fn new(
        directory: PathBuf,
        arguments: &Arguments,
        library: &Arc<Library>,
    ) -> Result<Self, Failure> {
        if settings::markup(arguments).is_some_and(|markup| markup != Markup::Html) {
            let device = arguments.text(Opt::Device).unwrap_or_default();
            return Err(Failure::usage(format_args!(
                "--site writes HTML, so -T{device} does not go with it"
            )));
        }
        let settings = SiteSettings {
            directory,
            markup: settings::markup_options(arguments),
            link_template: arguments.text(Opt::Link).filter(|template| !template.is_empty()),
            renderer: settings::renderer(arguments, library)?,
        };
        Ok(Self {
            operands: arguments.operands.clone(),
            sections: settings::sections(arguments),
            settings,
        })
    }

    pub fn run(self, finder: &Finder) -> Outcome {
        let mut origins = match self.operands.is_empty() {
            true => whole_manual(self.sections, &finder.library)?,
            false => Vec::new(),
        };
        let (mut operands, mut status) = (Operands::new(&self.operands, finder), Status::Success);
        while let Some((pages, search)) = operands.next_pages()? {
            status.note(search);
            origins.extend(pages.into_iter().map(|page| Origin::Named(Box::new(page))));
        }
        status.note(site::write(&origins, &self.settings).unwrap_or_else(Failure::report));
        Ok(status)
    }
}

fn whole_manual(
    sections: Option<Vec<String>>,
    library: &Library,
) -> Result<Vec<Origin<'_>>, Failure> {
    let manual = library.manual()?;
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
