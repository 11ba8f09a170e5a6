//! A segment: an index in memory of the pages that one thread has read. Segments are merged into
//! the file.

use std::mem::take;

use rman_document::text::with_typed_hyphens;
use rman_document::tree::Manual;
use rustc_hash::FxHashMap;

use super::page::{BlockPacker, PageFacts, PageRecord, PassageFacts};
use super::posting::{Field, Occurrence, Posting, PostingList};
use crate::headings::{HeadingRole, role_of};
use crate::passage::{self, Passage, PassageKind};
use crate::spelling::SHORTEST_WORD;
use crate::words::{self, Analyzer, LEAD_WORDS, WordKind, is_stop_word};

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

/// The term that marks a page as referring to another. No word starts with `>`. Only the section's
/// first character counts, because references often leave out the rest.
pub fn citation_term(name: &str, section: &str) -> String {
    format!(">{}{name}", &section[..section.ceil_char_boundary(1)])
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
        manual.names.iter().chain([&record.name]).for_each(|name| self.add_whole_name(name));
        let summary_words = self.add_field(&record.summary, Field::Summary);
        record.opening = cut.passages.iter().position(is_description);
        if let Some(opening) = record.opening {
            self.add_field(start_of(&cut.passages[opening]), Field::Opening);
        }
        let (mut words, mut passage_facts) = (0, Vec::new());
        for (number, passage) in cut.passages.iter().enumerate() {
            // A heading that names a subject serves as a tag of the first passage under it.
            let is_first = number == 0 || cut.passages[number - 1].heading != passage.heading;
            let is_titled = is_first && role_of(&passage.heading) == HeadingRole::Subject;
            let own =
                self.add_passage(number, passage, if is_titled { &passage.heading } else { "" });
            passage_facts.push(PassageFacts::new(passage.kind, own).0);
            words += own;
        }
        let is_whole = self.open.len() < self.most_terms;
        for (name, section) in cut.references.iter().filter(|(name, _)| *name != record.name) {
            let term = self.number_of(citation_term(name, section));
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

    /// Indexes a name without its punctuation, which is how a query's words are joined.
    fn add_whole_name(&mut self, name: &str) {
        let joined: String = name.chars().filter(|own| own.is_alphanumeric()).collect();
        if !joined.is_empty() && self.open.len() < self.most_terms {
            let term = self.number_of(self.analyzer.term(&joined));
            let slot = self.slot_of(term);
            self.open[slot].fields |= Field::WholeName as u8 | Field::Name as u8;
        }
    }

    /// Indexes a passage, and returns its number of words.
    fn add_passage(&mut self, number: usize, passage: &Passage, title: &str) -> usize {
        let (mut slots, mut words) = (Vec::with_capacity(64), 0);
        for (text, is_tag) in [(title, true), (&passage.tag, true), (&passage.text, false)] {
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
        for (lead, is_title) in leads(passage).map(|lead| (lead, false)).chain([(title, true)]) {
            if let Some(slot) = self.lead_slot(lead) {
                let open = &mut self.open[slot];
                slots.extend((open.count_in_passage == 0).then_some(slot));
                (open.count_in_passage, open.is_in_tag) = (1, true);
                open.fields |= if is_title { 0 } else { Field::Lead as u8 };
            }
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

    fn lead_slot(&mut self, lead: &str) -> Option<usize> {
        let is_short = lead.split(' ').nth(*LEAD_WORDS.end() + 1).is_none();
        let words =
            (is_short && self.open.len() < self.most_terms).then(|| words::lower_words(lead));
        let words = words.filter(|words| LEAD_WORDS.contains(&words.len()))?;
        let term = self.number_of(self.analyzer.lead_term(&words));
        Some(self.slot_of(term))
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

/// Whether a passage reads as prose, and not as a synopsis or the name of a library.
fn is_description(passage: &Passage) -> bool {
    let (start, mut plain) = (start_of(passage), 0);
    words::split(start, |range, _| plain += usize::from(is_stop_word(&start[range])));
    passage.kind == PassageKind::Prose
        && (plain > 1 || !start.is_ascii())
        && !start.contains("[-")
        && !["NAME", "SYNOPSIS", "LIBRARY"].contains(&&*passage.heading)
}

/// The first clause of an entry that is not an option, and the keys with dots among its tags.
fn leads(passage: &Passage) -> impl Iterator<Item = &str> {
    let keys = passage.tag.split(", ").filter(|tag| tag.contains('.') && !tag.contains([' ', '/']));
    let clause = start_of(passage).split(['.', ',', ';', ':', '(']).take(1);
    keys.chain(clause).take_while(|_| passage.kind == PassageKind::Entry)
}

fn start_of(passage: &Passage) -> &str {
    &passage.text[..passage.text.floor_char_boundary(OPENING)]
}
