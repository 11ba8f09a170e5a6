//! The formats that are written from a page's document tree.

use rman::MarkupOptions;
use rman::tree::Manual;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Markup {
    Html,
    Markdown,
    Json,
}

/// A format for paper.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PrintDevice {
    Pdf,
    PostScript,
}

impl PrintDevice {
    /// The format with this `-T` name, if there is one.
    pub fn named(device: &str) -> Option<Self> {
        match device {
            "pdf" => Some(Self::Pdf),
            "ps" => Some(Self::PostScript),
            _ => None,
        }
    }
}

impl Markup {
    /// The markup format with this `-T` name, if there is one.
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
