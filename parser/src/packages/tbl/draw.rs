//! Putting a measured table's rows and rules on the page.

use rman_layout::{Columns, Diverted, Item, Node, Rows, Settings, TabAlignment, TabStop, TabStops};

use super::columns::{EN, Units, rounded, units};
use super::measure::{Measured, Size, select_font};
use super::table::{Anchor, Border, Cell, CellAlignment, Content, Interlude, Table};
use crate::packages::Roff;
use crate::packages::frame::need;
use crate::roff::Piece;

/// How far each line of a double rule is from their middle.
const HALF_DOUBLE_RULE: Units = 3;

/// The most column ends that tabs in one cell can reach.
const MAX_TAB_STOPS: usize = 20;

/// The nodes that a line has room for from the start.
const USUAL_LINE: usize = 96;

/// One output line, built from pieces at absolute places.
#[derive(Debug, Default)]
struct DrawnLine {
    nodes: Vec<Node>,
    end: Columns,
}

impl DrawnLine {
    fn new() -> Self {
        Self { nodes: Vec::with_capacity(USUAL_LINE), end: Columns::ZERO }
    }

    fn put(&mut self, at: Columns, nodes: &[Node], width: Columns) {
        self.nodes.push(Item::Motion(at - self.end).into());
        self.nodes.extend_from_slice(nodes);
        self.end = at + width;
    }

    /// Like [`Self::put`], on a row further down or up.
    fn put_off_row(&mut self, down: Rows, at: Columns, nodes: &[Node], width: Columns) {
        if down == Rows::ZERO {
            return self.put(at, nodes, width);
        }
        self.nodes.push(Item::VerticalMotion(down).into());
        self.put(at, nodes, width);
        self.nodes.push(Item::VerticalMotion(-down).into());
    }

    fn upward_rule(&mut self, down: Rows, at: Units, height: Rows) {
        let nodes = [Item::VerticalRule(-height).into(), Item::VerticalMotion(height).into()];
        self.put_off_row(down, rounded(at), &nodes, Columns::ZERO);
    }

    fn rule(&mut self, down: Rows, from: Units, to: Units) {
        let (from, width) = (rounded(from), rounded(to) - rounded(from));
        self.put_off_row(down, from, &[Item::HorizontalRule(width).into()], width);
    }
}

/// A vertical rule that has begun. Its rows count from the top of the table.
#[derive(Clone, Copy, Debug)]
struct OpenRule {
    count: u8,
    top: Rows,
}

struct Drawer<'d, 'c> {
    roff: &'d mut Roff<'c>,
    table: &'d Table<'d>,
    measured: &'d Measured,
    before: &'d Settings,
    /// For each row that has begun, the position above its first line.
    tops: Vec<Rows>,
    /// For each boundary between columns.
    open_rules: Vec<Option<OpenRule>>,
}

pub(super) fn table(roff: &mut Roff, table: &Table, measured: &Measured, before: &Settings) {
    if table.rows.is_empty() {
        return;
    }
    let no_space = roff.level().no_space;
    roff.begin_diversion();
    if no_space {
        roff.no_space();
    }
    roff.set_fill(false);
    if table.options.is_centered {
        let width = measured.places.dividers[table.columns.len()];
        let spare = measured.line - measured.widths.frame() * EN - width;
        roff.set_indent(before.indent.get() + rounded(spare / 2));
    }
    let open_rules = vec![None; table.columns.len() + 1];
    Drawer { roff, table, measured, before, tops: Vec::new(), open_rules }.draw();
    let drawn = roff.end_diversion();
    if table.options.frame != Border::None {
        need(roff, drawn.height);
    }
    roff.replay_unfilled(drawn.nodes, Columns::ZERO);
    roff.attend();
}

