//! Rules for the names and arguments of requests and of man's macros.

use rman_syntax::escapes;

use crate::Rule;
use crate::finding::Repair;
use crate::report::{Report, Weight};
use crate::source::{Form, Line, Source};

pub(super) fn check(source: &Source<'_>, report: &mut Report<'_>) {
    for line in source.lines.iter().filter(|line| line.form == Form::Call) {
        name(line, report);
        request(line, report);
        if !(line.name == "IP" && report.has_within(Rule::IgnoredArguments, line.text)) {
            arguments(line, report);
        }

        if line.calls_macro() && line.rest.contains('"') {
            quotes(line, report);
        }
    }
    source.tested_names.iter().for_each(|name| defined_name(name, report));
    for line in &source.odd_comments {
        report.add(
            Rule::CommentStyle,
            line,
            "this calls a macro that does not exist, and is no comment",
        );
    }
}

/// Reports a name that is deprecated, or that some formatter lacks.
fn name(line: &Line<'_>, report: &mut Report<'_>) {
    let (name, head) = (line.name, line.head());
    let lacks = |report: &mut Report<'_>, formatter| {
        report.add(Rule::Unportable, head, format_args!("{formatter} lacks '.{name}'"))
    };
    match name {
        "HP" | "OP" | "PD" | "DT" | "AT" | "UC" | "Db" | "En" | "Es" | "Fr" | "Hf" | "Ot"
        | "Lp" | "Tn" | "Bt" | "Ud" => {
            report.add(Rule::DeprecatedMacro, head, format_args!("'.{name}' is deprecated"));
        }
        "MR" => lacks(report, "mandoc 1.14.6"),
        "di" | "da" | "box" | "boxa" | "ev" | "wh" | "dt" | "chop" | "substring" | "length"
        | "asciify" | "unformat" => lacks(report, "mandoc"),
        // These only index the page, so no reader misses them.
        "Tg" | "IX" => report.add_weighted(
            Rule::Unportable,
            head,
            format_args!("groff 1.23 lacks '.{name}'"),
            Weight::Slight,
        ),
        "hydefault" | "pchar" | "pcolor" | "pfp" | "phw" | "pline" | "pstream" | "pwh" => {
            lacks(report, "groff 1.23")
        }
        _ => {}
    }
    if line.rest.starts_with('\\')
        && !line.rest.starts_with("\\\n")
        && !matches!(line.rest, "\\}" | "\\{")
    {
        report.add(
            Rule::BadRequest,
            head,
            format_args!("an escape sequence runs into the name '{name}'"),
        );
    }
}

/// Reports surplus and missing arguments.
fn arguments(line: &Line<'_>, report: &mut Report<'_>) {
    let name = line.name;
    let most = match name {
        "PP" | "LP" | "P" | "br" | "nf" | "fi" | "EX" | "EE" | "YS" | "DT" | "Pp" | "El" | "Ed"
        | "Ef" | "Ek" | "Re" | "Rs" => 0,
        "RS" | "RE" | "HP" | "PD" | "UR" | "MT" | "sp" | "ft" | "Tg" | "Bf" | "Bk" => 1,
        "IP" | "OP" => 2,
        "MR" | "Dt" => 3,
        "BR" | "BI" | "IB" | "IR" | "RB" | "RI" => return alternation(line, report),
        _ => return,
    };
    if let Some(surplus) = line.words().nth(most) {
        // A surplus number is a habit from other packages. Unlike a word, it was not meant to be
        // printed.
        let rule = if surplus.contains(char::is_alphabetic)
            && !surplus.starts_with(|first: char| first.is_ascii_digit())
        {
            Rule::IgnoredArguments
        } else {
            Rule::NeedlessArgument
        };
        report.add(
            rule,
            surplus,
            format_args!(
                "'.{name}' takes {}, so the line is dropped from '{surplus}' on",
                ["no arguments", "one argument", "two arguments", "three arguments"][most]
            ),
        );
    } else if matches!(name, "UR" | "MT" | "OP" | "MR") && !line.has_arguments() {
        report.add(Rule::MissingArgument, line.head(), format_args!("'.{name}' needs an argument"));
    }
}

