//! The document tree of a manual page, how it is inferred, and the formats that it is written in.
//!
//! The interpreter hands over a [`transcript`]: the page's lines with their indents and fonts.
//! [`build()`] infers the [`tree`] of sections, entries, lists and tables from it, once for every
//! consumer. This crate knows nothing of roff's requests or of files.
//!
//! It is internal to rman, which exports the tree and the writers. All else may change in any
//! release.

pub mod address;
mod build;
pub mod footprint;
pub mod html;
#[cfg(feature = "json")]
mod json;
pub mod listing;
mod markdown;
pub mod parts;
mod scan;
pub mod text;
pub mod transcript;
pub mod tree;

pub use build::build;
#[cfg(feature = "json")]
pub use json::{to_json, write_json};
pub use markdown::{escaped_markdown, to_markdown, to_portable_markdown};
