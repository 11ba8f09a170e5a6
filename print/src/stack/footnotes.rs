//! Footnotes, which go to the foot of the page that has their mark.

use rman_document::tree::Block;

use super::{Column, Stacker};
use crate::frame::{Ink, Mark};
use crate::galley::{Strip, height_of};
use crate::links::{Anchor, Target};
use crate::structure::Role;
use crate::text::Kind;

/// The size of a footnote, relative to that of text.
const SIZE: f32 = 0.84;
/// How many strips before a footnote its mark is looked for.
const REACH: usize = 200;

impl Stacker<'_> {
    /// Hands a footnote to the line that has its mark. It stays in the text if that line would then
    /// need half a page, or if it is part of a cell or has footnotes itself.
    pub(super) fn footnote(&mut self, blocks: &[Block], id: Option<&str>, column: Column) {
        let anchor = id.map(|id| self.text.links.anchor(id));
        let element = self.text.structure.add(Role::Note, column.parent);
        let own = if column.kind == Kind::Cell { column } else { self.whole_page(element) };
        let mut note = self.aside(|stacker| {
            anchor.into_iter().for_each(|anchor| stacker.galley.anchor(anchor));
            stacker.blocks(blocks, Column { em: own.em * SIZE, ..own.within(element) });
        });
        let Some(first) = note.first_mut() else { return };
        first.space_before = own.em * 0.2;

        let can_move =
            column.kind != Kind::Cell && note.iter().all(|strip| strip.footnotes.is_empty());
        let room = self.paper.text_height() / 2.0 - height_of(&note);
        match strip_with_mark(&mut self.galley.strips, anchor) {
            Some(strip) if can_move && height_of(&strip.footnotes) < room => {
                strip.footnotes.extend(note)
            }
            _ => {
                for strip in note {
                    self.galley.space(strip.space_before);
                    self.galley.push(strip);
                }
            }
        }
    }
}

/// The strip that links to a footnote, or else the last.
fn strip_with_mark(strips: &mut [Strip], footnote: Option<Anchor>) -> Option<&mut Strip> {
    let wanted = footnote.map(Target::Anchor);
    let is_mark =
        |mark: &Mark| matches!(mark.ink, Ink::Link { target, .. } if Some(target) == wanted);
    let has_mark = |strip: &Strip| strip.frame.marks.iter().any(is_mark);
    let back = strips.iter().rev().take(REACH).position(has_mark);
    strips.iter_mut().nth_back(back.unwrap_or(0))
}
