//! Turning the typesetter's recording of a page into the transcript that the document tree is built
//! from.

pub(super) mod codes;
mod lines;
mod palette;
mod rows;

use std::rc::Rc;

use rman_document::transcript::{Grid, PageHeading, Store, StoredChunk, Transcript};
use rman_document::tree::{Formula, Size};

use palette::Palette;
pub(super) use rows::{LineOrigin, append_chunks};

/// What a [`rman_devices::Note::Object`] stands for.
#[derive(Debug)]
pub(super) enum Object {
    /// The start of a row of columns.
    Row,
    PageBreak,
    /// A table: its index in the store's grids, and its charge to the tree's budget each time it is
    /// set. The first time is covered by the charges for its cells.
    Table {
        grid: u32,
        cost: usize,
        is_paid: bool,
    },
    /// A formula, and its charge to the tree's budget each time it is set.
    Formula(Rc<Formula>, usize),
}

/// The transcript so far, and the objects that the packages have handed over for it.
#[derive(Debug, Default)]
pub(super) struct TranscriptState {
    pub(super) heading: Option<PageHeading>,
    pub(super) objects: Vec<Object>,
    /// The bytes of memory that the transcript and its tree may yet take.
    pub(super) room: usize,
    /// The store's text, which is checked for UTF-8 once, at the end.
    text: Vec<u8>,
    store: Store,
    pub(super) palette: Palette,
    /// How many more lines have ended in another size than the usual one than in it.
    resized_surplus: isize,
}

impl TranscriptState {
    /// Makes room for so many bytes of text.
    pub(super) fn reserve(&mut self, bytes: usize) {
        self.text.reserve(bytes);
    }

    pub(super) fn spend(&mut self, bytes: usize) {
        self.room = self.room.saturating_sub(bytes);
    }

    /// Keeps a table whose cells have cost so much.
    pub(super) fn table(&mut self, mut grid: Grid, cost: usize) -> Object {
        grid.chunks.shrink_to_fit();
        grid.cells.shrink_to_fit();
        self.store.grids.push(grid);
        Object::Table { grid: self.store.grids.len() as u32 - 1, cost, is_paid: true }
    }

    pub(super) fn finish(mut self, chunks: Vec<StoredChunk>) -> Transcript {
        // A page that changes the size of most of its text has only chosen another usual size.
        if self.resized_surplus > 0 {
            self.store.faces.iter_mut().for_each(|(_, face)| face.size = Size::Normal);
        }
        let text = String::from_utf8(self.text).unwrap_or_default();
        let heading = self.heading.unwrap_or_default();
        Transcript { heading, chunks, store: Store { text, ..self.store } }
    }
}
