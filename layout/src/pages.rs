//! Pages and their traps, from the beginning of the first to the end of the last.

use rman_devices::{Page, Position};

use crate::{Columns, Event, Rows, Setting, Trap, Typesetter};

/// How far down the page, or a diversion, the output has got.
#[derive(Clone, Copy, Debug, Default)]
pub struct VerticalState {
    /// The row of the last line, counted from one.
    pub(crate) position: Rows,
    /// The lowest row that has had a line.
    pub(crate) high_water: Rows,
    /// No-space mode: vertical space is ignored until the next line is set.
    pub(crate) no_space: bool,
    /// The place that `.mk` remembered.
    pub(crate) mark: Rows,
}

impl VerticalState {
    getters! { position: Rows, high_water: Rows, no_space: bool, mark: Rows }
}

/// The pages that have been written, and the layout of the current one.
#[derive(Debug, Default)]
pub struct Pages {
    pub(crate) length: Rows,
    pub(crate) offset: Setting<Columns>,
    pub(crate) number: i32,
    pub(crate) next_number: Option<i32>,
    pub(crate) traps_enabled: bool,
    /// How many pages have begun.
    pub(crate) count: u32,
    /// Whether `.bp` is on its way to the end of the page.
    pub(crate) is_ejecting: bool,
    /// `\n[.trunc]`: the space that the last trap cut off. `needed` is `\n[.ne]`: the distance that
    /// the last unsatisfied `.ne` asked for.
    pub(crate) truncated: Rows,
    pub(crate) needed: Rows,
    /// Whether the current page has begun. The trap at its top is sprung when it does.
    pub(crate) is_open: bool,
    ending: Ending,
    pub(crate) page: Page,
    pub(crate) vertical: VerticalState,
    /// The rows of all earlier pages.
    top: u32,
    traps: Vec<(Rows, Trap)>,
}

impl Pages {
    getters! {
        length: Rows, offset.get(): Columns, number: i32, next_number: Option<i32>, count: u32,
        traps_enabled: bool, is_ejecting: bool, truncated: Rows, needed: Rows, is_open: bool,
    }

    pub(crate) fn new(page: Page) -> Self {
        Self { length: Rows(66), traps_enabled: true, page, ..Self::default() }
    }

    /// The position on the page, even while output is diverted.
    pub fn position(&self) -> Rows {
        self.vertical.position
    }

    pub fn has_ended(&self) -> bool {
        self.ending == Ending::Over
    }

    /// The next trap below the current position.
    pub fn coming_trap(&self) -> Option<Trap> {
        self.next_trap(self.position()).map(|(_, trap)| trap)
    }

    /// The rows of all earlier pages.
    pub fn rows_before(&self) -> Rows {
        Rows(self.top.min(i32::MAX as u32) as i32)
    }

    pub(crate) fn set_trap(&mut self, position: Rows, trap: Option<Trap>) {
        self.traps.retain(|&(at, _)| at != position);
        self.traps.extend(trap.map(|trap| (position, trap)));
    }

    pub fn trap_count(&self) -> usize {
        self.traps.len()
    }

    pub(crate) fn move_trap(&mut self, trap: Trap, position: Option<Rows>) {
        match (self.traps.iter().position(|&(_, planted)| planted == trap), position) {
            (Some(index), Some(position)) => self.traps[index].0 = position,
            (Some(index), None) => drop(self.traps.remove(index)),
            (None, _) => {}
        }
    }

    pub(crate) fn next_trap(&self, after: Rows) -> Option<(Rows, Trap)> {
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

    /// Converts a position on this page to a cell of the whole output. A row above the page's top
    /// lies on an earlier page.
    pub(crate) fn cell(&self, row: Rows, column: Columns) -> Position {
        let row = self.top.saturating_add_signed(row.0).saturating_sub(1);
        Position { row, column: column.0 }
    }
}

/// How far the end of the document has got. See "End-of-input Traps" in groff's manual.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Ending {
    #[default]
    NotYet,
    /// The input ended on this page, and the end macro (`.em`) is running.
    EndMacro {
        page: u32,
    },
    /// The last page is being ejected. The document ends when a page after `page` would begin,
    /// unless `has_spare_page` allows one more for leftover text.
    Ejecting {
        page: u32,
        has_spare_page: bool,
    },
    Over,
}

