//! What parts of a formatted page mean.

use std::ops::Range;

/// The meaning of a stretch of formatted text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MarkKind {
    /// A section's heading.
    Heading,
    /// A subsection's heading.
    Subheading,
    /// The tag of a paragraph or list item, such as an option's name.
    Tag,
    /// The start of a paragraph without a tag. Its range is empty.
    Paragraph,
    /// A reference to another manual page, such as `ls(1)`.
    Reference,
    /// A link to a web or mail address.
    Link,
}

/// A stretch of a formatted page's text, and what it means.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mark {
    /// What the text is.
    pub kind: MarkKind,
    /// Where it is, in bytes of the plain text. It may span lines.
    pub range: Range<usize>,
    /// A link's address, or a reference's `name(section)`.
    pub target: Option<String>,
}

impl Mark {
    #[doc(hidden)]
    pub fn new(kind: MarkKind, range: Range<usize>, target: Option<String>) -> Self {
        Self { kind, range, target }
    }
}

/// An invisible annotation at one position on a page.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Note {
    /// A mark begins.
    Begin(MarkKind, Option<String>),
    /// The last open mark of this kind ends.
    End(MarkKind),
    /// A terminal hyperlink to this address begins; an empty address ends it.
    Hyperlink(String),
    /// A table, equation or row for the document tree, by a number that only the interpreter
    /// understands.
    Object(u32),
}

/// Pairs the notes of a page into marks, as a driver meets them.
#[derive(Default)]
pub(crate) struct MarkCollector {
    marks: Vec<Mark>,
    open: Vec<usize>,
}

impl MarkCollector {
    /// Marks of one kind do not nest, so this many can be open at once.
    const KINDS: usize = 6;

    /// Handles a note whose position is the current end of `text`.
    pub(crate) fn note(&mut self, note: &Note, text: &[u8]) {
        match note {
            Note::Begin(kind, target) => {
                self.close(*kind, text);
                if *kind != MarkKind::Paragraph {
                    self.open.push(self.marks.len());
                }
                let range = text.len()..text.len();
                self.marks.push(Mark { kind: *kind, range, target: target.clone() });
                debug_assert!(self.open.len() <= Self::KINDS);
            }
            Note::End(kind) => self.close(*kind, text),
            Note::Hyperlink(_) | Note::Object(_) => {}
        }
    }

    fn close(&mut self, kind: MarkKind, text: &[u8]) {
        if let Some(at) = self.open.iter().position(|&open| self.marks[open].kind == kind) {
            let range = &mut self.marks[self.open.remove(at)].range;
            range.end = text.trim_ascii_end().len().max(range.start);
        }
    }

    pub(crate) fn finish(mut self, text: &[u8]) -> Vec<Mark> {
        while let Some(&last) = self.open.last() {
            self.close(self.marks[last].kind, text);
        }
        self.marks
    }
}
