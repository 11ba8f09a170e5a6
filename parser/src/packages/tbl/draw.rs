//! Putting a measured table on the page, row by row.

use rman_layout::{Change, Columns, Rows, Settings};

use super::canvas::Canvas;
use super::cells::RowPainter;
use super::columns::{POINT, rounded, units};
use super::keeps::Keeper;
use super::measure::Measured;
use super::ruling::{self, Ruling, Step};
use super::table::{Border, Interlude, Table};
use super::uprights;
use crate::packages::Roff;

struct Drawer<'d, 'c> {
    roff: &'d mut Roff<'c>,
    table: &'d Table<'d>,
    measured: &'d Measured,
    before: &'d Settings,
    keeper: Keeper,
    canvas: Canvas,
    /// For each row that has begun, the position above its first line.
    tops: Vec<Rows>,
    /// For each row, whether a vertical rule begins with it.
    starts_rule: Vec<bool>,
    has_rules: bool,
    /// Whether a control line has run, which could have changed what entries mean.
    has_had_request: bool,
}

pub(super) fn table(roff: &mut Roff, table: &Table, measured: &Measured, before: &Settings) {
    let (width, indent) = (measured.places.width, before.indent());
    ruling::set_register(roff, "TW", width.clamp(0, i32::MAX.into()) as i32);
    ruling::set_register(roff, "T.", 0);
    ruling::define_macros(roff);
    if table.options.is_centered {
        let spare = units(roff.settings().line_length() - indent) - width;
        roff.change(Change::Indent((indent + rounded(spare / 2)).max(Columns::ZERO)));
    }
    let space = roff.settings().space_size();
    roff.change(Change::SpaceSizes(space, space));

    let uprights = uprights::of(table);
    let mut starts_rule = vec![false; table.row_count()];
    uprights.iter().for_each(|upright| starts_rule[upright.rows.start] = true);
    let rules = Ruling::new(uprights, &measured.places, table.options.frame, table.row_count());
    let has_rules = !rules.is_empty();
    let outer = std::mem::replace(roff.ruling_mut(), rules);
    let keeper = Keeper::new(roff, table.options.is_kept, table.options.warns);
    let (canvas, tops) = (Canvas::default(), Vec::with_capacity(table.row_count()));
    let has_had_request = measured.cells.iter().any(|cell| cell.block.is_some());
    Drawer {
        roff,
        table,
        measured,
        before,
        keeper,
        canvas,
        tops,
        starts_rule,
        has_rules,
        has_had_request,
    }
    .draw();
    roff.ruling_mut().is_open = false;
    if outer.is_open {
        *roff.ruling_mut() = outer;
    }
}

impl Drawer<'_, '_> {
    fn draw(&mut self) {
        self.top();
        for row in 0..self.table.row_count() {
            if !self.roff.has_stopped() {
                self.row(row);
            }
        }
        self.bottom();
    }

    fn step(&mut self, step: Step) {
        if self.has_rules || matches!(step, Step::Traps(_)) {
            self.keeper.step(self.roff, step);
        }
    }

    /// Whether the table is sure to be too long for a page. groff would drop such a box.
    fn outgrows_page(&self) -> bool {
        let height_of = |number: usize| {
            self.measured.cells[number].block.as_ref().map_or(Rows::ONE, |block| block.height)
        };
        let rules = Rows(self.table.options.rules_everywhere.into());
        let rows = (0..self.table.row_count()).map(|row| {
            let own = self.table.cells_of(row).filter(|(_, cell)| cell.rows.len() == 1);
            own.map(|(number, _)| height_of(number)).max().unwrap_or_default() + rules
        });
        !self.roff.frame().is_continuous
            && rows.sum::<Rows>() >= self.roff.layout().pages().length()
    }

    fn top(&mut self) {
        let (table, places) = (self.table, &self.measured.places);
        if table.is_boxed() && table.options.is_kept && !self.outgrows_page() {
            self.keeper.hold_everything(self.roff);
        }
        if uprights::need_line_above(table) {
            self.roff.run_space(self.roff.settings().vertical_spacing());
        }
        if table.options.frame == Border::Double {
            ruling::rule_across(self.roff, 0, places.width);
            self.step(Step::MarkTop(table.row_count()));
        }
        if table.is_boxed() {
            ruling::rule_across(
                self.roff,
                places.dividers[0],
                places.dividers[table.columns.len()],
            );
        }
    }

    fn bottom(&mut self) {
        let (table, count) = (self.table, self.table.row_count());
        for &(_, interlude) in table.interludes_before(count) {
            self.interlude(interlude, count);
        }
        self.keeper.release_rows(self.roff);
        Step::RuledOff(false).take(self.roff);
        ruling::set_register(self.roff, "T.", 1);
        ruling::cut_off(self.roff);
        self.keeper.release_everything(self.roff);
        // The foot of the box lies below the position.
        for _ in 0..table.options.frame as u8 {
            self.roff.run_space(self.roff.settings().vertical_spacing());
        }
    }

