//! The full-text index of a hierarchy, in the format that docs/storage.md describes.
//!
//! The file ends in its *head*, a table of contents. A search reads the head, and then only the
//! pieces that it needs. Each piece has its own checksum.

mod bytes;
mod merge;
mod page;
mod posting;
mod segment;

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;

pub use bytes::Damaged;
use bytes::{Decoder, checked};
pub use page::PageRecord;
pub(crate) use page::{PageFacts, PassageFacts};
use page::{PassageBlock, passages_in};
pub(crate) use posting::{Field, Posting, postings};
pub use segment::Segment;
pub(crate) use segment::citation_term;

use crate::passage::Passage;

const MAGIC: &[u8] = b"rman search 3\n";
/// The length of the file's start: the magic line, and the offset of the head.
const PREAMBLE: usize = MAGIC.len() + 8;

/// Where the bytes of an index are.
pub enum Storage {
    File { file: File, size: usize },
    Memory(Vec<u8>),
}

impl Storage {
    pub fn of_file(file: File) -> Self {
        Self::File { size: file.metadata().map_or(0, |metadata| metadata.len() as usize), file }
    }

    fn size(&self) -> usize {
        match self {
            Self::File { size, .. } => *size,
            Self::Memory(bytes) => bytes.len(),
        }
    }

    fn read(&self, offset: usize, size: usize) -> Result<Vec<u8>, Damaged> {
        let end = offset.checked_add(size).filter(|&end| end <= self.size()).ok_or(Damaged)?;
        match self {
            Self::Memory(bytes) => Ok(bytes[offset..end].to_vec()),
            Self::File { file, .. } => {
                let (mut file, mut bytes) = (file, vec![0; size]);
                file.seek(SeekFrom::Start(offset as u64)).map_err(|_| Damaged)?;
                file.read_exact(&mut bytes).map_err(|_| Damaged)?;
                Ok(bytes)
            }
        }
    }

    fn piece(&self, offset: usize, size: usize) -> Result<Vec<u8>, Damaged> {
        checked(self.read(offset, size)?)
    }
}

pub struct Index {
    source: Storage,
    head: Vec<u8>,
    state: String,
    /// Where each block's first term is in the head, and where the block is in the file.
    term_blocks: Vec<(Range<usize>, Range<usize>)>,
    vocabulary: Range<usize>,
    sections: Vec<String>,
    /// Where the facts of all passages start in the head, and where the rows of page facts do.
    passages_start: usize,
    rows_start: usize,
}

impl Index {
    /// Reads the head. An index of another version counts as damaged.
    pub fn open(source: Storage) -> Result<Self, Damaged> {
        let preamble = source.read(0, PREAMBLE)?;
        let head_start = preamble.strip_prefix(MAGIC).and_then(|rest| rest.try_into().ok());
        let head_start = u64::from_le_bytes(head_start.ok_or(Damaged)?) as usize;
        let head = source.piece(head_start, source.size().saturating_sub(head_start))?;
        let mut decoder = Decoder(&head);
        let state = decoder.text()?.to_owned();
        let mut directory = Decoder(decoder.bytes()?);
        let directory_end = head.len() - decoder.0.len();
        let (mut term_blocks, mut offset) = (Vec::new(), PREAMBLE);
        while !directory.is_empty() {
            let length = directory.bytes()?.len();
            let (term_end, size) = (directory_end - directory.0.len(), directory.number()?);
            term_blocks.push((term_end - length..term_end, offset..offset + size));
            offset += size;
        }
        let vocabulary = offset..offset + decoder.number()?;
        let sections = (0..decoder.number()?).map(|_| decoder.text().map(String::from));
        let sections = sections.collect::<Result<_, _>>()?;
        let passage_facts = decoder.bytes()?.len();
        let rows_start = head.len() - decoder.0.len();
        let passages_start = rows_start - passage_facts;
        Ok(Self {
            source,
            head,
            state,
            term_blocks,
            vocabulary,
            sections,
            passages_start,
            rows_start,
        })
    }

