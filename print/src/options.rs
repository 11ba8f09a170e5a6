//! The choices that shape the printed pages.

use crate::Paper;

/// How to typeset PDF or PostScript. The default is A4, in the built-in fonts, and reads no file.
#[derive(Clone, Debug)]
#[must_use]
pub struct PrintOptions {
    pub(crate) paper: Paper,
    pub(crate) fonts: Vec<String>,
    pub(crate) uses_system_fonts: bool,
    pub(crate) hyphenates: bool,
    pub(crate) justifies: bool,
    pub(crate) link_template: Option<String>,
}

impl Default for PrintOptions {
    fn default() -> Self {
        Self {
            paper: Paper::A4,
            fonts: Vec::new(),
            uses_system_fonts: false,
            hyphenates: true,
            justifies: true,
            link_template: None,
        }
    }
}

impl PrintOptions {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// The size of the pages.
    pub fn paper(mut self, paper: Paper) -> Self {
        self.paper = paper;
        self
    }

    /// Prefers a font to the built-in ones, and to those named later. `name` is an installed family
    /// or the path of a font file. A monospaced font is for examples and literal text, and any
    /// other for running text.
    pub fn font(mut self, name: &str) -> Self {
        self.fonts.push(name.to_owned());
        self
    }

    /// Whether the installed fonts supply the characters that the others lack. By default they do
    /// not.
    pub fn system_fonts(mut self, on: bool) -> Self {
        self.uses_system_fonts = on;
        self
    }

    /// Whether words are hyphenated. They are by default.
    pub fn hyphenate(mut self, on: bool) -> Self {
        self.hyphenates = on;
        self
    }

    /// Whether lines are spread to the right margin. They are by default.
    pub fn justify(mut self, on: bool) -> Self {
        self.justifies = on;
        self
    }

    /// Where references lead to pages that are not in the file, with `%N` for a page's name and
    /// `%S` for its section. By default they are no links.
    pub fn link_template(mut self, template: &str) -> Self {
        self.link_template = Some(template.to_owned());
        self
    }
}
