//! The formats that are written from a page's tree.

use rman::MarkupOptions;
use rman::tree::Manual;

use crate::options::{Arguments, Opt};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Markup {
    Html,
    Markdown,
    Json,
}

impl Markup {
    /// The format that `-T` asks for, if it is not a terminal's.
    pub fn named(device: &str) -> Option<Self> {
        match device {
            "html" => Some(Self::Html),
            "markdown" => Some(Self::Markdown),
            "json" => Some(Self::Json),
            _ => None,
        }
    }

    pub fn write(self, manual: &Manual, options: &MarkupOptions) -> String {
        match self {
            Self::Html => rman::to_html(manual, options),
            Self::Markdown => rman::to_markdown(manual, options),
            Self::Json => rman::to_json(manual),
        }
    }
}

/// What `--fragment` and `--link` ask for.
pub fn options(arguments: &Arguments) -> MarkupOptions {
    let options = MarkupOptions::new().fragment(arguments.has(Opt::Fragment));
    match arguments.text(Opt::Link) {
        Some(template) if template.is_empty() => options.links(|_, _| None),
        Some(template) => options.link_template(&template),
        None => options,
    }
}
