//! What the interpreter hands over: unbroken lines with their indents, and the little that macros
//! know of their meaning.

use std::ops::Range;

use crate::tree::{Alignment, Formula, Role};

/// A page as the interpreter has run it.
#[derive(Debug, Default)]
pub struct Transcript {
    pub heading: PageHeading,
    pub passages: Vec<Passage>,
}

/// The parts of a page's header and footer.
#[derive(Clone, Debug, Default)]
pub struct PageHeading {
    pub title: String,
    pub section: String,
    pub date: String,
    pub source: String,
    pub volume: String,
}

/// A line up to a break, however long, or a table. Indents are in columns.
#[derive(Clone, Debug)]
pub struct Passage {
    /// The blank lines above it. A paragraph macro counts as one even if it leaves none.
    pub gap: u32,
    pub indent: i32,
    /// The indent that its later lines would have.
    pub hang: i32,
    pub content: Content,
}

#[derive(Clone, Debug)]
pub enum Content {
    Line(Part, StyledText),
    Table(Box<Grid>),
}

/// What a line is known to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Filled,
    /// Its spaces count, and it has no tabs.
    Unfilled,
    Heading,
    Subheading,
    Tag,
    /// A row of a list of columns, with a tab between each two cells.
    Row,
}

/// A table whose cells have been run.
#[derive(Clone, Debug, Default)]
pub struct Grid {
    pub has_frame: bool,
    /// How many rows the table itself sets apart as headings.
    pub heading_rows: usize,
    pub rows: Vec<Vec<GridCell>>,
}

#[derive(Clone, Debug)]
pub struct GridCell {
    pub columns: usize,
    pub rows: usize,
    pub alignment: Alignment,
    pub passages: Vec<Passage>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Face {
    pub bold: bool,
    pub italic: bool,
    pub role: Option<Role>,
}

/// What a stretch of text leads to, or stands for.
#[derive(Clone, Debug)]
pub enum Target {
    Address(String),
    /// As `name(section)`.
    Page(String),
    Formula(Formula),
}

#[derive(Clone, Debug, Default)]
pub struct StyledText {
    pub text: String,
    /// Where each face starts. The text is plain before the first.
    pub faces: Vec<(usize, Face)>,
    /// In order, and apart from each other.
    pub targets: Vec<(Range<usize>, Target)>,
}

impl StyledText {
    /// The face at a byte, and where it ends.
    pub(crate) fn face_at(&self, at: usize) -> (Face, usize) {
        let next = self.faces.partition_point(|&(start, _)| start <= at);
        let face = next.checked_sub(1).map_or(Face::default(), |last| self.faces[last].1);
        (face, self.faces.get(next).map_or(self.text.len(), |&(start, _)| start))
    }
}
