//! The manual as one reader sees it: the configuration, and hierarchies in search order.

use std::env::{self, split_paths};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use crate::{Error, Hierarchy, ManpathConfig, search_path, toolchain};

/// Where to search. It is read from the environment, and options then change it.
#[derive(Clone, Debug, Default)]
pub struct SearchScope {
    pub config_file: Option<PathBuf>,
    pub system_config: bool,
    pub home: Option<PathBuf>,
    pub cache: Option<PathBuf>,
    /// The hierarchy of the pages that `--fetch` has stored. It is searched after the manpath.
    pub fetched: Option<PathBuf>,
    pub manpath: OsString,
    /// The value of `PATH`.
    pub programs: OsString,
    pub systems: String,
    /// The reader's locales, the most preferred first.
    pub locales: Vec<String>,
}

impl SearchScope {
    pub fn from_environment() -> Self {
        let text = |name| env::var(name).ok().filter(|value| !value.is_empty());
        let directory = |name| env::var_os(name).map(PathBuf::from).filter(|p| p.is_absolute());
        let on_windows = |name| directory(name).filter(|_| cfg!(windows));
        let home = directory("HOME").or_else(|| on_windows("USERPROFILE"));
        let locale = ["LC_ALL", "LC_MESSAGES", "LANG"].into_iter().find_map(text);
        let mut locales = Vec::new();
        if let Some(locale) = locale.filter(|locale| locale != "C" && locale != "POSIX") {
            locales.extend(text("LANGUAGE").unwrap_or_default().split(':').map(String::from));
            locales.push(locale);
        }
        Self {
            config_file: None,
            system_config: env::var_os("MAN_TEST_DISABLE_SYSTEM_CONFIG").is_none(),
            cache: directory("XDG_CACHE_HOME")
                .or_else(|| on_windows("LOCALAPPDATA"))
                .or_else(|| Some(home.as_ref()?.join(".cache"))),
            fetched: directory("XDG_DATA_HOME")
                .or_else(|| Some(home.as_ref()?.join(".local/share")))
                .map(|data| data.join("rman/man")),
            home,
            manpath: env::var_os("MANPATH").unwrap_or_default(),
            programs: env::var_os("PATH").unwrap_or_default(),
            systems: text("SYSTEM").unwrap_or_default(),
            locales,
        }
    }
}

pub struct Manual {
    pub config: ManpathConfig,
    /// The manpath, without translations.
    pub roots: Vec<PathBuf>,
    search: SearchScope,
    hierarchies: OnceLock<Vec<Hierarchy>>,
}

impl Manual {
    pub fn open(search: SearchScope) -> Result<Self, Error> {
        let named = search.config_file.as_deref();
        let config = ManpathConfig::load(named, search.home.as_deref(), search.system_config)?;
        let mut roots = search_path::roots(&config, &search.manpath, &search.programs);
        search.fetched.iter().for_each(|root| search_path::add_if_present(root, &mut roots));
        Ok(Self::with_roots(config, roots, search))
    }

    fn with_roots(config: ManpathConfig, roots: Vec<PathBuf>, search: SearchScope) -> Self {
        let roots = search_path::for_systems(roots, &search.systems);
        Self { config, roots, search, hierarchies: OnceLock::new() }
    }

    /// The part of the manual that documents a program, if it is in a directory on `PATH`.
    pub fn for_program(&self, program: &Path) -> Option<Self> {
        let directory = program.parent()?;
        split_paths(&self.search.programs).find(|on_path| on_path == directory)?;
        let mut roots = Vec::new();
        search_path::add_for_programs(&self.config, directory, &mut roots);
        Some(Self::with_roots(self.config.clone(), roots, self.search.clone()))
    }

    /// The executable file on `PATH` that has a name.
    pub fn command(&self, name: &str) -> Option<PathBuf> {
        toolchain::command(name, &self.search.programs)
    }

    /// The manual that a toolchain keeps beside a command, outside the usual manpath.
    pub fn beside_command(&self, name: &str) -> Option<Self> {
        let mut roots = toolchain::roots(&self.command(name)?, self.search.home.as_deref());
        // If `MANPATH` leaves the system's own hierarchies out, that is meant.
        let usual: Vec<_> =
            self.by_default().roots.iter().flat_map(|root| root.canonicalize()).collect();
        roots.retain(|root| !usual.contains(root));
        roots.dedup();
        (!roots.is_empty())
            .then(|| Self::with_roots(self.config.clone(), roots, self.search.clone()))
    }

    /// The manual with the default manpath, ignoring `MANPATH`.
    pub fn by_default(&self) -> Self {
        let roots = search_path::roots(&self.config, "".as_ref(), &self.search.programs);
        Self::with_roots(self.config.clone(), roots, self.search.clone())
    }

    /// Adds the hierarchies that `MANDB_MAP` lines name.
    pub fn with_mapped_roots(&self) -> Self {
        let mut roots = self.roots.clone();
        self.config.global_roots().for_each(|root| search_path::add_configured(root, &mut roots));
        let (config, search) = (self.config.clone(), self.search.clone());
        Self { config, roots, search, hierarchies: OnceLock::new() }
    }

    /// Whether any section directory has anything in it.
    pub fn has_pages(&self) -> bool {
        let mut directories = self.hierarchies().iter().flat_map(Hierarchy::directories);
        directories.any(|at| at.path.read_dir().is_ok_and(|mut files| files.next().is_some()))
    }

    /// The section order of the configuration.
    pub fn sections(&self) -> &[String] {
        &self.config.sections
    }

    /// Each root, preceded by its translations into the reader's languages.
    pub fn hierarchies(&self) -> &[Hierarchy] {
        self.hierarchies.get_or_init(|| {
            let locales = self.search.locales.iter().filter(|locale| !locale.is_empty());
            self.expand(|plain| locales.clone().flat_map(|l| plain.translations_for(l)).collect())
        })
    }

    /// Each root, preceded by all its translations.
    pub fn hierarchies_of_all_languages(&self) -> Vec<Hierarchy> {
        self.expand(Hierarchy::all_translations)
    }

    fn expand(&self, translations: impl Fn(&Hierarchy) -> Vec<&str>) -> Vec<Hierarchy> {
        let open = |root| Hierarchy::new(root, &self.config, self.search.cache.as_deref());
        let mut hierarchies: Vec<Hierarchy> = Vec::new();
        for root in &self.roots {
            let plain = open(root.clone());
            for name in translations(&plain) {
                let mut translated = open(root.join(name));
                translated.locale = Some(name.to_owned());
                if hierarchies.iter().all(|known| known.root != translated.root) {
                    hierarchies.push(translated);
                }
            }
            hierarchies.push(plain);
        }
        hierarchies
    }
}
