//! `--outline`, `--heading` and `--option`: parts of a page.

pub mod entries;

use std::ops::Range;

use rman::MarkKind;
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

    pub fn print(&self, page: &PageFile, renderer: &Renderer) -> Outcome {
        let (sheet, document) = match Sheet::of_page(page, renderer, |options| options) {
            Ok(formatted) => formatted,
            Err(error) => return Ok(Failure::from(error).report()),
        };
        let mut status =
            document.map_or(Status::Success, |d| renderer.roff.warnings.report(&d, false));
        let parts = match self {
            Self::Outline => {
                let text: String = outline(&sheet).map(|line| line + "\n").collect();
                return report::print(renderer.charset.encode(&text)).map(|()| status);
            }
            Self::Heading(wanted) => sections(&sheet, wanted),
            Self::Entry(wanted) => entries::find(&sheet, wanted),
        };
        if parts.is_empty() {
            self.report_miss(&page.title, &sheet);
            status.note(Status::NotFound);
        }
        for (number, lines) in parts.into_iter().enumerate() {
            let Range { start, end } = bytes_of(&sheet, lines);
            let styled = sheet.text[start..end].char_indices();
            let styled = styled.map(|(at, character)| (character, sheet.fonts[start + at]));
            report::print(if number > 0 { "\n" } else { "" })?;
            report::print(renderer.finish_styled(styled.chain([('\n', Default::default())])))?;
        }
        Ok(status)
    }

    fn report_miss(&self, title: &str, sheet: &Sheet) {
        let (what, wanted, present) = match self {
            Self::Heading(wanted) => ("heading", wanted, outline(sheet).collect()),
            Self::Entry(wanted) => ("option", wanted, in_rows(&entries::option_names(sheet))),
            Self::Outline => return,
        };
        let rest = if present.is_empty() { ", nor any other" } else { "; it has these:" };
        report::warn(format_args!("{title} has no {what} '{wanted}'{rest}"));
        present.iter().for_each(|line| report::say(format_args!("  {line}")));
    }
}

/// The headings, with subheadings indented.
pub fn outline(sheet: &Sheet) -> impl Iterator<Item = String> {
    sheet.headings().map(|span| match span.kind {
        MarkKind::Subheading => format!("  {}", sheet.label(span)),
        _ => sheet.label(span),
    })
}

/// The lines of each section or subsection with this heading.
fn sections(sheet: &Sheet, wanted: &str) -> Vec<Range<usize>> {
    let wanted = wanted.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
    let mut found: Vec<Range<usize>> = Vec::new();
    let mut headings = sheet.headings();
    while let Some(heading) = headings.next() {
        let start = sheet.line_at(heading.range.start);
        let is_covered = found.last().is_some_and(|last| last.contains(&start));
        if !is_covered && sheet.label(heading).to_lowercase() == wanted {
            let next = headings
                .clone()
                .find(|next| [heading.kind, MarkKind::Heading].contains(&next.kind));
            let end = next.map_or(sheet.body_end(), |next| sheet.line_at(next.range.start));
            found.push(start..end.max(start + 1));
        }
    }
    found
}

/// The bytes of some lines, without the blank ones at the end.
fn bytes_of(sheet: &Sheet, lines: Range<usize>) -> Range<usize> {
    let last = lines.clone().rfind(|&line| sheet.indent(line).is_some()).unwrap_or(lines.start);
    sheet.line_range(lines.start).start..sheet.line_range(last).end
}

fn in_rows(words: &[String]) -> Vec<String> {
    const ROW: usize = 76;
    let mut rows: Vec<String> = Vec::new();
    for word in words {
        match rows.last_mut() {
            Some(row) if row.len() + 1 + word.len() <= ROW => row.extend([" ", word]),
            _ => rows.push(word.clone()),
        }
    }
    rows
}
