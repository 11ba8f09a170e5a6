//! Telling from the layout that a line is the head of a list item: the tag of an entry, a bullet or
//! a number. Pages use many layouts for the same thing, and each has a function here.

use super::blocks::BlockContext;
use super::chunk::{Chunk, Excerpt};
use super::{lists, options};
use crate::transcript::LineKind;
use crate::tree::Alignment;

/// The longest line, in bytes, that is taken for a tag although it starts with no option.
const LONGEST_TERM: usize = 100;
/// The longest line that is taken for a tag if it has options, as `-a` or `add [-n] file` has.
const LONGEST_OPTIONS: usize = 400;
/// The most lines of terms that share a description.
const MOST_TERMS: usize = 12;

/// The head of a list item, and the extent of its description.
pub(super) struct ListHead<'t> {
    pub(super) tags: Vec<Excerpt<'t>>,
    /// The description is the chunks from `body_start` up to `end`.
    pub(super) body_start: usize,
    pub(super) end: usize,
    /// The start of the description, when it shares a line with the tag: "all files" in `-a  all
    /// files`.
    pub(super) rest_of_line: Option<Excerpt<'t>>,
}

/// The head that the chunks start with, if any.
pub(super) fn find<'t>(chunks: &[Chunk<'t>], context: BlockContext) -> Option<ListHead<'t>> {
    match chunks[0].kind()? {
        LineKind::Tag => tagged(chunks),
        _ if chunks[0].origin.alignment != Alignment::Left => None,
        LineKind::Filled
            if context.is_synopsis && chunks[0].hangs() && !options::starts(chunks[0].text()?) =>
        {
            None
        }
        LineKind::Filled => within_line(chunks)
            .or_else(|| above_indent(chunks, context))
            .or_else(|| above_paragraph(chunks)),
        LineKind::Unfilled => unfilled(chunks),
        _ => None,
    }
}

/// How many chunks belong to the paragraph that the first one starts.
pub(super) fn paragraph_length(chunks: &[Chunk], context: BlockContext) -> usize {
    let goes_on = |&at: &usize| {
        let chunk = &chunks[at];
        let may_head = || chunk.hangs() || chunk.text().is_some_and(options::starts);
        chunk.is(LineKind::Filled)
            && chunk.gap == 0
            && chunk.level() == chunks[0].level()
            && chunk.is_set_like(&chunks[0])
            && !(context.is_synopsis && chunk.hangs())
            && !(may_head() && find(&chunks[at..], context).is_some())
    };
    1 + (1..chunks.len()).take_while(goes_on).count()
}

/// The index of the first chunk from `start` on that is not indented past the very first chunk.
fn end_of_indent(chunks: &[Chunk], start: usize) -> usize {
    start + chunks[start..].iter().take_while(|chunk| chunk.is_right_of(chunks[0].indent)).count()
}

fn texts<'t>(chunks: &[Chunk<'t>]) -> Vec<Excerpt<'t>> {
    chunks.iter().filter_map(Chunk::text).collect()
}

/// A line that a macro such as `.TP` has marked as a tag. Its description may have no indent at
/// all.
fn tagged<'t>(chunks: &[Chunk<'t>]) -> Option<ListHead<'t>> {
    let is_attached = |chunk: &&Chunk| {
        chunk.gap == 0 && !chunk.is(LineKind::Tag) && chunk.level() == chunks[0].indent
    };
    let start = 1 + chunks[1..].iter().take_while(is_attached).count();
    Some(ListHead {
        tags: texts(&chunks[..1]),
        body_start: 1,
        end: end_of_indent(chunks, start),
        rest_of_line: None,
    })
}

/// A bullet or options that share a line with the description. A hanging indent, a tab or a wide
/// space must set them apart:
///
/// ```text
/// -a   Show all files, even those
///      that are hidden.
/// ```
fn within_line<'t>(chunks: &[Chunk<'t>]) -> Option<ListHead<'t>> {
    let (first, text) = (&chunks[0], chunks[0].text()?);
    let word = first.hangs().then(|| text.words().next()).flatten();
    let length = if let Some((_, label)) = word.filter(|(_, word)| lists::is_label(word)) {
        label.len()
    } else {
        let length = options::leading_length(text)?;
        let after = &text.as_str()[length..];
        let is_set_apart =
            after.trim_start_matches(' ').starts_with('\t') || after.starts_with("   ");
        (first.hangs() || is_set_apart).then_some(length)?
    };
    let (tag, rest) = text.split_at(length);
    Some(ListHead {
        tags: vec![tag],
        body_start: 0,
        end: end_of_indent(chunks, 1),
        rest_of_line: Some(rest),
    })
}