/// Reports mistakes in definitions and indents that a formatter accepts in silence.
fn request(line: &Line<'_>, report: &mut Report<'_>) {
    let (name, mut words) = (line.name, line.words());
    match name {
        "de" | "ds" | "as" | "nr" | "rr" | "rm" | "rn" | "als" | "tr" => match words.next() {
            None => report.add(
                Rule::MissingArgument,
                line.head(),
                format_args!("'.{name}' needs an argument"),
            ),
            Some(_) if name == "tr" => {}
            Some(own) if name == "nr" && words.next().is_none() && !own.contains(['\t', '\\']) => {
                report.add(Rule::MissingArgument, line.text, "'.nr' needs a value")
            }
            Some(own) => defined_name(own, report),
        },
        "TP" | "HP" | "IP" => {
            let is_negative = |width: &&str| {
                width.starts_with('-')
                    && width[1..].starts_with(|first: char| first.is_ascii_digit())
            };
            let is_text = |width: &str| {
                width.starts_with("\\f")
                    || width
                        .trim_start_matches("\\-")
                        .trim_start_matches('-')
                        .split('\\')
                        .next()
                        .is_some_and(|word| word.starts_with(char::is_alphabetic))
            };
            match words.nth(usize::from(name == "IP")) {
                Some(width) if is_negative(&width) => {
                    report.add(Rule::Unportable, width, "formatters differ on a negative indent")
                }
                Some(text) if is_text(text) => report.add(
                    Rule::IgnoredArguments,
                    text,
                    format_args!("'.{name}' takes '{text}' for an indent, and drops it"),
                ),
                _ => {}
            }
        }
        _ => {}
    }
}

fn defined_name(name: &str, report: &mut Report<'_>) {
    if name.contains('\t') {
        report.add(Rule::BadRequest, name, "only a space can end a name");
    } else if escapes(name).any(|escape| !"*n$\n{".contains(escape.letter)) {
        report.add(Rule::BadRequest, name, "a name cannot hold an escape sequence");
    }
}

/// Checks a macro such as `.BR`, which sets its arguments in two alternating fonts.
fn alternation(line: &Line<'_>, report: &mut Report<'_>) {
    match line.words().take(2).count() {
        0 => report.add(
            Rule::MissingArgument,
            line.head(),
            format_args!("'.{}' needs arguments; it does not apply to the next line", line.name),
        ),
        1 if line.rest.contains('(')
            && line.rest.trim_end_matches([',', '.', ' ']).ends_with(')') =>
        {
            report.add_weighted(
                Rule::SingleArgument,
                line.name,
                format_args!(
                    "'.{}' has only one argument; is a space missing before '('?",
                    line.name
                ),
                if line.rest.contains('"') || line.rest.contains("()") {
                    Weight::Usual
                } else {
                    Weight::Noticeable
                },
            )
        }
        1 => {
            let is_plain = !line.rest.contains('"') && !line.rest.replace("\\-", "").contains('\\');
            let single =
                Some(&line.name[..1]).filter(|&font| font != "R" && is_plain && line.stands_alone);
            let repair = single.map(|font| Repair::Replace(font.into()));
            report.add_repairable(
                Rule::SingleArgument,
                line.name,
                format_args!("'.{}' has only one argument", line.name),
                repair,
            );
        }
        _ => {}
    }
}

fn quotes(line: &Line<'_>, report: &mut Report<'_>) {
    if let Some(argument) = line.arguments().last().filter(|argument| argument.lacks_quote) {
        let is_certain = line.stands_alone
            && !argument.text.is_empty()
            && !argument.text.ends_with(['\\', ' ', '"']);
        let repair = is_certain.then_some(Repair::Append("\""));
        report.add_repairable(
            Rule::UnclosedQuote,
            argument.text,
            "the argument has no closing quote",
            repair,
        );
    }
}
