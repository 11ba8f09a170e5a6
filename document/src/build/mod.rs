//! Inferring the tree from a transcript.
//!
//! Most pages are generated, and say their structure only by their layout. So the indents decide what
//! lies within what ([`blocks`]), and the look of a line decides whether it names something ([`heads`]).

mod anchors;
mod blocks;
mod heads;
mod inlines;
mod item;
mod lists;
pub(crate) mod options;
mod tables;

use rman_syntax::{NameSection, Summary, is_name_heading};

use crate::transcript::{PageHeading, Part, Transcript};
use crate::tree::{Block, Inline, Manual, Run, Section, plain_text};
use blocks::Context;
use item::Item;

/// The indent of a section's text in man and mdoc.
const BASE_INDENT: i32 = 7;

/// The tree of a page.
pub fn build(transcript: Transcript, language: Option<&str>) -> Manual {
    let PageHeading { title, section, date, source, volume } = transcript.heading;
    let language = language.map(str::to_owned);
    let mut manual = Manual { title, section, date, source, volume, language, ..Manual::default() };
    let mut items = item::all_of(&transcript.passages, &transcript.store);
    take_option_headings(&mut items);
    let mut rest = &mut items[..];
    manual.lead = body(&mut rest, false);
    while let Some(part) = rest.first().and_then(Item::part) {
        let section = next_section(&mut rest, part, manual.sections.len());
        match manual.sections.last_mut() {
            Some(parent) if part == Part::Subheading => parent.subsections.push(section),
            _ => manual.sections.push(section),
        }
    }
    read_name(&mut manual);
    anchors::assign(&mut manual);
    manual
}

/// A subheading that is only options is a tag, and all up to the next heading describes it.
fn take_option_headings(items: &mut [Item]) {
    for item in items.iter_mut().filter(|item| item.part() == Some(Part::Subheading)) {
        if let Some(text) = item.text().filter(|&text| options::is_only_options(text)) {
            *item = item.with_line(Part::Tag, text);
            item.hang = item.indent;
        }
    }
}

/// Takes a heading and what stands under it, up to the next heading of any level.
fn next_section(items: &mut &mut [Item], part: Part, number: usize) -> Section {
    let line = items.split_off_first_mut().and_then(|first| first.text());
    let heading = without_bold(inlines::joined(line.into_iter()));
    // In any language, the synopsis follows the name.
    let is_synopsis = number == 1 + usize::from(part == Part::Subheading)
        || plain_text(&heading).eq_ignore_ascii_case("synopsis");
    Section {
        heading,
        id: String::new(),
        blocks: body(items, is_synopsis),
        subsections: Vec::new(),
    }
}

/// A heading is bold by being one.
fn without_bold(text: Vec<Inline>) -> Vec<Inline> {
    let mut plain: Vec<Inline> = Vec::new();
    for inline in text {
        match (plain.last_mut(), inline) {
            (Some(Inline::Text(last)), Inline::Text(run))
                if (last.italic, last.role) == (run.italic, run.role) =>
            {
                last.text += &run.text
            }
            (_, Inline::Text(run)) => plain.push(Inline::Text(Run { bold: false, ..run })),
            (_, Inline::Reference { name, section, text }) => {
                plain.push(Inline::Reference { name, section, text: without_bold(text) })
            }
            (_, other) => plain.push(other),
        }
    }
    plain
}

/// Takes what stands before the next heading.
fn body(items: &mut &mut [Item], is_synopsis: bool) -> Vec<Block> {
    let count = items.iter().take_while(|item| !item.is_heading()).count();
    let items = items.split_off_mut(..count).unwrap_or_default();
    let margin = if items.iter().all(|item| item.level() > 0) {
        BASE_INDENT
    } else {
        items[0].level().min(BASE_INDENT)
    };
    blocks::of(items, margin, Context { is_synopsis, ..Context::default() })
}

/// Fills in the names and the summary. Without a known heading, the first section is taken for NAME.
fn read_name(manual: &mut Manual) {
    let is_named = |section: &&Section| is_name_heading(&plain_text(&section.heading));
    let mut text = String::new();
    match (manual.sections.iter().find(is_named), manual.sections.first()) {
        (Some(section), _) => append_lines(&section.blocks, &mut text),
        (None, Some(first)) => append_lines(first.blocks.get(..1).unwrap_or_default(), &mut text),
        (None, None) => {}
    }
    text.truncate(text.floor_char_boundary(NameSection::LONGEST));
    for Summary { names, description, .. } in Summary::all_in(&text) {
        manual.names.extend(names);
        if manual.summary.is_empty() {
            manual.summary = description;
        }
    }
}

/// Appends a line for each paragraph. An entry's tag shares the line of its description.
fn append_lines(blocks: &[Block], text: &mut String) {
    for block in blocks {
        match block {
            Block::Entries { entries } => entries.iter().for_each(|entry| {
                entry.tags.iter().for_each(|tag| text.extend([&plain_text(&tag.text), " "]));
                append_lines(&entry.blocks, text);
            }),
            Block::Inset { blocks } => append_lines(blocks, text),
            _ => text.extend([&block.text().map(plain_text).unwrap_or_default(), "\n"]),
        }
    }
}
