//! The roff interpreter, with man, mdoc, tbl and eqn built in.
//!
//! The module `roff` is the language, and knows the macro `packages` only through a trait. The
//! crate reads no files and no environment: all of that comes in through [`Config`].
//!
//! This crate is internal to rman; its items may change in any release.

mod budget;
mod config;
mod date;
mod diagnostic;
mod findings;
mod language;
mod packages;
mod problem;
mod roff;

use rman_devices::{Device, Page};
use rman_document::transcript::Transcript;

pub use budget::Limit;
pub use config::{Config, IncludeKind, Macros, Resolver};
pub use diagnostic::{Category, Diagnostic, Severity};
pub use findings::{Finding, Span};
pub use packages::{is_callable, named_arguments};
pub use problem::Problem;

/// Formats a page. `source` has to come from `rman_charset::decode`, which removes the control
/// codes that the interpreter uses itself.
pub fn format(source: String, config: &Config) -> (Page, Vec<Diagnostic>) {
    let (page, findings) = roff::format(source, config, packages::BuiltInPackages::new(config));
    (page, findings.iter().map(Diagnostic::from).collect())
}

/// Like [`format()`], but returns only the page's faults.
pub fn check(source: String, config: &Config) -> Vec<Finding> {
    roff::format(source, config, packages::BuiltInPackages::new(config)).1
}

/// Rewrites the equations in a text as roff, line for line, and says what is wrong with them.
pub fn set_equations(source: &str, device: Device) -> (String, Vec<(u32, Problem)>) {
    packages::eqn::as_roff(source, device)
}

/// Runs a decoded page for its document tree. No line is broken, and the device has to be UTF-8.
pub fn transcribe(source: String, config: &Config) -> (Transcript, Vec<Diagnostic>) {
    let (transcript, findings) =
        roff::transcribe(source, config, packages::BuiltInPackages::new(config));
    (transcript, findings.iter().map(Diagnostic::from).collect())
}
