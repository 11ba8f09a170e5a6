//! The files that a page may include with roff's `.so` request, and stubs, which do nothing else.

use std::fs;
use std::io::ErrorKind;
use std::path::{self, Component, Path, PathBuf};

use rman_syntax::{control_line, without_comment};

use crate::file_name::{FileName, SUFFIXES, without_suffix};
use crate::hierarchy::section_of_directory;
use crate::{Contents, Error};

/// The directories that a page's `.so` requests are looked up in, and confined to.
#[derive(Clone, Debug, Default)]
pub struct Includes {
    /// The page's own hierarchy and directory.
    pub own: Vec<PathBuf>,
    pub manpath: Vec<PathBuf>,
}

impl Includes {
    /// Finds and reads the file that a request names, with or without its compression suffix.
    pub fn read(&self, name: &str) -> Result<(PathBuf, Contents), Error> {
        if let Some(found) = self.read_in_flat_directory(name) {
            return Ok(found);
        }
        let refuse = |kind, cause: &str| Error { kind, ..Error::invalid(Path::new(name), cause) };
        let outside = || refuse(ErrorKind::PermissionDenied, "outside the manual");
        let bases: Vec<PathBuf> = self.own.iter().chain(&self.manpath).map(|b| tidy(b)).collect();
        let mut failure = outside();
        // A page's bare name also stands for the file in its section's directory.
        let page = FileName::parse(name).filter(|_| !name.contains('/'));
        let sections = page.into_iter().flat_map(|page| [&page.section[..1], page.section]);
        let directories = [String::new()].into_iter().chain(sections.map(|s| format!("man{s}")));
        for (directory, base) in directories.flat_map(|d| bases.iter().map(move |b| (d.clone(), b)))
        {
            let stem = tidy(&base.join(directory).join(without_suffix(name)));
            if !bases.iter().any(|base| stem.starts_with(base) && stem != *base) {
                continue;
            }
            failure = refuse(ErrorKind::NotFound, "No such file or directory");
            for suffix in [&name[without_suffix(name).len()..]].into_iter().chain(SUFFIXES) {
                let mut path = stem.clone();
                path.as_mut_os_string().push(suffix);
                if !path.exists() {
                    continue;
                }
                let real = fs::canonicalize(&path).map_err(|error| Error::io(&path, &error))?;
                if !self.may_lead_to(&path, &real) {
                    return Err(outside());
                }
                return Ok((path, Contents::read_regular(&real)?));
            }
        }
        Err(failure)
    }

    /// A project keeps its pages in one directory, where `man1/tool.1` is the `tool.1` beside the page.
    fn read_in_flat_directory(&self, name: &str) -> Option<(PathBuf, Contents)> {
        let ([own], (directory, file)) = (&self.own[..], name.split_once('/')?) else {
            return None;
        };
        section_of_directory(directory, "man")
            .filter(|_| !file.contains('/') && !own.join(directory).exists())?;
        let found = Self { own: self.own.clone(), manpath: Vec::new() }.read(file).ok()?;
        // A stub that has its target's name means the installed page, and not itself.
        (stub_target(&found.1.bytes).as_deref() != Some(name)).then_some(found)
    }

    /// Symbolic links may lead out of the manual, as with alternatives, but only to a page.
    fn may_lead_to(&self, path: &Path, real: &Path) -> bool {
        let mut bases = self.own.iter().chain(&self.manpath).flat_map(fs::canonicalize);
        let named_as_page = real.file_name().and_then(|file| FileName::parse(file.to_str()?));
        let installed = self.manpath.iter().any(|root| path.starts_with(root));
        bases.any(|base| real.starts_with(base))
            || named_as_page.is_some_and(|page| {
                page.section.starts_with(|first: char| first.is_ascii_digit())
                    && (installed || root_of(real).is_some())
            })
    }
}

/// Makes a path absolute and resolves `..` by its text alone.
fn tidy(path: &Path) -> PathBuf {
    let mut tidied = PathBuf::new();
    for component in path::absolute(path).unwrap_or_else(|_| path.to_owned()).components() {
        match component {
            Component::ParentDir => _ = tidied.pop(),
            _ => tidied.push(component),
        }
    }
    tidied
}

/// The root of the hierarchy that a file is in, if it is in a section directory.
pub(crate) fn root_of(file: &Path) -> Option<&Path> {
    let directory = file.parent()?;
    let section = section_of_directory(directory.file_name()?.to_str()?, "man")?;
    let plausible = section.len() == 1 || section.starts_with(|first: char| first.is_ascii_digit());
    directory.parent().filter(|_| plausible)
}

/// Whether a page may take text from another file. Loading `www.tmac` does not count, because it is
/// built in.
pub(crate) fn includes_files(text: &str) -> bool {
    /// Reading no further after each dot keeps a long line of dots from taking quadratic time.
    const LONGEST_CALL: usize = 256;
    let lines = text.lines().map(without_comment).filter(|line| control_line(line).is_some());
    lines.filter(|line| !line.ends_with("mso www.tmac")).any(|line| {
        // A request may also follow a condition or `.do`, as in `.if n .do so file`.
        let mut calls = line.match_indices(['.', '\'']).filter_map(|(at, _)| {
            let (name, rest) = control_line(&line[at..line.ceil_char_boundary(at + LONGEST_CALL)])?;
            if name == "do" { rest.split_whitespace().next() } else { Some(name) }
        });
        calls
            .any(|name| matches!(name, "so" | "soquiet" | "mso" | "msoquiet" | "nx" | "cf" | "trf"))
    })
}

/// The file that a stub includes. `None` if the page is no stub.
pub(crate) fn stub_target(source: &[u8]) -> Option<String> {
    const LARGEST_STUB: usize = 8192;
    // A page that calls a macro is no stub. Nearly every page does so early, which spares decoding
    // it.
    let has_macro = || {
        let mut starts = memchr::memchr_iter(b'\n', source).map(|end| &source[end + 1..]);
        starts.any(|line| matches!(line, [b'.', b'A'..=b'Z', ..]))
    };
    if source.len() > LARGEST_STUB || has_macro() {
        return None;
    }
    let text = rman_charset::decode(source, None, None).ok()?;
    let lines = text.lines().map(|line| without_comment(line).trim());
    let mut lines = lines.filter(|line| !matches!(*line, "" | "." | "'"));
    let (name, target) = control_line(lines.next()?)?;
    let is_stub = name == "so" && target.starts_with([' ', '\t']) && lines.next().is_none();
    is_stub.then(|| target.trim().trim_matches('"').to_owned())
}
