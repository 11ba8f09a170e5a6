//! The builder's view of a passage, which it can cut without copying text.

use std::ops::Range;

use crate::transcript::{Content, Face, Grid, Part, Passage, Store, StyledText};

/// A part of a line.
#[derive(Clone, Copy, Debug)]
pub(super) struct Excerpt<'t> {
    pub(super) whole: StyledText<'t>,
    start: usize,
    end: usize,
}

impl<'t> Excerpt<'t> {
    pub(super) fn of(whole: StyledText<'t>) -> Self {
        Self { whole, start: 0, end: whole.text.len() }
    }

    /// Where it is in the whole line.
    pub(super) fn range(self) -> Range<usize> {
        self.start..self.end
    }

    pub(super) fn as_str(self) -> &'t str {
        &self.whole.text[self.range()]
    }

    pub(super) fn is_empty(self) -> bool {
        self.start == self.end
    }

    pub(super) fn face_at(self, at: usize) -> Face {
        self.whole.face_at(self.start + at).0
    }

    pub(super) fn part(self, range: Range<usize>) -> Self {
        Self { start: self.start + range.start, end: self.start + range.end, ..self }
    }

    pub(super) fn trimmed(self) -> Self {
        let text = self.as_str().trim_ascii_end();
        self.part(text.len() - text.trim_ascii_start().len()..text.len())
    }

    /// What stands before a byte and from it on, both trimmed.
    pub(super) fn split_at(self, at: usize) -> (Self, Self) {
        (self.part(0..at).trimmed(), self.part(at..self.end - self.start).trimmed())
    }

    /// Its words, each with the byte that it starts at.
    pub(super) fn words(self) -> impl Iterator<Item = (usize, &'t str)> {
        let mut next = 0;
        let words = self.as_str().split([' ', '\t']).map(move |word| {
            let at = next;
            next += word.len() + 1;
            (at, word)
        });
        words.filter(|(_, word)| !word.is_empty())
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Matter<'t> {
    Line(Part, Excerpt<'t>),
    Table(&'t Grid, &'t Store),
}

/// A [`Passage`], or what is left of one after its tag.
#[derive(Clone, Copy, Debug)]
pub(super) struct Item<'t> {
    pub(super) gap: u32,
    pub(super) indent: i32,
    pub(super) hang: i32,
    pub(super) matter: Matter<'t>,
}

pub(super) fn all_of<'t>(passages: &[Passage], store: &'t Store) -> Vec<Item<'t>> {
    let items = passages.iter().map(|&Passage { gap, indent, hang, ref content }| {
        let whole = |line| Excerpt::of(store.text_of(line));
        let matter = match content {
            Content::Line(part @ (Part::Unfilled | Part::Row), line) => {
                Matter::Line(*part, whole(line))
            }
            Content::Line(part, line) => Matter::Line(*part, whole(line).trimmed()),
            Content::Table(grid) => Matter::Table(&store.grids[*grid as usize], store),
        };
        Item { gap, indent, hang, matter }
    });
    items.collect()
}

impl<'t> Item<'t> {
    /// The leftmost column of the block that it makes.
    pub(super) fn level(&self) -> i32 {
        self.indent.min(self.hang)
    }

    pub(super) fn part(&self) -> Option<Part> {
        match self.matter {
            Matter::Line(part, _) => Some(part),
            Matter::Table(..) => None,
        }
    }

    pub(super) fn is(&self, part: Part) -> bool {
        self.part() == Some(part)
    }

    pub(super) fn is_heading(&self) -> bool {
        self.is(Part::Heading) || self.is(Part::Subheading)
    }

    pub(super) fn text(&self) -> Option<Excerpt<'t>> {
        match self.matter {
            Matter::Line(_, text) => Some(text),
            Matter::Table(..) => None,
        }
    }

    pub(super) fn hangs(&self) -> bool {
        self.indent < self.hang
    }

    /// Whether it stands right of a column. Without a gap, an indent of its first line will do.
    pub(super) fn is_right_of(&self, column: i32) -> bool {
        self.level() > column || self.gap == 0 && self.indent > column
    }

    pub(super) fn with_line(&self, part: Part, text: Excerpt<'t>) -> Self {
        Self { matter: Matter::Line(part, text), ..*self }
    }
}
