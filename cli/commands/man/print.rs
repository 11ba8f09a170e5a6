//! `-Tpdf`, `-Tps` and `-t`: collects the pages for one file. `crate::print` writes it.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::Path;
use std::sync::Arc;

use rman::tree::Manual;
use rman_manpath::{Error, FileName, PageFile, parallel};

use super::show;
use crate::commands::options::{Arguments, Opt, table};
use crate::commands::settings;
use crate::format::environment::is_reproducible;
use crate::format::includes::report_cut;
use crate::format::markup::PrintDevice;
use crate::format::render::Renderer;
use crate::lookup::directory::{Links, expand};
use crate::lookup::finder::Finder;
use crate::lookup::library::Library;
use crate::lookup::operands::Operands;
use crate::output::ordered;
use crate::output::report::{Failure, Outcome, Status};
use crate::print::Printer;
use crate::reader::extract::Extract;

#[derive(Clone)]
pub struct Print {
    operands: Vec<OsString>,
    reader: Reader,
    printer: Printer,
}

/// Reads the trees of pages.
#[derive(Clone)]
struct Reader {
    renderer: Renderer,
    extract: Option<Extract>,
}

impl Print {
    pub fn new(
        device: PrintDevice,
        arguments: &Arguments,
        library: &Arc<Library>,
    ) -> Result<Self, Failure> {
        if arguments.has(Opt::Intermediate) {
            return Err(Failure::usage("-Z needs GNU groff, unless -T names a terminal device"));
        }
        let groff = Arguments::from_variable(table::GROFF, "MANROFFOPT")?;
        let mut renderer = settings::renderer(arguments, library)?;
        renderer.roff.hides_system_name = is_reproducible();
        Ok(Self {
            operands: arguments.operands.clone(),
            reader: Reader { renderer, extract: show::extract(arguments) },
            printer: Printer::new(device, settings::print::options(arguments, &groff)?),
        })
    }

    pub fn run(mut self, finder: &Finder) -> Outcome {
        self.printer.refuse_terminal(&file_stem(&self.operands))?;
        let mut status = Status::Success;
        let operands = with_directories_expanded(&self.operands, finder, &mut status);
        // Several names may lead to one page, which a book needs only once.
        let (mut cursor, mut taken) = (Operands::new(&operands, finder), BTreeSet::new());
        let lookups = std::iter::from_fn(|| cursor.next_pages().transpose()).map(|found| {
            let (mut pages, lookup_status) = found?;
            pages.retain(|page| taken.insert(page.real_path()));
            Ok((pages, lookup_status))
        });
        let Self { reader, printer, .. } = &mut self;
        let read =
            |found: Result<_, Failure>| found.map(|(pages, status)| reader.read_all(pages, status));
        let add = |(manuals, status): (Vec<_>, _)| {
            manuals.into_iter().for_each(|(manual, file)| printer.add(manual, file));
            Ok(status)
        };
        status.note(ordered::run(parallel::threads_for(operands.len()), lookups, || read, add)?);
        self.printer.finish().map(|()| status)
    }

    /// Writes one page that has been read already, wherever standard output leads.
    pub fn write(mut self, page: &PageFile) -> Outcome {
        let (manual, status) = self.reader.read(page)?;
        manual.into_iter().for_each(|manual| self.printer.add(manual, file_of(page)));
        self.printer.finish().map(|()| status)
    }
}

impl Reader {
    /// The manuals of some pages, each with its file. What fails is reported, and added to `status`.
    fn read_all(
        &self,
        pages: Vec<PageFile>,
        mut status: Status,
    ) -> (Vec<(Manual, String)>, Status) {
        let mut manuals = Vec::new();
        for page in &pages {
            let (manual, page_status) =
                self.read(page).unwrap_or_else(|error| (None, Failure::from(error).report()));
            manuals.extend(manual.map(|manual| (manual, file_of(page))));
            status.note(page_status);
        }
        (manuals, status)
    }

    /// What there is to print of a page, and the status of its diagnostics.
    fn read(&self, page: &PageFile) -> Result<(Option<Manual>, Status), Error> {
        if page.contents.bytes.is_empty() {
            return Err(Error::invalid(&page.path, "the file is empty"));
        }
        let structure = self.renderer.structure(page)?;
        let mut status = self.renderer.roff.warnings.report(structure.diagnostics(), false);
        let manual = match &self.extract {
            Some(extract) => extract.excerpt(structure.into_manual(), &page.title, &mut status),
            None => Some(structure.into_manual()),
        };
        if manual.is_none() {
            status.note(Status::NotFound);
        }
        // A file that is no text at all has been reported, and gives nothing to print.
        let manual = manual.filter(|own| status == Status::Success || *own != Manual::default());
        status.note(report_cut(page));
        Ok((manual, status))
    }
}

/// Replaces each directory among the operands with the pages under it.
fn with_directories_expanded(
    operands: &[OsString],
    finder: &Finder,
    status: &mut Status,
) -> Vec<OsString> {
    // A bare word is a page's name, even beside a directory of that name.
    let is_path = |operand: &OsString| {
        let is_bare = Path::new(operand).file_name() == Some(operand);
        (finder.lookup.local_files || !is_bare) && finder.lookup.from_help.is_none()
    };
    let expanded = |operand| match is_path(operand) {
        true => expand(operand, finder.lookup.local_files, Links::Skipped, status),
        false => vec![operand.clone()],
    };
    operands.iter().flat_map(expanded).collect()
}

fn file_of(page: &PageFile) -> String {
    page.path.display().to_string()
}

/// A name for the file, to suggest to the user.
fn file_stem(operands: &[OsString]) -> String {
    let last = operands.last().and_then(|last| Path::new(last).file_name());
    let name = last.map(|name| name.to_string_lossy()).filter(|name| name != "-");
    let name = name.unwrap_or("manual".into());
    FileName::parse(&name).map_or(&name[..], |file| file.name).to_owned()
}
