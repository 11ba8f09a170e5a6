//! Arch Linux: pacman's database says what is installed, and pacman downloads.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::{Manager, Offer, Offers, Package};
use crate::Error;
use crate::workspace::Workspace;

pub(super) struct Pacman {
    /// It has a directory `NAME-VERSION-RELEASE` for each installed package.
    database: PathBuf,
}

impl Pacman {
    pub fn detect() -> Option<Self> {
        let settings = fs::read_to_string("/etc/pacman.conf").ok()?;
        let named = settings
            .lines()
            .find_map(|line| line.trim().strip_prefix("DBPath")?.trim().strip_prefix('='));
        let found =
            Self { database: Path::new(named.unwrap_or("/var/lib/pacman").trim()).join("local") };
        let has_packages = found.directories().next().is_some();
        has_packages.then_some(found)
    }

    /// Each installed package's name and version, and its directory in the database.
    fn directories(&self) -> impl Iterator<Item = (String, String, PathBuf)> + use<> {
        fs::read_dir(&self.database).into_iter().flatten().flatten().filter_map(|entry| {
            let text = entry.file_name().into_string().ok()?;
            let (dash, _) = text.rmatch_indices('-').nth(1)?;
            Some((text[..dash].to_owned(), text[dash + 1..].to_owned(), entry.path()))
        })
    }

    /// A pacman command with a database of its own, in which nothing is installed.
    ///
    /// pacman insists on root even then, so an ordinary user needs it to be feigned.
    fn command(workspace: &Workspace) -> Result<Command, Error> {
        let works = |words: &[&str]| {
            let finished = workspace.run(Command::new(words[0]).args(&words[1..]).arg("true"));
            finished.is_ok_and(|finished| finished.is_success)
        };
        let ways: [&[&str]; 2] = [&["fakeroot", "--"], &["unshare", "--map-root-user"]];
        let feign = match rman_manpath::store::is_root() {
            true => &[][..],
            false => ways.into_iter().find(|words| works(words)).ok_or_else(|| {
                Error::Manager(
                    "pacman downloads only for root; install fakeroot, or fetch as root".into(),
                )
            })?,
        };
        let words = [feign, &["pacman", "--noconfirm", "--logfile", "/dev/null"]].concat();
        let mut command = Command::new(words[0]);
        command.args(&words[1..]).arg("--dbpath").arg(workspace.directory("pacman")?);
        command.arg("--config").arg(Self::settings(workspace)?);
        Ok(command)
    }

    /// The system's settings, less its cache, and less the user that it downloads as, who cannot
    /// enter the workspace.
    fn settings(workspace: &Workspace) -> Result<PathBuf, Error> {
        let (system, path) =
            (Path::new("/etc/pacman.conf"), workspace.directory("pacman")?.join("settings"));
        let text = fs::read_to_string(system).map_err(Error::io(system))?;
        let is_kept = |line: &&str| {
            !["DownloadUser", "CacheDir"].iter().any(|key| line.trim().starts_with(key))
        };
        let kept: String = text.split_inclusive('\n').filter(is_kept).collect();
        fs::write(&path, kept).map_err(Error::io(&path)).map(|()| path)
    }
}

impl Manager for Pacman {
    fn name(&self) -> &'static str {
        "pacman"
    }

    /// A package's list still names the files that `NoExtract` has dropped.
    fn installed(&self) -> Result<Vec<Package>, Error> {
        let package = |(name, version, directory): (String, String, PathBuf)| {
            let files = fs::read_to_string(directory.join("files")).unwrap_or_default();
            let pages = Package::pages_among(Path::new("/"), files.lines());
            Package { name, stamp: version.clone(), version, pages, ..Package::default() }
        };
        Ok(self.directories().map(package).collect())
    }

    fn is_current(&self, package: &str, stamp: &str) -> bool {
        self.directories().all(|(name, version, _)| name != package || version == stamp)
    }

    fn offers(&self, packages: &[&Package], workspace: &Workspace) -> Result<Offers, Error> {
        let update = workspace.run(Self::command(workspace)?.arg("-Sy"))?;
        let mut show = Self::command(workspace)?;
        let shown =
            workspace.run(show.arg("-Si").args(packages.iter().map(|package| &package.name)))?;
        let found = shown.output.split("\n\n").filter_map(offer).collect();
        Ok(Offers { found, trouble: (!update.is_success).then_some(update.complaint) })
    }

    fn download(&self, offer: &Offer, into: &Path, workspace: &Workspace) -> Result<(), Error> {
        let mut command = Self::command(workspace)?;
        command
            .arg("--cachedir")
            .arg(into)
            .arg("-Swdd")
            .arg(format!("{}/{}", offer.repository, offer.name));
        workspace.run(&mut command)?.output().map(drop)
    }
}

/// Reads what `pacman -Si` prints of a package.
fn offer(stanza: &str) -> Option<Offer> {
    let field = |name: &str| {
        stanza.lines().find_map(|line| line.strip_prefix(name)?.trim_start().strip_prefix(": "))
    };
    let (amount, unit) = field("Download Size")?.trim().split_once(' ')?;
    let power = ["B", "KiB", "MiB", "GiB"].iter().position(|known| *known == unit)?;
    Some(Offer {
        name: field("Name")?.into(),
        version: field("Version")?.into(),
        architecture: String::new(),
        repository: field("Repository")?.into(),
        size: (amount.parse::<f64>().ok()? * 1024f64.powi(power as i32)) as u64,
    })
}
