//! Entries, and lists with bullets or numbers.

use rman_document::tree::{Block, Entry, plain_text};

use super::{Column, PARAGRAPH_SPACE, Stacker};
use crate::font::Face;
use crate::frame::{Color, Frame};
use crate::galley::Break;
use crate::geometry::{Length, point};
use crate::structure::Role;
use crate::text::Kind;

/// The indent of a description under its tag, in ems. A tag such as `-a` fits before it.
pub const DESCRIPTION_INDENT: f32 = 2.4;
/// If no tag of a list is wider than this many ems, all stand beside their descriptions.
const WIDEST_SIDE_TAG: f32 = 7.5;
/// The least space between a tag and the description beside it, in ems.
const TAG_GAP: f32 = 0.8;

impl Stacker<'_> {
    pub(super) fn entries(&mut self, entries: &[Entry], column: Column) {
        let list = self.text.structure.add(Role::L, column.parent);
        let inner = column.indented(self.description_indent(entries, column));
        for entry in entries {
            let item = self.text.structure.add(Role::LI, list);
            self.galley.space(column.em * PARAGRAPH_SPACE);
            let right = self.tags(entry, column.within(item));
            self.note_missing(entry.line);
            let is_beside = right + column.em * TAG_GAP <= inner.left + Length::TOLERANCE;
            self.item_body(&entry.blocks, is_beside, inner.within(item));
        }
    }

    fn description_indent(&mut self, entries: &[Entry], column: Column) -> Length {
        let mut widest = Length::ZERO;
        for entry in entries {
            for tag in &entry.tags {
                let text = self.text.paragraph(&tag.text, column.style(Kind::Tag));
                widest = widest.max(text.natural_width());
            }
            self.note_missing(entry.line);
            if widest > (column.em * WIDEST_SIDE_TAG).min(column.width / 4.0) {
                return column.em * DESCRIPTION_INDENT;
            }
        }
        (widest + column.em * TAG_GAP).max(column.em * DESCRIPTION_INDENT)
    }

    /// Adds the tags of an entry, and returns the right edge of the last.
    fn tags(&mut self, entry: &Entry, column: Column) -> Length {
        let label = self.text.structure.add(Role::Lbl, column.parent);
        let mut lines = Vec::new();
        for tag in &entry.tags {
            for name in &tag.anchors {
                self.galley.anchor(self.text.links.anchor(name));
            }
            if let Some(name) = tag.anchors.first().filter(|_| !tag.options.is_empty()) {
                let anchor = self.text.links.anchor(name);
                self.bookmark(
                    &plain_text(&tag.text).replace(['−', '‐'], "-"),
                    anchor,
                    self.depth + 1,
                );
            }
            let paragraph = self.text.paragraph(&tag.text, column.style(Kind::Tag));
            lines.extend(self.text.lines(paragraph, column.hanging(column.em * 1.2), label));
        }
        let right = lines.last().map_or(column.left + column.width, |line| line.frame.width);
        self.push_together(lines);
        right
    }

    /// A list with numbers from `start` on, or else with bullets.
    pub(super) fn list(&mut self, items: &[Vec<Block>], start: Option<u32>, column: Column) {
        let label = |stacker: &mut Self, index: usize| {
            let text = start.map_or("•".into(), |start| format!("{}.", start as usize + index));
            stacker.text.label(&text, Face::REGULAR, column.em, Color::BLACK)
        };
        let (gap, widest) = (column.em * 0.55, label(self, items.len().saturating_sub(1)).width);
        let inner = column.indented((widest + gap).max(column.em * 1.4));
        let list = self.text.structure.add(Role::L, column.parent);
        let is_compact = items.iter().all(|blocks| blocks.len() < 2);
        let space = if is_compact { PARAGRAPH_SPACE / 2.0 } else { PARAGRAPH_SPACE };
        for (index, blocks) in items.iter().enumerate() {
            let item = self.text.structure.add(Role::LI, list);
            let element = self.text.structure.add(Role::Lbl, item);
            let (label, mut line) = (label(self, index).part_of(Some(element)), Frame::default());
            let left = inner.left - gap - label.width;
            line.insert(point(left.max(column.left), Length::ZERO), label);
            self.galley.space(column.em * space);
            self.galley.push_line(line);
            self.item_body(blocks, left + Length::TOLERANCE >= column.left, inner.within(item));
        }
    }

    fn item_body(&mut self, blocks: &[Block], is_beside: bool, column: Column) {
        let body = self.text.structure.add(Role::LBody, column.parent);
        // A wide example or table may take back the indent, and would cover the label.
        let is_text = !matches!(blocks.first(), Some(Block::Example { .. } | Block::Table(_)));
        self.galley.attach_next(is_beside && is_text);
        self.blocks(blocks, column.within(body));
        if self.galley.detach() {
            self.galley.page_break(Break::Discouraged);
        }
    }
}