impl Drawer<'_, '_> {
    fn draw(&mut self) {
        let table = self.table;
        let count = table.rows.len();
        let top = self.begin();
        for row in 0..count {
            if self.roff.has_stopped() {
                return;
            }
            self.row(row);
            let after = table.rows.get(row + 1).map_or(&table.after, |next| &next.before);
            if table.options.rules_everywhere && row + 1 < count {
                self.rule_across(row + 1);
            }
            let rules = after.iter().take_while(|&&stuff| stuff == Interlude::Rule).count();
            let is_framed_end = row + 1 == count && table.options.frame != Border::None;
            let (within, beyond) = after.split_at(if is_framed_end { after.len() } else { rules });
            self.interludes(within, row + 1);
            if is_framed_end {
                self.rule_across(count);
            }
            self.close_rules(row);
            self.interludes(beyond, row + 1);
        }
        if table.options.frame == Border::Double {
            self.close_outer_frame(top);
        }
    }

    /// Sets what comes before the first row, and returns the row of the frame's top.
    fn begin(&mut self) -> Rows {
        let (table, first) = (self.table, &self.table.rows[0]);
        let has_top_rule = table.options.frame != Border::None
            || first.before.contains(&Interlude::Rule)
            || table
                .cells_of(0)
                .any(|cell| table.cells[cell].content == Content::Rule { spelling: None });
        let has_upright = (0..=table.columns.len()).any(|boundary| table.rules_at(0, boundary) > 0);
        // Vertical rules reach into the line above the table, which must be free for them.
        if !has_top_rule && (has_upright || table.has_rule_at(0)) {
            self.roff.space(Rows::ONE);
        }
        let top = self.position() + Rows::ONE;
        (0..table.options.frame as u8).for_each(|_| self.rule_across(0));
        let to_first_rule = first.before.iter().position(|&interlude| interlude == Interlude::Rule);
        let (above, within) = first.before.split_at(to_first_rule.map_or(0, |at| at + 1));
        self.interludes(above, 0);
        self.open_rules(0);
        self.interludes(within, 0);
        top
    }

    /// Begins the vertical rules that a row has and the one before it lacks.
    fn open_rules(&mut self, row: usize) {
        let top = self.position() + Rows(self.table.is_all_rules(row).into());
        for (boundary, open) in self.open_rules.iter_mut().enumerate() {
            let count = self.table.rules_at(row, boundary);
            *open = open.or((count > 0).then_some(OpenRule { count, top }));
        }
    }

    fn position(&self) -> Rows {
        self.roff.level().position
    }

    fn output(&mut self, line: &DrawnLine) {
        let indent = self.roff.settings().indent.get();
        self.roff.output_line(&line.nodes, indent, line.end);
        self.roff.attend();
    }

    fn overprint(&mut self, line: &DrawnLine) {
        if !line.nodes.is_empty() {
            let indent = self.roff.settings().indent.get();
            self.roff.overprint(&line.nodes, indent);
        }
    }

    fn interludes(&mut self, interludes: &[Interlude], next_row: usize) {
        for interlude in interludes {
            match interlude {
                Interlude::Rule => self.rule_across(next_row),
                Interlude::Request(line) => self.roff.run_lines(&[line, &b"\n"[..]].concat()),
            }
        }
    }

    /// The sides of a double frame share their columns, so the outer one shows only at its corners.
    fn close_outer_frame(&mut self, top: Rows) {
        let (mut line, right) =
            (DrawnLine::default(), self.measured.places.dividers[self.table.columns.len()]);
        line.rule(Rows::ZERO, 0, right);
        let height = self.position() + Rows::ONE - top;
        for side in [0, right] {
            line.upward_rule(Rows::ZERO, side, height);
        }
        self.output(&line);
    }

    /// Draws a rule above a row, around the cells that reach into it from above.
    fn rule_across(&mut self, row: usize) {
        let (table, dividers) = (self.table, &self.measured.places.dividers);
        let is_open = |&column: &usize| {
            table
                .rows
                .get(row)
                .is_none_or(|below| table.cells[below.cells[column]].rows.start == row)
        };
        let (mut line, mut columns) = (DrawnLine::default(), 0..table.columns.len());
        while let Some(first) = columns.find(is_open) {
            let end = columns.find(|column| !is_open(column)).unwrap_or(table.columns.len());
            line.rule(Rows::ZERO, dividers[first], dividers[end]);
        }
        self.roff.spend(table.columns.len());
        if !line.nodes.is_empty() {
            self.output(&line);
        }
    }

