//! What an index keeps of each page: some numbers for ranking, a record, and its passages.

use flate2::{Compress, Compression, Decompress, FlushCompress, FlushDecompress};

use super::bytes::{Damaged, Decoder, put_bytes, put_number, put_piece};
use crate::passage::{Passage, PassageKind};

/// Passages are compressed in blocks of about this size, so that reading one decompresses little
/// else.
const BLOCK: usize = 6 << 10;
/// Stored in place of an anchor or heading that repeats the previous passage's. No page has this
/// character.
const SAME: &str = "\0";
/// Deflate's highest compression ratio, which bounds what a damaged size can make us allocate.
const BEST_RATIO: usize = 1032;

/// What ranking needs of every page, in a row of a fixed size.
#[derive(Clone, Copy, Default)]
pub struct PageFacts {
    /// Where the page's record starts in the file. Its blocks of passages follow the record.
    pub(super) offset: usize,
    pub(super) record_size: usize,
    pub words: usize,
    /// An index of the list of sections.
    pub section: usize,
    /// How many pages refer to it.
    pub citations: usize,
    pub summary_words: usize,
    pub name_words: usize,
    pub name_length: usize,
    /// Where the facts of its passages start among those of all pages.
    pub(super) first_passage: usize,
    pub passages: usize,
}

/// What ranking needs of every passage, in a byte: its kind, and roughly its length.
#[derive(Clone, Copy)]
pub struct PassageFacts(pub(super) u8);

impl PassageFacts {
    pub(super) fn new(kind: PassageKind, words: usize) -> Self {
        Self(((8 * words).isqrt().min(63) as u8) << 2 | kind as u8)
    }

    pub fn kind(self) -> PassageKind {
        kind_from(self.0 & 3)
    }

    pub fn words(self) -> f32 {
        f32::from(self.0 >> 2).powi(2) / 8.0
    }
}

fn kind_from(number: u8) -> PassageKind {
    match number {
        1 => PassageKind::Option,
        2 => PassageKind::Entry,
        3 => PassageKind::Aside,
        _ => PassageKind::Prose,
    }
}

impl PageFacts {
    pub(super) const SIZE: usize = 25;

    pub(super) fn put(&self, rows: &mut Vec<u8>) {
        let mut put = |number: usize, size: usize| {
            let most = u64::MAX >> (64 - 8 * size);
            rows.extend_from_slice(&(number as u64).min(most).to_le_bytes()[..size]);
        };
        put(self.offset, 4);
        put(self.record_size, 3);
        put(self.words, 4);
        put(self.section, 2);
        put(self.citations, 2);
        put(self.summary_words, 1);
        put(self.name_words, 1);
        put(self.name_length, 1);
        put(self.first_passage, 4);
        put(self.passages, 3);
    }

    pub(super) fn from_row(row: &[u8; Self::SIZE]) -> Self {
        let number = |bytes: &[u8]| bytes.iter().rfold(0, |n, &byte| n << 8 | usize::from(byte));
        Self {
            offset: number(&row[..4]),
            record_size: number(&row[4..7]),
            words: number(&row[7..11]),
            section: number(&row[11..13]),
            citations: number(&row[13..15]),
            summary_words: row[15].into(),
            name_words: row[16].into(),
            name_length: row[17].into(),
            first_passage: number(&row[18..22]),
            passages: number(&row[22..]),
        }
    }
}

/// What a search result shows of a page, and where the page's passages are stored.
#[derive(Clone, Debug, Default)]
pub struct PageRecord {
    /// Names the page's file within its hierarchy.
    pub file: String,
    /// Changes whenever the file does.
    pub stamp: String,
    pub name: String,
    pub section: String,
    pub summary: String,
    /// The passage that starts the description.
    pub(crate) opening: Option<usize>,
    pub(super) blocks: Vec<PassageBlock>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct PassageBlock {
    pub offset: usize,
    pub size: usize,
    pub unpacked_size: usize,
    pub passages: usize,
}

impl PageRecord {
    pub fn new(file: &str, stamp: &str, name: &str, section: &str) -> Self {
        let [file, stamp, name, section] = [file, stamp, name, section].map(String::from);
        Self { file, stamp, name, section, ..Self::default() }
    }

