//! Diversions: output that is stored for later use instead of being put on the page.

use crate::bulk::{CHUNK, Chunk, PADDING};
use crate::vertical::{SINGLE_SPACING, SetLine};
use crate::{Columns, Event, Item, Line, Node, Padded, Rows, Trap, Typesetter, VerticalState};

#[derive(Debug)]
pub(crate) struct Diversion {
    pub(crate) vertical: VerticalState,
    /// `.dt`: a trap at this distance from the diversion's top.
    pub(crate) trap: Option<(Rows, Trap)>,
    nodes: Vec<Node>,
    width: Columns,
    /// For a box: the pending line that was put aside when the box began.
    outer_line: Option<Line>,
    /// Whether this diversion's lines, or those of a diversion around it, may be filled again.
    may_be_refilled: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DiversionKind {
    /// `.di`: the pending line becomes the start of the diversion.
    Plain,
    /// `.box`: the pending line is put aside, and continues after the diversion.
    Box,
    /// Like `Plain`, for lines that will never be filled again. They need not record their other
    /// break points or the natural widths of their spaces, so the fast paths apply.
    Final,
}

/// What a diversion has collected.
#[derive(Debug, Default)]
pub struct Diverted {
    /// Lines and vertical spaces, each of which ends with an [`Item::Row`].
    pub nodes: Vec<Node>,
    pub width: Columns,
    pub height: Rows,
}

impl Typesetter {
    /// Diverts the lines that are set from now on.
    pub fn begin_diversion(&mut self, kind: DiversionKind) {
        let may_be_refilled = kind != DiversionKind::Final || self.tidy || self.may_be_refilled();
        let outer_line = (kind == DiversionKind::Box).then(|| {
            let line = Line { nodes: self.spare_nodes(), ..Line::default() };
            std::mem::replace(&mut self.env.line, line)
        });
        let (vertical, nodes) = (VerticalState::default(), self.spare_nodes());
        self.diversions.push(Diversion {
            vertical,
            trap: None,
            nodes,
            width: Columns::ZERO,
            outer_line,
            may_be_refilled,
        });
    }

    pub fn end_diversion(&mut self) -> Option<Diverted> {
        let Diversion { vertical, nodes, width, outer_line, .. } = self.diversions.pop()?;
        if let Some(line) = outer_line {
            let inner = std::mem::replace(&mut self.env.line, line);
            self.recycle(inner.nodes);
        }
        Some(Diverted { nodes, width, height: vertical.position })
    }

    pub fn is_diverting(&self) -> bool {
        !self.diversions.is_empty()
    }

    /// Whether output goes to a box, whose text will become part of another line.
    pub(crate) fn is_boxing(&self) -> bool {
        self.diversions.last().is_some_and(|diversion| diversion.outer_line.is_some())
    }

    /// Whether the lines that are set now may be filled again.
    pub fn may_be_refilled(&self) -> bool {
        self.diversions.last().is_some_and(|diversion| diversion.may_be_refilled)
    }

