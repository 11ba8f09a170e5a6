//! `--examples` on a terminal.

use rman::tree::{Block, Manual, Section, plain_text};
use rman_document::parts;
use rman_document::text::with_typed_hyphens;

use super::annotated::Annotated;
use crate::format::render::Renderer;
use crate::output::styled::{Paragraph, StyledLines};
use crate::output::terminal;

/// The indent of a section's text, as in a page.
const MARGIN: usize = 7;
const STEP: usize = 4;

/// Lays out `examples`, which were gathered from `manual`. A section that is wholly about examples
/// is copied from `text`, the formatted page.
pub fn lay_out(
    examples: &Manual,
    manual: &Manual,
    text: &Annotated,
    renderer: &Renderer,
) -> Vec<u8> {
    let parts = parts::of(manual);
    let section_text = |section: &Section| {
        let index = parts.iter().position(|part| part.has_anchor(&section.id));
        if let Some(index) = index.filter(|_| parts::is_about_examples(section)) {
            return text.finish(text.part_lines[index].clone(), renderer);
        }
        let mut lines = StyledLines::default();
        if !section.blocks.is_empty() {
            wrap(&Paragraph::default().bold(&plain_text(&section.heading)), 0, &mut lines);
            add_blocks(&section.blocks, MARGIN, &mut lines);
        }
        renderer.finish_styled(lines.characters.into_iter())
    };
    // These examples stand before the first heading.
    let mut opening = StyledLines::default();
    add_blocks(&examples.lead, MARGIN, &mut opening);
    let sections = examples.sections.iter().flat_map(|section| {
        let subsections = section.subsections.iter().filter(|_| !parts::is_about_examples(section));
        [section].into_iter().chain(subsections)
    });
    let opening = renderer.finish_styled(opening.characters.into_iter());
    let pieces = [opening].into_iter().chain(sections.map(section_text));
    pieces.filter(|piece| !piece.is_empty()).collect::<Vec<_>>().join(&b'\n')
}

/// Appends a paragraph whose lines all have one indent.
fn wrap(paragraph: &Paragraph, indent: usize, lines: &mut StyledLines) {
    lines.fill(paragraph, [indent, indent], terminal::width() as usize);
}

fn add_blocks(blocks: &[Block], indent: usize, lines: &mut StyledLines) {
    for (number, block) in blocks.iter().enumerate() {
        let follows_sentence = number > 0 && matches!(blocks[number - 1], Block::Paragraph { .. });
        if number > 0 && (!follows_sentence || matches!(block, Block::Paragraph { .. })) {
            lines.blank_line();
        }
        match block {
            Block::Paragraph { text, .. } => {
                for line in plain_text(text).lines() {
                    wrap(&Paragraph::default().plain(line), indent, lines);
                }
            }
            Block::Entries { entries, .. } => {
                for (number, entry) in entries.iter().enumerate() {
                    if number > 0 {
                        lines.blank_line();
                    }
                    for tag in &entry.tags {
                        let tag = plain_text(&tag.text).replace('\n', " ");
                        wrap(&Paragraph::default().bold(&tag), indent, lines);
                    }
                    add_blocks(&entry.blocks, indent + STEP, lines);
                }
            }
            // An example is never wrapped, so that it can be copied.
            _ => {
                let nested = block.children().into_iter().flatten();
                for text in [block].into_iter().chain(nested).filter_map(Block::text) {
                    for line in with_typed_hyphens(&plain_text(text)).lines() {
                        lines.verbatim(line, indent + STEP);
                    }
                }
            }
        }
    }
}
