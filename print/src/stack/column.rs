//! The part of the page's width that a block is set in, and what the block inherits.

use crate::font::Face;
use crate::geometry::Length;
use crate::structure::ElementId;
use crate::text::{Alignment, Kind, Measure, TextStyle};

#[derive(Clone, Copy)]
pub struct Column {
    /// From the left edge of the page's text, or of the cell.
    pub left: Length,
    pub width: Length,
    /// Indents stop growing when only this width is left.
    pub least_width: Length,
    /// The size of its text, which is the unit of all its spaces.
    pub em: Length,
    pub alignment: Alignment,
    /// What its paragraphs are.
    pub kind: Kind,
    pub parent: ElementId,
}

impl Column {
    pub fn new(width: Length, em: Length, justifies: bool, parent: ElementId) -> Self {
        let alignment = if justifies { Alignment::Justified } else { Alignment::Left };
        let (left, least_width) = (Length::ZERO, width * 0.5);
        Self { left, width, least_width, em, alignment, kind: Kind::Prose, parent }
    }

    pub fn indented(self, indent: Length) -> Self {
        let indent = indent.min(self.width - self.least_width).max(Length::ZERO);
        Self { left: self.left + indent, width: self.width - indent, ..self }
    }

    /// Indented on both sides.
    pub fn narrowed(self, indent: Length) -> Self {
        let inner = self.indented(indent * 2.0);
        Self { left: (self.left + inner.left) / 2.0, ..inner }
    }

    /// Takes back as much of the indent as is needed for something of this width.
    pub fn widened_for(self, width: Length) -> Self {
        let gain = (width - self.width).min(self.left).max(Length::ZERO);
        Self { left: self.left - gain, width: self.width + gain, ..self }
    }

    pub fn within(self, parent: ElementId) -> Self {
        Self { parent, ..self }
    }

    pub fn style(self, kind: Kind) -> TextStyle {
        let face = if kind == Kind::Example { Face::FIXED } else { Face::REGULAR };
        TextStyle { kind, size: self.em, face }
    }

    pub fn measure(self, alignment: Alignment) -> Measure {
        Measure { left: self.left, width: self.width, hanging: Length::ZERO, alignment }
    }

    /// Ragged lines, of which the later ones are indented.
    pub fn hanging(self, indent: Length) -> Measure {
        Measure { hanging: indent.min(self.width / 3.0), ..self.measure(Alignment::Left) }
    }
}
