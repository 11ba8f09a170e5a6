//! `--site`: many pages as a static web site.
//!
//! Each page is read twice. The first pass learns which pages there are, so that the second links
//! only to those, and no page's text is kept beyond its turn.

mod catalogue;
mod index;

use std::fs;
use std::path::Path;
use std::sync::Arc;

use indicatif::ProgressBar;
use rman::MarkupOptions;
use rman_manpath::{Error, parallel};

pub use catalogue::Origin;
use catalogue::{Addresses, SitePage};

use crate::format::includes::report_cut;
use crate::format::markup;
use crate::format::render::Renderer;
use crate::options::{Arguments, Opt};
use crate::output::progress;
use crate::output::report::{self, Failure, Outcome, Status};

const INDEX: &str = "index.html";

pub fn write(
    directory: &Path,
    origins: &[Origin<'_>],
    arguments: &Arguments,
    renderer: &Renderer,
) -> Outcome {
    fs::create_dir_all(directory).map_err(|error| Error::io(directory, &error))?;
    let (pages, mut status) = catalogue::gather(origins);
    let site = Site {
        directory,
        renderer,
        options: options(&pages, arguments),
        progress: progress::bar("Writing", pages.len()),
    };
    let written = parallel::filter_map(&pages, |page| Some(site.write_page(page)));
    site.progress.finish_and_clear();

    let mut listed = Vec::new();
    for (page, result) in pages.iter().zip(written) {
        match result {
            Ok((summary, page_status)) => {
                status.note(page_status);
                listed.push((page, summary));
            }
            Err(error) => status.note(Failure::from(error).report()),
        }
    }
    site.write_file(INDEX, &index::html(&listed))?;
    let plural = if listed.len() == 1 { "" } else { "s" };
    report::print_line(format_args!(
        "{} page{plural} written; see {}",
        listed.len(),
        directory.join(INDEX).display()
    ))?;
    Ok(status)
}

/// References lead to the site's own pages, and any others to where `--link` says.
fn options(pages: &[SitePage<'_>], arguments: &Arguments) -> MarkupOptions {
    let addresses = Arc::new(Addresses::new(pages));
    let template = arguments.text(Opt::Link).filter(|template| !template.is_empty());
    markup::options(arguments).home(INDEX).links(move |name, section| {
        let elsewhere =
            || Some(rman_document::html::address_from_template(template.as_ref()?, name, section));
        addresses.find(name, section).or_else(elsewhere)
    })
}

struct Site<'a> {
    directory: &'a Path,
    renderer: &'a Renderer,
    options: MarkupOptions,
    progress: ProgressBar,
}

impl Site<'_> {
    /// Returns the page's summary, and what its faults do to the exit status.
    fn write_page(&self, page: &SitePage<'_>) -> Result<(String, Status), Error> {
        self.progress.inc(1);
        let file = page.origin.read()?;
        let structure = self.renderer.structure(&file)?;
        let mut status = Status::Success;
        if !structure.diagnostics().is_empty() || file.contents.is_cut {
            self.progress.suspend(|| {
                status = self.renderer.roff.warnings.report(structure.diagnostics(), false);
                status.note(report_cut(&file));
            });
        }
        let own_file = page.name.file();
        self.write_file(&own_file, &rman::to_html(structure.manual(), &self.options))?;
        // Some file systems would take `_Exit` for `_exit`.
        for alias in
            page.aliases.iter().filter(|alias| !alias.file().eq_ignore_ascii_case(&own_file))
        {
            self.write_file(&alias.file(), &index::redirection(alias, &page.name))?;
        }
        Ok((structure.into_manual().summary, status))
    }

    fn write_file(&self, name: &str, html: &str) -> Result<(), Error> {
        let path = self.directory.join(name);
        fs::write(&path, html).map_err(|error| Error::io(&path, &error))
    }
}
