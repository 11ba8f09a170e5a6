//! Rules for what a reader copies: the backslashes, dashes and quotes of options and examples.

use rman_syntax::{Escape, escapes, plain_text};
use unicode_width::UnicodeWidthStr;

use crate::Rule;
use crate::finding::Repair;
use crate::report::Report;
use crate::source::{Form, Line, Package, Source};

/// An unfilled line this wide is about 30 columns too long, even at the least indent.
const FAR_TOO_WIDE: usize = 100;

pub(super) fn check(source: &Source<'_>, report: &mut Report<'_>) {
    let mut has_wide_line = false;
    for line in source.lines.iter().filter(|line| !line.is_in_table) {
        if line.form == Form::Text || line.calls_macro() {
            special_characters(line, report);
        }
        if source.package == Package::Man
            && (line.form == Form::Text || matches!(line.name, "B" | "BR" | "BI" | "RB" | "IP"))
        {
            option_hyphens(line, report);
        }
        // One finding is enough for an example.
        has_wide_line =
            !line.is_filled && (has_wide_line || is_example(line) && wide_line(line, report));
    }
}

fn is_example(line: &Line<'_>) -> bool {
    line.form == Form::Text && !line.is_filled
}

/// What may go wrong with a character, whether it is written as it stands or as an escape.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Suspect {
    Backslash,
    Dash,
    Accent,
    CurlyQuote,
}

/// Reports the first fault of each kind in a line.
fn special_characters(line: &Line<'_>, report: &mut Report<'_>) {
    let text = line.rest;
    let mut reported = Vec::new();
    let mut check = |suspect, place: &str, before: &str, after: &str| {
        let fault = match suspect {
            _ if reported.contains(&suspect) => None,
            Suspect::Backslash if place == "\\\n" => Some((
                Rule::EatenText,
                "the backslash is not shown, and joins this line to the next".into(),
            )),
            Suspect::Backslash => Some((
                Rule::EatenText,
                format!("'{place}' is an escape sequence, and is not shown"),
            )),
            Suspect::Dash => starts_option(line, before, after)
                .then(|| (Rule::TypographicDash, format!("the option starts with '{place}'"))),
            Suspect::Accent => {
                Some((Rule::TypographicQuote, "this is an acute accent, and no apostrophe".into()))
            }
            // Other lines of an example may be a program's output, which can have any quotes.
            Suspect::CurlyQuote => (is_example(line) && is_in_command(before))
                .then(|| (Rule::TypographicQuote, "a command has a curly quote".into())),
        };
        if let Some((rule, message)) = fault {
            report.add(rule, place.trim_end_matches('\n'), message);
            reported.push(suspect);
        }
    };
    for escape in escapes(text) {
        let suspect = match (escape.letter, escape.name) {
            ('(' | '[', "en" | "em" | "hy" | "mi") => Suspect::Dash,
            ('(' | '[', "lq" | "rq" | "oq" | "cq") => Suspect::CurlyQuote,
            ('\'', _) => Suspect::Accent,
            _ if is_meant_literally(&escape) || is_example(line) && is_lost_in_example(&escape) => {
                Suspect::Backslash
            }
            _ => continue,
        };
        check(suspect, escape.text, escape.before, escape.after);
    }
    let non_ascii = if text.is_ascii() { "" } else { text };
    for (at, place) in non_ascii.match_indices(['–', '—', '‐', '−', '“', '”', '‘', '’'])
    {
        let suspect =
            if "–—‐−".contains(place) { Suspect::Dash } else { Suspect::CurlyQuote };
        check(suspect, place, &text[..at], &text[at + place.len()..]);
    }
}

