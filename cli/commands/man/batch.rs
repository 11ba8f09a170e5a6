//! Formats many pages in parallel, when the output is a pipe or a file.

use std::ffi::OsString;

use rman_manpath::PageFile;

use super::present::Presenter;
use crate::lookup::finder::Finder;
use crate::lookup::operands::Operands;
use crate::output::ordered;
use crate::output::report::{Failure, Outcome, Status};

pub fn run<'a>(
    threads: usize,
    presenter: &Presenter,
    (operands, mut cursor): (&'a [OsString], Operands<'a>),
    finder: &'a Finder,
) -> Outcome {
    let new_presenter = || {
        let mut presenter = presenter.clone();
        move |found: Result<(Vec<PageFile>, Status), Failure>| {
            found.and_then(|(pages, search)| presenter.present_all(pages, search, finder))
        }
    };
    if !finder.lookup.local_files {
        // A name may depend on its neighbours (`git commit`), so names are resolved one at a time.
        let lookups = std::iter::from_fn(|| cursor.next_pages().transpose());
        return ordered::run(threads, lookups, new_presenter, Ok);
    }
    // Each operand is a file, which a thread can read by itself.
    let new_reader = || {
        let mut present = new_presenter();
        move |file| present(Operands::new(file, finder).next_pages().map(Option::unwrap_or_default))
    };
    ordered::run(threads, operands.chunks(1), new_reader, Ok)
}
