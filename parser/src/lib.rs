//! The roff interpreter with man, mdoc, tbl and eqn.
//!
//! This crate is internal to rman; its items may change in any release.

mod config;
mod date;
mod diagnostic;
mod language;
mod limits;
mod packages;
mod roff;

use packages::{eqn, frame, man, mdoc, tbl, www};
use rman_devices::Page;

pub use config::{Config, IncludeKind, Macros, Resolver};
pub use diagnostic::{Category, Diagnostic, Severity};

/// Formats text that `rman_charset::decode` has made.
pub fn format(source: String, config: &Config) -> (Page, Vec<Diagnostic>) {
    let mut roff = roff::Interpreter::new(config, source.len());
    roff.format(source);
    roff.finish()
}