/// Whether a backslash was meant literally but forms a valid escape sequence, as in `C:\new` or
/// `"\r\n"`.
pub(super) fn is_meant_literally(escape: &Escape<'_>) -> bool {
    let Escape { letter, name, before, after, .. } = *escape;
    let follows_drive = matches!(
        before.as_bytes(),
        [.., b' ' | b'"' | b'(', b'A'..=b'Z', b':'] | [b'A'..=b'Z', b':']
    );
    let goes_on =
        || [after, name].iter().any(|own| own.starts_with(|next: char| next.is_ascii_lowercase()));
    follows_drive
        && letter.is_ascii_alphabetic()
        && letter != 'e'
        && goes_on()
        && (letter != 'f' || name.starts_with(char::is_lowercase))
        || letter == 'r' && (after.starts_with("\\n") || after.starts_with(['"', '\'']))
        || matches!(letter, 't' | '0')
            && before.ends_with(['"', '\''])
            && after.starts_with(['"', '\''])
}

/// Whether an escape is C's tab, or a shell's continuation. An author who joins two lines of the
/// source on purpose does not indent the second.
fn is_lost_in_example(Escape { letter, before, after, .. }: &Escape<'_>) -> bool {
    *letter == 't' || *letter == '\n' && before.ends_with(' ') && after.starts_with([' ', '\t'])
}

/// Whether a dash stands where only that of an option would: in bold, or in an example.
fn starts_option(line: &Line<'_>, before: &str, after: &str) -> bool {
    let outside = before.trim_end_matches("\\fB").trim_end_matches("\\f[B]");
    let starts_word = outside.is_empty() || outside.ends_with([' ', '"', '[', '|']);
    (is_example(line) && before.ends_with(' ') || starts_bold(line, before) && starts_word)
        && after.starts_with(|next: char| next.is_ascii_alphabetic())
}

/// Whether the start of a line is a prompt and a command, with no comment yet.
fn is_in_command(before: &str) -> bool {
    /// Reading no more keeps a line of a million quotes from taking quadratic time.
    const LONGEST: usize = 200;
    let start = &before[..before.floor_char_boundary(LONGEST)];
    plain_text(start).trim_start().starts_with("$ ") && !start.contains(" # ")
}

fn starts_bold(line: &Line<'_>, before: &str) -> bool {
    before.ends_with("\\fB")
        || before.ends_with("\\f[B]")
        || line.name.starts_with('B') && before.trim_matches([' ', '"']).is_empty()
}

/// Reports options that are typed with `-`, which may print as a hyphen that no shell accepts. Only
/// bold ones and those with two dashes count, because a lone `-x` in prose may be anything.
fn option_hyphens(line: &Line<'_>, report: &mut Report<'_>) {
    let text = line.rest;
    for at in memchr::memchr_iter(b'-', text.as_bytes()) {
        let (before, word) = text.split_at(at);
        if before.ends_with(r"\-\") {
            inner_hyphen(&word[1..], report);
            continue;
        }
        let is_bold = starts_bold(line, before);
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
            "an option starts with '-' where '\\-' belongs",
            repair,
        );
    }
}

/// Reports the `-` in `\-\-dry-run`, given what follows the two dashes. It is not repaired, because
/// that would move a line break.
fn inner_hyphen(mut rest: &str, report: &mut Report<'_>) {
    let is_letter = |own: char| own.is_ascii_alphanumeric();
    while rest.starts_with(is_letter) {
        rest = rest.trim_start_matches(is_letter);
        if rest.strip_prefix('-').is_some_and(|after| after.starts_with(is_letter)) {
            report.add(
                Rule::OptionHyphen,
                &rest[..1],
                "an option has '-' inside where '\\-' belongs",
            );
        }
        rest = rest.strip_prefix(r"\-").unwrap_or_default();
    }
}

/// Returns whether the line is reported. An address or a key cannot be broken, so it is let be.
fn wide_line(line: &Line<'_>, report: &mut Report<'_>) -> bool {
    let text = if line.text.len() >= FAR_TOO_WIDE { plain_text(line.text) } else { return false };
    let width = text.trim_end().width();
    let is_wide = width >= FAR_TOO_WIDE && text.split(' ').all(|word| 2 * word.len() < width);
    if is_wide {
        report.add(Rule::WideExample, line.text, format_args!("the line is {width} columns wide"));
    }
    is_wide
}
