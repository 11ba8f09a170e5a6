//! A formatted page.

use std::io::{self, Write};
use std::sync::OnceLock;

use rman_devices::{BlankRows, DriverOptions, Font, Page};

use crate::{Diagnostic, Emphasis, Mark, Options, Severity, references};

/// A formatted page, with the formatter's diagnostics.
#[derive(Debug)]
pub struct Document {
    page: Page,
    emphasis: Emphasis,
    blank_rows: BlankRows,
    has_marks: bool,
    diagnostics: Vec<Diagnostic>,
    plain: OnceLock<(String, Vec<Mark>)>,
}

impl Document {
    pub(crate) fn new(page: Page, diagnostics: Vec<Diagnostic>, options: &Options) -> Self {
        Self {
            page,
            emphasis: options.emphasis,
            blank_rows: if options.config.width.is_some() {
                BlankRows::Squeeze
            } else {
                BlankRows::Keep
            },
            has_marks: options.config.marks,
            diagnostics,
            plain: OnceLock::new(),
        }
    }

    /// The page in its device's encoding, with the emphasis that the options chose.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.page.render(self.emphasis, self.blank_rows)
    }

    /// Like [`Self::to_bytes`], with the options of groff's terminal driver. It is for rman's own
    /// commands, and may change.
    #[doc(hidden)]
    pub fn to_bytes_with(&self, options: &DriverOptions) -> Vec<u8> {
        self.page.render_with(self.emphasis, self.blank_rows, options)
    }

    /// Writes what [`Self::to_bytes`] returns.
    pub fn write_to(&self, mut writer: impl Write) -> io::Result<()> {
        self.pieces().try_for_each(|piece| writer.write_all(&piece))
    }

    /// [`Self::to_bytes`] in pieces of whole lines. It is for rman's own commands, and may change.
    #[doc(hidden)]
    pub fn pieces(&self) -> impl Iterator<Item = Vec<u8>> {
        self.page.pieces(self.emphasis, self.blank_rows)
    }

    /// The page without emphasis, in UTF-8 whatever the device.
    pub fn text(&self) -> &str {
        &self.plain().0
    }

    /// The headings, tags, references and links in [`Self::text`], in the order of their starts.
    /// There are none unless [`Options::marks`] asked for them.
    ///
    /// ```
    /// let page = b".TH A 1\n.SH \"SEE ALSO\"\n.BR ls (1)\n";
    /// let document = rman::format(page, &rman::Options::new().marks(true));
    /// let texts: Vec<_> = document.marks().iter().map(|m| &document.text()[m.range.clone()]).collect();
    /// assert_eq!(texts, ["SEE ALSO", "ls(1)"]);
    /// ```
    pub fn marks(&self) -> &[Mark] {
        &self.plain().1
    }

    /// The font of each byte of [`Self::text`]. It is for rman's own pager, and may change.
    #[doc(hidden)]
    pub fn fonts(&self) -> Vec<Font> {
        self.page.fonts(self.blank_rows)
    }

    /// The warnings that the options asked for, the page's own messages, and any error.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Whether the whole source was formatted. If not, a diagnostic gives the cause.
    pub fn is_complete(&self) -> bool {
        self.diagnostics.iter().all(|diagnostic| diagnostic.severity != Severity::Error)
    }

    fn plain(&self) -> &(String, Vec<Mark>) {
        self.plain.get_or_init(|| {
            let (text, mut marks) = self.page.plain_text(self.blank_rows);
            if self.has_marks {
                references::add_unmarked(&text, &mut marks);
            }
            (text, marks)
        })
    }
}
