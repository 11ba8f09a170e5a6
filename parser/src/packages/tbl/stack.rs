//! The tidy layout's last resort for a wide table: each row's cells are set one below the other,
//! each after the heading of its column.
//!
//! ```text
//! Tea     Minutes          Tea: green
//! green   2                Minutes: 2
//! ```

use rman_layout::{Change, Columns, Glyph, HyphenMode, Item, Node, Rows, Settings};

use super::table::{BetweenRows, Table};
use super::transcribe;
use super::unwrapped::Unwrapped;
use crate::packages::Roff;

/// How far the later lines of a cell are indented.
const HANG: Columns = Columns(2);

const LONGEST_HEADING: Columns = Columns(30);

/// A column's heading, which is printed before each of its cells.
#[derive(Default)]
struct Label {
    nodes: Vec<Node>,
    /// The indexes of the cells that the heading comes from.
    cells: Vec<usize>,
}

pub(super) fn table(roff: &mut Roff, table: &Table, cells: &[Unwrapped], before: &Settings) {
    let has_text = |number: usize| cells[number].paragraphs.iter().any(|p| !p.nodes.is_empty());
    let own_cells = |row: usize| {
        table
            .cells_of(row)
            .filter(move |&(number, cell)| cell.rows.start == row && has_text(number))
    };
    let shown: Vec<_> =
        (0..table.row_count()).filter(|&row| own_cells(row).next().is_some()).collect();
    let body_start = shown.get(heading_rows(table, cells, &shown)).copied().unwrap_or(0);
    let labels = labels(table, cells, body_start);
    let label_of = |number: usize| {
        let cell = &table.cells[number];
        let is_labelled = cell.rows.start >= body_start && cell.columns.len() == 1;
        Some(&labels[cell.columns.start]).filter(|label| is_labelled && !label.nodes.is_empty())
    };
    // A heading that labels nothing is shown like any other cell.
    let mut is_label = vec![false; cells.len()];
    for label in (0..cells.len()).filter(|&number| has_text(number)).filter_map(label_of) {
        label.cells.iter().for_each(|&number| is_label[number] = true);
    }

    roff.run_space(Rows::ONE);
    let mut last_column = None;
    for row in 0..=table.row_count() {
        for (_, between) in table.lines_before(row) {
            if let &BetweenRows::Request(line, number) = between {
                roff.table().run_lines_from(number, &[line, b"\n"].concat());
            }
        }
        roff.run_break();
        roff.change(Change::Fill(true));
        roff.change(Change::NoAdjustment);
        roff.change(Change::Hyphenation(HyphenMode::OFF));
        let own: Vec<_> = own_cells(row).filter(|&(number, _)| !is_label[number]).collect();
        // A row whose only text is in the same column as the previous row's last cell continues
        // that cell.
        let goes_on = matches!(own[..], [(_, only)] if only.columns.start > 0 && Some(only.columns.start) == last_column);
        for (nth, (number, cell)) in own.into_iter().enumerate() {
            let starts_record = nth == 0 && !goes_on;
            if last_column.replace(cell.columns.start).is_some() && starts_record {
                roff.queue_forced_space(Rows::ONE);
                roff.run_traps();
            }
            let label = label_of(number).filter(|_| !goes_on);
            let inset = if starts_record || label.is_some() { Columns::ZERO } else { HANG };
            set_cell(roff, &cells[number], label, before.indent() + inset);
        }
    }
}

/// The number of `shown` rows that are headings: those above an early rule, or else the first row
/// if it alone is all bold or italic.
fn heading_rows(table: &Table, cells: &[Unwrapped], shown: &[usize]) -> usize {
    let is_emphasised = |row: usize| {
        let paragraphs = table.cells_of(row).flat_map(|(number, _)| &cells[number].paragraphs);
        let letters = paragraphs.flat_map(|paragraph| &paragraph.nodes);
        letters
            .filter(|node| {
                node.as_ascii().is_some_and(|byte| byte.is_ascii_alphabetic())
                    || node.as_glyph().is_some_and(|glyph| glyph.as_ascii().is_none())
            })
            .all(|node| node.style().font() != Default::default())
    };
    match (transcribe::heading_rows(table, shown), shown) {
        (0, &[first, second, ..]) => usize::from(is_emphasised(first) && !is_emphasised(second)),
        (count, _) => count,
    }
}

fn labels(table: &Table, cells: &[Unwrapped], body_start: usize) -> Vec<Label> {
    let mut labels: Vec<_> = table.columns.iter().map(|_| Label::default()).collect();
    let headings =
        table.cells.iter().enumerate().take_while(|(_, cell)| cell.rows.start < body_start);
    // A cell as wide as the table is a title, and a long cell would make a poor label.
    let headings = headings.filter(|&(number, cell)| {
        cell.columns.len() < table.columns.len() && cells[number].width <= LONGEST_HEADING
    });
    for (number, cell) in headings {
        for label in &mut labels[cell.columns.clone()] {
            label.cells.push(number);
            for paragraph in cells[number].paragraphs.iter().filter(|p| !p.nodes.is_empty()) {
                let space = Node::from(Item::Space(Columns::ONE));
                label.nodes.extend((!label.nodes.is_empty()).then_some(space));
                label.nodes.extend(&paragraph.nodes);
            }
        }
    }
    labels
}

fn set_cell(roff: &mut Roff, cell: &Unwrapped, label: Option<&Label>, indent: Columns) {
    roff.change(Change::Indent(indent + HANG));
    roff.change(Change::NextLineIndent(indent));
    if let Some(label) = label {
        roff.run_refill(&label.nodes);
        if label.nodes.last().and_then(|last| last.as_ascii()) != Some(b':') {
            roff.queue_nodes(&[Item::Glyph(Glyph::ascii(b':')).into()]);
        }
        roff.run_word_space();
    }
    for paragraph in cell.paragraphs.iter().filter(|paragraph| !paragraph.nodes.is_empty()) {
        roff.run_refill(&paragraph.nodes);
        roff.run_break();
    }
}
