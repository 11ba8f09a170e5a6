//! Posting lists: the pages that have a term, and the passages that have it within each.

use super::bytes::{Damaged, Decoder, put_number};

/// A term's count in one passage is capped at this.
const MOST_USES: usize = 4;
/// The usual flags of an occurrence: one use, and not in the tag. This value is not stored.
const USUAL: u8 = 1 << 1;

/// The parts of a page that say what it is about.
#[derive(Clone, Copy)]
pub enum Field {
    Name = 1,
    Summary = 2,
    /// The first sentences of the description.
    Opening = 4,
    /// One of the names in NAME, written as one word.
    WholeName = 8,
    /// The term is the first clause of an entry, or a key with dots that is its tag.
    Lead = 16,
}

/// A term in one page.
#[derive(Clone, Copy)]
pub struct Posting<'a> {
    pub page: usize,
    pub(super) fields: u8,
    pub(super) occurrences: &'a [u8],
}

/// A term in one passage.
pub struct Occurrence {
    pub passage: usize,
    pub uses: usize,
    pub is_in_tag: bool,
}

impl<'a> Posting<'a> {
    pub fn is_in(&self, field: Field) -> bool {
        self.fields & field as u8 != 0
    }

    pub fn occurrences(&self) -> impl Iterator<Item = Occurrence> + use<'a> {
        let (mut decoder, mut passage) = (Decoder(self.occurrences), 0);
        std::iter::from_fn(move || {
            let step = decoder.number().ok()?;
            passage += step >> 1;
            let more = if step & 1 == 0 { USUAL } else { decoder.byte().ok()? };
            Some(Occurrence { passage, uses: usize::from(more >> 1), is_in_tag: more & 1 == 1 })
        })
    }
}

impl Occurrence {
    pub(super) fn put(&self, occurrences: &mut Vec<u8>, last_passage: usize) {
        let more = (self.uses.min(MOST_USES) as u8) << 1 | u8::from(self.is_in_tag);
        put_number(occurrences, (self.passage - last_passage) << 1 | usize::from(more != USUAL));
        occurrences.extend((more != USUAL).then_some(more));
    }
}

/// The encoded postings of a term. Pages must be pushed in rising order.
#[derive(Default)]
pub(super) struct PostingList {
    pub bytes: Vec<u8>,
    last_page: usize,
}

impl PostingList {
    pub fn push(&mut self, posting: Posting<'_>) {
        put_number(&mut self.bytes, posting.page - self.last_page);
        put_number(&mut self.bytes, posting.occurrences.len() << 5 | usize::from(posting.fields));
        self.bytes.extend_from_slice(posting.occurrences);
        self.last_page = posting.page;
    }
}

pub fn postings(list: &[u8]) -> impl Iterator<Item = Posting<'_>> {
    let (mut decoder, mut page) = (Decoder(list), 0);
    let mut next = move || -> Result<_, Damaged> {
        page += decoder.number()?;
        let both = decoder.number()?;
        let occurrences = decoder.0.split_off(..both >> 5).ok_or(Damaged)?;
        Ok(Posting { page, fields: both as u8 & 31, occurrences })
    };
    std::iter::from_fn(move || next().ok())
}
