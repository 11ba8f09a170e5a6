//! Keeps: they stop a row, or a whole boxed table, from being split between pages.
//!
//! The part to keep is collected in a diversion. If it does not fit on the page, it is set on the
//! next one.

use rman_layout::{Change, Columns, Diverted, DivertedPart, Rows};

use super::ruling::{self, RuleStep};
use crate::Problem;
use crate::packages::{Roff, frame};

/// The part of the table that is being collected in a diversion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum KeptPart {
    Nothing,
    /// One row, or several rows that a cell spans.
    Rows,
    Everything,
}

#[derive(Debug)]
pub(super) struct Keeper {
    held: KeptPart,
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
        Self { held: KeptPart::Nothing, keeps_rows: is_kept && is_wanted, warns, indent }
    }

    pub(super) fn keeps_rows(&self) -> bool {
        self.keeps_rows
    }

    /// Takes a step of drawing rules now, or stores it in the diversion until the kept rows reach
    /// the page.
    pub(super) fn step(&self, roff: &mut Roff, step: RuleStep) {
        match (self.held, step) {
            (KeptPart::Rows, _) => step.divert(roff),
            (_, RuleStep::EndRow(row)) => ruling::end_row(roff, row, ruling::leading(roff)),
            (KeptPart::Nothing, _) => step.take_and_divert(roff),
            (KeptPart::Everything, _) => step.take(roff),
        }
    }

    /// Whether the end of a page, or a trap, could fall within the next `height` rows.
    pub(super) fn could_be_interrupted(&self, roff: &Roff, height: Rows) -> bool {
        match self.held {
            KeptPart::Nothing if !roff.layout().is_diverting() => {
                height >= roff.layout().distance_to_trap()
            }
            KeptPart::Nothing | KeptPart::Rows => height > Rows::ONE,
            KeptPart::Everything => false,
        }
    }

    pub(super) fn hold_everything(&mut self, roff: &mut Roff) {
        if !roff.layout().is_diverting() {
            roff.begin_diversion();
            self.held = KeptPart::Everything;
        }
    }

    pub(super) fn hold_rows(&mut self, roff: &mut Roff) {
        if self.keeps_rows && !roff.layout().is_diverting() {
            roff.begin_diversion();
            roff.run_indent(Columns::ZERO);
            self.held = KeptPart::Rows;
        }
    }

    /// Sets the kept rows, on the next page if this one has no room for them.
    pub(super) fn release_rows(&mut self, roff: &mut Roff) {
        if self.held != KeptPart::Rows {
            return;
        }
        self.held = KeptPart::Nothing;
        let rows = roff.end_diversion();
        roff.run_indent(self.indent);
        if roff.layout().distance_to_trap() <= rows.height {
            ruling::set_register(roff, "T.", 1);
            ruling::finish_rules(roff);
            roff.ruling_mut().is_suspended = true;
            roff.run_space(roff.layout().distance_to_trap());
            roff.ruling_mut().is_suspended = false;
            ruling::set_register(roff, "#T", roff.layout().vertical().position().units());
        }
        if self.warns && roff.layout().distance_to_trap() <= rows.height {
            roff.warn(Problem::TableRowTooTall);
        }
        roff.change(Change::Fill(false));
        replay(roff, &rows);
    }

    pub(super) fn release_everything(&mut self, roff: &mut Roff) {
        if self.held == KeptPart::Everything {
            self.held = KeptPart::Nothing;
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
                // Measuring takes time, and only a diversion or a margin character needs the width.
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
