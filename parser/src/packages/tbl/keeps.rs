//! Keeping rows, and the whole of a boxed table, from being split between pages.

use rman_layout::{Change, Columns, Diverted, DivertedPart, Rows};

use super::ruling::{self, Step};
use crate::Problem;
use crate::packages::{Roff, frame};

/// What the table is holding back in a diversion of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Held {
    Nothing,
    /// A row, or rows that cells span.
    Rows,
    Everything,
}

#[derive(Debug)]
pub(super) struct Keeper {
    held: Held,
    keeps_rows: bool,
    warns: bool,
    /// The indent of the table.
    indent: Columns,
}

impl Keeper {
    pub(super) fn new(roff: &mut Roff, is_kept: bool, warns: bool) -> Self {
        // A macro package may turn the keeping of rows off with this register.
        let is_wanted = !roff.frame().is_continuous && {
            let register = roff.declare_register("3usekeeps", 1);
            roff.value(register) > 0
        };
        let indent = roff.settings().indent();
        Self { held: Held::Nothing, keeps_rows: is_kept && is_wanted, warns, indent }
    }

    pub(super) fn keeps_rows(&self) -> bool {
        self.keeps_rows
    }

    /// Takes a step, or puts it off until what is held back reaches the page.
    pub(super) fn step(&self, roff: &mut Roff, step: Step) {
        match (self.held, step) {
            (Held::Rows, _) => step.divert(roff),
            (_, Step::EndRow(row)) => ruling::end_row(roff, row, ruling::leading(roff)),
            (Held::Nothing, _) => step.take_and_pass_on(roff),
            (Held::Everything, _) => step.take(roff),
        }
    }

    /// Whether the end of a page, or a trap, could fall within so many rows.
    pub(super) fn could_be_interrupted(&self, roff: &Roff, height: Rows) -> bool {
        match self.held {
            Held::Nothing if !roff.layout().is_diverting() => {
                height >= roff.layout().distance_to_trap()
            }
            Held::Nothing | Held::Rows => height > Rows::ONE,
            Held::Everything => false,
        }
    }

    pub(super) fn hold_everything(&mut self, roff: &mut Roff) {
        if !roff.layout().is_diverting() {
            roff.begin_diversion();
            self.held = Held::Everything;
        }
    }

    pub(super) fn hold_rows(&mut self, roff: &mut Roff) {
        if self.keeps_rows && !roff.layout().is_diverting() {
            roff.begin_diversion();
            roff.run_indent(Columns::ZERO);
            self.held = Held::Rows;
        }
    }

    /// Sets the rows that are held back, on the next page if this one has no room for them.
    pub(super) fn release_rows(&mut self, roff: &mut Roff) {
        if self.held != Held::Rows {
            return;
        }
        self.held = Held::Nothing;
        let rows = roff.end_diversion();
        roff.run_indent(self.indent);
        if roff.layout().distance_to_trap() <= rows.height {
            ruling::set_register(roff, "T.", 1);
            ruling::cut_off(roff);
            roff.ruling_mut().is_suspended = true;
            roff.run_space(roff.layout().distance_to_trap());
            roff.ruling_mut().is_suspended = false;
            ruling::set_register(roff, "#T", roff.layout().level().position().units());
        }
        if self.warns && roff.layout().distance_to_trap() <= rows.height {
            roff.warn(Problem::TableRowTooTall);
        }
        roff.change(Change::Fill(false));
        replay(roff, &rows);
    }

    pub(super) fn release_everything(&mut self, roff: &mut Roff) {
        if self.held == Held::Everything {
            self.held = Held::Nothing;
            roff.run_break();
            let table = roff.end_diversion();
            frame::need(roff, table.height + Rows::ONE);
            roff.run_indent(Columns::ZERO);
            roff.change(Change::Fill(false));
            replay(roff, &table);
        }
    }
}

fn replay(roff: &mut Roff, diverted: &Diverted) {
    let mut line = Vec::new();
    for part in diverted.parts() {
        match part {
            _ if roff.has_stopped() => return,
            DivertedPart::Line(nodes) => {
                line.extend_from_slice(nodes);
                // Nothing else asks for the width of a line that is on the page.
                let is_needed =
                    roff.layout().is_diverting() || roff.settings().margin_character().is_some();
                let width = roff.width_of(if is_needed { nodes } else { &[] });
                roff.table().run_row(&mut line, width);
            }
            DivertedPart::Space(distance) => {
                roff.queue_space(distance);
                roff.run_traps();
            }
            DivertedPart::Input(lines) => roff.run_lines(&lines),
        }
    }
}
