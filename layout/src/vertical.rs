//! Pages, the position on them, and the traps that lines and spaces spring.

use rman_devices::{Page, Position, rare};

use crate::{Columns, Glyph, Item, Node, Padded, Rows, Setting, Trap, Typesetter, bulk};

/// The most traps on a page.
const MAX_TRAPS: usize = 256;

/// The vertical state of the page or of a diversion.
#[derive(Clone, Copy, Debug, Default)]
pub struct Level {
    /// The row of the last line, counted from one.
    pub position: Rows,
    /// The lowest row that has had a line.
    pub high_water: Rows,
    /// Whether vertical space is ignored until a line is set.
    pub no_space: bool,
    /// The place that `.mk` remembered.
    pub mark: Rows,
}

/// The pages that have been written, and the layout of the current one.
#[derive(Debug)]
pub struct Pages {
    pub length: Rows,
    pub offset: Setting<Columns>,
    pub number: i32,
    pub next_number: Option<i32>,
    pub traps_enabled: bool,
    /// How many pages have begun.
    pub count: u32,
    /// Whether the input has ended, so that a full page is followed by no other.
    pub is_last: bool,
    pub(crate) page: Page,
    pub(crate) level: Level,
    /// The rows of all earlier pages.
    top: u32,
    traps: Vec<(Rows, Trap)>,
}

/// A finished line.
#[derive(Clone, Copy)]
pub(crate) struct SetLine<'a> {
    /// The padding starts with a node that is no character, and makes the last chunk whole.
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

impl Pages {
    pub(crate) fn new(page: Page) -> Self {
        Self {
            length: Rows(66),
            offset: Setting::default(),
            number: 0,
            next_number: None,
            traps_enabled: true,
            count: 0,
            is_last: false,
            page,
            level: Level::default(),
            top: 0,
            traps: Vec::new(),
        }
    }

    /// The position on the page, even while output is diverted.
    pub fn position(&self) -> Rows {
        self.level.position
    }

    /// `.wh`: a negative position counts from the bottom. No trap clears the place.
    pub fn set_trap(&mut self, position: Rows, trap: Option<Trap>) {
        self.traps.retain(|&(at, _)| at != position);
        self.traps
            .extend(trap.filter(|_| self.traps.len() < MAX_TRAPS).map(|trap| (position, trap)));
    }

    /// `.ch`: no position removes the trap.
    pub fn move_trap(&mut self, trap: Trap, position: Option<Rows>) {
        match (self.traps.iter().position(|&(_, planted)| planted == trap), position) {
            (Some(index), Some(position)) => self.traps[index].0 = position,
            (Some(index), None) => drop(self.traps.remove(index)),
            (None, _) => {}
        }
    }

    fn next_trap(&self, after: Rows) -> Option<(Rows, Trap)> {
        if self.traps.is_empty() { None } else { self.search_traps(after) }
    }

    #[cold]
    fn search_traps(&self, after: Rows) -> Option<(Rows, Trap)> {
        let placed = self.traps.iter().filter_map(|&(at, trap)| match at {
            Rows(0..) => Some((at, trap)),
            _ => Some((self.length + at, trap)).filter(|&(at, _)| at > Rows::ZERO),
        });
        placed.filter(|&(at, _)| at > after && at < self.length).min_by_key(|&(at, _)| at)
    }

    /// The cell of the output at a place on this page, or above it on an earlier one.
    pub(crate) fn cell(&self, row: Rows, column: Columns) -> Position {
        let row = self.top.saturating_add_signed(row.0).saturating_sub(1);
        Position { row, column: column.0 }
    }
}

impl Typesetter {
    pub fn level(&self) -> &Level {
        self.diversions.last().map_or(&self.pages.level, |diversion| &diversion.level)
    }

    pub fn level_mut(&mut self) -> &mut Level {
        self.diversions.last_mut().map_or(&mut self.pages.level, |diversion| &mut diversion.level)
    }

    /// Begins the first page, if there is none yet and output is not diverted.
    pub fn ensure_page(&mut self) {
        if self.pages.count == 0 && !self.is_diverting() {
            self.begin_page();
        }
    }

    #[cold]
    fn begin_page(&mut self) {
        if self.pages.count > 0 {
            // Empty rows take no room until something follows them.
            let rows = self.pages.length.0.max(0) as u32;
            if !self.spend(rows as usize + 1) {
                return;
            }
            self.pages.top = (self.pages.top + rows).max(self.pages.page.used_rows());
        }
        let pages = &mut self.pages;
        pages.count += 1;
        pages.number = pages.next_number.take().unwrap_or(pages.number.saturating_add(1));
        pages.level = Level { no_space: pages.level.no_space, ..Level::default() };
        if let Some((Rows::ZERO, trap)) = pages.next_trap(-Rows::ONE)
            && pages.traps_enabled
            && !pages.is_last
        {
            self.spring(trap);
        }
    }

