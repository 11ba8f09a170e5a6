//! Setting a table's cells to learn their sizes.

use std::borrow::Cow;
use std::ops::Range;

use rman_layout::{Change, Columns, Diverted, Node, Rows, Settings, Style};

use super::columns::{ColumnPositions, EN, Units, Widths, rounded, units};
use super::table::{BlockSpacing, Cell, CellAlignment, CellContent, Table};
use crate::Problem;
use crate::packages::{Roff, eqn};
use crate::roff::{MeasuredText, Unit};

/// The nodes of an entry from when it was measured. Drawing reuses them if it starts in the same
/// fonts.
#[derive(Debug)]
pub(super) struct SetText {
    /// A range of [`Measured::nodes`].
    pub(super) nodes: Range<usize>,
    pub(super) width: Columns,
    pub(super) styles_before: [Style; 2],
    pub(super) styles_after: [Style; 2],
}

/// What measuring has found out about one cell.
#[derive(Debug, Default)]
pub(super) struct MeasuredCell {
    /// The width of a number's part before its alignment point.
    pub(super) before_point: Option<Units>,
    pub(super) text: Option<SetText>,
    pub(super) block: Option<Box<Diverted>>,
}

pub(super) struct Measured {
    pub(super) widths: Widths,
    pub(super) positions: ColumnPositions,
    /// One entry for each of the table's cells, in the same order.
    pub(super) cells: Vec<MeasuredCell>,
    pub(super) nodes: Vec<Node>,
}

struct Measurer<'m, 'c> {
    roff: &'m mut Roff<'c>,
    table: &'m Table<'m>,
    before: &'m Settings,
    widths: Widths,
    cells: Vec<MeasuredCell>,
    nodes: Vec<Node>,
}

/// Measures a table. As in groff, this leaves the line length reduced by the table's frame, unless
/// a text block is set afterwards.
pub(super) fn table(roff: &mut Roff, table: &Table, before: &Settings) -> Measured {
    let line = units(before.line_length() - before.indent());
    let measured = Measurer::run(roff, table, before);
    let is_fitted = table.options.expands || roff.config().tidy;
    if table.options.warns && measured.positions.width > line && !is_fitted {
        roff.warn_at(table.cells.first().map_or(0, |cell| cell.line), Problem::TableTooWide);
    }
    measured
}

impl Measurer<'_, '_> {
    fn run(roff: &mut Roff, table: &Table, before: &Settings) -> Measured {
        let (widths, cells, nodes) = (Widths::new(table), Vec::new(), Vec::new());
        let mut measurer = Measurer { roff, table, before, widths, cells, nodes };
        measurer.measure_entries();
        measurer.roff.spend(measurer.widths.work());
        if !measurer.roff.has_stopped() {
            measurer.settle();
        }
        let Measurer { widths, cells, nodes, .. } = measurer;
        Measured { positions: widths.positions(table), widths, cells, nodes }
    }

    fn measure_entries(&mut self) {
        let table = self.table;
        for (number, column) in table.columns.iter().enumerate() {
            if let Some(least) =
                column.least_width.and_then(|text| self.roff.evaluate(text, Unit::EN))
            {
                self.widths.get_mut(&(number..number + 1)).width = least.into();
            }
        }
        // A font that one entry selects carries over to the next, as it will when they are drawn.
        let styles = self.roff.settings().styles();
        self.cells.reserve(table.cells.len());
        for cell in &table.cells {
            let prepared = match cell.content {
                CellContent::Text(text @ [_, ..]) => self.measure_text(cell, text),
                _ => MeasuredCell::default(),
            };
            self.cells.push(prepared);
        }
        self.roff.change(Change::Styles(styles));
    }

