//! Downloading packages, and putting their pages into a hierarchy.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rman_manpath::{FileName, PageFile};

use crate::archive::{self, Page, Pages};
use crate::managers::{Offer, Offers, Package};
use crate::workspace::Workspace;
use crate::{Error, Fetched, ManagedPackage, PagePath, Record, version};

/// Fills one hierarchy. A page is in place only when it is whole, and in the record only after that.
pub struct Fetcher {
    root: PathBuf,
    record: Record,
    workspace: Workspace,
    /// Keeps a second rman out of the hierarchy, and so out of the workspace.
    _lock: Option<File>,
}

/// A package that is ready to be downloaded.
pub struct Download {
    wanted: ManagedPackage,
    offer: Offer,
}

impl Download {
    pub fn name(&self) -> &str {
        &self.offer.name
    }

    pub fn version(&self) -> &str {
        &self.offer.version
    }

    pub fn size(&self) -> u64 {
        self.offer.size
    }

    /// The installed version, if the repositories no longer have it.
    pub fn stands_in_for(&self) -> Option<&str> {
        Some(&*self.wanted.package.version)
            .filter(|own| !own.is_empty() && *own != self.offer.version)
    }
}

impl Fetcher {
    /// Opens a hierarchy, which is created if need be. The work stops when `is_interrupted` says so.
    pub fn open(root: &Path, is_interrupted: fn() -> bool) -> Result<Self, Error> {
        let root = fs::create_dir_all(root)
            .and_then(|()| fs::canonicalize(root))
            .map_err(Error::io(root))?;
        let lock = File::open(&root).ok();
        if lock
            .as_ref()
            .is_some_and(|lock| matches!(lock.try_lock(), Err(TryLockError::WouldBlock)))
        {
            return Err(
                rman_manpath::Error::invalid(&root, "another rman is fetching into it").into()
            );
        }
        let record = Record::read(&root)?;
        let workspace = Workspace::create(root.join(".rman-downloads"), is_interrupted)?;
        Ok(Self { root, record, workspace, _lock: lock })
    }

    /// Whether the hierarchy has all the pages of a package as it is installed.
    pub fn has(&self, wanted: &ManagedPackage) -> bool {
        let Package { name, version, stamp, .. } = &wanted.package;
        self.record.0.iter().any(|fetched| {
            (&*fetched.manager, &fetched.package) == (wanted.manager.name(), name)
                && if stamp.is_empty() {
                    fetched.version == *version
                } else {
                    fetched.stamp == *stamp
                }
                && fetched.files.iter().all(|file| self.root.join(file.to_string()).exists())
        })
    }

    /// Asks the repositories for packages. Each gets its download, or the reason why it has none.
    pub fn plan(&self, wanted: &[ManagedPackage]) -> Result<Vec<Result<Download, Error>>, Error> {
        let mut plan = Vec::new();
        let mut wanted: Vec<_> = wanted.iter().collect();
        wanted.sort_by_key(|wanted| (wanted.manager.name(), wanted.name()));
        wanted.dedup_by_key(|wanted| (wanted.manager.name(), wanted.name()));
        for group in wanted.chunk_by(|a, b| Rc::ptr_eq(&a.manager, &b.manager)) {
            let packages: Vec<_> = group.iter().map(|wanted| &wanted.package).collect();
            let Offers { found, trouble } = group[0].manager.offers(&packages, &self.workspace)?;
            if let Some(trouble) = trouble.filter(|_| found.is_empty()) {
                let names = if let [only] = group { only.name() } else { "any package" };
                return Err(Error::Manager(format!(
                    "cannot get {names} from the repositories; {trouble}"
                )));
            }
            plan.extend(group.iter().map(|&wanted| match nearest(&wanted.package, &found) {
                Some(offer) => Ok(Download { wanted: wanted.clone(), offer: offer.clone() }),
                None if wanted.package.version.is_empty() => Err(Error::Manager(format!(
                    "no installed package has a page {0}, and no repository has a package {0}",
                    wanted.name()
                ))),
                None => {
                    Err(Error::Manager(format!("no repository has the package {}", wanted.name())))
                }
            }));
        }
        Ok(plan)
    }

    /// Downloads a package and stores its pages. Returns how many there are.
    pub fn fetch(&mut self, download: &Download) -> Result<usize, Error> {
        let Download { wanted: ManagedPackage { manager, package }, offer } = download;
        let directory = self.workspace.directory("package")?;
        let pages = manager
            .download(offer, &directory, &self.workspace)
            .and_then(|()| read_download(&directory, offer));
        _ = fs::remove_dir_all(&directory);
        let mut pages = pages?;
        for (link, target) in manager.links() {
            if pages.contains_key(&target) {
                pages.entry(link).or_insert(Page::Link(target));
            }
        }
        self.workspace.check_interrupt()?;
        let files = archive::write(&self.root, &pages)?;
        self.enter(Fetched {
            manager: manager.name().into(),
            package: offer.name.clone(),
            version: offer.version.clone(),
            stamp: package.stamp.clone(),
            files,
        })?;
        Ok(pages.len())
    }

    /// The stored files that are pages of a name, without translations.
    pub fn files_named(&self, name: &str) -> impl Iterator<Item = &PagePath> {
        let files = self.record.0.iter().flat_map(|fetched| &fetched.files);
        files.filter(move |file| file.page().name == name && !file.is_translation())
    }

    /// The names of the pages that the stored pages of a name are stubs for.
    pub fn link_targets(&self, name: &str) -> Vec<String> {
        let target = |file: &PagePath| {
            let target =
                PageFile::from_file(&self.root.join(file.to_string())).ok()?.stub_target()?;
            Some(FileName::parse(target.rsplit('/').next()?)?.name.to_owned())
        };
        self.files_named(name).filter_map(target).collect()
    }

    /// Enters a package in the record, and removes the files that only its earlier version had.
    fn enter(&mut self, new: Fetched) -> Result<(), Error> {
        let is_earlier =
            |old: &mut Fetched| (&old.manager, &old.package) == (&new.manager, &new.package);
        let earlier: Vec<PagePath> =
            self.record.0.extract_if(.., is_earlier).flat_map(|old| old.files).collect();
        self.record.0.push(new);
        for file in earlier.iter().filter(|file| self.record.source_of(file).is_none()) {
            archive::remove(&self.root, file);
        }
        Ok(self.record.write(&self.root)?)
    }
}

/// The installed version, or else the next later one, or else the latest.
fn nearest<'o>(package: &Package, offers: &'o [Offer]) -> Option<&'o Offer> {
    let mut offers: Vec<_> = offers.iter().filter(|offer| offer.name == package.name).collect();
    offers.sort_by(|a, b| {
        let is_foreign = |offer: &Offer| offer.architecture != package.architecture;
        version::compare(&a.version, &b.version).then(is_foreign(a).cmp(&is_foreign(b)))
    });
    let is_installed_or_later = |offer: &&&Offer| {
        !package.version.is_empty() && version::compare(&offer.version, &package.version).is_ge()
    };
    offers.iter().find(is_installed_or_later).or(offers.last()).copied()
}

fn read_download(directory: &Path, offer: &Offer) -> Result<Pages, Error> {
    let files =
        fs::read_dir(directory).map_err(Error::io(directory))?.flatten().map(|file| file.path());
    let file = files.into_iter().find(|file| archive::has_archive_name(file));
    let file = file.ok_or_else(|| {
        Error::Manager(format!("the download of {} has left no file", offer.name))
    })?;
    archive::read_file(&file)
        .map_err(|error| Error::Manager(format!("{}: {}", offer.name, error.cause)))
}
