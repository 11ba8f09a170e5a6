//! Moving down the page with lines and spaces, and the traps that they spring.

use rman_devices::rare;

use crate::{Columns, Item, Node, Padded, Rows, Typesetter, VerticalState, bulk};

/// The rows above and below the baseline of an ordinary line.
pub(crate) const SINGLE_SPACING: (Rows, Rows) = (Rows::ONE, Rows::ZERO);

/// A finished line.
#[derive(Clone, Copy)]
pub(crate) struct SetLine<'a> {
    /// The padding starts with [`Node::PADDING`], so that a scan stops there, and is at least a
    /// chunk long.
    pub(crate) nodes: Padded<'a, Node>,
    pub(crate) indent: Columns,
    pub(crate) width: Columns,
}

impl<'a> SetLine<'a> {
    pub(crate) fn padded(nodes: &'a mut Vec<Node>, indent: Columns, width: Columns) -> Self {
        let count = nodes.len();
        nodes.extend_from_slice(&bulk::PADDING);
        Self { nodes: Padded::new(nodes, count), indent, width }
    }
}

/// A line that waits for a trap's macro to end.
#[derive(Debug)]
pub(crate) struct HeldLine {
    nodes: Vec<Node>,
    indent: Columns,
    width: Columns,
    spacing: (Rows, Rows),
}

impl Typesetter {
    pub fn vertical(&self) -> &VerticalState {
        self.diversions.last().map_or(&self.pages.vertical, |diversion| &diversion.vertical)
    }

    pub(crate) fn change_vertical(&mut self, change: impl FnOnce(&mut VerticalState)) {
        change(
            self.diversions.last_mut().map_or(&mut self.pages.vertical, |open| &mut open.vertical),
        );
    }

    /// The distance to the next trap, or else to the end of the page.
    pub fn distance_to_trap(&self) -> Rows {
        let position = self.vertical().position;
        let next = match self.diversions.last() {
            Some(diversion) => match diversion.trap {
                Some((at, _)) if at > position => at,
                _ => return Rows(i32::MAX / Rows::UNITS - 1),
            },
            None => self.pages.next_trap(position).map_or(self.pages.length, |(at, _)| at),
        };
        next - position
    }

    /// Moves down, unless no-space mode is on or a trap is waiting. The motion stops at a trap and
    /// at the end of the page.
    pub fn vertical_space(&mut self, distance: Rows) {
        if !self.vertical().no_space && !self.is_held {
            self.force_vertical_space(distance);
        } else {
            self.pages.truncated += distance;
        }
    }

    pub fn force_vertical_space(&mut self, distance: Rows) {
        if self.is_diverting() {
            self.change_vertical(|vertical| vertical.no_space = false);
            return self.divert_space(distance);
        }
        self.record_space(distance);
        self.pages.vertical.no_space = false;
        if !self.pages.is_open {
            return self.begin_page();
        }
        let pages = &mut self.pages;
        let target = pages.vertical.position + distance;
        match pages.next_trap(pages.vertical.position) {
            Some((at, trap)) if pages.traps_enabled && target >= at => {
                (pages.vertical.position, pages.truncated) = (at, target - at);
                self.spring(trap);
            }
            _ if target >= pages.length && distance >= Rows::ZERO && pages.traps_enabled => {
                self.begin_page()
            }
            _ => pages.vertical.position = target.max(Rows::ZERO),
        }
    }

    /// `.ne`: moves on to the next trap if that is nearer than `distance`.
    pub fn need(&mut self, distance: Rows) {
        let available = self.distance_to_trap();
        if available < distance {
            self.pages.needed = distance;
            self.force_vertical_space(available);
            self.pages.truncated = -available;
        }
    }

    /// Sets a finished line, with its number and margin character if it has them.
    #[inline(always)]
    pub(crate) fn set_line(&mut self, line: &SetLine<'_>) {
        self.env.last_width = line.width;
        // `.nn` counts lines even while none is numbered.
        let numbering = &mut self.env.settings.numbering;
        let is_numbered = numbering.enabled && numbering.skipped == 0;
        numbering.skipped = numbering.skipped.saturating_sub(1);
        if self.is_recording() {
            self.output_with_margin(line);
        } else if is_numbered || self.env.settings.margin_character.is_some() {
            self.output_decorated(line, is_numbered);
        } else {
            self.output(line);
        }
    }

    /// Sets nodes on the next row. The pending line is left alone.
    pub fn output_line(&mut self, nodes: &[Node], indent: Columns, width: Columns) {
        let mut copy = self.spare_nodes();
        copy.extend_from_slice(nodes);
        self.output(&SetLine::padded(&mut copy, indent, width));
        self.recycle(copy);
    }

