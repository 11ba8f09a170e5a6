//! The entries of a page's lists, and the options that their tags spell.

use std::collections::HashSet;
use std::ops::Range;

use rman::MarkKind;

use crate::format::sheet::Sheet;

/// A paragraph that is longer than this before its indented part is prose, not a tag.
const LONGEST_TAG: usize = 6;

/// One tag of an entry.
struct Tag {
    bytes: Range<usize>,
    lines: Range<usize>,
    indent: usize,
    /// Whether the entry's text starts on the tag's own line.
    runs_in: bool,
}

/// How well a tag spells an option. The best comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Spelled,
    /// The option is in the tag, but after other words: `+o or -o`.
    Mentioned,
    /// What was asked for has a value that the tag does not: `--color=auto`.
    WithoutValue,
}

/// The lines of each entry for an option, which may be given without its dashes.
pub fn find(sheet: &Sheet, wanted: &str) -> Vec<Range<usize>> {
    let tags = tags(sheet);
    let with_dashes = ["--", "-"].iter().filter(|_| !wanted.starts_with('-'));
    let forms = with_dashes.map(|dashes| format!("{dashes}{wanted}")).chain([wanted.to_owned()]);
    for wanted in forms {
        let rate = |tag: &Tag| Some((fit(sheet, tag, &wanted)?, tag.indent));
        let rates: Vec<_> = tags.iter().map(rate).collect();
        let Some(best) = rates.iter().flatten().min() else { continue };
        let mut entries: Vec<Range<usize>> = Vec::new();
        for at in (0..tags.len()).filter(|&at| rates[at].as_ref() == Some(best)) {
            if entries.last().is_none_or(|last| !last.contains(&tags[at].lines.start)) {
                entries.push(entry_lines(sheet, &tags, at));
            }
        }
        return entries;
    }
    Vec::new()
}

/// Every option that a tag spells, each once.
pub fn option_names(sheet: &Sheet) -> Vec<String> {
    let words = tags(sheet).into_iter().flat_map(|tag| words(sheet, &tag));
    let names = words.filter_map(|spellings| spellings.into_iter().min_by_key(String::len));
    let mut seen = HashSet::new();
    names.filter(|name| name.starts_with('-') && seen.insert(name.clone())).collect()
}

fn tags(sheet: &Sheet) -> Vec<Tag> {
    let mut tags: Vec<Tag> = Vec::new();
    for span in &sheet.spans {
        let start = match span.kind {
            MarkKind::Tag if !span.range.is_empty() => span.range.start,
            MarkKind::Paragraph => span.range.start,
            // The first paragraph under a heading needs no macro of its own.
            MarkKind::Heading | MarkKind::Subheading => {
                let below = sheet.line_at(span.range.end) + 1;
                sheet.line_range(below).start + sheet.indent(below).unwrap_or(0)
            }
            _ => continue,
        };
        let first = sheet.line_at(start);
        let Some(indent) = sheet.indent(first) else { continue };
        let bytes = match span.kind {
            MarkKind::Tag => Some(span.range.clone()),
            _ => paragraph_as_tag(sheet, first, indent).map(|end| start..end.max(start)),
        };
        let Some(bytes) = bytes else { continue };
        let last = sheet.line_at(bytes.end);
        tags.pop_if(|previous| previous.lines.start == first);
        let runs_in = bytes.end < sheet.line_range(last).end;
        tags.push(Tag { bytes, lines: first..last + 1, indent, runs_in });
    }
    tags
}

/// Where a paragraph ends, if indented text follows it as DocBook and asciidoctor write entries.
fn paragraph_as_tag(sheet: &Sheet, first: usize, indent: usize) -> Option<usize> {
    let after = (first..first + LONGEST_TAG).find(|&line| sheet.indent(line) != Some(indent))?;
    let is_option = sheet.text[sheet.line_range(first)][indent..].starts_with('-');
    let next = sheet.indent(after).or_else(|| sheet.indent(after + 1).filter(|_| is_option));
    let opens_entry = next.is_some_and(|next| next > indent);
    (opens_entry || (is_option && after == first + 1)).then(|| sheet.line_range(after - 1).end)
}

