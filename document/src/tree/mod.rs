//! The tree of a manual page.
//!
//! A [`Manual`] has [`Section`]s, which have [`Block`]s, whose text is [`Inline`]s. Every struct and
//! enum here may gain members in a later release.
//!
//! A `line` is the line of the page's source that a thing's text starts on, counted from 1. It is 0
//! if that is not known.

mod block;
mod formula;
mod inline;
mod table;

pub use block::{Block, InsetRole, ParagraphRole};
pub use formula::Formula;
pub use inline::{Color, Inline, Position, Role, Run, Size, plain_text};
use rman_syntax::PageReference;
pub use table::{Alignment, Cell, Row, Rule, Rules, Table};

/// A manual page.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "json", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Manual {
    /// The name in the page's header, such as `LS`, or the title of a document in ms or me.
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
    /// Anchors that an earlier release gave to something in the section that is no entry any more.
    #[cfg_attr(feature = "json", serde(skip_serializing_if = "Vec::is_empty"))]
    pub former_anchors: Vec<String>,
    /// The blocks before its first subsection.
    pub blocks: Vec<Block>,
    /// Its subsections, in order. They have none of their own.
    pub subsections: Vec<Section>,
    /// The level of its heading: 1 for a section and 2 for a subsection. A document in ms or me may
    /// have deeper levels, which are listed among the subsections.
    pub level: u8,
    /// Its line in the source.
    pub line: u32,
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
    /// Its line in the source.
    pub line: u32,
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
    /// The title with the section, as in `LS(1)`. A page without a title goes by its first name,
    /// or else by its first heading.
    pub fn reference(&self) -> String {
        let title = Some(&self.title).filter(|title| !title.is_empty()).or(self.names.first());
        let heading = || Some(plain_text(&self.sections.first()?.heading));
        let title = title.cloned().or_else(heading).unwrap_or_else(|| "untitled".into());
        PageReference::new(&title, &self.section).to_string()
    }

    /// The text of a document's title if the lead starts with one, and the rest of the lead.
    pub(crate) fn title_and_lead(&self) -> (Option<&[Inline]>, &[Block]) {
        match &self.lead[..] {
            [Block::Paragraph { text, role: Some(ParagraphRole::Title), .. }, rest @ ..] => {
                (Some(text), rest)
            }
            lead => (None, lead),
        }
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
        if let Block::Entries { entries, .. } = block {
            for entry in entries {
                found.push(entry);
                collect_entries(&entry.blocks, found);
            }
        } else {
            block.children().into_iter().for_each(|blocks| collect_entries(blocks, found));
        }
    }
}

impl Entry {
    /// The options that its tags name.
    pub fn options(&self) -> impl Iterator<Item = &Spelling> {
        self.tags.iter().flat_map(|tag| &tag.options)
    }
}

/// JSON leaves out the members that most values have no use for.
#[cfg(feature = "json")]
fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
