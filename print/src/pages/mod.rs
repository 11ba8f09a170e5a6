//! Makes pages of a galley.

mod breaking;
mod margins;

pub use margins::Margins;

use crate::Paper;
use crate::frame::{Frame, Mark};
use crate::galley::{Strip, height_of};
use crate::geometry::{Length, point, pt};
use crate::text::Setter;

/// The space between the text and the footnotes, with a rule in it.
const FOOTNOTE_GAP: Length = pt(14.0);

/// The marks on a page, in reading order, from its top left corner.
pub type Page = Vec<Mark>;

/// Adds pages, without their feet, for all the strips. Even no strips make a page.
pub fn add(
    pages: &mut Vec<Page>,
    strips: Vec<Strip>,
    margins: &Margins,
    paper: Paper,
    text: &mut Setter,
) {
    let counts = breaking::strips_per_page(&strips, paper.text_height());
    let mut strips = strips.into_iter();
    for (number, count) in counts.into_iter().enumerate() {
        let own: Vec<_> = strips.by_ref().take(count).collect();
        let section = own.first().and_then(|strip| strip.section.clone());
        let mut page = margins.head(section.as_deref(), number == 0, paper, text);
        page.overlay(point(paper.side_margin(), paper.end_margin()), body(own, paper));
        page.marks.shrink_to_fit();
        pages.push(page.marks);
    }
}

fn body(mut strips: Vec<Strip>, paper: Paper) -> Frame {
    let footnotes: Vec<_> = strips.iter_mut().flat_map(|strip| strip.footnotes.drain(..)).collect();
    let mut body = Frame::default();
    if let Some(first) = strips.first_mut() {
        first.space_before = Length::ZERO;
        body = first.table_heading.as_deref().cloned().unwrap_or_default();
    }
    stack_onto(&mut body, strips);
    if !footnotes.is_empty() {
        body.descent = paper.text_height() - height_of(&footnotes);
        let rule = Frame::rule(paper.text_width() / 4.0, pt(0.4));
        body.overlay(point(Length::ZERO, body.descent - FOOTNOTE_GAP / 4.0), rule);
        stack_onto(&mut body, footnotes);
    }
    body
}

fn stack_onto(frame: &mut Frame, strips: Vec<Strip>) {
    for strip in strips {
        let baseline = frame.descent + strip.space_before + strip.frame.ascent;
        frame.insert(point(Length::ZERO, baseline), strip.frame);
    }
}