/// A tag's entry: any tags that share its text, and all that is indented below them.
fn entry_lines(sheet: &Sheet, tags: &[Tag], at: usize) -> Range<usize> {
    let shares_text = |upper: &Tag, lower: &Tag| {
        !upper.runs_in
            && upper.indent == lower.indent
            && (upper.lines.end..lower.lines.start).all(|line| sheet.indent(line).is_none())
    };
    let first = (1..=at).rev().find(|&at| !shares_text(&tags[at - 1], &tags[at])).unwrap_or(0);
    let last = (at..tags.len() - 1).find(|&at| !shares_text(&tags[at], &tags[at + 1]));
    let last = &tags[last.unwrap_or(tags.len() - 1)];
    let is_outside = |&line: &usize| sheet.indent(line).is_some_and(|indent| indent <= last.indent);
    let body_end = sheet.body_end().max(last.lines.end);
    tags[first].lines.start..(last.lines.end..body_end).find(is_outside).unwrap_or(body_end)
}

fn fit(sheet: &Sheet, tag: &Tag, wanted: &str) -> Option<Fit> {
    let words = words(sheet, tag);
    let position = |wanted: &str| words.iter().position(|word| word.iter().any(|s| s == wanted));
    let leads = |at: usize| at == 0 || words[0].iter().any(|first| first.starts_with(['-', '+']));
    match position(wanted) {
        Some(at) if leads(at) => Some(Fit::Spelled),
        Some(_) => wanted.starts_with('-').then_some(Fit::Mentioned),
        None => {
            position(wanted.split_once('=')?.0).filter(|&at| leads(at)).map(|_| Fit::WithoutValue)
        }
    }
}

/// The words of a tag, each with the spellings that it stands for.
fn words(sheet: &Sheet, tag: &Tag) -> Vec<Vec<String>> {
    // A NUL stands where an option runs into its italic argument, as in `-Idir`.
    let mut text = String::new();
    let mut in_italics = false;
    for (at, character) in sheet.text[tag.bytes.clone()].char_indices() {
        let italic = sheet.fonts[tag.bytes.start + at].is_italic();
        if italic && !in_italics && text.ends_with(|last: char| last.is_alphanumeric()) {
            text.push('\0');
        }
        in_italics = italic;
        text.push(if matches!(character, '−' | '‑' | '–') { '-' } else { character });
    }
    let unbroken = |line: &str| match line.trim() {
        line if line.ends_with('-') => line.to_owned(),
        line => line.strip_suffix('‐').map_or_else(|| format!("{line} "), String::from),
    };
    let text = text.lines().map(unbroken).collect::<String>().replace('‐', "-");
    let words = text.split(|c: char| c.is_whitespace() || matches!(c, ',' | '|' | '/'));
    words.filter(|word| !word.is_empty()).map(spellings).collect()
}

/// `--[no-]color[=WHEN]` spells `--color` and `--no-color`.
fn spellings(word: &str) -> Vec<String> {
    let word = word.trim_start_matches(['[', '{', '(', '"', '“', '‘']);
    let mut forms = vec![word.to_owned()];
    if let Some((before, rest)) = word.split_once('[')
        && let Some((optional, after)) = rest.split_once(']')
        && !optional.starts_with(['=', '<'])
    {
        forms.extend([format!("{before}{after}"), format!("{before}{optional}{after}")]);
    }
    let ends = ['=', '[', ']', '<', '{', '}', '(', ')', '"', '”', '’', ':', '\0'];
    let mut spellings = Vec::new();
    for form in forms {
        let bare = form.split(ends).next().unwrap_or_default().trim_end_matches(['.', ';']);
        spellings.extend([bare.to_owned(), form.replace('\0', "")]);
    }
    spellings.retain(|spelling| !spelling.trim_matches('-').is_empty() || spelling == word);
    spellings
}
