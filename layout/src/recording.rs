//! Keeping whole lines for the document tree, in place of breaking and painting them.
//!
//! A recording has the form of a diversion. Its lines end only at breaks, each with an
//! [`Item::Margin`]. It has no colours, so their bits are free to carry a role with the font.

use rman_devices::Note;

use crate::vertical::SetLine;
use crate::{Columns, Item, Node, Padded, Rows, Typesetter, bulk};

/// So much room that no line is ever full.
const ENDLESS: Columns = Columns(1 << 29);

impl Typesetter {
    /// `capacity` is the expected number of nodes.
    pub fn begin_recording(&mut self, capacity: usize) {
        self.recording = Some(Vec::with_capacity(capacity));
        (self.extra_room, self.has_own_spacing) = (ENDLESS, true);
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
        if !self.is_diverting() {
            return self.record_line(bare.nodes.items(), indent, Some(margin));
        }
        let mut nodes = self.spare_nodes();
        nodes.extend_from_slice(bare.nodes.items());
        if is_filled {
            nodes.push(margin.into());
        }
        self.output(&SetLine::padded(&mut nodes, indent, bare.width));
        self.recycle(nodes);
    }

    /// Keeps a line, and leaves an empty row for it on the page.
    pub(crate) fn record_line(&mut self, nodes: &[Node], indent: Columns, margin: Option<Item>) {
        if self.spend(size_of_val(nodes) + size_of::<Node>())
            && let Some(recording) = &mut self.recording
        {
            recording.push(Item::Motion(indent).into());
            recording.extend_from_slice(nodes);
            recording.extend(margin.map(Node::from));
            recording.push(Item::Row(None).into());
        }
        let nodes = Padded::new(&bulk::PADDING, 0);
        self.output(&SetLine { nodes, indent: Columns::ZERO, width: Columns::ZERO });
    }

    pub(crate) fn record_space(&mut self, distance: Rows) {
        if let Some(recording) = &mut self.recording {
            recording.push(Item::Row(Some(distance)).into());
        }
    }
}