    fn interlude(&mut self, interlude: Interlude, next_row: usize) {
        match interlude {
            Interlude::Rule { .. } => self.rule_above(next_row),
            Interlude::Request(line, number) => {
                self.has_had_request |= !line.starts_with(b".\\\"") && !line.starts_with(b".T&");
                self.roff.table().run_lines_from(number, &[line, b"\n"].concat());
            }
        }
    }

    /// Draws a rule above a row, around the cells that reach into it from above.
    fn rule_above(&mut self, row: usize) {
        let (table, places) = (self.table, &self.measured.places);
        if row == table.row_count() {
            return ruling::rule_across(self.roff, 0, places.width);
        }
        let is_open =
            |&column: &usize| table.cell_at(row, column).is_none_or(|cell| cell.rows.start == row);
        // It reaches the farther line of a double vertical rule.
        let overhang = |boundary| {
            let is_edge_of_box = table.is_side_of_box(boundary);
            let is_double =
                (row.saturating_sub(1)..=row).any(|row| table.slot(row, boundary).rules > 1);
            if is_double && !is_edge_of_box { POINT } else { 0 }
        };
        self.canvas.begin_stroke();
        self.canvas.put(Rows::ONE, Columns::ZERO, Columns::ZERO);
        let mut columns = 0..table.columns.len();
        while let Some(first) = columns.find(is_open) {
            let end = columns.find(|column| !is_open(column)).unwrap_or(table.columns.len());
            self.canvas.reach(places.dividers[first] - overhang(first));
            self.canvas.rule_to(Rows::ONE, places.dividers[end] + overhang(end));
        }
        self.roff.spend(table.columns.len());
        self.canvas.set(self.roff);
    }

    /// Sets what stands before a row, and notes where its vertical rules start from.
    fn lead_in(&mut self, row: usize, is_all_rules: bool) {
        let mut interludes = self.table.interludes_before(row);
        if row > 0 && interludes.first().is_some_and(|(_, first)| first.is_rule()) {
            interludes = &interludes[1..];
        }
        let mark = self.starts_rule[row].then_some(Step::MarkTop(row));
        let marked_after = match interludes.iter().position(|(_, interlude)| interlude.is_rule()) {
            Some(rule) => rule + 1,
            None if is_all_rules => interludes.len(),
            None => 0,
        };
        let (above, below) = interludes.split_at(marked_after);
        above.iter().for_each(|&(_, interlude)| self.interlude(interlude, row));
        mark.into_iter().for_each(|mark| self.step(mark));
        below.iter().for_each(|&(_, interlude)| self.interlude(interlude, row));
        self.step(Step::BeginRow(row));
    }

    fn row(&mut self, row: usize) {
        let table = self.table;
        let is_all_rules = table.is_all_rules(row);
        let starts_keep =
            self.keeper.keeps_rows() && table.cells_of(row).all(|(_, cell)| cell.rows.start == row);
        if starts_keep {
            self.keeper.hold_rows(self.roff);
        }
        self.lead_in(row, is_all_rules);
        // `.TH` may have ended the diversion of the heading.
        if starts_keep {
            self.keeper.hold_rows(self.roff);
        }
        self.cells(is_all_rules);
        self.step(Step::RuledOff(false));
        if row + 1 == table.row_count() {
            return;
        }
        let has_rule =
            table.interludes_before(row + 1).first().is_some_and(|(_, first)| first.is_rule());
        for _ in 0..u8::from(table.options.rules_everywhere) + u8::from(has_rule) {
            self.rule_above(row + 1);
            self.step(Step::RuledOff(true));
        }
        if self.roff.ruling().ending_with(row).next().is_some() {
            self.step(Step::EndRow(row));
        }
        if self.keeper.keeps_rows() && table.cells_of(row).all(|(_, cell)| cell.rows.end == row + 1)
        {
            self.keeper.release_rows(self.roff);
        }
    }

    fn cells(&mut self, is_all_rules: bool) {
        self.tops.push(ruling::position(self.roff));
        let painter = RowPainter {
            roff: self.roff,
            canvas: &mut self.canvas,
            table: self.table,
            measured: self.measured,
            before: self.before,
            tops: &self.tops,
            are_entries_unchanged: !self.has_had_request,
            bottom: Rows::ZERO,
        };
        let height = painter.paint(is_all_rules);
        // A row is set whole, and only then springs the traps that it has passed.
        let is_guarded =
            self.keeper.could_be_interrupted(self.roff, height.max(self.canvas.height()));
        if is_guarded {
            self.step(Step::Traps(false));
        }
        let mut done = self.canvas.set(self.roff);
        if is_guarded {
            self.roff.queue_space(-std::mem::take(&mut done));
            self.step(Step::Traps(true));
        }
        if height != done {
            self.roff.queue_space(height - done);
            self.roff.run_traps();
        }
    }
}
