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
        let is_example = line.form == Form::Text && !line.is_filled;
        if line.form == Form::Text || line.calls_macro() {
            backslashes(line, is_example, report);
            dashes(line, is_example, report);
            quotes(line, is_example, report);
        }
        if source.package == Package::Man
            && (line.form == Form::Text || matches!(line.name, "B" | "BR" | "BI" | "RB" | "IP"))
        {
            option_hyphens(line, report);
            inner_hyphens(line, report);
        }
        // One finding is enough for an example.
        has_wide_line = !line.is_filled && (has_wide_line || is_example && wide_line(line, report));
    }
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
            || matches!(escape.letter, 't' | '0')
                && escape.before.ends_with(['"', '\''])
                && escape.after.starts_with(['"', '\''])
    };
    let is_suspect =
        |at: usize| text[..at].ends_with(':') || text[at + 1..].starts_with(['r', 't', '0']);
    memchr::memchr_iter(b'\\', text.as_bytes()).any(is_suspect).then_some(())?;
    escapes(text).find(eats).map(|escape| escape.text)
}

fn backslashes(line: &Line<'_>, is_example: bool, report: &mut Report<'_>) {
    let text = line.rest;
    let tab = || escapes(text).find(|escape| escape.letter == 't').map(|escape| escape.text);
    if let Some(escape) = eaten_letter(text).or_else(|| is_example.then(tab)?) {
        let message = format_args!("'{escape}' is an escape sequence, and is not shown");
        report.add(Rule::EatenText, escape, message);
    }
    // An author who joins two lines of the source on purpose does not indent the second.
    let is_continuation = |escape: &Escape<'_>| {
        escape.letter == '\n'
            && escape.before.ends_with(' ')
            && escape.after.starts_with([' ', '\t'])
    };
    if let Some(escape) = is_example.then(|| escapes(text).find(is_continuation)).flatten() {
        let message = "the backslash is not shown, and joins this line to the next";
        report.add(Rule::EatenText, &escape.text[..1], message);
    }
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
            "an option is written with '-', not '\\-'",
            repair,
        );
    }
}

/// Reports the `-` in `\-\-dry-run`. It is not repaired, because that would move a line break.
fn inner_hyphens(line: &Line<'_>, report: &mut Report<'_>) {
    let is_letter = |own: char| own.is_ascii_alphanumeric();
    for at in memchr::memmem::find_iter(line.rest.as_bytes(), r"\-\-") {
        let mut rest = &line.rest[at + r"\-\-".len()..];
        while rest.starts_with(is_letter) {
            rest = rest.trim_start_matches(is_letter);
            if rest.strip_prefix('-').is_some_and(|after| after.starts_with(is_letter)) {
                report.add(Rule::OptionHyphen, &rest[..1], "an option has a '-' inside, not '\\-'");
            }
            rest = rest.strip_prefix(r"\-").unwrap_or_default();
        }
    }
}

/// The places in a line that have one of some special characters, by name or as they stand.
fn marks<'s>(text: &'s str, names: &[&str], characters: &[char]) -> Vec<(usize, &'s str)> {
    let is_named = |own: &Escape<'_>| matches!(own.letter, '(' | '[') && names.contains(&own.name);
    let mut found: Vec<_> =
        escapes(text).filter(is_named).map(|own| (own.before.len(), own.text)).collect();
    if !text.is_ascii() {
        found.extend(text.match_indices(characters));
    }
    found
}

/// Reports an option that starts with an en dash or the like, as a word processor writes it.
fn dashes(line: &Line<'_>, is_example: bool, report: &mut Report<'_>) {
    let text = line.rest;
    for (at, dash) in marks(text, &["en", "em", "hy", "mi"], &['–', '—', '‐', '−']) {
        let (before, after) = (&text[..at], &text[at + dash.len()..]);
        let outside = before.trim_end_matches("\\fB").trim_end_matches("\\f[B]");
        let starts_word = outside.is_empty() || outside.ends_with([' ', '"', '[', '|']);
        if (is_example && before.ends_with(' ') || starts_bold(line, before) && starts_word)
            && after.starts_with(|next: char| next.is_ascii_alphabetic())
        {
            report.add(
                Rule::TypographicDash,
                dash,
                format_args!("the option starts with '{dash}'"),
            );
        }
    }
}

fn quotes(line: &Line<'_>, is_example: bool, report: &mut Report<'_>) {
    let text = line.rest;
    if let Some(accent) = escapes(text).find(|escape| escape.letter == '\'') {
        let message = "this is an acute accent, and no apostrophe";
        return report.add(Rule::TypographicQuote, accent.text, message);
    }
    // Other lines of an example may be a program's output, which can have any quotes.
    if is_example && plain_text(text).trim_start().starts_with("$ ") {
        let command = text.split(" # ").next().unwrap_or(text);
        let curly = marks(command, &["lq", "rq", "oq", "cq"], &['“', '”', '‘', '’']);
        if let Some((_, quote)) = curly.first() {
            report.add(Rule::TypographicQuote, quote, "a command has a curly quote");
        }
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
