//! Recording: keeping whole lines for the document tree instead of breaking and painting them.
//!
//! A recording has the form of a diversion. Its lines end only at explicit breaks, each with an
//! [`Item::Margin`]. The tree has no colours, so the colour bits of a style carry a role instead,
//! such as "flag" or "path".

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

    /// A node for a note that is placed at once, unlike those of [`Self::add_note`].
    pub fn note_node(&mut self, note: Note) -> Node {
        Item::Note(self.pages.page.add_note(note)).into()
    }

    /// Records a line with its margin, and without centring or justifying it. In a diversion only a
    /// filled line gets a margin, because an unfilled one may still be filled when it is read.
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

    /// Records a line, and sets an empty one on the page so that traps are sprung as usual.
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
