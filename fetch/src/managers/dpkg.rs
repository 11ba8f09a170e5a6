//! Debian and Ubuntu: dpkg's database says what is installed, and apt downloads.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use super::{Manager, Offer, Offers, Package, alternatives};
use crate::workspace::Workspace;
use crate::{Error, PagePath};

/// Keeps apt from running the system's hooks, which expect root and clean the system's own cache,
/// and from downloading lists that only other programs read.
const SETTINGS: &str = "#clear APT::Update::Pre-Invoke;\n\
                        #clear APT::Update::Post-Invoke;\n\
                        #clear APT::Update::Post-Invoke-Success;\n\
                        #clear APT::Update::Post-Invoke-Stats;\n\
                        #clear Acquire::Languages;\n\
                        Acquire::Languages \"none\";\n\
                        APT::Cmd::Pattern-Only \"true\";\n\
                        Dir::Cache::pkgcache \"pkgcache.bin\";\n\
                        Dir::Cache::srcpkgcache \"\";\n";

pub(super) struct Dpkg {
    root: PathBuf,
    database: PathBuf,
}

impl Dpkg {
    /// Looks where dpkg itself does, which two variables can change.
    pub fn detect() -> Option<Self> {
        let variable =
            |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let root = variable("DPKG_ROOT").unwrap_or_else(|| "/".into());
        let database = variable("DPKG_ADMINDIR").unwrap_or_else(|| root.join("var/lib/dpkg"));
        let has_packages = database.join("status").metadata().is_ok_and(|file| file.len() > 0);
        has_packages.then_some(Self { root, database })
    }

    /// The installed packages, without their pages.
    fn status(&self) -> Result<Vec<Package>, Error> {
        let path = self.database.join("status");
        let text =
            String::from_utf8_lossy(&fs::read(&path).map_err(Error::io(&path))?).into_owned();
        let package = |stanza: &str| {
            let state = field(stanza, "Status")?;
            let (name, version) = (field(stanza, "Package")?.into(), field(stanza, "Version")?);
            let architecture = field(stanza, "Architecture").unwrap_or("all").into();
            let is_there = !state.ends_with("not-installed") && !state.ends_with("config-files");
            let (stamp, pages) = (version.into(), Vec::new());
            is_there.then(|| Package { name, version: version.into(), architecture, stamp, pages })
        };
        Ok(text.split("\n\n").filter_map(package).collect())
    }

    /// An apt command whose lists and cache are in the workspace, so that it needs no root.
    fn apt(&self, program: &str, workspace: &Workspace) -> Result<Command, Error> {
        let lists =
            workspace.directory("apt/lists/partial").and(workspace.directory("apt/lists"))?;
        let cache = workspace.directory("apt/archives/partial").and(workspace.directory("apt"))?;
        let settings = cache.join("settings");
        fs::write(&settings, SETTINGS).map_err(Error::io(&settings))?;
        let mut command = Command::new(program);
        command.arg("-c").arg(settings);
        for (name, path) in [("Dir::State::Lists", lists), ("Dir::Cache", cache)] {
            command.arg("-o").arg(format!("{name}={}", path.display()));
        }
        Ok(command)
    }
}

impl Manager for Dpkg {
    fn name(&self) -> &'static str {
        "dpkg"
    }

    /// A package's list still names the files that `path-exclude` has dropped.
    fn installed(&self) -> Result<Vec<Package>, Error> {
        let mut packages = self.status()?;
        for Package { name, architecture, pages, .. } in &mut packages {
            let read = |name: String| fs::read(self.database.join(format!("info/{name}.list")));
            let list = read(name.clone()).or_else(|_| read(format!("{name}:{architecture}")));
            if let Ok(list) = list
                && memchr::memmem::find(&list, b"/man/").is_some()
            {
                *pages = Package::pages_among(&self.root, String::from_utf8_lossy(&list).lines());
            }
        }
        Ok(packages)
    }

    /// The pages of a package that has been removed are as good as they were.
    fn is_current(&self, package: &str, stamp: &str) -> bool {
        let installed = self.status().unwrap_or_default();
        installed.iter().filter(|found| found.name == package).all(|found| found.stamp == stamp)
    }

    fn linux_pages(&self, section: Option<&str>, command: Option<&Path>) -> Option<&'static str> {
        let is_from_c_library = |command: &Path| {
            let list =
                fs::read_to_string(self.database.join("info/libc-bin.list")).unwrap_or_default();
            let is_command = |file: &&str| file.contains("bin/");
            list.lines()
                .filter(is_command)
                .any(|file| Path::new(file).file_name() == command.file_name())
        };
        match section.and_then(|section| section.chars().next()) {
            Some('2' | '3') => Some("manpages-dev"),
            Some('4' | '7') => Some("manpages"),
            _ => command.is_some_and(is_from_c_library).then_some("manpages"),
        }
    }

    fn links(&self) -> Vec<(PagePath, PagePath)> {
        alternatives::page_links(
            &self.database.join("alternatives"),
            &self.root.join("etc/alternatives"),
        )
    }

    fn offers(&self, packages: &[&Package], workspace: &Workspace) -> Result<Offers, Error> {
        // `update` succeeds even if no repository answers, and fails if only one is broken.
        let update = workspace.run(self.apt("apt-get", workspace)?.args(["-qq", "update"]))?;
        let failed = update.complaint.contains("Failed to fetch") || !update.is_success;
        let mut found = Vec::new();
        // Of a package that is not installed, apt's own choice of version is the one to take.
        for (versions, is_installed) in [("--all-versions", true), ("--no-all-versions", false)] {
            let group =
                packages.iter().filter(|package| package.version.is_empty() != is_installed);
            let names: Vec<_> =
                group.map(|package| qualified(&package.name, &package.architecture)).collect();
            if !names.is_empty() {
                let mut show = self.apt("apt-cache", workspace)?;
                let shown = workspace.run(show.args(["show", versions]).args(names))?;
                found.extend(shown.output.split("\n\n").filter_map(offer));
            }
        }
        Ok(Offers { found, trouble: failed.then_some(update.complaint) })
    }

    fn download(&self, offer: &Offer, into: &Path, workspace: &Workspace) -> Result<(), Error> {
        let wanted = format!("{}={}", qualified(&offer.name, &offer.architecture), offer.version);
        let mut command = self.apt("apt-get", workspace)?;
        workspace
            .run(command.current_dir(into).args(["-qq", "download", &wanted]))?
            .output()
            .map(drop)
    }
}

fn qualified(name: &str, architecture: &str) -> String {
    match architecture {
        "" | "all" => name.to_owned(),
        _ => format!("{name}:{architecture}"),
    }
}

/// A version that apt knows only from dpkg's database has no file to download.
fn offer(stanza: &str) -> Option<Offer> {
    field(stanza, "Filename")?;
    Some(Offer {
        name: field(stanza, "Package")?.into(),
        version: field(stanza, "Version")?.into(),
        architecture: field(stanza, "Architecture")?.into(),
        repository: String::new(),
        size: field(stanza, "Size")?.parse().ok()?,
    })
}

/// The value of a line such as `Version: 9.1-1`.
fn field<'s>(stanza: &'s str, name: &str) -> Option<&'s str> {
    stanza.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(':')).map(str::trim)
}