    /// The fingerprint that was given to [`Self::merge`], by which a caller tells whether the index
    /// is current.
    pub fn state(&self) -> &str {
        &self.state
    }

    fn rows(&self) -> &[[u8; PageFacts::SIZE]] {
        self.head[self.rows_start..].as_chunks().0
    }

    pub fn page_count(&self) -> usize {
        self.rows().len()
    }

    pub(crate) fn sections(&self) -> &[String] {
        &self.sections
    }

    pub(crate) fn facts(&self, page: usize) -> PageFacts {
        PageFacts::from_row(&self.rows()[page])
    }

    fn passage_facts(&self, facts: &PageFacts) -> &[u8] {
        let all = &self.head[self.passages_start..self.rows_start];
        all.get(facts.first_passage..facts.first_passage + facts.passages).unwrap_or_default()
    }

    pub(crate) fn facts_of_passage(
        &self,
        facts: &PageFacts,
        passage: usize,
    ) -> Option<PassageFacts> {
        self.passage_facts(facts).get(passage).copied().map(PassageFacts)
    }

    pub fn page(&self, number: usize) -> Result<PageRecord, Damaged> {
        let PageFacts { offset, record_size, .. } = self.facts(number);
        PageRecord::read(&self.source.piece(offset, record_size)?, offset + record_size)
    }

    fn unpack(&self, block: &PassageBlock) -> Result<Vec<u8>, Damaged> {
        block.unpack(&self.source.piece(block.offset, block.size)?)
    }

    pub(crate) fn passage(&self, page: &PageRecord, mut number: usize) -> Result<Passage, Damaged> {
        for block in &page.blocks {
            if number < block.passages {
                return passages_in(&self.unpack(block)?, number).next().ok_or(Damaged)?;
            }
            number -= block.passages;
        }
        Err(Damaged)
    }

    pub(crate) fn passages(&self, page: &PageRecord) -> Result<Vec<Passage>, Damaged> {
        let blocks = page.blocks.iter().map(|block| self.unpack(block));
        let blocks = blocks.collect::<Result<Vec<_>, _>>()?;
        blocks.iter().flat_map(|block| passages_in(block, 0)).collect()
    }

    fn term_block(&self, number: usize) -> Result<Vec<u8>, Damaged> {
        let place = &self.term_blocks[number].1;
        self.source.piece(place.start, place.len())
    }

    /// The encoded posting list of a term. It is empty if no page has the term.
    pub(crate) fn postings_of(&self, term: &str) -> Result<Vec<u8>, Damaged> {
        let term = term.as_bytes();
        let after =
            self.term_blocks.partition_point(|(first, _)| &self.head[first.clone()] <= term);
        let Some(number) = after.checked_sub(1) else { return Ok(Vec::new()) };
        let block = self.term_block(number)?;
        let found = terms_in(&block).find(|(own, _)| own == term);
        Ok(found.map(|(_, list)| list.to_vec()).unwrap_or_default())
    }

    /// Visits the words of the vocabulary, each with how often it is used.
    pub(crate) fn each_word(&self, mut visit: impl FnMut(&str, usize)) -> Result<(), Damaged> {
        let piece = self.source.piece(self.vocabulary.start, self.vocabulary.len())?;
        let mut decoder = Decoder(&piece);
        while !decoder.is_empty() {
            visit(decoder.text()?, decoder.number()?);
        }
        Ok(())
    }
}

/// The terms of a block, each with its posting list. Terms are prefix-compressed: each stores how
/// many bytes it shares with the one before.
fn terms_in(block: &[u8]) -> impl Iterator<Item = (Vec<u8>, &[u8])> {
    let (mut decoder, mut term) = (Decoder(block), Vec::new());
    std::iter::from_fn(move || {
        term.truncate(decoder.byte().ok()?.into());
        term.extend_from_slice(decoder.bytes().ok()?);
        Some((term.clone(), decoder.bytes().ok()?))
    })
}
