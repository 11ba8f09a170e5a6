//! Setting a table's cells to learn their sizes.

use rman_layout::{Columns, Diverted, Settings};

use super::columns::{EN, Places, Units, Widths, rounded, units};
use super::table::{Cell, CellAlignment, Content, Table};
use crate::packages::Roff;
use crate::roff::Unit;

/// A tidy table's columns are not made narrower than this to fit the line.
const NARROWEST_WRAPPED: Units = 8 * EN;

/// What is known of a cell before it is drawn.
#[derive(Debug, Default)]
pub(super) enum Size {
    #[default]
    Plain,
    /// The width of a number's part before its alignment point.
    Number(Units),
    Block(Box<Diverted>),
}

pub(super) struct Measured {
    pub(super) widths: Widths,
    pub(super) places: Places,
    /// For each cell.
    pub(super) sizes: Vec<Size>,
    /// The width between the margins.
    pub(super) line: Units,
}

struct Measurer<'m, 'c> {
    roff: &'m mut Roff<'c>,
    table: &'m Table<'m>,
    before: &'m Settings,
    widths: Widths,
    sizes: Vec<Size>,
    /// The greatest width of a column's text, if cells wrap to fit the line.
    cap: Option<Units>,
}

pub(super) fn table(roff: &mut Roff, table: &Table, before: &Settings) -> Measured {
    let line = units(before.line_length.get() - before.indent.get());
    let mut measurer =
        Measurer { roff, table, before, widths: Widths::new(table), sizes: Vec::new(), cap: None };
    measurer.measure(line);
    if measurer.roff.config().tidy
        && let Some(cap) = cap_to_fit(&measurer.widths, line)
    {
        (measurer.widths, measurer.cap) = (Widths::new(table), Some(cap));
        measurer.measure(line);
    }
    let Measurer { widths, sizes, .. } = measurer;
    Measured { places: widths.places(table, line), widths, sizes, line }
}

/// The width to cut the widest columns to, if the table is too wide for the line.
fn cap_to_fit(widths: &Widths, line: Units) -> Option<Units> {
    let mut sorted: Vec<_> = widths.of_columns().collect();
    sorted.sort_unstable();
    let mut room = widths.room_for_text(line);
    for (narrower, &width) in sorted.iter().enumerate() {
        let share = room / (sorted.len() - narrower) as Units;
        if width > share {
            return Some((share / EN * EN).max(NARROWEST_WRAPPED));
        }
        room -= width;
    }
    None
}

impl Measurer<'_, '_> {
    fn measure(&mut self, line: Units) {
        let table = self.table;
        self.sizes = table.cells.iter().map(|_| Size::Plain).collect();
        for (number, column) in table.columns.iter().enumerate() {
            if let Some(least) =
                column.least_width.and_then(|text| self.roff.evaluate(text, Unit::EN))
            {
                self.widths.get_mut(&(number..number + 1)).width =
                    self.cap.unwrap_or(Units::MAX).min(least.into());
            }
        }
        for (number, cell) in table.cells.iter().enumerate() {
            self.widths.get_mut(&cell.columns);
            if let Content::Text(text @ [_, ..]) = cell.content {
                self.sizes[number] = self.measure_text(cell, text);
            }
        }
        self.widths.settle(table);
        self.set_blocks(false);
        if table.columns.iter().any(|column| column.expands) {
            self.widths.expand_columns(table, line);
            self.widths.settle(table);
            self.set_blocks(true);
        }
    }

    fn width_of(&mut self, cell: &Cell, text: &[u8]) -> Units {
        if self.roff.is_plain(text) {
            return text.len() as Units * EN;
        }
        let (_, width) = self.roff.scratch(|roff| {
            select_font(roff, cell);
            roff.text(text);
        });
        units(width)
    }

    fn cap_of(&self, cell: &Cell) -> Option<Units> {
        self.cap.map(|cap| cap * cell.columns.len() as Units)
    }

    fn measure_text(&mut self, cell: &Cell, text: &[u8]) -> Size {
        if cell.look.has_no_width {
            return Size::Plain;
        }
        let width = self.width_of(cell, text);
        if let Some(cap) = self.cap_of(cell).filter(|&cap| width > cap) {
            return self.set_block(cell, &[b"\\&", text, b"\n"].concat(), cap);
        }
        let is_numeric = cell.look.alignment == CellAlignment::Numeric;
        let point =
            is_numeric.then(|| alignment_point(text, self.table.options.decimal_point)).flatten();
        let before = point.map(|point| self.width_of(cell, &text[..point]));
        let needs = self.widths.get_mut(&cell.columns);
        let needed = if let Some(before) = before {
            needs.before_point = needs.before_point.max(before);
            needs.after_point = needs.after_point.max(width - before);
            needs.before_point + needs.after_point
        } else if cell.look.alignment == CellAlignment::Alphabetic {
            needs.subcolumn = needs.subcolumn.max(width);
            width + 2 * EN
        } else {
            width
        };
        needs.width = needs.width.max(needed);
        before.map_or(Size::Plain, Size::Number)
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
                    let line = units(self.before.line_length.get());
                    length = length
                        .max(line * columns.len() as Units / (table.columns.len() as Units + 1));
                }
                length = length.min(self.cap_of(cell).unwrap_or(length));
                self.sizes[number] = self.set_block(cell, text, length);
            }
        }
        self.widths.settle(table);
    }

    fn set_block(&mut self, cell: &Cell, text: &[u8], length: Units) -> Size {
        let roff = &mut *self.roff;
        let inset = if cell.look.alignment == CellAlignment::Alphabetic { 2 * EN } else { 0 };
        roff.begin_diversion();
        roff.set_indent(Columns::ZERO);
        roff.set_line_length(rounded(length - inset));
        if self.cap.is_some() {
            roff.set_fill(true);
            roff.no_adjustment();
        }
        if let Some(prelude) = cell.look.prelude {
            let name = roff.name_of(prelude);
            roff.call(name, &[]);
        }
        select_font(roff, cell);
        roff.run_lines(text);
        roff.break_line();
        let block = roff.end_diversion();
        super::restore(roff, self.before);
        if !cell.look.has_no_width {
            let needs = self.widths.get_mut(&cell.columns);
            needs.width = needs.width.max(units(block.width) + inset);
            needs.subcolumn = needs.subcolumn.max(if inset > 0 { units(block.width) } else { 0 });
        }
        Size::Block(Box::new(block))
    }
}

pub(super) fn select_font(roff: &mut Roff, cell: &Cell) {
    if let Some(font) = cell.look.font {
        let name = roff.name_of(font);
        roff.select_font(name);
    }
}

/// Where a number is aligned: at `\&`, at its last decimal point, or after its last digit.
fn alignment_point(text: &[u8], decimal_point: u8) -> Option<usize> {
    let is_digit = |at: usize| text.get(at).is_some_and(u8::is_ascii_digit);
    let is_point = |&at: &usize| {
        text[at] == decimal_point && (is_digit(at + 1) || is_digit(at.wrapping_sub(1)))
    };
    memchr::memmem::find(text, b"\\&")
        .or_else(|| (0..text.len()).rfind(is_point))
        .or_else(|| text.iter().rposition(u8::is_ascii_digit).map(|last| last + 1))
}
