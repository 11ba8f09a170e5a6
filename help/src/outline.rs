//! Dividing the lines at the headings, and taking out the usage.

use crate::lines::Line;
use crate::tags::{listed_names, option_head, term_head};
use crate::usage::{self, Form};
use crate::words::{
    ends_sentence, first_word, has_gap, has_prompt, is_capitals, is_option, program_name,
    single_spaced,
};

/// A line with more words than this, apart from those in parentheses, is a sentence.
const LONGEST_HEADING: usize = 7;
/// A line that ends in one of these leads into what follows, and is no heading.
const LEAD_INS: [&str; 16] = [
    "are",
    "is",
    "be",
    "include",
    "includes",
    "follows",
    "following",
    "to",
    "of",
    "with",
    "as",
    "at",
    "in",
    "use",
    "like",
    "see",
];

#[derive(Default)]
pub struct Outline<'a> {
    pub forms: Vec<Form>,
    pub parts: Vec<Part<'a>>,
}

/// The lines up to the next heading or usage.
pub struct Part<'a> {
    pub opening: Opening,
    pub lines: &'a [Line<'a>],
}

/// What a part comes after.
#[derive(PartialEq, Eq)]
pub enum Opening {
    Start,
    Usage,
    Heading(String),
    /// The last section, whose text is indented. This part is back at the margin.
    LastSection,
}

impl<'a> Outline<'a> {
    /// `program` helps to find a usage that has no label.
    pub fn new(lines: &'a [Line<'a>], program: Option<&str>) -> Self {
        let margin = lines.iter().filter(|line| !line.is_blank()).map(|line| line.indent).min();
        let margin = margin.unwrap_or(0);
        let is_labelled = |line: &Line<'a>| {
            usage::after_label(*line)
                .filter(|_| line.indent <= margin + 4 || is_capitals(line.text))
        };
        let has_label = lines.iter().any(|line| is_labelled(line).is_some());
        let mut outline = Self::default();
        let (mut opening, mut start, mut at) = (Opening::Start, 0, 0);
        while let Some(&line) = lines.get(at) {
            let seeks_usage = (!has_label || at == 0) && outline.parts.is_empty();
            let usage = is_labelled(&line)
                .filter(|_| line.indent <= margin + 1 || outline.forms.is_empty())
                .or_else(|| seeks_usage.then(|| unlabelled_usage(line, program))?);
            let (next, length) = if let Some(first) = usage {
                (Opening::Usage, usage::read(first, &lines[at..], &mut outline.forms))
            } else if let Some((title, length)) = heading(lines, at, margin, at == start) {
                (Opening::Heading(title), length)
            } else {
                at += 1;
                continue;
            };
            let opening = std::mem::replace(&mut opening, next);
            outline.parts.push(Part { opening, lines: &lines[start..at] });
            at += length;
            start = at;
        }
        let last = &lines[start..];
        let is_section = opening != Opening::Start && outline.parts.len() > 1
            || matches!(opening, Opening::Heading(_));
        let (last, closing) = last.split_at(match opening {
            Opening::Usage if is_section && !last.iter().any(|own| is_option(own.text)) => 0,
            _ => closing_start(last, margin)
                .filter(|_| is_section)
                .or_else(|| addresses_start(last, margin))
                .unwrap_or(last.len()),
        });
        outline.parts.push(Part { opening, lines: last });
        outline.parts.push(Part { opening: Opening::LastSection, lines: closing });
        outline
    }
}

/// A call of the program, perhaps after a label in another language.
fn unlabelled_usage<'a>(line: Line<'a>, program: Option<&str>) -> Option<Line<'a>> {
    let label = first_word(line.text);
    let is_label = label.ends_with(':') && !label.to_lowercase().starts_with("ex");
    let call = if is_label { line.rest_from(label.len()) } else { line };
    let is_own = program.is_none_or(|name| name == program_name(first_word(call.text)));
    (is_own && usage::is_call(call.text)).then_some(call)
}

