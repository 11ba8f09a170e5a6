//! Works out which pages a site has, with their aliases and file names.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};
use std::ffi::OsString;
use std::fmt::{self, Write};
use std::path::PathBuf;
use std::sync::RwLock;

use rman_manpath::{Entry, Error, FileName, Hierarchy, PageFile, parallel};
use rman_syntax::{NameSection, PageReference};
use serde::{Deserialize, Serialize};

use super::Format;
use crate::output::report::{self, Failure, Status};

/// Where a page comes from: an entry in a hierarchy's index, or an operand.
pub enum Origin<'a> {
    Indexed { hierarchy: &'a Hierarchy, entry: Entry<'a>, manpath: &'a [PathBuf] },
    Named(Box<PageFile>),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct PageName {
    pub section: String,
    pub name: String,
}

pub struct SitePage<'a> {
    pub origin: &'a Origin<'a>,
    pub name: PageName,
    /// The names of the symbolic links and stubs (files that only include another) that lead here.
    pub aliases: Vec<PageName>,
    /// The names in its NAME section. They have no files of their own.
    pub listed_names: Vec<String>,
}

impl Origin<'_> {
    pub fn read(&self) -> Result<Cow<'_, PageFile>, Error> {
        let file = match self {
            Self::Indexed { hierarchy, entry, manpath } => {
                Cow::Owned(PageFile::of_entry(hierarchy, entry, manpath)?)
            }
            Self::Named(file) => Cow::Borrowed(&**file),
        };
        if file.contents.bytes.is_empty() {
            return Err(Error::invalid(&file.path, "the file is empty"));
        }
        Ok(file)
    }

    fn name(&self) -> PageName {
        match self {
            Self::Indexed { entry, .. } => PageName::new(entry.name, entry.section),
            Self::Named(file) if file.is_installed() => {
                PageName::new(file.title.name(), file.title.section())
            }
            Self::Named(file) => PageName::of_file(&file.title),
        }
    }
}

impl PageName {
    pub fn new(name: &str, section: &str) -> Self {
        Self { name: name.into(), section: section.into() }
    }

    fn of_file(file: &str) -> Self {
        FileName::parse(file)
            .map_or_else(|| Self::new(file, ""), |file| Self::new(file.name, file.section))
    }

    /// The name of the page's file, such as `ls.1.html`. Slashes and a leading dot are escaped, so
    /// that it is never a path or a hidden file. It has two dots, so it is never `index.html`.
    pub fn file(&self, format: Format, is_portable: bool) -> String {
        let mut file = String::new();
        for character in format!("{}.{}.{}", self.name, self.section, format.extension()).chars() {
            let is_reserved = "/\\~".contains(character)
                || (is_portable || cfg!(windows)) && ":*?\"<>|".contains(character);
            match is_reserved || character.is_control() || (character == '.' && file.is_empty()) {
                true => _ = write!(file, "~{:02X}", u32::from(character)),
                false => file.push(character),
            }
        }
        file
    }
}

impl fmt::Display for PageName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        PageReference::new(&self.name, &self.section).fmt(f)
    }
}

/// Reads the pages, and groups the names that lead to one file as a page and its aliases. If two
/// files have the same name the first wins, as in a lookup.
pub fn gather<'a>(origins: &'a [Origin<'a>]) -> (Vec<SitePage<'a>>, Status) {
    let real_paths = RealPaths::default();
    let readings = parallel::filter_map(origins, |origin| {
        Some(origin.read().and_then(|file| Ok((real_paths.of(&file), listed_names(&file)?))))
    });
    let mut status = Status::Success;
    let mut first_of_name: HashMap<PageName, &Origin<'_>> = HashMap::new();
    let mut pages: BTreeMap<OsString, SitePage<'_>> = BTreeMap::new();
    for (origin, reading) in origins.iter().zip(readings) {
        let mut name = origin.name();
        if let (Ok(_), Some(first)) = (&reading, first_of_name.get(&name)) {
            status.note(report_namesake(&name, first, origin));
            continue;
        } else if reading.is_ok() {
            first_of_name.insert(name.clone(), origin);
        }
        match reading {
            Err(error) => status.note(Failure::from(error).report()),
            Ok((path, listed_names)) => match pages.get_mut(path.as_os_str()) {
                Some(page) => {
                    // The name of the real file is the page's own, and that of a link an alias.
                    let file = path.file_name().unwrap_or_default().to_string_lossy();
                    if name == PageName::of_file(&file) {
                        std::mem::swap(&mut name, &mut page.name);
                    }
                    page.aliases.push(name);
                }
                None => {
                    _ = pages.insert(
                        path.into(),
                        SitePage { origin, name, aliases: Vec::new(), listed_names },
                    )
                }
            },
        }
    }
    (pages.into_values().collect(), status)
}

/// Finds the paths of files after any symbolic links. Each directory is resolved only once.
#[derive(Default)]
struct RealPaths(RwLock<HashMap<PathBuf, PathBuf>>);

impl RealPaths {
    fn of(&self, file: &PageFile) -> PathBuf {
        let (Some(parent), Some(name), false) =
            (file.path.parent(), file.path.file_name(), file.path.is_symlink())
        else {
            return file.real_path();
        };
        let known = self.0.read().ok().and_then(|known| Some(known.get(parent)?.join(name)));
        known.unwrap_or_else(|| {
            let real = file.real_path();
            if let (Ok(mut known), Some(directory)) = (self.0.write(), real.parent()) {
                known.insert(parent.into(), directory.into());
            }
            real
        })
    }
}

fn listed_names(file: &PageFile) -> Result<Vec<String>, Error> {
    let summaries = NameSection::of_page(&file.text()?, file.is_formatted).summaries();
    let names = summaries.into_iter().flat_map(|summary| summary.names);
    Ok(names.filter(|name| !name.is_empty() && !name.contains(char::is_whitespace)).collect())
}

/// Warns that `second` is left out because `first` has the same name, unless it is only a copy or an
/// installed translation.
///
/// It is normal for one installed page to hide another, and for a page to have translations. So this
/// fails the run only for another file that the user named.
fn report_namesake(name: &PageName, first: &Origin<'_>, second: &Origin<'_>) -> Status {
    let (Ok(first), Ok(second)) = (first.read(), second.read()) else { return Status::Success };
    let is_translation = first.language() != second.language();
    if is_translation && second.is_installed() || first.contents.bytes == second.contents.bytes {
        return Status::Success;
    }
    let [kept, left_out] = [&first, &second].map(|file| file.path.display());
    let advice = if is_translation { "; give each language a site of its own" } else { "" };
    report::warn(format_args!("{left_out}: left out, because {kept} is also {name}{advice}"));
    if second.is_installed() || is_translation { Status::Success } else { Status::Failed }
}