    /// The distance to the next trap, or else to the end of the page.
    pub fn distance_to_trap(&self) -> Rows {
        let position = self.level().position;
        let next = match self.diversions.last() {
            Some(diversion) => match diversion.trap {
                Some((at, _)) if at > position => at,
                _ => return Rows(i32::MAX / Rows::UNITS - 1),
            },
            None => self.pages.next_trap(position).map_or(self.pages.length, |(at, _)| at),
        };
        next - position
    }

    /// Moves down, unless that is suppressed. It stops at a trap and at the end of the page.
    pub fn vertical_space(&mut self, distance: Rows) {
        if !self.level().no_space && !self.is_held {
            self.force_vertical_space(distance);
        }
    }

    pub fn force_vertical_space(&mut self, distance: Rows) {
        if self.is_diverting() {
            self.level_mut().no_space = false;
            return self.divert_space(distance);
        }
        self.pages.level.no_space = false;
        self.ensure_page();
        if self.is_held {
            return;
        }
        let pages = &mut self.pages;
        let target = pages.level.position + distance;
        match pages.next_trap(pages.level.position) {
            Some((at, trap)) if pages.traps_enabled && target >= at => {
                pages.level.position = at;
                self.spring(trap);
            }
            _ if target >= pages.length && distance >= Rows::ZERO => self.begin_page(),
            _ => pages.level.position = target.max(Rows::ZERO),
        }
    }

    /// `.ne`: moves on to the next trap if that is nearer than `distance`.
    pub fn need(&mut self, distance: Rows) {
        let available = self.distance_to_trap();
        if available < distance {
            self.force_vertical_space(available);
        }
    }

    /// Sets a finished line, with its number and margin character if it has them.
    #[inline(always)]
    pub(crate) fn set_line(&mut self, line: &SetLine<'_>) {
        self.env.last_width = line.width;
        let settings = &self.env.settings;
        if settings.numbering.enabled || settings.margin_character.is_some() {
            self.output_decorated(line);
        } else {
            self.output(line);
        }
    }

    /// Puts nodes on the next row, apart from the line that is being collected.
    pub fn output_line(&mut self, nodes: &[Node], indent: Columns, width: Columns) {
        let mut copy = self.spare_nodes();
        copy.extend_from_slice(nodes);
        self.output(&SetLine::padded(&mut copy, indent, width));
        self.recycle(copy);
    }

    #[inline(always)]
    pub(crate) fn output(&mut self, line: &SetLine<'_>) {
        let settings = &self.env.settings;
        let is_unusual = self.has_extra_spaces || self.is_held || self.pages.count == 0;
        if is_unusual || settings.line_spacing.get() != 1 {
            self.output_with_spacing(line);
        } else {
            self.place_line(line, (settings.vertical_spacing.get(), Rows::ZERO));
        }
    }

    #[cold]
    fn output_with_spacing(&mut self, line: &SetLine<'_>) {
        let (settings, nodes) = (&self.env.settings, line.nodes.items());
        let before = settings.vertical_spacing.get();
        let mut spacing = (before, before.times(settings.line_spacing.get() - 1));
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

    /// Sets the lines that waited for a trap, up to the next trap.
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
            self.divert_line(line, before);
        } else if self.spend(before.0.max(0) as usize) {
            let pages = &mut self.pages;
            pages.level.no_space = false;
            let next_trap = pages.next_trap(pages.level.position).filter(|_| pages.traps_enabled);
            let row = pages.level.position + before;
            pages.level.position = row;
            pages.level.high_water = pages.level.high_water.max(row);
            self.paint(line, row, self.pages.offset.get() + line.indent);
            match next_trap {
                Some((at, trap)) if row >= at => self.spring(trap),
                _ if row >= self.pages.length => return self.begin_page(),
                _ => {}
            }
        }
        if after > Rows::ZERO {
            rare();
            self.vertical_space(after);
        }
    }

    #[cold]
    fn output_decorated(&mut self, bare: &SetLine<'_>) {
        let (nodes, indent, width) = (bare.nodes.items(), bare.indent, bare.width);
        let settings = &mut self.env.settings;
        let mut line = Vec::with_capacity(nodes.len() + 8);
        let numbering = &mut settings.numbering;
        if numbering.enabled && numbering.skipped > 0 {
            numbering.skipped -= 1;
        } else if numbering.enabled {
            let is_shown = numbering.next % numbering.multiple.max(1) == 0;
            let digits = if is_shown { numbering.next.to_string() } else { String::new() };
            line.push(Item::Motion(numbering.indent + Columns(3 - digits.len() as i32)).into());
            line.extend(digits.bytes().map(|digit| Node::from(Item::Glyph(Glyph::ascii(digit)))));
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

    /// Ends the output. Its last page is as long as the others if anything is on it.
    pub fn finish(mut self) -> Page {
        let pages = &mut self.pages;
        let is_begun = pages.level.position > Rows::ZERO || pages.count == 1;
        let last_rows = if is_begun { pages.length.0.clamp(0, i16::MAX.into()) } else { 0 };
        pages.page.finish(pages.top + last_rows as u32);
        self.pages.page
    }
}
