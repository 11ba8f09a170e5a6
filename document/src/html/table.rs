//! Tables as HTML.

use std::fmt::Write;

use super::HtmlWriter;
use crate::tree::{Alignment, Block, Cell, Rule, Rules, Table, plain_text};

/// About how many characters fit a line of a table on a phone.
const PHONE_WIDTH: usize = 44;
/// The characters that the padding of a cell takes there.
const PADDING: usize = 2;

/// What the cells of a table need to know of each other.
struct Columns {
    /// For each cell, row by row, the column that it starts in.
    of_cell: Vec<usize>,
    /// For each column, the most characters right of a number's units.
    decimals: Vec<u8>,
    /// For each column, its longest word.
    least_widths: Vec<usize>,
}

impl Columns {
    fn of(table: &Table) -> Self {
        let mut columns =
            Self { of_cell: Vec::new(), decimals: Vec::new(), least_widths: Vec::new() };
        // For each column, the first row that no cell so far reaches into.
        let mut free_from: Vec<usize> = Vec::new();
        for (number, row) in table.rows.iter().enumerate() {
            let mut column = 0;
            for cell in &row.cells {
                column += free_from[column..].iter().take_while(|&&free| free > number).count();
                let end = column + cell.columns.max(1);
                free_from.resize(free_from.len().max(end), 0);
                free_from[column..end].fill(number + cell.rows);
                columns.add(cell, column);
                column = end;
            }
        }
        columns
    }

    fn add(&mut self, cell: &Cell, column: usize) {
        self.of_cell.push(column);
        let count = self.decimals.len().max(column + 1);
        self.decimals.resize(count, 0);
        self.least_widths.resize(count, 0);
        self.decimals[column] = self.decimals[column].max(cell.decimals.unwrap_or(0));
        for text in cell.blocks.iter().filter_map(Block::text).filter(|_| cell.columns == 1) {
            let longest =
                plain_text(text).split([' ', '\n']).map(|word| word.chars().count()).max();
            self.least_widths[column] = self.least_widths[column].max(longest.unwrap_or(0));
        }
    }

    fn is_wider_than_phone(&self) -> bool {
        self.least_widths.iter().map(|width| width + PADDING).sum::<usize>() > PHONE_WIDTH
    }
}

impl HtmlWriter<'_> {
    /// Appends a table in a box that scrolls. `tabindex` lets a keyboard reach that.
    pub(super) fn scrolling_table(&mut self, table: &Table) {
        let columns = Columns::of(table);
        self.markup("<div class=\"table");
        self.markup_if(columns.is_wider_than_phone(), " wide");
        self.markup_if(table.is_centered, " middle");
        self.markup("\" tabindex=\"0\">\n");
        self.table_with(table, &columns);
        self.markup("</div>\n");
    }

    pub(crate) fn table(&mut self, table: &Table) {
        self.table_with(table, &Columns::of(table));
    }

    fn table_with(&mut self, table: &Table, columns: &Columns) {
        self.markup(if table.has_frame { "<table class=\"frame\">\n" } else { "<table>\n" });
        let (headings, body) = table.rows.split_at(table.heading_rows.min(table.rows.len()));
        let (mut starts, mut rows_left) = (columns.of_cell.iter().copied(), table.rows.len());
        for (name, rows) in
            [("thead", headings), ("tbody", body)].into_iter().filter(|(_, rows)| !rows.is_empty())
        {
            _ = writeln!(self.out, "<{name}>");
            for row in rows {
                self.markup("<tr>");
                for (cell, column) in row.cells.iter().zip(&mut starts) {
                    let is_heading = name == "thead" && !cell.blocks.is_empty();
                    let ends =
                        (cell.rows >= rows_left, column + cell.columns >= columns.decimals.len());
                    self.cell(
                        cell,
                        if is_heading { "th" } else { "td" },
                        columns.decimals[column],
                        ends,
                    );
                }
                self.markup("</tr>\n");
                rows_left -= 1;
            }
            _ = writeln!(self.out, "</{name}>");
        }
        self.markup("</table>\n");
    }

    fn cell(&mut self, cell: &Cell, name: &str, decimals: u8, ends: (bool, bool)) {
        self.out.extend(["<", name]);
        for (attribute, count) in [("colspan", cell.columns), ("rowspan", cell.rows)] {
            if count > 1 {
                _ = write!(self.out, " {attribute}=\"{count}\"");
            }
        }
        self.markup(match cell.alignment {
            Alignment::Left => "",
            Alignment::Center => " class=\"center\"",
            Alignment::Right => " class=\"right\"",
        });
        self.rules(cell.rules, ends);
        if let Some(missing @ 1..) = cell.decimals.map(|own| decimals - own) {
            // A point is about half as wide as a digit.
            let (digits, point) =
                if cell.decimals == Some(0) { (missing - 1, ".5") } else { (missing, "") };
            _ = write!(self.out, " style=\"--missing:{digits}{point}ch\"");
        }
        self.markup(">");
        self.tight_blocks(&cell.blocks);
        self.out.extend(["</", name, ">"]);
    }

    /// Names the rules that a cell draws. One between two cells is left to the later of them.
    fn rules(&mut self, rules: Rules, (is_in_last_row, is_in_last_column): (bool, bool)) {
        let sides = [
            ("above", rules.above, true),
            ("left", rules.left, true),
            ("below", rules.below, is_in_last_row),
            ("right", rules.right, is_in_last_column),
        ];
        let mut separator = " data-rules=\"";
        for (side, rule, _) in
            sides.into_iter().filter(|&(_, rule, is_own)| is_own && rule != Rule::None)
        {
            self.out.extend([separator, side, if rule == Rule::Double { "-double" } else { "" }]);
            separator = " ";
        }
        self.markup_if(separator == " ", "\"");
    }
}
