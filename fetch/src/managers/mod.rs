//! What the system's package managers know about pages.

mod alternatives;
mod apk;
mod dpkg;
mod pacman;
mod rpm;

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::OnceLock;

use crate::workspace::Workspace;
use crate::{Error, Fetched, PagePath};

/// A package manager whose downloads rman can use.
pub(crate) trait Manager {
    /// Its name in the record.
    fn name(&self) -> &'static str;

    /// The installed packages. Only `--fetch` may call this if [`Self::may_list`] has an answer.
    fn installed(&self) -> Result<Vec<Package>, Error>;

    /// Whether a package seems to list a page, if [`Self::installed`] would run a program.
    fn may_list(&self, _page: &str) -> Option<bool> {
        None
    }

    /// Whether an installed package still has this [`Package::stamp`]. It runs no program.
    fn is_current(&self, package: &str, stamp: &str) -> bool;

    /// Links to pages that belong to no package, each with its target.
    fn links(&self) -> Vec<(PagePath, PagePath)> {
        Vec::new()
    }

    /// Asks the repositories for the versions that they have of some packages.
    fn offers(&self, packages: &[&Package], workspace: &Workspace) -> Result<Offers, Error>;

    /// Downloads one package into an empty directory.
    fn download(&self, offer: &Offer, into: &Path, workspace: &Workspace) -> Result<(), Error>;
}

#[derive(Clone, Default)]
pub(crate) struct Package {
    pub name: String,
    /// Empty if the package is not installed, as are the other fields.
    pub version: String,
    pub architecture: String,
    /// A text that changes when the package is upgraded.
    pub stamp: String,
    /// The pages that the package lists, and where they would be installed.
    pub pages: Vec<(PagePath, PathBuf)>,
}

/// A version of a package that a repository has.
#[derive(Clone)]
pub(crate) struct Offer {
    pub name: String,
    pub version: String,
    pub architecture: String,
    pub repository: String,
    pub size: u64,
}

pub(crate) struct Offers {
    pub found: Vec<Offer>,
    /// Why a repository could not be asked. It matters only if a package is then lacking.
    pub trouble: Option<String>,
}

/// A package whose pages are to be fetched.
#[derive(Clone)]
pub struct Wanted {
    pub(crate) manager: Rc<dyn Manager>,
    pub(crate) package: Package,
}

/// Where a page that is not on the system can be had.
pub enum Origin {
    /// An installed package lists it. Its name is unknown if only a program could tell.
    Package(Option<String>),
    /// rman cannot fetch it, but this command installs it.
    Command(String),
}

/// The package managers of this machine. Most have one; a developer's may have several.
pub struct System {
    managers: Vec<Rc<dyn Manager>>,
    installed: OnceLock<Vec<Wanted>>,
}

impl Package {
    /// Keeps those of a package's files that are pages.
    fn pages_among<'p>(
        root: &Path,
        files: impl Iterator<Item = &'p str>,
    ) -> Vec<(PagePath, PathBuf)> {
        let in_manual = files.filter(|file| file.contains("/man/"));
        let place =
            |file: &str| Some((PagePath::parse(file)?, root.join(file.trim_start_matches('/'))));
        in_manual.filter_map(place).collect()
    }

    /// Whether the package has a page that passes a test, and was not installed if `only_missing`.
    fn lists(&self, only_missing: bool, test: impl Fn(&PagePath) -> bool) -> bool {
        let is_wanted = |place: &PagePath| !place.is_translation() && test(place);
        self.pages.iter().any(|(place, path)| is_wanted(place) && !(only_missing && path.exists()))
    }
}

impl Wanted {
    pub fn name(&self) -> &str {
        &self.package.name
    }
}

impl System {
    pub fn detect() -> Self {
        let found: [Option<Rc<dyn Manager>>; 3] = [
            dpkg::Dpkg::detect().map(|found| Rc::new(found) as _),
            rpm::Rpm::detect().map(|found| Rc::new(found) as _),
            pacman::Pacman::detect().map(|found| Rc::new(found) as _),
        ];
        Self { managers: found.into_iter().flatten().collect(), installed: OnceLock::new() }
    }

