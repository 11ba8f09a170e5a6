//! The typesetter's settings, and breaks, vertical space, diversions, pages and titles.

use rman_layout::{
    Adjustment, Change, Columns, DiversionKind, Diverted, Environment, Item, Node, Rows, Settings,
    SuspendedLayout, Typesetter,
};

use super::MeasuredText;
use crate::roff::{Interpreter, Packages};

impl<P: Packages> Interpreter<'_, P> {
    /// The typesetter, for reading only: it has what registers such as `.k`, `.t` and `%` show.
    pub(crate) fn layout(&self) -> &Typesetter {
        &self.typesetter
    }

    /// What registers such as `.i`, `.l` and `.u` show.
    pub(crate) fn settings(&self) -> &Settings {
        self.typesetter.settings()
    }

    #[inline(always)]
    pub(crate) fn change(&mut self, change: Change) {
        self.typesetter.change(change);
    }

    /// `.ad` with this argument.
    pub(crate) fn adjust(&mut self, mode: &[u8]) {
        if mode == b"b" {
            return self.change(Change::Adjustment(Adjustment::BOTH));
        }
        self.with_input(mode, |roff| {
            roff.advance();
            roff.read_adjustment();
        });
    }

    /// Calls the macros of the traps that have been sprung, and reports the typesetter's warnings.
    pub(crate) fn run_traps(&mut self) {
        if self.typesetter.has_event() {
            self.handle_events();
        }
    }

    /// Begins the first page unless it has begun, so that a trap at its top runs before any text.
    pub(crate) fn run_first_page(&mut self) {
        self.typesetter.ensure_page();
        self.run_traps();
    }

    /// `.br`
    pub(crate) fn run_break(&mut self) {
        self.typesetter.line_break();
        self.run_traps();
    }

    /// `.in`: a break, and then a new indent.
    pub(crate) fn run_indent(&mut self, indent: Columns) {
        self.run_break();
        self.change(Change::Indent(indent));
    }

    /// `.sp`: a break, and then vertical space.
    pub(crate) fn run_space(&mut self, distance: Rows) {
        self.typesetter.line_break();
        self.queue_space(distance);
        self.run_traps();
    }

    /// `'sp`: vertical space without a break. No-space mode drops it.
    pub(crate) fn queue_space(&mut self, distance: Rows) {
        self.typesetter.vertical_space(distance);
    }

    /// Like [`Self::queue_space`], even in no-space mode.
    pub(crate) fn queue_forced_space(&mut self, distance: Rows) {
        self.typesetter.force_vertical_space(distance);
    }

    /// `.ne`: moves on to the next trap if that is nearer than `distance`.
    pub(crate) fn run_need(&mut self, distance: Rows) {
        self.typesetter.need(distance);
        self.run_traps();
    }

    /// `'bp`: moves to the next page, through every trap on the way.
    pub(crate) fn run_page_break(&mut self) {
        self.typesetter.begin_ejecting();
        self.continue_ejecting();
    }

    /// Calls `set` in a fresh environment, which is dropped afterwards.
    pub(crate) fn in_new_environment(&mut self, set: impl FnOnce(&mut Self)) {
        let outer = self.typesetter.switch_environment(Environment::default());
        set(self);
        self.typesetter.switch_environment(outer);
    }

    /// `.tl`: sets a line with a left, a centred and a right part. The pending line is left alone.
    pub(crate) fn run_title(&mut self, parts: [MeasuredText; 3]) {
        let [(mut nodes, left), (middle_nodes, middle), (right_nodes, right)] = parts;
        let length = self.settings().title_length();
        let spare = length - middle;
        nodes.push(Item::Motion(spare - spare.half() - left).into());
        nodes.extend(&middle_nodes);
        nodes.push(Item::Motion(spare.half() - right).into());
        nodes.extend(&right_nodes);
        self.queue_line(&nodes, length);
        self.run_traps();
    }

    /// Sets nodes on the next row, from its left edge. The pending line is left alone.
    pub(crate) fn queue_line(&mut self, nodes: &[Node], width: Columns) {
        self.typesetter.output_line(nodes, Columns::ZERO, width);
    }

    /// `.di`: collects output until [`Self::end_diversion`]. Only the tidy layout fills it again.
    pub(crate) fn begin_diversion(&mut self) {
        self.open_native_diversion(DiversionKind::Final);
    }

    /// Ends the innermost diversion of a package, and any of the page's own within it.
    pub(crate) fn end_diversion(&mut self) -> Diverted {
        self.close_native_diversion()
    }

    /// Sets the lines of a diversion as they are, without filling them again.
    pub(crate) fn queue_diversion(&mut self, nodes: Vec<Node>, indent: Columns) {
        self.typesetter.replay_unfilled(nodes, indent);
    }

    /// `.box`: puts the pending line aside, and collects lines that are neither filled, indented
    /// nor centred.
    pub(crate) fn begin_box(&mut self) -> SuspendedLayout {
        self.open_native_diversion(DiversionKind::Box);
        self.typesetter.suspend_layout()
    }

    /// Breaks the line, ends a box and returns what it collected.
    pub(crate) fn run_box_end(&mut self, outer: SuspendedLayout) -> Diverted {
        self.run_break();
        let content = self.end_diversion();
        self.typesetter.resume_layout(outer);
        content
    }

    /// Adds the nodes of a box to the pending line as if they were typed, so that their spaces
    /// stretch and break again.
    pub(crate) fn run_box_content(&mut self, nodes: &[Node]) {
        self.spend(nodes.len());
        let is_in_word = |node: &Node| {
            node.as_glyph().is_some() || matches!(node.item(), Item::Dummy | Item::HyphenInhibitor)
        };
        for run in nodes.split_inclusive(|node| !is_in_word(node)) {
            let Some((&last, glyphs)) = run.split_last() else { continue };
            self.queue_nodes(glyphs);
            match (last.item(), last.as_raw()) {
                (_, Some(b'\t')) => self.typesetter.tab(Vec::new()),
                (_, Some(_)) => {}
                (Item::FrozenSpace(Columns(count @ 1..)), _) => {
                    (0..count).for_each(|_| self.typesetter.space())
                }
                _ => self.typesetter.replay_node(last),
            }
            self.run_traps();
        }
    }

    /// For the tidy layout: adds a line that has been set before, to be broken at spaces and tabs.
    pub(crate) fn run_refill(&mut self, nodes: &[Node]) {
        self.spend(nodes.len());
        self.typesetter.refill(nodes);
        self.run_traps();
    }
}
