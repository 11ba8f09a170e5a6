//! The sections and entries of a page, as plain text in one list.

use rman_document::listing;
use rman_document::text::{append_line, with_typed_hyphens};
use rman_document::tree::{Block, Entry, Inline, Manual, Role, Section, Spelling, plain_text};

use crate::passage::tag_of;

/// A section or an entry.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct UsageItem {
    /// Its heading or its tags.
    pub label: String,
    pub anchor: String,
    /// Its own paragraphs, without those of nested items.
    pub paragraphs: Vec<String>,
    pub options: Vec<Spelling>,
    /// The first word of each name in its tags.
    pub(crate) words: Vec<String>,
    /// Whether its tag looks like a placeholder.
    pub(super) is_italic: bool,
    pub(crate) is_section: bool,
    /// Whether it comes from a row of a table or a line of an example. A real entry outranks such
    /// an item.
    pub(crate) is_only_listed: bool,
    pub(crate) parent: Option<usize>,
    pub(super) under: Topics,
}

/// What the headings above an item are about.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Topics {
    pub options: bool,
    pub commands: bool,
    pub examples: bool,
}

impl Topics {
    fn with_heading(self, heading: &str) -> Self {
        let heading = heading.to_lowercase();
        Self {
            options: self.options || heading.contains("option"),
            commands: self.commands || heading.contains("command"),
            examples: self.examples || heading.contains("example"),
        }
    }
}

impl UsageItem {
    /// Its first sentence.
    pub fn gist(&self) -> &str {
        self.paragraphs.first().and_then(|first| sentences(first).next()).unwrap_or_default()
    }
}

pub(crate) fn sentences(paragraph: &str) -> impl Iterator<Item = &str> {
    let mut rest = paragraph;
    std::iter::from_fn(move || {
        let ends_one = |&(at, _): &(usize, &str)| {
            !rest[at + 2..].starts_with(char::is_lowercase)
                && !["e.g", "i.e"].iter().any(|short| rest[..at].ends_with(short))
        };
        let end = rest.match_indices(". ").find(ends_one).map_or(rest.len(), |(at, _)| at + 1);
        let sentence = &rest[..end];
        rest = rest[end..].trim_start();
        (!sentence.is_empty()).then_some(sentence)
    })
}

pub(super) fn items_of(manual: &Manual) -> Vec<UsageItem> {
    let mut list = ItemList { items: Vec::new(), topics: Topics::default() };
    list.add_entries(&manual.lead, None);
    manual.sections.iter().for_each(|section| list.add_section(section, None));
    list.items
}

struct ItemList {
    items: Vec<UsageItem>,
    /// The topics of the section that is being read.
    topics: Topics,
}

impl ItemList {
    fn add_section(&mut self, section: &Section, parent: Option<usize>) {
        let anchor = section.id.clone();
        let under = self.topics;
        let mut item =
            UsageItem { anchor, is_section: true, parent, under, ..UsageItem::default() };
        append_line(&mut item.label, &section.heading);
        self.topics = under.with_heading(&item.label);
        let own = self.add(item, &section.blocks);
        section.subsections.iter().for_each(|subsection| self.add_section(subsection, own));
        self.topics = under;
    }

    fn add_entries(&mut self, blocks: &[Block], parent: Option<usize>) {
        for block in blocks {
            let Block::Entries { entries, .. } = block else {
                block.children().into_iter().for_each(|blocks| self.add_entries(blocks, parent));
                continue;
            };
            for entry in entries {
                let (label, anchor, words) = (tag_of(entry), entry.id.clone(), words_of(entry));
                let options = entry.options().cloned().collect();
                let item =
                    UsageItem { label, anchor, options, words, parent, ..UsageItem::default() };
                let (is_italic, under) = (is_italic(entry), self.topics);
                self.add(UsageItem { is_italic, under, ..item }, &entry.blocks);
            }
        }
    }

    /// Adds an item and everything nested in it. Returns its index, for use as a parent.
    fn add(&mut self, mut item: UsageItem, blocks: &[Block]) -> Option<usize> {
        collect_paragraphs(blocks, &mut item.paragraphs);
        let (parent, anchor) = (Some(self.items.len()), item.anchor.clone());
        self.items.push(item);
        self.add_entries(blocks, parent);
        self.items.extend(listing::options_in(blocks).into_iter().map(|listed| UsageItem {
            options: listed.spellings,
            label: listed.tag,
            anchor: anchor.clone(),
            paragraphs: vec![listed.description],
            is_only_listed: true,
            under: self.topics,
            parent,
            ..UsageItem::default()
        }));
        parent
    }
}

fn collect_paragraphs(blocks: &[Block], paragraphs: &mut Vec<String>) {
    for block in blocks.iter().filter(|block| !matches!(block, Block::Entries { .. })) {
        let mut line = String::new();
        block.text().into_iter().for_each(|text| append_line(&mut line, text));
        paragraphs.extend(Some(line).filter(|line| !line.is_empty()));
        block.children().into_iter().for_each(|blocks| collect_paragraphs(blocks, paragraphs));
    }
}

fn is_italic(entry: &Entry) -> bool {
    match entry.tags.first().and_then(|tag| tag.text.first()) {
        Some(Inline::Text(run)) => run.italic && !run.bold || run.role == Some(Role::Argument),
        _ => false,
    }
}

fn words_of(entry: &Entry) -> Vec<String> {
    let mut words = Vec::new();
    for text in entry.tags.iter().map(|tag| with_typed_hyphens(&plain_text(&tag.text))) {
        for line in text.lines() {
            // A comma or a bar follows each name but the last. ksh's page puts daggers before some
            // names.
            let mut is_due = true;
            for word in line.split_whitespace().filter(|word| !word.starts_with(['†', '‡'])) {
                let name = word.trim_end_matches(',');
                match (is_due, word) {
                    (_, "|" | "or") => is_due = true,
                    (true, _) => {
                        words.extend(name.split('|').map(String::from));
                        is_due = name != word;
                    }
                    (false, _) => break,
                }
            }
        }
    }
    words
}
