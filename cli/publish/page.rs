//! One page as HTML, Markdown or JSON.

use std::io::{self, BufWriter, Write};

use rman::MarkupOptions;
use rman::tree::Manual;
use rman_manpath::PageFile;

use super::browser::Browser;
use crate::format::markup::Markup;
use crate::format::render::Renderer;
use crate::output::report::{self, Failure, Outcome, Status};
use crate::reader::extract::Extract;

#[derive(Clone)]
pub struct Publisher {
    pub markup: Markup,
    pub options: MarkupOptions,
    pub extract: Option<Extract>,
    pub browser: Option<Browser>,
}

impl Publisher {
    pub fn publish(&self, page: &PageFile, renderer: &Renderer) -> Outcome {
        let structure = match renderer.structure(page) {
            Ok(structure) => structure,
            Err(error) => return Ok(Failure::from(error).report()),
        };
        let mut status = renderer.roff.warnings.report(structure.diagnostics(), false);
        let manual = match &self.extract {
            Some(extract) => extract.excerpt(structure.into_manual(), &page.title, &mut status),
            None => Some(structure.into_manual()),
        };
        match (manual, &self.browser) {
            (None, _) => status.note(Status::NotFound),
            (Some(manual), Some(browser)) => {
                browser.show(&rman::to_html(&manual, &self.options))?
            }
            (Some(manual), None) if self.markup == Markup::Json => print_json(&manual)?,
            (Some(manual), None) => report::print(self.markup.write(&manual, &self.options))?,
        }
        Ok(status)
    }
}

/// Heads a page with the name that leads to it, for a site or a book. Its own title may be cut short,
/// or copied from another page. A document in ms or me keeps its title.
pub fn give_name(name: &str, section: &str, manual: &mut Manual) {
    let is_document = manual.section.is_empty() && !manual.title.is_empty();
    if !is_document && section.starts_with(|first: char| first.is_ascii_digit()) {
        if !manual.title.eq_ignore_ascii_case(name) {
            name.clone_into(&mut manual.title);
        }
        if !manual.section.eq_ignore_ascii_case(section) {
            section.clone_into(&mut manual.section);
        }
    }
}

/// Streams a tree as JSON. The JSON of a table is many times larger than its source, so it is not
/// built in memory.
fn print_json(manual: &Manual) -> Result<(), Failure> {
    let mut output = StdoutWriter(Ok(()));
    _ = rman_document::write_json(manual, BufWriter::with_capacity(1 << 16, &mut output));
    output.0
}

/// Adapts `report::print` to `io::Write`, and keeps the first failure for the caller.
struct StdoutWriter(Result<(), Failure>);

impl Write for StdoutWriter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.is_ok() {
            self.0 = report::print(bytes);
        }
        if self.0.is_ok() { Ok(bytes.len()) } else { Err(io::ErrorKind::Other.into()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
