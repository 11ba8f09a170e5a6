//! `--watch`: shows or converts a file anew whenever it is saved.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread;

use rman::Finding;
use rman_manpath::{Error, PageFile, store};

use super::show::Show;
use crate::check::Checker;
use crate::commands::options::job::JobKind;
use crate::commands::options::{Arguments, Opt};
use crate::commands::settings;
use crate::format::render::Renderer;
use crate::lookup::finder::Finder;
use crate::lookup::library::Library;
use crate::output::held::{Held, Stream};
use crate::output::report::{self, Failure, Outcome};
use crate::output::terminal;
use crate::reader::pager::{self, POLL_INTERVAL, Revision};

pub struct Watch {
    file: PathBuf,
    renderer: Renderer,
    /// The file to write, and what converts the page. Without them the page is shown.
    output: Option<(PathBuf, Converter)>,
}

/// Writes a page to standard output, in the format of `-T`.
type Converter = Box<dyn FnMut(PageFile, &Finder) -> Outcome>;

impl Watch {
    pub fn new(arguments: &Arguments, library: &Arc<Library>) -> Result<Self, Failure> {
        let file = match &arguments.operands[..] {
            [file] if file != "-" => PathBuf::from(file),
            _ => return Err(Failure::usage("--watch needs one file")),
        };
        let output = match (arguments.value(Opt::Output), arguments.has(Opt::Device)) {
            (Some(path), true)
                if fs::canonicalize(path)
                    .is_ok_and(|own| fs::canonicalize(&file).is_ok_and(|source| source == own)) =>
            {
                return Err(Failure::usage("--output names the page's own source"));
            }
            (Some(path), true) => Some((path.into(), converter(arguments, library)?)),
            (None, false) if terminal::is_interactive() => None,
            (None, false) => {
                return Err(Failure::usage(
                    "--watch needs a terminal, or else -Thtml and --output=FILE",
                ));
            }
            _ => {
                return Err(Failure::usage(
                    "with --watch, -T and --output go together: -Thtml --output=FILE",
                ));
            }
        };
        Ok(Self { file, renderer: settings::renderer_for(None, arguments, library)?, output })
    }

    pub fn run(self, finder: &Finder) -> Outcome {
        let checker = Checker::with_defaults(self.renderer.clone(), finder);
        let findings = |page: &PageFile| {
            checker
                .all_findings(page)
                .into_iter()
                .filter(|own| !own.is_pedantic())
                .collect::<Vec<_>>()
        };
        let mut page = PageFile::from_file(&self.file)?;
        if page.contents.modified.is_none() {
            return Err(Error::invalid(&self.file, "only a regular file can be watched").into());
        }
        let mut watcher = Watcher { file: &self.file, last: page.contents.bytes.clone() };
        let Some((output, mut convert)) = self.output else {
            let revision = |page: PageFile| Revision {
                notes: findings(&page).iter().map(note).collect(),
                page,
            };
            return pager::watch(
                revision(page),
                &mut || watcher.saved().map(revision),
                &self.renderer,
                finder,
            );
        };
        loop {
            findings(&page).iter().try_for_each(report::print_line)?;
            write(page, &mut convert, &output, finder)?;
            page = loop {
                thread::sleep(POLL_INTERVAL);
                if let Some(page) = watcher.saved() {
                    break page;
                }
            };
        }
    }
}

fn converter(arguments: &Arguments, library: &Arc<Library>) -> Result<Converter, Failure> {
    #[cfg(feature = "print")]
    if let Some(device) = settings::print_device(arguments) {
        let print = super::print::Print::new(device, arguments, library)?;
        return Ok(Box::new(move |page, _| print.clone().write(&page)));
    }
    let mut presenter = Show::new(JobKind::Show, arguments, library)?.into_presenter();
    Ok(Box::new(move |page, finder| presenter.present(page, finder)))
}

/// Notices a save by reading the file again, which works however an editor saves and on any file
/// system.
struct Watcher<'a> {
    file: &'a Path,
    last: Vec<u8>,
}

impl Watcher<'_> {
    /// The page, if it has changed. While an editor saves, the file may be missing or empty.
    fn saved(&mut self) -> Option<PageFile> {
        let page = PageFile::from_file(self.file).ok()?;
        (!page.contents.bytes.is_empty() && page.contents.bytes != self.last).then_some(())?;
        self.last.clone_from(&page.contents.bytes);
        Some(page)
    }
}

fn note(finding: &Finding) -> String {
    format!(
        "line {}: {}: {} [{}]",
        finding.line,
        finding.level.name(),
        finding.message,
        finding.rule
    )
}

fn write(
    page: PageFile,
    convert: &mut Converter,
    path: &Path,
    finder: &Finder,
) -> Result<(), Failure> {
    let mut held = Held::default();
    let outcome = held.hold(|| convert(page, finder));
    let (output, messages) = held.0.into_iter().partition(|(stream, _)| *stream == Stream::Output);
    let output: Vec<(Stream, Vec<u8>)> = output;
    report::release(Held(messages)).and(outcome)?;
    let bytes: Vec<u8> = output.into_iter().flat_map(|(_, bytes)| bytes).collect();
    store::replace(path, &bytes).map_err(|error| Error::io(path, &error))?;
    report::warn(format_args!("wrote {}", path.display()));
    Ok(())
}
