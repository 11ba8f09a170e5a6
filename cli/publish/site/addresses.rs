//! Resolving references between the pages of a site.

use rustc_hash::FxHashMap;

use super::record::{Naming, Record};

struct Target {
    name: String,
    section: String,
    naming: Naming,
    address: String,
}

/// The pages of a site under each of their names, in lower case.
pub struct Addresses(FxHashMap<String, Vec<Target>>);

impl Addresses {
    pub fn new(record: &Record) -> Self {
        let mut names: FxHashMap<String, Vec<Target>> = FxHashMap::default();
        for listing in record.listings() {
            names.entry(listing.name.to_lowercase()).or_default().push(Target {
                name: listing.name.into(),
                section: listing.section.into(),
                naming: listing.naming,
                address: listing.page.address(),
            });
        }
        Self(names)
    }

    /// The URL for a reference. As in a lookup, another case matches too, and so does a longer
    /// section: pages often write `openssl(1)` for `openssl(1ssl)`.
    pub fn find(&self, name: &str, section: &str) -> Option<String> {
        let fits = |own: &str| {
            own.get(..section.len()).is_some_and(|start| start.eq_ignore_ascii_case(section))
        };
        let targets = self.0.get(&name.to_lowercase())?.iter();
        let targets = targets.filter(|target| fits(&target.section));
        let distance = |target: &&Target| {
            (
                target.name != name,
                target.naming == Naming::Listed,
                target.section.len(),
                target.naming,
            )
        };
        Some(targets.min_by_key(distance)?.address.clone())
    }
}
