//! Turning the problems that the interpreter met while running the page into findings, each with
//! its rule and column.

use rman_parser::Problem;
use rman_syntax::escapes;
use rustc_hash::FxHashSet;

use super::pasting::is_meant_literally;
use super::vocabulary;
use crate::finding::Repair;
use crate::report::{Report, Weight};
use crate::source::{Form, Line, Package, Source};
use crate::{Finding, Level, Rule};

pub(crate) fn check(source: &Source<'_>, found: &[rman_parser::Finding], report: &mut Report<'_>) {
    let mut unknown = FxHashSet::default();
    let (mut garbled_line, mut has_failed_list) = (None, false);
    for rman_parser::Finding { span, problem } in found {
        let Some(rule) = rule_of(problem) else { continue };
        let Some(physical) =
            source.physical_line(span.line.max(1)).filter(|_| span.file == report.file)
        else {
            if rule.level() == Level::Error && !matches!(problem, Problem::UndefinedRegister(_)) {
                report.elsewhere.push(Finding::of_line(
                    rule,
                    &span.file,
                    span.line,
                    &problem.to_string(),
                ));
            }
            continue;
        };
        let line = source.line_with(physical);
        let shows_text = line.is_some_and(|line| line.form == Form::Text || line.calls_macro());
        has_failed_list |= *problem == Problem::ListWithoutKind;
        match problem {
            // `.Tg` and `.IX` print nothing in any formatter. Another rule reports them as
            // unportable.
            Problem::UndefinedMacro(name) if name == "Tg" || name == "IX" => {}
            Problem::ItemOutsideList | Problem::NotOpen("El", _) if has_failed_list => {}
            Problem::NotANumber if report.has_within(Rule::IgnoredArguments, physical) => {}
            Problem::UndefinedMacro(name) if line.is_some_and(|line| line.name == name) => {
                _ = unknown.insert(name.as_str())
            }
            // Macro definitions often rely on an undefined name being empty, so only the page's own
            // text is reported.
            Problem::UndefinedMacro(_)
                if line.is_none_or(|line| line.form != Form::Opaque || !line.stands_alone) => {}
            Problem::UndefinedString(_)
            | Problem::UndefinedRegister(_)
            | Problem::UndefinedColor(_)
                if !shows_text => {}
            Problem::UndefinedRegister(_) if !physical.contains("\\n") => {}
            Problem::UnclosedEnclosure | Problem::UnclosedFunction | Problem::UnendedDiversion
                if report.has(Rule::UnclosedBlock) => {}
            Problem::UnendedBranch if report.has(Rule::UnendedCondition) => {}
            Problem::MissingArgumentOnLine if report.has_within(Rule::EmptyMacro, physical) => {}
            Problem::MissingName if report.has_within(Rule::MissingArgument, physical) => {}
            // One stray backslash garbles the rest of its line, so a line gets only one such
            // finding.
            _ if matches!(rule, Rule::EatenText | Rule::BrokenEscape)
                && (garbled_line.replace(span.line) == Some(span.line)
                    || escapes(physical).any(|own| is_meant_literally(&own))) => {}
            // Breaking an address or a path would keep it from being copied.
            Problem::UnbreakableLine | Problem::UnadjustedLine
                if has_address(source, span.line) =>
            {
                report.add_weighted(
                    rule,
                    place(problem, physical, line),
                    message(problem),
                    Weight::Slight,
                )
            }
            _ => report.add(rule, place(problem, physical, line), message(problem)),
        }
    }
    // The interpreter reports an unknown macro once, but every line that calls it is lost.
    let is_dropped = |line: &&Line<'_>| {
        line.form == Form::Call && line.name.starts_with(|first: char| !first.is_ascii())
            || !unknown.is_empty() && unknown.contains(line.name)
    };
    for line in source.lines.iter().filter(is_dropped) {
        unknown_macro(line, source.package, report);
    }
}

/// Whether a long address or path is in a line or just before it. The formatter notices a long word
/// only when the next one comes.
fn has_address(source: &Source<'_>, line: u32) -> bool {
    const LONG: usize = 30;
    let lines = (line.saturating_sub(2)..=line).filter_map(|number| source.physical_line(number));
    lines.flat_map(|line| line.split(' ')).any(|word| word.len() > LONG && word.contains('/'))
}

fn rule_of(problem: &Problem) -> Option<Rule> {
    use Problem::*;
    Some(match problem {
        Message(_) | TableRowTooTall => return None,
        Limit(_) | MissingPackage(_) | Aborted(_) => Rule::Unformattable,
        MissingText { .. } => Rule::MissingFile,
        // Which macro files there are depends on the reader's system.
        UnreadableFile { .. } => return None,
        UnendedDefinition => Rule::UnendedDefinition,
        UnendedBranch => Rule::UnendedCondition,
        UndefinedMacro(_) => Rule::UnknownMacro,
        UndefinedString(_) => Rule::UndefinedName,
        UndefinedRegister(name) if name.len() > 2 => Rule::UndefinedName,
        UnadjustedLine => Rule::ShortLine,
        UnknownArgument("library", _) => Rule::UnknownLibrary,
        UnknownEscape(sign) if !sign.is_alphanumeric() => Rule::NeedlessEscape,
        UnknownEscape(_) | UndefinedRegister(_) | UndefinedColor(_) => Rule::EatenText,
        EscapeWithoutName | EscapeWithoutBracket | InvalidDelimiter(_) | MissingDelimiter
        | MismatchedDelimiter | UnendedEmbedding => Rule::BrokenEscape,
        UndefinedCharacter(_) => Rule::UnknownCharacter,
        UnknownFont(_) => Rule::UnknownFont,
        IgnoredArguments => Rule::IgnoredArguments,
        TableFormat(_) => Rule::TableFormat,
        UnendedTextBlock | SurplusEntries | EntryUnderRule => Rule::TableCell,
        Equation(_) | UnendedEquation | UnendedInlineEquation(_) => Rule::Equation,
        NotClosed(..) | UnclosedFunction | UnclosedEnclosure | UnendedDiversion => {
            Rule::UnclosedBlock
        }
        NotOpen(..) | UnopenedEnclosure => Rule::StrayEnd,
        ItemOutsideList | FieldOutsideCitation => Rule::MisplacedMacro,
        MissingName | MissingArgument(_) | MissingArgumentOnLine | MissingStd | ListWithoutKind => {
            Rule::MissingArgument
        }
        UnknownArgument(..) => Rule::UnknownArgument,
        UnsafeRequest => Rule::UnsafeRequest,
        Unprocessed(_) => Rule::Unportable,
        UnbreakableLine => Rule::UnbreakableLine,
        TableTooWide => Rule::WideTable,
        _ => Rule::BadRequest,
    })
}

