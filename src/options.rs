//! The choices that shape a formatted page.

use std::io;
use std::sync::Arc;

use rman_parser::{Config, Resolver};

use crate::{Category, Device, Emphasis, IncludeKind, Macros};

/// How to format a page. The default is plain UTF-8, as `nroff -mandoc` lays it out.
///
/// ```
/// use rman::{Device, Emphasis, Options};
///
/// let options = Options::new().width(100).device(Device::Ascii).emphasis(Emphasis::Sgr);
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(crate) config: Config,
    pub(crate) emphasis: Emphasis,
    pub(crate) encoding: Option<String>,
}

impl Options {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Formats as `man` does for a terminal with this many columns: lines are one column
    /// shorter, and a run of blank lines becomes one. Without it, lines have 78 columns.
    pub fn width(mut self, columns: u32) -> Self {
        self.config.width = Some(columns);
        self
    }

    /// The character set of the output.
    pub fn device(mut self, device: Device) -> Self {
        self.config.device = device;
        self
    }

    /// How [`Document::to_bytes`](crate::Document::to_bytes) shows bold and italic text.
    pub fn emphasis(mut self, emphasis: Emphasis) -> Self {
        self.emphasis = emphasis;
        self
    }

    /// Whether words are hyphenated. They are by default.
    pub fn hyphenate(mut self, on: bool) -> Self {
        self.config.hyphenate = on;
        self
    }

    /// Whether lines are spread to the right margin. They are by default.
    pub fn justify(mut self, on: bool) -> Self {
        self.config.justify = on;
        self
    }

    /// Departs from groff for easier reading and pasting: no hyphen is added to an address, path,
    /// option or identifier, wide tables wrap, and lines stay ragged rather than open wide gaps.
    pub fn tidy(mut self, on: bool) -> Self {
        self.config.tidy = on;
        self
    }

    /// Whether to record the [`Document::marks`](crate::Document::marks). It is off by default.
    pub fn marks(mut self, on: bool) -> Self {
        self.config.marks = on;
        self
    }

    /// The page's language, such as `de` or `pt_BR`, for hyphenation and for guessing its encoding.
    pub fn language(mut self, language: &str) -> Self {
        self.config.language = Some(language.to_owned());
        self
    }

    /// The source's encoding, such as `KOI8-R`. By default it is detected.
    pub fn encoding(mut self, label: &str) -> Self {
        self.encoding = Some(label.to_owned());
        self
    }

    /// The current time, for a page that prints the date, in seconds since 1970. It is 0 by
    /// default.
    pub fn date(mut self, timestamp: i64) -> Self {
        self.config.date = timestamp;
        self
    }

    /// Gives the seconds that local time is ahead of UTC at a moment. It is called only if the page
    /// asks for the date. By default dates are in UTC.
    pub fn time_zone(mut self, offset_at: fn(i64) -> i32) -> Self {
        self.config.time_zone = offset_at;
        self
    }

    /// The operating system in the footer of an mdoc page that names none.
    pub fn system_name(mut self, name: &str) -> Self {
        self.config.system_name = Some(name.to_owned());
        self
    }

    /// The name that diagnostics give the source.
    pub fn file_name(mut self, name: &str) -> Self {
        name.clone_into(&mut self.config.file_name);
        self
    }

    /// Sets a register, a numeric variable of roff, to an expression, as groff's `-r` does.
    pub fn register(mut self, name: &str, expression: &str) -> Self {
        self.config.registers.push((name.to_owned(), expression.to_owned()));
        self
    }

    /// Defines a string, a text variable of roff, as groff's `-d` does.
    pub fn string(mut self, name: &str, text: &str) -> Self {
        self.config.strings.push((name.to_owned(), text.to_owned()));
        self
    }

    /// Which macros the page may call.
    pub fn macros(mut self, macros: Macros) -> Self {
        self.config.macros = macros;
        self
    }

    /// Loads a macro file before the page, as `.mso` would.
    pub fn macro_file(mut self, name: &str) -> Self {
        self.config.macro_files.push(name.to_owned());
        self
    }

    /// Whether `.EQ` and inline equations are formatted, as with groff's `-e`. It is off by default.
    pub fn equations(mut self, on: bool) -> Self {
        self.config.equations = on;
        self
    }

    /// The warnings to report. There are none by default; [`Category::ALL`] asks for every one.
    pub fn warnings(mut self, categories: &[Category]) -> Self {
        self.config.warnings = categories.to_vec();
        self
    }

    /// Supplies the files that a page includes. By default it gets none.
    ///
    /// The name comes from the page, so `read` must not trust it.
    pub fn includes(
        mut self,
        read: impl Fn(&str, IncludeKind) -> io::Result<Vec<u8>> + Send + Sync + 'static,
    ) -> Self {
        self.config.resolver = Some(Resolver(Arc::new(read)));
        self
    }
}
