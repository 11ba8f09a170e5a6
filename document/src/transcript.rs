//! What the interpreter hands over: unbroken lines with their indents, and the little that macros
//! know of their meaning.

use std::ops::Range;

use crate::tree::{Alignment, Formula, Role};

/// A page as the interpreter has run it.
#[derive(Debug, Default)]
pub struct Transcript {
    pub heading: PageHeading,
    pub passages: Passages,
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

/// Passages, and the texts and faces of all their lines. Giving each line buffers of its own would
/// take a twentieth of the time of HTML.
#[derive(Clone, Debug, Default)]
pub struct Passages {
    pub list: Vec<Passage>,
    pub text: String,
    pub faces: Vec<(usize, Face)>,
}

impl Passages {
    pub(crate) fn text_of<'t>(&'t self, line: &'t Line) -> StyledText<'t> {
        let text = self.text.get(line.text.clone()).unwrap_or_default();
        StyledText { text, faces: &self.faces[line.faces.clone()], targets: &line.targets }
    }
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
    Line(Part, Line),
    Table(Box<Grid>),
}

/// Where a [`StyledText`] is in its [`Passages`].
#[derive(Clone, Debug)]
pub struct Line {
    pub text: Range<usize>,
    pub faces: Range<usize>,
    pub targets: Vec<(Range<usize>, Target)>,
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
    pub passages: Passages,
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

/// A line, in which places count from its own start.
#[derive(Clone, Copy, Debug, Default)]
pub struct StyledText<'t> {
    pub text: &'t str,
    /// Where each face starts. The text is plain before the first.
    pub faces: &'t [(usize, Face)],
    /// In order, and apart from each other.
    pub targets: &'t [(Range<usize>, Target)],
}

impl StyledText<'_> {
    /// The face at a byte, and where it ends.
    pub(crate) fn face_at(&self, at: usize) -> (Face, usize) {
        let next = self.faces.partition_point(|&(start, _)| start <= at);
        let face = next.checked_sub(1).map_or(Face::default(), |last| self.faces[last].1);
        (face, self.faces.get(next).map_or(self.text.len(), |&(start, _)| start))
    }
}
