//! The tree as HTML.

mod body;
mod contents;
mod math;
mod table;
mod text;

use std::fmt;
use std::sync::Arc;

use crate::address;
use crate::parts::{self, ListedEntry};
use crate::tree::Manual;
pub use address::from_template as address_from_template;
pub(crate) use body::HtmlWriter;

/// The style sheet of a whole page.
pub const STYLE: &str = include_str!("style.css");

/// Where a reference leads unless the options say otherwise: to a file beside this one.
const DEFAULT_TEMPLATE: &str = "%N.%S.html";

type Resolve = dyn Fn(&str, &str) -> Option<String> + Send + Sync;

/// How to write HTML or Markdown.
#[derive(Clone, Default)]
#[must_use]
pub struct MarkupOptions {
    is_fragment: bool,
    links: Option<Arc<Resolve>>,
    home: Option<String>,
}

impl fmt::Debug for MarkupOptions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MarkupOptions")
            .field("is_fragment", &self.is_fragment)
            .finish_non_exhaustive()
    }
}

impl MarkupOptions {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to write the sections alone, to be put into another document.
    pub fn fragment(mut self, on: bool) -> Self {
        self.is_fragment = on;
        self
    }

    /// Where references lead, with `%N` for a page's name and `%S` for its section. By default they
    /// lead to `%N.%S.html` in HTML, and are no links in Markdown.
    pub fn link_template(self, template: &str) -> Self {
        let template = template.to_owned();
        self.links(move |name, section| Some(address::from_template(&template, name, section)))
    }

    /// Gives the address for a page's name and section, or `None` to leave the reference as text.
    ///
    /// Both come from the page, so `resolve` must not trust them.
    pub fn links(
        mut self,
        resolve: impl Fn(&str, &str) -> Option<String> + Send + Sync + 'static,
    ) -> Self {
        self.links = Some(Arc::new(resolve));
        self
    }

    /// The address of an index that a whole HTML page links to.
    pub fn home(mut self, address: &str) -> Self {
        self.home = Some(address.to_owned());
        self
    }

    pub(crate) fn is_fragment(&self) -> bool {
        self.is_fragment
    }

    /// The address of a page, if the options say where references lead.
    pub(crate) fn chosen_link(&self, name: &str, section: &str) -> Option<String> {
        self.links.as_ref()?(name, section)
    }

    fn link(&self, name: &str, section: &str) -> Option<String> {
        match self.links {
            Some(_) => self.chosen_link(name, section),
            None => Some(address::from_template(DEFAULT_TEMPLATE, name, section)),
        }
    }
}

/// What a site puts around each of its pages, as HTML.
#[derive(Default)]
pub struct Frame {
    /// The links to its style sheets and script. They replace the page's own style sheet.
    pub head: String,
    /// What stands above the page's header.
    pub bar: String,
}

/// A page as HTML that needs no other file and no script.
pub fn to_html(manual: &Manual, options: &MarkupOptions) -> String {
    let entries = if options.is_fragment { Vec::new() } else { parts::catalogue(manual) };
    let frame = Frame { head: ["<style>\n", STYLE, "</style>\n"].concat(), bar: String::new() };
    framed(manual, &entries, options, &frame)
}

/// A page of a site. `entries` is its [`parts::catalogue`].
pub fn framed(
    manual: &Manual,
    entries: &[ListedEntry],
    options: &MarkupOptions,
    frame: &Frame,
) -> String {
    let mut html = HtmlWriter::new(options);
    if options.is_fragment {
        html.body(&manual.lead, &manual.sections);
    } else {
        whole_page(&mut html, manual, entries, frame);
    }
    html.finish()
}

/// Escapes text for an element or a quoted attribute.
pub fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    body::append_escaped(text, &mut out);
    out
}

/// Encodes text as one path component of a URL.
pub fn address_component(text: &str) -> String {
    let mut out = String::new();
    address::append_component(text, &mut out);
    out
}

/// An anchor as the fragment of a URL, with its `#`.
pub fn fragment_address(anchor: &str) -> String {
    let mut out = String::new();
    address::append_fragment(anchor, &mut out);
    out
}

/// The start of an HTML document, up to its header. The skip link leads to the id `~text`.
pub fn head(
    title: &str,
    description: &str,
    language: Option<&str>,
    Frame { head, bar }: &Frame,
) -> String {
    let description = match description {
        "" => String::new(),
        _ => format!("<meta name=\"description\" content=\"{}\">\n", escaped(description)),
    };
    format!(
        "<!DOCTYPE html>\n<html lang=\"{}\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{}</title>\n{description}{head}</head>\n<body>\n\
         <nav class=\"skip\" aria-label=\"Shortcut\"><a href=\"#~text\">Skip to the text</a></nav>\n{bar}",
        language_tag(language.unwrap_or_default()),
        escaped(title)
    )
}

/// The HTML language tag of a locale: `pt-BR` for `pt_BR.UTF-8`. Anything else is taken for
/// English.
pub fn language_tag(locale: &str) -> String {
    let tag = locale.split(['.', '@']).next().unwrap_or_default();
    let is_code = |part: &str| {
        (2..=3).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_alphabetic())
    };
    if tag.split(['_', '-']).all(is_code) { tag.replace('_', "-") } else { "en".into() }
}

fn whole_page(html: &mut HtmlWriter, manual: &Manual, entries: &[ListedEntry], frame: &Frame) {
    let reference = manual.reference();
    let title = if manual.summary.is_empty() {
        reference.clone()
    } else {
        format!("{reference} — {}", manual.summary)
    };
    html.markup(&head(&title, &manual.summary, manual.language.as_deref(), frame));
    html.markup("<header>\n");
    let (title, lead) = manual.title_and_lead();
    match title {
        Some(text) => html.text_block("<h1>", text, "<br>", "</h1>\n"),
        None => html.element("h1", &reference),
    }
    html.element("p", &manual.volume);
    html.markup("</header>\n");
    html.contents(&manual.sections, entries, html.options.home.as_deref());
    html.markup("<main id=\"~text\">\n");
    html.body(lead, &manual.sections);
    html.markup("</main>\n<footer>\n");
    html.element("p", &manual.source);
    html.element("p", &manual.date);
    html.markup("</footer>\n</body>\n</html>\n");
}
