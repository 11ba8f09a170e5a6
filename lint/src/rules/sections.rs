//! Rules for headings, their order, and the NAME section.

use rman_syntax::{NameSection, is_name_heading, plain_text};
use rustc_hash::FxHashSet;

use super::vocabulary::is_callable;
use crate::Rule;
use crate::report::{Report, Weight};
use crate::source::{Form, Line, Package, Source};

/// The standard headings in their usual order. Each has the sections of the manual that may use it,
/// or none if all may.
const STANDARD: [(&str, &str); 22] = [
    ("NAME", ""),
    ("LIBRARY", "239"),
    ("SYNOPSIS", ""),
    ("DESCRIPTION", ""),
    ("CONTEXT", "9"),
    ("IMPLEMENTATION NOTES", ""),
    ("RETURN VALUES", "239"),
    ("ENVIRONMENT", ""),
    ("FILES", ""),
    ("EXIT STATUS", ""),
    ("EXAMPLES", ""),
    ("DIAGNOSTICS", ""),
    ("COMPATIBILITY", ""),
    ("ERRORS", "2349"),
    ("SEE ALSO", ""),
    ("STANDARDS", ""),
    ("HISTORY", ""),
    ("AUTHORS", ""),
    ("CAVEATS", ""),
    ("BUGS", ""),
    ("SECURITY CONSIDERATIONS", ""),
    ("OPTIONS", ""),
];

struct Section<'l, 's> {
    line: &'l Line<'s>,
    heading: String,
    body: &'l [Line<'s>],
}

/// A heading without its quotes and fonts, in capitals.
pub(super) fn heading_of(line: &Line<'_>) -> String {
    plain_text(&line.words().collect::<Vec<_>>().join(" ")).trim().to_ascii_uppercase()
}

pub(super) fn is_standard_heading(heading: &str) -> bool {
    STANDARD.iter().any(|(known, _)| heading == *known)
}

pub(super) fn check(source: &Source<'_>, report: &mut Report<'_>) {
    let is_heading = |line: &Line<'_>| matches!(line.name, "SH" | "Sh");
    let (lead, rest) = source
        .lines
        .split_at(source.lines.iter().position(is_heading).unwrap_or(source.lines.len()));
    let sections = rest.chunk_by(|_, next| !is_heading(next)).map(|lines| {
        // The heading may stand on the next line.
        let own = if lines[0].has_arguments() || source.package == Package::Mdoc {
            1
        } else {
            lines.len().min(2)
        };
        Section { line: &lines[0], heading: heading_of(&lines[own - 1]), body: &lines[own..] }
    });
    let sections: Vec<_> = sections.collect();
    let may_hide_headings = lead.iter().any(|line| line.form == Form::Opaque && line.stands_alone);
    let Some(first) = sections.first() else {
        if !may_hide_headings {
            report.add(
                Rule::EmptyPage,
                lead.last().map_or("", |line| line.text),
                "the page has no section",
            );
        }
        return;
    };
    let is_text =
        |line: &&Line<'_>| line.form == Form::Text && line.text.contains(char::is_alphanumeric);
    if let Some(text) = lead.iter().find(is_text).filter(|_| !may_hide_headings) {
        report.add(Rule::TextBeforeHeading, text.text, "this text is in no section");
    }
    name(first, &sections, source, report);
    headings(&sections, report);
    if source.package == Package::Mdoc {
        let number = lead
            .iter()
            .find(|line| line.name == "Dt")
            .and_then(|title| title.words().nth(1)?.chars().next());
        conventions(&sections, number, report);
    }
}

fn name(
    first: &Section<'_, '_>,
    all: &[Section<'_, '_>],
    source: &Source<'_>,
    report: &mut Report<'_>,
) {
    // Without a NAME section, the first is judged in its place, unless it has another standard
    // heading.
    let section = match all.iter().find(|section| is_name_heading(&section.heading)) {
        Some(section) => section,
        None if is_standard_heading(&first.heading) => {
            return report.add(Rule::NameSection, first.line.text, "the page has no section NAME");
        }
        None => first,
    };
    if source.package == Package::Mdoc {
        mdoc_name(section, report);
    }
    let place = section.body.iter().find(|line| line.form == Form::Text).unwrap_or(section.line);
    // The index's own reader judges the line, so a page that passes here can be indexed.
    let fault = match NameSection::of_page(source.text, false).summaries().first() {
        _ if report.has(Rule::NameSection) => return,
        _ if !is_name_heading(&section.heading) => {
            let fault = "the page has no section NAME, in any language that whatis knows";
            return report.add(Rule::NameSection, section.line.text, fault);
        }
        None if section.body.iter().any(|line| line.form == Form::Opaque) => {
            "whatis runs no macros or conditions, and finds no 'name \\- description' without them"
        }
        Some(_) if has_literal_dash(section) => {
            "man-db's whatis does not take this dash for the one after the names"
        }
        Some(own) if own.description.starts_with("manual page for ") => {
            return report.add(
                Rule::EmptySummary,
                place.text,
                "the description only repeats the name",
            );
        }
        Some(own) if own.description.contains(char::is_alphanumeric) && !own.is_loose => return,
        Some(own) if !own.is_loose => "the description is empty",
        _ => "no ' \\- ' separates the names from the description",
    };
    report.add(Rule::NameSection, place.text, fault);
}

