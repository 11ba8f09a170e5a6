//! `--site`: writes many pages as a static web site, in HTML or Markdown.
//!
//! Each page is read twice. The first pass learns which pages and names exist, so that the second
//! links only to those. Reading twice avoids keeping every page in memory.

mod addresses;
mod catalogue;
mod first_index;
mod folder;
mod frame;
mod index;
mod record;
mod search;

use std::path::{Path, PathBuf};

use indicatif::ProgressBar;
use rman::MarkupOptions;
use rman::tree::Manual;
use rman_document::html::{self, Frame};
use rman_document::parts::{self, ListedEntry};
use rman_manpath::{Error, parallel};

use addresses::Addresses;
pub use catalogue::Origin;
use catalogue::SitePage;
use folder::Folder;
use record::{EntryRecord, Listing, PageRecord, Record};

use super::page::give_name;
use crate::format::includes::report_cut;
use crate::format::render::Renderer;
use crate::output::progress;
use crate::output::report::{self, Failure, Outcome, Status};

const DEFAULT_TITLE: &str = "Manual pages";
/// The search data repeats a summary for each of its words, so a longer one, in bytes, is cut.
const LONGEST_SUMMARY: usize = 400;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Html,
    Markdown,
}

impl Format {
    fn extension(self) -> &'static str {
        if self == Self::Html { "html" } else { "md" }
    }
}

/// What the command line says. The title, the style sheet and portable names stay with the site, and
/// hold for later runs too.
pub struct SiteSettings {
    pub directory: PathBuf,
    pub format: Format,
    pub title: Option<String>,
    pub stylesheet: Option<Vec<u8>>,
    pub has_portable_names: bool,
    pub has_front_matter: bool,
    pub markup: MarkupOptions,
    /// The URL template from `--link`, for references to pages that are not in the site.
    pub link_template: Option<String>,
    pub renderer: Renderer,
}

pub fn write(origins: &[Origin<'_>], settings: &SiteSettings) -> Outcome {
    let (pages, mut status) = catalogue::gather(origins);
    if pages.is_empty() {
        return Err(nothing_written(&settings.directory, status));
    }
    let site = SiteWriter::new(&pages, settings)?;
    let results = parallel::filter_map(&pages, |page| site.write_page(page).transpose());
    site.progress.finish_and_clear();

    let mut written = Vec::new();
    for result in results {
        match result {
            Ok((page, page_status)) => {
                status.note(page_status);
                written.push(page);
            }
            Err(error) => status.note(Failure::from(error).report()),
        }
    }
    let count = written.len();
    if count == 0 {
        return Err(nothing_written(&settings.directory, status));
    }
    site.write_shared_files(written)?;
    let (plural, index) = (if count == 1 { "" } else { "s" }, settings.directory.join(site.index));
    report::print_line(format_args!("{count} page{plural} written; see {}", index.display()))?;
    Ok(status)
}

fn nothing_written(directory: &Path, status: Status) -> Failure {
    let status = if status == Status::Success { Status::NotFound } else { status };
    Failure::new(status, format_args!("no page was written to {}", directory.display()))
}

impl SiteSettings {
    /// The site's record as it is now, with these settings applied.
    fn record(&self) -> Result<Record, Error> {
        let mut record = Record::read(&self.directory, self.format)?;
        record.title = self.title.clone().or(record.title);
        record.has_stylesheet |= self.stylesheet.is_some();
        record.has_portable_names |= self.has_portable_names;
        Ok(record)
    }

    /// The options that resolve references: to the site's own pages, or else through `--link`.
    fn options(&self, record: &Record) -> MarkupOptions {
        let (addresses, template) = (Addresses::new(record), self.link_template.clone());
        self.markup.clone().links(move |name, section| {
            let elsewhere = || Some(html::address_from_template(template.as_ref()?, name, section));
            addresses.find(name, section).or_else(elsewhere)
        })
    }
}

struct SiteWriter<'a> {
    settings: &'a SiteSettings,
    folder: Folder<'a>,
    /// The file name of the index.
    index: String,
    title: String,
    has_portable_names: bool,
    frame: Frame,
    options: MarkupOptions,
    progress: ProgressBar,
}