    #[inline(always)]
    pub(crate) fn output(&mut self, line: &SetLine<'_>) {
        let is_unusual = self.has_own_spacing || self.is_held || !self.pages.is_open;
        if is_unusual || self.env.settings.spacing() != SINGLE_SPACING {
            self.output_with_spacing(line);
        } else {
            self.place_line(line, SINGLE_SPACING);
        }
    }

    #[cold]
    fn output_with_spacing(&mut self, line: &SetLine<'_>) {
        if self.is_recording() && !self.is_diverting() && !line.nodes.is_empty() {
            return self.record_line(line.nodes.items(), line.indent, &[]);
        }
        let nodes = line.nodes.items();
        let own = nodes.iter().find_map(|node| match node.item() {
            Item::Spacing(above, below) => Some((above, below)),
            _ => None,
        });
        let mut spacing = own.unwrap_or(self.env.settings.spacing());
        if own.is_none() && spacing != SINGLE_SPACING && self.is_diverting() {
            self.has_own_spacing = true;
            let nodes = [nodes, &[Item::Spacing(spacing.0, spacing.1).into()]].concat();
            return self.output_line(&nodes, line.indent, line.width);
        }
        let extras = nodes.iter().map(|node| match node.item() {
            Item::ExtraSpace(rows) => rows,
            _ => Rows::ZERO,
        });
        spacing.0 -= extras.clone().fold(Rows::ZERO, Rows::min);
        spacing.1 += extras.fold(Rows::ZERO, Rows::max);
        self.ensure_page();
        if !self.is_held {
            self.place_line(line, spacing);
        } else if self.spend(size_of_val(nodes) + size_of::<HeldLine>()) {
            let SetLine { indent, width, .. } = *line;
            self.held_lines.push_back(HeldLine { nodes: nodes.to_vec(), indent, width, spacing });
        }
    }

    /// After a trap's macro has run, sets the lines that were held back, until one springs another
    /// trap.
    pub fn resume(&mut self) {
        while !self.is_held
            && let Some(mut line) = self.held_lines.pop_front()
        {
            self.place_line(
                &SetLine::padded(&mut line.nodes, line.indent, line.width),
                line.spacing,
            );
        }
    }

    fn place_line(&mut self, line: &SetLine<'_>, (before, after): (Rows, Rows)) {
        if self.is_diverting() {
            return self.divert_line(line, before + after);
        } else if !self.spend(before.0.max(0) as usize) {
            return;
        }
        let pages = &mut self.pages;
        pages.vertical.no_space = false;
        let next_trap = pages.next_trap(pages.vertical.position).filter(|_| pages.traps_enabled);
        let row = pages.vertical.position + before;
        pages.vertical.position = row;
        pages.vertical.high_water = pages.vertical.high_water.max(row);
        if !self.is_recording() {
            self.paint(line, row, self.pages.offset.get() + line.indent);
        }
        match next_trap {
            _ if row >= self.pages.length && self.pages.traps_enabled => self.begin_page(),
            Some((at, trap)) if row >= at => {
                self.pages.truncated = after;
                self.spring(trap);
            }
            _ if after > Rows::ZERO => {
                rare();
                self.force_vertical_space(after);
            }
            _ => {}
        }
    }

    #[cold]
    fn output_decorated(&mut self, bare: &SetLine<'_>, is_numbered: bool) {
        let (nodes, indent, width) = (bare.nodes.items(), bare.indent, bare.width);
        let settings = &mut self.env.settings;
        let mut line = Vec::with_capacity(nodes.len() + 8);
        let numbering = &mut settings.numbering;
        if is_numbered {
            let is_shown = numbering.next % numbering.multiple.max(1) == 0;
            let digits = if is_shown { numbering.next.to_string() } else { String::new() };
            line.push(Item::Motion(numbering.indent + Columns(3 - digits.len() as i32)).into());
            line.extend(digits.bytes().map(|digit| Node::ascii(digit, numbering.style)));
            line.push(Item::Motion(numbering.separation).into());
            numbering.next = numbering.next.saturating_add(1);
        }
        line.push(Item::Motion(indent).into());
        line.extend_from_slice(nodes);
        if let Some(margin) = &mut settings.margin_character {
            let gap = settings.line_length.get() + margin.distance - indent - width;
            line.extend([Item::Motion(gap.max(Columns::ZERO)).into(), margin.node]);
            margin.unused = false;
            settings.margin_character.take_if(|margin| !margin.stays);
        }
        self.output_line(&line, Columns::ZERO, self.glyphs.total_width(&line));
    }
}
