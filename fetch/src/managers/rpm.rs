//! Fedora and its relatives: rpm says what is installed, and dnf downloads.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::UNIX_EPOCH;
use std::{env, fs};

use super::{Manager, Offer, Offers, Package};
use crate::Error;
use crate::workspace::{self, Workspace};

pub(super) struct Rpm {
    /// The files of its database.
    database: BTreeSet<PathBuf>,
}

impl Rpm {
    pub fn detect() -> Option<Self> {
        // Debian's rpm keeps its database in the home directory.
        let in_home = env::var_os("HOME").map(|home| Path::new(&home).join(".rpmdb"));
        let places =
            ["/usr/lib/sysimage/rpm", "/var/lib/rpm"].map(PathBuf::from).into_iter().chain(in_home);
        let names = ["rpmdb.sqlite", "rpmdb.sqlite-wal", "Packages.db", "Packages"];
        let files = places.flat_map(|place| names.map(|name| place.join(name)));
        // One of the places is often a link to another.
        let database: BTreeSet<_> = files.flat_map(fs::canonicalize).collect();
        (!database.is_empty()).then_some(Self { database })
    }

    fn dnf(workspace: &Workspace) -> Result<Command, Error> {
        let mut command = Command::new("dnf");
        let directory = workspace.directory("dnf")?;
        command.args(
            ["cachedir", "logdir"].map(|name| format!("--setopt={name}={}", directory.display())),
        );
        command.args(["--quiet", "--assumeyes"]);
        Ok(command)
    }

    /// `dnf download` checks a package's digest but not its signature, so rpm is asked to.
    fn check_signature(
        offer: &Offer,
        directory: &Path,
        workspace: &Workspace,
    ) -> Result<(), Error> {
        // The first form is dnf 4's, and the second dnf 5's. If neither answers, rpm is asked.
        let dump = format!("--dump-repo-config={}", offer.repository);
        for words in [&["config-manager", "--dump", &offer.repository][..], &[&dump]] {
            let settings = workspace.run(Self::dnf(workspace)?.args(words))?.output;
            if settings
                .lines()
                .any(|line| matches!(line.trim(), "gpgcheck = 0" | "pkg_gpgcheck = 0"))
            {
                return Ok(());
            }
        }
        let files = fs::read_dir(directory)
            .map_err(Error::io(directory))?
            .flatten()
            .map(|file| file.path());
        let checked = workspace.run(Command::new("rpm").arg("--checksig").args(files))?;
        if checked.is_success && checked.output.contains("signatures OK") {
            return Ok(());
        }
        let Offer { name, repository, .. } = offer;
        Err(Error::Manager(format!(
            "{name} is not signed by a key that rpm knows, as {repository} requires"
        )))
    }
}

impl Manager for Rpm {
    fn name(&self) -> &'static str {
        "rpm"
    }

    fn lists_by_program(&self) -> bool {
        true
    }

    fn installed(&self) -> Result<Vec<Package>, Error> {
        const FORMAT: &str =
            "\\n%{NAME} %{EPOCHNUM}:%{VERSION}-%{RELEASE} %{ARCH}\\n[%{FILENAMES}\\n]";
        let mut query = Command::new("rpm");
        let listing = workspace::run(query.args(["-qa", "--qf", FORMAT]), || false)?.output()?;
        let package = |stanza: &str| {
            let mut lines = stanza.trim_start().lines();
            let mut words = lines.next()?.split(' ').map(String::from);
            let (name, version, architecture) = (words.next()?, words.next()?, words.next()?);
            let pages = Package::pages_among(Path::new("/"), lines.clone());
            // Files below /etc are the administrator's to change.
            let stamp = lines
                .filter(|file| !file.starts_with("/etc/"))
                .find_map(stamp_of)
                .unwrap_or_default();
            Some(Package { name, version, architecture, stamp, pages })
        };
        Ok(listing.split("\n\n").filter_map(package).collect())
    }

    /// Only rpm can read its database properly, but the names of files stand in it as plain text.
    fn guess_is_listed(&self, page: &str) -> bool {
        let start = format!("\0{page}.");
        let mentions = |bytes: Vec<u8>| {
            memchr::memmem::find_iter(&bytes, &start).any(|at| {
                let rest = &bytes[at + start.len()..];
                let rest = &rest[..memchr::memchr(0, rest).unwrap_or(0)];
                let is_compressed = rest.ends_with(b".gz") || rest.ends_with(b".zst");
                rest.first().is_some_and(u8::is_ascii_digit) && (is_compressed || rest.len() == 1)
            })
        };
        self.database.iter().flat_map(fs::read).any(mentions)
    }

    fn is_current(&self, _: &str, stamp: &str) -> bool {
        stamp.splitn(3, ' ').nth(2).and_then(stamp_of).is_some_and(|now| now == stamp)
    }

    fn offers(&self, packages: &[&Package], workspace: &Workspace) -> Result<Offers, Error> {
        const FORMAT: &str =
            "%{name} %{epoch}:%{version}-%{release} %{arch} %{repoid} %{downloadsize}\n";
        let mut query = Self::dnf(workspace)?;
        query
            .args(["repoquery", "--queryformat", FORMAT])
            .args(packages.iter().map(|package| &package.name));
        let answer = workspace.run(&mut query)?;
        let offer = |line: &str| {
            let mut words = line.split(' ').map(String::from);
            let (name, version, architecture) = (words.next()?, words.next()?, words.next()?);
            let (repository, size) = (words.next()?, words.next()?.parse().ok()?);
            (architecture != "src").then_some(Offer {
                name,
                version,
                architecture,
                repository,
                size,
            })
        };
        let found = answer.output.lines().filter_map(offer).collect();
        Ok(Offers { found, trouble: Some(answer.complaint).filter(|text| !text.is_empty()) })
    }

    fn download(&self, offer: &Offer, into: &Path, workspace: &Workspace) -> Result<(), Error> {
        let Offer { name, version, architecture, repository, .. } = offer;
        let mut command = Self::dnf(workspace)?;
        command.arg(format!("--repo={repository}")).arg("download");
        let finished = workspace
            .run(command.arg(format!("{name}-{version}.{architecture}")).current_dir(into))?;
        if finished.complaint.contains("dnf-command(download)") {
            return Err(Error::Manager(
                "this dnf cannot download without the package dnf-plugins-core".into(),
            ));
        }
        finished.output()?;
        Self::check_signature(offer, into, workspace)
    }
}

/// A file's time, size and path. rpm gives a file the time of the package's build, so one file
/// shows an upgrade without rpm being run.
fn stamp_of(file: &str) -> Option<String> {
    let metadata = fs::symlink_metadata(file).ok().filter(fs::Metadata::is_file)?;
    let seconds = metadata.modified().ok()?.duration_since(UNIX_EPOCH).ok()?.as_secs();
    (!file.contains('\t')).then(|| format!("{seconds} {} {file}", metadata.len()))
}
