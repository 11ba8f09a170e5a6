//! Tables: their size, the widths of their columns, and the text of their cells.

mod band;
mod grid;
mod widths;

use std::rc::Rc;

use rman_document::tree::{self, Block, Cell, Inline, Rule, Table};

use super::extent::Extent;
use super::{Column, Stacker};
use crate::frame::Frame;
use crate::galley::{Break, Strip, height_of};
use crate::geometry::{Length, point};
use crate::structure::{Detail, ElementId, Role};
use crate::text::{Alignment, Kind};
use band::{Layout, SetCell};
use grid::{Grid, Slot};

/// The size of a table's text, relative to that of running text, and how far it may shrink.
const SIZE: f32 = 0.95;
const LEAST_SCALE: f32 = 0.66;
/// The space at each side of a cell's text, in ems.
const PADDING: f32 = 0.55;
/// A table shrinks rather than wrap its prose to fewer ems than this.
const NARROWEST_PROSE: f32 = 9.0;
/// A heading with more marks is not repeated, so that a page cannot multiply them.
const MOST_HEADING_MARKS: usize = 400;

/// A table whose measurements are settled.
struct Plan<'t> {
    table: &'t Table,
    layout: Layout,
    /// For each column of numbers, the width of the longest part from the decimal point on, in ems.
    fractions: Vec<f32>,
}

