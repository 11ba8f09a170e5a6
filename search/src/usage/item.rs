//! The sections and entries of a page, as plain text in one list.

use std::collections::HashSet;
use std::rc::Rc;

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
    /// The line of the source that it starts on.
    pub(super) line: u32,
    /// Its own paragraphs, without those of nested items.
    pub paragraphs: Vec<String>,
    pub options: Vec<Spelling>,
    /// The first word of each name in its tags.
    pub(crate) words: Vec<String>,
    /// Whether its tag looks like a placeholder.
    pub(crate) is_italic: bool,
    /// The words that its tags have in italics.
    pub(super) italic_words: HashSet<String>,
    /// The paragraph that leads to its list, such as "Each FLAG may be:".
    pub(crate) introduction: Rc<str>,
    pub(crate) is_section: bool,
    /// Whether it comes from a row of a table or a line of an example. A real entry outranks such
    /// an item.
    pub(crate) is_only_listed: bool,
    pub(crate) parent: Option<usize>,
    pub(crate) under: Topics,
}

/// What the headings above an item are about.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Topics {
    pub options: bool,
    pub commands: bool,
    pub examples: bool,
    /// Exit statuses and return values, where `-1` is a number and no option.
    pub results: bool,
}

impl Topics {
    fn with_heading(self, heading: &str) -> Self {
        let heading = heading.to_lowercase();
        Self {
            options: self.options || heading.contains("option"),
            commands: self.commands || heading.contains("command"),
            examples: self.examples || heading.contains("example"),
            results: self.results
                || ["exit", "return", "diagnostic"].iter().any(|own| heading.contains(own)),
        }
    }
}

impl UsageItem {
    /// The first sentence of its description, which may follow a line of aliases or of usage.
    pub fn gist(&self) -> &str {
        let is_prose =
            |text: &&String| aliases_in(text).is_none() && after_label(text, "usage").is_none();
        self.paragraphs
            .iter()
            .find(is_prose)
            .and_then(|own| sentences(own).next())
            .unwrap_or_default()
    }

    /// The aliases that a line such as `(alias: new)` declares, at the start or the end of the item.
    pub(super) fn declared_aliases(&self) -> impl Iterator<Item = &str> {
        let ends = self.paragraphs.iter().take(2).chain(self.paragraphs.iter().skip(2).last());
        let lists = ends.filter_map(|paragraph| aliases_in(paragraph));
        lists.flat_map(|list| list.split(',')).map(|alias| alias.trim_matches([' ', ')', '.']))
    }

    /// The sentences of its prose that have a word.
    pub(crate) fn sentences_about<'i>(&'i self, word: &str) -> impl Iterator<Item = &'i str> {
        let has_word = move |text: &&str| {
            text.split(|own: char| !own.is_alphanumeric() && own != '-').any(|own| own == word)
        };
        let is_prose = |text: &&str| !text.contains("[-") && text.ends_with(['.', ':', '。']);
        let paragraphs = self.paragraphs.iter().filter(move |own| own.contains(word));
        paragraphs.flat_map(|own| sentences(own)).filter(has_word).filter(is_prose)
    }

    /// Whether it is the entry of a word that is typed as it stands, and is no option.
    pub(crate) fn is_keyword(&self) -> bool {
        !self.is_section && self.options.is_empty() && !self.under.examples
    }
}

fn aliases_in(paragraph: &str) -> Option<&str> {
    let text = paragraph.trim_start_matches('(');
    after_label(text, "alias").or_else(|| after_label(text, "aliases"))
}

/// What follows a label and its colon, in any letter case.
fn after_label<'t>(text: &'t str, label: &str) -> Option<&'t str> {
    let (start, rest) = text.split_at_checked(label.len())?;
    rest.strip_prefix(':').filter(|_| start.eq_ignore_ascii_case(label))
}

/// The sentences of a paragraph.
pub fn sentences(paragraph: &str) -> impl Iterator<Item = &str> {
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
    let mut list = ItemList::default();
    list.add_entries(&manual.lead, None);
    manual.sections.iter().for_each(|section| list.add_section(section, None));
    list.items
}

#[derive(Default)]
struct ItemList {
    items: Vec<UsageItem>,
    /// The topics of the section that is being read.
    topics: Topics,
    last_paragraph: Rc<str>,
}

impl ItemList {
    fn add_section(&mut self, section: &Section, parent: Option<usize>) {
        let anchor = section.id.clone();
        let under = self.topics;
        let mut item = UsageItem {
            anchor,
            is_section: true,
            line: section.line,
            parent,
            under,
            ..UsageItem::default()
        };
        append_line(&mut item.label, &section.heading);
        self.topics = under.with_heading(&item.label);
        let own = self.add(item, &section.blocks);
        section.subsections.iter().for_each(|subsection| self.add_section(subsection, own));
        self.topics = under;
    }

    fn add_entries(&mut self, blocks: &[Block], parent: Option<usize>) {
        for block in blocks {
            let Block::Entries { entries, .. } = block else {
                if let Block::Paragraph { text, .. } = block {
                    self.last_paragraph = plain_text(text).into();
                }
                block.children().into_iter().for_each(|blocks| self.add_entries(blocks, parent));
                continue;
            };
            let introduction = std::mem::take(&mut self.last_paragraph);
            for entry in entries {
                let (label, anchor, words) = (tag_of(entry), entry.id.clone(), words_of(entry));
                let options = entry.options().cloned().collect();
                let item = UsageItem {
                    label,
                    anchor,
                    line: entry.line,
                    options,
                    words,
                    parent,
                    ..UsageItem::default()
                };
                let (is_italic, under) = (is_italic(entry), self.topics);
                let (italic_words, introduction) = (italic_words(entry), Rc::clone(&introduction));
                let item = UsageItem { is_italic, italic_words, introduction, under, ..item };
                self.add(item, &entry.blocks);
            }
        }
    }

    /// Adds an item and everything nested in it. Returns its index, for use as a parent.
    fn add(&mut self, mut item: UsageItem, blocks: &[Block]) -> Option<usize> {
        collect_paragraphs(blocks, &mut item.paragraphs);
        let (parent, anchor, line) = (Some(self.items.len()), item.anchor.clone(), item.line);
        self.items.push(item);
        self.last_paragraph = Rc::default();
        self.add_entries(blocks, parent);
        self.items.extend(listing::options_in(blocks).into_iter().map(|listed| UsageItem {
            options: listed.spellings,
            label: listed.tag,
            anchor: anchor.clone(),
            line,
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

fn italic_words(entry: &Entry) -> HashSet<String> {
    let runs = entry.tags.iter().flat_map(|tag| &tag.text).filter_map(|inline| match inline {
        Inline::Text(run) if run.italic => Some(&run.text),
        _ => None,
    });
    let words = runs.flat_map(|text| text.split(|own| " |,=[]{}()".contains(own)));
    words.filter(|word| !word.is_empty()).map(with_typed_hyphens).collect()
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
