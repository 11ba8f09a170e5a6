//! Text that is collected unfilled, to be measured or trimmed before it joins the line.

use rman_layout::{Adjustment, Centering, Columns, Diverted, Item, Node, Setting, Style};

use super::{leave_line_open, lists, phrase};
use crate::roff::Interpreter;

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
    fill: bool,
    indent: Setting<Columns>,
    temporary_indent: Option<Columns>,
    centering: Centering,
    styles: [Style; 2],
}

pub(super) fn begin(roff: &mut Interpreter, purpose: Purpose) {
    roff.begin_diversion(true);
    let env = &mut roff.typesetter.env;
    roff.mdoc.boxes.push(OpenBox {
        purpose,
        fill: std::mem::take(&mut env.settings.fill),
        indent: std::mem::take(&mut env.settings.indent),
        temporary_indent: env.settings.temporary_indent.take(),
        centering: std::mem::take(&mut env.centering),
        styles: env.settings.styles(),
    });
    leave_line_open(roff);
}

pub(super) fn innermost(roff: &Interpreter) -> Option<Purpose> {
    roff.mdoc.boxes.last().map(|open| open.purpose)
}

/// Ends the innermost box if it has this purpose. The content lacks its final newline.
pub(super) fn end(roff: &mut Interpreter, purpose: Purpose) -> Option<Diverted> {
    let outside = roff.mdoc.boxes.pop_if(|open| open.purpose == purpose)?;
    roff.break_line();
    let mut content = roff.end_diversion();
    content.nodes.pop();
    let env = &mut roff.typesetter.env;
    env.centering = outside.centering;
    env.settings.fill = outside.fill;
    env.settings.indent = outside.indent;
    env.settings.temporary_indent = outside.temporary_indent;
    env.settings.set_styles(outside.styles);
    Some(content)
}

/// Sets a box's content as if it were typed, with spaces that stretch.
pub(super) fn refill(roff: &mut Interpreter, nodes: &[Node]) {
    roff.spend(nodes.len());
    let is_in_word = |node: &Node| {
        node.as_glyph().is_some() || matches!(node.item(), Item::Dummy | Item::HyphenInhibitor)
    };
    for run in nodes.split_inclusive(|node| !is_in_word(node)) {
        let Some((&last, glyphs)) = run.split_last() else { continue };
        roff.typesetter.add_nodes(glyphs);
        match (last.item(), last.as_raw()) {
            (_, Some(b'\t')) => roff.typesetter.tab(None),
            (_, Some(_)) => {}
            (Item::FrozenSpace(Columns(count @ 1..)), _) => {
                (0..count).for_each(|_| roff.typesetter.space())
            }
            _ => roff.typesetter.replay_node(last),
        }
        roff.attend();
    }
}

/// A box's lines filled into as few as the page's width allows.
pub(super) fn joined(roff: &mut Interpreter, nodes: &[Node]) -> Diverted {
    begin(roff, Purpose::Measurement);
    let settings = &mut roff.typesetter.env.settings;
    settings.fill = true;
    let adjustment = std::mem::replace(&mut settings.adjustment, Adjustment::LEFT);
    phrase::suspend_hyphenation(roff);
    refill(roff, nodes);
    let content = end(roff, Purpose::Measurement).unwrap_or_default();
    roff.typesetter.env.settings.adjustment = adjustment;
    content
}

/// Ends every box, so that the text of an unclosed enclosure or tag is not lost.
pub(crate) fn close_all(roff: &mut Interpreter) {
    while let Some(purpose) = innermost(roff) {
        // A sample of `-width` may hold any macro, and ends its own boxes.
        if purpose == Purpose::Measurement {
            return;
        } else if purpose == Purpose::Tag {
            lists::end_finished_tag(roff);
        } else if let Some(content) = end(roff, purpose) {
            super::complain(roff, "an enclosure is not closed");
            refill(roff, &content.nodes);
        }
    }
}
