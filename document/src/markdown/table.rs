//! Tables in Markdown.

use super::MarkdownWriter;
use super::inline::LineUse;
use crate::html::{self, MarkupOptions};
use crate::tree::{Alignment, Block, Cell, Row, Table};

impl MarkdownWriter<'_> {
    pub(super) fn table(&self, table: &Table) -> String {
        let is_simple = |cell: &Cell| {
            (cell.columns, cell.rows) == (1, 1)
                && cell.blocks.iter().all(|block| matches!(block, Block::Paragraph { .. }))
        };
        if !table.cells().all(is_simple) {
            return self.html_table(table);
        }
        let width = table.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0).max(1);
        let join = |cells: Vec<String>| format!("| {} |", cells.join(" | "));
        let row = |row: &Row| join(row.cells.iter().map(|cell| self.cell(cell)).collect());
        // Markdown has no table without a row of headings.
        let (heading, body) = table.rows.split_at(table.heading_rows.min(1).min(table.rows.len()));
        let mut titles: Vec<_> =
            heading.iter().flat_map(|row| &row.cells).map(|cell| self.cell(cell)).collect();
        titles.resize(width, String::new());
        let rule = |column: usize| match body
            .last()
            .and_then(|row| row.cells.get(column))
            .map(|cell| cell.alignment)
        {
            Some(Alignment::Center) => ":-:".into(),
            Some(Alignment::Right) => "--:".into(),
            _ => "---".into(),
        };
        let lines = [join(titles), join((0..width).map(rule).collect())]
            .into_iter()
            .chain(body.iter().map(row));
        lines.collect::<Vec<_>>().join("\n")
    }

    fn cell(&self, cell: &Cell) -> String {
        let paragraphs =
            cell.blocks.iter().filter_map(Block::text).map(|text| self.line(text, LineUse::Cell));
        paragraphs.collect::<Vec<_>>().join("<br><br>").replace('|', "\\|")
    }

    fn html_table(&self, table: &Table) -> String {
        let chosen = self.options.clone();
        let options =
            MarkupOptions::new().links(move |name, section| chosen.chosen_link(name, section));
        let mut html = html::HtmlWriter::new(&options);
        html.table(table);
        // A blank line would end the HTML, and have the rest read as Markdown.
        html.finish().trim_end().replace("\n\n", "\n&#10;")
    }
}
