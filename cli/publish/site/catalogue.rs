//! Works out which pages a site has, with their aliases, file names and URLs.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};
use std::fmt::{self, Write};
use std::path::PathBuf;

use rman_document::html::address_component;
use rman_manpath::{Entry, Error, FileName, Hierarchy, PageFile, parallel};
use rman_syntax::PageReference;

use crate::output::report::{self, Failure, Status};

/// Where a page comes from: an entry in a hierarchy's index, or an operand.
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
    /// The names of the symbolic links and stubs (files that only include another) that lead here.
    pub aliases: Vec<PageName>,
}

impl SitePage<'_> {
    /// The page's own name, followed by its aliases.
    pub fn names(&self) -> impl Iterator<Item = &PageName> {
        [&self.name].into_iter().chain(&self.aliases)
    }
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

    /// The name of the page's HTML file, such as `ls.1.html`. Slashes and a leading dot are
    /// escaped, so that it is never a path or a hidden file. It cannot be `index.html` either.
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
        PageReference::new(&self.name, &self.section).fmt(f)
    }
}

/// Reads the pages, and groups the names that lead to one file as a page and its aliases. If two
/// files have the same name the first wins, as in a lookup.
pub fn gather<'a>(origins: &'a [Origin<'a>]) -> (Vec<SitePage<'a>>, Status) {
    let real_paths = parallel::filter_map(origins, |origin| {
        Some(origin.read().and_then(|file| file.text().map(|_| file.real_path())))
    });
    let mut status = Status::Success;
    let mut first_of_name: HashMap<PageName, &Origin<'_>> = HashMap::new();
    let mut pages: BTreeMap<PathBuf, SitePage<'_>> = BTreeMap::new();
    for (origin, real_path) in origins.iter().zip(real_paths) {
        let mut name = origin.name();
        if let (Ok(_), Some(first)) = (&real_path, first_of_name.get(&name)) {
            status.note(report_namesake(&name, first, origin));
            continue;
        } else if real_path.is_ok() {
            first_of_name.insert(name.clone(), origin);
        }
        match real_path {
            Err(error) => status.note(Failure::from(error).report()),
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

/// Warns that `second` is left out because `first` has the same name, unless it is only a copy or a
/// translation.
///
/// It is normal for one installed page to hide another, so this fails the run only for a file that
/// the user named.
fn report_namesake(name: &PageName, first: &Origin<'_>, second: &Origin<'_>) -> Status {
    let (Ok(first), Ok(second)) = (first.read(), second.read()) else { return Status::Success };
    let is_translation = second.is_installed() && first.language() != second.language();
    if is_translation || first.contents.bytes == second.contents.bytes {
        return Status::Success;
    }
    let [kept, left_out] = [&first, &second].map(|file| file.path.display());
    report::warn(format_args!("{left_out}: left out, because {kept} is also {name}"));
    if second.is_installed() { Status::Success } else { Status::Failed }
}

/// The URL of each page, by name and then by section. It resolves references between pages.
pub struct Addresses(HashMap<String, BTreeMap<String, String>>);

impl Addresses {
    /// Builds the table from pairs of a name and the page that it leads to. A later pair replaces
    /// an earlier one with the same name.
    pub fn new<'n>(links: impl Iterator<Item = (&'n PageName, &'n PageName)>) -> Self {
        let mut names: HashMap<String, BTreeMap<String, String>> = HashMap::new();
        for (PageName { name, section }, target) in links {
            names.entry(name.clone()).or_default().insert(section.clone(), target.address());
        }
        Self(names)
    }

    /// The URL for a reference. A longer section matches too, because pages often write
    /// `openssl(1)` for `openssl(1ssl)`.
    pub fn find(&self, name: &str, section: &str) -> Option<String> {
        let sections = self.0.get(name)?;
        let longer = || Some(sections.iter().find(|(full, _)| full.starts_with(section))?.1);
        sections.get(section).or_else(longer).cloned()
    }
}