/// The title of the heading on a line, and how many lines it takes.
fn heading(
    lines: &[Line<'_>],
    at: usize,
    margin: usize,
    is_first_of_part: bool,
) -> Option<(String, usize)> {
    let line = lines[at];
    let title = line.text.trim_end_matches([':', ' ']);
    if line.indent > margin + 2 || !is_title(title) {
        return None;
    }
    let has_colon = title.len() < line.text.len();
    let before = lines[..at].last().filter(|before| !before.is_blank() && !is_first_of_part);
    let next = lines[at + 1..].iter().find(|next| !next.is_blank())?;
    let is_rule = |text: &str| text.len() > 2 && text.chars().all(|own| "-=~".contains(own));
    if before.is_none() && !lines[at + 1].is_blank() && is_rule(next.text) {
        return Some((single_spaced(title), 2));
    }
    let is_above_inset = next.indent > line.indent;
    let is_above_list = option_head(*next, &[]).is_some()
        || term_head(*next, &[]).is_some() && (has_colon || is_above_inset)
        || listed_names(next.text).is_some_and(|names| names.len() > 3);
    let is_above_list = is_above_list && next.indent >= line.indent;
    let interrupts_text = before.is_some_and(|before| {
        let is_closed =
            ends_sentence(before.text) || has_gap(before.text) || is_option(before.text);
        before.indent <= line.indent && !is_closed
    });
    let is_at_margin = line.indent <= margin + 1;
    let is_heading = if has_colon {
        let is_capitalized = title.starts_with(char::is_uppercase);
        let is_noun = title.split(' ').count() <= 3 && is_capitalized;
        is_above_list && (!interrupts_text || is_noun) && (is_at_margin || is_option(next.text))
            || is_at_margin
                && !interrupts_text
                && (is_noun || is_above_inset && title.split(' ').count() <= 2)
    } else if is_capitals(title) && !title.contains(['_', '=']) {
        line.indent == margin && before.is_none() && (is_above_inset || is_above_list)
    } else {
        let is_adjacent = !lines[at + 1].is_blank();
        let is_opening = lines[..at].iter().rev().all(Line::is_blank);
        let follows_usage = at > 0
            && lines[..at].iter().rev().take(2).any(|own| usage::after_label(*own).is_some());
        let names_list =
            ["options", "commands"].iter().any(|own| title.to_lowercase().ends_with(own));
        let is_label = !title.contains(' ') || names_list || !is_opening && !follows_usage;
        is_at_margin
            && before.is_none()
            && is_above_list
            && is_label
            && (is_adjacent || !title.contains(' '))
    };
    is_heading.then(|| (single_spaced(title), 1))
}

fn is_title(text: &str) -> bool {
    let main = text.split(" (").next().unwrap_or(text);
    let last = main.rsplit(' ').next().unwrap_or(main);
    text.starts_with(char::is_alphabetic)
        && main.split_whitespace().count() <= LONGEST_HEADING
        && text.len() <= 80
        && !ends_sentence(text)
        && !has_gap(text)
        && !has_prompt(text)
        && !main.contains([':', '<', '[', '`', '"'])
        && !main.contains(". ")
        && !text.ends_with(',')
        && !LEAD_INS.contains(&last)
        && !(main.starts_with("The ") && main.split(' ').count() > 4)
        && !main.eq_ignore_ascii_case("for example")
}

/// Where the last paragraph starts, if it gives addresses and more than a description is before it.
fn addresses_start(lines: &[Line<'_>], margin: usize) -> Option<usize> {
    let end = lines.iter().rposition(|line| !line.is_blank())?;
    let start = lines[..end].iter().rposition(Line::is_blank)? + 1;
    let paragraph = &lines[start..=end];
    let is_closing = paragraph.iter().any(|line| line.text.contains("://"))
        && paragraph.iter().all(|line| line.indent == margin && !is_option(line.text))
        && lines[..start].iter().any(|line| line.indent > margin);
    is_closing.then_some(start)
}

/// Where the remarks start that close a help text, such as where to find more.
fn closing_start(lines: &[Line<'_>], margin: usize) -> Option<usize> {
    let first = lines.iter().position(|line| !line.is_blank())?;
    let inset = lines[first].indent;
    let last_option = lines
        .iter()
        .rposition(|line| is_option(line.text) && line.indent >= inset && has_gap(line.text));
    let last_inset = lines.iter().rposition(|line| !line.is_blank() && line.indent >= inset);
    let is_back = |&at: &usize| {
        let line = lines[at];
        let leads_on = line.text.ends_with(':') && Some(at) < last_inset;
        lines[at - 1].is_blank()
            && !line.is_blank()
            && line.indent < inset.min(margin + 2)
            && !leads_on
    };
    (last_option.unwrap_or(first) + 1..lines.len()).find(is_back)
}
