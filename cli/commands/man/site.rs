//! `--site`: chooses the pages for a static web site. `publish::site` writes it.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rman_manpath::{Error, PageFile, Refresh};
use rman_syntax::control_line;

use crate::commands::options::{Arguments, Opt};
use crate::commands::settings;
use crate::format::markup::Markup;
use crate::lookup::directory::{Links, expand, is_page_name};
use crate::lookup::finder::Finder;
use crate::lookup::library::{Library, lists_section};
use crate::lookup::local::read_local;
use crate::lookup::operands::Operands;
use crate::output::report::{self, Failure, Outcome, Status};
use crate::publish::site::{self, Format, Origin, SiteSettings};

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
        let format = format(arguments)?;
        let read = |path: &Path| fs::read(path).map_err(|error| Error::io(path, &error));
        let stylesheet = arguments.values(Opt::Stylesheet).last().map(|path| read(path.as_ref()));
        let settings = SiteSettings {
            directory,
            format,
            title: arguments.text(Opt::Title).filter(|title| !title.trim().is_empty()),
            stylesheet: stylesheet.transpose()?,
            has_portable_names: arguments.has(Opt::PortableNames),
            has_front_matter: arguments.has(Opt::FrontMatter),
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
        super::keep_freed_memory();
        let mut origins = match self.operands.is_empty() {
            true => whole_manual(self.sections, &finder.library)?,
            false => Vec::new(),
        };
        let mut status = Status::Success;
        let pages = named_pages(&self.operands, finder, &mut status)?;
        origins.extend(pages.into_iter().map(|page| Origin::Named(Box::new(page))));
        status.note(site::write(&origins, &self.settings).unwrap_or_else(Failure::report));
        Ok(status)
    }
}

fn format(arguments: &Arguments) -> Result<Format, Failure> {
    let refusal = match settings::markup(arguments) {
        Some(Markup::Markdown) if !arguments.has(Opt::Stylesheet) => return Ok(Format::Markdown),
        None | Some(Markup::Html) if !arguments.has(Opt::FrontMatter) => return Ok(Format::Html),
        Some(Markup::Markdown) => {
            "--stylesheet is for HTML, so -Tmarkdown does not go with it".into()
        }
        None | Some(Markup::Html) => "--front-matter needs -Tmarkdown".into(),
        Some(_) => {
            let device = arguments.text(Opt::Device).unwrap_or_default();
            format!("--site writes HTML or Markdown, so -T{device} does not go with it")
        }
    };
    Err(Failure::usage(refusal))
}

/// The pages that the operands name, with those in the directories among them.
fn named_pages(
    operands: &[OsString],
    finder: &Finder,
    status: &mut Status,
) -> Result<Vec<PageFile>, Failure> {
    let is_local = finder.lookup.local_files;
    let is_directory =
        |operand: &OsString| finder.lookup.from_help.is_none() && Path::new(operand).is_dir();
    let mut pages = Vec::new();
    for group in operands.chunk_by(|a, b| !is_directory(a) && !is_directory(b)) {
        let mut files = match is_directory(&group[0]) {
            true => expand(&group[0], is_local, Links::Taken, status),
            false => group.to_vec(),
        };
        if files == group {
            let mut names = Operands::new(group, finder);
            while let Some((found, search)) = names.next_pages()? {
                status.note(search);
                pages.extend(found);
            }
            continue;
        }
        // Of pages with one name the first is published, and translations lie deeper than originals.
        files.sort_by_key(|file| Path::new(file).components().count());
        for file in files {
            match read_local(&file, &finder.library) {
                Ok(page) => pages.push(page),
                Err(failure) => status.note(failure.report()),
            }
        }
    }
    pages.retain(|page| {
        let is_page = is_page(page);
        if !is_page {
            report::warn(format_args!(
                "{}: left out, because it is no manual page",
                page.path.display()
            ));
        }
        is_page
    });
    Ok(pages)
}

/// Whether a file is a page, and not what a pattern such as `man/*` also finds: a Makefile, a README
/// or an editor's backup.
fn is_page(page: &PageFile) -> bool {
    const TYPICAL_MACROS: [&str; 10] = ["TH", "SH", "Dd", "Sh", "TL", "NH", "PP", "pp", "sh", "so"];
    let name = page.path.file_name().unwrap_or_default().to_string_lossy();
    if page.is_installed() || page.is_formatted || is_page_name(&name) {
        return true;
    }
    let is_backup = ["~", ".orig", ".bak", ".rej"].iter().any(|suffix| name.ends_with(suffix));
    let is_roff = |text: &str| {
        text.trim_start().starts_with(['.', '\'', '\\'])
            && text.lines().filter_map(control_line).any(|(name, _)| TYPICAL_MACROS.contains(&name))
    };
    !is_backup && page.text().is_ok_and(|text| is_roff(&text))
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
