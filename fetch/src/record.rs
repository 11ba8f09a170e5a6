//! The record of which package each fetched page came from.
//!
//! It is a text file at the top of the hierarchy. After the version line, each package has a line
//! of four fields that tabs separate, and then a line for each of its files, indented by a tab.

use std::fmt::Write;
use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use rman_manpath::{Error, store};

use crate::PagePath;

const FILE_NAME: &str = "rman.fetched";
const VERSION_LINE: &str = "rman fetched 1";

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Record(pub(crate) Vec<Fetched>);

/// A package whose pages are in the hierarchy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fetched {
    pub(crate) manager: String,
    pub package: String,
    /// The version that the pages are from.
    pub version: String,
    /// What identified the installed package at the time. It is empty if none was installed.
    pub(crate) stamp: String,
    pub(crate) files: Vec<PagePath>,
}

impl Record {
    pub fn read(root: &Path) -> Result<Self, Error> {
        let path = root.join(FILE_NAME);
        match fs::read_to_string(&path) {
            Ok(text) => Self::parse(&text).ok_or_else(|| {
                Error::invalid(&path, "a later rman has written this file, or it is damaged")
            }),
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(Self::default()),
            Err(error) => Err(Error::io(&path, &error)),
        }
    }

    fn parse(text: &str) -> Option<Self> {
        let mut packages: Vec<Fetched> = Vec::new();
        for line in text.strip_prefix(VERSION_LINE)?.strip_prefix('\n')?.lines() {
            match line.split('\t').collect::<Vec<_>>()[..] {
                ["", file] => {
                    packages.last_mut()?.files.push(PagePath::parse(&format!("man/{file}"))?)
                }
                [manager, package, version, stamp] => {
                    let [manager, package, version, stamp] =
                        [manager, package, version, stamp].map(String::from);
                    packages.push(Fetched { manager, package, version, stamp, files: Vec::new() });
                }
                _ => return None,
            }
        }
        Some(Self(packages))
    }

    fn to_text(&self) -> String {
        let mut text = format!("{VERSION_LINE}\n");
        for Fetched { manager, package, version, stamp, files } in &self.0 {
            _ = writeln!(text, "{manager}\t{package}\t{version}\t{stamp}");
            files.iter().for_each(|file| _ = writeln!(text, "\t{file}"));
        }
        text
    }

    pub(crate) fn write(&self, root: &Path) -> Result<(), Error> {
        let path = root.join(FILE_NAME);
        store::replace_durably(&path, self.to_text().as_bytes())
            .map_err(|error| Error::io(&path, &error))
    }

    pub(crate) fn has_package(&self, name: &str) -> bool {
        self.0.iter().any(|fetched| fetched.package == name)
    }

    /// The package that a file of the hierarchy came from.
    pub fn source_of(&self, file: &PagePath) -> Option<&Fetched> {
        self.0.iter().rfind(|fetched| fetched.files.contains(file))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn version_1_is_read_and_written_and_a_later_one_refused() {
        let sample = "rman fetched 1\ndpkg\ttea\t1:2.0-1\t1:1.9-3\n\tman1/tea.1.gz\n\tde/man1/chai.1\n\
                      rpm\tkettle\t0:3-1\t\n";
        let record = Record::parse(sample).unwrap();
        let source = record.source_of(&PagePath::parse("man/de/man1/chai.1").unwrap()).unwrap();
        assert_eq!((&*source.package, &*source.version), ("tea", "1:2.0-1"));
        assert_eq!(record.to_text(), sample);
        assert_eq!(Record::parse("rman fetched 12\n"), None);
    }
}