impl Typesetter {
    /// `.nr nl -1`: the next output begins this page again, and springs the trap at its top.
    pub fn reopen_page(&mut self) {
        self.pages.is_open = false;
    }

    /// Notes that `.bp` is on its way to the end of the page.
    pub fn begin_ejecting(&mut self) {
        self.pages.is_ejecting = true;
    }

    /// Notes that the input has ended. From now on a full page may be the last.
    pub fn end_input(&mut self) {
        self.pages.ending = Ending::EndMacro { page: self.pages.count };
    }

    /// Notes that the last page is about to be ejected: once after the end macro, and once more.
    pub fn begin_last_ejection(&mut self) {
        self.begin_ejecting();
        self.pages.ending = match self.pages.ending {
            Ending::EndMacro { page } => {
                Ending::Ejecting { page, has_spare_page: page == self.pages.count }
            }
            Ending::Ejecting { page, .. } => Ending::Ejecting { page, has_spare_page: false },
            other => other,
        };
    }

    /// Begins the first page if there is none yet, unless the text goes to a diversion or a scratch
    /// line.
    pub fn ensure_page(&mut self) {
        if !self.pages.is_open && !self.is_diverting() && !self.env.line.scratch {
            self.begin_page();
        }
    }

    #[cold]
    pub(crate) fn begin_page(&mut self) {
        if self.is_last_page() {
            (self.pages.ending, self.size_limit) = (Ending::Over, 0);
            return self.events.push_back(Event::Ended);
        }
        if self.pages.is_open {
            // A page's empty rows take memory only once text follows them, so they are charged
            // here.
            let rows = self.pages.length.0.max(0) as u32;
            if !self.spend(rows as usize + 1) {
                return;
            }
            self.pages.top = (self.pages.top + rows).max(self.pages.page.used_rows());
        }
        let pages = &mut self.pages;
        let following = if pages.count == 0 { 1 } else { pages.number.saturating_add(1) };
        pages.number = pages.next_number.take().unwrap_or(following);
        pages.page.begin_sheet(pages.top, pages.number);
        (pages.count, pages.is_open, pages.is_ejecting) = (pages.count + 1, true, false);
        pages.vertical =
            VerticalState { position: Rows::ZERO, high_water: Rows::ZERO, ..pages.vertical };
        if let Some((Rows::ZERO, trap)) = pages.next_trap(-Rows::ONE)
            && pages.traps_enabled
        {
            self.spring(trap);
        }
    }

    /// Whether the document ends here instead of beginning another page.
    fn is_last_page(&self) -> bool {
        // While a line is being broken its nodes are moved out, so only its width shows that text
        // is left.
        let line = &self.env.line;
        let is_all_set =
            line.is_empty() && line.width == Columns::ZERO && self.held_lines.is_empty();
        match self.pages.ending {
            Ending::EndMacro { page } | Ending::Ejecting { page, .. }
                if page == self.pages.count =>
            {
                is_all_set
            }
            Ending::NotYet | Ending::EndMacro { .. } => false,
            Ending::Ejecting { has_spare_page, .. } => !has_spare_page,
            Ending::Over => true,
        }
    }

    /// Ends the output, and pads the last page to its full length.
    pub fn finish(mut self) -> Page {
        let pages = &mut self.pages;
        let last_rows = if pages.count > 0 { pages.length.0.clamp(0, i16::MAX.into()) } else { 0 };
        pages.page.finish(pages.top + last_rows as u32);
        self.pages.page
    }
}
