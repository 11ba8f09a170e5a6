//! `--lint`: collects the pages to check from names, files and directories. `check` checks them.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fs;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rman_fetch::archive;
use rman_manpath::PageFile;

use crate::check::{self, CheckSettings, Checker, Output, RepairMode, Selection};
use crate::commands::options::{Arguments, Opt};
use crate::commands::settings;
use crate::lookup::directory::{Links, expand};
use crate::lookup::finder::Finder;
use crate::lookup::library::Library;
use crate::lookup::local::read_local;
use crate::lookup::operands::Operands;
use crate::output::report::{self, Failure, Outcome, Status};

pub struct Lint {
    operands: Vec<OsString>,
    settings: CheckSettings,
    output: Output,
}

impl Lint {
    pub fn new(arguments: &Arguments, library: &Arc<Library>) -> Result<Self, Failure> {
        if arguments.operands.is_empty() {
            return Err(Failure::usage("--lint needs pages, files or directories to check"));
        }
        let lists: Vec<_> =
            arguments.values(Opt::Disable).map(|list| list.to_string_lossy()).collect();
        let disabled = lists.iter().flat_map(|list| list.split(',')).map(String::from).collect();
        let modes = [(Opt::Diff, RepairMode::Diff), (Opt::Fix, RepairMode::Fix)];
        let settings = CheckSettings {
            // With `--lint`, `-T` chooses the format of the findings, not a device for the pages.
            renderer: settings::renderer_for(None, arguments, library)?,
            selection: Selection::new(disabled, arguments.text(Opt::FailOn))?,
            checks_references: arguments.has(Opt::References),
            repair: modes.into_iter().find(|(opt, _)| arguments.has(*opt)).map(|(_, mode)| mode),
        };
        let output =
            Output::new(arguments.text(Opt::Device).as_deref(), settings.renderer.coloring)?;
        Ok(Self { operands: arguments.operands.clone(), settings, output })
    }

    pub fn run(self, finder: &Finder) -> Outcome {
        super::keep_freed_memory();
        if !io::stdout().is_terminal() {
            report::buffer_output();
        }
        let mut checker = Checker::new(self.settings, self.output, finder);
        if let Some(source) = &finder.lookup.from_help {
            let status = checker.check(source.page(&self.operands)?)?;
            return checker.finish().map(|()| status);
        }
        let mut status = Status::Success;
        // Each archive among the operands, with the hierarchy that it is unpacked in.
        let mut archives: Vec<(&OsString, PathBuf)> = Vec::new();
        let mut operands = Vec::new();
        for operand in &self.operands {
            let path = Path::new(operand);
            if !(archive::has_archive_name(path) && path.is_file()) {
                operands.extend(expand(
                    operand,
                    finder.lookup.local_files,
                    Links::Skipped,
                    &mut status,
                ));
                continue;
            }
            match finder.library.unpack(path) {
                Ok(root) => {
                    operands.extend(expand(
                        &root.clone().into(),
                        true,
                        Links::Skipped,
                        &mut status,
                    ));
                    archives.push((operand, root));
                }
                Err(error) => status.note(Failure::from(error).report()),
            }
        }
        let mut check = |page: PageFile| checker.check(named_by_archive(page, &archives));
        let mut taken: Option<BTreeSet<_>> = None;
        let mut is_new = |page: &PageFile| {
            let named = || operands.iter().filter_map(|file| fs::canonicalize(file).ok()).collect();
            taken.get_or_insert_with(named).insert(page.real_path())
        };
        for group in operands.chunk_by(|a, b| !is_file(a) && !is_file(b)) {
            if is_file(&group[0]) {
                status.note(match read_local(&group[0], &finder.library) {
                    Ok(page) if page.path == group[0] || group[0] == "-" => check(page)?,
                    // The file was a stub that includes another page. Check that page only once.
                    Ok(mut page) if is_new(&page) => {
                        page.path = check::from_here(page.path);
                        check(page)?
                    }
                    Ok(_) => Status::Success,
                    Err(failure) => failure.report(),
                });
                continue;
            }
            let mut names = Operands::new(group, finder);
            while let Some((pages, search)) = names.next_pages()? {
                status.note(search);
                pages.into_iter().try_for_each(|page| check(page).map(|own| status.note(own)))?;
            }
        }
        checker.finish().map(|()| status)
    }
}

/// Calls a page `tool.deb/man1/tool.1.gz` in findings, and keeps `--fix` from its unpacked copy.
fn named_by_archive(mut page: PageFile, archives: &[(&OsString, PathBuf)]) -> PageFile {
    let within = |(archive, root): &(_, _)| {
        Some(Path::new(archive).join(page.path.strip_prefix(root).ok()?))
    };
    if let Some(path) = archives.iter().find_map(within) {
        (page.path, page.contents.modified) = (path, None);
    }
    page
}

/// Whether an operand is taken as a file even without `-l`. It must exist and have a dot in its
/// name, so that `--lint tool` beside a program called `tool` still means the page.
fn is_file(operand: &OsString) -> bool {
    operand == "-" || operand.to_string_lossy().contains('.') && Path::new(operand).is_file()
}
