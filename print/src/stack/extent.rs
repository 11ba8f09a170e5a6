//! Measures how wide blocks would like to be, without setting them.

use rman_document::tree::Block;

use super::blocks::INSET;
use super::lists::DESCRIPTION_INDENT;
use super::{Column, Stacker};
use crate::geometry::Length;
use crate::text::{Kind, Paragraph};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Extent {
    /// The width below which a word has to be cut.
    pub least: Length,
    /// The width at which no line is broken.
    pub natural: Length,
}

impl Extent {
    fn of(paragraph: &Paragraph) -> Self {
        Self { least: paragraph.least_width(), natural: paragraph.natural_width() }
    }

    pub fn max(self, other: Self) -> Self {
        Self { least: self.least.max(other.least), natural: self.natural.max(other.natural) }
    }

    pub fn plus(self, width: Length) -> Self {
        Self { least: self.least + width, natural: self.natural + width }
    }

    pub fn times(self, factor: f32) -> Self {
        Self { least: self.least * factor, natural: self.natural * factor }
    }
}

impl Stacker<'_> {
    pub(super) fn extent(&mut self, blocks: &[Block], column: Column) -> Extent {
        let extents = blocks.iter().map(|block| self.extent_of_block(block, column));
        extents.fold(Extent::default(), Extent::max)
    }

    fn extent_of_block(&mut self, block: &Block, column: Column) -> Extent {
        let mut of = |text, kind| Extent::of(&self.text.paragraph(text, column.style(kind)));
        let (own, indent) = match block {
            Block::Example { text, .. } => (of(text, Kind::Example), 0.0),
            Block::Synopsis { text, .. } => (of(text, Kind::Synopsis), 0.0),
            Block::Entries { entries, .. } => {
                let tags = entries.iter().flat_map(|entry| &entry.tags);
                let tags = tags.map(|tag| of(&tag.text, Kind::Tag));
                (tags.fold(Extent::default(), Extent::max), DESCRIPTION_INDENT)
            }
            Block::Equation { formula, .. } => {
                (Extent::of(&self.text.display(formula, column.style(Kind::Display))), 0.0)
            }
            Block::Table(_) => (Extent { least: Length::ZERO, natural: column.width }, 0.0),
            _ => (of(block.text().unwrap_or_default(), Kind::Cell), INSET),
        };
        self.note_missing(block.line());
        let children = block.children().into_iter();
        let children = children.map(|blocks| self.extent(blocks, column).plus(column.em * indent));
        children.fold(own, Extent::max)
    }
}
