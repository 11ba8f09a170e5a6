//! Completes macros, mdoc's arguments, special characters, headings and the names of pages.

use std::collections::BTreeSet;
use std::fs;

use rman_devices::Special;
use rman_manpath::{FileName, Refresh};
use rman_syntax::{Arguments, control_line};
use serde_json::{Value, json};

use super::document::Cursor;
use super::vocabulary::{self, Term};
use crate::lookup::finder::Finder;

/// The most pages that are offered. The editor asks again as the name grows.
const MOST_PAGES: usize = 200;

struct Candidate {
    label: String,
    /// What replaces the typed text.
    text: String,
    detail: String,
}

impl From<Term> for Candidate {
    fn from(term: Term) -> Self {
        Self {
            label: term.name.into(),
            text: term.name.into(),
            detail: format!("{}: {}", term.form, term.sentence),
        }
    }
}

pub fn at(cursor: &Cursor<'_>, finder: &Finder) -> Option<Value> {
    let before = &cursor.line[..cursor.offset];
    let (typed, candidates) =
        special_characters(cursor).or_else(|| match control_line(before)? {
            (name, "") => Some((
                name,
                vocabulary::calls(cursor.document.is_mdoc()).map(Candidate::from).collect(),
            )),
            (name, arguments) => arguments_of(name, arguments, cursor, finder),
        })?;
    let range = cursor.range(cursor.offset - typed.len()..cursor.offset);
    let item = |Candidate { label, text, detail }: &Candidate| json!({ "label": label, "filterText": text, "detail": detail, "textEdit": { "range": range, "newText": text } });
    let items: Vec<_> = candidates.iter().map(item).collect();
    Some(json!({ "isIncomplete": items.len() == MOST_PAGES, "items": items }))
}

/// After `\(` or `\[`: what has been typed of the name, and the names.
fn special_characters<'c>(cursor: &Cursor<'c>) -> Option<(&'c str, Vec<Candidate>)> {
    let (before, after) = cursor.line.split_at(cursor.offset);
    let (opening, typed) = before.rsplit_once('\\')?.1.split_at_checked(1)?;
    let (closing, longest) = match opening {
        "(" if typed.len() < 2 => ("", 2),
        "[" if !typed.contains([']', ' ']) => {
            (if after.starts_with(']') { "" } else { "]" }, usize::MAX)
        }
        _ => return None,
    };
    let candidate = |(name, character): (&str, char)| Candidate {
        label: name.into(),
        text: [name, closing].concat(),
        detail: character.into(),
    };
    Some((
        typed,
        Special::names().filter(|(name, _)| name.len() <= longest).map(candidate).collect(),
    ))
}

fn arguments_of<'c>(
    name: &str,
    arguments: &'c str,
    cursor: &Cursor<'_>,
    finder: &Finder,
) -> Option<(&'c str, Vec<Candidate>)> {
    let (earlier, typed) = arguments.rsplit_once(' ')?;
    let is_mdoc = cursor.document.is_mdoc();
    // In mdoc an argument may call another macro, as in `.It Xr ls 1`.
    let previous = earlier.split(' ').rfind(|word| !word.is_empty());
    let owner = previous.filter(|word| is_mdoc && rman_parser::is_callable(word)).unwrap_or(name);
    let is_first = previous.is_none() || owner != name;
    let named = |(name, text): (&str, &str)| Candidate {
        label: name.into(),
        text: name.into(),
        detail: text.replace('~', " "),
    };
    let candidates = match owner {
        "Xr" | "MR" if is_first => {
            pages(typed, cursor, finder, |name, section| format!("{name} {section}"))
        }
        "BR" | "IR" if is_first && !typed.is_empty() => {
            pages(typed, cursor, finder, |name, section| {
                format!("{} ({section})", name.replace('-', r"\-"))
            })
        }
        "Sx" if is_first => headings(cursor),
        "St" | "Lb" if is_first => rman_parser::named_arguments(owner).map(named).collect(),
        _ => {
            let heading = format!(".{name}");
            let own: Vec<_> = vocabulary::group(&heading).collect();
            let may_call = is_mdoc && own.is_empty() && typed.starts_with(char::is_uppercase);
            let callable = vocabulary::group("mdoc")
                .filter(|term| may_call && rman_parser::is_callable(term.name));
            own.into_iter().chain(callable).map(Candidate::from).collect()
        }
    };
    Some((typed, candidates))
}

fn headings(cursor: &Cursor<'_>) -> Vec<Candidate> {
    let calls = cursor.document.lines.iter().filter_map(|line| control_line(line));
    let heading = |(_, rest): (&str, &str)| {
        let text = Arguments::new(rest).map(|own| own.text).collect::<Vec<_>>().join(" ");
        Candidate { label: text.clone(), text, detail: String::new() }
    };
    calls.filter(|(name, _)| matches!(*name, "Sh" | "Ss")).map(heading).collect()
}

/// The pages beside this one, and the installed ones, whose names start with `typed`.
fn pages(
    typed: &str,
    cursor: &Cursor<'_>,
    finder: &Finder,
    write: fn(&str, &str) -> String,
) -> Vec<Candidate> {
    let prefix = typed.replace(r"\-", "-");
    let directory =
        cursor.document.page.directories.last().into_iter().flat_map(fs::read_dir).flatten();
    let files: Vec<_> =
        directory.flatten().filter_map(|file| file.file_name().into_string().ok()).collect();
    let beside = files
        .iter()
        .filter_map(|file| FileName::parse(file))
        .map(|own| (own.name, own.section, ""));
    let beside =
        beside.filter(|(_, section, _)| section.starts_with(|first: char| first.is_ascii_digit()));
    let indexes = finder.library.indexes(Refresh::Directories).unwrap_or_default();
    let installed = indexes
        .iter()
        .flat_map(|index| index.entries())
        .map(|own| (own.name, own.section, own.description));
    let mut seen = BTreeSet::new();
    let found = beside
        .chain(installed)
        .filter(|(name, section, _)| name.starts_with(&prefix) && seen.insert((*name, *section)));
    let candidate = |(name, section, summary): (&str, &str, &str)| Candidate {
        label: format!("{name}({section})"),
        text: write(name, section),
        detail: summary.into(),
    };
    found.take(MOST_PAGES).map(candidate).collect()
}
