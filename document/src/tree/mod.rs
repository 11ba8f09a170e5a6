//! The tree of a manual page.
//!
//! A [`Manual`] has [`Section`]s, which have [`Block`]s, whose text is [`Inline`]s. Every struct and
//! enum here may gain members in a later release.

mod formula;
mod inline;
mod table;

pub use formula::Formula;
pub use inline::{Inline, Role, Run, plain_text};
use rman_syntax::PageReference;
pub use table::{Alignment, Cell, Row, Table};

/// A manual page.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "json", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Manual {
    /// The name in the page's header, such as `LS`.
    pub title: String,
    /// The section of the manual, such as `1` or `3pm`.
    pub section: String,
    /// The date, as the page writes it.
    pub date: String,
    /// The package or system that the page belongs to.
    pub source: String,
    /// The name of the manual, such as `General Commands Manual`.
    pub volume: String,
    /// The page's language, if the options name one.
    pub language: Option<String>,
    /// The names in the NAME section, before its dash.
    pub names: Vec<String>,
    /// The description in the NAME section, after its dash.
    pub summary: String,
    /// The blocks before the first heading.
    pub lead: Vec<Block>,
    /// The sections, in order.
    pub sections: Vec<Section>,
}

/// A section or subsection.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "json", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Section {
    /// Its heading.
    pub heading: Vec<Inline>,
    /// Its anchor, which nothing else in the page has.
    pub id: String,
    /// The blocks before its first subsection.
    pub blocks: Vec<Block>,
    /// Its subsections, in order.
    pub subsections: Vec<Section>,
}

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
    },
    /// Tags, such as options, with their descriptions.
    #[non_exhaustive]
    Entries {
        /// The entries, in order.
        entries: Vec<Entry>,
    },
    /// A list without numbers.
    #[non_exhaustive]
    Bullets {
        /// The blocks of each item.
        items: Vec<Vec<Block>>,
    },
    /// A list whose items count up by one.
    #[non_exhaustive]
    Numbered {
        /// The number of the first item.
        start: u32,
        /// The blocks of each item.
        items: Vec<Vec<Block>>,
    },
    /// Text whose spaces and line breaks count, such as code.
    #[non_exhaustive]
    Example {
        /// Its lines, with a [`Inline::Break`] between each two.
        text: Vec<Inline>,
    },
    /// One way to call a command or function. When it is wrapped, its later lines are indented.
    #[non_exhaustive]
    Synopsis {
        /// Its words.
        text: Vec<Inline>,
    },
    /// Blocks that are indented.
    #[non_exhaustive]
    Inset {
        /// What it holds.
        blocks: Vec<Block>,
    },
    /// A table.
    Table(Table),
    /// An equation on a line of its own.
    #[non_exhaustive]
    Equation {
        /// What it says.
        formula: Formula,
    },
}

/// One or more tags, and the description that they share.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "json", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Entry {
    /// Its anchor, which is one of those of its tags.
    pub id: String,
    /// The lines that name the entry. There is at least one.
    pub tags: Vec<Tag>,
    /// The description.
    pub blocks: Vec<Block>,
}

/// A line that names what an [`Entry`] describes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "json", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Tag {
    /// Its words.
    pub text: Vec<Inline>,
    /// At least one anchor that nothing else in the page has, and one for each option.
    pub anchors: Vec<String>,
    /// The options that it names, if it starts with one.
    pub options: Vec<Spelling>,
}

/// One way to write an option.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "json", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Spelling {
    /// With its dashes: `-f` or `--file`.
    pub name: String,
    /// The option's argument, without an `=` or the brackets of an optional one. In `-f,
    /// --file=NAME` both spellings have `NAME`.
    pub argument: Option<String>,
    /// Whether the argument may be left out.
    pub is_argument_optional: bool,
}

impl Manual {
    /// The title with the section, as in `LS(1)`. A page without a title goes by its first name.
    pub fn reference(&self) -> String {
        let title = Some(&self.title).filter(|title| !title.is_empty()).or(self.names.first());
        let title = title.map_or("untitled", String::as_str);
        PageReference::new(title, &self.section).to_string()
    }

    /// Every entry in reading order, those within others too.
    pub fn entries(&self) -> Vec<&Entry> {
        let mut entries = Vec::new();
        let sections = self
            .sections
            .iter()
            .flat_map(|section| [section].into_iter().chain(&section.subsections));
        for blocks in [&self.lead].into_iter().chain(sections.map(|section| &section.blocks)) {
            collect_entries(blocks, &mut entries);
        }
        entries
    }
}

fn collect_entries<'m>(blocks: &'m [Block], found: &mut Vec<&'m Entry>) {
    for block in blocks {
        if let Block::Entries { entries } = block {
            for entry in entries {
                found.push(entry);
                collect_entries(&entry.blocks, found);
            }
        } else {
            block.children().into_iter().for_each(|blocks| collect_entries(blocks, found));
        }
    }
}

impl Block {
    /// The lists of blocks directly within this one: its descriptions, items or cells.
    pub fn children(&self) -> Vec<&[Block]> {
        match self {
            Self::Entries { entries } => entries.iter().map(|entry| &entry.blocks[..]).collect(),
            Self::Bullets { items } | Self::Numbered { items, .. } => {
                items.iter().map(Vec::as_slice).collect()
            }
            Self::Inset { blocks } => vec![blocks],
            Self::Table(table) => table.cells().map(|cell| &cell.blocks[..]).collect(),
            _ => Vec::new(),
        }
    }

    /// The block's own text, if it is a paragraph, an example or a synopsis.
    pub fn text(&self) -> Option<&[Inline]> {
        match self {
            Self::Paragraph { text } | Self::Example { text } | Self::Synopsis { text } => {
                Some(text)
            }
            _ => None,
        }
    }
}

impl Entry {
    /// The options that its tags name.
    pub fn options(&self) -> impl Iterator<Item = &Spelling> {
        self.tags.iter().flat_map(|tag| &tag.options)
    }
}
