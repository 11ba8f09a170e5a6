//! Putting a measured table on the page, row by row.

use rman_layout::{Change, Columns, Rows, Settings};

use super::canvas::Canvas;
use super::cells::RowPainter;
use super::column_rules;
use super::columns::{POINT, rounded, units};
use super::keeps::Keeper;
use super::measure::Measured;
use super::ruling::{self, RuleStep, Ruling};
use super::table::{BetweenRows, Border, Table};
use crate::packages::Roff;

struct TableDrawer<'d, 'c> {
    roff: &'d mut Roff<'c>,
    table: &'d Table<'d>,
    measured: &'d Measured,
    before: &'d Settings,
    keeper: Keeper,
    canvas: Canvas,
    /// For each row that has begun, the vertical position just above its first line.
    tops: Vec<Rows>,
    /// For each row, whether a vertical rule begins with it.
    starts_rule: Vec<bool>,
    has_rules: bool,
    /// Whether a request or text block has run. It could have redefined something that the entries
    /// use.
    has_had_request: bool,
}

pub(super) fn table(roff: &mut Roff, table: &Table, measured: &Measured, before: &Settings) {
    let (width, indent) = (measured.positions.width, before.indent());
    ruling::set_register(roff, "TW", width.clamp(0, i32::MAX.into()) as i32);
    ruling::set_register(roff, "T.", 0);
    ruling::define_macros(roff);
    if table.options.is_centered {
        let spare = units(roff.settings().line_length() - indent) - width;
        roff.change(Change::Indent((indent + rounded(spare / 2)).max(Columns::ZERO)));
    }
    let space = roff.settings().space_size();
    roff.change(Change::SpaceSizes(space, space));

    let column_rules = column_rules::of(table);
    let mut starts_rule = vec![false; table.row_count()];
    column_rules.iter().for_each(|rule| starts_rule[rule.rows.start] = true);
    let rules =
        Ruling::new(column_rules, &measured.positions, table.options.frame, table.row_count());
    let has_rules = !rules.is_empty();
    let outer = std::mem::replace(roff.ruling_mut(), rules);
    let keeper = Keeper::new(roff, table.options.is_kept, table.options.warns);
    let (canvas, tops) = (Canvas::default(), Vec::with_capacity(table.row_count()));
    let has_had_request = measured.cells.iter().any(|cell| cell.block.is_some());
    TableDrawer {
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

impl TableDrawer<'_, '_> {
    fn draw(&mut self) {
        self.top();
        for row in 0..self.table.row_count() {
            if !self.roff.has_stopped() {
                self.row(row);
            }
        }
        self.bottom();
    }

    fn step(&mut self, step: RuleStep) {
        if self.has_rules || matches!(step, RuleStep::Traps(_)) {
            self.keeper.step(self.roff, step);
        }
    }

    /// Whether the table is sure to be longer than a page. groff would try to keep such a boxed
    /// table on one page, and drop it.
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
        let (table, positions) = (self.table, &self.measured.positions);
        if table.is_boxed() && table.options.is_kept && !self.outgrows_page() {
            self.keeper.hold_everything(self.roff);
        }
        if column_rules::need_line_above(table) {
            self.roff.run_space(self.roff.settings().vertical_spacing());
        }
        if table.options.frame == Border::Double {
            ruling::rule_across(self.roff, 0, positions.width);
            self.step(RuleStep::MarkTop(table.row_count()));
        }
        if table.is_boxed() {
            ruling::rule_across(
                self.roff,
                positions.dividers[0],
                positions.dividers[table.columns.len()],
            );
        }
    }

    fn bottom(&mut self) {
        let (table, count) = (self.table, self.table.row_count());
        for &(_, between) in table.lines_before(count) {
            self.between(between, count);
        }
        self.keeper.release_rows(self.roff);
        RuleStep::RuledOff(false).take(self.roff);
        ruling::set_register(self.roff, "T.", 1);
        ruling::finish_rules(self.roff);
        self.keeper.release_everything(self.roff);
        // The bottom of the box has been drawn below the current position, so move past it.
        for _ in 0..table.options.frame as u8 {
            self.roff.run_space(self.roff.settings().vertical_spacing());
        }
    }

    fn between(&mut self, between: BetweenRows, next_row: usize) {
        match between {
            BetweenRows::Rule { .. } => self.rule_above(next_row),
            BetweenRows::Request(line, number) => {
                self.has_had_request |= !line.starts_with(b".\\\"") && !line.starts_with(b".T&");
                self.roff.table().run_lines_from(number, &[line, b"\n"].concat());
            }
        }
    }

    /// Draws a horizontal rule above a row, with gaps for the cells that span down into the row.
    fn rule_above(&mut self, row: usize) {
        let (table, positions) = (self.table, &self.measured.positions);
        if row == table.row_count() {
            return ruling::rule_across(self.roff, 0, positions.width);
        }
        let is_open =
            |&column: &usize| table.cell_at(row, column).is_none_or(|cell| cell.rows.start == row);
        // Where it meets a double vertical rule, it extends to the farther of the two lines.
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
            self.canvas.reach(positions.dividers[first] - overhang(first));
            self.canvas.rule_to(Rows::ONE, positions.dividers[end] + overhang(end));
        }
        self.roff.spend(table.columns.len());
        self.canvas.set(self.roff);
    }

    /// Sets the rules and requests that stand before a row, and marks where the row's vertical
    /// rules start.
    fn set_lines_before(&mut self, row: usize, is_all_rules: bool) {
        let mut between_rows = self.table.lines_before(row);
        if row > 0 && between_rows.first().is_some_and(|(_, first)| first.is_rule()) {
            between_rows = &between_rows[1..];
        }
        let mark = self.starts_rule[row].then_some(RuleStep::MarkTop(row));
        let marked_after = match between_rows.iter().position(|(_, between)| between.is_rule()) {
            Some(rule) => rule + 1,
            None if is_all_rules => between_rows.len(),
            None => 0,
        };
        let (above, below) = between_rows.split_at(marked_after);
        above.iter().for_each(|&(_, between)| self.between(between, row));
        mark.into_iter().for_each(|mark| self.step(mark));
        below.iter().for_each(|&(_, between)| self.between(between, row));
        self.step(RuleStep::BeginRow(row));
    }

    fn row(&mut self, row: usize) {
        let table = self.table;
        let is_all_rules = table.is_all_rules(row);
        let starts_keep =
            self.keeper.keeps_rows() && table.cells_of(row).all(|(_, cell)| cell.rows.start == row);
        if starts_keep {
            self.keeper.hold_rows(self.roff);
        }
        self.set_lines_before(row, is_all_rules);
        // A `.TH` among those requests ends the diversion of a repeated heading, so the keep can
        // begin only now.
        if starts_keep {
            self.keeper.hold_rows(self.roff);
        }
        self.cells(is_all_rules);
        self.step(RuleStep::RuledOff(false));
        if row + 1 == table.row_count() {
            return;
        }
        let has_rule =
            table.lines_before(row + 1).first().is_some_and(|(_, first)| first.is_rule());
        for _ in 0..u8::from(table.options.rules_everywhere) + u8::from(has_rule) {
            self.rule_above(row + 1);
            self.step(RuleStep::RuledOff(true));
        }
        if self.roff.ruling().ending_with(row).next().is_some() {
            self.step(RuleStep::EndRow(row));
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
        // Traps are off while a row is set, so that no page break splits it. Moving up and down
        // again afterwards springs those that it passed.
        let is_guarded =
            self.keeper.could_be_interrupted(self.roff, height.max(self.canvas.height()));
        if is_guarded {
            self.step(RuleStep::Traps(false));
        }
        let mut done = self.canvas.set(self.roff);
        if is_guarded {
            self.roff.queue_space(-std::mem::take(&mut done));
            self.step(RuleStep::Traps(true));
        }
        if height != done {
            self.roff.queue_space(height - done);
            self.roff.run_traps();
        }
    }
}