impl<'a> SiteWriter<'a> {
    fn new(pages: &[SitePage<'_>], settings: &'a SiteSettings) -> Result<Self, Error> {
        let folder = Folder::create(&settings.directory)?;
        let (index, mut record) = (folder.index_file(settings.format)?, settings.record()?);
        let has_portable_names = record.has_portable_names;
        record.add(
            pages.iter().map(|page| names_of(page, settings.format, has_portable_names)).collect(),
        );
        let title = record.title.take().unwrap_or_else(|| DEFAULT_TITLE.into());
        Ok(Self {
            settings,
            frame: frame::html(&title, &index, record.has_stylesheet),
            options: settings.options(&record),
            progress: progress::bar("Writing", pages.len()),
            folder,
            index,
            title,
            has_portable_names,
        })
    }

    /// Writes a page and its aliases. Returns its record, and the exit status for its diagnostics.
    ///
    /// Once the disk is full it returns `None`, so that the user gets one error, not thousands.
    fn write_page(&self, page: &SitePage<'_>) -> Result<Option<(PageRecord, Status)>, Error> {
        if self.folder.is_full() {
            return Ok(None);
        }
        self.progress.inc(1);
        let format = self.settings.format;
        let (mut manual, status) = self.read(page.origin)?;
        give_name(&page.name.name, &page.name.section, &mut manual);
        let entries = if format == Format::Html { parts::catalogue(&manual) } else { Vec::new() };
        let text = self.text_of(&manual, &entries);
        let record = PageRecord {
            summary: manual.summary[..manual.summary.floor_char_boundary(LONGEST_SUMMARY)].into(),
            entries: entries.into_iter().map(entry_record).collect(),
            ..names_of(page, format, self.has_portable_names)
        };
        self.folder.write(&record.file, text)?;
        for alias in &page.aliases {
            // On a file system that ignores case, the alias `_Exit` would overwrite the page `_exit`.
            let file = alias.file(format, self.has_portable_names);
            if !file.eq_ignore_ascii_case(&record.file) {
                self.folder.write(&file, frame::redirection(alias, &record, format))?;
            }
        }
        Ok(Some((record, status)))
    }

    /// Reads a page's tree, and reports its diagnostics.
    fn read(&self, origin: &Origin<'_>) -> Result<(Manual, Status), Error> {
        let (file, renderer) = (origin.read()?, &self.settings.renderer);
        let (structure, mut status) = (renderer.structure(&file)?, Status::Success);
        if !structure.diagnostics().is_empty() || file.contents.is_cut {
            self.progress.suspend(|| {
                status = renderer.roff.warnings.report(structure.diagnostics(), false);
                status.note(report_cut(&file));
            });
        }
        Ok((structure.into_manual(), status))
    }

    fn text_of(&self, manual: &Manual, entries: &[ListedEntry]) -> String {
        let markdown = || rman_document::to_portable_markdown(manual, &self.options);
        match self.settings.format {
            Format::Html => html::framed(manual, entries, &self.options, &self.frame),
            Format::Markdown if self.settings.has_front_matter => {
                frame::front_matter(manual) + &markdown()
            }
            Format::Markdown => markdown(),
        }
    }

    /// Adds pages to the site's record, and writes all that depends on it.
    fn write_shared_files(&self, pages: Vec<PageRecord>) -> Result<(), Error> {
        // Without the lock, two runs could each write an index that lacks the other's pages.
        let _lock = self.folder.lock();
        let (mut record, format) = (self.settings.record()?, self.settings.format);
        record.add(pages);
        let listings = record.listings();
        let (indexed, searchable) = parallel::join(
            listings.len(),
            || self.write_index(&record, &listings),
            || match format {
                Format::Html => search::write(&record, &listings, &self.folder),
                Format::Markdown => Ok(()),
            },
        );
        // The run ends here, and freeing each entry of a large site would only delay that.
        drop(listings);
        std::mem::forget(record);
        indexed.and(searchable)
    }

    /// Writes the record, the index, and the files that every page loads.
    fn write_index(&self, record: &Record, listings: &[Listing]) -> Result<(), Error> {
        let format = self.settings.format;
        self.folder.write(&Record::file(format), record.to_json())?;
        if format == Format::Markdown {
            return self.folder.write(&self.index, index::markdown(listings, &self.title));
        }
        frame::assets().iter().try_for_each(|(file, text)| self.folder.write(file, text))?;
        if let Some(stylesheet) = &self.settings.stylesheet {
            self.folder.write(frame::CUSTOM_STYLE_FILE, stylesheet)?;
        }
        self.folder.write(&self.index, index::html(listings, &self.title, &self.frame))
    }
}

/// A page's record, as far as it is known before the page is run.
fn names_of(page: &SitePage<'_>, format: Format, is_portable: bool) -> PageRecord {
    PageRecord {
        name: page.name.clone(),
        file: page.name.file(format, is_portable),
        summary: String::new(),
        aliases: page.aliases.clone(),
        listed_names: page.listed_names.clone(),
        entries: Vec::new(),
    }
}

fn entry_record(entry: ListedEntry) -> EntryRecord {
    let within = if entry.is_nested { entry.within } else { String::new() };
    EntryRecord(entry.label, entry.anchor.into(), within)
}
