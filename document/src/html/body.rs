//! Sections and blocks as HTML.

use std::fmt::Write;

use super::{MarkupOptions, math};
use crate::tree::{Alignment, Block, Entry, Inline, InsetRole, ParagraphRole, Section};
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

pub(crate) struct HtmlWriter<'o> {
    pub(super) options: &'o MarkupOptions,
    pub(super) out: String,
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

    /// Appends the start of a link to an anchor of this page.
    pub(super) fn start_link_to(&mut self, anchor: &str, attributes: &str) {
        self.out.extend(["<a ", attributes, "href=\""]);
        address::append_fragment(anchor, &mut self.out);
        self.markup("\">");
    }

    pub(super) fn body(&mut self, lead: &[Block], sections: &[Section]) {
        self.blocks(lead);
        sections.iter().for_each(|section| _ = self.section(section, 2));
    }

    /// Appends a section, and returns the rank of its heading. Ranks are never skipped, so that is at
    /// most `deepest`.
    fn section(&mut self, section: &Section, deepest: u8) -> u8 {
        let rank = section.level.saturating_add(1).clamp(2, deepest.min(6));
        let heading = ["h2", "h3", "h4", "h5", "h6"][usize::from(rank - 2)];
        self.markup("<section>\n");
        self.start_with_id(heading, &section.id);
        section.former_anchors.iter().for_each(|anchor| self.empty_anchor(anchor));
        self.inlines(&section.heading, "<br>");
        self.self_link(&section.id);
        _ = writeln!(self.out, "</{heading}>");
        self.blocks(&section.blocks);
        section
            .subsections
            .iter()
            .fold(rank, |last, subsection| self.section(subsection, last + 1));
        self.markup("</section>\n");
        rank
    }

    fn start_with_id(&mut self, name: &str, id: &str) {
        ["<", name, " id=\""].into_iter().for_each(|part| self.markup(part));
        self.text(id);
        self.markup("\">");
    }

    fn empty_anchor(&mut self, id: &str) {
        self.start_with_id("span", id);
        self.markup("</span>");
    }

    /// Appends a link to an anchor, from which a reader can copy its address.
    fn self_link(&mut self, id: &str) {
        self.start_link_to(id, "class=\"self\" aria-label=\"Link here\" ");
        self.markup("</a>");
    }

    fn blocks(&mut self, blocks: &[Block]) {
        blocks.iter().for_each(|block| self.block(block));
    }

    /// Appends the blocks of a list item or a cell, where a lone paragraph needs no `<p>`.
    pub(super) fn tight_blocks(&mut self, blocks: &[Block]) {
        match blocks {
            [Block::Paragraph { text, alignment: Alignment::Left, .. }] => {
                self.inlines(text, "<br>\n")
            }
            _ => self.blocks(blocks),
        }
    }

    fn block(&mut self, block: &Block) {
        match block {
            Block::Paragraph { text, alignment, role, .. } => {
                self.text_block(start_of_paragraph(*alignment, *role), text, "<br>\n", "</p>\n")
            }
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
            Block::Inset { blocks, role, id, .. } => self.inset(blocks, *role, id.as_deref()),
            Block::Table(table) => self.scrolling_table(table),
            Block::Equation { formula, .. } => {
                self.markup("<div class=\"equation\" tabindex=\"0\"><math display=\"block\">");
                math::append(formula, &mut self.out);
                self.markup("</math></div>\n");
            }
            Block::PageBreak { .. } => self.markup("<div class=\"page-break\"></div>\n"),
        }
    }

    pub(super) fn text_block(&mut self, start: &str, text: &[Inline], line_break: &str, end: &str) {
        self.markup(start);
        self.inlines(text, line_break);
        self.markup(end);
    }

    fn inset(&mut self, blocks: &[Block], role: Option<InsetRole>, id: Option<&str>) {
        let (start, end) = match role {
            None => ("div class=\"inset\"", "</div>\n"),
            Some(InsetRole::Abstract) => ("div class=\"abstract\"", "</div>\n"),
            Some(InsetRole::Quotation) => ("blockquote", "</blockquote>\n"),
            Some(InsetRole::Footnote) => ("div class=\"footnote\" role=\"note\"", "</div>\n"),
        };
        match id {
            Some(id) => self.start_with_id(start, id),
            None => self.out.extend(["<", start, ">"]),
        }
        self.markup("\n");
        self.blocks(blocks);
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
                self.empty_anchor(other);
            }
            self.inlines(&tag.text, "<br>");
            self.self_link(own);
            self.markup("</dt>\n");
        }
        self.markup("<dd>");
        self.tight_blocks(&entry.blocks);
        self.markup("</dd>\n");
    }

    pub(super) fn markup_if(&mut self, is_wanted: bool, html: &str) {
        if is_wanted {
            self.markup(html);
        }
    }
}

fn start_of_paragraph(alignment: Alignment, role: Option<ParagraphRole>) -> &'static str {
    match (role, alignment) {
        (Some(ParagraphRole::Title), _) => "<p class=\"title\">",
        (Some(ParagraphRole::Author), _) => "<p class=\"author\">",
        (Some(ParagraphRole::Institution), _) => "<p class=\"institution\">",
        (None, Alignment::Left) => "<p>",
        (None, Alignment::Center) => "<p class=\"center\">",
        (None, Alignment::Right) => "<p class=\"right\">",
    }
}
