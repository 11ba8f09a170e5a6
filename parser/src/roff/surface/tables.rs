//! What only tbl needs: setting cells away from their place in the input, and setting whole rows.

use rman_layout::{Columns, Node, Settings};

use crate::roff::input::unshared;
use crate::roff::{Interpreter, Packages, scan};

/// tbl's handle on the interpreter. Its methods follow the naming rule of [`super`].
pub(crate) struct TableHandle<'r, 'c, P>(pub(super) &'r mut Interpreter<'c, P>);

impl<'c, P: Packages> Interpreter<'c, P> {
    pub(crate) fn table(&mut self) -> TableHandle<'_, 'c, P> {
        TableHandle(self)
    }
}

impl<P: Packages> TableHandle<'_, '_, P> {
    /// Says whether diversions hold the cells of a table from now on.
    pub(crate) fn set_in_table(self, is_in_table: bool) {
        self.0.typesetter.set_in_table(is_in_table);
    }

    /// Makes warnings name this line of the file, where the cell that is being set came from.
    pub(crate) fn set_input_line(self, line: u32) {
        self.0.lexer.input.renumber(line.saturating_add(1), None);
        self.0.typesetter.set_source_line(line);
    }

    /// Interprets lines that stood in the file from `first_line` on.
    pub(crate) fn run_lines_from(self, first_line: u32, lines: &[u8]) {
        self.0.spend(lines.len());
        self.0.with_input(b"", |roff| {
            let mut text = roff.lexer.input.spare_text();
            let copy = unshared(&mut text);
            lines.clone_into(copy);
            scan::pad(copy);
            roff.lexer.input.push_part_of_file(text, lines.len(), first_line);
            roff.run();
        });
    }

    /// Restores the settings that a table's cells may not change for the text after them.
    pub(crate) fn restore_settings(self, before: &Settings) {
        self.0.typesetter.restore_after_cells(before);
    }

    /// `\!`: stores lines of roff in the diversion, to be interpreted when the diversion is read.
    pub(crate) fn divert_input(self, lines: &[u8]) {
        self.0.spend(lines.len());
        lines.iter().for_each(|&byte| self.0.typesetter.divert_node(Node::raw(byte)));
    }

    /// Sets nodes at the indent on the very next row, and leaves `nodes` empty.
    pub(crate) fn run_row(self, nodes: &mut Vec<Node>, width: Columns) {
        self.0.typesetter.set_row(nodes, width);
        self.0.run_traps();
    }

    /// Draws nodes at the indent on top of the current row, and leaves `nodes` empty.
    pub(crate) fn run_overprint(self, nodes: &mut Vec<Node>) {
        self.0.typesetter.overprint(nodes);
        self.0.run_traps();
    }

    /// Keeps a hyperlink in a cell of several lines from covering the cells beside it.
    pub(crate) fn confine_hyperlinks(self, nodes: &mut Vec<Node>) {
        if self.0.has_hyperlinks() {
            self.0.typesetter.confine_hyperlinks(nodes);
        }
    }
}
