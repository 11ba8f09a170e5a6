//! Examples and other text whose spaces count.

use rman_document::tree::Inline;

use super::{Column, Stacker};
use crate::font::Face;
use crate::frame::{Color, Ink};
use crate::galley::Break;
use crate::geometry::{Length, Segment, point};
use crate::structure::Role;
use crate::text::{Kind, TextStyle};

/// The indent of an example among prose, and the space above and below it, in ems.
const INDENT: f32 = 1.4;
const SPACE: f32 = 0.65;
/// How far an example shrinks to keep its lines whole. A line that is still too long is wrapped.
const LEAST_SCALE: f32 = 0.76;
/// An example of up to this many lines is kept on one page, if that leaves no large gap.
const SHORT: usize = 10;

impl Stacker<'_> {
    pub(super) fn example(&mut self, text: &[Inline], column: Column) {
        let lines: Vec<_> = text.split(|inline| *inline == Inline::Break).collect();
        let indent = if column.kind == Kind::Prose { column.em * INDENT } else { Length::ZERO };
        let (column, style) = self.fit_example(&lines, column.indented(indent));
        self.galley.space(column.em * SPACE);
        let element = self.text.structure.add(Role::P, column.parent);
        let element = self.text.structure.add(Role::Code, element);
        let cell = self.text.label("0", Face::FIXED, style.size, Color::BLACK).width;
        let mut blank = Length::ZERO;
        for (number, line) in lines.iter().enumerate() {
            let paragraph = self.text.paragraph(line, style);
            if paragraph.natural_width() == Length::ZERO {
                blank += style.size * 0.8;
                continue;
            }
            if number > 0 && (number == 1 || number + 1 == lines.len()) {
                self.galley.page_break(Break::Forbidden);
            } else if number > 0 && (lines.len() <= SHORT || blank == Length::ZERO) {
                self.galley.page_break(Break::Discouraged);
            }
            self.galley.space(std::mem::take(&mut blank));

            let measure = column.hanging(cell * (indent_of(line) + 2) as f32);
            let mut pieces = self.text.lines(paragraph, measure, element);
            let x = measure.left + (measure.hanging - cell * 2.0).max(Length::ZERO);
            for piece in pieces.iter_mut().skip(1).filter(|_| measure.hanging >= cell) {
                piece.frame.draw(point(x, Length::ZERO), continuation_arrow(cell));
            }
            self.push_lines(pieces);
        }
        self.galley.space(column.em * SPACE);
    }

    /// Makes room for the longest line that can be kept whole: first by shrinking the text a
    /// little, then by giving up the indent, and then by shrinking it more.
    fn fit_example(&mut self, lines: &[&[Inline]], column: Column) -> (Column, TextStyle) {
        let style = column.style(Kind::Example);
        let most = (column.left + column.width) / LEAST_SCALE;
        let widths = lines.iter().map(|line| self.text.paragraph(line, style).natural_width());
        let widest = widths.filter(|&width| width <= most).fold(column.width, Length::max);
        let column = column.widened_for(widest * 0.88);
        (column, TextStyle { size: style.size * (column.width / widest), ..style })
    }
}

/// The number of spaces that a line starts with.
fn indent_of(line: &[Inline]) -> usize {
    let Some(Inline::Text(run)) = line.first() else { return 0 };
    run.text.len() - run.text.trim_start_matches(' ').len()
}

/// The bent arrow before the rest of a wrapped line. It is drawn, and so not copied with the text.
fn continuation_arrow(cell: Length) -> Ink {
    #[rustfmt::skip]
    let corners = [
        (0.2, 1.1), (0.28, 1.1), (0.28, 0.49), (0.85, 0.49), (0.85, 0.7),
        (1.3, 0.45), (0.85, 0.2), (0.85, 0.41), (0.2, 0.41),
    ];
    Ink::Shape(Segment::polygon(corners.map(|(x, y)| point(cell * x, cell * -y))))
}
