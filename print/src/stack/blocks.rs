//! Paragraphs, synopses, equations and insets.

use rman_document::tree::{self, Block, Formula, Inline, InsetRole, ParagraphRole, plain_text};

use super::{Column, PARAGRAPH_SPACE, Stacker};
use crate::font::Face;
use crate::galley::Break;
use crate::structure::Role;
use crate::text::{Alignment, Kind, TextStyle};

/// The indent of an inset, in ems.
pub const INSET: f32 = 1.8;

impl Stacker<'_> {
    pub(super) fn blocks(&mut self, blocks: &[Block], column: Column) {
        for (index, block) in blocks.iter().enumerate() {
            self.galley.space(column.em * PARAGRAPH_SPACE);
            self.block(block, column);
            self.note_missing(block.line());
            if is_return_type(block)
                && matches!(blocks.get(index + 1), Some(Block::Synopsis { .. }))
            {
                self.galley.attach_next(false);
            }
        }
    }

    fn block(&mut self, block: &Block, column: Column) {
        match block {
            Block::Paragraph { text, role: Some(role), .. } => self.title_line(text, *role, column),
            Block::Paragraph { text, .. } if column.kind == Kind::Synopsis && is_call(text) => {
                self.synopsis(text, column)
            }
            Block::Paragraph { text, alignment, .. } => self.paragraph(text, *alignment, column),
            Block::Synopsis { text, .. } => self.synopsis(text, column),
            Block::Example { text, .. } => self.example(text, column),
            Block::Entries { entries, .. } => self.entries(entries, column),
            Block::Bullets { items, .. } => self.list(items, None, column),
            Block::Numbered { start, items, .. } => self.list(items, Some(*start), column),
            Block::Inset { blocks, role: Some(InsetRole::Footnote), id, .. } => {
                self.footnote(blocks, id.as_deref(), column)
            }
            Block::Inset { blocks, role: Some(_), .. } => self.quotation(blocks, column),
            // An example has an indent of its own.
            Block::Inset { blocks, .. } if matches!(blocks[..], [Block::Example { .. }]) => {
                self.blocks(blocks, column)
            }
            Block::Inset { blocks, .. } => self.blocks(blocks, column.indented(column.em * INSET)),
            Block::Table(table) => self.table(table, column),
            Block::Equation { formula, .. } => self.equation(formula, column),
            Block::PageBreak { .. } => self.galley.page_break(Break::Forced),
            _ => {
                self.paragraph(block.text().unwrap_or_default(), tree::Alignment::Left, column);
                block.children().into_iter().for_each(|blocks| self.blocks(blocks, column));
            }
        }
    }

    /// Like [`Self::blocks`], but a lone paragraph gets no element of its own. That halves the tags
    /// of a large table.
    pub(super) fn cell_blocks(&mut self, blocks: &[Block], column: Column) {
        match blocks {
            [Block::Paragraph { text, alignment, .. }] => {
                self.running_text(text, *alignment, column)
            }
            _ => self.blocks(blocks, column),
        }
    }

    fn paragraph(&mut self, text: &[Inline], alignment: tree::Alignment, column: Column) {
        let element = self.text.structure.add(Role::P, column.parent);
        self.running_text(text, alignment, column.within(element));
    }

    fn running_text(&mut self, text: &[Inline], alignment: tree::Alignment, column: Column) {
        let (alignment, kind) = match alignment {
            tree::Alignment::Center => (Alignment::Center, Kind::Cell),
            tree::Alignment::Right => (Alignment::Right, Kind::Cell),
            _ if column.kind == Kind::Synopsis => (column.alignment, Kind::Prose),
            _ => (column.alignment, column.kind),
        };
        let paragraph = self.text.paragraph(text, column.style(kind));
        let lines = self.text.lines(paragraph, column.measure(alignment), column.parent);
        let is_bold = |inline: &Inline| matches!(inline, Inline::Text(run) if run.bold);
        let is_caption = lines.len() == 1 && text.iter().all(is_bold);
        self.push_lines(lines);
        if is_caption || plain_text(&text[text.len().saturating_sub(1)..]).ends_with(':') {
            self.galley.page_break(Break::Discouraged);
        }
    }

    /// A document's title, or one of the lines under it.
    fn title_line(&mut self, text: &[Inline], role: ParagraphRole, column: Column) {
        let (scale, face, space) = match role {
            ParagraphRole::Title => (1.8, Face::BOLD, 1.4),
            ParagraphRole::Author => (1.15, Face::REGULAR, 0.0),
            _ => (1.0, Face::REGULAR, 1.2),
        };
        let element = self.text.structure.add(Role::P, column.parent);
        let style = TextStyle { kind: Kind::Heading, size: column.em * scale, face };
        let paragraph = self.text.paragraph(text, style);
        let whole = self.whole_page(column.parent).measure(Alignment::Center);
        let lines = self.text.lines(paragraph, whole, element);
        self.push_together(lines);
        self.galley.space(column.em * space);
    }

    /// Later lines hang under the first argument, if the command's name is short.
    fn synopsis(&mut self, text: &[Inline], column: Column) {
        let element = self.text.structure.add(Role::P, column.parent);
        let paragraph = self.text.paragraph(text, column.style(Kind::Synopsis));
        let name = Some(paragraph.first_word_width()).filter(|&width| width < column.em * 9.0);
        let measure = column.hanging(name.unwrap_or(column.em * 2.0));
        let lines = self.text.lines(paragraph, measure, element);
        self.push_lines(lines);
    }

    fn equation(&mut self, formula: &Formula, column: Column) {
        let element = self.text.structure.add(Role::P, column.parent);
        let paragraph = self.text.display(formula, column.style(Kind::Display));
        let lines = self.text.lines(paragraph, column.measure(Alignment::Center), element);
        self.galley.space(column.em * 0.7);
        self.galley.page_break(Break::Discouraged);
        self.push_lines(lines);
        self.galley.space(column.em * 0.7);
    }

    /// A quotation or an abstract.
    fn quotation(&mut self, blocks: &[Block], column: Column) {
        let element = self.text.structure.add(Role::BlockQuote, column.parent);
        let inner = column.narrowed(column.em * 2.5).within(element);
        self.galley.space(column.em * 0.8);
        self.blocks(blocks, Column { em: column.em * 0.95, ..inner });
        self.galley.space(column.em * 0.8);
    }
}

/// Whether a paragraph shows how to call something: it starts with a name in bold, and has no
/// sentence.
fn is_call(text: &[Inline]) -> bool {
    let plain = plain_text(text).replace("...", "").replace(". . .", "");
    matches!(text.first(), Some(Inline::Text(run)) if run.bold)
        && !plain.ends_with(['.', ':'])
        && !plain.contains(". ")
        && !plain.contains('。')
}

/// Whether a block is the line above a function's name in an mdoc synopsis.
fn is_return_type(block: &Block) -> bool {
    matches!(block.text(), Some([Inline::Text(run)]) if run.role == Some(tree::Role::Type))
}