fn message(problem: &Problem) -> String {
    match problem {
        Problem::UnknownEscape(shown) => format!("the backslash before '{shown}' is dropped"),
        Problem::UndefinedRegister(name) if name.len() <= 2 => {
            format!("'\\n' takes '{name}' for a register, and prints 0")
        }
        Problem::UndefinedColor(name) => {
            format!("'{name}' is taken for the name of a color, and is dropped")
        }
        Problem::UnadjustedLine => "a long word leaves a line with nothing to stretch".into(),
        Problem::UnbreakableLine => "a word is too long for the line".into(),
        Problem::Unprocessed(program) => {
            format!("mandoc and rman have no {program}, and show its source")
        }
        _ => problem.to_string(),
    }
}

/// The part of a line that a problem is about.
fn place<'s>(problem: &Problem, physical: &'s str, line: Option<&Line<'s>>) -> &'s str {
    let escape = |letters: &[char], name: Option<&str>| {
        // One escape may stand in the argument of another, as in `\w'\fBword'`.
        escapes(physical)
            .flat_map(|outer| [outer].into_iter().chain(escapes(outer.name)))
            .find(|escape| {
                letters.contains(&escape.letter) && name.is_none_or(|name| escape.name == name)
            })
            .map(|escape| escape.text)
    };
    let part = match problem {
        Problem::UnknownEscape(letter) => escape(&[*letter], None),
        Problem::UndefinedRegister(_) => escape(&['n'], None),
        Problem::UndefinedColor(_) => escape(&['m', 'M'], None),
        Problem::UndefinedString(name) => escape(&['*'], Some(name)),
        Problem::UnknownFont(name) => escape(&['f'], Some(name)),
        Problem::UndefinedCharacter(name) => escape(&['(', '['], Some(name)),
        Problem::UnknownArgument(_, text) => physical.matches(text.as_str()).next(),
        Problem::UnbreakableLine | Problem::UnadjustedLine => {
            physical.split(' ').max_by_key(|word| word.len())
        }
        Problem::NotClosed(..) | Problem::NotOpen(..) => line.map(Line::head),
        _ => None,
    };
    part.unwrap_or(physical)
}

fn unknown_macro(line: &Line<'_>, package: Package, report: &mut Report<'_>) {
    let (name, head) = (line.name, line.head());
    let could_be_macro =
        head.starts_with('.') && name.bytes().all(|byte| byte.is_ascii_alphanumeric());
    if could_be_macro && vocabulary::is_foreign(name, package) {
        let other = if package == Package::Man { "mdoc" } else { "man" };
        report.add(
            Rule::UnknownMacro,
            head,
            format_args!("'.{name}' is a macro of {other}, which this page does not use"),
        );
    } else if let Some(own) = vocabulary::for_macro_of_ms(name, package).filter(|_| could_be_macro)
    {
        let message = format_args!("'.{name}' is a macro of ms; in a manual page, use '{own}'");
        report.add(Rule::UnknownMacro, head, message);
    } else if could_be_macro
        && (name.len() <= 3 && head.len() == name.len() + 1
            || line.calls_macro() && !name.contains(char::is_lowercase))
    {
        let nearest = (name.len() <= 4).then(|| vocabulary::nearest(name, package)).flatten();
        let hint =
            nearest.map(|nearest| format!("; did you mean '.{nearest}'?")).unwrap_or_default();
        report.add(Rule::UnknownMacro, head, format_args!("there is no macro '.{name}'{hint}"));
    } else if let Some(known) = ["SH", "SS", "BR", "BI", "IR", "B"]
        .into_iter()
        .find(|&known| package == Package::Man && head.starts_with('.') && name.starts_with(known))
    {
        report.add(
            Rule::UnknownMacro,
            head,
            format_args!("there is no macro '.{name}'; is a space missing after '.{known}'?"),
        );
    } else {
        // A line that starts with a word in single quotes is surely text. One that starts with a
        // dot may also be a misspelt macro or a comment, so it is not repaired.
        let is_text =
            head.starts_with('\'') && line.text[1..].contains('\'') && !name.starts_with('\'');
        let repair = (is_text && line.stands_alone).then_some(Repair::Prepend("\\&"));
        report.add_repairable(
            Rule::TextAsRequest,
            head,
            format_args!("the line is dropped, because it starts with \"{}\"", &head[..1]),
            repair,
        );
    }
}
