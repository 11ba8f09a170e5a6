//! Presents each page that was found: prints its path, recodes it, or formats and shows it.

use std::io::{self, IsTerminal};
use std::thread;

use rman_manpath::{Error, PageFile};

use crate::edition::{self, IS_FULL};
use crate::format::includes::report_cut;
use crate::format::recode::Recoder;
use crate::format::render::Renderer;
use crate::format::rendered::RenderedPage;
use crate::lookup::fetched;
use crate::lookup::finder::Finder;
use crate::output::report::{self, Failure, Outcome, Status};
use crate::publish::page::Publisher;
use crate::reader::annotated::Annotated;
use crate::reader::destination::{self, Destination};
use crate::reader::emphasis;
use crate::reader::extract::{Extract, Wanted};
use crate::reader::pager::{self, Topic};

/// What to do with each page. Only `Format` needs valid formatter settings, so a bad `MANROFFOPT`
/// does not break `-w` or `-R`.
#[derive(Clone)]
pub enum Presenter {
    /// Prints the path of the source (`-w`) if `source` is set, and that of the cat page (`-W`) if
    /// `cat` has a renderer that would use one.
    Locate {
        source: bool,
        cat: Option<Renderer>,
    },
    Recode(Recoder),
    Format(Formatter),
}

/// Formats pages, and does a [`Task`] with each.
#[derive(Clone)]
pub struct Formatter {
    task: Task,
    renderer: Renderer,
    /// Whether a page has been shown already. The user may be asked before each later one.
    has_shown: bool,
}

/// What is made of a formatted page.
#[derive(Clone)]
pub enum Task {
    /// Stores it as a cat page, without showing it.
    StoreCat,
    /// Writes it as HTML, Markdown or JSON.
    Publish(Publisher),
    /// Prints only its outline, or some sections or entries.
    Extract(Extract),
    /// Opens it in the built-in pager, at the start of the extract.
    Browse(Extract),
    /// Shows all of it, in a pager or on standard output.
    Read(Destination),
}

impl Presenter {
    pub fn opens_browser(&self) -> bool {
        matches!(self, Self::Format(Formatter { task: Task::Publish(to), .. }) if to.browser.is_some())
    }

    /// The renderer, if what was asked for is a page's text.
    pub fn text_renderer(&self) -> Option<&Renderer> {
        let Self::Format(Formatter { task, renderer, .. }) = self else { return None };
        (!matches!(task, Task::StoreCat | Task::Publish(_))).then_some(renderer)
    }

    /// The values of `--option`.
    pub fn wanted_entries(&self) -> Vec<String> {
        let Self::Format(Formatter { task, .. }) = self else { return Vec::new() };
        let (Task::Extract(Extract::Parts(wanted)) | Task::Browse(Extract::Parts(wanted))) = task
        else {
            return Vec::new();
        };
        let name = |wanted: &Wanted| match wanted {
            Wanted::Entry(name) => Some(name.clone()),
            Wanted::Heading(_) => None,
        };
        wanted.iter().filter_map(name).collect()
    }

    /// Presents the pages of one lookup, and merges their exit statuses into the lookup's `status`.
    pub fn present_all(
        &mut self,
        pages: Vec<PageFile>,
        mut status: Status,
        finder: &Finder,
    ) -> Outcome {
        for page in pages {
            finder.library.debug(format_args!("found {}", page.path.display()));
            status.note(self.present(page, finder)?);
        }
        Ok(status)
    }

    /// Presents one page. A fault in the page is reported, and does not end the run.
    pub fn present(&mut self, mut page: PageFile, finder: &Finder) -> Outcome {
        let mut status = match self {
            Self::Locate { source, cat } => return locate(&page, *source, cat.as_ref()),
            _ if page.contents.bytes.is_empty() => {
                Failure::from(Error::invalid(&page.path, "the file is empty")).report()
            }
            Self::Recode(recoder) => {
                let page = page.clone().before_stubs();
                match page.and_then(|page| recoder.recode(&page, io::stdout().is_terminal())) {
                    Ok(bytes) => report::print(bytes).map(|()| Status::Success)?,
                    Err(error) => Failure::from(error).report(),
                }
            }
            Self::Format(formatter) => {
                fetched::warn_if_outdated(&page, &finder.library);
                formatter.present(&mut page, finder)?
            }
        };
        status.note(report_cut(&page));
        Ok(status)
    }
}

fn locate(page: &PageFile, source: bool, cat: Option<&Renderer>) -> Outcome {
    let mut paths = Vec::new();
    if source || page.is_formatted {
        paths.push(if page.is_installed() { page.real_path() } else { page.path.clone() });
    }
    if cat.is_some_and(|renderer| renderer.cat_width(page).is_some()) {
        paths.extend(page.current_cat().map(|cat| cat.path));
    }
    let paths: Vec<_> = paths.iter().map(|path| path.to_string_lossy()).collect();
    if !paths.is_empty() {
        report::print_line(paths.join(" "))?;
    }
    Ok(Status::Success)
}

