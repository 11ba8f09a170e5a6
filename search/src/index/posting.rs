//! Where a term stands: in which pages, and in which of their passages.

use super::bytes::{Damaged, Reader, put_number};

/// No passage counts for more uses of a term.
const MOST_USES: usize = 4;
/// The last byte of a place, if it says one use that is not in the tag. It is left out then.
const USUAL: u8 = 1 << 1;

/// The parts of a page that say what it is about.
#[derive(Clone, Copy)]
pub enum Field {
    Name = 1,
    Summary = 2,
    /// The first sentences of the description.
    Opening = 4,
}

/// A term in one page.
#[derive(Clone, Copy)]
pub struct Posting<'a> {
    pub page: usize,
    pub(super) fields: u8,
    pub(super) places: &'a [u8],
}

/// A term in one passage.
pub struct Place {
    pub passage: usize,
    pub uses: usize,
    pub is_in_tag: bool,
}

impl<'a> Posting<'a> {
    pub fn is_in(&self, field: Field) -> bool {
        self.fields & field as u8 != 0
    }

    pub fn places(&self) -> impl Iterator<Item = Place> + use<'a> {
        let (mut reader, mut passage) = (Reader(self.places), 0);
        std::iter::from_fn(move || {
            let step = reader.number().ok()?;
            passage += step >> 1;
            let more = if step & 1 == 0 { USUAL } else { reader.byte().ok()? };
            Some(Place { passage, uses: usize::from(more >> 1), is_in_tag: more & 1 == 1 })
        })
    }
}

impl Place {
    pub(super) fn put(&self, places: &mut Vec<u8>, last_passage: usize) {
        let more = (self.uses.min(MOST_USES) as u8) << 1 | u8::from(self.is_in_tag);
        put_number(places, (self.passage - last_passage) << 1 | usize::from(more != USUAL));
        places.extend((more != USUAL).then_some(more));
    }
}

/// The postings of a term, as they are written in the order of their pages.
#[derive(Default)]
pub(super) struct List {
    pub bytes: Vec<u8>,
    last_page: usize,
}

impl List {
    pub fn push(&mut self, posting: Posting<'_>) {
        put_number(&mut self.bytes, posting.page - self.last_page);
        put_number(&mut self.bytes, posting.places.len() << 3 | usize::from(posting.fields));
        self.bytes.extend_from_slice(posting.places);
        self.last_page = posting.page;
    }
}

pub fn postings(list: &[u8]) -> impl Iterator<Item = Posting<'_>> {
    let (mut reader, mut page) = (Reader(list), 0);
    let mut next = move || -> Result<_, Damaged> {
        page += reader.number()?;
        let both = reader.number()?;
        let places = reader.0.split_off(..both >> 3).ok_or(Damaged)?;
        Ok(Posting { page, fields: both as u8 & 7, places })
    };
    std::iter::from_fn(move || next().ok())
}
