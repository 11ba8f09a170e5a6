//! Opens the installed manual and its indexes lazily, so that a run pays only for what it uses.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use rman_fetch::archive;
use rman_manpath::{Error, Index, Manual, Refresh, SearchScope};

use crate::output::report::{self, Failure};

/// The installed manual that the options and the environment select, shared by a whole run.
pub struct Library {
    search: SearchScope,
    /// Whether the manpath is the value of `MANPATH`.
    pub is_from_variable: bool,
    /// Whether `-M` has named the manpath, so that no page is to come from anywhere else.
    pub is_from_option: bool,
    pub is_debugging: bool,
    manual: OnceLock<Result<Manual, Error>>,
    indexes: OnceLock<Vec<Index>>,
}

impl Library {
    pub fn new(search: SearchScope) -> Self {
        let is_from_variable = !search.manpath.is_empty();
        let (manual, indexes) = Default::default();
        Self {
            search,
            is_from_variable,
            is_from_option: false,
            is_debugging: false,
            manual,
            indexes,
        }
    }

    /// Overrides the manpath, as `-M` does. `MANPATH` and the list of other systems are ignored.
    pub fn set_manpath(&mut self, manpath: OsString) {
        (self.search.manpath, self.is_from_variable) = (manpath, false);
        self.is_from_option = true;
        self.search.systems.clear();
    }

    pub fn manual(&self) -> Result<&Manual, Failure> {
        let manual =
            self.manual.get_or_init(|| self.open().inspect(|manual| self.describe(manual)));
        manual.as_ref().map_err(Failure::usage)
    }

    fn open(&self) -> Result<Manual, Error> {
        let mut search = self.search.clone();
        search.fetched.take_if(|_| self.is_from_option);
        let is_archive = |path: &Path| match self.is_from_option {
            true => path.is_file() || archive::has_archive_name(path) && !path.is_dir(),
            false => archive::has_archive_name(path) && path.is_file(),
        };
        // The version in a package's file name may have a colon, which would split it.
        let whole = PathBuf::from(&search.manpath);
        let elements: Vec<_> = match archive::has_archive_name(&whole) && whole.is_file() {
            true => vec![whole],
            false => env::split_paths(&search.manpath).collect(),
        };
        if elements.iter().any(|element| is_archive(element)) {
            let root =
                |path: PathBuf| if is_archive(&path) { self.unpack(&path) } else { Ok(path) };
            let roots: Vec<_> = elements.into_iter().map(root).collect::<Result<_, _>>()?;
            search.manpath =
                env::join_paths(&roots).map_err(|error| Error::invalid(&roots[0], error))?;
        }
        Manual::open(search)
    }

    /// The private hierarchy that holds an archive's pages.
    pub fn unpack(&self, archive: &Path) -> Result<PathBuf, Error> {
        archive::unpacked(archive, self.search.cache.as_deref())
    }

    /// Where `--fetch` keeps pages, whether or not it has been used.
    pub fn fetched_root(&self) -> Option<&Path> {
        self.search.fetched.as_deref()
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