    /// Says where a missing page can be had, without running any program.
    ///
    /// `command` is the program of that name, if there is one.
    pub fn origin(
        &self,
        name: &str,
        is_section: impl Fn(&str) -> bool,
        command: Option<&Path>,
    ) -> Option<Origin> {
        for manager in &self.managers {
            match manager.may_list(name) {
                Some(true) => return Some(Origin::Package(None)),
                Some(false) => continue,
                None => {}
            }
            let test = page_test(&**manager, name, &is_section);
            let mut packages = manager.installed().unwrap_or_default().into_iter();
            if let Some(owner) = packages.find(|package| package.lists(true, &test)) {
                return Some(Origin::Package(Some(owner.name)));
            }
        }
        apk::install_command(command?).map(Origin::Command)
    }

    /// Whether a package has been upgraded since its pages were fetched. It runs no program.
    pub fn is_outdated(&self, fetched: &Fetched) -> bool {
        let manager = self.managers.iter().find(|manager| manager.name() == fetched.manager);
        !fetched.stamp.is_empty()
            && manager.is_some_and(|manager| !manager.is_current(&fetched.package, &fetched.stamp))
    }

    /// Fails, with what to do instead, if there is no package manager that rman can use.
    pub fn require_manager(&self, command: Option<&Path>) -> Result<(), Error> {
        if !self.managers.is_empty() {
            return Ok(());
        }
        Err(Error::Manager(match command.and_then(apk::install_command) {
            Some(line) => format!("rman cannot fetch with apk; as root, run '{line}'"),
            None if apk::is_present() => {
                "rman cannot fetch with apk; as root, run 'apk add docs'".into()
            }
            None => {
                "there is no package manager to fetch with; rman knows apt, dnf and pacman".into()
            }
        }))
    }

    /// Reads every manager's list of packages, which the methods below choose from.
    pub fn load(&self) -> Result<(), Error> {
        let mut all = Vec::new();
        for manager in &self.managers {
            let wanted = |package| Wanted { manager: Rc::clone(manager), package };
            all.extend(manager.installed()?.into_iter().map(wanted));
        }
        _ = self.installed.set(all);
        Ok(())
    }

    fn select(&self, test: impl Fn(&Wanted) -> bool) -> Vec<Wanted> {
        self.installed.get().into_iter().flatten().filter(|wanted| test(wanted)).cloned().collect()
    }

    /// The installed packages that lack any of their pages.
    pub fn with_missing_pages(&self) -> Vec<Wanted> {
        self.select(|wanted| wanted.package.lists(true, |_| true))
    }

    /// The installed packages that list a page, or with `only_missing` list it and lack it.
    pub fn owners(
        &self,
        name: &str,
        is_section: impl Fn(&str) -> bool,
        only_missing: bool,
    ) -> Vec<Wanted> {
        let of_manager = |manager: &Rc<dyn Manager>| {
            let test = page_test(&**manager, name, &is_section);
            self.select(|wanted| {
                Rc::ptr_eq(&wanted.manager, manager) && wanted.package.lists(only_missing, &test)
            })
        };
        self.managers.iter().flat_map(of_manager).collect()
    }

    /// The package of a name: the installed one, or else one to ask the main manager for.
    pub fn package(&self, name: &str) -> Option<Wanted> {
        // A name goes on a command line, where it must be neither an option nor a pattern.
        let is_plain = name.starts_with(|first: char| first.is_ascii_alphanumeric())
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+-._".contains(&byte));
        let uninstalled = || {
            let manager = Rc::clone(self.managers.first().filter(|_| is_plain)?);
            Some(Wanted { manager, package: Package { name: name.into(), ..Package::default() } })
        };
        self.select(|wanted| wanted.name() == name).into_iter().next().or_else(uninstalled)
    }
}

/// A test for the pages of a name, and for those that links such as `awk.1` lead to.
fn page_test<'t>(
    manager: &dyn Manager,
    name: &'t str,
    is_section: &'t dyn Fn(&str) -> bool,
) -> impl Fn(&PagePath) -> bool + use<'t> {
    let has_name =
        move |place: &PagePath| place.page().name == name && is_section(place.page().section);
    let links = manager.links().into_iter().filter(|(link, _)| has_name(link));
    let targets: Vec<_> = links.map(|(_, target)| target).collect();
    move |place| has_name(place) || targets.contains(place)
}
