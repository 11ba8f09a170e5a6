//! The tree as GitHub's Markdown.

mod escape;
mod inline;
mod math;

use crate::html::{self, MarkupOptions};
use crate::tree::{
    Alignment, Block, Cell, Entry, Inline, Manual, Row, Run, Section, Table, plain_text,
};
use inline::LineUse;

/// A page as GitHub's Markdown. Only a table that Markdown cannot hold, and emphasis within a word
/// that its stars cannot mark, are HTML.
pub fn to_markdown(manual: &Manual, options: &MarkupOptions) -> String {
    let writer = MarkdownWriter { options };
    let plain =
        |text: String, place| writer.line(&[Inline::Text(Run { text, ..Run::default() })], place);
    let mut parts = Vec::new();
    if !options.is_fragment() {
        parts.push(format!("# {}", plain(manual.reference(), LineUse::Heading)));
    }
    parts.push(writer.blocks(&manual.lead));
    manual.sections.iter().for_each(|section| writer.section(section, "##", &mut parts));
    let footer = [&manual.source, &manual.date].map(String::as_str);
    let footer: Vec<_> = footer.into_iter().filter(|part| !part.is_empty()).collect();
    if !options.is_fragment() && !footer.is_empty() {
        parts.extend(["---".into(), plain(footer.join(", "), LineUse::Paragraph)]);
    }
    parts.retain(|part| !part.is_empty());
    parts.join("\n\n") + "\n"
}

struct MarkdownWriter<'o> {
    options: &'o MarkupOptions,
}

/// Puts `first` before the first line, and `later` before each of the others.
fn prefixed(text: &str, first: &str, later: &str) -> String {
    let mut out = String::with_capacity(text.len() + first.len());
    for (number, line) in text.split('\n').enumerate() {
        let prefix = if number == 0 { first } else { later };
        out.extend([
            if number == 0 { "" } else { "\n" },
            if line.is_empty() { prefix.trim_end() } else { prefix },
            line,
        ]);
    }
    out
}

impl MarkdownWriter<'_> {
    fn line(&self, text: &[Inline], place: LineUse) -> String {
        inline::write(text, place, self.options)
    }

    fn section(&self, section: &Section, hashes: &str, parts: &mut Vec<String>) {
        parts.push(format!("{hashes} {}", self.line(&section.heading, LineUse::Heading)));
        parts.push(self.blocks(&section.blocks));
        section.subsections.iter().for_each(|subsection| self.section(subsection, "###", parts));
    }

    fn blocks(&self, blocks: &[Block]) -> String {
        blocks.iter().map(|block| self.block(block)).collect::<Vec<_>>().join("\n\n")
    }

    fn block(&self, block: &Block) -> String {
        match block {
            Block::Paragraph { text, .. } | Block::Synopsis { text, .. } => {
                self.line(text, LineUse::Paragraph)
            }
            Block::Example { text, .. } => {
                let code = plain_text(text);
                let fence = "`".repeat(3.max(escape::longest_run_of_backticks(&code) + 1));
                format!("{fence}\n{code}\n{fence}")
            }
            Block::Entries { entries, .. } => {
                entries.iter().map(|entry| self.entry(entry)).collect::<Vec<_>>().join("\n\n")
            }
            // Entries use `-`. Another bullet keeps a list from merging with entries beside it.
            Block::Bullets { items, .. } => self.list(items, |_| "* ".into()),
            Block::Numbered { start, items, .. } => {
                self.list(items, |index| format!("{}. ", *start as usize + index))
            }
            Block::Inset { blocks, .. } => prefixed(&self.blocks(blocks), "> ", "> "),
            Block::Table(table) => self.table(table),
            Block::Equation { formula, .. } => format!("```math\n{}\n```", math::to_tex(formula)),
            Block::PageBreak { .. } => String::new(),
        }
    }

    fn entry(&self, entry: &Entry) -> String {
        let tags: Vec<_> =
            entry.tags.iter().map(|tag| self.line(&tag.text, LineUse::Paragraph)).collect();
        let text = format!("{}\n\n{}", tags.join("\\\n"), self.blocks(&entry.blocks));
        prefixed(text.trim_end(), "- ", "  ")
    }

    fn list(&self, items: &[Vec<Block>], marker: impl Fn(usize) -> String) -> String {
        let is_tight = items.iter().all(|item| matches!(item[..], [] | [Block::Paragraph { .. }]));
        let item = |(index, blocks): (usize, &Vec<Block>)| {
            let marker = marker(index);
            prefixed(&self.blocks(blocks), &marker, &" ".repeat(marker.len()))
        };
        items.iter().enumerate().map(item).collect::<Vec<_>>().join(if is_tight {
            "\n"
        } else {
            "\n\n"
        })
    }

    fn table(&self, table: &Table) -> String {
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
