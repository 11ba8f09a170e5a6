//! Text that is collected unfilled, to be measured or trimmed before it joins the line.

use rman_layout::{Adjustment, Columns, Diverted, Item, Node};

use super::{lists, phrase};
use crate::Problem;
use crate::packages::Roff;
use crate::roff::Outside;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    Enclosure,
    Tag,
    Measurement,
}

/// A box that is being filled, and the settings outside it.
#[derive(Debug)]
pub(super) struct OpenBox {
    purpose: Purpose,
    outside: Outside,
}

pub(super) fn begin(roff: &mut Roff, purpose: Purpose) {
    let outside = roff.begin_box();
    roff.mdoc_mut().boxes.push(OpenBox { purpose, outside });
    roff.leave_line_open();
}

pub(super) fn innermost(roff: &Roff) -> Option<Purpose> {
    roff.mdoc().boxes.last().map(|open| open.purpose)
}

/// Ends the innermost box if it has this purpose. The content lacks its final newline.
pub(super) fn end(roff: &mut Roff, purpose: Purpose) -> Option<Diverted> {
    let open = roff.mdoc_mut().boxes.pop_if(|open| open.purpose == purpose)?;
    let mut content = roff.end_box(open.outside);
    content.nodes.pop();
    Some(content)
}

/// Sets a box's content as if it were typed, with spaces that stretch.
pub(super) fn refill(roff: &mut Roff, nodes: &[Node]) {
    roff.spend(nodes.len());
    let is_in_word = |node: &Node| {
        node.as_glyph().is_some() || matches!(node.item(), Item::Dummy | Item::HyphenInhibitor)
    };
    for run in nodes.split_inclusive(|node| !is_in_word(node)) {
        let Some((&last, glyphs)) = run.split_last() else { continue };
        roff.add_nodes(glyphs);
        match (last.item(), last.as_raw()) {
            (_, Some(b'\t')) => roff.tab(),
            (_, Some(_)) => {}
            (Item::FrozenSpace(Columns(count @ 1..)), _) => {
                (0..count).for_each(|_| roff.word_space())
            }
            _ => roff.replay_node(last),
        }
        roff.attend();
    }
}

/// A box's lines filled into as few as the page's width allows.
pub(super) fn joined(roff: &mut Roff, nodes: &[Node]) -> Diverted {
    begin(roff, Purpose::Measurement);
    let adjustment = roff.settings().adjustment;
    roff.set_fill(true);
    roff.set_adjustment(Adjustment::LEFT);
    phrase::suspend_hyphenation(roff);
    refill(roff, nodes);
    let content = end(roff, Purpose::Measurement).unwrap_or_default();
    roff.set_adjustment(adjustment);
    content
}

/// Ends every box, so that the text of an unclosed enclosure or tag is not lost.
pub(in crate::packages) fn close_all(roff: &mut Roff) {
    while let Some(purpose) = innermost(roff) {
        // A sample of `-width` may hold any macro, and ends its own boxes.
        if purpose == Purpose::Measurement {
            return;
        } else if purpose == Purpose::Tag {
            lists::end_finished_tag(roff);
        } else if let Some(content) = end(roff, purpose) {
            roff.warn(Problem::UnclosedEnclosure);
            refill(roff, &content.nodes);
        }
    }
}
