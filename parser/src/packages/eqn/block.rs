//! A box: a part of an equation that has been laid out, with its size.
//!
//! Sizes are computed in basic units, but each motion is rounded to whole cells. As in groff, most
//! subscripts and superscripts therefore stay on the baseline, and a box may take more or fewer
//! cells than its width.

use std::fmt::Write;

use super::formula::AlignmentPoint;

pub(super) const CELL: i64 = 24;
pub(super) const LINE: i64 = 40;

/// Converts hundredths of an em to basic units. On a terminal, an em is one cell.
pub(super) fn em(hundredths: i32) -> i64 {
    i64::from(hundredths) * CELL / 100
}

/// `distance` divided by `step`, rounded to the nearest whole number, with halves going towards
/// zero.
pub(super) fn steps(distance: i64, step: i64) -> i64 {
    (distance + (step / 2 - 1) * distance.signum()) / step
}

/// A piece of roff text, at a position in cells right of the box's start and lines below its
/// baseline. Empty text stands for a motion.
#[derive(Clone, Debug, Default)]
struct Placed {
    column: i64,
    line: i64,
    cells: i64,
    text: String,
    /// Whether the piece lies above or below the main row, so that a line may not break or stretch
    /// in it.
    is_laid_over: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct MathBox {
    pieces: Vec<Placed>,
    /// The cells by which the box moves the position right. Rounding can make this differ from
    /// `width`.
    pub advance: i64,
    pub width: i64,
    pub height: i64,
    pub depth: i64,
    /// How far a subscript is moved left, under the box.
    pub kern: i64,
    /// The box's `mark` or `lineup`, and its distance from the box's start.
    pub tab: Option<(AlignmentPoint, i64)>,
}

impl MathBox {
    pub fn of_width(width: i64) -> Self {
        Self { width, ..Self::default() }
    }

    pub fn of_text(text: String, cells: i64) -> Self {
        let piece = Placed { column: 0, line: 0, cells, text, is_laid_over: false };
        Self { pieces: vec![piece], advance: cells, ..Self::of_width(cells * CELL) }
    }

    /// The number of pieces, which measures the work of moving or writing the box.
    pub fn size(&self) -> usize {
        self.pieces.len()
    }

    pub fn bytes(&self) -> usize {
        self.pieces.iter().map(|piece| piece.text.len() + size_of::<Placed>()).sum()
    }

    /// Moves the box's end right by a distance in basic units.
    pub fn skip(&mut self, distance: i64) {
        self.advance += steps(distance, CELL);
        self.pieces.push(Placed { column: self.advance, ..Placed::default() });
    }

    fn add(&mut self, mut other: Self, right: i64, down: i64, is_laid_over: bool) {
        let (column, line) = (self.advance + steps(right, CELL), steps(down, LINE));
        for piece in &mut other.pieces {
            (piece.column, piece.line) = (piece.column + column, piece.line + line);
            piece.is_laid_over |= is_laid_over;
        }
        if self.pieces.is_empty() {
            self.pieces = other.pieces;
        } else {
            self.pieces.append(&mut other.pieces);
        }
    }

    /// Draws another box at an offset from this one's end, without moving the end.
    pub fn lay_over(&mut self, other: Self, right: i64, down: i64) {
        self.add(other, right, down, true);
    }

    /// Draws another box at this one's end, `down` units lower, and moves the end past it.
    pub fn continue_with(&mut self, other: Self, down: i64) {
        let advance = other.advance;
        self.add(other, 0, down, false);
        self.advance += advance;
    }

    /// Like [`Self::continue_with`] on the baseline, and also grows this box's size to hold the
    /// other.
    pub fn append(&mut self, other: Self) {
        self.tab = self.tab.or(other.tab.map(|(tab, at)| (tab, self.width + at)));
        self.width += other.width;
        (self.height, self.depth) = (self.height.max(other.height), self.depth.max(other.depth));
        self.kern = other.kern;
        self.continue_with(other, 0);
    }

    /// An empty box of the same size.
    pub fn outline(&self) -> Self {
        Self { pieces: Vec::new(), advance: 0, ..*self }
    }

    /// Appends the roff text that draws the box and leaves the position at its end.
    pub fn write(&self, text: &mut String) {
        let mut end = (0, 0);
        for run in self.pieces.chunk_by(|a, b| a.is_laid_over == b.is_laid_over) {
            let shown = run.iter().filter(|piece| !piece.text.is_empty());
            if run[0].is_laid_over {
                let mut inner_end = end;
                text.push_str(r"\Z\(rh");
                shown.for_each(|piece| piece.write(text, &mut inner_end));
                text.push_str(r"\(rh");
                continue;
            }
            let mut may_end_sentence = false;
            for piece in run {
                if !piece.text.is_empty() {
                    piece.write(text, &mut end);
                    may_end_sentence |= piece.text.contains(['.', '?', '!']);
                } else if std::mem::take(&mut may_end_sentence) {
                    // In groff, a motion after a full stop keeps the sentence from ending, even if
                    // it rounds to nothing.
                    text.push_str(r"\&");
                }
            }
        }
        write_motion(text, end, (self.advance, 0));
    }
}

impl Placed {
    fn write(&self, text: &mut String, end: &mut (i64, i64)) {
        write_motion(text, *end, (self.column, self.line));
        text.push_str(&self.text);
        *end = (self.column + self.cells, self.line);
    }
}

fn write_motion(text: &mut String, from: (i64, i64), to: (i64, i64)) {
    /// No line or page is longer.
    const FARTHEST: i64 = i16::MAX as i64;
    for (escape, count, step) in [('v', to.1 - from.1, LINE), ('h', to.0 - from.0, CELL)] {
        if count != 0 {
            let _ = write!(text, r"\{escape}'{}u'", count.clamp(-FARTHEST, FARTHEST) * step);
        }
    }
}
