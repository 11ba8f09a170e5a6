//! `--fetch`: gets the pages that installed packages have left out, through the package manager.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use indicatif::HumanBytes;
use rman_fetch::{Download, Error, Fetcher, ManagedPackage, Record, System};
use rman_manpath::store;
use rman_syntax::PageReference;

use crate::commands::options::{Arguments, Opt};
use crate::lookup::fetched;
use crate::lookup::finder::{Finder, section_of};
use crate::output::interrupts::deferred_during;
use crate::output::progress;
use crate::output::report::{self, Failure, Outcome, Status};

/// How many packages a page's links may lead through, as from python3's to python3.11's.
const LONGEST_CHAIN: usize = 5;

pub struct Fetch {
    /// The hierarchy that `--fetch=DIR` names. Without one, the pages go to the user's own.
    directory: Option<PathBuf>,
    words: Vec<String>,
}

/// A page or package that the user has named.
struct Request {
    name: String,
    section: Option<String>,
}

impl Fetch {
    pub fn new(arguments: &Arguments) -> Self {
        let directory = arguments.value(Opt::Fetch).filter(|value| !value.is_empty());
        Self { directory: directory.map(PathBuf::from), words: arguments.words() }
    }

    /// Returns the exit status, and the operands of the pages that are now to be shown.
    pub fn run(self, finder: &Finder) -> Result<(Status, Vec<OsString>), Failure> {
        let system = System::detect();
        system.load().map_err(failure)?;
        let requests = self.requests(&system, finder)?;
        let (mut wanted, mut shown) = (Vec::new(), Vec::new());
        for request in &requests {
            match self.packages_for(request, &system, finder)? {
                packages if packages.is_empty() => shown.push(request),
                packages => wanted.extend(packages),
            }
        }
        if requests.is_empty() {
            system.require_manager(None).map_err(failure)?;
            wanted = system.with_missing_pages();
        }
        let mut status = Status::Success;
        if requests.is_empty() || !wanted.is_empty() {
            let root = self.root(finder)?;
            let was_there = root.exists();
            let work = |is_interrupted| -> Outcome {
                let fetcher = Fetcher::open(&root, is_interrupted).map_err(failure)?;
                let mut run = Run { root: &root, fetcher, system: &system };
                let status = run.get(wanted, &requests, finder)?;
                let is_installed =
                    |request: &Request| shown.iter().any(|own| own.name == request.name);
                shown = requests
                    .iter()
                    .filter(|own| is_installed(own) || run.has_page(own, finder))
                    .collect();
                Ok(status)
            };
            // After Ctrl-C the downloads are cleared away before the process ends.
            status = deferred_during(|is_interrupted| {
                work(is_interrupted).unwrap_or_else(Failure::report)
            });
            if !was_there {
                // This removes only a directory that is still empty.
                _ = std::fs::remove_dir(&root);
            }
        }
        let operand = |request: &Request| {
            PageReference::new(&request.name, request.section.as_deref().unwrap_or_default())
                .to_string()
                .into()
        };
        Ok((status, shown.into_iter().filter(|_| self.directory.is_none()).map(operand).collect()))
    }

    /// Reads the operands as `man` does, with sections and subcommands: `5 crontab`, `git commit`.
    fn requests(&self, system: &System, finder: &Finder) -> Result<Vec<Request>, Failure> {
        let (mut requests, mut section) = (Vec::new(), None);
        let mut words = self.words.iter().peekable();
        while let Some(word) = words.next() {
            if words.peek().is_some() && finder.is_section(word)? {
                section = Some(word.clone());
                continue;
            }
            let is_listed = |name: &String| !system.owners(name, |_| true, false).is_empty();
            let subpage = words.peek().map(|next| format!("{word}-{next}")).filter(is_listed);
            let reference = PageReference::parse(
                subpage.as_ref().inspect(|_| _ = words.next()).unwrap_or(word),
            );
            let section = section_of(&reference, &section);
            requests.push(Request { name: reference.name().into(), section });
        }
        Ok(requests)
    }

    /// The packages that a request needs. There are none if the system has the page already.
    fn packages_for(
        &self,
        request: &Request,
        system: &System,
        finder: &Finder,
    ) -> Result<Vec<ManagedPackage>, Failure> {
        let Request { name, section } = request;
        let owners =
            system.owners(name, |own| finder.covers(own, section), self.directory.is_none());
        if !owners.is_empty() {
            return Ok(owners);
        }
        let pages = match self.directory {
            None => finder.for_references().find(name, section)?,
            Some(_) => Vec::new(),
        };
        let command = finder.library.manual()?.command(name);
        let package = match pages.first().map(|page| fetched::source_of(page, &finder.library)) {
            Some(None) => return Ok(Vec::new()),
            // A page that was fetched before is brought up to date.
            Some(Some(source)) => source.package,
            None => {
                let linux_pages =
                    system.linux_pages(section.as_deref(), command.as_deref(), &Record::default());
                linux_pages.unwrap_or(name).to_owned()
            }
        };
        system.require_manager(command.as_deref()).map_err(failure)?;
        let unknown = || match name.contains('/') {
            true => Failure::usage(format_args!("to fetch into a directory, write --fetch={name}")),
            false => Failure::new(
                Status::NotFound,
                format_args!("no installed package has a page {name}"),
            ),
        };
        Ok(vec![system.package(&package).ok_or_else(unknown)?])
    }

