//! The builder's input: a page as unbroken lines with their indents, and the little that macros know
//! of their meaning. The interpreter writes it.
//!
//! Lines own no memory. They index the buffers of one [`Store`], which keeps a line or a table's cell
//! small and spares an allocation for each.

use std::ops::Range;
use std::rc::Rc;

use rman_syntax::PageReference;

use crate::tree::{Alignment, Formula, Role};

/// A page as the interpreter has run it.
#[derive(Debug, Default)]
pub struct Transcript {
    pub heading: PageHeading,
    pub passages: Vec<Passage>,
    pub store: Store,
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

/// The contents of all passages of a page, those in tables too.
#[derive(Debug, Default)]
pub struct Store {
    pub text: String,
    pub faces: Vec<(u32, Face)>,
    pub targets: Vec<(Range<usize>, Target)>,
    pub grids: Vec<Grid>,
}

impl Store {
    pub(crate) fn text_of(&self, line: &Line) -> StyledText<'_> {
        let [text, faces, targets] = [&line.text, &line.faces, &line.targets]
            .map(|own| own.start as usize..own.end as usize);
        StyledText {
            text: self.text.get(text).unwrap_or_default(),
            faces: &self.faces[faces],
            targets: &self.targets[targets],
        }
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
    /// An index of [`Store::grids`].
    Table(u32),
}

/// Where the parts of a [`StyledText`] are in the [`Store`].
#[derive(Clone, Debug)]
pub struct Line {
    pub text: Range<u32>,
    pub faces: Range<u32>,
    pub targets: Range<u32>,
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
#[derive(Debug, Default)]
pub struct Grid {
    pub has_frame: bool,
    /// How many rows the table itself sets apart as headings.
    pub heading_rows: usize,
    /// The passages of all cells, in order.
    pub passages: Vec<Passage>,
    /// Row by row, each cell with the range of its passages.
    pub cells: Vec<(CellShape, Range<u32>)>,
    /// For each row, the number of cells up to its end.
    pub row_ends: Vec<u32>,
}

impl Grid {
    /// Makes a cell of the passages that were added since the last cell.
    pub fn end_cell(&mut self, shape: CellShape) {
        let start = self.cells.last().map_or(0, |(_, passages)| passages.end);
        self.cells.push((shape, start..self.passages.len() as u32));
    }

    /// Makes a row of the cells that were added since the last row.
    pub fn end_row(&mut self) {
        self.row_ends.push(self.cells.len() as u32);
    }
}

/// How many columns and rows a cell spans, and where its text stands.
#[derive(Clone, Copy, Debug)]
pub struct CellShape {
    pub columns: u32,
    pub rows: u32,
    pub alignment: Alignment,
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
    Page(PageReference),
    Formula(Rc<Formula>),
}

/// A line, in which places count from its own start.
#[derive(Clone, Copy, Debug, Default)]
pub struct StyledText<'t> {
    pub text: &'t str,
    /// Where each face starts. The text is plain before the first.
    pub faces: &'t [(u32, Face)],
    /// In order, and apart from each other.
    pub targets: &'t [(Range<usize>, Target)],
}

impl StyledText<'_> {
    /// The face at a byte, and where it ends.
    pub(crate) fn face_at(&self, at: usize) -> (Face, usize) {
        let next = self.faces.partition_point(|&(start, _)| start as usize <= at);
        let face = next.checked_sub(1).map_or(Face::default(), |last| self.faces[last].1);
        (face, self.faces.get(next).map_or(self.text.len(), |&(start, _)| start as usize))
    }
}
