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

pub use document::Document;
pub use options::Options;
pub use rman_devices::{Device, Emphasis, Mark, MarkKind};
pub use rman_parser::{Category, Diagnostic, IncludeKind, Macros, Severity};

/// Formats a page that is written in roff, with man or mdoc macros, tables and equations.
///
/// Any bytes are safe to pass. What cannot be formatted is reported in
/// [`Document::diagnostics`], beside the text up to that point.
pub fn format(source: &[u8], options: &Options) -> Document {
    let config = &options.config;
    let (page, diagnostics) = match rman_charset::decode(
        source,
        options.encoding.as_deref().or(config.declared_encoding()),
        config.language.as_deref(),
    ) {
        Ok(text) => rman_parser::format(text.into_owned(), config),
        Err(cause) => {
            let error = Diagnostic::new(&config.file_name, 0, Severity::Error, &cause.to_string());
            (Default::default(), vec![error])
        }
    };
    Document::new(page, diagnostics, options)
}
