//! Keeping whole lines for the document tree, in place of breaking and painting them.
//!
//! A recording has the form of a diversion. Its lines end only at breaks, each with an
//! [`Item::Margin`]. It has no colours, so their bits are free to carry a role with the font.

use rman_devices::Note;

use crate::vertical::SetLine;
use crate::{Columns, Item, Node, Rows, Typesetter};

/// So much room that no line is ever full.
const ENDLESS: Columns = Columns(1 << 29);

impl Typesetter {
    pub fn begin_recording(&mut self) {
        (self.recording, self.extra_room, self.has_own_spacing) = (Some(Vec::new()), ENDLESS, true);
        self.env.settings.take_roles();
    }

    pub fn is_recording(&self) -> bool {
        self.recording.is_some()
    }

    /// All that has been recorded.
    pub fn take_recording(&mut self) -> Vec<Node> {
        self.recording.take().unwrap_or_default()
    }

    pub fn note(&self, number: u32) -> Option<&Note> {
        self.pages.page.note(number)
    }

    /// The node for a note that stands by itself, and does not wait for a character.
    pub fn note_node(&mut self, note: Note) -> Node {
        Item::Note(self.pages.page.add_note(note)).into()
    }

    /// Sets a line that is neither centred nor adjusted. In a diversion, only filling is worth
    /// noting, for what is unfilled there may yet be filled.
    pub(crate) fn output_with_margin(&mut self, bare: &SetLine<'_>) {
        let (line, is_filled) = (&self.env.line, self.env.settings.fill);
        let (indent, margin) = (line.indent, Item::Margin(line.hang, is_filled));
        let mut nodes = self.spare_nodes();
        nodes.extend_from_slice(bare.nodes.items());
        if is_filled || !self.is_diverting() {
            nodes.push(margin.into());
        }
        self.output(&SetLine::padded(&mut nodes, indent, bare.width));
        self.recycle(nodes);
    }

    pub(crate) fn record_line(&mut self, line: &SetLine<'_>) {
        let nodes = line.nodes.items();
        if self.spend(size_of_val(nodes))
            && let Some(recording) = &mut self.recording
        {
            recording.push(Item::Motion(line.indent).into());
            recording.extend_from_slice(nodes);
            recording.push(Item::Row(None).into());
        }
    }

    pub(crate) fn record_space(&mut self, distance: Rows) {
        if let Some(recording) = &mut self.recording {
            recording.push(Item::Row(Some(distance)).into());
        }
    }
}
