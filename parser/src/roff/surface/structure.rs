//! Saying what things are, when a page is run for its structure. Otherwise none of this has effect.

use rman_devices::Note;
use rman_document::footprint;
use rman_document::transcript::{Grid, PageHeading};
use rman_document::tree::{Formula, Role};
use rman_layout::Node;

use crate::budget::Limit;
use crate::roff::transcript::{self, Object, Origin};
use crate::roff::{Interpreter, Packages};

impl<P: Packages> Interpreter<'_, P> {
    /// Whether the page is run for its structure, so that its lines are never broken.
    pub(crate) fn is_transcribing(&self) -> bool {
        self.typesetter.is_recording()
    }

    /// Gives the current font a role, until it changes.
    pub(crate) fn set_role(&mut self, role: Role) {
        if self.is_transcribing() {
            self.typesetter.settings_mut().set_role(transcript::number_of(role));
        }
    }

    /// Hands over the header and footer. Of several documents, the first gives them.
    pub(crate) fn hand_over_heading(&mut self, heading: PageHeading) {
        if self.handed.heading.as_ref().is_none_or(|first| first.title == heading.title) {
            self.handed.heading = Some(heading);
        }
    }

    /// Says that the line that begins is a row of columns.
    pub(crate) fn begin_row(&mut self) {
        if self.is_transcribing() {
            let node = self.object_node(Object::Row);
            self.typesetter.add_node(node);
        }
    }

    /// Appends the lines of a diversion to a table's passages, and pays for a cell that holds them.
    pub(crate) fn transcribe_cell(&mut self, nodes: &[Node], grid: &mut Grid) {
        let is_first = grid.cells.len() == grid.row_ends.last().map_or(0, |&end| end as usize);
        let (typesetter, handed) = (&self.typesetter, &mut self.handed);
        transcript::append_passages(nodes, Origin::Cell, typesetter, handed, &mut grid.passages);
        self.spend_on_tree(footprint::CELL + if is_first { footprint::ROW } else { 0 });
    }

    /// Puts the table that `make` gives on a line of its own.
    pub(crate) fn hand_over_table(&mut self, make: impl FnOnce(&mut Self) -> Grid) {
        let room = self.handed.room;
        let grid = make(self);
        let table = self.handed.table(grid, room - self.handed.room);
        let node = self.object_node(table);
        self.typesetter.add_node(node);
        self.break_line();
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
