//! Rules for references to other pages, such as `.BR ls (1)` or mdoc's `.Xr ls 1`, and to sections.

use std::cell::LazyCell;
use std::collections::BTreeSet;

use rman_syntax::{Escape, escapes, plain_text, section_at};

use super::sections::{heading_of, is_standard_heading};
use super::vocabulary::is_delimiter;
use crate::report::Report;
use crate::source::{Form, Line, Package, Source};
use crate::{PageExists, Rule};

/// Each is compared with all headings, so a hostile page must not have millions checked.
const MOST_SECTIONS_CHECKED: usize = 1000;

pub(super) fn check(
    source: &Source<'_>,
    page_exists: Option<PageExists<'_>>,
    report: &mut Report<'_>,
) {
    if source.package == Package::Mdoc {
        self_references(source, report);
        let is_list = |line: &Line<'_>| line.name == "Sh" && heading_of(line) == "SEE ALSO";
        if let Some(start) = source.lines.iter().position(is_list) {
            see_also(&source.lines[start + 1..], report);
        }
    }
    let Some(page_exists) = page_exists else { return };
    for line in &source.lines {
        for (name, section) in references(line) {
            let plain = plain_text(name);
            if !page_exists(&plain, section) {
                report.add(
                    Rule::MissingPage,
                    name,
                    format_args!("there is no page {plain}({section})"),
                );
            }
        }
    }
}

/// Reports `.Sx FILES`, and in man "see FILES below", if no heading has those words.
pub(super) fn check_sections(source: &Source<'_>, report: &mut Report<'_>) {
    let lines = &source.lines;
    let headings = LazyCell::new(|| {
        let is_heading = |line: &Line<'_>| matches!(line.name, "SH" | "SS" | "Sh" | "Ss");
        // The heading may stand on the next line.
        let headings = lines.iter().enumerate().filter(|(_, line)| is_heading(line));
        let own =
            headings.filter_map(|(at, line)| lines.get(at + usize::from(!line.has_arguments())));
        own.map(|line| simplified(&heading_of(line))).collect::<Vec<_>>().join("\n")
    });
    // Searching the whole text is much faster than searching each line.
    let cues = [".Sx ", " above", " below", "\nabove", "\nbelow"];
    let offsets =
        cues.into_iter().flat_map(|cue| memchr::memmem::find_iter(source.text.as_bytes(), cue));
    let line_at = |offset| {
        lines.partition_point(|line| source.offset_of(line.text) <= offset + 1).checked_sub(1)
    };
    let cued: BTreeSet<_> = offsets.take(MOST_SECTIONS_CHECKED).filter_map(line_at).collect();
    let named = cued.into_iter().filter_map(|at| section_named(&lines[at..], &lines[..at]));
    for (place, name) in named {
        if !headings.contains(&simplified(&name)) {
            report.add(Rule::MissingSection, place, format_args!("no heading says '{name}'"));
        }
    }
}

/// A heading's letters and digits, in capitals.
fn simplified(heading: &str) -> String {
    heading.to_uppercase().chars().filter(|own| own.is_alphanumeric()).collect()
}

/// The section that the first of `lines` refers to: its place, and its name.
fn section_named<'s>(lines: &[Line<'s>], earlier: &[Line<'s>]) -> Option<(&'s str, String)> {
    let line = &lines[0];
    if line.name == "Sx" {
        let words: Vec<_> = line.words().take_while(|word| !is_delimiter(word)).collect();
        // "section of .Xr other 1" is about another page.
        let is_foreign =
            lines.iter().take(3).chain(earlier.iter().rev().take(2)).any(|own| own.name == "Xr");
        return (!is_foreign).then(|| (line.rest.trim(), plain_text(&words.join(" "))));
    }
    (line.form == Form::Text).then_some(())?;
    let near = earlier[earlier.len().saturating_sub(2)..].iter().chain([line]);
    let text = near.map(|own| plain_text(own.rest)).collect::<Vec<_>>().join(" ");
    let words = text.split(' ').map(|word| word.trim_matches(|own: char| !own.is_alphanumeric()));
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    let mut before = &words[..words.iter().rposition(|word| matches!(*word, "above" | "below"))?];
    let is_section = |words: &[&str]| words.last().is_some_and(|last| last.ends_with("section"));
    let is_called_section = is_section(before);
    before = &before[..before.len() - usize::from(is_called_section)];
    let is_capitals =
        |word: &&&str| word.len() > 1 && word.bytes().all(|byte| byte.is_ascii_uppercase());
    let (lead, name) =
        before.split_at(before.len() - before.iter().rev().take_while(is_capitals).count());
    // Without the word "section", capitals may also be a placeholder or a variable.
    let name = name.join(" ");
    let is_sure = is_called_section || is_section(lead) || is_standard_heading(&name);
    (is_sure && !name.is_empty() && !lead.is_empty()).then_some((line.text, name))
}

