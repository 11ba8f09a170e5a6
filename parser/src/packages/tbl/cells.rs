//! Placing the cells of one row on the canvas.

use rman_layout::{
    Change, Columns, Diverted, DivertedPart, Item, Rows, Settings, TabAlignment, TabStop, TabStops,
};

use super::canvas::Canvas;
use super::column_rules::is_crossed;
use super::columns::{POINT, rounded, units};
use super::measure::{self, Measured};
use super::ruling::leading;
use super::table::{Anchor, Cell, CellAlignment, CellContent, Table};
use crate::packages::Roff;

/// Within an entry, tabs stop at the ends of the following columns, up to this many.
const MAX_TAB_STOPS: usize = 20;

/// A cell and its index in the table.
type Numbered<'t> = (usize, &'t Cell<'t>);

/// Paints one row. Line numbers are relative to the row: its first line is 1.
pub(super) struct RowPainter<'d, 'c> {
    pub(super) roff: &'d mut Roff<'c>,
    pub(super) canvas: &'d mut Canvas,
    pub(super) table: &'d Table<'d>,
    pub(super) measured: &'d Measured,
    pub(super) before: &'d Settings,
    /// For each row up to this one, the vertical position just above its first line.
    pub(super) tops: &'d [Rows],
    /// Whether no request has run since the entries were measured, so that their nodes can be
    /// reused.
    pub(super) are_entries_unchanged: bool,
    /// The row's last line, as far as it is known.
    pub(super) bottom: Rows,
}

