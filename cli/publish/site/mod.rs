//! `--site`: writes many pages as a static web site.
//!
//! Each page is read twice. The first pass learns which pages exist, so that the second links only
//! to those. Reading twice avoids keeping every page in memory.

mod catalogue;
mod index;

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use indicatif::ProgressBar;
use rman::MarkupOptions;
use rman_manpath::{Error, parallel, store};

pub use catalogue::Origin;
use catalogue::{Addresses, SitePage};
use index::Listing;

use crate::format::includes::report_cut;
use crate::format::render::Renderer;
use crate::output::progress;
use crate::output::report::{self, Failure, Outcome, Status};

const INDEX: &str = "index.html";

pub struct SiteSettings {
    pub directory: PathBuf,
    pub markup: MarkupOptions,
    /// The URL template from `--link`, for references to pages that are not in the site.
    pub link_template: Option<String>,
    pub renderer: Renderer,
}

pub fn write(origins: &[Origin<'_>], settings: &SiteSettings) -> Outcome {
    let SiteSettings { directory, renderer, .. } = settings;
    let (pages, mut status) = catalogue::gather(origins);
    if pages.is_empty() {
        return Err(nothing_written(directory, status));
    } else if directory.is_file() {
        return Err(Error::invalid(directory, "not a directory").into());
    }
    // The user chose this directory, so symbolic links in its path are trusted and resolved.
    let real = fs::create_dir_all(directory).and_then(|()| fs::canonicalize(directory));
    let real_directory = &real.map_err(|error| Error::io(directory, &error))?;
    let site = SiteWriter {
        directory,
        real_directory,
        renderer,
        options: options(&listed_in(directory), &pages, settings),
        progress: progress::bar("Writing", pages.len()),
        is_disk_full: AtomicBool::new(false),
    };
    let results = parallel::filter_map(&pages, |page| Some(site.write_page(page)));
    site.progress.finish_and_clear();

    let (mut listings, mut count) = (Vec::new(), 0);
    for (page, result) in pages.iter().zip(results) {
        match result {
            Ok(Some((summary, page_status))) => {
                status.note(page_status);
                count += 1;
                listings.extend(page.names().map(|name| Listing {
                    name: name.clone(),
                    target: page.name.clone(),
                    summary: summary.clone(),
                }));
            }
            Ok(None) => {}
            Err(error) => status.note(Failure::from(error).report()),
        }
    }
    if count == 0 {
        return Err(nothing_written(directory, status));
    }
    site.add_to_index(listings)?;
    let (plural, index) = (if count == 1 { "" } else { "s" }, directory.join(INDEX));
    report::print_line(format_args!("{count} page{plural} written; see {}", index.display()))?;
    Ok(status)
}

fn nothing_written(directory: &Path, status: Status) -> Failure {
    let status = if status == Status::Success { Status::NotFound } else { status };
    Failure::new(status, format_args!("no page was written to {}", directory.display()))
}

/// Reads an existing site's index, without the pages whose files have been deleted.
fn listed_in(directory: &Path) -> Vec<Listing> {
    let path = Some(directory.join(INDEX)).filter(|path| path.is_file());
    let html = path.and_then(|path| fs::read_to_string(path).ok()).unwrap_or_default();
    let mut listings = index::parse(&html);
    listings.retain(|listing| directory.join(listing.target.file()).is_file());
    listings
}

/// Builds the HTML options that resolve references: to the site's own pages, old and new, or else
/// through the `--link` template.
fn options(old: &[Listing], new: &[SitePage<'_>], settings: &SiteSettings) -> MarkupOptions {
    let old = old.iter().map(|listing| (&listing.name, &listing.target));
    let new = new.iter().flat_map(|page| page.names().map(|name| (name, &page.name)));
    let addresses = Arc::new(Addresses::new(old.chain(new)));
    let template = settings.link_template.clone();
    settings.markup.clone().home(INDEX).links(move |name, section| {
        let elsewhere =
            || Some(rman_document::html::address_from_template(template.as_ref()?, name, section));
        addresses.find(name, section).or_else(elsewhere)
    })
}

struct SiteWriter<'a> {
    /// The directory as the user spelled it, for messages.
    directory: &'a Path,
    real_directory: &'a Path,
    renderer: &'a Renderer,
    options: MarkupOptions,
    progress: ProgressBar,
    is_disk_full: AtomicBool,
}

impl SiteWriter<'_> {
    /// Writes a page and its aliases. Returns its summary, and the exit status for its diagnostics.
    ///
    /// Once the disk is full it returns `None`, so that the user gets one error, not thousands.
    fn write_page(&self, page: &SitePage<'_>) -> Result<Option<(String, Status)>, Error> {
        if self.is_disk_full.load(Ordering::Relaxed) {
            return Ok(None);
        }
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
        // On a file system that ignores case, the alias `_Exit` would overwrite the page `_exit`.
        for alias in
            page.aliases.iter().filter(|alias| !alias.file().eq_ignore_ascii_case(&own_file))
        {
            self.write_file(&alias.file(), &index::redirection(alias, &page.name))?;
        }
        Ok(Some((structure.into_manual().summary, status)))
    }

    fn add_to_index(&self, mut listings: Vec<Listing>) -> Result<(), Error> {
        // Without the lock, two runs could each write an index that lacks the other's pages.
        let _lock = File::open(self.real_directory).inspect(store::lock);
        let names: HashSet<_> = listings.iter().map(|listing| listing.name.clone()).collect();
        listings
            .extend(listed_in(self.directory).into_iter().filter(|old| !names.contains(&old.name)));
        self.write_file(INDEX, &index::html(listings))
    }

    fn write_file(&self, name: &str, html: &str) -> Result<(), Error> {
        store::replace(&self.real_directory.join(name), html.as_bytes()).map_err(|error| {
            if matches!(error.kind(), ErrorKind::StorageFull | ErrorKind::QuotaExceeded) {
                self.is_disk_full.store(true, Ordering::Relaxed);
            }
            Error::io(&self.directory.join(name), &error)
        })
    }
}