    pub fn set_diversion_trap(&mut self, trap: Option<(Rows, Trap)>) {
        if let Some(diversion) = self.diversions.last_mut() {
            diversion.trap = trap;
        }
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn divert_line(&mut self, line: &SetLine<'_>, height: Rows) {
        let (nodes, indent, width) = (line.nodes.items(), line.indent, line.width);
        if !self.spend(size_of_val(nodes) + 8) {
            return;
        }
        let Some(diversion) = self.diversions.last_mut() else { return };
        diversion.vertical.no_space = false;
        if indent != Columns::ZERO {
            diversion.nodes.push(Item::Motion(indent).into());
        }
        let start = diversion.nodes.len();
        diversion.nodes.extend_from_slice(nodes);
        for at in non_graphic_indexes(line.nodes) {
            diversion.nodes[start + at] = nodes[at].frozen();
        }
        diversion.nodes.push(Item::Row(None).into());
        diversion.width = diversion.width.max(indent + width);
        self.advance_diversion(height);
        self.change_vertical(|vertical| {
            vertical.high_water = vertical.high_water.max(vertical.position)
        });
    }

    #[inline(never)]
    pub(crate) fn divert_space(&mut self, distance: Rows) {
        let Some(diversion) = self.diversions.last() else { return };
        let position = diversion.vertical.position;
        let distance = match diversion.trap {
            Some((at, _)) if self.pages.traps_enabled && at > position => {
                distance.min(at - position)
            }
            _ => distance,
        };
        let distance = distance.max(-position);
        if self.spend(size_of::<Node>()) {
            self.divert_node(Item::Row(Some(distance)).into());
            self.advance_diversion(distance);
        }
    }

    /// Draws over the last row of the diversion.
    pub(crate) fn overprint_diverted(&mut self, nodes: &[Node], indent: Columns) {
        let Some(diversion) = self.diversions.last_mut() else { return };
        let end = Item::Row(None).into();
        // The nodes are appended to the last line, which has to be measured for that. After a very
        // long line they go on a line of their own, so that the work stays linear.
        const LONGEST_JOINED: usize = 1024;
        let is_short = diversion.nodes.len() <= LONGEST_JOINED
            || diversion.nodes.iter().rev().skip(1).take(LONGEST_JOINED).any(|node| node.is_row());
        if diversion.nodes.pop_if(|node| *node == end && is_short).is_none() {
            diversion.nodes.push(Item::Row(Some(-Rows::ONE)).into());
        }
        let line =
            diversion.nodes.iter().rev().take_while(|node| !matches!(node.item(), Item::Row(_)));
        let width: Columns = line.map(|&node| self.glyphs.width(node)).sum();
        let mut reach = indent;
        for &node in nodes {
            reach += self.glyphs.width(node);
            diversion.width = diversion.width.max(reach);
        }
        diversion.nodes.push(Item::Motion(indent - width).into());
        diversion.nodes.extend(nodes.iter().chain([&end]));
    }

    /// Adds a node to the diversion as it is, outside any line.
    pub fn divert_node(&mut self, node: Node) {
        if let Some(diversion) = self.diversions.last_mut() {
            diversion.nodes.push(node);
        }
    }

    fn advance_diversion(&mut self, distance: Rows) {
        let Some(diversion) = self.diversions.last_mut() else { return };
        let before = diversion.vertical.position;
        diversion.vertical.position += distance;
        if let Some((at, trap)) = diversion.trap
            && self.pages.traps_enabled
            && before < at
            && at <= diversion.vertical.position
        {
            self.spring(trap);
        }
    }

    /// Charges `bytes` to the limit on the output's size, and returns whether there is still room.
    pub(crate) fn spend(&mut self, bytes: usize) -> bool {
        self.size_limit = self.size_limit.saturating_sub(bytes);
        let has_room = self.pages.page.size() < self.size_limit;
        if !has_room {
            self.report_full();
        }
        has_room
    }

    #[cold]
    fn report_full(&mut self) {
        if !self.pages.has_ended() && self.events.back() != Some(&Event::Full) {
            self.events.push_back(Event::Full);
        }
    }

    /// Adds one node of a diversion that the page has called like a macro.
    pub fn replay_node(&mut self, node: Node) {
        match node.item() {
            Item::Row(None) => self.newline(),
            Item::Row(Some(_)) if self.env.settings.fill => {
                self.line_break();
                self.vertical_space(self.env.settings.vertical_spacing.get());
            }
            Item::Row(Some(distance)) => self.vertical_space(distance),

            Item::Spacing(..) if self.env.settings.fill => self.add_and_fill(Item::Dummy.into()),
            Item::Spacing(above, below) => {
                self.has_own_spacing |= (above, below) != SINGLE_SPACING;
                self.add_and_fill(node);
            }
            _ => self.add_and_fill(node),
        }
    }

    /// Sets the lines of a diversion as they are, without filling them again.
    pub fn replay_unfilled(&mut self, mut nodes: Vec<Node>, indent: Columns) {
        let length = nodes.len();
        nodes.extend_from_slice(&PADDING);
        let mut start = 0;
        while start < length {
            let buffer = &nodes[start..];
            let count = Node::find_row(buffer).unwrap_or(length - start);
            if let Item::Row(Some(distance)) = buffer[count].item() {
                self.vertical_space(distance);
            } else {
                // Measuring takes time, and the width matters only if the line is diverted or held
                // back.
                let is_needed = self.is_diverting() || self.is_held;
                let width = self.glyphs.total_width(if is_needed { &buffer[..count] } else { &[] });
                self.output(&SetLine { nodes: Padded::new(buffer, count), indent, width });
            }
            start += count + 1;
        }
        self.recycle(nodes);
    }
}

/// The indexes of the nodes that are not visible ASCII characters. Spaces are among them.
fn non_graphic_indexes(nodes: Padded<'_, Node>) -> impl Iterator<Item = usize> {
    let (nodes, length) = (nodes.buffer(), nodes.len());
    // `bits` has a bit for each such node in the current chunk that has not been returned yet.
    let (mut next_chunk, mut bits) = (0, 0u32);
    std::iter::from_fn(move || {
        while bits == 0 && next_chunk < length {
            bits = Chunk::of(&nodes[next_chunk..]).outside(b'!');
            next_chunk += CHUNK;
        }
        let at = (next_chunk + bits.trailing_zeros() as usize) - CHUNK;
        let found = bits != 0 && at < length;
        bits &= bits.wrapping_sub(1);
        found.then_some(at)
    })
}