    fn row(&mut self, row: usize) {
        let (table, top) = (self.table, self.position());
        self.tops.push(top);
        self.open_rules(row);
        let ending = || table.cells_of(row).filter(|&cell| table.cells[cell].rows.end == row + 1);
        let bottom_of =
            |cell: usize| self.tops[table.cells[cell].rows.start] + self.height_of(cell);
        let has_own_cell = table.cells_of(row).any(|cell| table.cells[cell].rows.start == row);
        let bottom = ending().map(bottom_of).fold(top + Rows(has_own_cell.into()), Rows::max);
        let mut lines = Vec::new();
        lines.resize_with((bottom - top).0.clamp(1, i16::MAX.into()) as usize, DrawnLine::new);
        // A row that only ends the spans of the one above takes no line.
        let first_line = top.min(bottom - Rows::ONE);
        for number in ending() {
            let cell = &table.cells[number];
            let cell_top = self.tops[cell.rows.start];
            let spare = bottom - cell_top - self.height_of(number);
            let drop = match cell.look.anchor {
                _ if cell.rows.len() == 1 => Rows::ZERO,
                Anchor::Top => Rows::ZERO,
                Anchor::Middle => spare.half(),
                Anchor::Bottom => spare,
            };
            self.cell(number, &mut lines, cell_top + drop - first_line);
        }
        for line in &lines {
            if first_line == top { self.output(line) } else { self.overprint(line) }
        }
    }

    fn height_of(&self, cell: usize) -> Rows {
        match &self.measured.sizes[cell] {
            Size::Block(block) => block.height,
            Size::Plain | Size::Number(_) => Rows::ONE,
        }
    }

    /// Adds a cell to a row's lines, starting at the line numbered `first`, which may be above them.
    fn cell(&mut self, number: usize, lines: &mut [DrawnLine], first: Rows) {
        let (cell, size) = (&self.table.cells[number], &self.measured.sizes[number]);
        if let Size::Block(block) = size {
            return self.block(cell, block, lines, first);
        }
        let places = &self.measured.places;
        let (start, end) = (places.starts[cell.columns.start], places.ends[cell.columns.end - 1]);
        let (line, down) = nearest(lines, first);
        match cell.content {
            Content::Text([]) | Content::Block(_) => {}
            Content::Rule { spelling } => {
                let row = &self.table.rows[cell.rows.end - 1].cells;
                let is_joined = |other: &&usize| {
                    spelling.is_some() && self.table.cells[**other].content == cell.content
                };
                if row[..cell.columns.start].last().filter(is_joined).is_none() {
                    let joined = row[cell.columns.end..].iter().take_while(is_joined).count();
                    line.rule(
                        down,
                        places.dividers[cell.columns.start],
                        places.dividers[cell.columns.end + joined],
                    );
                }
            }
            Content::ShortRule => line.rule(down, start, end),
            Content::Repeated(character) => {
                let (nodes, width) = self.set_text(cell, character);
                let count =
                    ((rounded(end) - rounded(start)).0 / width.0.max(1)).clamp(0, i16::MAX.into());
                self.roff.spend(nodes.len() * count as usize);
                if !self.roff.has_stopped() {
                    line.put_off_row(
                        down,
                        rounded(start),
                        &nodes.repeat(count as usize),
                        width.times(count),
                    );
                }
            }
            Content::Text(text) => {
                let (nodes, width) = self.set_text(cell, text);
                let needs = self.measured.widths.get(&cell.columns);
                let spare = rounded(end) - rounded(start) - width;
                let at = match (cell.look.alignment, size) {
                    (_, Size::Number(before)) => {
                        let margin = (needs.width - needs.before_point - needs.after_point) / 2;
                        rounded(start + margin + needs.before_point - before)
                    }
                    (CellAlignment::Left, _) => rounded(start),
                    (CellAlignment::Center | CellAlignment::Numeric, _) => {
                        rounded(start) + spare.half()
                    }
                    (CellAlignment::Right, _) => rounded(start) + spare,
                    (CellAlignment::Alphabetic, _) => {
                        rounded(start) + rounded((needs.width - needs.subcolumn) / 2)
                    }
                };
                line.put_off_row(down, at, &nodes, width);
            }
        }
    }