/// Short lines with indented text directly below. After options, a blank line may come between:
///
/// ```text
/// -a, --all
///     Show all files.
/// ```
fn above_indent<'t>(chunks: &[Chunk<'t>], context: BlockContext) -> Option<ListHead<'t>> {
    let is_further_term = |chunk: &&Chunk| {
        chunk.is(LineKind::Filled) && chunk.gap == 0 && chunk.indent == chunks[0].indent
    };
    let count = 1 + chunks[1..].iter().take(MOST_TERMS).take_while(is_further_term).count();
    let below = chunks.get(count).filter(|below| below.is_right_of(chunks[0].indent))?;
    let is_tag = |chunk: &Chunk| {
        let Some(text) = chunk.text() else { return false };
        if options::starts(text) {
            let is_short = text.as_str().len() <= LONGEST_OPTIONS;
            is_short && (below.gap == 0 || !is_sentence(text.as_str()))
                || options::is_only_options(text)
        } else {
            let is_described =
                below.gap == 0 && below.is(LineKind::Filled) && below.level() > chunk.indent;
            let longest = if text.as_str().contains("[-") { LONGEST_OPTIONS } else { LONGEST_TERM };
            is_described
                && !context.is_synopsis
                && text.as_str().len() <= longest
                && !is_sentence(text.as_str())
        }
    };
    chunks[..count].iter().all(is_tag).then(|| ListHead {
        tags: texts(&chunks[..count]),
        body_start: count,
        end: end_of_indent(chunks, count),
        rest_of_line: None,
    })
}

/// Whether a line reads as prose that leads up to something, and not as a term.
fn is_sentence(text: &str) -> bool {
    text.ends_with([':', '.', '：', '。']) && !text.ends_with("..") && text.split(' ').count() > 3
        || text.ends_with(':') && !text.starts_with('-')
}

/// A line of only options, with a paragraph below that is not indented:
///
/// ```text
/// -a, --all
/// Show all files.
/// ```
fn above_paragraph<'t>(chunks: &[Chunk<'t>]) -> Option<ListHead<'t>> {
    let is_options = |chunk: &Chunk| {
        chunk.is(LineKind::Filled) && chunk.text().is_some_and(options::is_only_options)
    };
    let count = chunks.iter().take(MOST_TERMS).take_while(|chunk| is_options(chunk)).count();
    let below = chunks.get(count).filter(|below| {
        count > 0 && below.is(LineKind::Filled) && below.level() == chunks[0].level()
    })?;
    let is_more = |chunk: &&Chunk| {
        chunk.is_right_of(chunks[0].indent)
            || chunk.gap == 0
                && !chunk.is(LineKind::Tag)
                && !chunk.text().is_some_and(options::starts)
    };
    let end = count + 1 + chunks[count + 1..].iter().take_while(is_more).count();
    (!options::starts(below.text()?) || below.gap == 0).then(|| ListHead {
        tags: texts(&chunks[..count]),
        body_start: count,
        end,
        rest_of_line: None,
    })
}

/// A preformatted line of options. It is a tag only above indented running text, and otherwise part
/// of an example.
fn unfilled<'t>(chunks: &[Chunk<'t>]) -> Option<ListHead<'t>> {
    let text = chunks[0].text()?.trimmed();
    let below = chunks.get(1).filter(|below| below.is(LineKind::Filled) && below.gap == 0)?;
    (below.is_right_of(chunks[0].indent) && options::starts(text)).then(|| ListHead {
        tags: vec![text],
        body_start: 1,
        end: end_of_indent(chunks, 1),
        rest_of_line: None,
    })
}

/// Splits a bulleted line such as `• -a, --all: show all files` into the options and the
/// description. A colon or the end of the line must follow the options.
pub(super) fn options_after_bullet<'t>(
    tags: &[Excerpt<'t>],
    line: Option<Excerpt<'t>>,
) -> Option<(Excerpt<'t>, Excerpt<'t>)> {
    let line = line.filter(|_| matches!(tags, [tag] if lists::is_bullet(tag.as_str())))?;
    let (options, rest) = line.split_at(options::leading_length(line)?);
    match options.as_str().strip_suffix(':') {
        Some(bare) => Some((options.slice(0..bare.len()).trimmed(), rest)),
        None => rest.is_empty().then_some((options, rest)),
    }
}
