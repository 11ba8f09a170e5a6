//! What this machine's package managers know about pages, taken together.

use std::path::Path;
use std::rc::Rc;
use std::sync::OnceLock;

use crate::managers::{self, Manager, Package, apk};
use crate::{Error, Fetched, PagePath, Record};

/// A package, with the manager that can download it.
#[derive(Clone)]
pub struct ManagedPackage {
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
    installed: OnceLock<Vec<ManagedPackage>>,
}

impl ManagedPackage {
    pub fn name(&self) -> &str {
        &self.package.name
    }
}

impl System {
    pub fn detect() -> Self {
        Self { managers: managers::detect(), installed: OnceLock::new() }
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
        if let Some(owner) = self.owners(name, is_section, true).into_iter().next() {
            return Some(Origin::Package(Some(owner.package.name)));
        }
        if self.managers.iter().any(|manager| manager.guess_is_listed(name)) {
            return Some(Origin::Package(None));
        }
        apk::install_command(command?).map(Origin::Command)
    }

    /// The package to fetch for a page of Linux or its C library, unless it is there already.
    pub fn linux_pages(
        &self,
        section: Option<&str>,
        command: Option<&Path>,
        record: &Record,
    ) -> Option<&'static str> {
        let manager = self.managers.first()?;
        let name = manager.linux_pages(section, command)?;
        let is_installed = self.installed().iter().any(|own| own.name() == name)
            || manager.guess_is_listed("intro");
        (!is_installed && !record.has_package(name)).then_some(name)
    }

    /// Whether `--fetch` without a name seems to have anything to do. It runs no program.
    pub fn has_more_to_fetch(&self, record: &Record) -> bool {
        let is_unfetched = |wanted: &ManagedPackage| !record.has_package(wanted.name());
        record.0.is_empty() || self.with_missing_pages().iter().any(is_unfetched)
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

    /// Reads every manager's list of packages, even if that takes a program.
    pub fn load(&self) -> Result<(), Error> {
        let lists = self.managers.iter().map(packages_of).collect::<Result<Vec<_>, _>>()?;
        _ = self.installed.set(lists.concat());
        Ok(())
    }

    /// The installed packages. Without [`Self::load`], only those that no program is needed to list.
    fn installed(&self) -> &[ManagedPackage] {
        let managers = self.managers.iter().filter(|manager| !manager.lists_by_program());
        self.installed.get_or_init(|| managers.flat_map(packages_of).flatten().collect())
    }

    fn select(&self, test: impl Fn(&ManagedPackage) -> bool) -> Vec<ManagedPackage> {
        self.installed().iter().filter(|wanted| test(wanted)).cloned().collect()
    }

    /// The installed packages that lack any of their pages.
    pub fn with_missing_pages(&self) -> Vec<ManagedPackage> {
        self.select(|wanted| wanted.package.lists(true, |_| true))
    }

    /// The installed packages that list a page, or with `only_missing` list it and lack it.
    pub fn owners(
        &self,
        name: &str,
        is_section: impl Fn(&str) -> bool,
        only_missing: bool,
    ) -> Vec<ManagedPackage> {
        let of_manager = |manager: &Rc<dyn Manager>| {
            let test = page_test(&**manager, name, &is_section);
            self.select(|wanted| {
                Rc::ptr_eq(&wanted.manager, manager) && wanted.package.lists(only_missing, &test)
            })
        };
        self.managers.iter().flat_map(of_manager).collect()
    }

    /// The package of a name: the installed one, or else one to ask the main manager for.
    pub fn package(&self, name: &str) -> Option<ManagedPackage> {
        // A name goes on a command line, where it must be neither an option nor a pattern.
        let is_plain = name.starts_with(|first: char| first.is_ascii_alphanumeric())
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+-._".contains(&byte));
        let uninstalled = || {
            let manager = Rc::clone(self.managers.first().filter(|_| is_plain)?);
            Some(ManagedPackage {
                manager,
                package: Package { name: name.into(), ..Package::default() },
            })
        };
        self.select(|wanted| wanted.name() == name).into_iter().next().or_else(uninstalled)
    }
}

fn packages_of(manager: &Rc<dyn Manager>) -> Result<Vec<ManagedPackage>, Error> {
    let managed = |package| ManagedPackage { manager: Rc::clone(manager), package };
    Ok(manager.installed()?.into_iter().map(managed).collect())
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
