//! A segment: an index in memory of the pages that one thread has read. Segments are merged into
//! the file.

use std::mem::take;

use rman_document::text::with_typed_hyphens;
use rman_document::tree::Manual;
use rustc_hash::FxHashMap;

use super::page::{BlockPacker, PageFacts, PageRecord, PassageFacts};
use super::posting::{Field, Occurrence, Posting, PostingList};
use crate::passage::{self, Passage, PassageKind};
use crate::spelling::SHORTEST_WORD;
use crate::words::{self, Analyzer, WordKind, is_stop_word};

/// How many bytes of the description count as its opening.
const OPENING: usize = 300;
/// A page may have this many different words, or one for each `TEXT_BYTES_PER_TERM` of its text if
/// that is more. The rest of its text is not indexed, because each word takes some 300 bytes of memory.
const MOST_PAGE_TERMS: usize = 65_536;
const TEXT_BYTES_PER_TERM: usize = 24;

pub struct Segment {
    analyzer: Analyzer,
    packer: BlockPacker,
    pub(super) pages: Vec<PackedPage>,
    /// Each word as it is written, with its term. This cache saves most of the time, because
    /// stemming is slow.
    words: FxHashMap<Box<str>, KnownWord>,
    /// The number of each term, which indexes `lists` and `slots`.
    pub(super) numbers: FxHashMap<Box<str>, usize>,
    pub(super) lists: Vec<PostingList>,
    /// For each term, its index in `open`. The value is stale unless `open` has the term there.
    slots: Vec<u32>,
    /// The terms of the page that is being added.
    open: Vec<OpenTerm>,
    /// Emptied buffers for occurrences, kept to save allocations.
    spare: Vec<Vec<u8>>,
    /// How many terms the page that is being added may have.
    most_terms: usize,
}

pub(super) struct PackedPage {
    pub name: String,
    pub section: String,
    pub facts: PageFacts,
    pub passage_facts: Vec<u8>,
    pub bytes: Vec<u8>,
}

#[derive(Clone, Copy)]
struct KnownWord {
    term: u32,
    uses: u32,
    is_stop_word: bool,
}

#[derive(Default)]
struct OpenTerm {
    term: usize,
    fields: u8,
    occurrences: Vec<u8>,
    last_passage: usize,
    count_in_passage: usize,
    is_in_tag: bool,
}

/// The term that marks a page as referring to the page `name`. No word starts with `>`.
pub(super) fn citation_term(name: &str) -> String {
    format!(">{name}")
}

impl Segment {
    pub fn new(locale: &str) -> Self {
        Self {
            analyzer: Analyzer::new(locale),
            packer: BlockPacker::new(),
            pages: Vec::new(),
            words: FxHashMap::default(),
            numbers: FxHashMap::default(),
            lists: Vec::new(),
            slots: Vec::new(),
            open: Vec::new(),
            spare: Vec::new(),
            most_terms: 0,
        }
    }

    /// Returns whether the whole page was indexed, or had too many different words.
    pub fn add(&mut self, mut record: PageRecord, manual: &Manual) -> bool {
        record.summary = with_typed_hyphens(&manual.summary);
        let cut = passage::cut(manual);
        let text_bytes: usize = cut.passages.iter().map(|own| own.tag.len() + own.text.len()).sum();
        self.most_terms = MOST_PAGE_TERMS.max(text_bytes / TEXT_BYTES_PER_TERM);
        let name_words = self.add_field(&record.name, Field::Name);
        manual.names.iter().for_each(|name| _ = self.add_field(name, Field::Name));
        let summary_words = self.add_field(&record.summary, Field::Summary);
        self.add_field(opening(&cut.passages), Field::Opening);
        let (mut words, mut passage_facts) = (0, Vec::new());
        for (number, passage) in cut.passages.iter().enumerate() {
            let own = self.add_passage(number, passage);
            passage_facts.push(PassageFacts::new(passage.kind, own).0);
            words += own;
        }
        let is_whole = self.open.len() < self.most_terms;
        for name in cut.references.iter().filter(|&&name| name != record.name) {
            let term = self.number_of(citation_term(name));
            self.slot_of(term);
        }
        for OpenTerm { term, fields, mut occurrences, .. } in self.open.drain(..) {
            self.lists[term].push(Posting {
                page: self.pages.len(),
                fields,
                occurrences: &occurrences,
            });
            occurrences.clear();
            self.spare.push(occurrences);
        }
        let (bytes, record_size) = record.pack(&cut.passages, &mut self.packer);
        let facts = PageFacts {
            record_size,
            words,
            summary_words,
            name_words,
            name_length: record.name.chars().count(),
            passages: passage_facts.len(),
            ..Default::default()
        };
        self.pages.push(PackedPage {
            name: record.name,
            section: record.section,
            facts,
            passage_facts,
            bytes,
        });
        is_whole
    }

