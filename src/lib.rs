//! Formats manual pages for a terminal, with the output of groff 1.23.
//!
//! [`format()`] is a pure function. It reads no environment variable, clock or file, so a page
//! gives the same text on every machine, which suits snapshot tests.
//!
//! ```
//! let page = b".TH HELLO 1\n.SH NAME\nhello \\- print a greeting\n";
//! let document = rman::format(page, &rman::Options::new().width(60));
//! assert!(document.text().contains("NAME\n       hello - print a greeting\n"));
//! ```
//!
//! The package is `rman-nroff`. Without its default feature `cli` it is only this library.

#![warn(missing_docs)]

mod document;
mod options;
mod references;
mod structure;

use std::borrow::Cow;

pub use document::Document;
pub use options::Options;
pub use rman_devices::{Device, Emphasis, Mark, MarkKind};
pub use rman_document::html::{MarkupOptions, to_html};
#[cfg(feature = "json")]
pub use rman_document::to_json;
pub use rman_document::{to_markdown, tree};
pub use rman_lint::{Finding, Level};
pub use rman_parser::{Category, Diagnostic, IncludeKind, Macros, Severity};
#[cfg(feature = "print")]
pub use rman_print::{FontError, Missing, Paper, PrintOptions, Printed, to_pdf, to_postscript};
pub use structure::Structure;

/// Formats a page that is written in roff, with man or mdoc macros, tables and equations.
///
/// Any bytes are safe to pass. What cannot be formatted is reported in
/// [`Document::diagnostics`], beside the text up to that point.
pub fn format(source: &[u8], options: &Options) -> Document {
    let (page, diagnostics) =
        decoded(source, options, |text| rman_parser::format(text, &options.config));
    Document::new(page, diagnostics, options)
}

/// Like [`format()`], without a copy of a source that needs no decoding.
#[doc(hidden)]
pub fn format_owned(source: Vec<u8>, options: &Options) -> Document {
    let text = match decode(&source, options) {
        Ok(Cow::Borrowed(text)) if text.len() == source.len() => {
            String::from_utf8(source).unwrap_or_default()
        }
        Ok(text) => text.into_owned(),
        Err(_) => return format(&source, options),
    };
    let (page, diagnostics) = rman_parser::format(text, &options.config);
    Document::new(page, diagnostics, options)
}

/// Reads what a page says: its sections, entries, lists, examples, tables and references.
///
/// The page is run as for [`format()`], under the same limits. The options that only bear on a
/// terminal, such as the device and the width, have no effect.
///
/// ```
/// let page = b".TH LS 1\n.SH OPTIONS\n.TP\n.BR \\-a \", \" \\-\\-all\nShow all.\n";
/// let manual = rman::structure(page, &rman::Options::new()).into_manual();
/// assert_eq!(manual.entries()[0].id, "--all");
/// assert!(rman::to_html(&manual, &rman::MarkupOptions::new()).contains("<dt id=\"--all\">"));
/// ```
pub fn structure(source: &[u8], options: &Options) -> Structure {
    let config = rman_parser::Config {
        device: Device::Utf8,
        width: None,
        marks: true,
        tidy: false,
        ..options.config.clone()
    };
    let (transcript, diagnostics) =
        decoded(source, options, |text| rman_parser::transcribe(text, &config));
    Structure { manual: rman_document::build(transcript, config.language.as_deref()), diagnostics }
}

/// Checks a page as `rman --lint` does, and returns its faults in the order of their places.
///
/// Lines and tables have to fit the options' width, or else 78 columns.
///
/// ```
/// let page = b".TH TEA 1 2024-03-01 tea\n.SH NAME\ntea \\- brew\n.EX\ntea\n";
/// let findings = rman::lint(page, &rman::Options::new().file_name("tea.1"));
/// assert_eq!(findings[0].to_string(), "tea.1:4:1: warning: '.EX' has no '.EE' [unclosed-block]");
/// ```
pub fn lint(source: &[u8], options: &Options) -> Vec<Finding> {
    lint_with(source, options, None)
}

/// Like [`lint`]. Given a way to look pages up, it also checks that references lead to a page.
#[doc(hidden)]
pub fn lint_with(
    source: &[u8],
    options: &Options,
    page_exists: Option<rman_lint::PageExists<'_>>,
) -> Vec<Finding> {
    match decode(source, options) {
        Ok(text) => rman_lint::check(&text, &options.config, page_exists),
        Err(cause) => vec![Finding::unreadable(&options.config.file_name, &cause)],
    }
}

/// Makes the certain repairs of the wanted rules, in a file whose encoding extends ASCII.
#[doc(hidden)]
pub fn repair<'s>(
    source: &'s [u8],
    options: &Options,
    is_wanted: impl Fn(rman_lint::Rule) -> bool,
) -> rman_lint::Repaired<'s> {
    rman_lint::fix(source, |bytes| {
        let text = decode(bytes, options).unwrap_or_default().into_owned();
        let edits = rman_lint::edits(&text, &options.config, &is_wanted);
        (text, edits)
    })
}

fn decode<'s>(source: &'s [u8], options: &Options) -> Result<Cow<'s, str>, String> {
    let config = &options.config;
    let encoding = options.encoding.as_deref().or(config.declared_encoding());
    rman_charset::decode(source, encoding, config.language.as_deref())
        .map_err(|cause| cause.to_string())
}

/// Decodes a source and hands its text to `run`. If it is not text, the result is empty, with an
/// error.
fn decoded<T: Default>(
    source: &[u8],
    options: &Options,
    run: impl FnOnce(String) -> (T, Vec<Diagnostic>),
) -> (T, Vec<Diagnostic>) {
    match decode(source, options) {
        Ok(text) => run(text.into_owned()),
        Err(cause) => (
            T::default(),
            vec![Diagnostic::new(&options.config.file_name, 0, Severity::Error, &cause)],
        ),
    }
}