impl<'d> RowPainter<'d, '_> {
    /// Paints the cells that end with the row, and returns its height.
    pub(super) fn paint(mut self, is_all_rules: bool) -> Rows {
        let (table, row) = (self.table, self.tops.len() - 1);
        let block_of = |number: usize| self.measured.cells[number].block.as_deref();
        let ending = table.cells_of(row).filter(|(_, cell)| cell.rows.end == row + 1);
        let blocks = ending.clone().filter_map(|(number, cell)| Some((cell, block_of(number)?)));
        let entries = ending.clone().filter(|&(number, _)| block_of(number).is_none());
        let bottoms = blocks.clone().map(|(cell, block)| self.top_of(cell) + block.height);
        let blank = self.roff.settings().vertical_spacing();
        self.bottom = bottoms.fold(ending.clone().next().map_or(blank, |_| Rows::ZERO), Rows::max);

        let own = entries.clone().filter(|(_, cell)| cell.rows.start == row);
        if is_all_rules {
            self.canvas.begin_stroke();
            own.for_each(|entry| self.entry(entry, Rows::ONE));
            self.bottom = self.bottom.max(Rows::ONE);
        } else {
            self.bottom = self.bottom.max(self.line_of_entries(own));
        }
        let mut spanning: Vec<_> = entries.filter(|(_, cell)| cell.rows.start < row).collect();
        spanning.sort_by_key(|(_, cell)| std::cmp::Reverse(cell.rows.start));
        for group in spanning.chunk_by(|a, b| a.1.rows.start == b.1.rows.start) {
            let ends = group.iter().map(|&entry| self.line_of_entries([entry].into_iter()));
            self.bottom = ends.fold(Rows::ZERO, |_, end| end).max(self.bottom);
        }
        blocks.for_each(|(cell, block)| self.block(cell, block));
        self.bottom
    }

    fn top_of(&self, cell: &Cell) -> Rows {
        self.tops[cell.rows.start] - self.tops[self.tops.len() - 1]
    }

    /// The line just above a cell's content of this height. A cell that spans rows is anchored at
    /// their top, middle or bottom.
    fn anchored(&self, cell: &Cell, height: Rows) -> Rows {
        let top = self.top_of(cell);
        match cell.format.anchor {
            _ if cell.rows.len() == 1 => top,
            Anchor::Top => top,
            Anchor::Middle => top + (self.bottom - top - height).half(),
            Anchor::Bottom => self.bottom - height,
        }
    }

    fn stagger(&self, cell: &Cell) -> Rows {
        self.roff
            .settings()
            .vertical_spacing()
            .half()
            .times((cell.format.is_staggered && !cell.is_rule()).into())
    }

    /// Adds an empty first line to text that starts more than one row below `top`. Plain vertical
    /// space there would be dropped at the top of a page.
    fn reserve_rows_above(&mut self, top: Rows, distance: Rows) {
        if distance > Rows::ONE {
            self.canvas.put(top + Rows::ONE, Columns::ZERO, Columns::ZERO);
        }
    }

    /// Puts entries on one line, and returns the last line that they take, including line spacing.
    fn line_of_entries(&mut self, entries: impl Iterator<Item = Numbered<'d>> + Clone) -> Rows {
        let Some((_, first)) = entries.clone().next() else { return Rows::ZERO };
        let spacing = self.roff.settings().vertical_spacing();
        let line = self.anchored(first, spacing) + spacing;
        let (mark, first_node) = (self.canvas.begin_stroke(), self.canvas.nodes.len());
        // An empty patch makes the line exist even if all its entries are empty.
        self.canvas.put(line, Columns::ZERO, Columns::ZERO);
        entries.for_each(|entry| self.entry(entry, line - self.stagger(entry.1)));
        let usual = (spacing, leading(self.roff));
        let (above, below) =
            self.roff.layout().take_spacing(&mut self.canvas.nodes[first_node..], usual);
        if above > spacing {
            self.canvas.lower(mark, above - spacing);
        }
        self.reserve_rows_above(line - spacing, above);
        line - spacing + above + below
    }

    fn entry(&mut self, (number, cell): Numbered, line: Rows) {
        let (positions, needs) =
            (&self.measured.positions, self.measured.widths.get(&cell.columns));
        let (start, end) =
            (positions.starts[cell.columns.start], positions.ends[cell.columns.end - 1]);
        match cell.content {
            CellContent::Text([]) | CellContent::Block(_) => {}
            CellContent::Rule { is_double } => self.rule(cell, is_double, line),
            CellContent::ShortRule { is_double } => {
                let at = self.canvas.reach(start);
                self.canvas.rule_to(line, units(at) + needs.width);
                if is_double {
                    self.canvas.rule_to(line, start);
                }
            }
            CellContent::Repeated(character) => {
                let (nodes, width) = measure::set_text(self.roff, cell, character, self.before);
                let count = (rounded(needs.width).0 / width.0.max(1)).clamp(0, i16::MAX.into());
                self.roff.spend(nodes.len() * count as usize);
                if !self.roff.has_stopped() {
                    self.canvas.nodes.extend(nodes.repeat(count as usize));
                    let at = self.canvas.reach(start);
                    self.canvas.put(line, at, width.times(count));
                }
            }
            CellContent::Text(text) => {
                let mut width = self.add_text(number, cell, text);
                let at = if let Some(before) = self.measured.cells[number].before_point {
                    let margin = (needs.width - needs.before_point - needs.after_point) / 2;
                    self.canvas.reach(start + margin + needs.before_point - before)
                } else {
                    let at = self.canvas.reach(start);
                    let spare = rounded(end) - at - width;
                    at + match cell.format.alignment {
                        CellAlignment::Left => Columns::ZERO,
                        CellAlignment::Center | CellAlignment::Numeric => {
                            // The space to the right of a centred entry counts towards the width of
                            // a diversion that holds the table.
                            let rest = (spare - spare.half()).max(Columns::ZERO);
                            self.canvas.nodes.push(Item::Motion(rest).into());
                            width += rest;
                            spare.half()
                        }
                        CellAlignment::Right => spare,
                        CellAlignment::Alphabetic => rounded((needs.width - needs.subcolumn) / 2),
                    }
                };
                self.canvas.put(line, at, width);
            }
        }
    }

    /// `None` unless a double vertical rule stands at this boundary beside the cell. Otherwise,
    /// whether that rule begins or ends here and so forms a corner.
    fn corner(&self, cell: &Cell, boundary: usize) -> Option<bool> {
        let table = self.table;
        let is_edge_of_box = table.is_side_of_box(boundary);
        let is_double =
            |row| table.slot(row, boundary).rules > 1 && !is_crossed(table, row, boundary);
        let row = cell.rows.clone().rfind(|&row| is_double(row)).filter(|_| !is_edge_of_box)?;
        Some(row == 0 || !is_double(row - 1) || !is_double(row + 1))
    }

    fn rule(&mut self, cell: &Cell, is_double: bool, line: Rows) {
        let dividers = &self.measured.positions.dividers;
        let (left, right) = (dividers[cell.columns.start], dividers[cell.columns.end]);
        let corners = [cell.columns.start, cell.columns.end].map(|side| self.corner(cell, side));
        // A double vertical rule has two lines. At a corner this rule extends to the farther one,
        // and elsewhere to the nearer one. As in groff, the left end decides for both ends.
        let outwards = if corners[0] == Some(true) { POINT } else { -POINT };
        let [at_left, at_right] = corners.map(|corner| corner.map_or(0, |_| outwards));
        self.canvas.reach(left - at_left);
        if is_double {
            self.canvas.rule_to(line, right - at_right.abs());
            self.canvas.rule_to(line, left + at_right);
        } else {
            self.canvas.rule_to(line, right + at_right);
        }
    }

    /// Adds an entry's nodes to the canvas, and returns their width.
    fn add_text(&mut self, number: usize, cell: &Cell, text: &[u8]) -> Columns {
        let roff = &mut *self.roff;
        if roff.is_plain(text) {
            if cell.format.font.is_some() {
                roff.quietly(|roff| measure::select_font(roff, cell));
            }
            self.canvas.nodes.extend(roff.layout().plain_nodes(text));
            measure::leave_font(roff, cell, self.before);
            return Columns(text.len().min(i32::MAX as usize) as i32);
        }
        if let Some(kept) = &self.measured.cells[number].text
            && self.are_entries_unchanged
            && kept.styles_before == roff.settings().styles()
        {
            self.canvas.nodes.extend_from_slice(&self.measured.nodes[kept.nodes.clone()]);
            roff.change(Change::Styles(kept.styles_after));
            return kept.width;
        }
        if text.iter().any(u8::is_ascii_control) || text.windows(2).any(|pair| pair == b"\\*") {
            self.stop_tabs_at_column_ends(cell);
        }
        let set = |roff: &mut Roff| measure::set_text(roff, cell, text, self.before);
        let (nodes, width) =
            if cell.format.has_no_width { set(self.roff) } else { self.roff.quietly(set) };
        self.canvas.nodes.extend_from_slice(&nodes);
        width
    }

    fn stop_tabs_at_column_ends(&mut self, cell: &Cell) {
        let positions = &self.measured.positions;
        let start = rounded(positions.starts[cell.columns.start]);
        let stop = |&end| TabStop { position: rounded(end) - start, alignment: TabAlignment::Left };
        let fixed: Vec<_> =
            positions.ends[cell.columns.end - 1..].iter().take(MAX_TAB_STOPS).map(stop).collect();
        self.roff.change(Change::Tabs(TabStops::new(&fixed, &[])));
    }

    fn block(&mut self, cell: &Cell, block: &Diverted) {
        let (needs, width) = (self.measured.widths.get(&cell.columns), units(block.width));
        let at = self.measured.positions.starts[cell.columns.start]
            + match cell.format.alignment {
                CellAlignment::Left | CellAlignment::Numeric => 0,
                CellAlignment::Center => (needs.width - width) / 2,
                CellAlignment::Right => needs.width - width,
                CellAlignment::Alphabetic => (needs.width - needs.subcolumn) / 2,
            };
        let at = rounded(at).max(-self.roff.settings().indent());
        let mut line = self.anchored(cell, block.height) - self.stagger(cell);
        if self.roff.layout().is_diverting() {
            line = line.max(-self.roff.layout().vertical().position());
        }
        for part in block.parts() {
            match part {
                DivertedPart::Space(_)
                    if self.roff.layout().vertical().no_space() && self.canvas.is_empty() => {}
                DivertedPart::Space(distance) => line += distance,
                DivertedPart::Input(lines) => self.roff.run_lines(&lines),
                DivertedPart::Line(nodes) => {
                    let first = self.canvas.nodes.len();
                    self.canvas.nodes.extend_from_slice(nodes);
                    let single = (Rows::ONE, Rows::ZERO);
                    let (above, below) =
                        self.roff.layout().take_spacing(&mut self.canvas.nodes[first..], single);
                    self.canvas.put(line + above, at, self.roff.width_of(nodes));
                    self.reserve_rows_above(line, above);
                    line += above + below;
                }
            }
        }
        self.bottom = self.bottom.max(line);
    }
}
