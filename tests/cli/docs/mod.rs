//! The README and the docs are true: their links resolve, and their commands run.
//!
//! CONTRIBUTING.md gives the conventions for those who write the docs.

mod commands;
mod files;
mod links;
mod needs;

use std::fs;
use std::path::{Path, PathBuf};

fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(project().join(path)).unwrap()
}

/// The Markdown files at the top of the project and in `docs/`.
fn documents() -> Vec<PathBuf> {
    let entries = ["", "docs"].iter().flat_map(|at| fs::read_dir(project().join(at)).unwrap());
    let paths = entries.map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|suffix| suffix == "md")).collect()
}

fn markdown_options() -> comrak::Options<'static> {
    let mut options = comrak::Options::default();
    options.extension.table = true;
    options
}
