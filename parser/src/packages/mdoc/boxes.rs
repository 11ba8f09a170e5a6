//! Boxes: text that is collected apart from the pending line, without filling.
//!
//! mdoc uses a box to measure a list's tag, and to drop the space before a closing bracket.

use rman_layout::{Adjustment, Change, Diverted, Node, SuspendedLayout};

use super::{lists, phrase};
use crate::Problem;
use crate::packages::Roff;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    Enclosure,
    Tag,
    Measurement,
}

/// A box that is being collected, and the settings to restore at its end.
#[derive(Debug)]
pub(super) struct OpenBox {
    purpose: Purpose,
    outside: SuspendedLayout,
}

pub(super) fn begin(roff: &mut Roff, purpose: Purpose) {
    let outside = roff.begin_box();
    roff.mdoc_mut().boxes.push(OpenBox { purpose, outside });
    roff.run_joining_newline();
}

pub(super) fn innermost(roff: &Roff) -> Option<Purpose> {
    roff.mdoc().boxes.last().map(|open| open.purpose)
}

/// Ends the innermost box if it has this purpose. The content lacks its final newline.
pub(super) fn end(roff: &mut Roff, purpose: Purpose) -> Option<Diverted> {
    let open = roff.mdoc_mut().boxes.pop_if(|open| open.purpose == purpose)?;
    let mut content = roff.run_box_end(open.outside);
    content.nodes.pop();
    Some(content)
}

/// Fills the lines of a box into as few lines as the line length allows.
pub(super) fn joined(roff: &mut Roff, nodes: &[Node]) -> Diverted {
    begin(roff, Purpose::Measurement);
    let adjustment = roff.settings().adjustment();
    roff.change(Change::Fill(true));
    roff.change(Change::Adjustment(Adjustment::LEFT));
    phrase::suspend_hyphenation(roff);
    roff.run_box_content(nodes);
    let content = end(roff, Purpose::Measurement).unwrap_or_default();
    roff.change(Change::Adjustment(adjustment));
    content
}

/// Ends every box, so that the text of an unclosed enclosure or tag is not lost.
pub(in crate::packages) fn close_all(roff: &mut Roff) {
    while let Some(purpose) = innermost(roff) {
        // A box that measures a `-width` sample is ended by the code that opened it, whatever
        // macros the sample calls.
        if purpose == Purpose::Measurement {
            return;
        } else if purpose == Purpose::Tag {
            lists::end_finished_tag(roff);
        } else if let Some(content) = end(roff, purpose) {
            roff.warn(Problem::UnclosedEnclosure);
            roff.run_box_content(&content.nodes);
        }
    }
}
