//! The rules, a file for each family.

mod blocks;
mod calls;
mod fonts;
pub(crate) mod interpreted;
mod mdoc;
mod paragraphs;
mod pasting;
mod references;
mod sections;
mod text;
mod title;
mod vocabulary;
mod words;

use crate::PageExists;
use crate::report::Report;
use crate::source::{Package, Source};

/// Applies the rules that read the source.
pub(crate) fn check(
    source: &Source<'_>,
    file: &str,
    page_exists: Option<PageExists<'_>>,
    report: &mut Report<'_>,
) {
    // A page that includes another may get its title and sections from there.
    if source.lines.iter().all(|line| line.name != "so") {
        title::check(source, file, report);
        sections::check(source, report);
        references::check_sections(source, report);
    }
    blocks::check(source, report);
    paragraphs::check(source, report);
    calls::check(source, report);
    text::check(source, report);
    pasting::check(source, report);
    words::check(source, report);
    match source.package {
        Package::Man => fonts::check(source, report),
        Package::Mdoc => mdoc::check(source, report),
    }
    references::check(source, page_exists, report);
}
