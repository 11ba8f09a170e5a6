//! The content stream of a page.

use pdf_writer::{Content, Name, Str, TextStr};

use super::fonts::{self, Subsets};
use super::tags::Tags;
use super::{COMPACT, File};
use crate::font::FontId;
use crate::frame::{Color, Ink, Mark};
use crate::geometry::{Length, Point, Segment, point};
use crate::runs::{self, Run, Step};

pub fn of_page<'p>(
    page: usize,
    file: &File<'p>,
    subsets: &mut Subsets<'p>,
    tags: &mut Tags,
) -> Vec<u8> {
    let content = Content::with_settings(COMPACT);
    let mut painter = Painter { file, subsets, content, font: None, color: Color::BLACK };
    let is_visible =
        |mark: &Mark| matches!(mark.ink, Ink::Text(_) | Ink::Rule { .. } | Ink::Shape(_));
    let groups = file.printout.pages[page].chunk_by(|a, b| a.element == b.element);
    for marks in groups.filter(|marks| marks.iter().any(is_visible)) {
        match marks[0].element {
            Some(element) => {
                let (role, number) = tags.add_content(element, page);
                painter
                    .content
                    .begin_marked_content_with_properties(role)
                    .properties()
                    .identify(number);
            }
            None => _ = painter.content.begin_marked_content(Name(b"Artifact")),
        }
        painter.paint(marks);
        painter.content.end_marked_content();
    }
    painter.content.finish().into_vec()
}

struct Painter<'a, 'p> {
    file: &'a File<'p>,
    subsets: &'a mut Subsets<'p>,
    content: Content,
    font: Option<(FontId, Length)>,
    color: Color,
}

impl<'p> Painter<'_, 'p> {
    fn paint(&mut self, marks: &[Mark]) {
        for mark in marks {
            match mark.ink {
                Ink::Rule { width, height } => {
                    let [x, y] = self.file.coordinates(mark.at + point(Length::ZERO, height));
                    self.set_color(Color::BLACK);
                    self.content.rect(x, y, width.to_points(), height.to_points()).fill_nonzero();
                }
                Ink::Shape(ref outline) => self.fill(outline, mark.at),
                _ => {}
            }
        }
        let runs = runs::of_marks(marks, &self.file.printout.shaper);
        if !runs.is_empty() {
            self.content.begin_text();
            let mut origin = [0.0; 2];
            for run in &runs {
                let at = self.file.coordinates(run.at);
                let [x, y] = [0, 1].map(|axis| ((at[axis] - origin[axis]) * 100.0).round() / 100.0);
                self.content.next_line(x, y);
                origin = at;
                self.show(run);
            }
            self.content.end_text();
        }
    }

    fn fill(&mut self, outline: &[Segment], origin: Point) {
        self.set_color(Color::BLACK);
        for segment in outline {
            match segment.map(|at| self.file.coordinates(origin + at)) {
                Segment::Move([x, y]) => self.content.move_to(x, y),
                Segment::Line([x, y]) => self.content.line_to(x, y),
                Segment::Curve([[a, b], [c, d], [x, y]]) => self.content.cubic_to(a, b, c, d, x, y),
            };
        }
        self.content.fill_nonzero();
    }

    fn set_color(&mut self, color: Color) {
        if std::mem::replace(&mut self.color, color) != color {
            match color.parts() {
                // Printers mix a grey that is given in RGB from coloured inks.
                [red, green, blue] if red == green && green == blue => {
                    self.content.set_fill_gray(red)
                }
                [red, green, blue] => self.content.set_fill_rgb(red, green, blue),
            };
        }
    }

    fn show(&mut self, run: &Run<'p>) {
        self.set_color(run.color);
        if self.font.replace((run.font, run.size)) != Some((run.font, run.size)) {
            self.content
                .set_font(Name(fonts::resource_name(run.font).as_bytes()), run.size.to_points());
        }
        let subset = self.subsets.of(run.font);
        let steps: Vec<_> = run.steps.iter().map(|step| (step, subset.add(step))).collect();
        for steps in steps.chunk_by(|a, b| a.1.copies_right && b.1.copies_right) {
            let (Step { text, .. }, code) = steps[0];
            if !code.copies_right {
                let mut span = self.content.begin_marked_content_with_properties(Name(b"Span"));
                span.properties().actual_text(TextStr(text));
            }
            let mut operator = self.content.show_positioned();
            let mut items = operator.items();
            for string in steps.chunk_by(|_, (next, _)| next.shift == 0.0) {
                if string[0].0.shift != 0.0 {
                    items.adjust(-string[0].0.shift);
                }
                let bytes: Vec<_> =
                    string.iter().flat_map(|(_, code)| code.id.to_be_bytes()).collect();
                items.show(Str(&bytes));
            }
            drop(items);
            drop(operator);
            if !code.copies_right {
                self.content.end_marked_content();
            }
        }
    }
}
