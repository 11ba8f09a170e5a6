//! Rules for white space in text.

use rman_syntax::escapes;

use super::sections::is_standard_heading;
use crate::Rule;
use crate::finding::Repair;
use crate::report::{Report, Weight};
use crate::source::{Form, Line, Package, Source};

pub(super) fn check(source: &Source<'_>, report: &mut Report<'_>) {
    let mut has_tab_stops = false;
    for (index, line) in source.lines.iter().enumerate().filter(|(_, line)| !line.is_in_table) {
        has_tab_stops |= line.name == "ta";
        match line.form {
            Form::Blank if line.is_filled => {
                report.add(Rule::BlankLine, line.text, "a blank line is no paragraph")
            }
            Form::Text if line.is_filled && is_indented_macro(line.text) => report.add(
                Rule::IndentedMacro,
                line.text.trim_start(),
                "white space comes before the macro, so it is shown as text",
            ),
            Form::Text
                if line.is_filled && source.package == Package::Man && lacks_dot(line.text) =>
            {
                report.add(
                    Rule::IndentedMacro,
                    line.text,
                    "the macro has no dot, so it is shown as text",
                )
            }
            Form::Call if line.calls_macro() && line.rest.contains('\t') => {
                tab_in_arguments(line, has_tab_stops, report)
            }
            Form::Text if line.is_filled => {
                leading_space(&source.lines, index, report);
                filled_text(line, source.package, has_tab_stops, report)
            }
            _ => {}
        }
        if line.form == Form::Text || line.calls_macro() {
            trailing_space(line, report);
        }
    }
}

/// Authors often indent a line on purpose. It is a slip if the line goes on with a sentence.
fn leading_space(lines: &[Line<'_>], index: usize, report: &mut Report<'_>) {
    let (text, words) = (lines[index].text, lines[index].text.trim_start_matches(' '));
    if words.len() == text.len() || words.is_empty() {
        return;
    }
    let is_prose = |line: &Line<'_>| line.form == Form::Text && !line.text.starts_with(' ');
    let is_unfinished = |line: &Line<'_>| is_prose(line) && line.text.ends_with(char::is_lowercase);
    let is_slip = text.len() == words.len() + 1
        && words.starts_with(char::is_lowercase)
        && lines[..index].last().is_some_and(is_unfinished)
        && lines.get(index + 1).is_some_and(is_prose);
    let (message, weight) = match is_slip {
        true => ("the line starts with a space, which breaks the sentence", Weight::Noticeable),
        false => ("the line starts with a space", Weight::Usual),
    };
    report.add_weighted(Rule::LeadingSpace, &text[..text.len() - words.len()], message, weight);
}

fn filled_text(line: &Line<'_>, package: Package, has_tab_stops: bool, report: &mut Report<'_>) {
    let text = line.text;
    if !has_tab_stops {
        tab(text, report);
    }
    if package == Package::Mdoc
        && let Some(word) = second_sentence(text)
    {
        report.add(Rule::NewSentence, word, "a new sentence starts here");
    }
}

fn tab_in_arguments(line: &Line<'_>, has_tab_stops: bool, report: &mut Report<'_>) {
    match line.arguments().find(|argument| argument.text.contains('\t')) {
        Some(argument) if !argument.is_quoted => {
            report.add(Rule::TabInText, argument.text, "a tab does not separate arguments")
        }
        Some(argument) if line.is_filled && !has_tab_stops => tab(argument.text, report),
        _ => {}
    }
}

fn tab(text: &str, report: &mut Report<'_>) {
    if let Some(tab) = memchr::memchr(b'\t', text.as_bytes()) {
        report.add(Rule::TabInText, &text[tab..=tab], "there is a tab in filled text");
    }
}

fn is_indented_macro(text: &str) -> bool {
    let call = text.strip_prefix([' ', '\t']).and_then(|rest| rest.trim_start().strip_prefix('.'));
    call.is_some_and(|call| {
        matches!(
            call.split(' ').next(),
            Some("SH" | "SS" | "TP" | "PP" | "IP" | "RS" | "RE" | "B" | "BR" | "Sh" | "Pp" | "It")
        )
    })
}

fn lacks_dot(text: &str) -> bool {
    let heading = text.strip_prefix("SH ").map(|rest| rest.trim_matches('"'));
    matches!(text, "TP" | "PP") || heading.is_some_and(is_standard_heading)
}

/// The first letter of a sentence that follows another.
fn second_sentence(text: &str) -> Option<&str> {
    memchr::memchr_iter(b'.', text.as_bytes()).find_map(|dot| {
        let ends_word = matches!(text.as_bytes()[..dot], [.., a, b] if a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric());
        let is_abbreviation = ["Inc", "vs", "Dr", "Mr", "Ms", "St"].iter().any(|short| text[..dot].ends_with(short));
        let next = text[dot + 1..].strip_prefix(' ')?.trim_start_matches(' ');
        (ends_word && !is_abbreviation && next.starts_with(|first: char| first.is_ascii_uppercase())).then(|| &next[..1])
    })
}

fn trailing_space(line: &Line<'_>, report: &mut Report<'_>) {
    if !line.stands_alone || !line.text.ends_with([' ', '\t']) {
        return;
    }
    let kept = line.text.trim_end_matches([' ', '\t']);
    if kept.ends_with('\\') {
        return;
    }
    let space = &line.text[kept.len()..];
    let is_in_quotes =
        line.form == Form::Call && line.arguments().any(|argument| argument.lacks_quote);
    // The repair must not change the output. A tab takes room, and so does a space before an escape
    // that has no width.
    let is_certain = !kept.is_empty()
        && !space.contains('\t')
        && !is_in_quotes
        && escapes(kept).last().is_none_or(|last| {
            !last.after.is_empty()
                || last.letter == 'f' && !last.before.is_empty() && !last.before.ends_with(' ')
        });
    report.add_repairable(
        Rule::TrailingSpace,
        space,
        "the line ends in white space",
        is_certain.then(|| Repair::Replace(String::new())),
    );
}
