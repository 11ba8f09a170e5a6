//! Recording: keeping whole lines for the document tree instead of breaking and painting them.
//!
//! A recording has the form of a diversion. Its lines end only at explicit breaks, each with an
//! [`Item::Margin`]. The colour bits of a style carry a role, such as "flag" or "path". Colours,
//! and all else that only the tree needs, are [`Cue`]s.

use rman_devices::Note;

use crate::vertical::SetLine;
use crate::{Columns, Cue, Item, Look, Node, Padded, Rows, Settings, Typesetter, bulk};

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

    /// Says which line of the source is being read.
    pub fn set_source_line(&mut self, number: u32) {
        self.source_line = number;
        if self.env.line.width == Columns::ZERO {
            self.env.line.source_line = number;
        }
    }

    /// Says which part of a document the lines of this environment belong to: see [`Cue::Part`].
    pub fn set_part(&mut self, part: u16) {
        self.env.settings.part = part;
    }

    /// `.ps`: sets [`Look::growth`]. `None` returns to the previous size.
    #[cold]
    #[inline(never)]
    pub fn set_growth(&mut self, points: Option<i8>) {
        self.change_look(|settings| settings.growth.set_or_restore(points));
    }

    /// `.gcolor`: sets [`Look::ink`]. `None` returns to the previous colour.
    pub fn set_ink(&mut self, ink: Option<u8>) {
        self.change_look(|settings| settings.ink.set_or_restore(ink));
    }

    fn look(&self) -> Look {
        Look { growth: self.env.settings.growth.get(), ink: self.env.settings.ink.get() }
    }

    fn change_look(&mut self, change: impl FnOnce(&mut Settings)) {
        // What text that is only measured changes must not outlast it.
        if !self.is_recording() || self.env.line.scratch {
            return;
        }
        let before = self.look();
        change(&mut self.env.settings);
        if self.look() != before && !self.env.line.nodes.is_empty() {
            self.ensure_line();
            let cue = Item::Cue(Cue::Look(self.look())).into();
            // The cue goes before a final space, which has to stay the end of the line.
            let nodes = &mut self.env.line.nodes;
            let is_after_gap = nodes.last().is_some_and(|last| last.is_gap());
            nodes.insert(nodes.len() - usize::from(is_after_gap), cue);
        }
    }

    #[cold]
    pub(crate) fn begin_recorded_line(&mut self) {
        self.env.line.source_line = self.source_line;
        if self.look() != Look::default() {
            self.env.line.nodes.push(Item::Cue(Cue::Look(self.look())).into());
        }
    }

    /// Records a line with its margin and cues, and without centring or justifying it. In a
    /// diversion only a filled line gets a margin, because an unfilled one may still be filled when
    /// it is read.
    #[inline(never)]
    pub(crate) fn output_with_margin(&mut self, bare: &SetLine<'_>) {
        let (line, Settings { fill, part, .. }) = (&self.env.line, &self.env.settings);
        let indent = line.indent;
        // The line's room is endless, so centring has moved it by half of that.
        let alignment = match bare.indent - indent {
            shift if shift > ENDLESS.half() + ENDLESS.half().half() => Some(Cue::FlushRight),
            shift => (shift > Columns::ZERO).then_some(Cue::Centered),
        };
        let (mut ending, mut count) = ([Node::PADDING; 4], 0);
        let mut add = |item: Option<Item>| {
            if let Some(item) = item {
                ending[count] = item.into();
                count += 1;
            }
        };
        add((!self.is_boxing()).then_some(Item::Cue(Cue::SourceLine(line.source_line))));
        add((*part != 0).then_some(Item::Cue(Cue::Part(*part))));
        add(alignment.map(Item::Cue));
        add((*fill || !self.is_diverting()).then_some(Item::Margin(line.hang, *fill)));
        let ending = &ending[..count];
        if !self.is_diverting() {
            return self.record_line(bare.nodes.items(), indent, ending);
        }
        let mut nodes = self.spare_nodes();
        nodes.extend_from_slice(bare.nodes.items());
        nodes.extend_from_slice(ending);
        self.output(&SetLine::padded(&mut nodes, indent, bare.width));
        self.recycle(nodes);
    }

    /// Records a line, and sets an empty one on the page so that traps are sprung as usual.
    pub(crate) fn record_line(&mut self, nodes: &[Node], indent: Columns, ending: &[Node]) {
        if self.spend(size_of_val(nodes) + size_of::<Node>())
            && let Some(recording) = &mut self.recording
        {
            recording.push(Item::Motion(indent).into());
            recording.extend_from_slice(nodes);
            recording.extend_from_slice(ending);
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
