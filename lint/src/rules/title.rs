//! Rules for a page's title lines: man's `.TH`, and mdoc's `.Dd` (date), `.Dt` (title) and `.Os`
//! (system), and for the comment that names its preprocessors.

use crate::Rule;
use crate::report::{Report, Weight};
use crate::source::{Form, Line, Package, Source};

const MONTHS: &str =
    "January February March April May June July August September October November December";

pub(super) fn check(source: &Source<'_>, file: &str, report: &mut Report<'_>) {
    let wanted: &[&str] =
        if source.package == Package::Man { &["TH"] } else { &["Dd", "Dt", "Os"] };
    preprocessor_hint(source, report);
    let mut seen = vec![false; wanted.len()];
    let (mut has_heading, mut may_be_hidden) = (false, false);
    for line in source.lines.iter().filter(|line| !line.is_in_table) {
        has_heading |= matches!(line.name, "SH" | "Sh");
        may_be_hidden |= line.form == Form::Opaque && !has_heading;
        let Some(place) = wanted.iter().position(|&name| name == line.name) else { continue };
        if seen[place] {
            report.add(
                Rule::Prologue,
                line.head(),
                format_args!("this is a second '.{}'", line.name),
            );
        } else if has_heading {
            report.add(
                Rule::Prologue,
                line.head(),
                format_args!("'.{}' stands after a heading", line.name),
            );
        } else if let Some(later) = (place + 1..wanted.len()).find(|&later| seen[later]) {
            report.add(
                Rule::Prologue,
                line.head(),
                format_args!("'.{}' belongs before '.{}'", line.name, wanted[later]),
            );
        }
        seen[place] = true;
        match line.name {
            "TH" => man_title(line, file, report),
            "Dt" => _ = name_and_section(line, file, report),
            "Dd" => date(line, line.rest.trim().trim_matches('"'), report),
            _ => {}
        }
    }
    if let Some(missing) = seen.iter().position(|&is_seen| !is_seen).filter(|_| !may_be_hidden) {
        let place = source.lines.first().map_or("", |line| line.text);
        report.add(
            Rule::MissingTitle,
            place,
            format_args!("the page has no '.{}'", wanted[missing]),
        );
    }
}

/// man runs tbl and eqn only if a first line such as `'\" te` asks for them.
fn preprocessor_hint(source: &Source<'_>, report: &mut Report<'_>) {
    let hint = source.text.strip_prefix("'\\\" ").unwrap_or_default();
    let letters = hint.trim_start_matches(' ').split([' ', '\n', '-']).next().unwrap_or_default();
    let table = source.lines.iter().find(|line| line.name == "TS");
    let equation =
        source.lines.iter().find(|line| source.has_equations && line.text.starts_with(".EQ"));
    for (line, letter, what, rule) in [
        (table, 't', "tables", Rule::PreprocessorHint),
        (equation, 'e', "equations", Rule::EquationHint),
    ] {
        if let Some(line) = line.filter(|_| !letters.contains(letter)) {
            let message =
                format_args!("the page has {what}, but its first line is no '\\\" {letter}");
            report.add(rule, line.text, message);
        }
    }
}

fn man_title(line: &Line<'_>, file: &str, report: &mut Report<'_>) {
    if !name_and_section(line, file, report) {
        return;
    }
    let mut words = line.words().skip(2);
    date(line, words.next().unwrap_or_default(), report);
    if words.next().is_none() {
        report.add(Rule::MissingSource, line.head(), "the title names no project or package");
    } else if words.next().is_none_or(str::is_empty)
        && !line.words().nth(1).is_some_and(has_own_manual)
    {
        report.add(
            Rule::MissingSource,
            line.head(),
            "formatters know no manual for this section, and the title names none",
        );
    }
    if let Some(surplus) = words.next() {
        report.add(
            Rule::IgnoredArguments,
            surplus,
            "'.TH' takes five arguments; quote those that have spaces",
        );
    }
}

/// Whether formatters have a default name for a section's manual, such as "General Commands Manual"
/// for 1.
fn has_own_manual(section: &str) -> bool {
    matches!(section.as_bytes(), [b'1'..=b'9'] | b"3p")
}

/// Checks the name and the section in a title line. Returns whether it has both.
fn name_and_section(line: &Line<'_>, file: &str, report: &mut Report<'_>) -> bool {
    let mut words = line.words().map(|word| Some(word).filter(|word| !word.is_empty()));
    let (name, section) = (words.next().flatten(), words.next().flatten());
    let Some(section) = name.and(section) else {
        // A string may hold the whole title.
        if line.rest.contains("\\*") {
            return false;
        }
        let missing = if name.is_some() { "section" } else { "name" };
        report.add(Rule::MissingTitle, line.text, format_args!("the title has no {missing}"));
        return false;
    };
    let mut suffixes = file.rsplit('/').next().unwrap_or_default().rsplit('.').take(2);
    let of_file = suffixes
        .next()
        .filter(|&last| !matches!(last, "gz" | "bz2" | "xz" | "zst" | "in"))
        .or_else(|| suffixes.next());
    if let Some(of_file) =
        of_file.filter(|suffix| suffix.starts_with(|first: char| first.is_ascii_digit()))
        && section.starts_with(|first: char| first.is_ascii_alphanumeric())
        && section[..1] != of_file[..1]
    {
        report.add(
            Rule::SectionMismatch,
            section,
            format_args!("the title says section {section}, but the file's name says {of_file}"),
        );
    }
    true
}

fn date(line: &Line<'_>, date: &str, report: &mut Report<'_>) {
    if date.trim().is_empty() {
        // A date of `""` is left out on purpose, as for a reproducible build.
        let weight = if line.words().nth(2) == Some("") { Weight::Slight } else { Weight::Usual };
        report.add_weighted(Rule::MissingDate, line.head(), "the page has no date", weight);
    } else if !is_known_form(&date.replace("\\-", "-")) && !date.contains("\\*") {
        report.add(
            Rule::DateFormat,
            date,
            format_args!("'{date}' is not a full date in a known form"),
        );
    }
}

/// Whether a date is `2024-03-01`, `March 1, 2024`, or what CVS makes of `$Mdocdate$`.
fn is_known_form(date: &str) -> bool {
    let is_within =
        |text: &str, last: u32| text.parse().is_ok_and(|number| (1..=last).contains(&number));
    let is_month = |text: &str| {
        MONTHS
            .split(' ')
            .any(|month| text.eq_ignore_ascii_case(month) || text.eq_ignore_ascii_case(&month[..3]))
    };
    match date.split(['-', ' ']).filter(|part| !part.is_empty()).collect::<Vec<_>>()[..] {
        [first, ..] if first.starts_with("$Mdocdate") => true,
        [month, day, year] if is_month(month) => {
            day.strip_suffix(',').is_some_and(|day| is_within(day, 31)) && is_within(year, 9999)
        }
        [year, month, day] => {
            year.len() == 4 && is_within(year, 9999) && is_within(month, 12) && is_within(day, 31)
        }
        _ => false,
    }
}
