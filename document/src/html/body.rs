//! Sections, blocks and inlines as HTML.

use std::fmt::Write;

use super::{MarkupOptions, math};
use crate::tree::{Alignment, Block, Cell, Entry, Inline, Manual, Role, Row, Run, Section, Table};
use crate::{address, scan};

pub(super) fn append_escaped(mut text: &str, out: &mut String) {
    while let Some(at) = scan::html_special(text) {
        out.push_str(&text[..at]);
        out.push_str(match text.as_bytes()[at] {
            b'&' => "&amp;",
            b'<' => "&lt;",
            b'>' => "&gt;",
            _ => "&quot;",
        });
        text = &text[at + 1..];
    }
    out.push_str(text);
}

/// The opening and the closing HTML tag for a role.
fn element_of(role: Role) -> (&'static str, &'static str) {
    match role {
        Role::Code => ("<code>", "</code>"),
        Role::Flag => ("<code class=\"flag\">", "</code>"),
        Role::Command => ("<code class=\"command\">", "</code>"),
        Role::Keyword => ("<code class=\"keyword\">", "</code>"),
        Role::Path => ("<code class=\"path\">", "</code>"),
        Role::Environment => ("<code class=\"environment\">", "</code>"),
        Role::Constant => ("<code class=\"constant\">", "</code>"),
        Role::Function => ("<code class=\"function\">", "</code>"),
        Role::Type => ("<code class=\"type\">", "</code>"),
        Role::Argument => ("<var>", "</var>"),
        Role::Variable => ("<var class=\"variable\">", "</var>"),
    }
}

pub(crate) struct HtmlWriter<'o> {
    options: &'o MarkupOptions,
    out: String,
}

impl<'o> HtmlWriter<'o> {
    pub(crate) fn new(options: &'o MarkupOptions) -> Self {
        Self { options, out: String::with_capacity(1 << 15) }
    }

    pub(crate) fn finish(self) -> String {
        self.out
    }

    /// Appends HTML as it is.
    pub(super) fn markup(&mut self, html: &str) {
        self.out.push_str(html);
    }

    pub(super) fn text(&mut self, text: &str) {
        append_escaped(text, &mut self.out);
    }

    /// Appends an element that holds only text. Empty text gives no element.
    pub(super) fn element(&mut self, name: &str, text: &str) {
        if !text.is_empty() {
            _ = write!(self.out, "<{name}>");
            self.text(text);
            _ = writeln!(self.out, "</{name}>");
        }
    }

    pub(super) fn fragment_address(&mut self, id: &str) {
        self.out.push('#');
        for (number, part) in id.split('/').enumerate() {
            self.markup_if(number > 0, "/");
            address::append_component(part, &mut self.out);
        }
    }

    pub(super) fn body(&mut self, manual: &Manual) {
        self.blocks(&manual.lead);
        manual.sections.iter().for_each(|section| self.section(section, "h2"));
    }

    fn section(&mut self, section: &Section, heading: &str) {
        self.markup("<section>\n");
        self.start_with_id(heading, &section.id);
        self.inlines(&section.heading, "<br>");
        self.self_link(&section.id);
        _ = writeln!(self.out, "</{heading}>");
        self.blocks(&section.blocks);
        section.subsections.iter().for_each(|subsection| self.section(subsection, "h3"));
        self.markup("</section>\n");
    }

    fn start_with_id(&mut self, name: &str, id: &str) {
        ["<", name, " id=\""].into_iter().for_each(|part| self.markup(part));
        self.text(id);
        self.markup("\">");
    }

    /// Appends a link to an anchor, from which a reader can copy its address. It is hidden from
    /// keyboards and screen readers.
    fn self_link(&mut self, id: &str) {
        self.markup("<a class=\"self\" href=\"");
        self.fragment_address(id);
        self.markup("\" aria-hidden=\"true\" tabindex=\"-1\"></a>");
    }

    fn blocks(&mut self, blocks: &[Block]) {
        blocks.iter().for_each(|block| self.block(block));
    }

    /// Appends the blocks of a list item or a cell, where a lone paragraph needs no `<p>`.
    fn tight_blocks(&mut self, blocks: &[Block]) {
        match blocks {
            [Block::Paragraph { text, .. }] => self.inlines(text, "<br>\n"),
            _ => self.blocks(blocks),
        }
    }

