//! `soelim` and `zsoelim`: replace each `.so FILE` line, which is roff's include directive, with
//! the contents of that file.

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
/// A limit on the total input. Files that each include the next twice grow exponentially.
const MOST_BYTES: usize = 16 * SIZE_LIMIT;
/// What each included file counts towards `MOST_BYTES` beyond its size, so tiny files add up too.
const COST_OF_A_FILE: usize = 4096;

/// How the output records the file and line number that its lines come from.
#[derive(Clone, Copy)]
enum Marks {
    /// As roff requests: `.lf 12 file`.
    Requests,
    TexComments,
    None,
}

/// Copies files to standard output, expanding their includes.
struct Flattener {
    directories: Vec<PathBuf>,
    /// Present for `zsoelim`, which also looks for files in the manual, decompresses them, and
    /// leaves `.so` alone inside macro definitions.
    library: Option<Arc<Library>>,
    marks: Marks,
    /// Whether `.so` is recognised only if a space follows it.
    needs_space: bool,
    /// The bytes counted towards `MOST_BYTES` so far.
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

    /// Finds and reads a file, and returns its name for the line markers with its contents. An
    /// operand may be a pipe, but an included file must be a regular file.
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
                    // The `.so` line is copied to the output, so the formatter will try it again.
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

    /// The name of the file that a line includes, if it is a `.so` request. A name with an escape
    /// other than `\ `, `\\` or `\e` gives `None`, because only the formatter can expand it.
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

/// Parses `.lf NUMBER [FILE]`, which sets the next line's number like `#line` in C.
fn renumbering(line: &[u8]) -> Option<(usize, Option<String>)> {
    let mut words = str::from_utf8(line.strip_prefix(b".lf ")?).ok()?.split_ascii_whitespace();
    Some((words.next()?.parse::<u32>().ok()? as usize, words.next().map(String::from)))
}
