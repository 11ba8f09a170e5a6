//! Including files. They come only from the resolver in the options.

use std::io;
use std::rc::Rc;

use rman_layout::Node;

use super::control::leave_file;
use crate::config::ENCODING_FILES;
use crate::language::Language;
use crate::roff::Request;
use crate::roff::{Interpreter, Packages, Unit};
use crate::{IncludeKind, Macros, Problem};

/// The charge to the expansion limit for each attempt to read a file, besides the file's length.
const INCLUDE_COST: usize = 4096;

pub(super) fn find<P: Packages>(name: &[u8]) -> Option<Request<P>> {
    Some(match name {
        b"so" => |roff| {
            let path = path_argument(roff);
            roff.include(&path, IncludeKind::Source);
        },
        b"soquiet" => |roff| {
            let path = path_argument(roff);
            if let Ok(source) = roff.read_file(&path, IncludeKind::Source) {
                roff.push_source(source, &path);
            }
        },
        b"mso" => |roff| {
            let name = path_argument(roff);
            if let Err(cause) = roff.load_macros(&name) {
                roff.warn(Problem::UnreadableFile { path: name, cause: cause.to_string() });
            }
        },
        b"msoquiet" => |roff| {
            let name = path_argument(roff);
            _ = roff.load_macros(&name);
        },
        b"cf" | b"trf" => copy_file,
        b"nx" => next_file,
        b"lf" => renumber,
        _ => return None,
    })
}

/// Reads a file name. As in groff 1.24, it is the whole rest of the line.
fn path_argument(roff: &mut Interpreter<impl Packages>) -> String {
    let line = roff.string_argument();
    String::from_utf8_lossy(line.trim_ascii_end()).replace("\\-", "-").replace("\\ ", " ")
}

/// Whether a macro file only sets up an encoding or a terminal's characters. rman does that without
/// the file.
fn is_about_characters(name: &str) -> bool {
    matches!(name, "tty" | "tty-char") || ENCODING_FILES.contains(&name)
}

/// `.cf` and `.trf`. In a diversion the file is stored uninterpreted. Elsewhere groff would send it
/// straight to the device, so rman formats it like `.so` instead.
fn copy_file(roff: &mut Interpreter<impl Packages>) {
    let path = path_argument(roff);
    roff.break_if_allowed();
    if roff.typesetter.is_diverting()
        && let Ok(text) = roff.read_file(&path, IncludeKind::Source)
    {
        roff.spend(text.len() * size_of::<Node>());
        text.bytes().for_each(|byte| roff.typesetter.divert_node(Node::raw(byte)));
    } else {
        roff.include(&path, IncludeKind::Source);
    }
}

fn next_file(roff: &mut Interpreter<impl Packages>) {
    let path = path_argument(roff);
    leave_file(roff);
    if !path.is_empty() {
        roff.include(&path, IncludeKind::Source);
    }
}

fn renumber(roff: &mut Interpreter<impl Packages>) {
    if let Some(line) = roff.number(Unit::NONE) {
        let name = Some(path_argument(roff)).filter(|name| !name.is_empty());
        roff.lexer.input.renumber(line.max(0) as u32, name);
    }
}

impl<P: Packages> Interpreter<'_, P> {
    /// Makes a macro file the next thing that is read, unless it is built in.
    pub(in crate::roff) fn load_macros(&mut self, file: &str) -> io::Result<()> {
        let name = file.strip_suffix(".tmac").unwrap_or(file);
        let language = Language::with_macro_file(name);
        if let Some(language) = language {
            (self.language, self.requests.language) = (language, language.code.to_owned());
            language.apply(&mut self.typesetter);
        }
        // For man and mdoc, that is all that the file would do. For me, ms and mm it also
        // translates headings, so it is still read.
        let is_done = language.is_some() && self.config.macros != Macros::None;
        if is_done || is_about_characters(name) || P::load(self, name) {
            return Ok(());
        }
        // Only the built-in macros tell the tree what their text is, so it prefers them to groff's.
        if self.is_transcribing()
            && let Some((package, marks)) = P::fallback_macros(name).zip(P::tree_macros(name))
        {
            self.push_source([".nr cR 1\n", package, marks].concat(), file);
            return Ok(());
        }
        match (self.read_file(file, IncludeKind::Macros), P::fallback_macros(name)) {
            (Ok(source), _) => self.push_source(source, file),
            (Err(_), Some(source)) => self.push_source(source.to_owned(), file),
            (Err(_), None)
                if language.is_some()
                    || name.len() == 2 && self.config.language.as_deref() == Some(name) => {}
            (Err(cause), None) => return Err(cause),
        }
        Ok(())
    }

    /// Includes a file that is not essential, such as that of mdoc's `.Bd -file`. A missing one is
    /// only a warning.
    pub(in crate::roff) fn include_if_present(&mut self, path: &str) {
        match self.read_file(path, IncludeKind::Source) {
            Ok(source) => self.push_source(source, path),
            Err(cause) => {
                self.warn(Problem::UnreadableFile { path: path.into(), cause: cause.to_string() })
            }
        }
    }

    fn include(&mut self, path: &str, kind: IncludeKind) {
        match self.read_file(path, kind) {
            Ok(source) => self.push_source(source, path),
            Err(cause) => {
                self.warn(Problem::MissingText { path: path.into(), cause: cause.to_string() })
            }
        }
    }

    fn read_file(&mut self, path: &str, kind: IncludeKind) -> io::Result<String> {
        self.spend(INCLUDE_COST);
        let resolver = self.config.resolver.as_ref().filter(|_| !self.has_stopped());
        let read = &resolver.ok_or_else(|| io::Error::other("no files may be read"))?.0;
        // Before groff 1.24, a name ended at a space.
        let bytes = read(path, kind).or_else(|cause| match path.split_once([' ', '\t']) {
            Some((word, _)) => read(word, kind),
            None => Err(cause),
        })?;
        let text = rman_charset::decode(&bytes, None, self.config.language.as_deref());
        Ok(text.map_err(|cause| io::Error::other(cause.to_string()))?.into_owned())
    }

    /// Makes a decoded file the next thing that is read.
    pub(in crate::roff) fn push_source(&mut self, source: String, name: &str) {
        let (mut source, faults) = P::preprocess(self, source);
        if !source.is_empty() && !source.ends_with('\n') {
            source.push('\n');
        }
        if self.may_push(source.len(), |_| format!("file '{name}'")) {
            self.lexer.input.push_file(Rc::new(source.into_bytes()), name);
        }
        faults.into_iter().for_each(|(line, problem)| self.warn_at(line, problem));
    }
}
