//! Finding running text that its author has laid out by hand, with breaks, spaces and tabs.
//!
//! A terminal shows such lines as they were typed. Collapsing their spaces would garble them, so
//! they become preformatted:
//!
//! ```text
//! Extent Size Range :   Free extents   Percent
//!     4K...    8K- :           704      0.2%
//! ```

use std::ops::Range;

use super::chunk::{Chunk, Excerpt};
use super::{lists, options};
use crate::transcript::LineKind;
use crate::tree::Alignment;

/// A longer line, in bytes, was meant to be wrapped, unless it is mostly spaces.
const LONGEST_LINE: usize = 100;
/// So many spaces in a row are no accident. Two may just end a sentence.
const NARROWEST_GAP: usize = 3;

/// The chunks that are to be read differently, each with its index.
pub(super) fn corrections<'t>(chunks: &[Chunk<'t>]) -> Vec<(usize, Chunk<'t>)> {
    let (mut corrections, mut start) = (Vec::new(), 0);
    for run in chunks.chunk_by(are_neighbours) {
        let first = start;
        start += run.len();
        if !is_running_text(&run[0]) {
            corrections.extend(without_leading_spaces(run[0]).map(|tag| (first, tag)));
            continue;
        }
        if let [line] = run
            && !has_prompt(text_of(line).as_str())
        {
            let displayed =
                is_displayed(line).then(|| line.with_line(LineKind::Unfilled, text_of(line)));
            corrections.extend(displayed.map(|line| (first, line)));
            continue;
        }
        let stretches = laid_out_stretches(run);
        for index in stretches.iter().cloned().flatten() {
            let chunk = &run[index];
            corrections.push((first + index, chunk.with_line(LineKind::Unfilled, text_of(chunk))));
        }
        if stretches.is_empty() && is_term_above_indented_lines(run) {
            let indented = run[1..].iter().map(|&chunk| Chunk { hang: chunk.indent, ..chunk });
            corrections.extend((first + 1..).zip(indented));
        }
    }
    corrections
}

/// A tag that starts with spaces, moved back to its margin. It would nest in the entry before it.
fn without_leading_spaces(tag: Chunk) -> Option<Chunk> {
    let indent = tag.indent - i32::from(tag.origin.leading_spaces);
    let is_moved =
        tag.is(LineKind::Tag) && indent < tag.indent && !lists::is_label(text_of(&tag).as_str());
    is_moved.then_some(Chunk { indent, hang: indent, ..tag })
}

fn text_of<'t>(chunk: &Chunk<'t>) -> Excerpt<'t> {
    chunk.text().unwrap_or(Excerpt::of(Default::default()))
}

fn is_running_text(chunk: &Chunk) -> bool {
    chunk.is(LineKind::Filled) && !chunk.hangs() && chunk.origin.alignment == Alignment::Left
}

/// Whether two lines may belong to one layout: they follow each other directly, or they are rows with
/// the same columns and one blank line between them.
fn are_neighbours(above: &Chunk, below: &Chunk) -> bool {
    let are_rows = || {
        below.gap == 1
            && has_gap(above)
            && is_short(above)
            && is_short(below)
            && share_column(above, below)
    };
    is_running_text(above)
        && is_running_text(below)
        && above.hang == below.hang
        && (below.gap == 0 || are_rows())
}

fn is_short(chunk: &Chunk) -> bool {
    let text = text_of(chunk).as_str();
    text.len() <= LONGEST_LINE
        || text.len() <= 4 * LONGEST_LINE
            && text.chars().filter(|&c| c != ' ').count() <= LONGEST_LINE * 3 / 4
}

fn has_gap(chunk: &Chunk) -> bool {
    let text = text_of(chunk).as_str();
    crate::scan::wide_space(text)
        .is_some_and(|at| text[at..].contains("   ") || text[at..].contains('\t'))
}

/// The columns at which a line's wide gaps end, and at which the words after them end. Fields may be
/// aligned at either side.
fn edges(chunk: &Chunk) -> Vec<i32> {
    let text = text_of(chunk).as_str();
    if !has_gap(chunk) {
        return Vec::new();
    }
    let (mut edges, mut gap, mut is_in_field) = (Vec::new(), 0, false);
    for (column, character) in (chunk.indent..).zip(text.chars().chain([' '])) {
        let is_space = character == ' ' || character == '\t';
        if is_space && std::mem::take(&mut is_in_field) || !is_space && gap >= NARROWEST_GAP {
            // Ends of words are stored as negative columns, so that an end never matches a start.
            edges.push(if is_space { -column } else { column });
            is_in_field = !is_space;
        }
        gap = if character == '\t' {
            NARROWEST_GAP
        } else if is_space {
            gap + 1
        } else {
            0
        };
    }
    edges
}

