//! `--lint`: which pages are checked.

use std::ffi::OsString;
use std::fs;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rman_manpath::{Error, FileName};

use crate::check::{self, Checker};
use crate::format::includes::report_cut;
use crate::format::render::Renderer;
use crate::lookup::finder::Finder;
use crate::lookup::library::Library;
use crate::lookup::operands::Operands;
use crate::options::{Arguments, Opt};
use crate::output::report::{self, Failure, Outcome, Status};

pub fn is_requested(arguments: &Arguments) -> bool {
    arguments.last_of(&[Opt::Lint, Opt::Fix, Opt::Diff, Opt::Rules]).is_some()
}

pub fn run(arguments: &Arguments, library: &Arc<Library>, finder: &Finder) -> Outcome {
    if arguments.has(Opt::Rules) {
        return check::list_rules();
    }
    if arguments.operands.is_empty() {
        return Err(Failure::usage("--lint needs pages, files or directories to check"));
    }
    if !io::stdout().is_terminal() {
        report::buffer_output();
    }
    let mut status = Status::Success;
    let operands = arguments
        .operands
        .iter()
        .flat_map(|operand| expand(operand, arguments, &mut status))
        .collect();
    // Here `-T` is about the findings, and not about the pages.
    let options =
        arguments.options.iter().filter(|(opt, _)| *opt != Opt::Device).cloned().collect();
    let pages = Arguments { options, operands };
    let mut checker = Checker::new(arguments, Renderer::new(&pages, Arc::clone(library))?, finder)?;
    let mut operands = Operands::new(&pages, library, finder);
    while let Some((pages, search)) = operands.next_pages()? {
        status.note(search);
        for page in pages {
            status.note(checker.check(&page)?);
            status.note(report_cut(&page));
        }
    }
    checker.finish().map(|()| status)
}

/// The pages in a directory, or else the operand itself.
fn expand(operand: &OsString, arguments: &Arguments, status: &mut Status) -> Vec<OsString> {
    let path = Path::new(operand);
    if !path.is_dir() {
        return vec![operand.clone()];
    }
    let mut files = Vec::new();
    collect_pages(path, &mut files, status);
    files.sort();
    let is_surely_path =
        arguments.has(Opt::Local) || operand.to_string_lossy().contains(['/', '.']);
    match (files.is_empty(), is_surely_path) {
        (true, false) => return vec![operand.clone()],
        (true, true) => status.note(
            Failure::from(Error::invalid(path, "the directory has no manual pages")).report(),
        ),
        (false, _) => {}
    }
    files.into_iter().map(PathBuf::into_os_string).collect()
}

/// Links are passed over, since what they lead to is checked under its own name.
fn collect_pages(directory: &Path, files: &mut Vec<PathBuf>, status: &mut Status) {
    let entries = match fs::read_dir(directory) {
        Ok(entries) => entries.flatten(),
        Err(error) => return status.note(Failure::from(Error::io(directory, &error)).report()),
    };
    for entry in entries.filter(|entry| !entry.file_name().to_string_lossy().starts_with('.')) {
        match entry.file_type() {
            Ok(kind) if kind.is_dir() => collect_pages(&entry.path(), files, status),
            Ok(kind) if kind.is_file() && is_page_name(&entry.file_name().to_string_lossy()) => {
                files.push(entry.path())
            }
            _ => {}
        }
    }
}

/// `tool.1` or `Tool.3pm.gz`, but not `libtool.so.1` or `backup.7z`.
fn is_page_name(file: &str) -> bool {
    FileName::parse(file).is_some_and(|FileName { name, section }| {
        let is_section = matches!(section.as_bytes(), [b'1'..=b'9', rest @ ..] if rest.iter().all(u8::is_ascii_lowercase));
        let is_version = name.rsplit(['.', '-']).next().is_some_and(|last| last == "so" || last.parse::<u32>().is_ok() && name.contains(".so."));
        is_section && section != "7z" && !is_version
    })
}
