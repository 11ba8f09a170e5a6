//! Setting a table's cells to learn their sizes.

use std::borrow::Cow;
use std::ops::Range;

use rman_layout::{Change, Columns, Diverted, Node, Rows, Settings, Style};

use super::columns::{EN, Places, Units, Widths, rounded, units};
use super::table::{Cell, CellAlignment, Content, Spacing, Table};
use crate::Problem;
use crate::packages::{Roff, eqn};
use crate::roff::{Piece, Unit};

/// An entry as it was set to be measured. It need not be set again in the same fonts.
#[derive(Debug)]
pub(super) struct SetText {
    /// In [`Measured::nodes`].
    pub(super) nodes: Range<usize>,
    pub(super) width: Columns,
    pub(super) styles_before: [Style; 2],
    pub(super) styles_after: [Style; 2],
}

/// What is known of a cell before it is drawn.
#[derive(Debug, Default)]
pub(super) struct Prepared {
    /// The width of a number's part before its alignment point.
    pub(super) before_point: Option<Units>,
    pub(super) text: Option<SetText>,
    pub(super) block: Option<Box<Diverted>>,
}

pub(super) struct Measured {
    pub(super) widths: Widths,
    pub(super) places: Places,
    /// For each cell.
    pub(super) cells: Vec<Prepared>,
    pub(super) nodes: Vec<Node>,
}

struct Measurer<'m, 'c> {
    roff: &'m mut Roff<'c>,
    table: &'m Table<'m>,
    before: &'m Settings,
    widths: Widths,
    cells: Vec<Prepared>,
    nodes: Vec<Node>,
}

/// It leaves the line shorter by the table's frame, unless a text block is set after that.
pub(super) fn table(roff: &mut Roff, table: &Table, before: &Settings) -> Measured {
    let line = units(before.line_length() - before.indent());
    let measured = Measurer::run(roff, table, before);
    let is_fitted = table.options.expands || roff.config().tidy;
    if table.options.warns && measured.places.width > line && !is_fitted {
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
        Measured { places: widths.places(table), widths, cells, nodes }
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
        // A font runs on from entry to entry, as it will when they are drawn.
        let styles = self.roff.settings().styles();
        self.cells.reserve(table.cells.len());
        for cell in &table.cells {
            let prepared = match cell.content {
                Content::Text(text @ [_, ..]) => self.measure_text(cell, text),
                _ => Prepared::default(),
            };
            self.cells.push(prepared);
        }
        self.roff.change(Change::Styles(styles));
    }

    /// The order is that of groff, where a span may be left narrower than its columns have become.
    fn settle(&mut self) {
        let table = self.table;
        let blocks = || table.cells.iter().filter(|cell| matches!(cell.content, Content::Block(_)));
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

    /// An entry's width, and its nodes if they are worth keeping.
    fn set_entry(&mut self, cell: &Cell, text: &[u8]) -> (Units, Option<SetText>) {
        if self.roff.is_plain(text) {
            pass_font(self.roff, cell, self.before);
            return (text.len() as Units * EN, None);
        }
        let styles_before = self.roff.settings().styles();
        let (nodes, width) = set_text(self.roff, cell, text, self.before);
        let kept = is_steady(text).then(|| {
            self.nodes.extend(&nodes);
            let nodes = self.nodes.len() - nodes.len()..self.nodes.len();
            SetText { nodes, width, styles_before, styles_after: self.roff.settings().styles() }
        });
        (units(width), kept)
    }

    fn measure_text(&mut self, cell: &Cell, text: &[u8]) -> Prepared {
        let is_numeric = cell.look.alignment == CellAlignment::Numeric;
        let point = is_numeric.then(|| alignment_point(text, self.table.options.decimal_point));
        let point = point.flatten();
        if cell.look.has_no_width {
            return Prepared { before_point: point.map(|_| 0), ..Prepared::default() };
        }
        let (width, kept) = self.set_entry(cell, text);
        let before_point = point.map(|point| self.width_of(&text[..point]));
        let needs = self.widths.get_mut(&cell.columns);
        let needed = if let Some(before) = before_point {
            needs.before_point = needs.before_point.max(before);
            needs.after_point = needs.after_point.max(width - before);
            needs.before_point + needs.after_point
        } else if cell.look.alignment == CellAlignment::Alphabetic && width > 0 {
            needs.subcolumn = needs.subcolumn.max(width);
            width + 2 * EN
        } else {
            width
        };
        needs.widen(needed);
        Prepared { before_point, text: kept, block: None }
    }

    /// Sets the text blocks of the columns that expand, or of those that do not.
    fn set_blocks(&mut self, expanding: bool) {
        let table = self.table;
        for (number, cell) in table.cells.iter().enumerate() {
            let columns = &table.columns[cell.columns.clone()];
            if let Content::Block(text) = cell.content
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
        let inset = if cell.look.alignment == CellAlignment::Alphabetic { 2 * EN } else { 0 };
        let content = divert_block(self.roff, cell, text, rounded(length - inset), self.before);
        if !cell.look.has_no_width {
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
    let spacing = cell.look.spacing.map(|spacing| match spacing {
        Spacing::Exactly(points) => rows(points),
        Spacing::More(points) => before.vertical_spacing() + rows(points),
    });
    if let Some(spacing) = spacing {
        roff.change(Change::VerticalSpacing(Some(spacing.max(Rows::ZERO))));
    }
    if let Some(prelude) = cell.look.prelude {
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

/// A text block cannot repeat a character, so there `\Rx` is just `x`.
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
    if let Some(font) = cell.look.font {
        let name = roff.name_of(font);
        roff.select_font(name);
    }
}

/// Ends the font that the format gave a cell. One that only its text selects stays in force.
pub(super) fn leave_font(roff: &mut Roff, cell: &Cell, before: &Settings) {
    if cell.look.font.is_some() {
        roff.change(Change::Font(before.font()));
    }
}

fn pass_font(roff: &mut Roff, cell: &Cell, before: &Settings) {
    if cell.look.font.is_some() {
        roff.table().set_input_line(cell.line);
        select_font(roff, cell);
        leave_font(roff, cell, before);
    }
}

pub(super) fn set_text(roff: &mut Roff, cell: &Cell, text: &[u8], before: &Settings) -> Piece {
    roff.table().set_input_line(cell.line);
    let (mut nodes, width) = roff.apart(|roff| {
        select_font(roff, cell);
        roff.run_text(text);
        leave_font(roff, cell, before);
    });
    roff.table().confine_hyperlinks(&mut nodes);
    (nodes, width)
}

/// Whether text depends on nothing but the fonts, as long as no request intervenes.
fn is_steady(text: &[u8]) -> bool {
    text.windows(2).all(|pair| match *pair {
        [b'\\', kind] => b"f-&([e|^%:~ s0'`/,".contains(&kind),
        [b' ', b' '] => false,
        _ => true,
    }) && !text.iter().any(u8::is_ascii_control)
}

/// Where a number is aligned: at `\&`, at its last decimal point, or after its last digit.
fn alignment_point(text: &[u8], decimal_point: u8) -> Option<usize> {
    let text = eqn::masked(text);
    let is_digit = |at: usize| text.get(at).is_some_and(u8::is_ascii_digit);
    let is_point = |&at: &usize| {
        text[at] == decimal_point && (is_digit(at + 1) || is_digit(at.wrapping_sub(1)))
    };
    (text.windows(2).position(|pair| pair == b"\\&"))
        .or_else(|| (0..text.len()).rfind(is_point))
        .or_else(|| text.iter().rposition(u8::is_ascii_digit).map(|last| last + 1))
}
