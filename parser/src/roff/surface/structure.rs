//! Saying what things are, when a page is run for its structure. Otherwise none of this has effect.

use rman_devices::Note;
use rman_document::footprint;
use rman_document::transcript::{Grid, PageHeading};
use rman_document::tree::{Formula, Role};
use rman_layout::{Change, Node};

use super::tables::TableHandle;
use crate::budget::Limit;
use crate::roff::transcript::{self, LineOrigin, Object};
use crate::roff::{Interpreter, Packages};

impl<P: Packages> Interpreter<'_, P> {
    /// Whether the page is run for its structure, so that its lines are never broken.
    pub(crate) fn is_transcribing(&self) -> bool {
        self.typesetter.is_recording()
    }

    /// Gives the current font a role, until it changes.
    pub(crate) fn set_role(&mut self, role: Role) {
        if self.is_transcribing() {
            self.change(Change::Role(transcript::number_of(role)));
        }
    }

    /// Hands over the header and footer. Of several documents, the first gives them.
    pub(crate) fn hand_over_heading(&mut self, heading: PageHeading) {
        if self.handed.heading.as_ref().is_none_or(|first| first.title == heading.title) {
            self.handed.heading = Some(heading);
        }
    }

    /// Says that the line that begins is a row of columns.
    pub(crate) fn queue_row_start(&mut self) {
        if self.is_transcribing() {
            let node = self.object_node(Object::Row);
            self.typesetter.add_node(node);
        }
    }

    /// Keeps a formula that takes about so many bytes, and returns the escape that stands for it.
    pub(crate) fn hand_over_formula(&mut self, formula: Formula, size: usize) -> String {
        self.spend_on_tree(size);
        self.handed.objects.push(Object::Formula(formula.into(), size));
        format!(r"\Y[{}]", self.handed.objects.len() - 1)
    }

    fn spend_on_tree(&mut self, bytes: usize) {
        self.handed.spend(bytes);
        if self.handed.room == 0 && !self.has_stopped() {
            self.stop(Limit::Tree);
        }
    }

    fn object_node(&mut self, object: Object) -> Node {
        self.handed.objects.push(object);
        self.typesetter.note_node(Note::Object(self.handed.objects.len() as u32 - 1))
    }
}

impl<'c, P: Packages> TableHandle<'_, 'c, P> {
    /// Appends the lines of a diversion to a table's passages, and pays for a cell that holds them.
    pub(crate) fn transcribe_cell(self, nodes: &[Node], grid: &mut Grid) {
        let roff = self.0;
        let is_first = grid.cells.len() == grid.row_ends.last().map_or(0, |&end| end as usize);
        let (typesetter, handed) = (&roff.typesetter, &mut roff.handed);
        transcript::append_chunks(nodes, LineOrigin::Cell, typesetter, handed, &mut grid.chunks);
        roff.spend_on_tree(footprint::CELL + if is_first { footprint::ROW } else { 0 });
    }

    /// Puts the table that `make` gives on a line of its own.
    pub(crate) fn run_grid(self, make: impl FnOnce(&mut Interpreter<'c, P>) -> Grid) {
        let roff = self.0;
        let room = roff.handed.room;
        let grid = make(roff);
        let table = roff.handed.table(grid, room - roff.handed.room);
        let node = roff.object_node(table);
        roff.typesetter.add_node(node);
        roff.run_break();
    }
}
