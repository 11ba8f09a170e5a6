//! A whole manual: its title, and its sections with their headings.

use rman_document::tree::{self, Block, InsetRole, Manual, Section, plain_text};

use super::{Column, Stacker, inline};
use crate::font::Face;
use crate::frame::Frame;
use crate::galley::{Break, Strip};
use crate::geometry::pt;
use crate::links::Anchor;
use crate::naming;
use crate::structure::{ElementId, Role};
use crate::text::{Alignment, Kind, TextStyle};

/// How far the text of a manual page is indented from its headings, in ems.
const TEXT_INDENT: f32 = 1.6;
/// A document with fewer headings has no table of contents.
const FEWEST_IN_CONTENTS: usize = 4;

impl Stacker<'_> {
    /// Stacks a manual. In a book, it gets a bookmark that holds those of its sections.
    pub fn manual(&mut self, manual: &Manual, element: ElementId, is_in_book: bool) -> Vec<Strip> {
        self.aside(|stacker| {
            let start = Anchor::start_of(stacker.text.links.manual);
            stacker.galley.anchor(start);
            if is_in_book {
                stacker.bookmark(&naming::short_title(manual), start, 0);
            }
            let mut column = stacker.whole_page(element);
            if naming::is_document(manual) {
                stacker.document_lead(manual, column);
            } else {
                stacker.masthead(&manual.reference(), column);
                column = column.indented(column.em * TEXT_INDENT);
                stacker.blocks(&manual.lead, column);
            }
            for (number, section) in manual.sections.iter().enumerate() {
                // NAME and SYNOPSIS come first, whatever the language calls them.
                let kind = match number {
                    _ if manual.summary.is_empty() => Kind::Prose,
                    0 => Kind::Summary,
                    _ if section.id == "synopsis" => Kind::Synopsis,
                    1 if section.id != "description" => Kind::Synopsis,
                    _ => Kind::Prose,
                };
                stacker.section(section, Column { kind, ..column });
            }
        })
    }

    /// What stands before a document's first section, with a table of contents after its title.
    fn document_lead(&mut self, manual: &Manual, column: Column) {
        let headings = manual.sections.iter().map(|section| 1 + section.subsections.len());
        if headings.sum::<usize>() < FEWEST_IN_CONTENTS {
            return self.blocks(&manual.lead, column);
        }
        let front = manual.lead.iter().rposition(is_front_matter).map_or(0, |last| last + 1);
        let front =
            front + manual.lead[front..].iter().take_while(|own| follows_title(own)).count();
        if front == 0 {
            self.masthead(&naming::short_title(manual), column);
        }
        self.blocks(&manual.lead[..front], column);
        self.document_contents(manual, column);
        self.blocks(&manual.lead[front..], column);
    }

    /// A large title over a rule.
    pub(super) fn masthead(&mut self, title: &str, column: Column) {
        let element = self.text.structure.add(Role::H1, column.parent);
        let style = TextStyle { kind: Kind::Heading, size: column.em * 2.0, face: Face::REGULAR };
        let title = [inline(title, false)];
        let scale =
            (column.width / self.text.paragraph(&title, style).natural_width()).clamp(0.6, 1.0);
        let paragraph =
            self.text.paragraph(&title, TextStyle { size: style.size * scale, ..style });
        let lines = self.text.lines(paragraph, column.measure(Alignment::Left), element);
        self.push_together(lines);
        self.galley.push_line(Frame::rule(column.width, pt(0.6)));
        self.galley.space(column.em);
        self.galley.page_break(Break::Forbidden);
        self.note_missing(0);
    }

    fn section(&mut self, section: &Section, column: Column) {
        let column = column.within(self.text.structure.add(Role::Sect, column.parent));
        let (title, anchor) = (plain_text(&section.heading), self.text.links.anchor(&section.id));
        self.depth = section.level.max(1).into();
        self.bookmark(&title, anchor, self.depth);
        if section.level <= 1 {
            self.galley.section = Some(title.into());
        }
        self.galley.anchor(anchor);
        self.heading(section, column);
        self.blocks(&section.blocks, column);
        section.subsections.iter().for_each(|subsection| self.section(subsection, column));
        // A heading with nothing under it does not cling to the next, but is not left behind.
        if self.galley.detach() {
            self.galley.page_break(Break::Forbidden);
        }
    }

    fn heading(&mut self, section: &Section, column: Column) {
        let slanted = Face { is_italic: true, ..Face::BOLD };
        let (rank, scale, face, space) = match section.level {
            0 | 1 => (0, 1.14, Face::BOLD, 1.3),
            2 => (1, 1.05, Face::BOLD, 1.0),
            _ => (2, 1.0, slanted, 0.9),
        };
        // In a manual page, the masthead has the first rank.
        let role =
            [Role::H1, Role::H2, Role::H3, Role::H4][rank + usize::from(!self.text.is_document)];
        let element = self.text.structure.add(role, column.parent);
        let place = if section.level <= 1 { self.whole_page(element) } else { column };
        let style = TextStyle { kind: Kind::Heading, size: column.em * scale, face };
        let paragraph = self.text.paragraph(&section.heading, style);
        let mut lines = self.text.lines(paragraph, place.measure(Alignment::Left), element);
        if let Some(last) = lines.last_mut() {
            last.frame.descent += column.em * 0.22;
        }
        self.galley.space(column.em * space);
        self.galley.page_break(Break::Encouraged);
        self.push_together(lines);
        self.galley.attach_next(false);
        self.note_missing(section.line);
    }
}

fn is_front_matter(block: &Block) -> bool {
    matches!(
        block,
        Block::Paragraph { role: Some(_), .. }
            | Block::Inset { role: Some(InsetRole::Abstract), .. }
    )
}

/// Whether a block may still belong to the title, as a date or its footnote does.
fn follows_title(block: &Block) -> bool {
    matches!(
        block,
        Block::Paragraph { alignment: tree::Alignment::Center, .. }
            | Block::Inset { role: Some(InsetRole::Footnote), .. }
            | Block::PageBreak { .. }
    )
}
