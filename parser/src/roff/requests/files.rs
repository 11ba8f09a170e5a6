//! Including files. They come only from the resolver in the options.

use std::io;
use std::rc::Rc;

use super::control::leave_file;
use crate::language::Language;
use crate::roff::Request;
use crate::roff::{Interpreter, Packages, Unit};
use crate::{IncludeKind, Problem};

/// What asking for a file costs of the expansion limit, besides its text.
const INCLUDE_COST: usize = 4096;

pub(super) fn find<P: Packages>(name: &[u8]) -> Option<Request<P>> {
    Some(match name {
        b"so" | b"soquiet" | b"cf" | b"trf" => |roff| {
            let path = path_argument(roff);
            roff.include(&path, IncludeKind::Source);
        },
        b"mso" | b"msoquiet" => |roff| {
            let name = path_argument(roff);
            roff.include_macros(&name);
        },
        b"nx" => next_file,
        b"lf" => renumber,
        _ => return None,
    })
}

fn path_argument(roff: &mut Interpreter<impl Packages>) -> String {
    let line = roff.string_argument();
    let line = String::from_utf8_lossy(&line);
    line.split_ascii_whitespace().next().unwrap_or_default().replace("\\-", "-")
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
    /// Loads a macro file, unless it is built in.
    pub(in crate::roff) fn include_macros(&mut self, file: &str) {
        let name = file.strip_suffix(".tmac").unwrap_or(file);
        if let Some(language) = Language::with_macro_file(name) {
            self.language = language;
            language.apply(&mut self.typesetter);
        } else if !matches!(name, "tty" | "tty-char") && !P::load(self, name) {
            self.include(file, IncludeKind::Macros);
        }
    }

    fn include(&mut self, path: &str, kind: IncludeKind) {
        self.spend(INCLUDE_COST);
        match self.read_file(path, kind) {
            Ok(source) => self.push_source(source, path),
            Err(cause) => {
                self.warn(Problem::UnreadableFile { path: path.into(), cause: cause.to_string() })
            }
        }
    }

    fn read_file(&self, path: &str, kind: IncludeKind) -> io::Result<String> {
        let resolver = self.config.resolver.as_ref().filter(|_| !self.has_stopped());
        let bytes =
            resolver.ok_or_else(|| io::Error::other("no files may be read"))?.0(path, kind)?;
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