impl Formatter {
    pub fn new(mut renderer: Renderer, task: Task) -> Self {
        if let Task::Read(destination) = &task {
            emphasis::adapt_to_pager(&mut renderer, destination);
        }
        Self { task, renderer, has_shown: false }
    }

    /// Does the task for one page. To save a copy this may move the source out of `page`, but not
    /// if the source was truncated, which the caller has still to report.
    fn present(&mut self, page: &mut PageFile, finder: &Finder) -> Outcome {
        let is_later = std::mem::replace(&mut self.has_shown, true);
        match &self.task {
            Task::StoreCat => Ok(self.store_cat(page)),
            Task::Publish(publisher) if IS_FULL => publisher.publish(page, &self.renderer),
            Task::Extract(extract) if IS_FULL => extract.print(page, &self.renderer),
            Task::Read(_) | Task::Browse(_)
                if is_later && !destination::wants_next(&page.title) =>
            {
                Ok(Status::Success)
            }
            Task::Read(Destination::BuiltIn) if IS_FULL => {
                pager::browse(Topic::Page(page.clone()), &self.renderer, finder)
            }
            Task::Browse(extract) if IS_FULL => {
                pager::browse_extract(page, extract, &self.renderer, finder)
            }
            Task::Read(destination) if IS_FULL && self.renderer.has_colors() => {
                self.read_in_color(page, destination)
            }
            Task::Read(destination) => self.read(page, destination),
            _ => Err(edition::left_out("HTML, Markdown and JSON output")),
        }
    }

    fn store_cat(&self, page: &PageFile) -> Status {
        let stored = match self.renderer.cat_width(page) {
            Some(width) => self.renderer.store_cat(page, width).map_err(|e| e.to_string()),
            None => Err(
                "no cat directory takes it at this width, or its time cannot tell a stale cat page"
                    .into(),
            ),
        };
        let blame = |cause| format!("cannot store {}: {cause}", page.path.display());
        stored
            .map_or_else(|e| Failure::new(Status::Failed, blame(e)).report(), |()| Status::Success)
    }

    fn read_in_color(&self, page: &PageFile, destination: &Destination) -> Outcome {
        let renderer = &self.renderer;
        let (rendered, document) = match RenderedPage::of_page(page, renderer, |options| options) {
            Ok(formatted) => formatted,
            Err(error) => return Ok(Failure::from(error).report()),
        };
        let text = Annotated::new(rendered, renderer.structure(page)?.manual());
        let bytes = text.finish(0..text.rendered.line_count(), renderer);
        let mut status = destination.show(&page.title, &bytes, renderer.charset)?;
        let diagnostics = document.as_ref().map_or(&[][..], |document| document.diagnostics());
        status.note(renderer.roff.warnings.report(diagnostics, false));
        Ok(status)
    }

    /// Shows a page, from its cat page if a current one exists. Otherwise it formats the source,
    /// and stores a new cat page if it can.
    fn read(&self, page: &mut PageFile, destination: &Destination) -> Outcome {
        let renderer = &self.renderer;
        let cat_width = renderer.cat_width(page);
        let cat = cat_width.and_then(|_| page.current_cat());
        if let Some(cat) = cat.as_ref().or(page.is_formatted.then_some(&*page)) {
            renderer.library.debug(format_args!("showing the cat page {}", cat.path.display()));
            return match renderer.finish_cat(cat) {
                Ok(bytes) => destination.show(&page.title, &bytes, renderer.charset),
                Err(error) => Ok(Failure::from(error).report()),
            };
        }
        let stored_width = cat_width.filter(|_| page.can_store_cat());
        let options = renderer.options_for(page);
        let document = match stored_width {
            Some(width) => rman::format(&page.contents.bytes, &options.width(width)),
            None if page.contents.is_cut => rman::format(&page.contents.bytes, &options),
            None => rman::format_owned(std::mem::take(&mut page.contents.bytes), &options),
        };
        let page = &*page;
        let show = || match destination {
            Destination::Direct => renderer.print(&document).map(|()| Status::Success),
            _ => match renderer.finish(&document) {
                bytes if bytes.is_empty() => Ok(Status::Success),
                bytes => destination.show(&page.title, &bytes, renderer.charset),
            },
        };
        let mut status = match stored_width.filter(|_| document.is_complete()) {
            None => show()?,
            Some(width) => thread::scope(|scope| {
                // The cat page is only a cache, so an error in storing it is ignored.
                let store = move || _ = renderer.store_cat(page, width);
                match destination {
                    Destination::Direct => show().inspect(|_| store()),
                    _ => {
                        _ = thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, store);
                        show()
                    }
                }
            })?,
        };
        status.note(renderer.roff.warnings.report(document.diagnostics(), false));
        Ok(status)
    }
}