fn share_column(one: &Chunk, other: &Chunk) -> bool {
    let (own, others) = (edges(one), edges(other));
    // A field may also be continued on a line of its own.
    own.iter().any(|edge| others.contains(edge) || *edge == other.indent)
}

/// The stretches of a run that are laid out by hand. Long lines part them.
fn laid_out_stretches(run: &[Chunk]) -> Vec<Range<usize>> {
    // What a command prints may be long.
    let is_session = has_prompt(text_of(&run[0]).as_str());
    let is_long = |chunk: &Chunk| !is_short(chunk) && (!is_session || is_prose(chunk));
    // Where some rows of a list are too long to keep, none are kept, so that all look alike.
    if run.iter().any(|chunk| is_long(chunk) && text_of(chunk).as_str().contains('\t')) {
        return Vec::new();
    }
    let mut next = 0;
    let stretches = run.split(is_long).filter_map(|lines| {
        let start = next;
        next += lines.len() + 1;
        let first = lines.iter().position(|chunk| !is_prose(chunk))?;
        let last = lines.iter().rposition(|chunk| !is_prose(chunk))?;
        is_laid_out(&lines[first..=last]).then_some(start + first..start + last + 1)
    });
    stretches.collect()
}

/// Whether a line reads as a sentence before or after what is laid out.
fn is_prose(chunk: &Chunk) -> bool {
    let text = text_of(chunk).as_str();
    chunk.indent == chunk.hang
        && text.ends_with(['.', ':'])
        && edges(chunk).is_empty()
        && !has_prompt(text)
}

fn is_laid_out(lines: &[Chunk]) -> bool {
    // A list of options is better read as entries.
    let is_option = |chunk: &Chunk| options::is_listed(text_of(chunk).as_str());
    let Some(first) = lines.first() else { return false };
    if has_prompt(text_of(first).as_str()) {
        return true;
    }
    lines.len() > 1
        && !lines.iter().any(is_option)
        && (has_columns(lines) || is_diagram(lines) || is_indented_code(lines))
}

/// Whether a line on its own is indented by hand to show a command, and is no short paragraph.
fn is_displayed(line: &Chunk) -> bool {
    let text = text_of(line).as_str();
    line.indent > line.hang + 1
        && line.gap > 0
        && text.len() <= LONGEST_LINE
        && text.starts_with(|first: char| first.is_ascii_lowercase() || "/.".contains(first))
        && !text.ends_with(['.', ':', ','])
}

/// Whether a line starts as a shell's does, with a prompt and a command.
fn has_prompt(text: &str) -> bool {
    let command = text.strip_prefix("$ ").or(text.strip_prefix("# "));
    command.is_some_and(|command| {
        command.starts_with(|c: char| c.is_ascii_lowercase() || "./".contains(c))
    })
}

fn has_columns(lines: &[Chunk]) -> bool {
    /// How many lines below a row the next may be.
    const REACH: usize = 3;
    (0..lines.len())
        .any(|at| lines[at + 1..].iter().take(REACH).any(|below| share_column(&lines[at], below)))
}

fn is_diagram(lines: &[Chunk]) -> bool {
    let is_drawn = |chunk: &&Chunk| {
        let text = text_of(chunk).as_str();
        ["+--", "--+", "|-- ", "`-- "].iter().any(|corner| text.contains(corner))
            || text.contains(|c| matches!(c, '─'..='╿'))
    };
    lines.iter().filter(is_drawn).nth(1).is_some()
}

/// Whether lines are indented by hand to several depths, and read as statements or as the bracketed
/// arguments of a command.
fn is_indented_code(lines: &[Chunk]) -> bool {
    let is_code = |chunk: &&Chunk| {
        let text = text_of(chunk).as_str();
        text.ends_with(['{', '}', '\\'])
            || text.ends_with(';') && text.contains(['(', '=', '*', '_'])
            || text.starts_with("[-") && chunk.indent > chunk.hang
    };
    lines.iter().any(|chunk| chunk.indent != lines[0].indent)
        && lines.iter().filter(is_code).nth(1).is_some()
}

/// Whether a bold term stands above lines that each start with a tab or spaces. A terminal indents
/// only the start of those, but they are meant as its description.
fn is_term_above_indented_lines(run: &[Chunk]) -> bool {
    let [term, description @ ..] = run else { return false };
    let text = text_of(term);
    term.indent == term.hang
        && text.face_at(0).bold
        && text.words().nth(3).is_none()
        && description.first().is_some_and(|first| {
            !text_of(first).face_at(0).bold && text_of(first).as_str().ends_with(['.', ':'])
        })
        && description.iter().all(|chunk| chunk.indent > chunk.hang)
}
