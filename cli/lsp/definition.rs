//! Leads from a `.so` request to its file, and from a reference to the page's source.

use std::path::{self, PathBuf};

use rman_manpath::Includes;
use rman_syntax::{Arguments, control_line, name_before, plain_text, section_at, without_comment};
use serde_json::{Value, json};

use super::document::Cursor;
use crate::check::uri_of;
use crate::lookup::finder::Finder;

pub fn at(cursor: &Cursor<'_>, finder: &Finder) -> Option<Value> {
    let own = cursor.document.page.directories.clone();
    let path = match control_line(without_comment(cursor.line)) {
        Some(("so", file)) => {
            let manpath =
                finder.library.manual().map(|manual| manual.roots.clone()).unwrap_or_default();
            Includes { own, manpath }.read(file.trim()).ok()?.0
        }
        _ => page_named(&reference(cursor)?, own, finder)?,
    };
    let start = json!({ "line": 0, "character": 0 });
    let uri = uri_of(&path::absolute(path).ok()?.to_string_lossy());
    Some(json!({ "uri": uri, "range": { "start": start, "end": start } }))
}

/// A page of the same project wins over an installed one.
fn page_named(
    (name, section): &(String, String),
    own: Vec<PathBuf>,
    finder: &Finder,
) -> Option<PathBuf> {
    match (Includes { own, manpath: Vec::new() }).read(&format!("{name}.{section}")) {
        Ok((path, _)) => Some(path),
        Err(_) => Some(finder.find(name, &Some(section.clone())).ok()?.into_iter().next()?.path),
    }
}

/// The name and section of the reference under the cursor, or else of the line's first.
fn reference(cursor: &Cursor<'_>) -> Option<(String, String)> {
    let under_cursor =
        || in_text(&plain_text(&cursor.line[cursor.word(|own| !own.is_whitespace())]));
    let Some((name, rest)) = control_line(cursor.line) else { return under_cursor() };
    let words: Vec<_> =
        [name].into_iter().chain(Arguments::new(rest).map(|own| own.text)).collect();
    match words.windows(3).find(|own| matches!(own[0], "Xr" | "MR")) {
        Some(call) => Some((plain_text(call[1]), call[2].into())),
        None => {
            let before = Arguments::new(&cursor.line[..cursor.offset]).count().saturating_sub(2);
            let from = |first: usize| in_text(&plain_text(&words.get(first..)?.concat()));
            under_cursor().or_else(|| from(before.max(1))).or_else(|| from(1))
        }
    }
}

/// The first `name(section)` in some text.
fn in_text(text: &str) -> Option<(String, String)> {
    text.match_indices('(').find_map(|(at, _)| {
        Some((name_before(&text[..at]).into(), section_at(&text[at..])?.into()))
    })
}