/// The names and sections that a line marks as references.
fn references<'s>(line: &Line<'s>) -> Vec<(&'s str, &'s str)> {
    let words: Vec<_> = line.words().collect();
    let pairs = words.windows(2).map(|pair| (pair[0], pair[1]));
    match (line.form, line.name) {
        (_, "MR" | "Xr") => pairs
            .take(1)
            .filter(|(_, section)| section.starts_with(char::is_alphanumeric))
            .collect(),
        (_, "BR" | "IR") => {
            pairs.filter_map(|(name, after)| Some((name, section_at(after)?))).collect()
        }
        (Form::Text, _) => {
            let fonts: Vec<_> = escapes(line.text).filter(|escape| escape.letter == 'f').collect();
            let reference = |pair: &[Escape<'s>]| {
                let name = &pair[0].after
                    [..pair[0].after.len() - pair[1].text.len() - pair[1].after.len()];
                Some((name, section_at(pair[1].after.trim_start_matches("\\|"))?))
                    .filter(|_| !name.is_empty() && !name.contains(' '))
            };
            fonts.windows(2).filter_map(reference).collect()
        }
        _ => Vec::new(),
    }
}

fn self_references(source: &Source<'_>, report: &mut Report<'_>) {
    let Some(own_section) =
        source.lines.iter().find(|line| line.name == "Dt").and_then(|title| title.words().nth(1))
    else {
        return;
    };

    let names: rustc_hash::FxHashSet<_> = source
        .lines
        .iter()
        .take_while(|line| line.name != "Nd")
        .filter(|line| line.name == "Nm")
        .filter_map(|line| line.words().next())
        .collect();
    for (name, section) in source.lines.iter().filter(|line| line.name == "Xr").flat_map(references)
    {
        if section == own_section && names.contains(name) {
            report.add(Rule::SelfReference, name, format_args!("{name}({section}) is this page"));
        }
    }
}

/// Checks the order and punctuation of the references that start a SEE ALSO section.
fn see_also(lines: &[Line<'_>], report: &mut Report<'_>) {
    let listed = lines
        .iter()
        .take_while(|line| line.name == "Xr")
        .map_while(|line| Some((line, references(line).pop()?)));
    let listed: Vec<_> = listed.collect();
    for (index, &(line, (name, section))) in listed.iter().enumerate() {
        let punctuation = line.words().skip(2).last().filter(|word| is_delimiter(word));
        match listed.get(index + 1) {
            Some(&(_, (next, next_section)))
                if (next_section, next.to_lowercase()) < (section, name.to_lowercase()) =>
            {
                report.add(
                    Rule::ReferenceList,
                    next,
                    format_args!("{next}({next_section}) belongs before {name}({section})"),
                );
            }
            Some(_) if punctuation != Some(",") => {
                report.add(Rule::ReferenceList, line.text, "no comma follows the reference")
            }
            None if lines.get(index + 1).is_none_or(|next| matches!(next.name, "Sh" | "Rs")) => {
                punctuation.into_iter().for_each(|sign| {
                    report.add(Rule::ReferenceList, sign, "punctuation follows the last reference")
                });
            }
            _ => {}
        }
    }
}
