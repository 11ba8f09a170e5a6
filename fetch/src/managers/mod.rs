//! The interface to a package manager, which each has a module to implement.

mod alternatives;
pub(crate) mod apk;
mod dpkg;
mod pacman;
mod rpm;

use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::workspace::Workspace;
use crate::{Error, PagePath};

/// The package managers that have packages installed here, the system's own first.
pub(crate) fn detect() -> Vec<Rc<dyn Manager>> {
    let found: [Option<Rc<dyn Manager>>; 3] = [
        dpkg::Dpkg::detect().map(|found| Rc::new(found) as _),
        rpm::Rpm::detect().map(|found| Rc::new(found) as _),
        pacman::Pacman::detect().map(|found| Rc::new(found) as _),
    ];
    found.into_iter().flatten().collect()
}

/// A package manager whose downloads rman can use.
pub(crate) trait Manager {
    /// Its name in the record.
    fn name(&self) -> &'static str;

    fn installed(&self) -> Result<Vec<Package>, Error>;

    /// Whether [`Self::installed`] runs a program, which only `--fetch` may do.
    fn lists_by_program(&self) -> bool {
        false
    }

    /// For a manager that lists by a program: a guess, made without it, whether any package lists
    /// a page.
    fn guess_is_listed(&self, _page: &str) -> bool {
        false
    }

    /// The package of the Linux man-pages project, if a page is likely to be there.
    ///
    /// That project documents the kernel and the C library, so no installed package lists those
    /// pages. `command` is the program that has the page's name.
    fn linux_pages(&self, section: Option<&str>, _command: Option<&Path>) -> Option<&'static str> {
        section?.starts_with(['2', '3', '4', '7']).then_some("man-pages")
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

    /// Whether the package lists a page that passes a test. With `only_missing`, a page counts only
    /// if its file is not on the system.
    pub fn lists(&self, only_missing: bool, test: impl Fn(&PagePath) -> bool) -> bool {
        let is_wanted = |place: &PagePath| !place.is_translation() && test(place);
        self.pages.iter().any(|(place, path)| is_wanted(place) && !(only_missing && path.exists()))
    }
}
