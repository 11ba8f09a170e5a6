//! Telling from the layout that a line heads an entry or an item of a list.

use super::blocks::Context;
use super::item::{Excerpt, Item};
use super::{lists, options};
use crate::transcript::Part;

/// The longest line that is taken for a tag although it starts with no option.
const LONGEST_TERM: usize = 100;
/// The longest that is taken for one if it does, or goes on with some as a subcommand's does.
const LONGEST_OPTIONS: usize = 400;
/// The most lines of terms that share a description.
const MOST_TERMS: usize = 12;

/// The start of an entry or item, and how far it reaches.
pub(super) struct Head<'t> {
    pub(super) tags: Vec<Excerpt<'t>>,
    /// The items that describe it.
    pub(super) body_start: usize,
    pub(super) end: usize,
    /// What the first of those has left, if the tag was cut from it.
    pub(super) rest_of_line: Option<Excerpt<'t>>,
}

/// The head that the items start with.
pub(super) fn find<'t>(items: &[Item<'t>], context: Context) -> Option<Head<'t>> {
    match items[0].part()? {
        Part::Tag => tagged(items),
        Part::Filled
            if context.is_synopsis && items[0].hangs() && !options::starts(items[0].text()?) =>
        {
            None
        }
        Part::Filled => within_line(items)
            .or_else(|| above_indent(items, context))
            .or_else(|| above_paragraph(items)),
        Part::Unfilled => unfilled(items),
        _ => None,
    }
}

/// How many lines belong to the paragraph that the items start with.
pub(super) fn paragraph_length(items: &[Item], context: Context) -> usize {
    let goes_on = |&at: &usize| {
        let item = &items[at];
        let may_head = || item.hangs() || item.text().is_some_and(options::starts);
        item.is(Part::Filled)
            && item.gap == 0
            && item.level() == items[0].level()
            && !(context.is_synopsis && item.hangs())
            && !(may_head() && find(&items[at..], context).is_some())
    };
    1 + (1..items.len()).take_while(goes_on).count()
}

/// Where the items from `start` on stop being right of the first.
fn end_of_indent(items: &[Item], start: usize) -> usize {
    start + items[start..].iter().take_while(|item| item.is_right_of(items[0].indent)).count()
}

fn texts<'t>(items: &[Item<'t>]) -> Vec<Excerpt<'t>> {
    items.iter().filter_map(Item::text).collect()
}

/// A macro has said that the line is a tag. Its description may have no indent at all.
fn tagged<'t>(items: &[Item<'t>]) -> Option<Head<'t>> {
    let is_attached =
        |item: &&Item| item.gap == 0 && !item.is(Part::Tag) && item.level() == items[0].indent;
    let start = 1 + items[1..].iter().take_while(is_attached).count();
    Some(Head {
        tags: texts(&items[..1]),
        body_start: 1,
        end: end_of_indent(items, start),
        rest_of_line: None,
    })
}

/// The line itself starts with a bullet that hangs, or with options and then a tab or a hanging text.
fn within_line<'t>(items: &[Item<'t>]) -> Option<Head<'t>> {
    let (first, text) = (&items[0], items[0].text()?);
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
    Some(Head {
        tags: vec![tag],
        body_start: 0,
        end: end_of_indent(items, 1),
        rest_of_line: Some(rest),
    })
}

/// Short lines, and straight under them an indent. Options may have a gap before it.
fn above_indent<'t>(items: &[Item<'t>], context: Context) -> Option<Head<'t>> {
    let is_further_term =
        |item: &&Item| item.is(Part::Filled) && item.gap == 0 && item.indent == items[0].indent;
    let count = 1 + items[1..].iter().take(MOST_TERMS).take_while(is_further_term).count();
    let below = items.get(count).filter(|below| below.is_right_of(items[0].indent))?;
    let is_tag = |item: &Item| {
        let Some(text) = item.text() else { return false };
        if options::starts(text) {
            let is_short = text.as_str().len() <= LONGEST_OPTIONS;
            is_short && (below.gap == 0 || !is_sentence(text.as_str()))
                || options::is_only_options(text)
        } else {
            let is_described =
                below.gap == 0 && below.is(Part::Filled) && below.level() > item.indent;
            let longest = if text.as_str().contains("[-") { LONGEST_OPTIONS } else { LONGEST_TERM };
            is_described
                && !context.is_synopsis
                && text.as_str().len() <= longest
                && !is_sentence(text.as_str())
        }
    };
    items[..count].iter().all(is_tag).then(|| Head {
        tags: texts(&items[..count]),
        body_start: count,
        end: end_of_indent(items, count),
        rest_of_line: None,
    })
}

/// Whether a line reads as prose that leads up to something, and not as a term.
fn is_sentence(text: &str) -> bool {
    text.ends_with([':', '.', '：', '。']) && !text.ends_with("..") && text.split(' ').count() > 3
        || text.ends_with(':') && !text.starts_with('-')
}

/// A line that is only options, and a paragraph under it with no indent.
fn above_paragraph<'t>(items: &[Item<'t>]) -> Option<Head<'t>> {
    let is_options =
        |item: &Item| item.is(Part::Filled) && item.text().is_some_and(options::is_only_options);
    let count = items.iter().take(MOST_TERMS).take_while(|item| is_options(item)).count();
    let below = items
        .get(count)
        .filter(|below| count > 0 && below.is(Part::Filled) && below.level() == items[0].level())?;
    let is_more = |item: &&Item| {
        item.is_right_of(items[0].indent)
            || item.gap == 0 && !item.is(Part::Tag) && !item.text().is_some_and(options::starts)
    };
    let end = count + 1 + items[count + 1..].iter().take_while(is_more).count();
    (!options::starts(below.text()?) || below.gap == 0).then(|| Head {
        tags: texts(&items[..count]),
        body_start: count,
        end,
        rest_of_line: None,
    })
}

/// An unfilled line of options is a tag only above filled text.
fn unfilled<'t>(items: &[Item<'t>]) -> Option<Head<'t>> {
    let text = items[0].text()?.trimmed();
    let below = items.get(1).filter(|below| below.is(Part::Filled) && below.gap == 0)?;
    (below.is_right_of(items[0].indent) && options::starts(text)).then(|| Head {
        tags: vec![text],
        body_start: 1,
        end: end_of_indent(items, 1),
        rest_of_line: None,
    })
}

/// The options and the rest of a line that follows a bullet, if a colon or nothing follows them.
pub(super) fn options_after_bullet<'t>(
    tags: &[Excerpt<'t>],
    line: Option<Excerpt<'t>>,
) -> Option<(Excerpt<'t>, Excerpt<'t>)> {
    let line = line.filter(|_| matches!(tags, [tag] if lists::is_bullet(tag.as_str())))?;
    let (options, rest) = line.split_at(options::leading_length(line)?);
    match options.as_str().strip_suffix(':') {
        Some(bare) => Some((options.part(0..bare.len()).trimmed(), rest)),
        None => rest.is_empty().then_some((options, rest)),
    }
}
