//! Where a term stands: in which pages, and in which of their passages.

use super::bytes::{Damaged, Reader, put_bytes, put_number};
use crate::passage::Kind;

/// The lengths in words that a passage's is rounded up to.
const LENGTHS: [usize; 16] = [2, 4, 6, 8, 11, 14, 18, 23, 30, 40, 55, 75, 110, 170, 280, 500];
/// No page within the formatter's limits has more.
const MOST_PASSAGES: usize = 1 << 24;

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
    /// How often the passages have it.
    pub count: usize,
    pub(super) fields: u8,
    pub(super) places: &'a [u8],
}

/// A term in one passage.
pub struct Place {
    pub passage: usize,
    /// Up to four.
    pub count: usize,
    pub kind: Kind,
    pub words: usize,
}

impl<'a> Posting<'a> {
    pub fn is_in(&self, field: Field) -> bool {
        self.fields & field as u8 != 0
    }

    pub fn places(&self) -> impl Iterator<Item = Place> + use<'a> {
        let (mut reader, mut passage) = (Reader(self.places), 0);
        std::iter::from_fn(move || {
            passage += reader.number().ok()?;
            let byte = reader.byte().ok().filter(|_| passage < MOST_PASSAGES)?;
            let (count, words) = (usize::from(byte & 3) + 1, LENGTHS[usize::from(byte >> 4)]);
            Some(Place { passage, count, kind: kind_from(byte >> 2 & 3), words })
        })
    }
}

pub(super) fn kind_from(number: u8) -> Kind {
    match number {
        1 => Kind::Option,
        2 => Kind::Entry,
        _ => Kind::Prose,
    }
}

impl Place {
    pub(super) fn put(&self, places: &mut Vec<u8>, last_passage: usize) {
        let length = LENGTHS.partition_point(|&length| length < self.words).min(15) as u8;
        put_number(places, self.passage - last_passage);
        places.push(length << 4 | (self.kind as u8) << 2 | (self.count.clamp(1, 4) - 1) as u8);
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
        put_number(&mut self.bytes, posting.count << 3 | usize::from(posting.fields));
        put_bytes(&mut self.bytes, posting.places);
        self.last_page = posting.page;
    }
}

pub fn postings(list: &[u8]) -> impl Iterator<Item = Posting<'_>> {
    let (mut reader, mut page) = (Reader(list), 0);
    let mut next = move || -> Result<_, Damaged> {
        page += reader.number()?;
        let (both, places) = (reader.number()?, reader.bytes()?);
        Ok(Posting { page, count: both >> 3, fields: both as u8 & 7, places })
    };
    std::iter::from_fn(move || next().ok())
}
