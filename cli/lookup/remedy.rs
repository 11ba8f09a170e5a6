//! Says what will work instead, when a page is not found. It runs no program.

use std::path::Path;

use rman_fetch::{Origin, System, archive};
use rman_manpath::PageFile;

use super::finder::Finder;
use super::{absence, fetched};
use crate::output::report;

/// How to get the page of a name that a package or a command on `PATH` has.
pub fn for_name(name: &str, section: &Option<String>, finder: &Finder) -> Option<String> {
    if let Some(advice) = for_archive(Path::new(name)) {
        return Some(advice);
    }
    let manual = finder.library.manual().ok().filter(|_| !finder.library.is_from_option)?;
    let command =
        manual.command(name).filter(|_| ["1", "8"].iter().any(|own| finder.covers(own, section)));
    let system = System::detect();
    let origin = system.origin(name, |own| finder.covers(own, section), command.as_deref());
    let linux_pages = || {
        let record = fetched::record(&finder.library);
        system
            .linux_pages(section.as_deref(), command.as_deref(), &record)
            .filter(|_| absence::has_system_root(manual))
    };
    let (program, word) = (report::program(), shell_words::quote(name));
    let fetch = format!("'{program} --fetch {word}' gets it");
    Some(match origin {
        Some(Origin::Package(Some(package))) => {
            format!("the package {package} is installed without this page; {fetch}")
        }
        Some(Origin::Package(None)) => format!("a package is installed without this page; {fetch}"),
        Some(Origin::Command(line)) => {
            format!("this system keeps pages in separate packages; try '{line}'")
        }
        None => match linux_pages() {
            Some(package) => format!(
                "the pages of Linux and its C library are in the package {package}; '{program} --fetch {package}' gets them"
            ),
            None => format!(
                "{} is a command without a page; '{program} --from-help {word}' makes one from its --help",
                command?.display()
            ),
        },
    })
}

/// What the user may have meant by the path of a file that is no page, such as `/etc/fstab`.
///
/// `contents` is the file, if it could be read.
pub fn for_path(path: &Path, contents: Option<&PageFile>, finder: &Finder) -> Option<String> {
    let program = report::program();
    if let Some(advice) = for_archive(path) {
        return Some(advice);
    }
    if contents.is_some_and(has_control_lines) {
        return None;
    }
    let (name, formats) = (path.file_name()?.to_str()?, Some("5".to_owned()));
    match finder.for_references().find(name, &formats).ok()?.first() {
        Some(page) => {
            let word = shell_words::quote(name);
            Some(format!(
                "{} has the page {}; run '{program} 5 {word}'",
                path.display(),
                page.title
            ))
        }
        None => for_name(name, &formats, finder)
            .map(|cure| format!("{} has the page {name}(5), but {cure}", path.display())),
    }
}

fn for_archive(path: &Path) -> Option<String> {
    let archive = shell_words::quote(path.to_str()?);
    let advice = format!(
        "{archive} is an archive; '{} -M {archive} -k .' lists its pages",
        report::program()
    );
    (archive::has_archive_name(path) && path.is_file()).then_some(advice)
}

/// Whether a file may be roff: some line of it calls a macro or a request.
fn has_control_lines(file: &PageFile) -> bool {
    let is_call = |line: &str| {
        line.strip_prefix('.').is_some_and(|name| name.starts_with(char::is_alphabetic))
    };
    // The quick test settles it for nearly every page, without decoding.
    memchr::memmem::find(&file.contents.bytes, b"\n.S").is_some()
        || file.text().is_ok_and(|text| text.lines().any(is_call))
}
