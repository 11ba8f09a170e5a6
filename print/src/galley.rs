//! The galley: an endless column of strips, which knows where a page may end.

use std::mem;
use std::rc::Rc;

use crate::frame::{Frame, Ink};
use crate::geometry::{Length, point};
use crate::links::Anchor;

/// Whether a page may end before a strip. Where two rules meet, the later variant wins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Break {
    #[default]
    Allowed,
    Encouraged,
    Discouraged,
    /// Only if the strips that must stay together do not fit on a page.
    Forbidden,
    Forced,
}

/// A line of text or a slice of a table, which no page break divides.
#[derive(Default)]
pub struct Strip {
    pub frame: Frame,
    /// It is dropped at the top of a page.
    pub space_before: Length,
    pub break_before: Break,
    /// What goes to the foot of the page that this strip is on.
    pub footnotes: Vec<Strip>,
    /// The heading of its table, which is repeated if a page starts with this strip.
    pub table_heading: Option<Rc<Frame>>,
    /// The heading of its section, for the running head.
    pub section: Option<Rc<str>>,
}

impl Strip {
    pub fn height(&self) -> Length {
        self.space_before + self.frame.height()
    }
}

pub fn height_of(strips: &[Strip]) -> Length {
    strips.iter().map(Strip::height).sum()
}

#[derive(Default)]
pub struct Galley {
    pub strips: Vec<Strip>,
    /// The heading that the next strips stand under.
    pub section: Option<Rc<str>>,
    // These wait for the next strip.
    space: Length,
    page_break: Break,
    anchors: Vec<Anchor>,
    lead: Lead,
}

/// How the next strip follows the last.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Lead {
    #[default]
    Spaced,
    /// Without a space, as a description follows its tag.
    Close,
    /// On the same line, as text follows a bullet.
    Beside,
}

impl Galley {
    /// Asks for a space before the next strip. Of several, the largest counts.
    pub fn space(&mut self, space: Length) {
        self.space = self.space.max(space);
    }

    pub fn page_break(&mut self, rule: Break) {
        self.page_break = self.page_break.max(rule);
    }

    /// Puts an anchor at the top of the next strip.
    pub fn anchor(&mut self, anchor: Anchor) {
        self.anchors.push(anchor);
    }

    /// Keeps the next strip with the last, and drops any space between them. If it is a line of
    /// text and `is_beside`, the two share their baseline.
    pub fn attach_next(&mut self, is_beside: bool) {
        self.lead = if is_beside { Lead::Beside } else { Lead::Close };
    }

    /// Undoes [`Self::attach_next`], if no strip has come since. Returns whether that is so.
    pub fn detach(&mut self) -> bool {
        mem::take(&mut self.lead) != Lead::Spaced
    }

    pub fn push_line(&mut self, mut line: Frame) {
        match self.strips.last_mut() {
            Some(last) if self.lead == Lead::Beside => {
                place_anchors(&mut self.anchors, &mut line);
                last.frame.insert(point(Length::ZERO, Length::ZERO), line);
                (self.lead, self.space, self.page_break) = Default::default();
            }
            _ => self.push(Strip { frame: line, ..Strip::default() }),
        }
    }

    pub fn push(&mut self, mut strip: Strip) {
        if mem::take(&mut self.lead) != Lead::Spaced {
            self.space = Length::ZERO;
            self.page_break(Break::Forbidden);
        }
        place_anchors(&mut self.anchors, &mut strip.frame);
        let space = mem::take(&mut self.space);
        strip.space_before = if self.strips.is_empty() { Length::ZERO } else { space };
        strip.break_before = strip.break_before.max(mem::take(&mut self.page_break));
        strip.section = self.section.clone();
        self.strips.push(strip);
    }

    pub fn finish(mut self) -> Vec<Strip> {
        if let Some(last) = self.strips.last_mut() {
            place_anchors(&mut self.anchors, &mut last.frame);
        }
        self.strips
    }
}

fn place_anchors(anchors: &mut Vec<Anchor>, frame: &mut Frame) {
    for anchor in anchors.drain(..) {
        frame.draw(point(Length::ZERO, -frame.ascent), Ink::Anchor(anchor));
    }
}