    /// Encodes the record, followed by the compressed blocks. Also returns the size of the record.
    pub(super) fn pack(&self, passages: &[Passage], packer: &mut BlockPacker) -> (Vec<u8>, usize) {
        let (mut record, mut blocks, mut plain) = (Vec::new(), Vec::new(), Vec::new());
        for text in [&self.file, &self.stamp, &self.name, &self.section, &self.summary] {
            put_bytes(&mut record, text);
        }
        put_number(&mut record, self.opening.map_or(0, |number| number + 1));
        let mut first = 0;
        for (number, Passage { kind, anchor, heading, tag, text }) in passages.iter().enumerate() {
            plain.push(*kind as u8);
            let last = passages[first..number].last();
            let anchor =
                if last.is_some_and(|last| last.anchor == *anchor) { SAME } else { anchor };
            let heading =
                if last.is_some_and(|last| last.heading == *heading) { SAME } else { heading };
            [anchor, heading, tag, text].iter().for_each(|text| put_bytes(&mut plain, text));
            if plain.len() >= BLOCK || number + 1 == passages.len() {
                let start = blocks.len();
                put_piece(&mut blocks, &packer.pack(&plain));
                for number in [blocks.len() - start, plain.len(), number + 1 - first] {
                    put_number(&mut record, number);
                }
                plain.clear();
                first = number + 1;
            }
        }
        let mut bytes = Vec::with_capacity(record.len() + 4 + blocks.len());
        put_piece(&mut bytes, &record);
        let record_size = bytes.len();
        bytes.append(&mut blocks);
        (bytes, record_size)
    }

    /// Decodes a record. `offset` is where the page's first block starts in the file.
    pub(super) fn read(record: &[u8], mut offset: usize) -> Result<Self, Damaged> {
        let mut decoder = Decoder(record);
        let mut page =
            Self::new(decoder.text()?, decoder.text()?, decoder.text()?, decoder.text()?);
        page.summary = decoder.text()?.to_owned();
        page.opening = decoder.number()?.checked_sub(1);
        while !decoder.is_empty() {
            let (size, unpacked_size) = (decoder.number()?, decoder.number()?);
            page.blocks.push(PassageBlock {
                offset,
                size,
                unpacked_size,
                passages: decoder.number()?,
            });
            offset += size;
        }
        Ok(page)
    }
}

pub(super) struct BlockPacker(Compress);

impl BlockPacker {
    pub fn new() -> Self {
        Self(Compress::new(Compression::new(4), false))
    }

    fn pack(&mut self, plain: &[u8]) -> Vec<u8> {
        // With this much room, one call takes all and cannot fail.
        let mut packed = Vec::with_capacity(plain.len() + plain.len() / 4 + 64);
        self.0.reset();
        _ = self.0.compress_vec(plain, &mut packed, FlushCompress::Finish);
        packed
    }
}

impl PassageBlock {
    pub fn unpack(&self, packed: &[u8]) -> Result<Vec<u8>, Damaged> {
        let mut plain = Vec::with_capacity(self.unpacked_size.min(packed.len() * BEST_RATIO));
        let done =
            Decompress::new(false).decompress_vec(packed, &mut plain, FlushDecompress::Finish);
        (done.is_ok() && plain.len() == self.unpacked_size).then_some(plain).ok_or(Damaged)
    }
}

/// The passages of an unpacked block, after the first `skipped`.
pub(super) fn passages_in(
    plain: &[u8],
    skipped: usize,
) -> impl Iterator<Item = Result<Passage, Damaged>> {
    let (mut decoder, mut place) = (Decoder(plain), [&b""[..]; 2]);
    let mut next = move || -> Result<_, Damaged> {
        let kind = decoder.byte()?;
        for last in &mut place {
            *last = Some(decoder.bytes()?).filter(|&own| own != SAME.as_bytes()).unwrap_or(last);
        }
        Ok((kind, [place[0], place[1], decoder.bytes()?, decoder.bytes()?]))
    };
    std::iter::from_fn(move || next().ok()).skip(skipped).map(|(kind, texts)| {
        let [anchor, heading, tag, text] =
            texts.map(|bytes| String::from_utf8(bytes.into()).map_err(|_| Damaged));
        let kind = kind_from(kind);
        Ok(Passage { kind, anchor: anchor?, heading: heading?, tag: tag?, text: text? })
    })
}
