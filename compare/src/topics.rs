//! A page as a list of words, each of which belongs to a topic: a section or an entry.

use std::ops::Range;

use rman_document::text::append_line;
use rman_document::tree::{Block, Entry, Inline, Manual, Section, plain_text};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TopicKind {
    /// The page's header and footer, and any text before its first heading.
    Header,
    Section,
    /// An entry whose tag is an option.
    Option,
    /// Any other entry.
    Entry,
}

pub(crate) struct Topic {
    pub kind: TopicKind,
    /// Its heading or its tags.
    pub label: String,
    /// What identifies it in another version: each of its options, or else its label's words.
    pub names: Vec<String>,
    pub parent: Option<usize>,
    /// Its words, with those of the topics within it.
    pub words: Range<usize>,
}

pub(crate) struct Word {
    pub text: String,
    /// What is compared: the text without what generators write differently.
    pub key: String,
    pub topic: usize,
    pub is_in_label: bool,
}

#[derive(Default)]
pub(crate) struct Page {
    /// In reading order, so a topic comes after its parent.
    pub topics: Vec<Topic>,
    pub words: Vec<Word>,
}

/// Where a text stands, which decides how much of its spelling counts.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Setting {
    Heading,
    Tag,
    Prose,
    Example,
}

impl Page {
    pub fn of(manual: &Manual) -> Self {
        let mut page = Self::default();
        let header = page.open(TopicKind::Header, "(header)".into(), None);
        // Like the date, the version changes with every release.
        let source = manual.source.split(' ').filter(|word| !word.contains(char::is_numeric));
        for text in [&*manual.title, &manual.section, &manual.volume].into_iter().chain(source) {
            page.add_words(text, Setting::Heading, header);
        }
        page.add_blocks(&manual.lead, header);
        page.close(header);
        page.topics[header].names = vec![String::new()];
        manual.sections.iter().for_each(|section| page.add_section(section, None));
        page
    }

    /// The keys of some words, with a space around each.
    pub fn keys(&self, words: Range<usize>) -> String {
        self.words[words].iter().fold(" ".to_owned(), |all, word| all + &word.key + " ")
    }

    fn open(&mut self, kind: TopicKind, label: String, parent: Option<usize>) -> usize {
        let words = self.words.len()..self.words.len();
        self.topics.push(Topic { kind, label, names: Vec::new(), parent, words });
        self.topics.len() - 1
    }

    /// Adds the words of the label of a topic that has just been opened, and names it by them.
    fn add_label(&mut self, topic: usize, setting: Setting) {
        self.add_words(&self.topics[topic].label.clone(), setting, topic);
        let words = self.topics[topic].words.start..self.words.len();
        self.topics[topic].names = vec![self.keys(words)];
    }

    fn close(&mut self, topic: usize) {
        self.topics[topic].words.end = self.words.len();
    }

    fn add_section(&mut self, section: &Section, parent: Option<usize>) {
        let mut label = String::new();
        append_line(&mut label, &section.heading);
        let topic = self.open(TopicKind::Section, label, parent);
        self.add_label(topic, Setting::Heading);
        self.add_blocks(&section.blocks, topic);
        section.subsections.iter().for_each(|inner| self.add_section(inner, Some(topic)));
        self.close(topic);
    }

    fn add_entry(&mut self, entry: &Entry, parent: usize) {
        let mut label = String::new();
        entry.tags.iter().for_each(|tag| append_line(&mut label, &tag.text));
        let options: Vec<_> = entry.options().map(|option| option.name.clone()).collect();
        let kind = if options.is_empty() { TopicKind::Entry } else { TopicKind::Option };
        let topic = self.open(kind, label, Some(parent));
        self.add_label(topic, Setting::Tag);
        self.topics[topic].names.extend(options);
        self.add_blocks(&entry.blocks, topic);
        self.close(topic);
    }

    fn add_blocks(&mut self, blocks: &[Block], topic: usize) {
        for block in blocks {
            match (block, block.text()) {
                (Block::Entries { entries, .. }, _) => {
                    entries.iter().for_each(|entry| self.add_entry(entry, topic));
                }
                (Block::Equation { formula, .. }, _) => {
                    self.add_words(&formula.to_plain(), Setting::Example, topic);
                }
                (Block::Example { .. }, Some(text)) => self.add_text(text, Setting::Example, topic),
                (_, Some(text)) => self.add_text(text, Setting::Prose, topic),
                _ => block.children().into_iter().for_each(|inner| self.add_blocks(inner, topic)),
            }
        }
    }

    fn add_text(&mut self, text: &[Inline], setting: Setting, topic: usize) {
        let plain = plain_text(text);
        self.add_words(&plain, setting, topic);
        for inline in text {
            // A terminal shows the address of a link beside its text.
            if let Inline::Link { address, .. } = inline
                && !plain.contains(address.trim_start_matches("mailto:"))
            {
                self.add_words(address, setting, topic);
            }
        }
    }

    fn add_words(&mut self, text: &str, setting: Setting, topic: usize) {
        let is_in_label = matches!(setting, Setting::Heading | Setting::Tag);
        for word in text.split_whitespace() {
            let key = key_of(word, setting);
            self.words.extend((!key.is_empty()).then(|| Word {
                text: word.into(),
                key,
                topic,
                is_in_label,
            }));
        }
    }
}

/// Generators differ in their dashes, and in whether they put quotes around code or brackets around
/// a placeholder. In an example the quotes count, because they are copied.
fn key_of(word: &str, setting: Setting) -> String {
    let typed = word.chars().map(|own| match own {
        '‐' | '‑' | '−' | '–' | '—' => '-',
        '‘' | '’' | '`' | '´' => '\'',
        '“' | '”' => '"',
        '⟨' => '<',
        '⟩' => '>',
        other => other,
    });
    let counts = |own: &char| match own {
        '\'' | '"' | '<' | '>' => setting == Setting::Example || word.len() == 1,
        ',' => setting != Setting::Tag,
        _ => true,
    };
    let key: String = typed.filter(counts).collect();
    if setting == Setting::Heading { key.to_lowercase() } else { key }
}
