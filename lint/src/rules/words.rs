//! Rules for words that reach the reader garbled.

use crate::Rule;
use crate::report::Report;
use crate::source::{Form, Line, Package, Source};

/// Words that are never the end of another word, as `ing` is in `.BR fork ing`.
const WHOLE_WORDS: [&str; 22] = [
    "and", "are", "be", "can", "command", "flag", "for", "from", "function", "has", "is", "may",
    "of", "option", "options", "should", "that", "the", "which", "will", "with", "when",
];
const ENTITIES: [&str; 9] =
    ["&amp;", "&lt;", "&gt;", "&quot;", "&apos;", "&nbsp;", "&#39;", "&mdash;", "&ndash;"];

pub(super) fn check(source: &Source<'_>, report: &mut Report<'_>) {
    let alternates =
        |line: &&Line<'_>| matches!(line.name, "BR" | "BI" | "IB" | "IR" | "RB" | "RI");
    if source.package == Package::Man {
        source.lines.iter().filter(alternates).for_each(|line| run_together(line, report));
    }
    entities(source, report);
}

/// `.BR never shake it` prints "nevershakeit", since the macro puts no spaces between arguments.
fn run_together(line: &Line<'_>, report: &mut Report<'_>) {
    let is_word = |word: &str| {
        let word = word.trim_end_matches(['.', ',', ';']);
        word.len() > 1 && word.bytes().all(|byte| byte.is_ascii_lowercase())
    };
    let ends_word = |text: &str| text.ends_with(|last: char| last.is_alphanumeric() || last == ')');
    let (mut previous, mut words_in_a_row) = ("", 0);
    for argument in line.arguments() {
        let word = argument.text;
        words_in_a_row = if is_word(word) && !argument.is_quoted { words_in_a_row + 1 } else { 0 };
        let is_whole =
            !argument.is_quoted && WHOLE_WORDS.contains(&word.trim_end_matches(['.', ',']));
        // In `.BI \-c command` and `.BI \-o option` the second word is a value.
        let is_value = line.name == "BI" && previous.starts_with("\\-");
        if words_in_a_row > 2
            || is_whole && ends_word(previous) && !previous.contains("\\0") && !is_value
        {
            let message = format_args!("no space comes between '{previous}' and '{word}'");
            return report.add(Rule::RunTogether, word, message);
        }
        previous = word;
    }
}

fn entities(source: &Source<'_>, report: &mut Report<'_>) {
    let starts = memchr::memchr_iter(b'&', source.text.as_bytes()).map(|at| &source.text[at..]);
    let entity =
        |rest: &'_ str| ENTITIES.iter().find(|own| rest.starts_with(**own)).map(|own| own.len());
    let mut found = starts.filter_map(|rest| Some(&rest[..entity(rest)?])).peekable();
    // A page about markup means its entities.
    let is_about_markup =
        || ["HTML", "XML", "SGML", "entit"].iter().any(|own| source.text.contains(own));
    if found.peek().is_none() || is_about_markup() {
        return;
    }
    for entity in found {
        let is_shown = |line: &Line<'_>| line.form == Form::Text || line.calls_macro();
        let is_escape = source.text[..source.offset_of(entity)].ends_with('\\');
        if !is_escape && source.line_with(entity).is_some_and(is_shown) {
            report.add(Rule::HtmlEntity, entity, format_args!("'{entity}' is shown as it stands"));
        }
    }
}
