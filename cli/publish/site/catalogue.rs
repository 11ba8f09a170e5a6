//! The pages of a site, their names and their addresses.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::fmt::{self, Write};
use std::path::PathBuf;

use rman_document::html::address_component;
use rman_manpath::{Entry, Error, FileName, Hierarchy, PageFile, parallel};

use crate::output::report::{Failure, Status};

/// Where a page comes from.
pub enum Origin<'a> {
    Indexed { hierarchy: &'a Hierarchy, entry: Entry<'a>, manpath: &'a [PathBuf] },
    Named(Box<PageFile>),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PageName {
    pub section: String,
    pub name: String,
}

pub struct SitePage<'a> {
    pub origin: &'a Origin<'a>,
    pub name: PageName,
    /// The names of the links and stubs that lead to it.
    pub aliases: Vec<PageName>,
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
            Self::Named(file) => {
                match file.title.strip_suffix(')').and_then(|title| title.rsplit_once('(')) {
                    Some((name, section)) if file.is_installed() => PageName::new(name, section),
                    _ => PageName::of_file(&file.title),
                }
            }
        }
    }
}

impl PageName {
    fn new(name: &str, section: &str) -> Self {
        Self { name: name.into(), section: section.into() }
    }

    fn of_file(file: &str) -> Self {
        FileName::parse(file)
            .map_or_else(|| Self::new(file, ""), |file| Self::new(file.name, file.section))
    }

    /// The name of its file, which is never a path, a hidden file or the index.
    pub fn file(&self) -> String {
        let mut file = String::new();
        for character in format!("{}.{}.html", self.name, self.section).chars() {
            let is_reserved =
                "/\\~".contains(character) || (cfg!(windows) && ":*?\"<>|".contains(character));
            match is_reserved || character.is_control() || (character == '.' && file.is_empty()) {
                true => _ = write!(file, "~{:02X}", u32::from(character)),
                false => file.push(character),
            }
        }
        file
    }

    pub fn address(&self) -> String {
        address_component(&self.file())
    }
}

impl fmt::Display for PageName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.section.as_str() {
            "" => f.write_str(&self.name),
            section => write!(f, "{}({section})", self.name),
        }
    }
}

/// The pages that can be read, each once. Of two with one name the first counts, as in a lookup.
pub fn gather<'a>(origins: &'a [Origin<'a>]) -> (Vec<SitePage<'a>>, Status) {
    let real_paths = parallel::filter_map(origins, |origin| {
        Some(origin.read().and_then(|file| file.text().map(|_| file.real_path())))
    });
    let (mut taken, mut status) = (HashSet::new(), Status::Success);
    let mut pages: BTreeMap<PathBuf, SitePage<'_>> = BTreeMap::new();
    for (origin, real_path) in origins.iter().zip(real_paths) {
        let mut name = origin.name();
        match real_path {
            Err(error) => status.note(Failure::from(error).report()),
            Ok(_) if !taken.insert(name.clone()) => {}
            Ok(path) => match pages.get_mut(&path) {
                Some(page) => {
                    if name
                        == PageName::of_file(
                            &path.file_name().unwrap_or_default().to_string_lossy(),
                        )
                    {
                        std::mem::swap(&mut name, &mut page.name);
                    }
                    page.aliases.push(name);
                }
                None => _ = pages.insert(path, SitePage { origin, name, aliases: Vec::new() }),
            },
        }
    }
    (pages.into_values().collect(), status)
}

/// For each name, its sections and their addresses.
pub struct Addresses(HashMap<String, BTreeMap<String, String>>);

impl Addresses {
    pub fn new(pages: &[SitePage<'_>]) -> Self {
        let mut names: HashMap<String, BTreeMap<String, String>> = HashMap::new();
        for page in pages {
            for PageName { name, section } in [&page.name].into_iter().chain(&page.aliases) {
                names.entry(name.clone()).or_default().insert(section.clone(), page.name.address());
            }
        }
        Self(names)
    }

    /// Pages often leave a section's suffix out, as in `openssl(1)` for `openssl(1ssl)`.
    pub fn find(&self, name: &str, section: &str) -> Option<String> {
        let sections = self.0.get(name)?;
        let longer = || Some(sections.iter().find(|(own, _)| own.starts_with(section))?.1);
        sections.get(section).or_else(longer).cloned()
    }
}
