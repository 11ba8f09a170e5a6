//! Including files. They come only from the resolver in the options.

use std::io;
use std::rc::Rc;

use super::control::leave_file;
use crate::language::Language;
use crate::roff::definitions::Request;
use crate::roff::{Interpreter, Unit};
use crate::{Category, IncludeKind, eqn, www};

/// What asking for a file costs of the expansion limit, besides its text.
const INCLUDE_COST: usize = 4096;

pub(super) fn find(name: &[u8]) -> Option<Request> {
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

fn path_argument(roff: &mut Interpreter) -> String {
    let line = roff.string_argument();
    let line = String::from_utf8_lossy(&line);
    line.split_ascii_whitespace().next().unwrap_or_default().replace("\\-", "-")
}

fn next_file(roff: &mut Interpreter) {
    let path = path_argument(roff);
    leave_file(roff);
    if !path.is_empty() {
        roff.include(&path, IncludeKind::Source);
    }
}

fn renumber(roff: &mut Interpreter) {
    if let Some(line) = roff.number(Unit::NONE) {
        let name = Some(path_argument(roff)).filter(|name| !name.is_empty());
        roff.input.renumber(line.max(0) as u32, name);
    }
}

impl Interpreter<'_> {
    /// Loads a macro file. Those that come with groff and matter to manual pages are built in.
    pub(in crate::roff) fn include_macros(&mut self, file: &str) {
        match file.strip_suffix(".tmac").unwrap_or(file) {
            "www" => www::load(self),
            "an" | "man" | "an-ext" | "andoc" | "mandoc" | "doc" | "mdoc" | "tty" | "tty-char" => {}
            name => match Language::with_macro_file(name) {
                Some(language) => language.apply(self),
                None => self.include(file, IncludeKind::Macros),
            },
        }
    }

    fn include(&mut self, path: &str, kind: IncludeKind) {
        self.spend(INCLUDE_COST);
        match self.read_file(path, kind) {
            Ok(source) => self.push_source(source, path),
            Err(cause) => self.warn(Category::File, |_| format!("cannot open '{path}': {cause}")),
        }
    }

    fn read_file(&self, path: &str, kind: IncludeKind) -> io::Result<String> {
        let resolver = self.config.resolver.as_ref().filter(|_| !self.input.is_aborted());
        let bytes =
            resolver.ok_or_else(|| io::Error::other("no files may be read"))?.0(path, kind)?;
        let text = rman_charset::decode(&bytes, None, self.config.language.as_deref());
        Ok(text.map_err(|cause| io::Error::other(cause.to_string()))?.into_owned())
    }

    /// Makes a decoded file the next thing that is read.
    pub(in crate::roff) fn push_source(&mut self, mut source: String, name: &str) {
        let mut faults = Vec::new();
        if self.config.equations {
            (source, faults) = eqn::preprocess(&source, self.config.device);
        }
        if !source.is_empty() && !source.ends_with('\n') {
            source.push('\n');
        }
        if self.may_push(source.len(), |_| format!("file '{name}'")) {
            self.input.push_file(Rc::new(source.into_bytes()), name);
        }
        faults.iter().for_each(|(line, message)| self.warn_at(*line, Category::Syntax, message));
    }
}
