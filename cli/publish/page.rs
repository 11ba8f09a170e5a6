//! One page as HTML, Markdown or JSON.

use rman::MarkupOptions;
use rman_manpath::PageFile;

use super::browser::Browser;
use crate::format::markup::{self, Markup};
use crate::format::render::{Renderer, groff_device};
use crate::options::{Arguments, Opt};
use crate::output::report::{self, Failure, Outcome, Status};
use crate::reader::extract::Extract;

pub struct Publisher {
    markup: Markup,
    options: MarkupOptions,
    extract: Option<Extract>,
    browser: Option<Browser>,
}

impl Publisher {
    pub fn requested(arguments: &Arguments) -> Option<Self> {
        let markup = Markup::named(&groff_device(arguments)?)?;
        let mut options = markup::options(arguments);
        let browser =
            (markup == Markup::Html && arguments.has(Opt::Html)).then(|| Browser::new(arguments));
        if browser.is_some() && !arguments.has(Opt::Link) {
            // No other page stands beside the browser's.
            options = options.links(|_, _| None);
        }
        Some(Self { markup, options, extract: Extract::requested(arguments), browser })
    }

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
        match (manual.map(|manual| self.markup.write(&manual, &self.options)), &self.browser) {
            (None, _) => status.note(Status::NotFound),
            (Some(html), Some(browser)) => browser.show(&html)?,
            (Some(text), None) => report::print(text)?,
        }
        Ok(status)
    }
}
