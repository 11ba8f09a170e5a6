//! Telling a heading from a short line of text.

use crate::lines::Line;
use crate::tags::{listed_names, option_head, term_head};
use crate::usage;
use crate::words::{
    ends_sentence, has_gap, has_prompt, is_capitals, is_option, is_prose, is_rule, single_spaced,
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

pub struct Heading {
    pub title: String,
    /// One, or two if it is underlined.
    pub line_count: usize,
}

/// The heading on a line. `margin` is the least indent of the whole text, and `starts_part` says that
/// the line comes right after another heading or a usage.
pub fn heading_at(
    lines: &[Line<'_>],
    at: usize,
    margin: usize,
    starts_part: bool,
) -> Option<Heading> {
    let line = lines[at];
    let title = line.text.trim_end_matches([':', ' ']);
    if line.indent > margin + 2 || !is_title(title) {
        return None;
    }
    let before = lines[..at].last().filter(|before| !before.is_blank() && !starts_part).copied();
    let next = *lines[at + 1..].iter().find(|next| !next.is_blank())?;
    let place = Place { line, title, before, next, margin };
    let is_adjacent = !lines[at + 1].is_blank();

    let is_underlined = before.is_none() && is_adjacent && is_rule(next.text);
    let is_heading = if is_underlined {
        true
    } else if place.has_colon() {
        place.suits_colon()
    } else if is_capitals(title) && !title.contains(['_', '=']) {
        line.indent == margin
            && before.is_none()
            && (place.is_above_inset() || place.is_above_list())
    } else {
        // Without a colon or capitals, only the list below shows a heading. But the summary of the
        // command may stand right above a list too.
        let names_list =
            ["options", "commands"].iter().any(|own| title.to_lowercase().ends_with(own));
        let is_label =
            !title.contains(' ') || is_adjacent && (names_list || !may_be_summary(lines, at));
        place.is_at_margin() && before.is_none() && place.is_above_list() && is_label
    };
    let line_count = 1 + usize::from(is_underlined);
    is_heading.then(|| Heading { title: single_spaced(title), line_count })
}

/// Whether a line is the first of the text, or the first after the usage.
fn may_be_summary(lines: &[Line<'_>], at: usize) -> bool {
    let earlier = || lines[..at].iter().rev();
    earlier().all(Line::is_blank) || earlier().take(2).any(|&own| usage::after_label(own).is_some())
}

/// A line that could be a heading, and what is around it.
struct Place<'a> {
    line: Line<'a>,
    title: &'a str,
    /// The line before, if it has text of the same part.
    before: Option<Line<'a>>,
    /// The next line that is not blank.
    next: Line<'a>,
    margin: usize,
}

impl Place<'_> {
    fn has_colon(&self) -> bool {
        self.title.len() < self.line.text.len()
    }

    /// argp indents its headings by one column.
    fn is_at_margin(&self) -> bool {
        self.line.indent <= self.margin + 1
    }

    fn is_above_inset(&self) -> bool {
        self.next.indent > self.line.indent
    }

    fn is_above_list(&self) -> bool {
        let is_entry = option_head(self.next, &[]).is_some()
            || term_head(self.next, &[]).is_some() && (self.has_colon() || self.is_above_inset())
            || listed_names(self.next.text).is_some_and(|names| names.len() > 3);
        is_entry && self.next.indent >= self.line.indent
    }

    /// Whether a line that ends in a colon is a heading, and not the end of a sentence.
    fn suits_colon(&self) -> bool {
        let ends_text = self.before.is_some_and(|Line { indent, text }| {
            indent <= self.line.indent && !(ends_sentence(text) || has_gap(text) || is_option(text))
        });
        let word_count = self.title.split(' ').count();
        let is_noun = word_count <= 3 && self.title.starts_with(char::is_uppercase);
        if self.is_above_list() {
            (is_noun || !ends_text) && (self.is_at_margin() || is_option(self.next.text))
        } else {
            let heads_prose = self.before.is_none()
                && self.line.indent == self.margin
                && is_prose(self.next.text);
            let is_label = is_noun || self.is_above_inset() && (word_count <= 2 || heads_prose);
            is_label && self.is_at_margin() && !ends_text
        }
    }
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
