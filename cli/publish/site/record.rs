//! A site's record of its settings and pages. The index and the search data are written from it, and
//! a later run reads it to add to the site.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::Path;

use rman_document::html::address_component;
use rman_manpath::Error;
use serde::{Deserialize, Serialize};

use super::Format;
use super::catalogue::PageName;
use super::first_index;

/// The version of the record's format. It rises only if an older reader would misread it.
const VERSION: u32 = 1;

#[derive(Default, Serialize, Deserialize)]
pub struct Record {
    version: u32,
    pub title: Option<String>,
    pub has_stylesheet: bool,
    pub has_portable_names: bool,
    pub pages: Vec<PageRecord>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct PageRecord {
    pub name: PageName,
    pub file: String,
    pub summary: String,
    /// The links and stubs that lead to it.
    pub aliases: Vec<PageName>,
    /// The names in its NAME section.
    pub listed_names: Vec<String>,
    pub entries: Vec<EntryRecord>,
}

/// An entry's label, its anchor, and the label of the entry that it is in, which may be empty.
#[derive(Clone, Serialize, Deserialize)]
pub struct EntryRecord(pub String, pub String, pub String);

/// How a name leads to a page. The surer ways come first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Naming {
    Own,
    Alias,
    Listed,
}

/// A name under which a page can be found.
pub struct Listing<'r> {
    pub name: &'r str,
    pub section: &'r str,
    pub naming: Naming,
    pub page: &'r PageRecord,
    /// The page's index in the record.
    pub number: usize,
}

impl PageRecord {
    pub fn address(&self) -> String {
        address_component(&self.file)
    }
}

impl Record {
    pub fn file(format: Format) -> String {
        format!("rman-{}.json", format.extension())
    }

    /// Reads a site's record, without the pages whose files have been deleted. A new site has an empty
    /// one.
    pub fn read(directory: &Path, format: Format) -> Result<Self, Error> {
        let path = directory.join(Self::file(format));
        let mut record = match path.is_file() {
            true => Self::parse(&fs::read(&path).map_err(|error| Error::io(&path, &error))?).ok_or_else(|| {
                Error::invalid(&path, "this is damaged, or from a later rman; delete it and write all pages again")
            })?,
            false if format == Format::Html => Self { pages: first_index::read(directory), ..Self::default() },
            false => Self::default(),
        };
        record.version = VERSION;
        record.pages.retain(|page| directory.join(&page.file).is_file());
        Ok(record)
    }

    fn parse(json: &[u8]) -> Option<Self> {
        serde_json::from_slice(json).ok().filter(|record: &Self| record.version == VERSION)
    }

    pub fn to_json(&self) -> Vec<u8> {
        serde_json::to_vec(self).unwrap_or_default()
    }

    /// Adds pages. They take their names from the pages and aliases that had them.
    pub fn add(&mut self, mut pages: Vec<PageRecord>) {
        let taken: HashSet<_> = pages
            .iter()
            .flat_map(|page| page.aliases.iter().chain([&page.name]))
            .cloned()
            .collect();
        let mut old_aliases = HashMap::new();
        self.pages.retain_mut(|old| {
            old.aliases.retain(|alias| !taken.contains(alias));
            let is_replaced = taken.contains(&old.name);
            if is_replaced {
                old_aliases.insert(old.name.clone(), std::mem::take(&mut old.aliases));
            }
            !is_replaced
        });
        for page in &mut pages {
            page.aliases.extend(old_aliases.remove(&page.name).unwrap_or_default());
            page.aliases.sort();
        }
        self.pages.append(&mut pages);
        self.pages.sort_by(|a, b| a.name.cmp(&b.name));
    }

    /// Every name of every page. A name that several pages have is listed for the one that has it
    /// most surely, and one that differs from a page's own only in its case is not listed.
    pub fn listings(&self) -> Vec<Listing<'_>> {
        let mut listings = Vec::new();
        for (number, page) in self.pages.iter().enumerate() {
            let PageName { name: own, section } = &page.name;
            let mut add = |name, section, naming| {
                listings.push(Listing { name, section, naming, page, number })
            };
            add(own, section, Naming::Own);
            page.aliases.iter().for_each(|alias| add(&alias.name, &alias.section, Naming::Alias));
            let listed = page.listed_names.iter().filter(|name| !name.eq_ignore_ascii_case(own));
            listed.for_each(|name| add(name, section, Naming::Listed));
        }
        listings
            .sort_by_cached_key(|own| (own.section, own.name.to_lowercase(), own.name, own.naming));
        listings.dedup_by_key(|own| (own.section, own.name));
        listings
    }
}
