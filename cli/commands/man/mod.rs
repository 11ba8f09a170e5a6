//! `man`: finds pages and shows them.

mod find;
mod show;

use std::ffi::{OsStr, OsString};
use std::io::{self, IsTerminal};
use std::path::Path;
use std::sync::Arc;

pub use find::Finder;
use rman_manpath::{Contents, Error, Page, Refresh};
use show::Presenter;

use super::{install, manpath, whatis};
use crate::library::Library;
use crate::options::{Arguments, Opt, table};
use crate::report::{self, Failure, Outcome, Status};

const MANY_PAGES: usize = 4;

pub fn run(arguments: Arguments) -> Outcome {
    let arguments = with_manopt(arguments)?;
    if let Some(directory) = arguments.value(Opt::InstallLinks) {
        return install::links(Path::new(directory));
    }
    if let Some(kind) = arguments.text(Opt::Generate) {
        return install::generate(&kind);
    }
    match arguments.last_of(&[Opt::Whatis, Opt::Apropos, Opt::Role]) {
        Some(Opt::Whatis) => return whatis::whatis(arguments),
        Some(Opt::Apropos) => return whatis::apropos(arguments),
        Some(_) => return Err(Failure::usage("--as must be the first argument")),
        None => {}
    }
    let library = Arc::new(Library::new(&arguments));
    let finder = Finder::new(&arguments, &library);
    if arguments.has(Opt::Update) {
        library.indexes(Refresh::Files)?;
    }
    if let Some(prefix) = arguments.text(Opt::Complete) {
        let names = finder.names_from(&prefix)?.into_iter();
        report::print(names.map(|name| report::printable(name) + "\n").collect::<String>())?;
        return Ok(Status::Success);
    }
    if arguments.operands.is_empty() {
        return without_operands(&arguments, &library);
    }
    if arguments.operands.len() > MANY_PAGES {
        keep_freed_memory();
        if !io::stdout().is_terminal() {
            report::buffer_output();
        }
    }
    let presenter = Presenter::new(&arguments, &library)?;
    let status = Status::Success;
    Session { arguments: &arguments, library, finder, presenter, section: None, status }.run()
}

/// Stops glibc from giving memory back after each page, only to fault it in again for the next.
/// It raises its thresholds to the size of the largest block that has been freed.
fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(8 << 20)));
}

/// Puts the options of `MANOPT` first, and drops all that come before a `-D`.
fn with_manopt(given: Arguments) -> Result<Arguments, Failure> {
    let mut options = Arguments::from_variable(table::MAN, "MANOPT")?.options;
    options.extend(given.options);
    if let Some(reset) = options.iter().rposition(|(opt, _)| *opt == Opt::Default) {
        // The configuration file is not one of man's behaviours, so it stays.
        let later = options.split_off(reset);
        options.retain(|(opt, _)| *opt == Opt::ConfigFile);
        options.extend(later);
    }
    Ok(Arguments { options, operands: given.operands })
}

fn without_operands(arguments: &Arguments, library: &Library) -> Outcome {
    if arguments.has(Opt::Where) {
        return manpath::print(&library.manual()?.roots);
    }
    if arguments.has(Opt::Update) {
        return Ok(Status::Success);
    }
    report::say("What manual page do you want?");
    report::say(format_args!("For example, try '{} rman'.", report::program()));
    Ok(Status::Usage)
}

struct Session<'a> {
    arguments: &'a Arguments,
    library: Arc<Library>,
    finder: Finder,
    presenter: Presenter,
    /// The last section that was given as an operand.
    section: Option<String>,
    status: Status,
}

