//! The builder's view of the transcript. It borrows all text, so it can split a line without
//! copying.

use std::ops::Range;

use crate::transcript::{
    Face, Grid, LineKind, Origin, Store, StoredChunk, StoredContent, StyledText,
};
use crate::tree::Alignment;

/// A range of a line, with access to the line's faces and links.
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

    /// The excerpt's bytes in the whole line.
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

    /// Whether the excerpt is one equation and nothing else.
    pub(super) fn is_equation(self) -> bool {
        self.trimmed().as_str() == "\u{fffc}"
    }

    pub(super) fn slice(self, range: Range<usize>) -> Self {
        Self { start: self.start + range.start, end: self.start + range.end, ..self }
    }

    pub(super) fn trimmed(self) -> Self {
        let text = self.as_str().trim_ascii_end();
        self.slice(text.len() - text.trim_ascii_start().len()..text.len())
    }

    /// Splits the excerpt at a byte, and trims both halves.
    pub(super) fn split_at(self, at: usize) -> (Self, Self) {
        (self.slice(0..at).trimmed(), self.slice(at..self.end - self.start).trimmed())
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
pub(super) enum ChunkContent<'t> {
    Line(LineKind, Excerpt<'t>),
    Table(&'t Grid, &'t Store),
    PageBreak,
}

/// A line or a table, or the rest of a line after its tag. The fields are as in [`StoredChunk`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Chunk<'t> {
    pub(super) gap: u32,
    pub(super) indent: i32,
    pub(super) hang: i32,
    pub(super) origin: Origin,
    pub(super) content: ChunkContent<'t>,
}

pub(super) fn all_of<'t>(chunks: &[StoredChunk], store: &'t Store) -> Vec<Chunk<'t>> {
    let chunks = chunks.iter().map(|&StoredChunk { gap, indent, hang, origin, ref content }| {
        let whole = |line| Excerpt::of(store.text_of(line));
        let content = match content {
            // Centred lines are no example, even if they are not filled.
            StoredContent::Line(LineKind::Unfilled, line)
                if origin.alignment != Alignment::Left =>
            {
                ChunkContent::Line(LineKind::Filled, whole(line).trimmed())
            }
            StoredContent::PageBreak => ChunkContent::PageBreak,
            StoredContent::Line(kind @ (LineKind::Unfilled | LineKind::Row), line) => {
                ChunkContent::Line(*kind, whole(line))
            }
            StoredContent::Line(kind, line) => ChunkContent::Line(*kind, whole(line).trimmed()),
            StoredContent::Table(grid) => ChunkContent::Table(&store.grids[*grid as usize], store),
        };
        Chunk { gap, indent, hang, origin, content }
    });
    chunks.collect()
}

impl<'t> Chunk<'t> {
    /// The leftmost column that any of the chunk's lines would start in.
    pub(super) fn level(&self) -> i32 {
        self.indent.min(self.hang)
    }

    pub(super) fn kind(&self) -> Option<LineKind> {
        match self.content {
            ChunkContent::Line(kind, _) => Some(kind),
            ChunkContent::Table(..) | ChunkContent::PageBreak => None,
        }
    }

    pub(super) fn is(&self, kind: LineKind) -> bool {
        self.kind() == Some(kind)
    }

    pub(super) fn is_heading(&self) -> bool {
        self.is(LineKind::Heading) || self.is(LineKind::Subheading)
    }

    pub(super) fn text(&self) -> Option<Excerpt<'t>> {
        match self.content {
            ChunkContent::Line(_, text) => Some(text),
            ChunkContent::Table(..) | ChunkContent::PageBreak => None,
        }
    }

    /// Whether two chunks have the same alignment, and belong to the same part of a document.
    pub(super) fn is_set_like(&self, other: &Self) -> bool {
        (self.origin.alignment, self.origin.part) == (other.origin.alignment, other.origin.part)
    }

    /// Whether the later lines are indented further than the first.
    pub(super) fn hangs(&self) -> bool {
        self.indent < self.hang
    }

    /// Whether the chunk is indented past a column. With no blank line above it, it is enough that
    /// its first line is.
    pub(super) fn is_right_of(&self, column: i32) -> bool {
        self.level() > column || self.gap == 0 && self.indent > column
    }

    pub(super) fn with_line(&self, kind: LineKind, text: Excerpt<'t>) -> Self {
        Self { content: ChunkContent::Line(kind, text), ..*self }
    }
}
