//! `--lint`: collects the pages to check from names, files and directories. `check` checks them.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fs;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::sync::Arc;

use rman_manpath::{PageFile, parallel};

use crate::check::{self, CheckSettings, Checked, Checker, Output, RepairMode, Selection};
use crate::commands::options::{Arguments, Opt};
use crate::commands::settings;
use crate::lookup::finder::Finder;
use crate::lookup::library::Library;
use crate::lookup::operands::Operands;
use crate::lookup::source_files::{SourceFile, is_collection, source_files};
use crate::output::ordered;
use crate::output::report::{self, Failure, Outcome, Status};

pub struct Lint {
    operands: Vec<OsString>,
    settings: CheckSettings,
    /// The words of the command that `--against-help` names.
    help_command: Option<Vec<OsString>>,
    output: Output,
}

/// Something to check.
enum Task {
    File(SourceFile),
    /// The pages of a name, and the status of looking them up.
    Found(Vec<PageFile>, Status),
}

enum Done {
    Checked(Checked),
    /// The file was a stub, which led to this page. Only the first stub's is to be checked.
    Redirected(Box<PageFile>),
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
            selection: Selection::new(
                disabled,
                arguments.text(Opt::FailOn),
                arguments.has(Opt::Pedantic),
            )?,
            checks_references: arguments.has(Opt::References),
            repair: modes.into_iter().find(|(opt, _)| arguments.has(*opt)).map(|(_, mode)| mode),
        };
        let output =
            Output::new(arguments.text(Opt::Device).as_deref(), settings.renderer.coloring)?;
        let help_command =
            arguments.text(Opt::AgainstHelp).map(|line| command_words(&line)).transpose()?;
        Ok(Self { operands: arguments.operands.clone(), settings, help_command, output })
    }

    pub fn run(self, finder: &Finder) -> Outcome {
        let Self { operands, settings, help_command, mut output } = self;
        super::keep_freed_memory();
        if !io::stdout().is_terminal() {
            report::buffer_output();
        }
        let prints_findings = settings.repair != Some(RepairMode::Diff);
        let mut checker = Checker::new(settings, finder);
        if let Some(command) = help_command {
            checker.compare_with_help(&command)?;
        }
        let (tasks, mut status) = match &finder.lookup.from_help {
            Some(source) => {
                (vec![Task::Found(vec![source.page(&operands)?], Status::Success)], Status::Success)
            }
            None => tasks(&operands, finder)?,
        };
        let files = tasks
            .iter()
            .filter_map(|task| if let Task::File(file) = task { Some(&file.path) } else { None });
        let (files, mut taken): (Vec<_>, _) = (files.cloned().collect(), None::<BTreeSet<_>>);
        let finish = |done| {
            let Checked { findings, status } = match done {
                Done::Checked(checked) => checked,
                Done::Redirected(page) => {
                    let all = || files.iter().flat_map(fs::canonicalize).collect();
                    if !taken.get_or_insert_with(all).insert(page.real_path()) {
                        return Ok(Status::Success);
                    }
                    checker.check(*page, false)?
                }
            };
            output.add(findings).map(|()| status)
        };
        let (threads, work) =
            (parallel::threads_for(tasks.len()), |task| work(task, &checker, finder));
        status.note(ordered::run(threads, tasks.into_iter(), || work, finish)?);
        if prints_findings {
            output.finish()?;
        }
        Ok(status)
    }
}

fn command_words(line: &str) -> Result<Vec<OsString>, Failure> {
    match shell_words::split(line) {
        Ok(words) if !words.is_empty() => Ok(words.into_iter().map(OsString::from).collect()),
        _ => Err(Failure::usage("--against-help needs a command, such as ./tool or 'cargo build'")),
    }
}

/// Resolves the operands. What cannot be resolved is reported, and shows in the status.
fn tasks(operands: &[OsString], finder: &Finder) -> Result<(Vec<Task>, Status), Failure> {
    let (mut tasks, mut status) = (Vec::new(), Status::Success);
    let is_name = |operand: &OsString| !is_path(operand, finder);
    for group in operands.chunk_by(|a, b| is_name(a) && is_name(b)) {
        if is_name(&group[0]) {
            let mut names = Operands::new(group, finder);
            while let Some((pages, search)) = names.next_pages()? {
                tasks.push(Task::Found(pages, search));
            }
            continue;
        }
        match source_files(Path::new(&group[0]), &finder.library) {
            Ok(files) => tasks.extend(files.into_iter().map(Task::File)),
            Err(error) => status.note(Failure::from(error).report()),
        }
    }
    Ok((tasks, status))
}

/// Whether an operand is a path, and not the name of a page. Without `-l` a file must have a dot in
/// its name, so that `--lint tool` beside a program called `tool` still means the page. Likewise a
/// directory without pages gives way to a page of its name.
fn is_path(operand: &OsString, finder: &Finder) -> bool {
    let (path, text) = (Path::new(operand), operand.to_string_lossy());
    let is_page = || {
        source_files(path, &finder.library).is_err()
            && finder.find(&text, &None).is_ok_and(|pages| !pages.is_empty())
    };
    finder.lookup.local_files
        || operand == "-"
        || text.contains('.') && path.is_file()
        || is_collection(path) && (text.contains(['/', '.']) || !is_page())
}

fn work(task: Task, checker: &Checker<'_>, finder: &Finder) -> Result<Done, Failure> {
    let file = match task {
        Task::File(file) => file,
        Task::Found(pages, status) => {
            let mut all = Checked { findings: Vec::new(), status };
            for page in pages {
                let own = checker.check(page, true)?;
                all.findings.extend(own.findings);
                all.status.note(own.status);
            }
            return Ok(Done::Checked(all));
        }
    };
    let page = match file.read() {
        Ok(page) => page,
        Err(error) => return Ok(Done::Checked(Checked::failed(error.into()))),
    };
    // A stub whose target is missing is checked as it stands, which gives a finding.
    if page.stub_target().is_some() {
        let mut target = page.clone();
        if target.follow_stubs(&finder.library.manual()?.roots).is_ok() {
            target.path = check::from_here(target.path);
            return Ok(Done::Redirected(Box::new(target)));
        }
    }
    checker.check(page, file.inner_path.is_none()).map(Done::Checked)
}
