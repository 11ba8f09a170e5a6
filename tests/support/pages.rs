//! Finding the pages that the conformance run and the benchmarks read.

use std::fs;
use std::path::{Path, PathBuf};

/// The regular files in a directory and below it, in order. Links and `.so` stubs are left out.
pub fn under(directory: &Path) -> Vec<PathBuf> {
    let entries =
        fs::read_dir(directory).unwrap_or_else(|error| panic!("{}: {error}", directory.display()));
    let mut pages = Vec::new();
    for entry in entries.flatten() {
        match entry.file_type() {
            Ok(kind) if kind.is_dir() => pages.extend(under(&entry.path())),
            Ok(kind) if kind.is_file() && is_page(&entry.path()) => pages.push(entry.path()),
            _ => {}
        }
    }
    pages.sort();
    pages
}

/// A page's source, decompressed.
pub fn read(path: &Path) -> Vec<u8> {
    let contents =
        fs::File::open(path).ok().and_then(|file| rman_manpath::Contents::read_stream(file).ok());
    contents.map(|contents| contents.bytes).unwrap_or_default()
}

fn is_page(path: &Path) -> bool {
    let source = read(path);
    source.windows(3).any(|start| start == b".TH" || start == b".Dd")
}
