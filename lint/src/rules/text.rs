//! Rules for white space, backslashes and dashes in text.

use rman_syntax::{Escape, escapes};

use crate::Rule;
use crate::finding::Repair;
use crate::report::Report;
use crate::source::{Form, Line, Package, Source};

pub(super) fn check(source: &Source<'_>, report: &mut Report<'_>) {
    let mut has_tab_stops = false;
    for line in source.lines.iter().filter(|line| !line.is_in_table) {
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
            Form::Call if line.calls_macro() && line.rest.contains('\t') => {
                tab_in_arguments(line, has_tab_stops, report)
            }
            Form::Text if line.is_filled => {
                filled_text(line, source.package, has_tab_stops, report)
            }
            _ => {}
        }
        if line.form == Form::Text || line.calls_macro() {
            trailing_space(line, report);
            backslashes(line, report);
        }
        if source.package == Package::Man
            && (line.form == Form::Text || matches!(line.name, "B" | "BR" | "BI" | "RB" | "IP"))
        {
            option_hyphens(line, report);
        }
    }
}

fn filled_text(line: &Line<'_>, package: Package, has_tab_stops: bool, report: &mut Report<'_>) {
    let (text, words) = (line.text, line.text.trim_start_matches(' '));
    if words.len() < text.len() && !words.is_empty() {
        report.add(
            Rule::LeadingSpace,
            &text[..text.len() - words.len()],
            "the line starts with a space",
        );
    }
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

/// Finds a backslash that was meant literally but forms a valid escape sequence, as in `C:\new` or
/// `"\r\n"`.
pub(super) fn eaten_letter(text: &str) -> Option<&str> {
    let eats = |escape: &Escape<'_>| {
        let follows_drive = matches!(
            escape.before.as_bytes(),
            [.., b' ' | b'"' | b'(', b'A'..=b'Z', b':'] | [b'A'..=b'Z', b':']
        );
        let goes_on = escape.after.starts_with(|next: char| next.is_ascii_lowercase())
            || escape.name.starts_with(|next: char| next.is_ascii_lowercase());
        follows_drive
            && escape.letter.is_ascii_alphabetic()
            && escape.letter != 'e'
            && goes_on
            && (escape.letter != 'f' || escape.name.starts_with(char::is_lowercase))
            || escape.letter == 'r'
                && (escape.after.starts_with("\\n") || escape.after.starts_with(['"', '\'']))
            || escape.letter == 't'
                && escape.before.ends_with(['"', '\''])
                && escape.after.starts_with(['"', '\''])
    };
    let is_suspect =
        |at: usize| text[..at].ends_with(':') || text[at + 1..].starts_with(['r', 't']);
    memchr::memchr_iter(b'\\', text.as_bytes()).any(is_suspect).then_some(())?;
    escapes(text).find(eats).map(|escape| escape.text)
}

fn backslashes(line: &Line<'_>, report: &mut Report<'_>) {
    if let Some(escape) = eaten_letter(line.rest) {
        report.add(
            Rule::EatenText,
            escape,
            format_args!("'{escape}' is an escape sequence, and is not shown"),
        );
    }
}

/// Reports options that are typed with `-`, which may print as a hyphen that no shell accepts. Only
/// bold ones and those with two dashes count, because a lone `-x` in prose may be anything.
fn option_hyphens(line: &Line<'_>, report: &mut Report<'_>) {
    let text = line.rest;
    for at in memchr::memchr_iter(b'-', text.as_bytes()) {
        let (before, word) = text.split_at(at);
        let is_bold = before.ends_with("\\fB")
            || before.ends_with("\\f[B]")
            || line.name.starts_with('B') && before.trim_matches([' ', '"']).is_empty();
        let starts_word = is_bold
            || before.is_empty()
            || before.ends_with([' ', '"', '[', '(', '|'])
                && !before.ends_with("\\(")
                && !before.ends_with("*(");
        let dashes = match word.as_bytes() {
            [b'-', b'-', b'a'..=b'z', ..] if starts_word => &word[..2],
            [b'-', letter, ..] if is_bold && letter.is_ascii_alphabetic() => &word[..1],
            _ => continue,
        };
        let repair = Some(Repair::Replace("\\-".repeat(dashes.len())));
        report.add_repairable(
            Rule::OptionHyphen,
            dashes,
            "an option is written with '-', not '\\-'",
            repair,
        );
    }
}