    /// A font that the text selects stays in force for later cells, unless the format gave one.
    fn set_text(&mut self, cell: &Cell, text: &[u8]) -> Piece {
        if text.iter().any(u8::is_ascii_control) || text.windows(2).any(|pair| pair == b"\\*") {
            self.stop_tabs_at_column_ends(cell);
        }
        self.roff.apart(|roff| {
            select_font(roff, cell);
            roff.text(text);
            if cell.look.font.is_some() {
                roff.return_to_font(self.before.font());
            }
        })
    }

    fn stop_tabs_at_column_ends(&mut self, cell: &Cell) {
        let places = &self.measured.places;
        let start = rounded(places.starts[cell.columns.start]);
        let stop = |&end| TabStop { position: rounded(end) - start, alignment: TabAlignment::Left };
        let fixed: Vec<_> =
            places.ends[cell.columns.end - 1..].iter().take(MAX_TAB_STOPS).map(stop).collect();
        self.roff.set_tabs(TabStops::new(&fixed, &[]));
    }

    fn block(&self, cell: &Cell, block: &Diverted, lines: &mut [DrawnLine], mut row: Rows) {
        let needs = self.measured.widths.get(&cell.columns);
        let start = self.measured.places.starts[cell.columns.start];
        let at = rounded(match cell.look.alignment {
            CellAlignment::Left | CellAlignment::Numeric => start,
            CellAlignment::Center => start + (needs.width - units(block.width)) / 2,
            CellAlignment::Right => start + needs.width - units(block.width),
            CellAlignment::Alphabetic => start + (needs.width - needs.subcolumn) / 2,
        });
        for piece in block.nodes.split_inclusive(|node| matches!(node.item(), Item::Row(_))) {
            let Some((end, nodes)) = piece.split_last() else { continue };
            if let Item::Row(Some(distance)) = end.item() {
                row += distance;
            } else {
                let (line, down) = nearest(lines, row);
                line.put_off_row(down, at, nodes, self.roff.width_of(nodes));
                row += Rows::ONE;
            }
        }
    }

    /// Draws the vertical rules that end with a row, down to the last line that was set.
    fn close_rules(&mut self, row: usize) {
        let table = self.table;
        let next_is_rule = row + 1 < table.rows.len() && table.is_all_rules(row + 1);
        let bottom = self.position() + Rows(next_is_rule.into());
        let mut line = DrawnLine::default();
        for (boundary, open) in self.open_rules.iter_mut().enumerate() {
            let goes_on = |rule: &mut OpenRule| {
                row + 1 < table.rows.len() && table.rules_at(row + 1, boundary) == rule.count
            };
            let Some(rule) = open.take_if(|rule| !goes_on(rule)) else { continue };
            let offsets: &[Units] =
                if rule.count > 1 { &[-HALF_DOUBLE_RULE, HALF_DOUBLE_RULE] } else { &[0] };
            let height = bottom - rule.top;
            for offset in offsets {
                line.upward_rule(
                    Rows(next_is_rule.into()),
                    self.measured.places.dividers[boundary] + offset,
                    height,
                );
            }
        }
        self.overprint(&line);
    }
}

/// The line nearest to a row, and how far below it the row is.
fn nearest(lines: &mut [DrawnLine], row: Rows) -> (&mut DrawnLine, Rows) {
    let index = row.0.clamp(0, lines.len() as i32 - 1);
    (&mut lines[index as usize], row - Rows(index))
}