    /// Decides the final widths. The steps are in groff's order, in which a span may end up
    /// narrower than its columns.
    fn settle(&mut self) {
        let table = self.table;
        let blocks =
            || table.cells.iter().filter(|cell| matches!(cell.content, CellContent::Block(_)));
        let has_spanning_block = blocks().any(|cell| cell.columns.len() > 1);
        self.widths.equalize(table);
        self.widths.share_spans(table);
        self.widths.sum_spans(table, false);
        self.set_blocks(false);
        if blocks().any(|cell| table.columns[cell.columns.clone()].iter().any(|c| c.is_equal)) {
            self.widths.equalize(table);
        }
        if has_spanning_block {
            self.widths.share_spans(table);
        }
        let (length, indent) = (self.before.line_length(), self.before.indent());
        if table.expands_gaps() {
            self.widths.expand_gaps(units(length - indent));
            self.widths.sum_spans(table, false);
            return;
        }
        let frame =
            if table.options.expands { Columns::ZERO } else { rounded(self.widths.frame()) };
        let length = (length - frame).max(Columns::ZERO);
        if frame > Columns::ZERO {
            self.roff.change(Change::LineLength(Some(length)));
        }
        if table.columns.iter().any(|column| column.expands) {
            self.widths.expand_columns(table, units(length - indent));
            self.widths.sum_spans(table, true);
            self.set_blocks(true);
        }
        if has_spanning_block {
            self.widths.share_spans(table);
        }
    }

    fn width_of(&mut self, text: &[u8]) -> Units {
        match self.roff.is_plain(text) {
            true => text.len() as Units * EN,
            false => units(self.roff.quietly(|roff| roff.measure(text)).1),
        }
    }

    /// An entry's width, and its nodes if drawing can reuse them.
    fn set_entry(&mut self, cell: &Cell, text: &[u8]) -> (Units, Option<SetText>) {
        if self.roff.is_plain(text) {
            apply_font_only(self.roff, cell, self.before);
            return (text.len() as Units * EN, None);
        }
        let styles_before = self.roff.settings().styles();
        let (nodes, width) = set_text(self.roff, cell, text, self.before);
        let kept = depends_only_on_fonts(text).then(|| {
            self.nodes.extend(&nodes);
            let nodes = self.nodes.len() - nodes.len()..self.nodes.len();
            SetText { nodes, width, styles_before, styles_after: self.roff.settings().styles() }
        });
        (units(width), kept)
    }

    fn measure_text(&mut self, cell: &Cell, text: &[u8]) -> MeasuredCell {
        let is_numeric = cell.format.alignment == CellAlignment::Numeric;
        let point = is_numeric.then(|| alignment_point(text, self.table.options.decimal_point));
        let point = point.flatten();
        if cell.format.has_no_width {
            return MeasuredCell { before_point: point.map(|_| 0), ..MeasuredCell::default() };
        }
        let (width, kept) = self.set_entry(cell, text);
        let before_point = point.map(|point| self.width_of(&text[..point]));
        let needs = self.widths.get_mut(&cell.columns);
        let needed = if let Some(before) = before_point {
            needs.before_point = needs.before_point.max(before);
            needs.after_point = needs.after_point.max(width - before);
            needs.before_point + needs.after_point
        } else if cell.format.alignment == CellAlignment::Alphabetic && width > 0 {
            needs.subcolumn = needs.subcolumn.max(width);
            width + 2 * EN
        } else {
            width
        };
        needs.widen(needed);
        MeasuredCell { before_point, text: kept, block: None }
    }

    /// Sets the text blocks of the columns that expand, or of those that do not.
    fn set_blocks(&mut self, expanding: bool) {
        let table = self.table;
        for (number, cell) in table.cells.iter().enumerate() {
            let columns = &table.columns[cell.columns.clone()];
            if let CellContent::Block(text) = cell.content
                && columns.iter().any(|column| column.expands) == expanding
            {
                let mut length = self.widths.get(&cell.columns).width;
                if !columns.iter().all(|column| column.expands || column.least_width.is_some()) {
                    let line = units(self.roff.settings().line_length());
                    let share = line * columns.len() as Units / (table.columns.len() as Units + 1);
                    length = length.max(share);
                }
                self.cells[number].block = Some(self.set_block(cell, text, length));
            }
        }
    }

    fn set_block(&mut self, cell: &Cell, text: &[u8], length: Units) -> Box<Diverted> {
        let inset = if cell.format.alignment == CellAlignment::Alphabetic { 2 * EN } else { 0 };
        let content = divert_block(self.roff, cell, text, rounded(length - inset), self.before);
        if !cell.format.has_no_width {
            let (needs, width) = (self.widths.get_mut(&cell.columns), units(content.width));
            needs.widen(width + inset);
            needs.subcolumn = needs.subcolumn.max(if inset > 0 { width } else { 0 });
        }
        Box::new(content)
    }
}

