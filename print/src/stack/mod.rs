//! Stacks the blocks of a manual in a galley, with the spaces between them and the rules for what
//! must stay together.

mod blocks;
mod column;
mod contents;
mod examples;
mod extent;
mod footnotes;
mod lists;
mod sections;
mod table;

use std::mem;

use rman_document::tree::{Inline, Run};

use column::Column;

use crate::Paper;
use crate::galley::{Break, Galley, Strip};
use crate::geometry::{Length, pt};
use crate::links::Anchor;
use crate::structure::ElementId;
use crate::text::{Line, Setter};

/// The size of running text. The text face is small for its size.
const TEXT_SIZE: Length = pt(10.5);
/// The space between paragraphs, in ems.
const PARAGRAPH_SPACE: f32 = 0.5;

/// An entry in the outline that a PDF reader shows beside the pages.
pub struct Bookmark {
    pub title: String,
    pub anchor: Anchor,
    /// It belongs under the last bookmark that is less deep.
    pub depth: u16,
}

/// A character that no font has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Missing {
    /// The character.
    pub character: char,
    /// The index of the first manual that has it.
    pub manual: usize,
    /// The line of that manual's source on which its block starts, or 0 if that is not known.
    pub line: u32,
}

pub struct Stacker<'c> {
    pub text: Setter<'c>,
    pub bookmarks: Vec<Bookmark>,
    pub missing: Vec<Missing>,
    paper: Paper,
    justifies: bool,
    galley: Galley,
    /// The depth of the bookmark that new ones belong under.
    depth: u16,
}

impl<'c> Stacker<'c> {
    pub fn new(text: Setter<'c>, paper: Paper, justifies: bool) -> Self {
        let (bookmarks, missing, galley) = Default::default();
        Self { text, bookmarks, missing, paper, justifies, galley, depth: 0 }
    }

    fn whole_page(&self, parent: ElementId) -> Column {
        Column::new(self.paper.text_width(), TEXT_SIZE, self.justifies, parent)
    }

    /// Stacks something in a galley of its own, as a cell or a footnote is.
    fn aside(&mut self, stack: impl FnOnce(&mut Self)) -> Vec<Strip> {
        let outer = mem::take(&mut self.galley);
        stack(self);
        mem::replace(&mut self.galley, outer).finish()
    }

    /// Adds the lines of a paragraph, so that neither the first nor the last is alone on a page.
    fn push_lines(&mut self, lines: Vec<Line>) {
        let count = lines.len();
        for (number, line) in lines.into_iter().enumerate() {
            if number > 0 && (number == 1 || number + 1 == count) {
                self.galley.page_break(Break::Forbidden);
            }
            self.galley.push_line(line.frame);
            if line.ends_in_hyphen {
                self.galley.page_break(Break::Discouraged);
            }
        }
    }

    /// Adds lines that stay on one page, unless they are so many that this could leave a large gap.
    fn push_together(&mut self, lines: Vec<Line>) {
        const MOST_LINES: usize = 8;
        if lines.len() > MOST_LINES {
            return self.push_lines(lines);
        }
        for (number, line) in lines.into_iter().enumerate() {
            if number > 0 {
                self.galley.page_break(Break::Forbidden);
            }
            self.galley.push_line(line.frame);
        }
    }

    fn bookmark(&mut self, title: &str, anchor: Anchor, depth: u16) {
        const LONGEST: usize = 200;
        let title = title.chars().take(LONGEST).map(|c| if c.is_control() { ' ' } else { c });
        self.bookmarks.push(Bookmark { title: title.collect(), anchor, depth });
    }

    /// Puts down to `line` the characters that have turned out to be missing since the last call.
    pub fn note_missing(&mut self, line: u32) {
        let manual = self.text.links.manual;
        let found = self.text.shaper.missing.drain(..);
        self.missing.extend(found.map(|character| Missing { character, manual, line }));
    }
}

/// Text that the page's tree does not have as inlines, such as its title.
fn inline(text: &str, is_bold: bool) -> Inline {
    let mut run = Run::default();
    (run.text, run.bold) = (text.to_owned(), is_bold);
    Inline::Text(run)
}