    /// Indexes a field, and returns its number of words. Names keep stop words, because `at` and
    /// `which` are commands.
    fn add_field(&mut self, text: &str, field: Field) -> usize {
        let mut count = 0;
        words::split(text, |range, shape| {
            let Some(word) = self.word(&text[range]) else { return };
            if !word.is_stop_word || matches!(field, Field::Name) {
                let slot = self.slot_of(word.term as usize);
                self.open[slot].fields |= field as u8;
                count += usize::from(shape == WordKind::Word);
            }
        });
        count
    }

    /// Indexes a passage, and returns its number of words.
    fn add_passage(&mut self, number: usize, passage: &Passage) -> usize {
        let (mut slots, mut words) = (Vec::with_capacity(64), 0);
        for (text, is_tag) in [(&passage.tag, true), (&passage.text, false)] {
            words::split(text, |range, shape| {
                let Some(word) = self.word(&text[range]) else { return };
                if !word.is_stop_word {
                    let slot = self.slot_of(word.term as usize);
                    let open = &mut self.open[slot];
                    slots.extend((open.count_in_passage == 0).then_some(slot));
                    open.count_in_passage += 1;
                    open.is_in_tag |= is_tag;
                    words += usize::from(shape == WordKind::Word);
                }
            });
        }
        for slot in slots {
            let open = &mut self.open[slot];
            let (uses, is_in_tag) = (take(&mut open.count_in_passage), take(&mut open.is_in_tag));
            let place = Occurrence { passage: number, uses, is_in_tag };
            place.put(&mut open.occurrences, open.last_passage);
            open.last_passage = number;
        }
        words
    }

    fn word(&mut self, text: &str) -> Option<KnownWord> {
        if self.open.len() >= self.most_terms {
            return None;
        }
        if let Some(word) = self.words.get_mut(text) {
            word.uses = word.uses.saturating_add(1);
            return Some(*word);
        }
        let term = self.number_of(self.analyzer.term(text)) as u32;
        let word = KnownWord { term, uses: 1, is_stop_word: is_stop_word(&text.to_lowercase()) };
        self.words.insert(text.into(), word);
        Some(word)
    }

    fn number_of(&mut self, term: String) -> usize {
        *self.numbers.entry(term.into()).or_insert_with(|| {
            self.lists.push(PostingList::default());
            self.slots.push(0);
            self.lists.len() - 1
        })
    }

    fn slot_of(&mut self, term: usize) -> usize {
        if self.open.get(self.slots[term] as usize).is_none_or(|open| open.term != term) {
            self.slots[term] = self.open.len() as u32;
            let occurrences = self.spare.pop().unwrap_or_default();
            self.open.push(OpenTerm { term, occurrences, ..OpenTerm::default() });
        }
        self.slots[term] as usize
    }

    /// The words that a misspelt one may be corrected to, and how often each was used.
    pub(super) fn vocabulary(&self) -> impl Iterator<Item = (&str, usize)> {
        let is_plain =
            |text: &str| text.len() >= SHORTEST_WORD && text.chars().all(char::is_lowercase);
        let words = self.words.iter().map(|(text, word)| (&**text, word.uses as usize));
        words.filter(move |(text, _)| is_plain(text))
    }
}

/// The start of the first paragraph that reads as prose, and not as a synopsis.
fn opening(passages: &[Passage]) -> &str {
    let starts =
        passages.iter().map(|own| (own, &own.text[..own.text.floor_char_boundary(OPENING)]));
    let mut prose = starts.filter(|(own, start)| {
        let mut plain = 0;
        words::split(start, |range, _| plain += usize::from(is_stop_word(&start[range])));
        own.kind == PassageKind::Prose && (plain > 1 || !start.is_ascii()) && !start.contains("[-")
    });
    prose.next().map_or("", |(_, start)| start)
}
