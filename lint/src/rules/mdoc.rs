//! Rules for the arguments of mdoc's macros, and for its lists (`.Bl`, `.It`) and displays (`.Bd`).

use super::vocabulary::{is_callable, is_delimiter, is_parsed};
use crate::Rule;
use crate::report::Report;
use crate::source::{Form, Line, Source};

const LIST_KINDS: [&str; 11] = [
    "-tag", "-hang", "-bullet", "-dash", "-hyphen", "-enum", "-ohang", "-inset", "-diag", "-item",
    "-column",
];
const DISPLAY_KINDS: [&str; 5] = ["-literal", "-unfilled", "-filled", "-ragged", "-centered"];

pub(super) fn check(source: &Source<'_>, report: &mut Report<'_>) {
    // The kind of each open list, and how many columns it has.
    let mut lists: Vec<(&str, usize)> = Vec::new();
    for (index, line) in source.lines.iter().enumerate().filter(|(_, line)| line.calls_macro()) {
        let next = source.lines.get(index + 1);
        match line.name {
            "Bl" => {
                lists.push(block_options(line, &LIST_KINDS, report));
                first_in_list(next, lists[lists.len() - 1].0, report);
            }
            "El" => _ = lists.pop(),
            "Bd" => _ = block_options(line, &DISPLAY_KINDS, report),
            "It" => lists.last().into_iter().for_each(|&list| item(line, next, list, report)),
            "Sm" => {
                if let Some(word) =
                    line.words().next().filter(|&word| !matches!(word, "on" | "off"))
                {
                    report.add(Rule::UnknownArgument, word, "'.Sm' takes 'on' or 'off'");
                }
            }
            "Ta" => report.add(
                Rule::MisplacedMacro,
                line.head(),
                "groff needs 'Ta' on the line of its '.It'",
            ),
            _ => {}
        }
        if is_parsed(line.name)
            && !(line.name == "It" && lists.last().is_some_and(|list| list.0 == "-diag"))
        {
            phrase(line, report);
        }
    }
}

/// Checks the options of a list or display. Returns its kind, such as `-tag`, and its number of
/// columns.
fn block_options<'s>(line: &Line<'s>, kinds: &[&str], report: &mut Report<'_>) -> (&'s str, usize) {
    let (mut kind, mut seen, mut columns) = (None, Vec::new(), 0);
    let mut words = line.words().peekable();
    while let Some(word) = words.next() {
        if kinds.contains(&word) {
            match kind.replace(word) {
                Some(first) => report.add(
                    Rule::ListOptions,
                    word,
                    format_args!("the block is already of the kind {first}"),
                ),
                None if !seen.is_empty() => report.add(
                    Rule::ListOptions,
                    word,
                    "groff needs the kind before the other options",
                ),
                None => {}
            }
        } else if matches!(word, "-width" | "-offset" | "-compact") {
            if seen.contains(&word) {
                report.add(Rule::ListOptions, word, format_args!("{word} is given twice"));
            } else {
                seen.push(word);
            }
            if word != "-compact"
                && words
                    .next_if(|&value| !matches!(value, "-width" | "-offset" | "-compact"))
                    .is_none_or(str::is_empty)
            {
                report.add(Rule::ListOptions, word, format_args!("{word} has no value"));
            }
        } else {
            columns += 1;
        }
    }
    match (kind, seen.iter().find(|&&option| option == "-width")) {
        (Some(kind @ "-tag"), None) => report.add(
            Rule::ListOptions,
            kind,
            "the list has no -width, and formatters differ on the default",
        ),
        (Some(kind @ ("-column" | "-diag" | "-ohang" | "-inset" | "-item")), Some(width)) => {
            report.add(Rule::ListOptions, width, format_args!("a {kind} list ignores -width"))
        }
        _ => {}
    }
    (kind.unwrap_or_default(), columns)
}

fn first_in_list(first: Option<&Line<'_>>, kind: &str, report: &mut Report<'_>) {
    let is_content = |line: &&Line<'_>| {
        line.form == Form::Text
            || line.calls_macro() && !matches!(line.name, "It" | "El" | "Sm" | "Tg")
    };
    if let Some(line) = first.filter(is_content).filter(|_| kind != "-column") {
        report.add(Rule::MisplacedMacro, line.text, "this stands in a list before its first '.It'");
    }
}

