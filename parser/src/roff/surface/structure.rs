//! Telling the document tree what things are. These methods matter only while a page is
//! *transcribed*: run for its tree, and not for a terminal.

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
    /// Whether the page is run for its document tree. Its lines are then never broken.
    pub(crate) fn is_transcribing(&self) -> bool {
        self.typesetter.is_recording()
    }

    /// Gives the current font a role, until it changes.
    pub(crate) fn set_role(&mut self, role: Role) {
        if self.is_transcribing() {
            self.change(Change::Role(transcript::codes::of_role(role)));
        }
    }

    /// Gives the tree the page's header and footer. If a file holds several documents, the first
    /// one's are kept.
    pub(crate) fn hand_over_heading(&mut self, heading: PageHeading) {
        if self.transcript.heading.as_ref().is_none_or(|first| first.title == heading.title) {
            self.transcript.heading = Some(heading);
        }
    }

    /// Marks the line that is beginning as a row of a list with columns.
    pub(crate) fn queue_row_start(&mut self) {
        if self.is_transcribing() {
            let node = self.object_node(Object::Row);
            self.typesetter.add_node(node);
        }
    }

    /// `.ps -1`: makes the type a point smaller than usual.
    pub(crate) fn use_small_type(&mut self) {
        self.typesetter.set_growth(Some(-1));
    }

    /// Returns to the usual type size.
    #[inline(always)]
    pub(crate) fn use_usual_type(&mut self) {
        if self.settings().growth() != 0 {
            self.typesetter.set_growth(Some(0));
        }
    }

    /// Marks the start of a new sheet of paper, on a line of its own.
    pub(crate) fn run_sheet_start(&mut self) {
        if self.is_transcribing() && !self.requests.is_in_trap {
            self.run_break();
            let node = self.object_node(Object::PageBreak);
            self.typesetter.add_node(node);
            self.run_break();
        }
    }

    /// Stores a formula that takes about `size` bytes, and returns an escape that stands for it in
    /// the text.
    pub(crate) fn hand_over_formula(&mut self, formula: Formula, size: usize) -> String {
        self.spend_on_tree(size);
        self.transcript.objects.push(Object::Formula(formula.into(), size));
        format!(r"\Y[{}]", self.transcript.objects.len() - 1)
    }

    fn spend_on_tree(&mut self, bytes: usize) {
        self.transcript.spend(bytes);
        if self.transcript.room == 0 && !self.has_stopped() {
            self.stop(Limit::Tree);
        }
    }

    fn object_node(&mut self, object: Object) -> Node {
        self.transcript.objects.push(object);
        self.typesetter.note_node(Note::Object(self.transcript.objects.len() as u32 - 1))
    }
}

impl<'c, P: Packages> TableHandle<'_, 'c, P> {
    /// Appends the lines of a diversion to a table's passages, and pays for a cell that holds them.
    pub(crate) fn transcribe_cell(self, nodes: &[Node], grid: &mut Grid) {
        let roff = self.0;
        let is_first = grid.cells.len() == grid.row_ends.last().map_or(0, |&end| end as usize);
        let (typesetter, state) = (&roff.typesetter, &mut roff.transcript);
        transcript::append_chunks(nodes, LineOrigin::Cell, typesetter, state, &mut grid.chunks);
        roff.spend_on_tree(footprint::CELL + if is_first { footprint::ROW } else { 0 });
    }

    /// Puts the table that `make` gives on a line of its own. `line` is its line in the source.
    pub(crate) fn run_grid(self, line: u32, make: impl FnOnce(&mut Interpreter<'c, P>) -> Grid) {
        let roff = self.0;
        let room = roff.transcript.room;
        let grid = make(roff);
        let table = roff.transcript.table(grid, room - roff.transcript.room);
        let node = roff.object_node(table);
        roff.typesetter.set_source_line(line);
        roff.typesetter.add_node(node);
        roff.run_break();
    }
}
