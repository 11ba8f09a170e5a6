//! `--outline`, `--examples`, `--heading` and `--option`: parts of a page.

use std::collections::HashSet;

use rman::tree::Manual;
use rman_document::parts::{self, Part};
use rman_manpath::PageFile;

use super::annotated::Annotated;
use super::examples;
use crate::format::render::Renderer;
use crate::format::rendered::RenderedPage;
use crate::output::report::{self, Failure, Outcome, Status};

/// The most names that are suggested when a heading or option is not found.
const MOST_NEAREST: usize = 5;
/// How far a suggestion's similarity score may be below the best one's.
const NEARLY_AS_ALIKE: f64 = 0.15;
/// The most letters in a word such as `-la` that is read as several short options.
const LONGEST_CLUSTER: usize = 4;

#[derive(Clone)]
pub enum Extract {
    Outline,
    Examples,
    Parts(Vec<Wanted>),
}

/// The value of one `--heading` or `--option`.
#[derive(Clone)]
pub enum Wanted {
    Heading(String),
    Entry(String),
}

/// A part of the page (a section or an entry) that matched a request.
struct Chosen {
    index: usize,
    /// Whether other parts matched too. If so, this one is printed under its path in the page.
    has_namesakes: bool,
}

impl Extract {
    /// Prunes a page's tree to this extract. Returns `None` if nothing matched. Each request that
    /// matches nothing is reported, and recorded in `status`.
    pub fn excerpt(&self, manual: Manual, title: &str, status: &mut Status) -> Option<Manual> {
        let wanted = match self {
            Self::Outline => return Some(parts::outline(manual)),
            Self::Examples => return examples_of(manual, title, status),
            Self::Parts(wanted) => wanted,
        };
        let parts = parts::of(&manual);
        let chosen = choose(wanted, &parts, title, status);
        let kept = chosen.iter().map(|chosen| parts[chosen.index]);
        (!chosen.is_empty()).then(|| parts::excerpt(&manual, kept))
    }

    /// Prints the extract as a terminal shows it.
    pub fn print(&self, page: &PageFile, renderer: &Renderer) -> Outcome {
        let structure = match renderer.structure(page) {
            Ok(structure) => structure,
            Err(error) => return Ok(Failure::from(error).report()),
        };
        let mut status = renderer.roff.warnings.report(structure.diagnostics(), false);
        let parts = parts::of(structure.manual());
        let annotated = || -> Result<_, Failure> {
            let (rendered, _) = RenderedPage::of_page(page, renderer, |options| options)?;
            Ok(Annotated::new(rendered, structure.manual()))
        };
        let wanted = match self {
            Self::Outline => {
                let text: String = outline(&parts).map(|line| line + "\n").collect();
                return report::print(renderer.charset.encode(&text)).map(|()| status);
            }
            Self::Examples => {
                let manual = structure.manual();
                if let Some(found) = examples_of(manual.clone(), &page.title, &mut status) {
                    report::print(examples::lay_out(&found, manual, &annotated()?, renderer))?;
                }
                return Ok(status);
            }
            Self::Parts(wanted) => wanted,
        };
        let chosen = choose(wanted, &parts, &page.title, &mut status);
        if chosen.is_empty() {
            return Ok(status);
        }
        let text = annotated()?;
        for (number, Chosen { index, has_namesakes }) in chosen.into_iter().enumerate() {
            report::print(if number > 0 { "\n" } else { "" })?;
            if has_namesakes && parts[index].parent.is_some() {
                let path = parts::whereabouts(&parts, index) + "\n";
                report::print(renderer.charset.encode(&path))?;
            }
            report::print(text.finish(text.part_lines[index].clone(), renderer))?;
        }
        Ok(status)
    }
}

impl Wanted {
    /// The indices of the parts that match.
    pub fn find(&self, parts: &[Part<'_>]) -> Vec<usize> {
        match self {
            Self::Heading(words) => parts::sections_like(parts, words),
            Self::Entry(name) => match parts::entries_like(parts, name) {
                found if found.is_empty() => entries_of_cluster(parts, name).unwrap_or_default(),
                found => found,
            },
        }
    }

    /// The message for when no part matches, with the most similar names.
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

fn examples_of(manual: Manual, title: &str, status: &mut Status) -> Option<Manual> {
    let examples = parts::examples(manual);
    if examples.lead.is_empty() && examples.sections.is_empty() {
        report::warn(format_args!("{title} has no examples"));
        status.note(Status::NotFound);
        return None;
    }
    Some(examples)
}

/// Reads `-la` as `-l` and `-a`, and returns their entries if every letter has one. A word longer
/// than `LONGEST_CLUSTER` is more likely a misspelt long option.
fn entries_of_cluster(parts: &[Part<'_>], word: &str) -> Option<Vec<usize>> {
    let letters = word.strip_prefix('-').filter(|letters| letters.len() <= LONGEST_CLUSTER)?;
    let entry = |letter: char| parts::entries_for(parts, &format!("-{letter}")).first().copied();
    letters.chars().map(|letter| entry(letter).filter(|_| letter.is_alphanumeric())).collect()
}

/// Finds the requested parts, in the order of the requests. Duplicates are dropped, and so are
/// parts that lie inside another chosen part.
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

/// The few names that are most similar to `word`, best first.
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
