//! Opens the installed manual and its indexes lazily, so that a run pays only for what it uses.

use std::ffi::OsString;
use std::sync::OnceLock;

use rman_manpath::{Error, Index, Manual, Refresh, SearchScope};

use crate::output::report::{self, Failure};

/// The installed manual that the options and the environment select, shared by a whole run.
pub struct Library {
    search: SearchScope,
    /// Whether the manpath is the value of `MANPATH`.
    pub is_from_variable: bool,
    pub is_debugging: bool,
    manual: OnceLock<Result<Manual, Error>>,
    indexes: OnceLock<Vec<Index>>,
}

impl Library {
    pub fn new(search: SearchScope) -> Self {
        let is_from_variable = !search.manpath.is_empty();
        let (manual, indexes) = Default::default();
        Self { search, is_from_variable, is_debugging: false, manual, indexes }
    }

    /// Overrides the manpath, as `-M` does. `MANPATH` and the list of other systems are ignored.
    pub fn set_manpath(&mut self, manpath: OsString) {
        (self.search.manpath, self.is_from_variable) = (manpath, false);
        self.search.systems.clear();
    }

    pub fn manual(&self) -> Result<&Manual, Failure> {
        let open = || Manual::open(self.search.clone()).inspect(|manual| self.describe(manual));
        self.manual.get_or_init(open).as_ref().map_err(Failure::usage)
    }

    /// Returns the whatis index of each hierarchy. The first call brings them up to date, as
    /// thoroughly as `refresh` says; later calls reuse the result.
    pub fn indexes(&self, refresh: Refresh) -> Result<&[Index], Failure> {
        let manual = self.manual()?;
        Ok(self.indexes.get_or_init(|| manual.indexes(refresh)))
    }

    pub fn debug(&self, message: std::fmt::Arguments<'_>) {
        if self.is_debugging {
            report::warn(message);
        }
    }

    fn describe(&self, manual: &Manual) {
        if !self.is_debugging {
            return;
        }
        self.debug(format_args!("locales: {}", self.search.locales.join(" ")));
        self.debug(format_args!("sections: {}", manual.sections().join(" ")));
        for hierarchy in manual.hierarchies() {
            let (root, cats) = (hierarchy.root.display(), hierarchy.cat_root.display());
            self.debug(format_args!("hierarchy {root}, with cat pages in {cats}"));
        }
    }
}

/// Splits a list of sections at colons and commas.
pub fn section_list(list: &str) -> Vec<String> {
    list.split([':', ',']).filter(|section| !section.is_empty()).map(String::from).collect()
}

/// Whether a list of sections includes `section`. A listed `3` includes `3pm`, but a listed `3p`
/// includes only itself.
pub fn lists_section(list: &[String], section: &str) -> bool {
    list.iter().any(|listed| listed == section || listed.len() == 1 && section.starts_with(listed))
}
