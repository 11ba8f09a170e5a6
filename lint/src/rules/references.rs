//! Rules for references to other pages, such as `.BR ls (1)` or mdoc's `.Xr ls 1`.

use rman_syntax::{Escape, escapes, plain_text, section_at};

use super::sections::heading_of;
use super::vocabulary::is_delimiter;
use crate::report::Report;
use crate::source::{Form, Line, Package, Source};
use crate::{PageExists, Rule};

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
