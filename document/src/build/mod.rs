//! Inferring the tree from a transcript.
//!
//! Most pages are generated, and show their structure only by their layout. So the indents decide
//! what lies within what ([`blocks`]), and the look of a line decides whether it is the tag of an
//! entry or the bullet of a list item ([`heads`]).

mod aligned;
mod anchors;
mod blocks;
mod chunk;
mod documents;
mod heads;
mod inlines;
pub(crate) mod links;
mod lists;
mod mentions;
pub(crate) mod options;
mod tables;
pub(crate) mod terms;

use rman_syntax::{NameSection, Summary, is_name_heading};

use crate::transcript::{Face, LineKind, PageHeading, Part, Transcript};
use crate::tree::{Alignment, Block, Inline, Manual, Run, Section, plain_text};
use anchors::FormerAnchors;
use blocks::BlockContext;
use chunk::{Chunk, ChunkContent};

/// The usual indent of a section's text, in columns.
const BASE_INDENT: i32 = 7;

/// The tree of a page.
pub fn build(transcript: Transcript, language: Option<&str>) -> Manual {
    let PageHeading { title, section, date, source, volume } = transcript.heading;
    let language = language.map(str::to_owned);
    let mut manual = Manual { title, section, date, source, volume, language, ..Manual::default() };
    let mut chunks = chunk::all_of(&transcript.chunks, &transcript.store);
    take_option_headings(&mut chunks);
    drop_outer_page_breaks(&mut chunks);
    let is_flush_left = |chunk: &Chunk| chunk.origin.alignment == Alignment::Left;
    let corrections = aligned::corrections(&chunks);
    let former = match corrections.is_empty() && chunks.iter().all(is_flush_left) {
        true => FormerAnchors::default(),
        false => former_anchors(chunks.clone(), &manual.section),
    };
    corrections.into_iter().for_each(|(index, chunk)| chunks[index] = chunk);
    add_text(&mut chunks, &mut manual);
    read_name(&mut manual);
    documents::read_title(&mut manual);
    anchors::assign(&mut manual, former);
    documents::link_footnotes(&mut manual);
    links::add(&mut manual);
    manual
}

/// The anchors of a page as it reads without centring and the corrections of [`aligned`]. Releases
/// have published them, so they have to stay.
fn former_anchors(mut chunks: Vec<Chunk>, section: &str) -> FormerAnchors {
    let mut manual = Manual { section: section.into(), ..Manual::default() };
    chunks.iter_mut().for_each(|chunk| chunk.origin.alignment = Alignment::Left);
    add_text(&mut chunks, &mut manual);
    FormerAnchors::of(manual)
}

/// Builds the lead and the sections.
fn add_text(mut chunks: &mut [Chunk], manual: &mut Manual) {
    let top_level = chunks.iter().filter_map(level_of).min().unwrap_or(1).min(1);
    manual.lead = body(&mut chunks, false);
    while let Some(level) = chunks.first().and_then(level_of) {
        let level = level.saturating_add(1 - top_level);
        let section = next_section(&mut chunks, level, manual.sections.len());
        match manual.sections.last_mut() {
            Some(parent) if level > 1 => parent.subsections.push(section),
            _ => manual.sections.push(section),
        }
    }
}

/// The level of a heading. That of a chapter is 0.
fn level_of(chunk: &Chunk) -> Option<u8> {
    match (chunk.kind()?, chunk.origin.part) {
        (LineKind::Heading, Part::Heading(level)) => Some(level),
        (LineKind::Heading, _) => Some(1),
        (kind, _) => (kind == LineKind::Subheading).then_some(2),
    }
}

/// A page break before or after all the text would only give an empty sheet.
fn drop_outer_page_breaks(chunks: &mut Vec<Chunk>) {
    let is_text = |chunk: &Chunk| !matches!(chunk.content, ChunkContent::PageBreak);
    chunks.truncate(chunks.iter().rposition(is_text).map_or(0, |last| last + 1));
    chunks.drain(..chunks.iter().position(is_text).unwrap_or(0));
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
fn next_section(chunks: &mut &mut [Chunk], level: u8, number: usize) -> Section {
    let first = chunks[0];
    // Only in ms and me can a heading have several lines.
    let is_in_document = first.origin.part != Part::Body;
    let goes_on = |chunk: &&Chunk| is_in_document && chunk.gap == 0 && chunk.is_set_like(&first);
    let count = 1 + chunks[1..].iter().take_while(goes_on).count();
    let lines = chunks.split_off_mut(..count).unwrap_or_default();
    let heading = without_bold(inlines::joined(lines.iter().filter_map(Chunk::text)));
    // The synopsis is the second section, whatever its heading is in the page's language.
    let is_synopsis = number == usize::from(level) && !is_in_document
        || plain_text(&heading).eq_ignore_ascii_case("synopsis");
    Section {
        heading,
        id: String::new(),
        blocks: body(chunks, is_synopsis),
        subsections: Vec::new(),
        level,
        line: first.origin.line,
        former_anchors: Vec::new(),
    }
}

/// Removes the bold from a heading's text, because every writer makes headings bold itself.
fn without_bold(text: Vec<Inline>) -> Vec<Inline> {
    let mut plain: Vec<Inline> = Vec::new();
    for inline in text {
        match (plain.last_mut(), inline) {
            (Some(Inline::Text(last)), Inline::Text(run))
                if Face::of(last) == Face { bold: false, ..Face::of(&run) } =>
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
