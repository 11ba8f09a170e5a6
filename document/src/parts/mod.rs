//! The parts of a page that a reader may ask for: sections, entries and examples.

mod catalogue;
mod choice;
mod examples;
mod meanings;
mod places;
mod plain;

pub use catalogue::{ListedEntry, catalogue};
pub use choice::{entries_for, entries_like, sections_like, sections_named};
pub use examples::{examples, is_about_examples};
pub use meanings::Meaning;
pub use places::{Survey, survey};

use crate::tree::{Block, Entry, Inline, Manual, Section, Tag, plain_text};

/// A part of a page, and where it stands in the tree.
#[derive(Clone, Copy, Debug)]
pub struct Part<'m> {
    pub content: Content<'m>,
    /// The index of the part that holds it.
    pub parent: Option<usize>,
    /// How many sections, entries, lists and insets enclose the part.
    pub depth: usize,
}

#[derive(Clone, Copy, Debug)]
pub enum Content<'m> {
    Section(&'m Section),
    Entry(&'m Entry),
    Example(&'m [Inline]),
}

impl Part<'_> {
    /// The heading, the tags or the first line.
    pub fn label(&self) -> String {
        let one_line = |text| plain_text(text).split_whitespace().collect::<Vec<_>>().join(" ");
        match self.content {
            Content::Section(section) => one_line(&section.heading),
            Content::Entry(entry) => {
                entry.tags.iter().map(|tag| one_line(&tag.text)).collect::<Vec<_>>().join(", ")
            }
            Content::Example(text) => plain_text(text).lines().next().unwrap_or_default().into(),
        }
    }

    /// The anchor of a section or an entry.
    pub fn anchor(&self) -> Option<&str> {
        match self.content {
            Content::Section(section) => Some(&section.id),
            Content::Entry(entry) => Some(&entry.id),
            Content::Example(_) => None,
        }
    }

    /// Every anchor that leads here.
    pub fn anchors(&self) -> Vec<&str> {
        match self.content {
            Content::Entry(entry) => {
                entry.tags.iter().flat_map(|tag| &tag.anchors).map(|own| &**own).collect()
            }
            _ => self.anchor().into_iter().collect(),
        }
    }

    pub fn has_anchor(&self, anchor: &str) -> bool {
        self.anchors().contains(&anchor)
    }

    /// The names that a reader may type for this part: a heading, the options of an entry, or else
    /// the first word of each tag.
    pub fn names(&self) -> Vec<String> {
        let Content::Entry(entry) = self.content else { return vec![self.label()] };
        let names = |tag: &Tag| match &tag.options[..] {
            [] => plain_text(&tag.text)
                .split([' ', ',', '=', '\n'])
                .take(1)
                .map(String::from)
                .collect(),
            options => options.iter().map(|option| option.name.clone()).collect::<Vec<_>>(),
        };
        entry.tags.iter().flat_map(names).collect()
    }

    pub fn is_entry(&self) -> bool {
        matches!(self.content, Content::Entry(_))
    }

    pub fn is_section(&self) -> bool {
        matches!(self.content, Content::Section(_))
    }
}

/// Every part of a page, in reading order.
pub fn of(manual: &Manual) -> Vec<Part<'_>> {
    let mut parts = Vec::new();
    walk(manual, &mut |event| {
        if let WalkEvent::Open(part) = event {
            parts.push(part);
        }
    });
    parts
}