    fn root(&self, finder: &Finder) -> Result<PathBuf, Failure> {
        if let Some(directory) = &self.directory {
            return Ok(directory.clone());
        }
        let cure = "set XDG_DATA_HOME, or use --fetch=DIR";
        let no_place = |cause| {
            Failure::new(Status::Failed, format_args!("cannot store pages: {cause}; {cure}"))
        };
        let root = finder
            .library
            .fetched_root()
            .ok_or_else(|| no_place("there is no home directory".into()))?;
        let made =
            store::create_private_directory(root).and_then(|()| match store::is_writable(root) {
                true => Ok(()),
                false => Err(std::io::ErrorKind::PermissionDenied.into()),
            });
        made.map_err(|error| no_place(rman_manpath::Error::io(root, &error).to_string()))?;
        Ok(root.to_owned())
    }
}

/// The downloads of one run, into one hierarchy.
struct Run<'s> {
    root: &'s Path,
    fetcher: Fetcher,
    system: &'s System,
}

impl Run<'_> {
    /// Gets some packages, and then those that the requested pages turn out to be links into.
    fn get(
        &mut self,
        mut wanted: Vec<ManagedPackage>,
        requests: &[Request],
        finder: &Finder,
    ) -> Result<Status, Failure> {
        let mut names: Vec<String> = requests.iter().map(|request| request.name.clone()).collect();
        wanted.retain(|package| !self.fetcher.has(package));
        if wanted.is_empty() && !requests.iter().any(|request| self.has_page(request, finder)) {
            report::warn("there is nothing to fetch: no pages are missing");
        }
        let mut status = self.download(&wanted)?;
        for _ in 0..LONGEST_CHAIN {
            names = names.iter().flat_map(|name| self.fetcher.link_targets(name)).collect();
            wanted =
                names.iter().flat_map(|name| self.system.owners(name, |_| true, true)).collect();
            wanted.retain(|package| !self.fetcher.has(package));
            status.note(self.download(&wanted)?);
        }
        Ok(status)
    }

    fn download(&mut self, wanted: &[ManagedPackage]) -> Result<Status, Failure> {
        if wanted.is_empty() {
            return Ok(Status::Success);
        }
        let mut status = Status::Success;
        let waiting = progress::spinner("Asking the repositories");
        let plan = self.fetcher.plan(wanted);
        waiting.finish_and_clear();
        let mut lacking =
            |error| status.note(failure(error).with_status(Status::NotFound).report());
        let plan = plan.map_err(failure)?.into_iter();
        let downloads: Vec<Download> =
            plan.filter_map(|item| item.map_err(&mut lacking).ok()).collect();
        let size = downloads.iter().map(Download::size).sum();
        match &downloads[..] {
            [] => return Ok(status),
            [only] => report::warn(format_args!(
                "fetching {} {} ({})",
                only.name(),
                only.version(),
                HumanBytes(size)
            )),
            all => {
                report::warn(format_args!("fetching {} packages ({})", all.len(), HumanBytes(size)))
            }
        }
        let (bar, mut pages) = (progress::bytes_bar(size), 0);
        for download in &downloads {
            bar.set_message(download.name().to_owned());
            let result = self.fetcher.fetch(download);
            bar.inc(download.size());
            match result {
                Ok(count) => {
                    pages += count;
                    status.note(bar.suspend(|| remark_on(download, count)));
                }
                // One package may be gone from a mirror, but a full disk would fail them all.
                Err(error @ Error::Manager(_)) => {
                    status.note(bar.suspend(|| failure(error).report()))
                }
                Err(error) => return Err(failure(error)),
            }
        }
        bar.finish_and_clear();
        report_stored(pages, self.root);
        Ok(status)
    }

    fn has_page(&self, request: &Request, finder: &Finder) -> bool {
        let mut files = self.fetcher.files_named(&request.name);
        files.any(|file| finder.covers(file.page().section, &request.section))
    }
}

/// Says what is unexpected about a package that has been fetched.
fn remark_on(download: &Download, pages: usize) -> Status {
    let (name, version) = (download.name(), download.version());
    if let Some(installed) = download.stands_in_for() {
        report::warn(format_args!(
            "{name} {installed} is installed, but the repositories no longer have it; took the nearest, {version}"
        ));
    }
    match pages {
        0 => Failure::new(Status::NotFound, format_args!("the package {name} has no manual pages"))
            .report(),
        _ => Status::Success,
    }
}

fn report_stored(pages: usize, root: &Path) {
    if pages > 0 {
        let plural = if pages == 1 { "" } else { "s" };
        report::warn(format_args!("{pages} page{plural} stored in {}", root.display()));
    }
}

fn failure(error: Error) -> Failure {
    Failure::new(Status::Failed, error)
}