impl Stacker<'_> {
    pub(super) fn table(&mut self, table: &Table, column: Column) {
        let column = Column { em: column.em * SIZE, ..column };
        let narrowest = column.em * LEAST_SCALE * (1.0 + 2.0 * PADDING);
        let Some(grid) = Grid::new(table, ((column.left + column.width) / narrowest) as usize)
        else {
            return self.table_as_text(table, column);
        };
        let plan = self.plan(table, &grid, column);
        let element = self.text.structure.add(Role::Table, column.parent);
        let (mut heading, mut strips) = (Vec::new(), Vec::new());
        for slots in grid.bands() {
            let cells = self.cells(slots, &plan, element);
            let is_heading = slots.iter().all(|slot| slot.rows.end <= table.heading_rows);
            if is_heading { &mut heading } else { &mut strips }.extend(plan.layout.strips(cells));
        }
        self.galley.space(column.em * 0.75);
        self.push_table(heading, strips);
        self.galley.space(column.em * 0.85);
    }

    /// The last resort for a table with more columns than the paper has room for.
    fn table_as_text(&mut self, table: &Table, column: Column) {
        for row in &table.rows {
            self.galley.space(column.em * 1.5);
            row.cells.iter().for_each(|cell| self.blocks(&cell.blocks, column));
        }
    }

    fn push_table(&mut self, heading: Vec<Strip>, body: Vec<Strip>) {
        let mut repeated = Frame::default();
        for strip in &heading {
            repeated.insert(point(Length::ZERO, repeated.descent), strip.frame.decoration());
        }
        let is_small = repeated.height() < self.paper.text_height() / 5.0
            && repeated.marks.len() <= MOST_HEADING_MARKS;
        let repeated = Some(Rc::new(repeated)).filter(|_| is_small && !heading.is_empty());
        let is_short = height_of(&body) < self.paper.text_height() / 4.0;
        for strip in heading {
            self.galley.push(strip);
            self.galley.page_break(Break::Forbidden);
        }
        let count = body.len();
        for (number, strip) in body.into_iter().enumerate() {
            let is_alone = (number == 1 || number + 1 == count)
                && strip.frame.height() < self.paper.text_height() / 20.0;
            match number {
                0 => {}
                _ if is_alone => self.galley.page_break(Break::Forbidden),
                _ if is_short => self.galley.page_break(Break::Discouraged),
                _ => {}
            }
            self.galley.push(Strip { table_heading: repeated.clone(), ..strip });
        }
    }

    /// A table that is too wide gives up its indent first, and then shrinks.
    fn plan<'t>(&mut self, table: &'t Table, grid: &Grid, column: Column) -> Plan<'t> {
        let (em, mut fractions) = (column.em, vec![0.0f32; grid.columns]);
        for slot in &grid.slots {
            let own = &mut fractions[slot.columns.start];
            *own = own.max(self.fraction_width(slot.cell, column));
        }
        let extent = |slot: &Slot| {
            let shift = self.decimal_shift(slot, &fractions, column);
            let extent = self.extent(&slot.cell.blocks, column);
            (slot.columns.clone(), extent.plus(em * (2.0 * PADDING + shift)))
        };
        let mut cells: Vec<_> = grid.slots.iter().map(extent).collect();
        let extents = widths::of_columns(grid.columns, &mut cells);

        let has_rules =
            table.has_frame || table.cells().any(|cell| cell.rules != Default::default());
        let wanted = widths::comfortable(&extents, em * NARROWEST_PROSE);
        let column = column.widened_for(wanted);
        let scale = (column.width / wanted).clamp(LEAST_SCALE, 1.0);
        let extents: Vec<Extent> = extents.iter().map(|extent| extent.times(scale)).collect();
        let (em, widths) = (em * scale, widths::share(&extents, column.width));
        let left = match table.is_centered {
            true => column.left + (column.width - widths.iter().copied().sum()) / 2.0,
            // Without rules it is the text that lines up with the paragraphs.
            false if !has_rules => column.left - em * PADDING,
            false => column.left,
        };
        let mut edges = vec![left];
        widths.iter().for_each(|&width| edges.push(edges[edges.len() - 1] + width));
        let ruled = table.cells().filter(|cell| cell.rules.below != Rule::None).count();
        let padding = em * if ruled * 2 >= grid.slots.len() { 0.16 } else { 0.06 };
        let tallest_strip = self.paper.text_height() / 4.0;
        Plan { table, layout: Layout { edges, em, padding, tallest_strip }, fractions }
    }

    /// The width of a number from its decimal point on, in ems.
    fn fraction_width(&mut self, cell: &Cell, column: Column) -> f32 {
        let last = cell.blocks.last().and_then(Block::text).and_then(<[Inline]>::last);
        let (Some(count @ 1..), Some(Inline::Text(run))) = (cell.decimals, last) else {
            return 0.0;
        };
        let mut fraction = run.clone();
        let start = run.text.char_indices().nth_back(usize::from(count) - 1);
        fraction.text.drain(..start.map_or(0, |(at, _)| at));
        let text = self.text.paragraph(&[Inline::Text(fraction)], column.style(Kind::Cell));
        text.natural_width() / column.em
    }

    /// How many ems a number is moved left, so that its point is under the others.
    fn decimal_shift(&mut self, slot: &Slot, fractions: &[f32], column: Column) -> f32 {
        let shift = |_| fractions[slot.columns.start] - self.fraction_width(slot.cell, column);
        slot.cell.decimals.map_or(0.0, shift)
    }

    fn cells(&mut self, slots: &[Slot], plan: &Plan, table: ElementId) -> Vec<SetCell> {
        let mut cells = Vec::with_capacity(slots.len());
        for slots in slots.chunk_by(|a, b| a.rows.start == b.rows.start) {
            let row = self.text.structure.add(Role::TR, table);
            cells.extend(slots.iter().map(|slot| self.cell(slot, plan, row)));
        }
        cells
    }

    fn cell(&mut self, slot: &Slot, plan: &Plan, row: ElementId) -> SetCell {
        let Slot { cell, rows, columns } = slot;
        let is_heading = rows.start < plan.table.heading_rows;
        let element = self.text.structure.add(if is_heading { Role::TH } else { Role::TD }, row);
        if rows.len() > 1 || columns.len() > 1 {
            let span = Detail::Span { columns: columns.len(), rows: rows.len() };
            self.text.structure.describe(element, span);
        }
        let Layout { edges, em, .. } = &plan.layout;
        let width =
            (edges[columns.end] - edges[columns.start] - *em * 2.0 * PADDING).max(*em / 4.0);
        let alignment = match cell.alignment {
            tree::Alignment::Center => Alignment::Center,
            tree::Alignment::Right => Alignment::Right,
            _ => Alignment::Left,
        };
        let mut column =
            Column { alignment, kind: Kind::Cell, ..Column::new(width, *em, false, element) };
        let shift = *em * self.decimal_shift(slot, &plan.fractions, column);
        column.width = (width - shift).max(width.min(*em / 4.0));
        SetCell {
            strips: self.aside(|stacker| stacker.cell_blocks(&cell.blocks, column)),
            left: edges[columns.start] + *em * PADDING,
            rows: rows.clone(),
            columns: columns.clone(),
            rules: rules_around(slot, plan),
        }
    }
}

/// A cell's own rules, and its part of the table's frame.
fn rules_around(Slot { cell, rows, columns }: &Slot, plan: &Plan) -> tree::Rules {
    let mut rules = cell.rules;
    let sides = [
        (&mut rules.above, rows.start == 0),
        (&mut rules.below, rows.end == plan.table.rows.len()),
        (&mut rules.left, columns.start == 0),
        (&mut rules.right, columns.end + 1 == plan.layout.edges.len()),
    ];
    for (rule, _) in sides.into_iter().filter(|&(_, is_outer)| is_outer && plan.table.has_frame) {
        *rule = Rule::Single.max(*rule);
    }
    rules
}
