//! `--outline`, `--heading` and `--option`: parts of a page.

use std::collections::HashSet;
use std::ops::Range;

use rman::tree::Manual;
use rman_document::parts::{self, Content, Part};
use rman_manpath::PageFile;

use crate::format::render::Renderer;
use crate::format::sheet::Sheet;
use crate::options::{Arguments, Opt};
use crate::output::report::{self, Failure, Outcome, Status};

pub enum Extract {
    Outline,
    Heading(String),
    Entry(String),
}

impl Extract {
    pub fn requested(arguments: &Arguments) -> Option<Self> {
        Some(match arguments.last_of(&[Opt::Outline, Opt::Heading, Opt::Entry])? {
            Opt::Heading => Self::Heading(arguments.text(Opt::Heading)?),
            Opt::Entry => Self::Entry(arguments.text(Opt::Entry)?),
            _ => Self::Outline,
        })
    }

    /// The page without all else. If nothing is left, that has been reported.
    pub fn excerpt(&self, manual: Manual, title: &str) -> Option<Manual> {
        if let Self::Outline = self {
            return Some(parts::outline(manual));
        }
        let parts = parts::of(&manual);
        let chosen = self.choose(&parts, title)?;
        Some(parts::excerpt(&manual, chosen.into_iter().map(|index| parts[index])))
    }

    /// Prints the extract as a terminal shows it.
    pub fn print(&self, page: &PageFile, renderer: &Renderer) -> Outcome {
        let structure = match renderer.structure(page) {
            Ok(structure) => structure,
            Err(error) => return Ok(Failure::from(error).report()),
        };
        let mut status = renderer.roff.warnings.report(structure.diagnostics(), false);
        let parts = parts::of(structure.manual());
        if let Self::Outline = self {
            let text: String = outline(&parts).map(|line| line + "\n").collect();
            return report::print(renderer.charset.encode(&text)).map(|()| status);
        }
        let Some(chosen) = self.choose(&parts, &page.title) else {
            status.note(Status::NotFound);
            return Ok(status);
        };
        let (sheet, _) = Sheet::of_page(page, renderer, |options| options)?;
        let places = sheet.places(structure.manual());
        for (number, index) in chosen.into_iter().enumerate() {
            report::print(if number > 0 { "\n" } else { "" })?;
            print_lines(&sheet, places[index].clone(), renderer)?;
        }
        Ok(status)
    }

    /// The indexes of the parts that were asked for. A miss is reported.
    fn choose(&self, parts: &[Part<'_>], title: &str) -> Option<Vec<usize>> {
        let (what, wanted, chosen) = match self {
            Self::Heading(wanted) => ("heading", wanted, parts::sections_named(parts, wanted)),
            Self::Entry(wanted) => ("option", wanted, parts::entries_for(parts, wanted)),
            Self::Outline => return None,
        };
        if !chosen.is_empty() {
            return Some(chosen);
        }
        let present = match self {
            Self::Entry(_) => in_rows(option_names(parts)),
            _ => outline(parts).collect(),
        };
        let rest = if present.is_empty() { ", nor any other" } else { "; it has these:" };
        report::warn(format_args!("{title} has no {what} '{wanted}'{rest}"));
        present.iter().for_each(|line| report::say(format_args!("  {line}")));
        None
    }
}

fn print_lines(sheet: &Sheet, lines: Range<usize>, renderer: &Renderer) -> Result<(), Failure> {
    let Some(last) = lines.clone().next_back() else { return Ok(()) };
    let (start, end) = (sheet.line_range(lines.start).start, sheet.line_range(last).end);
    let styled = sheet.text[start..end].char_indices();
    let styled = styled.map(|(at, character)| (character, sheet.fonts[start + at]));
    report::print(renderer.finish_styled(styled.chain([('\n', Default::default())])))
}

/// The headings, with subheadings indented.
fn outline(parts: &[Part<'_>]) -> impl Iterator<Item = String> {
    let sections = parts.iter().filter(|part| part.is_section());
    sections
        .map(|part| "  ".repeat(part.depth) + &part.label())
        .filter(|line| !line.trim().is_empty())
}

/// Every option that a tag spells, each once.
fn option_names<'m>(parts: &[Part<'m>]) -> impl Iterator<Item = &'m str> {
    let entries = parts.iter().filter_map(|part| match part.content {
        Content::Entry(entry) => Some(entry),
        _ => None,
    });
    let mut seen = HashSet::new();
    entries
        .flat_map(|entry| entry.options())
        .map(|option| &*option.name)
        .filter(move |&name| seen.insert(name))
}

fn in_rows<'w>(words: impl Iterator<Item = &'w str>) -> Vec<String> {
    const ROW: usize = 76;
    let mut rows: Vec<String> = Vec::new();
    for word in words {
        match rows.last_mut() {
            Some(row) if row.len() + 1 + word.len() <= ROW => row.extend([" ", word]),
            _ => rows.push(word.into()),
        }
    }
    rows
}
