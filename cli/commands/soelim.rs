//! `soelim` and `zsoelim`: put the files that `.so` requests name in their place.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rman_manpath::{Contents, Error, Includes, SIZE_LIMIT, SUFFIXES};

use super::input;
use crate::commands::options::{Arguments, Opt};
use crate::commands::settings;
use crate::lookup::library::Library;
use crate::lookup::local::read_operand;
use crate::output::report::{self, Failure, Outcome, Status};

const DEEPEST: usize = 50;
/// Files that each include another twice would otherwise write without end.
const MOST_BYTES: usize = 16 * SIZE_LIMIT;
const COST_OF_A_FILE: usize = 4096;

/// How the output says where its lines come from.
#[derive(Clone, Copy)]
enum Marks {
    Requests,
    TexComments,
    None,
}

struct Flattener {
    directories: Vec<PathBuf>,
    /// With one, this is man-db's zsoelim. It looks in the manual too, and passes over macros.
    library: Option<Arc<Library>>,
    marks: Marks,
    needs_space: bool,
    spent: usize,
}

pub fn soelim(arguments: Arguments) -> Outcome {
    let marks = match arguments.last_of(&[Opt::Raw, Opt::TexComments]) {
        Some(Opt::Raw) => Marks::None,
        Some(_) => Marks::TexComments,
        None => Marks::Requests,
    };
    let directories =
        arguments.values(Opt::IncludePath).map(Into::into).chain([".".into()]).collect();
    let needs_space = !arguments.has(Opt::Compatible);
    Flattener { directories, library: None, marks, needs_space, spent: 0 }.run(&arguments, "stdin")
}

pub fn zsoelim(arguments: Arguments) -> Outcome {
    let (directories, library) = (vec![PathBuf::new()], Some(settings::library(&arguments)));
    Flattener { directories, library, marks: Marks::Requests, needs_space: false, spent: 0 }
        .run(&arguments, "-")
}

impl Flattener {
    fn run(mut self, arguments: &Arguments, input_name: &str) -> Outcome {
        report::buffer_output();
        let mut status = Status::Success;
        for name in input::names(arguments) {
            let file = match name.to_str() {
                Some("-") => read_operand(&name).map(|file| (input_name.into(), file.contents)),
                _ => self.find(&name, true),
            };
            match file {
                Ok((name, contents)) => self.copy(name, &contents, 0)?,
                Err(error) => status.note(Failure::usage(error).report()),
            }
        }
        Ok(status)
    }

    /// A file's name for the marks, and its contents. Only an operand may be a pipe.
    fn find(&self, name: &OsStr, is_operand: bool) -> Result<(String, Contents), Error> {
        let read = if is_operand { Contents::read } else { Contents::read_regular };
        let suffixes =
            [""].into_iter().chain(SUFFIXES.into_iter().filter(|_| self.library.is_some()));
        for path in self.directories.iter().map(|directory| directory.join(name)) {
            let with = |suffix: &str| {
                PathBuf::from([path.as_os_str(), suffix.as_ref()].join(OsStr::new("")))
            };
            if let Some(file) = suffixes.clone().map(with).find(|file| file.exists()) {
                return Ok((path.to_string_lossy().into_owned(), read(&file)?));
            }
        }
        let manpath =
            self.library.as_ref().and_then(|library| Some(library.manual().ok()?.roots.clone()));
        let name = name.to_string_lossy().into_owned();
        let in_manual =
            manpath.and_then(|manpath| Includes { own: Vec::new(), manpath }.read(&name).ok());
        let contents =
            in_manual.map_or_else(|| read(Path::new(&name)), |(_, contents)| Ok(contents))?;
        Ok((name, contents))
    }

    fn copy(&mut self, mut name: String, contents: &Contents, depth: usize) -> Result<(), Failure> {
        self.spent += COST_OF_A_FILE + contents.bytes.len();
        if depth > DEEPEST || self.spent > MOST_BYTES || contents.is_cut {
            let cause = if depth > DEEPEST {
                "its .so requests form a loop"
            } else {
                "there is too much text"
            };
            return Err(Failure::new(Status::Failed, format_args!("{name}: {cause}")));
        }
        let (mut next, mut in_macro) = (1, false);
        self.mark(&name, next)?;
        for line in contents.bytes.split_inclusive(|&byte| byte == b'\n') {
            next += 1;
            in_macro = self.library.is_some()
                && (line.starts_with(b".de") || in_macro && !line.starts_with(b".."));
            if let Some(target) = self.target(line).filter(|_| !in_macro) {
                match self.find(target.as_ref(), false) {
                    Ok((inner, contents)) => {
                        self.copy(inner, &contents, depth + 1)?;
                        self.mark(&name, next)?;
                        continue;
                    }
                    // The request stays, so the formatter will try it again.
                    Err(error) => {
                        report::warn(format_args!("{name}:{}: cannot include {error}", next - 1))
                    }
                }
            } else if let Some((number, file)) = renumbering(line) {
                (next, name) = (number, file.unwrap_or(name));
            }
            report::print(line)?;
            report::print(if line.ends_with(b"\n") { "" } else { "\n" })?;
        }
        Ok(())
    }

    /// The file that a line includes. An escape other than `\ `, `\\` and `\e` is the formatter's.
    fn target(&self, line: &[u8]) -> Option<String> {
        let rest = str::from_utf8(line.strip_prefix(b".so")?).ok()?;
        let is_other = rest.starts_with("quiet") || (self.needs_space && !rest.starts_with(' '));
        let (mut name, mut characters) = (String::new(), rest.trim_start().chars());
        while let Some(character) = characters.next().filter(|next| !next.is_ascii_whitespace()) {
            name.push(
                match (character, (character == '\\').then(|| characters.next()).flatten()) {
                    ('\\', Some('\\' | 'e')) => '\\',
                    ('\\', Some(' ')) => ' ',
                    ('\\', _) => return None,
                    _ => character,
                },
            );
        }
        Some(name).filter(|name| !is_other && !name.is_empty())
    }

    fn mark(&self, name: &str, line: usize) -> Result<(), Failure> {
        match self.marks {
            Marks::Requests => report::print_line(format_args!(".lf {line} {name}")),
            Marks::TexComments => report::print_line(format_args!("% file {name}, line {line}")),
            Marks::None => Ok(()),
        }
    }
}

/// The number of the next line, and perhaps a file's name, if a line is an `.lf` request.
fn renumbering(line: &[u8]) -> Option<(usize, Option<String>)> {
    let mut words = str::from_utf8(line.strip_prefix(b".lf ")?).ok()?.split_ascii_whitespace();
    Some((words.next()?.parse::<u32>().ok()? as usize, words.next().map(String::from)))
}
