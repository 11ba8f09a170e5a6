//! The builder's input: a page as unbroken lines with their indents, and the little that macros
//! know of their meaning. The interpreter writes it.
//!
//! A line or a table is a [`StoredChunk`]. Chunks own no memory: they index the buffers of one
//! [`Store`], which keeps a table's cell small and spares an allocation for each line.

use std::ops::Range;
use std::rc::Rc;

use rman_syntax::PageReference;

use crate::tree::{
    Alignment, Color, Formula, InsetRole, ParagraphRole, Position, Role, Rules, Run, Size,
};

/// A page as the interpreter has run it.
#[derive(Debug, Default)]
pub struct Transcript {
    pub heading: PageHeading,
    pub chunks: Vec<StoredChunk>,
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

/// The contents of all chunks of a page, those in tables too.
#[derive(Debug, Default)]
pub struct Store {
    pub text: String,
    pub faces: Vec<(u32, Face)>,
    pub targets: Vec<(Range<usize>, LinkTarget)>,
    pub grids: Vec<Grid>,
}

impl Store {
    pub(crate) fn text_of(&self, line: &LineRanges) -> StyledText<'_> {
        let [text, faces, targets] = [&line.text, &line.faces, &line.targets]
            .map(|own| own.start as usize..own.end as usize);
        StyledText {
            text: self.text.get(text).unwrap_or_default(),
            faces: &self.faces[faces],
            targets: &self.targets[targets],
        }
    }
}

/// A table, or a line of any length up to the next forced break. A paragraph is thus one line.
/// Indents are in columns.
#[derive(Clone, Debug)]
pub struct StoredChunk {
    /// The number of blank lines above the chunk. A paragraph macro counts as one even if it leaves
    /// none.
    pub gap: u32,
    pub indent: i32,
    /// The hanging indent: where a terminal would start the second and later lines of this chunk.
    pub hang: i32,
    pub origin: Origin,
    pub content: StoredContent,
}

/// Where a chunk comes from, and how it was set.
#[derive(Clone, Copy, Debug, Default)]
pub struct Origin {
    /// Its line in the source.
    pub line: u32,
    pub alignment: Alignment,
    pub part: Part,
    /// How many columns of its indent are spaces that were typed before its text.
    pub leading_spaces: u8,
}

/// A part of a document in ms or me.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Part {
    #[default]
    Body,
    /// A heading and its level. That of a chapter is 0.
    Heading(u8),
    Paragraph(ParagraphRole),
    /// The number tells an inset from the one before it.
    Inset(InsetRole, u8),
}

#[derive(Clone, Debug)]
pub enum StoredContent {
    Line(LineKind, LineRanges),
    /// An index of [`Store::grids`].
    Table(u32),
    PageBreak,
}

/// Where the parts of a [`StyledText`] are in the [`Store`].
#[derive(Clone, Debug)]
pub struct LineRanges {
    pub text: Range<u32>,
    pub faces: Range<u32>,
    pub targets: Range<u32>,
}

/// What the macros have said of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineKind {
    /// Running text, which a terminal would wrap. A tab is followed by spaces up to its stop.
    Filled,
    /// Preformatted text. Its spaces are kept, and its tabs have become spaces.
    Unfilled,
    Heading,
    Subheading,
    /// The term of an entry, such as `-a, --all`.
    Tag,
    /// A row of a list of columns, with a tab between each two cells.
    Row,
}

/// A table whose cells the interpreter has run.
#[derive(Debug, Default)]
pub struct Grid {
    pub has_frame: bool,
    pub is_centered: bool,
    /// How many rows the table itself sets apart as headings.
    pub heading_rows: usize,
    /// The chunks of all cells, in order.
    pub chunks: Vec<StoredChunk>,
    /// The cells, row by row, each with the range of its chunks.
    pub cells: Vec<(CellShape, Range<u32>)>,
    /// For each row, the number of cells up to its end.
    pub row_ends: Vec<u32>,
}

impl Grid {
    /// Makes a cell of the chunks that were added since the last cell.
    pub fn end_cell(&mut self, shape: CellShape) {
        let start = self.cells.last().map_or(0, |(_, chunks)| chunks.end);
        self.cells.push((shape, start..self.chunks.len() as u32));
    }

    /// Makes a row of the cells that were added since the last row.
    pub fn end_row(&mut self) {
        self.row_ends.push(self.cells.len() as u32);
    }
}

/// How many columns and rows a cell spans, and how it is set: see [`crate::tree::Cell`].
#[derive(Clone, Copy, Debug, Default)]
pub struct CellShape {
    pub columns: u32,
    pub rows: u32,
    pub alignment: Alignment,
    pub decimals: Option<u8>,
    pub rules: Rules,
}

/// The style of a stretch of text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Face {
    pub bold: bool,
    pub italic: bool,
    pub role: Option<Role>,
    pub position: Position,
    pub size: Size,
    pub color: Option<Color>,
}

impl Face {
    /// The face with only what a terminal shows or mdoc has said: its font and role.
    pub fn font(self) -> Self {
        Self { bold: self.bold, italic: self.italic, role: self.role, ..Self::default() }
    }

    pub(crate) fn of(run: &Run) -> Self {
        let Run { bold, italic, role, position, size, color, .. } = *run;
        Self { bold, italic, role, position, size, color }
    }

    pub(crate) fn run(self, text: String) -> Run {
        let Self { bold, italic, role, position, size, color } = self;
        Run { text, bold, italic, role, position, size, color, target: None }
    }

    pub(crate) fn has_font(self) -> bool {
        self.bold || self.italic || self.role.is_some()
    }
}

/// Where a stretch of text links to, or the equation that it stands for.
#[derive(Clone, Debug)]
pub enum LinkTarget {
    Address(String),
    Page(PageReference),
    Formula(Rc<Formula>),
}

/// A line with its faces and links. Their offsets count from the start of the line.
#[derive(Clone, Copy, Debug, Default)]
pub struct StyledText<'t> {
    pub text: &'t str,
    /// Where each face starts. The text is plain before the first.
    pub faces: &'t [(u32, Face)],
    /// The links and equations, in order. They do not overlap.
    pub targets: &'t [(Range<usize>, LinkTarget)],
}

impl StyledText<'_> {
    /// The face at a byte, and where it ends.
    pub(crate) fn face_at(&self, at: usize) -> (Face, usize) {
        let next = self.faces.partition_point(|&(start, _)| start as usize <= at);
        let face = next.checked_sub(1).map_or(Face::default(), |last| self.faces[last].1);
        (face, self.faces.get(next).map_or(self.text.len(), |&(start, _)| start as usize))
    }
}
