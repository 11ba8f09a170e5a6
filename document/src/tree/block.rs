//! The parts of a section that take whole lines.

use super::{Alignment, Entry, Formula, Inline, Table};

/// A part of a section that takes whole lines.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "json",
    derive(serde::Serialize),
    serde(tag = "type", rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Block {
    /// Running text.
    #[non_exhaustive]
    Paragraph {
        /// Its words.
        text: Vec<Inline>,
        /// Where its lines stand.
        #[cfg_attr(feature = "json", serde(skip_serializing_if = "super::is_default"))]
        alignment: Alignment,
        /// What it is, if it is part of a document's title.
        #[cfg_attr(feature = "json", serde(skip_serializing_if = "super::is_default"))]
        role: Option<ParagraphRole>,
        /// Its line in the source.
        line: u32,
    },
    /// Tags, such as options, with their descriptions.
    #[non_exhaustive]
    Entries {
        /// The entries, in order.
        entries: Vec<Entry>,
        /// Its line in the source.
        line: u32,
    },
    /// A list without numbers.
    #[non_exhaustive]
    Bullets {
        /// The blocks of each item.
        items: Vec<Vec<Block>>,
        /// Its line in the source.
        line: u32,
    },
    /// A list whose items count up by one.
    #[non_exhaustive]
    Numbered {
        /// The number of the first item.
        start: u32,
        /// The blocks of each item.
        items: Vec<Vec<Block>>,
        /// Its line in the source.
        line: u32,
    },
    /// Text whose spaces and line breaks count, such as code.
    #[non_exhaustive]
    Example {
        /// Its lines, with a [`Inline::Break`] between each two.
        text: Vec<Inline>,
        /// Its line in the source.
        line: u32,
    },
    /// One way to call a command or function. When it is wrapped, its later lines are indented.
    #[non_exhaustive]
    Synopsis {
        /// Its words.
        text: Vec<Inline>,
        /// Its line in the source.
        line: u32,
    },
    /// Blocks that are indented.
    #[non_exhaustive]
    Inset {
        /// What it holds.
        blocks: Vec<Block>,
        /// What it is, if the page says so.
        #[cfg_attr(feature = "json", serde(skip_serializing_if = "super::is_default"))]
        role: Option<InsetRole>,
        /// The anchor of a footnote, which is the target of its mark in the text.
        #[cfg_attr(feature = "json", serde(skip_serializing_if = "super::is_default"))]
        id: Option<String>,
        /// Its line in the source.
        line: u32,
    },
    /// A table.
    Table(Table),
    /// An equation on a line of its own.
    #[non_exhaustive]
    Equation {
        /// What it says.
        formula: Formula,
        /// Its line in the source.
        line: u32,
    },
    /// The start of a new sheet of paper.
    #[non_exhaustive]
    PageBreak {
        /// Its line in the source.
        line: u32,
    },
}

/// What a paragraph at the start of a document in ms or me is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "json", derive(serde::Serialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum ParagraphRole {
    /// The title, whose words are also in [`Manual::title`](super::Manual::title).
    Title,
    /// The name of an author.
    Author,
    /// Where the authors before it work.
    Institution,
}

/// What the blocks of an inset are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "json", derive(serde::Serialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum InsetRole {
    /// A document's abstract, with its heading if it has one.
    Abstract,
    /// A quotation.
    Quotation,
    /// A footnote, whose text starts with its mark. It follows the block that refers to it.
    Footnote,
}

impl Block {
    /// The lists of blocks directly within this one: its descriptions, items or cells.
    pub fn children(&self) -> Vec<&[Block]> {
        match self {
            Self::Entries { entries, .. } => {
                entries.iter().map(|entry| &entry.blocks[..]).collect()
            }
            Self::Bullets { items, .. } | Self::Numbered { items, .. } => {
                items.iter().map(Vec::as_slice).collect()
            }
            Self::Inset { blocks, .. } => vec![blocks],
            Self::Table(table) => table.cells().map(|cell| &cell.blocks[..]).collect(),
            _ => Vec::new(),
        }
    }

    /// Like [`Self::children`], for changing them. It leaves out the descriptions of entries.
    pub(crate) fn inner_mut(&mut self) -> Vec<&mut [Block]> {
        match self {
            Self::Bullets { items, .. } | Self::Numbered { items, .. } => {
                items.iter_mut().map(Vec::as_mut_slice).collect()
            }
            Self::Inset { blocks, .. } => vec![blocks],
            Self::Table(table) => {
                let cells = table.rows.iter_mut().flat_map(|row| &mut row.cells);
                cells.map(|cell| &mut cell.blocks[..]).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The block's own text, if it is a paragraph, an example or a synopsis.
    pub fn text(&self) -> Option<&[Inline]> {
        match self {
            Self::Paragraph { text, .. }
            | Self::Example { text, .. }
            | Self::Synopsis { text, .. } => Some(text),
            _ => None,
        }
    }

    /// The line of the source that the block's text starts on.
    pub fn line(&self) -> u32 {
        match self {
            Self::Paragraph { line, .. }
            | Self::Entries { line, .. }
            | Self::Bullets { line, .. }
            | Self::Numbered { line, .. }
            | Self::Example { line, .. }
            | Self::Synopsis { line, .. }
            | Self::Inset { line, .. }
            | Self::Table(Table { line, .. })
            | Self::Equation { line, .. }
            | Self::PageBreak { line } => *line,
        }
    }

    /// A paragraph of ordinary running text.
    pub(crate) fn paragraph(text: Vec<Inline>, line: u32) -> Self {
        Self::Paragraph { text, alignment: Alignment::Left, role: None, line }
    }
}
