//! Finding the pages that the operands name, and showing, locating or recoding each.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::sync::Arc;

use rman_manpath::parallel;

use super::fallback::Entries;
use super::present::{Formatter, Presenter, Task};
use super::{batch, from_help, keep_freed_memory};
use crate::commands::options::job::JobKind;
use crate::commands::options::{Arguments, Opt};
use crate::commands::settings;
use crate::edition::IS_FULL;
use crate::format::markup::Markup;
use crate::format::recode::Recoder;
use crate::lookup::fallback::Fallback;
use crate::lookup::finder::Finder;
use crate::lookup::library::Library;
use crate::lookup::operands::Operands;
use crate::output::report::{self, Failure, Outcome, Status};
use crate::output::terminal;
use crate::publish::browser::Browser;
use crate::publish::page::Publisher;
use crate::reader::destination::{Destination, Paging};
use crate::reader::extract::{Extract, Wanted};

/// With more operands than this, the run is tuned for throughput.
const MANY_PAGES: usize = 4;

pub struct Show {
    operands: Vec<OsString>,
    presenter: Presenter,
    paging: Paging,
}

impl Show {
    pub fn new(
        kind: JobKind,
        arguments: &Arguments,
        library: &Arc<Library>,
    ) -> Result<Self, Failure> {
        let renderer = || settings::renderer(arguments, library);
        let paging = Paging {
            is_off: arguments.has(Opt::Device),
            wants_built_in: arguments.has(Opt::Browse),
            pager: arguments.text(Opt::Pager),
            prompt: arguments.text(Opt::Prompt),
        };
        let presenter = match (kind, arguments.text(Opt::Recode)) {
            (JobKind::Locate, _) => Presenter::Locate {
                source: arguments.has(Opt::Where),
                cat: arguments.has(Opt::WhereCat).then(renderer).and_then(Result::ok),
            },
            (JobKind::Recode, Some(name)) => Presenter::Recode(Recoder::new(&name)?),
            _ if from_help::wants_source(arguments) => Presenter::Recode(Recoder::new("UTF-8")?),
            _ => Presenter::Format(Formatter::new(renderer()?, task(arguments, &paging, library)?)),
        };
        Ok(Self { operands: arguments.operands.clone(), presenter, paging })
    }

    pub fn into_presenter(self) -> Presenter {
        self.presenter
    }

    pub fn run(self, finder: &Finder) -> Outcome {
        let Self { operands, mut presenter, paging } = self;
        let is_piped = !io::stdout().is_terminal();
        if operands.len() > MANY_PAGES {
            keep_freed_memory();
            if is_piped {
                report::buffer_output();
            }
        }
        let entries = presenter.text_renderer().filter(|_| IS_FULL).map(|renderer| Entries {
            renderer: renderer.clone(),
            paging: &paging,
            finder,
            wanted_options: presenter.wanted_entries(),
        });
        let fallback = entries.as_ref().filter(|_| IS_FULL).map(|own| own as &dyn Fallback);
        let mut cursor = Operands::new(&operands, finder).with_fallback(fallback);
        let threads = parallel::threads_for(operands.len());
        let is_one_page = finder.lookup.from_help.is_some();
        if threads > 1 && is_piped && !is_one_page && !presenter.opens_browser() {
            return batch::run(threads, &presenter, (&operands, cursor), finder);
        }
        let mut status = Status::Success;
        while let Some((pages, search)) = cursor.next_pages()? {
            if let (true, Some(entries), [name], [page]) =
                (IS_FULL, &entries, &operands[..], &pages[..])
                && let Some(outcome) = entries.unhide_builtin(&name.to_string_lossy(), page)
            {
                return outcome;
            }
            status.note(presenter.present_all(pages, search, finder)?);
        }
        Ok(status)
    }
}

fn task(arguments: &Arguments, paging: &Paging, library: &Library) -> Result<Task, Failure> {
    Ok(match (settings::markup(arguments), extract(arguments)) {
        (Some(markup), extract) => Task::Publish(publisher(markup, extract, arguments)),
        (None, Some(extract)) if paging.wants_built_in && terminal::is_interactive() => {
            Task::Browse(extract)
        }
        (None, Some(extract)) => Task::Extract(extract),
        _ if arguments.has(Opt::Catman) => Task::StoreCat,
        _ => Task::Read(Destination::choose(paging, library)?),
    })
}

fn publisher(markup: Markup, extract: Option<Extract>, arguments: &Arguments) -> Publisher {
    let mut options = settings::markup_options(arguments);
    let browser = arguments.text(Opt::Html).filter(|_| markup == Markup::Html).map(Browser::new);
    if browser.is_some() && !arguments.has(Opt::Link) {
        // The browser is given only this page, so a link to another would lead nowhere.
        options = options.links(|_, _| None);
    }
    Publisher { markup, options, extract, browser }
}

pub fn extract(arguments: &Arguments) -> Option<Extract> {
    let wanted = arguments.texts().filter_map(|(opt, text)| match opt {
        Opt::Heading => Some(Wanted::Heading(text)),
        Opt::Entry => Some(Wanted::Entry(text)),
        _ => None,
    });
    Some(match arguments.last_of(&[Opt::Outline, Opt::Examples, Opt::Heading, Opt::Entry])? {
        Opt::Outline => Extract::Outline,
        Opt::Examples => Extract::Examples,
        _ => Extract::Parts(wanted.collect()),
    })
}