/// Whether the only dashes between words are typographic ones that are written as they stand.
fn has_literal_dash(section: &Section<'_, '_>) -> bool {
    let is_dash = |word: &str| {
        ["-", r"\-", "--", r"\-\-", r"\(en", r"\(em", r"\[en]", r"\[em]"].contains(&word)
    };
    let mut words = section.body.iter().flat_map(|line| line.rest.split(' '));
    section.line.name == "SH"
        && words.clone().any(|word| matches!(word, "–" | "—" | "−" | "‐"))
        && !words.any(is_dash)
}

/// Checks mdoc's form of the section: a `.Nm` for each name, and then `.Nd` with the description.
fn mdoc_name(section: &Section<'_, '_>, report: &mut Report<'_>) {
    let find = |name: &str| {
        section
            .body
            .iter()
            .position(|line| line.name == name && (line.has_arguments() || name == "Nd"))
    };
    let description = match (find("Nm"), find("Nd")) {
        (Some(name), Some(description)) if name < description => description,
        (_, Some(_)) => {
            return report.add(
                Rule::NameSection,
                section.line.text,
                "no '.Nm' with a name comes before '.Nd'",
            );
        }
        _ => return report.add(Rule::NameSection, section.line.text, "the section has no '.Nd'"),
    };
    let (names, after) = section.body.split_at(description);
    for (index, line) in names.iter().enumerate() {
        if line.name != "Nm" && (line.form == Form::Text || line.calls_macro()) {
            report.add(Rule::NameContent, line.text, "this is neither a name nor the description");
        } else if line.name == "Nm"
            && line.words().zip(line.words().skip(1)).any(|(a, b)| a != "," && b != ",")
        {
            report.add(Rule::NameContent, line.text, "'.Nm' has more than a name");
        } else if line.name == "Nm" && line.words().next().is_some_and(is_callable) {
            report.add(Rule::NameContent, line.text, "the name is taken for a macro");
        } else if line.name == "Nm"
            && names.get(index + 1).is_some_and(|next| next.name == "Nm")
            && line.words().last() != Some(",")
        {
            // Without any comma, man-db cannot tell the names apart.
            let weight = if line.rest.contains(',') { Weight::Usual } else { Weight::Noticeable };
            report.add_weighted(
                Rule::NameContent,
                line.text,
                "the name lacks a comma of its own",
                weight,
            );
        } else if line.name == "Nm" && index + 1 == names.len() && line.words().last() == Some(",")
        {
            report.add(Rule::NameContent, line.text, "a comma follows the last name");
        }
    }
    if let Some(late) = after.iter().find(|line| line.name == "Nm" && line.has_arguments()) {
        report.add(Rule::NameContent, late.text, "a name follows the description");
    } else if after.len() == 1 && !after[0].has_arguments() {
        report.add(Rule::NameSection, after[0].text, "the description is empty");
    }
}

fn headings(sections: &[Section<'_, '_>], report: &mut Report<'_>) {
    let mut seen = FxHashSet::default();
    let is_english = sections.iter().any(|section| section.heading == "NAME");
    for Section { line, heading, .. } in
        sections.iter().filter(|section| !section.heading.is_empty())
    {
        let is_near = |known: &&str| {
            known.len() > 5
                && known.len().abs_diff(heading.len()) <= 1
                && known.as_bytes()[0] == heading.as_bytes()[0]
                && known.trim_end_matches('S') != heading.trim_end_matches('S')
                && strsim::osa_distance(known, heading) == 1
        };
        if !seen.insert(heading) {
            report.add(
                Rule::DuplicateSection,
                line.text,
                format_args!("there is already a section {heading}"),
            );
        } else if let Some(known) = STANDARD
            .iter()
            .map(|(known, _)| *known)
            .find(is_near)
            .filter(|_| is_english && heading.is_ascii())
        {
            report.add(Rule::HeadingTypo, line.text, format_args!("did you mean {known}?"));
        }
    }
}

/// Checks the conventions that only mdoc has. `number` is the page's section of the manual.
fn conventions(sections: &[Section<'_, '_>], number: Option<char>, report: &mut Report<'_>) {
    let mut previous = 0;
    for Section { line, heading, body } in sections {
        let Some(rank) = STANDARD
            .iter()
            .position(|(known, _)| known == heading)
            .filter(|_| heading != "OPTIONS")
        else {
            continue;
        };
        let confined_to = STANDARD[rank].1;
        if rank < previous {
            report.add(
                Rule::SectionOrder,
                line.text,
                format_args!("{heading} belongs before {}", STANDARD[previous].0),
            );
        } else if let Some(number) =
            number.filter(|&number| !confined_to.is_empty() && !confined_to.contains(number))
        {
            report.add(
                Rule::SectionOrder,
                line.text,
                format_args!("pages of section {number} have no {heading}"),
            );
        }
        previous = rank;
        if heading == "AUTHORS"
            && !body
                .iter()
                .any(|line| line.name == "An" && line.words().any(|word| !word.starts_with('-')))
        {
            report.add(Rule::UnmarkedAuthor, line.text, "no author's name is marked");
        }
    }
}
