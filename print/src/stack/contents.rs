//! Tables of contents: of the manuals in a book, and of the sections in a document.

use rman_document::tree::{Inline, Manual, plain_text};

use super::{Column, Stacker, inline};
use crate::font::Face;
use crate::frame::{Color, Frame, Ink, Mark};
use crate::galley::{Break, Strip};
use crate::geometry::{Length, point};
use crate::links::{Anchor, Target};
use crate::naming;
use crate::structure::{ElementId, Role};
use crate::text::Kind;

/// The room for a page number, and the distance between the dots that lead to it, in ems.
const NUMBER_WIDTH: f32 = 2.4;
const DOT_PITCH: f32 = 0.5;
/// With more entries than this, a document's text starts on a new page.
const SHORT: usize = 12;

impl Stacker<'_> {
    pub fn book_contents(&mut self, book: &[Manual]) -> Vec<Strip> {
        self.aside(|stacker| {
            let column = stacker.whole_page(ElementId::DOCUMENT);
            stacker.masthead(&naming::file_title(book), column);
            let column = stacker.start_contents(&naming::book_language(book), Role::H2, column);
            for (index, manual) in book.iter().enumerate() {
                let dash = if manual.summary.is_empty() { "" } else { " — " };
                let summary = inline(&format!("{dash}{}", manual.summary), false);
                let anchor = Anchor::start_of(index);
                stacker.galley.space(column.em * 0.2);
                stacker.contents_entry(
                    &[inline(&naming::short_title(manual), true), summary],
                    anchor,
                    column,
                );
            }
        })
    }

    pub(super) fn document_contents(&mut self, manual: &Manual, column: Column) {
        let column = self.start_contents(&naming::language(manual), Role::H1, column);
        let sections =
            manual.sections.iter().flat_map(|own| [own].into_iter().chain(&own.subsections));
        for section in sections.clone() {
            let (anchor, is_top) = (self.text.links.anchor(&section.id), section.level <= 1);
            let indent = column.em * 1.5 * f32::from(section.level.saturating_sub(1));
            let title = plain_text(&section.heading).replace('\n', " ");
            self.galley.space(column.em * if is_top { 0.35 } else { 0.0 });
            self.contents_entry(&[inline(&title, is_top)], anchor, column.indented(indent));
            self.note_missing(section.line);
        }
        self.galley.space(column.em * 2.0);
        if sections.count() > SHORT {
            self.galley.page_break(Break::Forced);
        }
    }

    /// Adds the heading, and returns the column for the entries.
    fn start_contents(&mut self, language: &str, role: Role, column: Column) -> Column {
        let element = self.text.structure.add(role, column.parent);
        let heading = naming::contents_heading(language);
        let label = self.text.label(heading, Face::BOLD, column.em * 1.14, Color::BLACK);
        self.galley.space(column.em * 1.6);
        self.galley.push_line(label.part_of(Some(element)));
        self.galley.space(column.em * 0.5);
        self.galley.page_break(Break::Forbidden);
        column.within(self.text.structure.add(Role::TOC, column.parent))
    }

    fn contents_entry(&mut self, text: &[Inline], anchor: Anchor, column: Column) {
        let item = self.text.structure.add(Role::TOCI, column.parent);
        let element = self.text.structure.add(Role::Link, item);
        let (em, right) = (column.em, column.left + column.width);
        let narrower = Column { width: column.width - em * NUMBER_WIDTH, ..column };
        let paragraph = self.text.paragraph(text, column.style(Kind::Heading));
        let mut lines = self.text.lines(paragraph, narrower.hanging(em * 1.5), element);
        let above: Length = lines.iter().map(|line| line.frame.height()).sum();
        let Some(last) = lines.last_mut().map(|line| &mut line.frame) else { return };
        self.add_leader(last, right - em * NUMBER_WIDTH, em);
        let link = Ink::Link { width: column.width, height: above, target: Target::Anchor(anchor) };
        let marks = [
            (point(right, Length::ZERO), Ink::PageNumberOf { anchor, size: em }),
            (point(column.left, last.descent - above), link),
        ];
        last.marks.extend(marks.map(|(at, ink)| Mark { at, ink, element: Some(element) }));
        self.push_together(lines);
    }

    /// Fills a line with dots. They are counted from `right`, so that they form columns.
    fn add_leader(&mut self, line: &mut Frame, right: Length, em: Length) {
        let count = ((right - line.width) / em / DOT_PITCH - 1.0).max(0.0) as usize;
        let dot = self.text.label(".", Face::REGULAR, em, Color::GREY);
        for back in (0..count).rev() {
            line.overlay(point(right - em * DOT_PITCH * back as f32, Length::ZERO), dot.clone());
        }
    }
}
