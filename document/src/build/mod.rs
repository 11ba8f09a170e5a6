//! Inferring the tree from a transcript.
//!
//! Most pages are generated, and show their structure only by their layout. So the indents decide
//! what lies within what ([`blocks`]), and the look of a line decides whether it is the tag of an
//! entry or the bullet of a list item ([`heads`]).

mod anchors;
mod blocks;
mod chunk;
mod heads;
mod inlines;
mod lists;
pub(crate) mod options;
mod tables;

use rman_syntax::{NameSection, Summary, is_name_heading};

use crate::transcript::{LineKind, PageHeading, Transcript};
use crate::tree::{Block, Inline, Manual, Run, Section, plain_text};
use blocks::BlockContext;
use chunk::Chunk;

/// The usual indent of a section's text, in columns.
const BASE_INDENT: i32 = 7;

/// The tree of a page.
pub fn build(transcript: Transcript, language: Option<&str>) -> Manual {
    let PageHeading { title, section, date, source, volume } = transcript.heading;
    let language = language.map(str::to_owned);
    let mut manual = Manual { title, section, date, source, volume, language, ..Manual::default() };
    let mut chunks = chunk::all_of(&transcript.chunks, &transcript.store);
    take_option_headings(&mut chunks);
    let mut rest = &mut chunks[..];
    manual.lead = body(&mut rest, false);
    while let Some(kind) = rest.first().and_then(Chunk::kind) {
        let section = next_section(&mut rest, kind, manual.sections.len());
        match manual.sections.last_mut() {
            Some(parent) if kind == LineKind::Subheading => parent.subsections.push(section),
            _ => manual.sections.push(section),
        }
    }
    read_name(&mut manual);
    anchors::assign(&mut manual);
    manual
}

/// Turns each subheading that holds only options, such as `-v, --verbose`, into the tag of an
/// entry.
fn take_option_headings(chunks: &mut [Chunk]) {
    for chunk in chunks.iter_mut().filter(|chunk| chunk.kind() == Some(LineKind::Subheading)) {
        if let Some(text) = chunk.text().filter(|&text| options::is_only_options(text)) {
            *chunk = chunk.with_line(LineKind::Tag, text);
            chunk.hang = chunk.indent;
        }
    }
}

/// Takes a heading and what stands under it, up to the next heading of any level.
fn next_section(chunks: &mut &mut [Chunk], kind: LineKind, number: usize) -> Section {
    let line = chunks[0].line;
    let text = chunks.split_off_first_mut().and_then(|first| first.text());
    let heading = without_bold(inlines::joined(text.into_iter()));
    // The synopsis is the second section, whatever its heading is in the page's language.
    let is_synopsis = number == 1 + usize::from(kind == LineKind::Subheading)
        || plain_text(&heading).eq_ignore_ascii_case("synopsis");
    Section {
        heading,
        id: String::new(),
        blocks: body(chunks, is_synopsis),
        subsections: Vec::new(),
        level: 1 + u8::from(kind == LineKind::Subheading),
        line,
    }
}

/// Removes the bold from a heading's text, because every writer makes headings bold itself.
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

/// Takes the chunks up to the next heading, and builds their blocks.
fn body(chunks: &mut &mut [Chunk], is_synopsis: bool) -> Vec<Block> {
    let count = chunks.iter().take_while(|chunk| !chunk.is_heading()).count();
    let chunks = chunks.split_off_mut(..count).unwrap_or_default();
    let margin = if chunks.iter().all(|chunk| chunk.level() > 0) {
        BASE_INDENT
    } else {
        chunks[0].level().min(BASE_INDENT)
    };
    blocks::of(chunks, margin, BlockContext { is_synopsis, ..BlockContext::default() })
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
            Block::Entries { entries, .. } => entries.iter().for_each(|entry| {
                entry.tags.iter().for_each(|tag| text.extend([&plain_text(&tag.text), " "]));
                append_lines(&entry.blocks, text);
            }),
            Block::Inset { blocks, .. } => append_lines(blocks, text),
            _ => text.extend([&block.text().map(plain_text).unwrap_or_default(), "\n"]),
        }
    }
}
