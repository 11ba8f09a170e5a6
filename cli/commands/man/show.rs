//! What is done with each page that was found.

use std::sync::Arc;
use std::thread;

use rman_charset::{Charset, coding_tag, to_unicode};
use rman_manpath::{Error, PageFile};

use crate::format::includes::report_cut;
use crate::format::render::Renderer;
use crate::format::roff_settings::charset_named;
use crate::lookup::finder::Finder;
use crate::lookup::library::Library;
use crate::options::{Arguments, Opt};
use crate::output::report::{self, Failure, Outcome, Status};
use crate::reader::destination::{self, Destination};
use crate::reader::extract::Extract;
use crate::reader::pager::{self, Topic};

enum Task {
    Locate { source: bool, cat: bool },
    Recode(Charset),
    StoreCat,
    Extract(Extract),
    Read(Destination),
}

pub struct Presenter {
    task: Task,
    renderer: Renderer,
    has_shown: bool,
}

impl Presenter {
    pub fn new(arguments: &Arguments, library: &Arc<Library>) -> Result<Self, Failure> {
        let (source, cat) = (arguments.has(Opt::Where), arguments.has(Opt::WhereCat));
        let task = if source || cat {
            Task::Locate { source, cat }
        } else if let Some(name) = arguments.text(Opt::Recode) {
            Task::Recode(charset_named(&name)?)
        } else if let Some(extract) = Extract::requested(arguments) {
            Task::Extract(extract)
        } else if arguments.has(Opt::Catman) {
            Task::StoreCat
        } else {
            Task::Read(Destination::choose(arguments, library)?)
        };
        let renderer = Renderer::new(arguments, Arc::clone(library))?;
        Ok(Self { task, renderer, has_shown: false })
    }

    /// Deals with one page. A fault in the page is reported, and does not end the run.
    pub fn present(&mut self, page: PageFile, finder: &Finder) -> Outcome {
        self.renderer.library.debug(format_args!("found {}", page.path.display()));
        if page.contents.bytes.is_empty() && !matches!(self.task, Task::Locate { .. }) {
            return Ok(Failure::from(Error::invalid(&page.path, "the file is empty")).report());
        }
        let mut status = match &self.task {
            Task::Locate { source, cat } => return self.locate(&page, *source, *cat),
            Task::Recode(charset) => recode(&page, *charset)?,
            Task::StoreCat => self.store_cat(&page),
            Task::Extract(extract) => extract.print(&page, &self.renderer)?,
            Task::Read(_) if self.has_shown && !destination::wants_next(&page.title) => {
                Status::Success
            }
            Task::Read(Destination::BuiltIn) => {
                pager::browse(Topic::Page(page.clone()), &self.renderer, finder)?
            }
            Task::Read(destination) => self.read(&page, destination)?,
        };
        self.has_shown = true;
        status.note(report_cut(&page));
        Ok(status)
    }

    fn locate(&self, page: &PageFile, source: bool, cat: bool) -> Outcome {
        let mut paths = Vec::new();
        if source || page.is_formatted {
            paths.push(if page.is_installed() { page.real_path() } else { page.path.clone() });
        }
        if cat && self.renderer.cat_width(page).is_some() {
            paths.extend(page.current_cat().map(|cat| cat.path));
        }
        let paths: Vec<_> = paths.iter().map(|path| path.to_string_lossy()).collect();
        if !paths.is_empty() {
            report::print_line(paths.join(" "))?;
        }
        Ok(Status::Success)
    }

    fn store_cat(&self, page: &PageFile) -> Status {
        let stored = match self.renderer.cat_width(page) {
            Some(width) => self.renderer.store_cat(page, width).map_err(|e| e.to_string()),
            None => Err("no cat directory takes it at this width".into()),
        };
        let blame = |cause| format!("cannot store {}: {cause}", page.path.display());
        stored
            .map_or_else(|e| Failure::new(Status::Failed, blame(e)).report(), |()| Status::Success)
    }

    fn read(&self, page: &PageFile, destination: &Destination) -> Outcome {
        let renderer = &self.renderer;
        let show = |bytes: &[u8]| destination.show(&page.title, bytes, renderer.charset);
        let cat_width = renderer.cat_width(page);
        let cat = cat_width.and_then(|_| page.current_cat());
        if let Some(cat) = cat.as_ref().or(page.is_formatted.then_some(page)) {
            renderer.library.debug(format_args!("showing the cat page {}", cat.path.display()));
            return match renderer.finish_cat(cat) {
                Ok(bytes) => show(&bytes),
                Err(error) => Ok(Failure::from(error).report()),
            };
        }
        let stored_width = cat_width.filter(|_| page.can_store_cat());
        let document = renderer.format(page, |options| match stored_width {
            Some(width) => options.width(width),
            None => options,
        });
        let bytes = renderer.finish(&document);
        let show = || if bytes.is_empty() { Ok(Status::Success) } else { show(&bytes) };
        let mut status = match stored_width.filter(|_| document.is_complete()) {
            None => show()?,
            Some(width) => thread::scope(|scope| {
                // A cat page that cannot be stored is no loss to the reader.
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
        status.note(renderer.roff.report(&document, false));
        Ok(status)
    }
}

/// Prints the source in another character set, and corrects its `coding:` tag.
fn recode(page: &PageFile, charset: Charset) -> Outcome {
    let text = match page.text() {
        Ok(text) => text,
        Err(error) => return Ok(Failure::from(error).report()),
    };
    // A file or pipe gets every character; a terminal gets none that would control it.
    let exact = to_unicode(&page.contents.bytes, page.charset(), page.language().as_deref());
    let mut text = match exact {
        Ok(exact) if !std::io::IsTerminal::is_terminal(&std::io::stdout()) => exact.into_owned(),
        _ => text.replace(|c: char| c.is_control() && !matches!(c, '\n' | '\t'), ""),
    };
    if let Some(tag) = coding_tag(text.as_bytes()) {
        text.replace_range(tag, charset.name());
    }
    report::print(charset.encode(&text)).map(|()| Status::Success)
}