    fn block(&mut self, block: &Block) {
        match block {
            Block::Paragraph { text, .. } => self.text_block("<p>", text, "<br>\n", "</p>\n"),
            Block::Synopsis { text, .. } => {
                self.text_block("<p class=\"synopsis\">", text, "<br>\n", "</p>\n")
            }
            // `tabindex` lets a keyboard reach an element that scrolls.
            Block::Example { text, .. } => {
                self.text_block("<pre tabindex=\"0\">", text, "\n", "</pre>\n")
            }
            Block::Entries { entries, .. } => {
                self.markup("<dl>\n");
                entries.iter().for_each(|entry| self.entry(entry));
                self.markup("</dl>\n");
            }
            Block::Bullets { items, .. } => self.list("<ul>\n", items, "</ul>\n"),
            Block::Numbered { start: 1, items, .. } => self.list("<ol>\n", items, "</ol>\n"),
            Block::Numbered { start, items, .. } => {
                self.list(&format!("<ol start=\"{start}\">\n"), items, "</ol>\n")
            }
            Block::Inset { blocks, .. } => {
                self.markup("<div class=\"inset\">\n");
                self.blocks(blocks);
                self.markup("</div>\n");
            }
            Block::Table(table) => {
                self.markup("<div class=\"table\" tabindex=\"0\">\n");
                self.table(table);
                self.markup("</div>\n");
            }
            Block::Equation { formula, .. } => {
                self.markup("<div class=\"equation\" tabindex=\"0\"><math display=\"block\">");
                math::append(formula, &mut self.out);
                self.markup("</math></div>\n");
            }
            Block::PageBreak { .. } => {}
        }
    }

    fn text_block(&mut self, start: &str, text: &[Inline], line_break: &str, end: &str) {
        self.markup(start);
        self.inlines(text, line_break);
        self.markup(end);
    }

    fn list(&mut self, start: &str, items: &[Vec<Block>], end: &str) {
        self.markup(start);
        for item in items {
            self.markup("<li>");
            self.tight_blocks(item);
            self.markup("</li>\n");
        }
        self.markup(end);
    }

    fn entry(&mut self, entry: &Entry) {
        for tag in &entry.tags {
            let Some(first) = tag.anchors.first() else { continue };
            let own = if tag.anchors.contains(&entry.id) { &entry.id } else { first };
            self.start_with_id("dt", own);
            for other in tag.anchors.iter().filter(|&other| other != own) {
                self.start_with_id("span", other);
                self.markup("</span>");
            }
            self.inlines(&tag.text, "<br>");
            self.self_link(own);
            self.markup("</dt>\n");
        }
        self.markup("<dd>");
        self.tight_blocks(&entry.blocks);
        self.markup("</dd>\n");
    }

    pub(crate) fn table(&mut self, table: &Table) {
        self.markup(if table.has_frame { "<table class=\"frame\">\n" } else { "<table>\n" });
        let (headings, body) = table.rows.split_at(table.heading_rows.min(table.rows.len()));
        for (name, rows) in
            [("thead", headings), ("tbody", body)].into_iter().filter(|(_, rows)| !rows.is_empty())
        {
            _ = writeln!(self.out, "<{name}>");
            rows.iter().for_each(|row| self.row(row, name == "thead"));
            _ = writeln!(self.out, "</{name}>");
        }
        self.markup("</table>\n");
    }

    fn row(&mut self, row: &Row, is_heading: bool) {
        self.markup("<tr>");
        for Cell { columns, rows, alignment, blocks, .. } in &row.cells {
            let (start, end) =
                if is_heading && !blocks.is_empty() { ("<th", "</th>") } else { ("<td", "</td>") };
            self.markup(start);
            for (name, count) in [("colspan", columns), ("rowspan", rows)]
                .into_iter()
                .filter(|&(_, &count)| count > 1)
            {
                _ = write!(self.out, " {name}=\"{count}\"");
            }
            self.markup(match alignment {
                Alignment::Left => ">",
                Alignment::Center => " class=\"center\">",
                Alignment::Right => " class=\"right\">",
            });
            self.tight_blocks(blocks);
            self.markup(end);
        }
        self.markup("</tr>\n");
    }

    fn inlines(&mut self, text: &[Inline], line_break: &str) {
        for inline in text {
            match inline {
                Inline::Text(run) => self.run(run),
                Inline::Reference { name, section, text } => {
                    self.link(self.options.link(name, section), text)
                }
                Inline::Link { address, text } => {
                    self.link(address::is_safe(address).then(|| address::encoded(address)), text)
                }
                Inline::Equation { formula } => {
                    self.markup("<math>");
                    math::append(formula, &mut self.out);
                    self.markup("</math>");
                }
                Inline::Break => self.markup(line_break),
            }
        }
    }

    fn link(&mut self, address: Option<String>, text: &[Inline]) {
        let Some(address) = address else { return self.inlines(text, " ") };
        self.markup("<a href=\"");
        self.text(&address);
        self.text_block("\">", text, " ", "</a>");
    }

    fn run(&mut self, run: &Run) {
        // The style sheet sets the font of every role but plain code.
        let has_fonts = run.role.is_none_or(|role| role == Role::Code);
        let element = run.role.map(element_of);
        let (bold, italic) = (run.bold && has_fonts, run.italic && has_fonts);
        self.markup_if(element.is_some(), element.unwrap_or_default().0);
        self.markup_if(bold, "<b>");
        self.markup_if(italic, "<i>");
        self.text(&run.text);
        self.markup_if(italic, "</i>");
        self.markup_if(bold, "</b>");
        self.markup_if(element.is_some(), element.unwrap_or_default().1);
    }

    fn markup_if(&mut self, is_wanted: bool, html: &str) {
        if is_wanted {
            self.markup(html);
        }
    }
}
