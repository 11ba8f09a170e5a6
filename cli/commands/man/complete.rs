//! `--generate=SHELL PAGE`, and `--complete`, which rman's own completion scripts call.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::sync::Arc;

use rman_document::parts;
use rman_manpath::PageFile;
use rman_search::Usage;
use rman_search::explain::UsageSource;

use crate::ask::completion::{Command, Name, Shell};
use crate::ask::usages::Usages;
use crate::commands::options::{Arguments, Opt};
use crate::commands::settings;
use crate::edition::IS_FULL;
use crate::format::render::Renderer;
use crate::lookup::finder::Finder;
use crate::lookup::library::Library;
use crate::lookup::operands::Operands;
use crate::output::report::{self, Failure, Outcome, Status};

/// Prints a completion script for the command of each page.
pub struct Scripts {
    shell: Shell,
    operands: Vec<OsString>,
    renderer: Renderer,
}

impl Scripts {
    pub fn new(
        shell: Shell,
        arguments: &Arguments,
        library: &Arc<Library>,
    ) -> Result<Self, Failure> {
        let renderer = settings::renderer(arguments, library)?;
        Ok(Self { shell, operands: arguments.operands.clone(), renderer })
    }

    pub fn run(self, finder: &Finder) -> Outcome {
        let usages = Usages::new(finder, &self.renderer);
        let (mut operands, mut status) = (Operands::new(&self.operands, finder), Status::Success);
        while let Some((pages, search)) = operands.next_pages()? {
            status.note(search);
            let Some(page) = pages.first() else { continue };
            let command = command_of(page, &usages, finder);
            status.note(usages.status());
            match command {
                Ok(command) => report::print(self.shell.script(command))?,
                Err(failure) => status.note(failure.report()),
            }
        }
        Ok(status)
    }
}

/// Collects the options and subcommands to complete from a page. A page such as git-commit(1) gives
/// the command `git` with the one subcommand `commit`.
fn command_of(page: &PageFile, usages: &Usages<'_>, finder: &Finder) -> Result<Command, Failure> {
    let usage = usages.of_page(page)?;
    let refuse = |cause| Failure::new(Status::NotFound, format_args!("{} {cause}", page.title));
    let name = |text| {
        Name::of_command(text).ok_or_else(|| refuse("has no name that a command could have"))
    };
    let command = match usage.parent_command().filter(|(_, sub)| usage.is_for_subcommand(sub)) {
        Some((parent, sub)) => {
            let mut command = Command::bare(name(parent)?);
            command.add(Command::of_page(name(sub)?, &usage));
            command
        }
        None if page.is_installed() => with_subpages(name(&usage.name)?, &usage, usages, finder)?,
        None => Command::of_page(name(&usage.name)?, &usage),
    };
    if command.is_empty() {
        Err(refuse("lists no options and no subcommands"))
    } else {
        Ok(command)
    }
}

/// Collects a command's own options, and a subcommand for each page named like `git-commit`.
fn with_subpages(
    name: Name,
    usage: &Usage,
    usages: &Usages<'_>,
    finder: &Finder,
) -> Result<Command, Failure> {
    let mut command = Command::of_page(name, usage);
    for prefix in ['-', '_'].map(|joiner| format!("{}{joiner}", usage.name)) {
        for word in finder.names_from(&prefix)?.into_iter().map(|name| &name[prefix.len()..]) {
            if let Some((sub, page)) =
                Name::of_command(word).zip(usages.subcommand(&usage.name, word))
            {
                command.add(Command::of_page(sub, &page));
            }
        }
    }
    Ok(command)
}

/// Prints the completions of a prefix: names of pages, or the options or headings of one page.
pub struct Complete {
    prefix: String,
    operands: Vec<OsString>,
    candidates: Candidates,
}

enum Candidates {
    Pages,
    Options(Renderer),
    Headings(Renderer),
}

impl Complete {
    pub fn new(arguments: &Arguments, library: &Arc<Library>) -> Result<Self, Failure> {
        let operands = arguments.operands.clone();
        let renderer = || settings::renderer(arguments, library);
        let candidates = match arguments.last_of(&[Opt::Entry, Opt::Heading]) {
            Some(Opt::Entry) if !operands.is_empty() => Candidates::Options(renderer()?),
            Some(_) if !operands.is_empty() => Candidates::Headings(renderer()?),
            _ => Candidates::Pages,
        };
        Ok(Self { prefix: arguments.text(Opt::Complete).unwrap_or_default(), operands, candidates })
    }

    pub fn run(self, finder: &Finder) -> Outcome {
        let Self { prefix, operands, candidates } = &self;
        let words = match candidates {
            Candidates::Options(renderer) | Candidates::Headings(renderer) if IS_FULL => {
                let found = Operands::new(operands, finder).next_pages()?;
                let Some(page) = found.and_then(|(pages, _)| pages.into_iter().next()) else {
                    return Ok(Status::NotFound);
                };
                let structure = renderer.structure(&page)?;
                let mut parts = parts::of(structure.manual());
                parts.retain(|part| match candidates {
                    Candidates::Options(_) => part.is_entry(),
                    _ => part.is_section(),
                });
                let names = parts.iter().flat_map(|part| part.names());
                names.filter(|name| !name.is_empty() && name.starts_with(prefix)).collect()
            }
            _ => page_names(prefix, operands.last(), finder)?,
        };
        report::print(words.iter().map(|word| report::printable(word) + "\n").collect::<String>())?;
        Ok(Status::Success)
    }
}

/// Completes the name of a page. After a command such as `git`, it offers that command's subpages
/// (`commit` for `git-commit`) if any match.
fn page_names(
    prefix: &str,
    command: Option<&OsString>,
    finder: &Finder,
) -> Result<BTreeSet<String>, Failure> {
    let after = |start: String| -> Result<BTreeSet<_>, Failure> {
        let names = finder.names_from(&format!("{start}{prefix}"))?.into_iter();
        Ok(names.map(|name| name[start.len()..].to_owned()).collect())
    };
    let subcommands =
        command.map(|command| after(format!("{}-", command.display()))).transpose()?;
    subcommands.filter(|names| !names.is_empty()).map_or_else(|| after(String::new()), Ok)
}