/// The indexes of the parts around one, from the innermost outwards.
pub fn around(parts: &[Part<'_>], index: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(parts[index].parent, |&index| parts[index].parent)
}

/// Where a part stands, as in `SHELL BUILTIN COMMANDS > set`.
pub fn whereabouts(parts: &[Part<'_>], index: usize) -> String {
    let name = |index: usize| {
        let label = parts[index].label();
        match parts[index].is_section() {
            true => label,
            false => label.split([' ', ',']).next().unwrap_or_default().into(),
        }
    };
    let mut names: Vec<_> = around(parts, index).map(name).collect();
    names.reverse();
    names.join(" > ")
}

/// A page that has only these parts. Entries and examples come before any section.
pub fn excerpt<'m>(manual: &Manual, parts: impl IntoIterator<Item = Part<'m>>) -> Manual {
    let mut excerpt = Manual {
        title: manual.title.clone(),
        section: manual.section.clone(),
        date: manual.date.clone(),
        source: manual.source.clone(),
        volume: manual.volume.clone(),
        language: manual.language.clone(),
        names: manual.names.clone(),
        summary: manual.summary.clone(),
        lead: Vec::new(),
        sections: Vec::new(),
    };
    for part in parts {
        match (part.content, excerpt.lead.last_mut()) {
            (Content::Section(section), _) => excerpt.sections.push(section.clone()),
            (Content::Entry(entry), Some(Block::Entries { entries, .. })) => {
                entries.push(entry.clone())
            }
            (Content::Entry(entry), _) => {
                excerpt.lead.push(Block::Entries { entries: vec![entry.clone()], line: entry.line })
            }
            (Content::Example(text), _) => {
                excerpt.lead.push(Block::Example { text: text.to_vec(), line: 0 })
            }
        }
    }
    crate::build::links::drop_dead(&mut excerpt);
    excerpt
}

/// A page that has only its headings.
pub fn outline(mut manual: Manual) -> Manual {
    manual.lead.clear();
    for section in &mut manual.sections {
        section.blocks.clear();
        section.subsections.iter_mut().for_each(|subsection| subsection.blocks.clear());
    }
    manual
}

/// What a walk through the tree reports, in reading order.
enum WalkEvent<'m> {
    Open(Part<'m>),
    /// Text that begins a line of its own, such as a heading or a tag.
    Head(&'m [Inline]),
    Text(&'m [Inline]),
    Synopsis(&'m [Inline]),
    /// The text of a table's cell. A terminal interleaves it with the lines of the cells beside it.
    Cell(&'m [Inline]),
    /// The end of the part with this index.
    Close(usize),
}

fn walk<'m>(manual: &'m Manual, visit: &mut dyn FnMut(WalkEvent<'m>)) {
    let mut walker = Walker { visit, count: 0, parent: None, depth: 0, may_be_synopsis: false };
    walker.blocks(&manual.lead);
    for (number, section) in manual.sections.iter().enumerate() {
        // The synopsis is the second section, whatever its heading is in the page's language.
        walker.may_be_synopsis = number == 1;
        walker.section(section);
    }
}

struct Walker<'m, 'v> {
    visit: &'v mut dyn FnMut(WalkEvent<'m>),
    count: usize,
    parent: Option<usize>,
    depth: usize,
    may_be_synopsis: bool,
}

impl<'m> Walker<'m, '_> {
    fn part(&mut self, content: Content<'m>, inside: impl FnOnce(&mut Self)) {
        let (index, parent) = (self.count, self.parent);
        (self.visit)(WalkEvent::Open(Part { content, parent, depth: self.depth }));
        (self.count, self.parent) = (index + 1, Some(index));
        self.deeper(inside);
        self.parent = parent;
        (self.visit)(WalkEvent::Close(index));
    }

    fn deeper(&mut self, inside: impl FnOnce(&mut Self)) {
        self.depth += 1;
        inside(self);
        self.depth -= 1;
    }

    fn section(&mut self, section: &'m Section) {
        self.part(Content::Section(section), |walker| {
            (walker.visit)(WalkEvent::Head(&section.heading));
            walker.blocks(&section.blocks);
            section.subsections.iter().for_each(|subsection| walker.section(subsection));
        });
    }

    fn entry(&mut self, entry: &'m Entry) {
        self.part(Content::Entry(entry), |walker| {
            entry.tags.iter().for_each(|tag| (walker.visit)(WalkEvent::Head(&tag.text)));
            walker.blocks(&entry.blocks);
        });
    }

    fn blocks(&mut self, blocks: &'m [Block]) {
        for block in blocks {
            match block {
                Block::Entries { entries, .. } => {
                    entries.iter().for_each(|entry| self.entry(entry))
                }
                Block::Example { text, .. } => {
                    self.part(Content::Example(text), |walker| walker.text(text))
                }
                Block::Paragraph { text, .. } => self.text(text),
                Block::Synopsis { text, .. } => (self.visit)(WalkEvent::Synopsis(text)),
                Block::Table(_) => self.cells(block),
                _ => self.deeper(|walker| {
                    block.children().into_iter().for_each(|blocks| walker.blocks(blocks))
                }),
            }
        }
    }

    fn text(&mut self, text: &'m [Inline]) {
        let names_command = matches!(text.first(), Some(Inline::Text(run)) if run.bold);
        let is_synopsis = self.may_be_synopsis && names_command;
        (self.visit)(if is_synopsis { WalkEvent::Synopsis(text) } else { WalkEvent::Text(text) });
    }

    fn cells(&mut self, block: &'m Block) {
        block.text().into_iter().for_each(|text| (self.visit)(WalkEvent::Cell(text)));
        block.children().into_iter().flatten().for_each(|child| self.cells(child));
    }
}
