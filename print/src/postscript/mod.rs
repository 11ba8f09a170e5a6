//! Writes a printout as PostScript level 2, by version 3.0 of the Document Structuring Conventions.
//!
//! The file is ASCII in short lines. A page's text reaches it only as escaped strings.

mod fonts;
mod type1;

use std::fmt::Write;

use crate::frame::{Color, Ink, Mark};
use crate::geometry::{Length, Point, Segment, point};
use crate::printout::Printout;
use crate::runs::{self, Run};
use fonts::Subsets;

/// `F` chooses a font. `T` shows an array of strings and shifts, like PDF's `TJ`.
const PROLOG: &str = "\
%%BeginProlog
%%BeginResource: procset rman 1 0
/rman 16 dict def rman begin
/F {dup 1000 div /unit exch def selectfont} bind def
/T {{dup type /stringtype eq {show} {unit mul 0 rmoveto} ifelse} forall} bind def
/M /moveto load def /L /lineto load def /C /curveto load def /R /rectfill load def
end
%%EndResource
%%EndProlog
";

/// The conventions allow lines of 255 bytes, and a character in a string takes up to four.
const LONGEST_STRING: usize = 32;
const LINE_WIDTH: usize = 80;

pub fn write(printout: &Printout) -> Vec<u8> {
    let mut painter = Painter {
        printout,
        subsets: Subsets::default(),
        out: String::new(),
        font: None,
        color: Color::BLACK,
    };
    for (number, marks) in (1..).zip(&printout.pages) {
        painter.page(number, marks);
    }
    let Painter { subsets, out: pages, .. } = painter;
    let mut out = header(printout, &subsets) + PROLOG;
    let [width, height] = paper_size(printout);
    _ = write!(
        out,
        "%%BeginSetup\nmark {{\n%%BeginFeature: *PageSize {}\n\
         << /PageSize [{width} {height}] >> setpagedevice\n%%EndFeature\n}} stopped cleartomark\n",
        media_name(printout)
    );
    subsets.write(&printout.shaper, &mut out);
    out.extend(["rman begin\n%%EndSetup\n", &pages, "%%Trailer\nend\n%%EOF\n"]);
    out.into_bytes()
}

fn paper_size(printout: &Printout) -> [f32; 2] {
    [printout.paper.width, printout.paper.height].map(|side| side.to_points().round())
}

/// Printers' descriptions spell the names with a capital.
fn media_name(printout: &Printout) -> String {
    let (first, rest) = printout.paper.name().split_at(1);
    first.to_ascii_uppercase() + rest
}

fn header(printout: &Printout, subsets: &Subsets) -> String {
    let title = printout.title.replace('—', "-");
    let title = title.chars().map(|c| u8::try_from(c).ok().filter(|c| (32..127).contains(c)));
    let title: Vec<u8> = title.map(|byte| byte.unwrap_or(b'?')).take(60).collect();
    let [width, height] = paper_size(printout);
    let mut out = format!(
        "%!PS-Adobe-3.0\n%%Creator: rman\n%%Title: {}\n%%LanguageLevel: 2\n\
         %%DocumentData: Clean7Bit\n%%DocumentMedia: {} {width} {height} 0 () ()\n\
         %%BoundingBox: 0 0 {width} {height}\n%%Pages: {}\n%%PageOrder: Ascend\n\
         %%DocumentSuppliedResources: procset rman 1 0\n",
        string(title),
        media_name(printout),
        printout.pages.len()
    );
    subsets.names().for_each(|name| _ = writeln!(out, "%%+ font {name}"));
    out + "%%EndComments\n"
}

/// A string literal.
fn string(bytes: impl IntoIterator<Item = u8>) -> String {
    let mut literal = String::from("(");
    for byte in bytes {
        match byte {
            b'(' | b')' | b'\\' => literal.extend(['\\', byte.into()]),
            b' '..=b'~' if byte != b'%' => literal.push(byte.into()),
            _ => _ = write!(literal, "\\{byte:03o}"),
        }
    }
    literal + ")"
}

struct Painter<'p> {
    printout: &'p Printout<'p>,
    subsets: Subsets<'p>,
    out: String,
    /// The index of the current subset, and its size.
    font: Option<(usize, Length)>,
    color: Color,
}

impl<'p> Painter<'p> {
    /// Each page restores the state that it found, so that pages can be selected and reordered.
    fn page(&mut self, number: usize, marks: &[Mark]) {
        (self.font, self.color) = (None, Color::BLACK);
        _ = writeln!(
            self.out,
            "%%Page: {number} {number}\n%%BeginPageSetup\n/state save def\n%%EndPageSetup"
        );
        for mark in marks {
            match mark.ink {
                Ink::Rule { width, height } => {
                    let corner = self.coordinates(mark.at + point(Length::ZERO, height));
                    _ = writeln!(
                        self.out,
                        "{corner} {} {} R",
                        width.to_points(),
                        height.to_points()
                    );
                }
                Ink::Shape(ref outline) => self.fill(outline, mark.at),
                _ => {}
            }
        }
        runs::of_marks(marks, &self.printout.shaper).iter().for_each(|run| self.show(run));
        self.out.push_str("state restore showpage\n");
    }

    fn coordinates(&self, at: Point) -> String {
        format!("{} {}", at.x.to_points(), (self.printout.paper.height - at.y).to_points())
    }

    fn fill(&mut self, outline: &[Segment], origin: Point) {
        for segment in outline {
            _ = match segment.map(|at| self.coordinates(origin + at)) {
                Segment::Move(to) => writeln!(self.out, "{to} M"),
                Segment::Line(to) => writeln!(self.out, "{to} L"),
                Segment::Curve(points) => writeln!(self.out, "{} C", points.join(" ")),
            };
        }
        self.out.push_str("fill\n");
    }

    fn show(&mut self, run: &Run<'p>) {
        if std::mem::replace(&mut self.color, run.color) != run.color {
            _ = match run.color.parts() {
                [red, green, blue] if red == green && green == blue => {
                    writeln!(self.out, "{red} setgray")
                }
                [red, green, blue] => writeln!(self.out, "{red} {green} {blue} setrgbcolor"),
            };
        }
        _ = writeln!(self.out, "{} M", self.coordinates(run.at));
        let shaper = &self.printout.shaper;
        let steps: Vec<_> = run
            .steps
            .iter()
            .map(|step| (step.shift, self.subsets.add(run.font, step, shaper)))
            .collect();
        for steps in steps.chunk_by(|a, b| a.1.subset == b.1.subset) {
            let font = (steps[0].1.subset, run.size);
            if self.font.replace(font) != Some(font) {
                _ = writeln!(self.out, "/F{} {} F", font.0, run.size.to_points());
            }
            let mut line_start = self.out.len();
            self.out.push('[');
            let strings = steps.chunk_by(|_, &(shift, _)| shift == 0.0);
            for codes in strings.flat_map(|codes| codes.chunks(LONGEST_STRING)) {
                if self.out.len() - line_start > LINE_WIDTH {
                    line_start = self.out.len();
                    self.out.push('\n');
                }
                if codes[0].0 != 0.0 {
                    _ = write!(self.out, "{}", codes[0].0 as i32);
                }
                self.out.push_str(&string(codes.iter().map(|(_, code)| code.byte)));
            }
            self.out.push_str("]T\n");
        }
    }
}