fn item(
    line: &Line<'_>,
    next: Option<&Line<'_>>,
    (kind, columns): (&str, usize),
    report: &mut Report<'_>,
) {
    match kind {
        "-tag" | "-hang" | "-ohang" | "-inset" | "-diag" if !line.has_arguments() => {
            report.add(Rule::MissingArgument, line.head(), "the item has no tag")
        }
        "-bullet" | "-dash" | "-hyphen" | "-enum" | "-item" if line.has_arguments() => report.add(
            Rule::IgnoredArguments,
            line.rest.trim_start(),
            format_args!("an item of a {kind} list has no tag"),
        ),
        "-bullet" | "-dash" | "-hyphen" | "-enum"
            if next.is_none_or(|next| matches!(next.name, "It" | "El")) =>
        {
            report.add(Rule::EmptyBlock, line.head(), "the item is empty")
        }
        "-column" => {
            let cells = 1
                + line.rest.trim().matches('\t').count()
                + line.words().filter(|&word| word == "Ta").count();
            if cells > columns + 1 {
                report.add(
                    Rule::ListOptions,
                    line.head(),
                    format_args!("the row has {cells} cells, but the list has {columns} columns"),
                );
            }
        }
        _ => {}
    }
}

/// Checks each macro on a line, with its words. In mdoc an argument can call another macro, as in
/// `.Op Fl a`.
fn phrase(line: &Line<'_>, report: &mut Report<'_>) {
    let (mut name, mut words) = (line.name, Vec::new());
    for argument in line.arguments() {
        if !argument.is_quoted && is_callable(argument.text) {
            words_of_macro(name, &words, Some(argument.text), report);
            name = argument.text;
            words.clear();
        } else if !is_delimiter(argument.text) || words.len() == 1 && name == "Xr" {
            words.push(argument.text);
        }
    }
    words_of_macro(name, &words, None, report);
}

fn words_of_macro(name: &str, words: &[&str], next: Option<&str>, report: &mut Report<'_>) {
    match (name, words) {
        (
            "Ad" | "Cd" | "Cm" | "Dv" | "Em" | "Er" | "Ev" | "Fa" | "Ic" | "Li" | "Ms" | "Sy"
            | "Sx" | "Va" | "Vt" | "Xr" | "Fn" | "In" | "Lk" | "St",
            [],
        ) => match next {
            Some(next) => report.add(
                Rule::EmptyMacro,
                name,
                format_args!("'{name}' gets no word, for '{next}' is taken for a macro"),
            ),
            None => report.add(Rule::EmptyMacro, name, format_args!("'{name}' gets no word")),
        },
        ("Xr", [page] | [page, "." | "," | ")" | ";" | ":", ..]) => {
            report.add(Rule::MissingArgument, page, "the reference has no section")
        }
        ("Fl", [flag, ..])
            if flag.len() == 2 && flag.starts_with('-') && flag.ends_with(char::is_alphabetic) =>
        {
            report.add(
                Rule::UnknownArgument,
                flag,
                format_args!("'Fl' adds a dash, so this prints -{flag}"),
            )
        }
        ("Fn" | "Fo", [function, ..]) if function.ends_with("()") => report.add(
            Rule::AttachedPunctuation,
            function,
            format_args!("'{name}' adds the parentheses itself"),
        ),
        ("Ar" | "Cm" | "Dv" | "Er" | "Ev" | "Fl" | "Nm" | "Pa" | "Va" | "Xr", [.., last]) => {
            if let [.., before, b',' | b';' | b'.'] = last.as_bytes()
                && next != Some("Ns")
                && before.is_ascii_alphanumeric()
                && !last.contains(' ')
            {
                report.add(
                    Rule::AttachedPunctuation,
                    &last[last.len() - 1..],
                    format_args!("the punctuation is part of '{last}'"),
                );
            }
        }
        _ => {}
    }
}
