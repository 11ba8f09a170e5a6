//! What is known about a page that `--fetch` has stored.

use rman_fetch::{Fetched, PagePath, Record, System};
use rman_manpath::PageFile;

use super::library::Library;
use crate::output::report;

/// The package that a page was fetched from, if it is in the user's hierarchy of fetched pages.
pub fn source_of(page: &PageFile, library: &Library) -> Option<Fetched> {
    library.fetched_root().filter(|root| page.path.starts_with(root))?;
    record(library).source_of(&PagePath::parse(page.path.to_str()?)?).cloned()
}

/// The record of the user's fetched pages. One that cannot be read counts as empty.
pub fn record(library: &Library) -> Record {
    library.fetched_root().and_then(|root| Record::read(root).ok()).unwrap_or_default()
}

/// Warns if a page was fetched for a package that has since been upgraded.
pub fn warn_if_outdated(page: &PageFile, library: &Library) {
    if let Some(source) =
        source_of(page, library).filter(|source| System::detect().is_outdated(source))
    {
        let Fetched { package, version, .. } = source;
        report::warn(format_args!(
            "{} is out of date: it is from {package} {version}, and another version is installed; \
             '{} --fetch {}' gets that",
            page.title,
            report::program(),
            shell_words::quote(page.title.name())
        ));
    }
}