pub(super) fn divert_block(
    roff: &mut Roff,
    cell: &Cell,
    text: &[u8],
    length: Columns,
    before: &Settings,
) -> Diverted {
    roff.begin_diversion();
    roff.change(Change::Fill(before.fill()));
    roff.change(Change::Indent(Columns::ZERO));
    roff.change(Change::LineLength(Some(length)));
    if roff.config().tidy {
        roff.change(Change::NoAdjustment);
    }
    select_font(roff, cell);
    // A point is a twelfth of a row.
    let rows = |points| Rows::from_units(points * Rows::UNITS / 12);
    let spacing = cell.format.spacing.map(|spacing| match spacing {
        BlockSpacing::Exactly(points) => rows(points),
        BlockSpacing::More(points) => before.vertical_spacing() + rows(points),
    });
    if let Some(spacing) = spacing {
        roff.change(Change::VerticalSpacing(Some(spacing.max(Rows::ZERO))));
    }
    if let Some(prelude) = cell.format.prelude {
        let name = roff.name_of(prelude);
        roff.run_macro(name, &[]);
    }
    roff.table().run_lines_from(cell.line, &without_repeats(text));
    roff.run_break();
    let mut content = roff.end_diversion();
    roff.table().confine_hyperlinks(&mut content.nodes);
    roff.table().restore_settings(before);
    roff.change(Change::Fill(false));
    content
}

/// In an entry, `\Rx` fills the column with `x`. In a text block it is just one `x`.
fn without_repeats(text: &[u8]) -> Cow<'_, [u8]> {
    let mut block = Cow::Borrowed(text);
    let mut escapes = memchr::memchr_iter(b'\\', text);
    while let Some(at) = escapes.next() {
        match text[at + 1..] {
            [b'\\', ..] => _ = escapes.next(),
            [b'R', next, ..] if next != b'\'' => block.to_mut()[at + 1] = b'&',
            _ => {}
        }
    }
    block
}

pub(super) fn select_font(roff: &mut Roff, cell: &Cell) {
    if let Some(font) = cell.format.font {
        let name = roff.name_of(font);
        roff.select_font(name);
    }
}

/// Ends the font that the format gave a cell. A font that only the cell's text selects stays in
/// force.
pub(super) fn leave_font(roff: &mut Roff, cell: &Cell, before: &Settings) {
    if cell.format.font.is_some() {
        roff.change(Change::Font(before.font()));
    }
}

fn apply_font_only(roff: &mut Roff, cell: &Cell, before: &Settings) {
    if cell.format.font.is_some() {
        roff.table().set_input_line(cell.line);
        select_font(roff, cell);
        leave_font(roff, cell, before);
    }
}

pub(super) fn set_text(
    roff: &mut Roff,
    cell: &Cell,
    text: &[u8],
    before: &Settings,
) -> MeasuredText {
    roff.table().set_input_line(cell.line);
    let (mut nodes, width) = roff.scratch_keeping_style(|roff| {
        select_font(roff, cell);
        roff.run_text(text);
        leave_font(roff, cell, before);
    });
    roff.table().confine_hyperlinks(&mut nodes);
    (nodes, width)
}

/// Whether setting the text again in the same fonts gives the same nodes, provided that no request
/// runs in between. It does not if the text reads a register or a string.
fn depends_only_on_fonts(text: &[u8]) -> bool {
    text.windows(2).all(|pair| match *pair {
        [b'\\', kind] => b"f-&([e|^%:~ s0'`/,".contains(&kind),
        [b' ', b' '] => false,
        _ => true,
    }) && !text.iter().any(u8::is_ascii_control)
}

/// The offset at which an entry in a numeric column is aligned: at `\&`, or else at its last
/// decimal point, or else after its last digit.
pub(super) fn alignment_point(text: &[u8], decimal_point: u8) -> Option<usize> {
    let text = eqn::masked(text);
    let is_digit = |at: usize| text.get(at).is_some_and(u8::is_ascii_digit);
    let is_point = |&at: &usize| {
        text[at] == decimal_point && (is_digit(at + 1) || is_digit(at.wrapping_sub(1)))
    };
    (text.windows(2).position(|pair| pair == b"\\&"))
        .or_else(|| (0..text.len()).rfind(is_point))
        .or_else(|| text.iter().rposition(u8::is_ascii_digit).map(|last| last + 1))
}
