//! `man`: finds pages and shows them.

mod batch;
mod builtin;
mod complete;
mod explain;
mod lint;
mod search;
mod show;
mod site;

use std::io::{self, IsTerminal};
use std::path::Path;
use std::sync::Arc;

use rman_manpath::{Refresh, parallel};
use show::Presenter;

use super::{handover, install, manpath, whatis};
use crate::ask::completion::Shell;
use crate::format::markup::Markup;
use crate::format::render::{Renderer, groff_device};
use crate::format::roff_settings::device_named;
use crate::lookup::finder::Finder;
use crate::lookup::library::Library;
use crate::lookup::operands::Operands;
use crate::options::{Arguments, Opt, table};
use crate::output::report::{self, Failure, Outcome, Status};
use crate::output::terminal;
use crate::reader::pager::{self, Topic};

const MANY_PAGES: usize = 4;

pub fn run(arguments: Arguments) -> Outcome {
    let arguments = with_manopt(arguments)?;
    if let Some(directory) = arguments.value(Opt::InstallLinks) {
        return install::add_links(Path::new(directory), &arguments.words());
    }
    if let Some(directory) = arguments.value(Opt::RemoveLinks) {
        return install::remove_links(Path::new(directory), &arguments.words());
    }
    let kind = arguments.text(Opt::Generate);
    let shell = kind.as_deref().and_then(Shell::named).filter(|_| !arguments.operands.is_empty());
    if let Some(kind) = kind.filter(|_| shell.is_none()) {
        return install::generate(&kind);
    }
    match arguments.last_of(&[Opt::Whatis, Opt::Apropos, Opt::Role]) {
        Some(Opt::Whatis) => return whatis::whatis(arguments),
        Some(Opt::Apropos) => return whatis::apropos(arguments),
        Some(_) => return Err(Failure::usage("--as must be the first argument")),
        None => {}
    }
    let library = Arc::new(Library::new(&arguments));
    let finder = Finder::new(&arguments, &library);
    if arguments.has(Opt::Update) {
        library.indexes(Refresh::Files)?;
    }
    if let Some(prefix) = arguments.text(Opt::Complete) {
        return complete::words(&prefix, &arguments, &library, &finder);
    }
    if let Some(shell) = shell {
        return complete::scripts(shell, &arguments, &library, &finder);
    }
    if lint::is_requested(&arguments) {
        keep_freed_memory();
        return lint::run(&arguments, &library, &finder);
    }
    if let Some(words) = arguments.text(Opt::Search) {
        return search::run(&words, &arguments, &library, &finder);
    }
    if let Some(line) = arguments.text(Opt::Explain) {
        return explain::run(&line, &arguments, &library, &finder);
    }
    if let Some(directory) = arguments.value(Opt::Site) {
        return site::run(Path::new(directory), &arguments, &library, &finder);
    }
    if arguments.operands.is_empty() {
        if arguments.has(Opt::Browse) && terminal::is_interactive() {
            return pager::browse(Topic::AllPages, &Renderer::new(&arguments, library)?, &finder);
        }
        return without_operands(&arguments, &library);
    }
    let is_lacking = |name: String| device_named(&name).is_err() && Markup::named(&name).is_none();
    if groff_device(&arguments).is_some_and(is_lacking) {
        handover::to_next_program()?;
    }
    if arguments.operands.len() > MANY_PAGES {
        keep_freed_memory();
        if !io::stdout().is_terminal() {
            report::buffer_output();
        }
    }
    let mut presenter = Presenter::new(&arguments, &library)?;
    let threads = parallel::threads_for(arguments.operands.len());
    if threads > 1 && !io::stdout().is_terminal() && !arguments.has(Opt::Html) {
        return batch::run(threads, presenter, &arguments, &library, &finder);
    }
    let show_builtin = |name: &str| builtin::show(name, &arguments, &library, &finder);
    let mut operands = Operands::new(&arguments, &library, &finder).or_else(&show_builtin);
    let mut status = Status::Success;
    while let Some((pages, search)) = operands.next_pages()? {
        status.note(presenter.present_all(pages, search, &library, &finder)?);
    }
    Ok(status)
}

/// Stops glibc from giving memory back after each page, only to fault it in again for the next.
/// It raises its thresholds to the size of the largest block that has been freed.
fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(8 << 20)));
}

/// Puts the options of `MANOPT` first, and drops all that come before a `-D`.
fn with_manopt(given: Arguments) -> Result<Arguments, Failure> {
    let mut options = Arguments::from_variable(table::MAN, "MANOPT")?.options;
    options.extend(given.options);
    if let Some(reset) = options.iter().rposition(|(opt, _)| *opt == Opt::Default) {
        // The configuration file is not one of man's behaviours, so it stays.
        let later = options.split_off(reset);
        options.retain(|(opt, _)| *opt == Opt::ConfigFile);
        options.extend(later);
    }
    Ok(Arguments { options, operands: given.operands })
}

fn without_operands(arguments: &Arguments, library: &Library) -> Outcome {
    if arguments.has(Opt::Where) {
        return manpath::print(&library.manual()?.roots);
    }
    if arguments.has(Opt::Update) {
        return Ok(Status::Success);
    }
    report::say("What manual page do you want?");
    report::say(format_args!("For example, try '{} rman'.", report::program()));
    Ok(Status::Usage)
}
