//! `--outline`, `--heading` and `--option`: parts of a page.

use std::collections::HashSet;

use rman::tree::Manual;
use rman_document::parts::{self, Part};
use rman_manpath::PageFile;

use super::annotated::Annotated;
use crate::format::render::Renderer;
use crate::format::sheet::Sheet;
use crate::output::report::{self, Failure, Outcome, Status};

/// How many names a miss offers, and how much less alike than the first the last may be.
const MOST_NEAREST: usize = 5;
const NEARLY_AS_ALIKE: f64 = 0.15;
const LONGEST_CLUSTER: usize = 4;

#[derive(Clone)]
pub enum Extract {
    Outline,
    Parts(Vec<Wanted>),
}

#[derive(Clone)]
pub enum Wanted {
    Heading(String),
    Entry(String),
}

/// A part that was asked for.
struct Chosen {
    index: usize,
    /// Whether others answer to the same words, so that only its place tells it from them.
    has_namesakes: bool,
}

impl Extract {
    /// The page without all else, if anything is left. A miss is reported, and noted in `status`.
    pub fn excerpt(&self, manual: Manual, title: &str, status: &mut Status) -> Option<Manual> {
        let Self::Parts(wanted) = self else { return Some(parts::outline(manual)) };
        let parts = parts::of(&manual);
        let chosen = choose(wanted, &parts, title, status);
        let own = chosen.iter().map(|chosen| parts[chosen.index]);
        (!chosen.is_empty()).then(|| parts::excerpt(&manual, own))
    }

    /// Prints the extract as a terminal shows it.
    pub fn print(&self, page: &PageFile, renderer: &Renderer) -> Outcome {
        let structure = match renderer.structure(page) {
            Ok(structure) => structure,
            Err(error) => return Ok(Failure::from(error).report()),
        };
        let mut status = renderer.roff.warnings.report(structure.diagnostics(), false);
        let parts = parts::of(structure.manual());
        let Self::Parts(wanted) = self else {
            let text: String = outline(&parts).map(|line| line + "\n").collect();
            return report::print(renderer.charset.encode(&text)).map(|()| status);
        };
        let chosen = choose(wanted, &parts, &page.title, &mut status);
        if chosen.is_empty() {
            return Ok(status);
        }
        let (sheet, _) = Sheet::of_page(page, renderer, |options| options)?;
        let text = Annotated::new(sheet, structure.manual());
        for (number, Chosen { index, has_namesakes }) in chosen.into_iter().enumerate() {
            report::print(if number > 0 { "\n" } else { "" })?;
            if has_namesakes && parts[index].parent.is_some() {
                let place = parts::whereabouts(&parts, index) + "\n";
                report::print(renderer.charset.encode(&place))?;
            }
            report::print(text.finish(text.places[index].clone(), renderer))?;
        }
        Ok(status)
    }
}

impl Wanted {
    /// The indexes of the parts that answer.
    pub fn find(&self, parts: &[Part<'_>]) -> Vec<usize> {
        match self {
            Self::Heading(words) => parts::sections_like(parts, words),
            Self::Entry(name) => match parts::entries_like(parts, name) {
                found if found.is_empty() => entries_of_cluster(parts, name).unwrap_or_default(),
                found => found,
            },
        }
    }

    /// What to say if none does.
    pub fn miss(&self, parts: &[Part<'_>], title: &str) -> String {
        let (what, wanted, is_of_kind): (_, _, fn(&&Part<'_>) -> bool) = match self {
            Self::Heading(words) => ("heading", words, |part| part.is_section()),
            Self::Entry(name) => ("option", name, |part| part.is_entry()),
        };
        let nearest = nearest(wanted, parts.iter().filter(is_of_kind).flat_map(Part::names));
        match nearest.is_empty() {
            true => format!("{title} has no {what} '{wanted}', nor one like it"),
            false => format!("{title} has no {what} '{wanted}'; nearest: {}", nearest.join(", ")),
        }
    }
}

/// The entries of `-l` and `-a` for `-la`, if each letter has one. A longer word is rather misspelt.
fn entries_of_cluster(parts: &[Part<'_>], word: &str) -> Option<Vec<usize>> {
    let letters = word.strip_prefix('-').filter(|letters| letters.len() <= LONGEST_CLUSTER)?;
    let entry = |letter: char| parts::entries_for(parts, &format!("-{letter}")).first().copied();
    letters.chars().map(|letter| entry(letter).filter(|_| letter.is_alphanumeric())).collect()
}

/// The parts in the order in which they were asked for, each once.
fn choose(wanted: &[Wanted], parts: &[Part<'_>], title: &str, status: &mut Status) -> Vec<Chosen> {
    let mut chosen = Vec::new();
    for wanted in wanted {
        let found = wanted.find(parts);
        if found.is_empty() {
            report::warn(wanted.miss(parts, title));
            status.note(Status::NotFound);
        }
        chosen.extend(found.iter().map(|&index| Chosen { index, has_namesakes: found.len() > 1 }));
    }
    let mut seen = HashSet::new();
    chosen.retain(|chosen| seen.insert(chosen.index));
    chosen.retain(|chosen| !parts::around(parts, chosen.index).any(|outer| seen.contains(&outer)));
    chosen
}

/// The few names that are most like a word, the likest first.
fn nearest(word: &str, names: impl Iterator<Item = String>) -> Vec<String> {
    let bare = |name: &str| name.trim_start_matches('-').to_lowercase();
    let (word, mut seen) = (bare(word), HashSet::new());
    let edited = |name: &str| strsim::normalized_damerau_levenshtein(&word, name);
    let likeness = |name: &str| match bare(name) {
        name if name == word => 2.0,
        _ if word.len() == 1 => 0.0,
        name if name.contains(&word) => 1.0 + NEARLY_AS_ALIKE * edited(&name),
        name => edited(&name),
    };
    let distinct = names.filter(|name| !name.is_empty() && seen.insert(name.clone()));
    let mut rated: Vec<_> = distinct.map(|name| (likeness(&name), name)).collect();
    rated.sort_by(|a, b| b.0.total_cmp(&a.0));
    let least = rated.first().map_or(0.0, |best| best.0 - NEARLY_AS_ALIKE);
    let near = rated.into_iter().take_while(|&(likeness, _)| likeness >= least && likeness > 0.0);
    near.take(MOST_NEAREST).map(|(_, name)| name).collect()
}

/// The headings, with subheadings indented.
fn outline(parts: &[Part<'_>]) -> impl Iterator<Item = String> {
    let sections = parts.iter().filter(|part| part.is_section());
    sections
        .map(|part| "  ".repeat(part.depth) + &part.label())
        .filter(|line| !line.trim().is_empty())
}
