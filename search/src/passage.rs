//! Cutting a page into passages, the units that a search ranks and shows.

use rman_document::text::append_line;
use rman_document::tree::{Block, Entry, Inline, Manual, Row, Section};

use crate::headings::{HeadingRole, role_of};

/// Short paragraphs and rows are gathered until a passage has this many bytes.
const SHORTEST_PROSE: usize = 80;
/// Every passage has a copy of its heading, so a longer one is cut to this many bytes.
const LONGEST_HEADING: usize = 256;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PassageKind {
    /// A paragraph, with the examples that follow it.
    #[default]
    Prose,
    /// An entry whose tag is an option.
    Option,
    /// Any other entry.
    Entry,
    /// Anything but an option under a heading such as COPYRIGHT or BUGS.
    Aside,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Passage {
    pub kind: PassageKind,
    /// The anchor of its entry or section.
    pub anchor: String,
    /// The heading that it stands under.
    pub heading: String,
    /// An entry's tags. Prose has none.
    pub tag: String,
    /// The text, on one line and without that of nested entries.
    pub text: String,
}

impl Passage {
    /// What the passage is about: its tag, or else a heading that names a subject.
    pub(crate) fn title(&self) -> &str {
        match role_of(&self.heading) {
            HeadingRole::Errors => "",
            HeadingRole::Subject if self.tag.is_empty() => &self.heading,
            _ => &self.tag,
        }
    }

    /// Whether its title has a name such as `O_NONBLOCK`, letter for letter.
    pub(crate) fn defines(&self, name: &str) -> bool {
        self.title().split(|own: char| !own.is_alphanumeric() && own != '_').any(|own| own == name)
    }
}

/// The passages of a page in reading order, without its NAME section.
pub fn passages(manual: &Manual) -> Vec<Passage> {
    cut(manual).passages
}

#[derive(Default)]
pub(crate) struct PassageCutter<'m> {
    pub passages: Vec<Passage>,
    /// The names and sections of the pages that are referred to.
    pub references: Vec<(&'m str, &'m str)>,
    heading: String,
    is_aside: bool,
    anchor: &'m str,
}

pub(crate) fn cut(manual: &Manual) -> PassageCutter<'_> {
    let mut cutter = PassageCutter::default();
    cutter.blocks(&manual.lead, None);
    let has_only_names = |first: &Section| first.subsections.is_empty() && first.blocks.len() == 1;
    let skipped = !manual.summary.is_empty() && manual.sections.first().is_some_and(has_only_names);
    manual.sections.iter().skip(skipped.into()).for_each(|section| cutter.section(section));
    cutter
}

impl<'m> PassageCutter<'m> {
    fn section(&mut self, section: &'m Section) {
        self.heading.clear();
        append_line(&mut self.heading, &section.heading);
        self.heading.truncate(self.heading.floor_char_boundary(LONGEST_HEADING));
        self.anchor = &section.id;
        self.is_aside = role_of(&self.heading) == HeadingRole::Aside;
        self.blocks(&section.blocks, None);
        section.subsections.iter().for_each(|subsection| self.section(subsection));
    }

    /// Adds the text of blocks to the passage `owner`, which is an entry's. Without one, the text
    /// is prose.
    fn blocks(&mut self, blocks: &'m [Block], owner: Option<usize>) {
        for block in blocks {
            if let Block::Entries { entries, .. } = block {
                entries.iter().for_each(|entry| self.entry(entry));
            } else if let (Block::Table(table), None) = (block, owner) {
                table.rows.iter().for_each(|row| self.row(row));
            } else if let Some(text) = block.text() {
                let is_example = matches!(block, Block::Example { .. });
                let place = owner.unwrap_or_else(|| self.prose(is_example));
                append_line(&mut self.passages[place].text, text);
                self.references.extend(text.iter().filter_map(|inline| match inline {
                    Inline::Reference { name, section, .. } => Some((&**name, &**section)),
                    _ => None,
                }));
            } else {
                block.children().into_iter().for_each(|blocks| self.blocks(blocks, owner));
            }
        }
    }

    /// A row that starts with a constant, such as `SIGKILL`, is that constant's entry.
    fn row(&mut self, row: &'m Row) {
        let mut tag = String::new();
        let first = row.cells.first().and_then(|cell| cell.blocks.first()?.text());
        append_line(&mut tag, first.unwrap_or_default());
        let is_constant = tag.len() > 3
            && tag.starts_with(char::is_alphabetic)
            && tag
                .chars()
                .all(|own| own.is_ascii_uppercase() || own.is_ascii_digit() || own == '_');
        let owner = is_constant.then(|| self.open(PassageKind::Entry, self.anchor, tag));
        let cells = row.cells.iter().skip(is_constant.into());
        cells.for_each(|cell| self.blocks(&cell.blocks, owner));
    }

    fn entry(&mut self, entry: &'m Entry) {
        let kind =
            if entry.options().next().is_some() { PassageKind::Option } else { PassageKind::Entry };
        let place = self.open(kind, &entry.id, tag_of(entry));
        self.blocks(&entry.blocks, Some(place));
    }

    /// The passage for the next paragraph or example: the last one if it is still short, or else a
    /// new one.
    fn prose(&mut self, is_example: bool) -> usize {
        let goes_on = self.passages.last().is_some_and(|last| {
            last.anchor == self.anchor
                && last.tag.is_empty()
                && (is_example || last.text.len() < SHORTEST_PROSE)
        });
        match goes_on {
            true => self.passages.len() - 1,
            false => self.open(PassageKind::Prose, self.anchor, String::new()),
        }
    }

    fn open(&mut self, kind: PassageKind, anchor: &str, tag: String) -> usize {
        let (anchor, heading) = (anchor.to_owned(), self.heading.clone());
        let is_aside = kind != PassageKind::Option && self.is_aside;
        let kind = if is_aside { PassageKind::Aside } else { kind };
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
