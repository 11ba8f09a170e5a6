//! Dividing the lines at the headings, and taking out the usage.

use crate::headings::heading_at;
use crate::lines::Line;
use crate::usage::{self, Form};
use crate::words::{first_word, has_gap, is_capitals, is_option, program_name};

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
            } else if let Some(heading) = heading_at(lines, at, margin, at == start) {
                (Opening::Heading(heading.title), heading.line_count)
            } else {
                at += 1;
                continue;
            };
            let opening = std::mem::replace(&mut opening, next);
            outline.parts.push(Part { opening, lines: &lines[start..at] });
            at += length;
            start = at;
        }
        outline.add_last(opening, &lines[start..], margin);
        outline
    }

    /// Adds the last part, and sets apart the remarks that close the whole text.
    fn add_last(&mut self, opening: Opening, lines: &'a [Line<'a>], margin: usize) {
        let follows_section = matches!(opening, Opening::Heading(_)) || self.parts.len() > 1;
        let is_late_usage = opening == Opening::Usage && follows_section;
        let end = match is_late_usage && !lines.iter().any(|line| is_option(line.text)) {
            true => Some(0),
            false => closing_start(lines, margin).filter(|_| follows_section),
        };
        let end = end.or_else(|| addresses_start(lines, margin)).unwrap_or(lines.len());
        self.parts.push(Part { opening, lines: &lines[..end] });
        self.parts.push(Part { opening: Opening::LastSection, lines: &lines[end..] });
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
