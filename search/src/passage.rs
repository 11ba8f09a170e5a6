//! The pieces of a page that can answer a question.

use rman_document::text::append_line;
use rman_document::tree::{Block, Entry, Inline, Manual, Section};

/// Short paragraphs and rows are gathered until a passage has this many bytes.
const SHORTEST_PROSE: usize = 80;
/// Every passage has a copy of its heading, so a longer one is cut to this many bytes.
const LONGEST_HEADING: usize = 256;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    /// A paragraph, with the examples that follow it.
    #[default]
    Prose,
    /// An entry whose tag is an option.
    Option,
    /// Any other entry.
    Entry,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Passage {
    pub kind: Kind,
    /// The anchor of its entry or section.
    pub anchor: String,
    /// The heading that it stands under.
    pub heading: String,
    /// An entry's tags. Prose has none.
    pub tag: String,
    /// On one line, and without the entries that it holds.
    pub text: String,
}

/// The passages of a page in reading order, without the section that names it.
pub fn passages(manual: &Manual) -> Vec<Passage> {
    cut(manual).passages
}

#[derive(Default)]
pub(crate) struct Cutter<'m> {
    pub passages: Vec<Passage>,
    /// The names of the pages that are referred to.
    pub references: Vec<&'m str>,
    heading: String,
    anchor: &'m str,
}

pub(crate) fn cut(manual: &Manual) -> Cutter<'_> {
    let mut cutter = Cutter::default();
    cutter.blocks(&manual.lead, None);
    let has_only_names = |first: &Section| first.subsections.is_empty() && first.blocks.len() == 1;
    let skipped = !manual.summary.is_empty() && manual.sections.first().is_some_and(has_only_names);
    manual.sections.iter().skip(skipped.into()).for_each(|section| cutter.section(section));
    cutter
}

impl<'m> Cutter<'m> {
    fn section(&mut self, section: &'m Section) {
        self.heading.clear();
        append_line(&mut self.heading, &section.heading);
        self.heading.truncate(self.heading.floor_char_boundary(LONGEST_HEADING));
        self.anchor = &section.id;
        self.blocks(&section.blocks, None);
        section.subsections.iter().for_each(|subsection| self.section(subsection));
    }

    /// Text goes to the passage of the entry that `owner` names, or else is prose.
    fn blocks(&mut self, blocks: &'m [Block], owner: Option<usize>) {
        for block in blocks {
            if let Block::Entries { entries, .. } = block {
                entries.iter().for_each(|entry| self.entry(entry));
            } else if let Some(text) = block.text() {
                let is_example = matches!(block, Block::Example { .. });
                let place = owner.unwrap_or_else(|| self.prose(is_example));
                append_line(&mut self.passages[place].text, text);
                self.references.extend(text.iter().filter_map(|inline| match inline {
                    Inline::Reference { name, .. } => Some(name.as_str()),
                    _ => None,
                }));
            } else {
                block.children().into_iter().for_each(|blocks| self.blocks(blocks, owner));
            }
        }
    }

    fn entry(&mut self, entry: &'m Entry) {
        let kind = if entry.options().next().is_some() { Kind::Option } else { Kind::Entry };
        let place = self.open(kind, &entry.id, tag_of(entry));
        self.blocks(&entry.blocks, Some(place));
    }

    fn prose(&mut self, is_example: bool) -> usize {
        let goes_on = self.passages.last().is_some_and(|last| {
            last.anchor == self.anchor && (is_example || last.text.len() < SHORTEST_PROSE)
        });
        match goes_on {
            true => self.passages.len() - 1,
            false => self.open(Kind::Prose, self.anchor, String::new()),
        }
    }

    fn open(&mut self, kind: Kind, anchor: &str, tag: String) -> usize {
        let (anchor, heading) = (anchor.to_owned(), self.heading.clone());
        self.passages.push(Passage { kind, anchor, heading, tag, text: String::new() });
        self.passages.len() - 1
    }
}

/// An entry's tags on one line.
pub fn tag_of(entry: &Entry) -> String {
    let mut line = String::new();
    for tag in &entry.tags {
        line.extend((!line.is_empty() && !line.ends_with(',')).then_some(','));
        append_line(&mut line, &tag.text);
    }
    line
}