impl Session<'_> {
    fn run(mut self) -> Outcome {
        let mut operands = self.arguments.operands.as_slice();
        while !operands.is_empty() {
            let (pages, used) = self.next_pages(operands)?;
            operands = &operands[used..];
            for page in pages {
                self.status.note(self.presenter.present(page, &self.finder)?);
            }
        }
        Ok(self.status)
    }

    /// The pages that the first operands stand for, and how many operands that took.
    fn next_pages(&mut self, operands: &[OsString]) -> Result<(Vec<Page>, usize), Failure> {
        let word = operands[0].to_string_lossy();
        let is_path = word.contains('/') && !self.finder.takes_patterns();
        if self.arguments.has(Opt::Local) || is_path {
            return Ok((self.by_path(&operands[0])?, 1));
        }
        if operands.len() > 1 && self.finder.is_section(&word)? {
            let previous = self.section.replace(word.to_string());
            let (pages, used) = self.by_name(&operands[1..])?;
            if !pages.is_empty() {
                return Ok((pages, 1 + used));
            }
            // A name such as 9wm only looks like a section.
            let named = self.finder.by_file_name(self.library.manual()?, &word, &previous);
            if named.is_empty() {
                self.report_miss(&operands[1].to_string_lossy())?;
                return Ok((named, 2));
            }
            self.section = previous;
            return Ok((named, 1));
        }
        let (pages, used) = self.by_name(operands)?;
        if pages.is_empty() && !self.finder.takes_patterns() && self.finder.is_section(&word)? {
            report::say(format_args!("No manual entry for {word}"));
            report::say(format_args!("(Or, what manual page do you want from section {word}?)"));
            self.status.note(Status::Usage);
        } else if pages.is_empty() {
            self.report_miss(&word)?;
        }
        Ok((pages, used))
    }

    fn by_name(&self, operands: &[OsString]) -> Result<(Vec<Page>, usize), Failure> {
        let name = operands[0].to_string_lossy();
        let tries_subpages = !self.arguments.has(Opt::NoSubpages) && !self.finder.takes_patterns();
        if let Some(next) = operands.get(1).filter(|_| tries_subpages) {
            for joiner in ['-', '_'] {
                let joined = format!("{name}{joiner}{}", next.display());
                let pages =
                    self.finder.by_file_name(self.library.manual()?, &joined, &self.section);
                if !pages.is_empty() {
                    return Ok((pages, 2));
                }
            }
        }
        Ok((self.finder.find(&name, &self.section)?, 1))
    }

    /// A file, or the page of a program on `PATH`.
    fn by_path(&mut self, operand: &OsStr) -> Result<Vec<Page>, Failure> {
        let path = Path::new(operand);
        if !self.arguments.has(Opt::Local)
            && is_executable(path)
            && let Some(manual) = self.library.manual()?.for_program(path)
        {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let pages = self.finder.by_file_name(&manual, &name, &self.section);
            if pages.is_empty() {
                self.report_miss(&operand.to_string_lossy())?;
            }
            return Ok(pages);
        }
        let page = read_local(operand, &self.library);
        Ok(page.map_err(|failure| self.status.note(failure.report())).into_iter().collect())
    }

    fn report_miss(&mut self, word: &str) -> Result<(), Failure> {
        self.status.note(Status::NotFound);
        let place = self.section.as_ref().map(|section| format!(" in section {section}"));
        report::say(format_args!("No manual entry for {word}{}", place.unwrap_or_default()));
        if io::stderr().is_terminal() && !self.finder.takes_patterns() {
            let near = self.finder.suggestions(word)?;
            if !near.is_empty() {
                report::say(format_args!("Did you mean {}?", near.join(", ")));
            }
        }
        Ok(())
    }
}

/// Reads a file that the user named, or standard input for `-`, and follows it if it is a stub.
pub fn read_local(operand: &OsStr, library: &Library) -> Result<Page, Failure> {
    let mut page = match operand.to_str() {
        Some("-") => read_standard_input()?,
        _ => Page::from_file(Path::new(operand))?,
    };
    if page.is_stub() {
        page.follow_stubs(&library.manual()?.roots)?;
    }
    Ok(page)
}

/// Standard input counts as a loose file in the working directory.
pub fn read_standard_input() -> Result<Page, Error> {
    const NAME: &str = "<standard input>";
    let contents = Contents::read_stream(io::stdin().lock());
    let mut page = Page::from_contents(NAME, contents.map_err(|e| Error::io(Path::new(NAME), &e))?);
    page.directories.push(".".into());
    Ok(page)
}

#[cfg(unix)]
fn is_executable(path: &Path) -> bool {
    use std::os::unix::fs::PermissionsExt;
    path.metadata().is_ok_and(|file| file.is_file() && file.permissions().mode() & 0o111 != 0)
}

#[cfg(not(unix))]
fn is_executable(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "exe")
}
