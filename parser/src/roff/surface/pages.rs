//! Vertical space, diversions, pages and titles.

use rman_layout::{
    Centering, Columns, DiversionKind, Diverted, Environment, Item, Level, Node, Pages, Rows,
    Setting, Style,
};

use super::Piece;
use crate::roff::{Interpreter, Name, Packages};

/// The settings outside a box.
#[derive(Debug)]
pub(crate) struct Outside {
    fill: bool,
    indent: Setting<Columns>,
    temporary_indent: Option<Columns>,
    centering: Centering,
    styles: [Style; 2],
}

impl<P: Packages> Interpreter<'_, P> {
    /// What the registers such as `%`, `nl` and `.p` show.
    pub(crate) fn pages(&self) -> &Pages {
        self.typesetter.pages()
    }

    /// What the registers such as `.d` and `.ns` show, of the page or of a diversion.
    pub(crate) fn level(&self) -> &Level {
        self.typesetter.level()
    }

    /// `\n[.t]`
    pub(crate) fn distance_to_trap(&self) -> Rows {
        self.typesetter.distance_to_trap()
    }

    /// Calls the macros of the traps that have been sprung. Methods that set text or break do so.
    pub(crate) fn attend(&mut self) {
        if self.typesetter.has_event() {
            self.handle_events();
        }
    }

    /// A trap at the top of the first page runs before any text is collected.
    pub(crate) fn begin_first_page(&mut self) {
        self.typesetter.ensure_page();
        self.attend();
    }

    /// `.sp`, with its break.
    pub(crate) fn space(&mut self, distance: Rows) {
        self.typesetter.line_break();
        self.move_down(distance);
        self.attend();
    }

    /// `'sp`
    pub(crate) fn move_down(&mut self, distance: Rows) {
        self.typesetter.vertical_space(distance);
    }

    /// `.rs` and `'sp`
    pub(crate) fn force_down(&mut self, distance: Rows) {
        self.typesetter.force_vertical_space(distance);
    }

    /// `.ns`
    pub(crate) fn no_space(&mut self) {
        self.typesetter.level_mut().no_space = true;
    }

    /// `.ne`
    pub(crate) fn need(&mut self, distance: Rows) {
        self.typesetter.need(distance);
        self.attend();
    }

    /// `'bp`: moves to the next page, and springs the traps on the way.
    pub(crate) fn eject_page(&mut self) {
        self.typesetter.pages_mut().is_ejecting = true;
        self.continue_ejecting();
    }

    /// `.pl`
    pub(crate) fn set_page_length(&mut self, length: Rows) {
        self.typesetter.pages_mut().length = length;
    }

    /// `.nr %`, or `.pn` before the first page.
    pub(crate) fn set_page_number(&mut self, number: i32) {
        let pages = self.typesetter.pages_mut();
        match pages.count {
            0 => pages.next_number = Some(number),
            _ => pages.number = number,
        }
    }

    /// `.wh`
    pub(crate) fn set_trap(&mut self, position: Rows, name: Option<Name>) {
        self.typesetter.pages_mut().set_trap(position, name.map(Into::into));
    }

    /// Runs `set` in a new environment with this title length, which is then dropped.
    pub(crate) fn in_new_environment(
        &mut self,
        title_length: Columns,
        set: impl FnOnce(&mut Self),
    ) {
        let outer = self.typesetter.switch_environment(Environment::default());
        self.typesetter.settings_mut().title_length.set(title_length);
        set(self);
        self.typesetter.switch_environment(outer);
    }

    /// `.tl`: a line with a left, a centred and a right part, apart from the collected one.
    pub(crate) fn title_line(&mut self, parts: [Piece; 3]) {
        let [(mut nodes, left), (middle_nodes, middle), (right_nodes, right)] = parts;
        let length = self.settings().title_length.get();
        let spare = length - middle;
        nodes.push(Item::Motion(spare - spare.half() - left).into());
        nodes.extend(&middle_nodes);
        nodes.push(Item::Motion(spare.half() - right).into());
        nodes.extend(&right_nodes);
        self.output_line(&nodes, Columns::ZERO, length);
        [nodes, middle_nodes, right_nodes].into_iter().for_each(|nodes| self.recycle(nodes));
        self.attend();
    }

    /// Puts nodes on the next row, apart from the line that is being collected.
    pub(crate) fn output_line(&mut self, nodes: &[Node], indent: Columns, width: Columns) {
        self.typesetter.output_line(nodes, indent, width);
    }

    /// `.di`: collects output until [`Self::end_diversion`]. Only the tidy layout fills it again.
    pub(crate) fn begin_diversion(&mut self) {
        self.open_native_diversion(DiversionKind::Final);
    }

    /// Ends the innermost native diversion, and any of the page's within it.
    pub(crate) fn end_diversion(&mut self) -> Diverted {
        self.close_native_diversion()
    }

    /// Sets diverted lines as they are.
    pub(crate) fn replay_unfilled(&mut self, nodes: Vec<Node>, indent: Columns) {
        self.typesetter.replay_unfilled(nodes, indent);
    }

    /// `.box`: collects lines that are neither filled, indented nor centred.
    pub(crate) fn begin_box(&mut self) -> Outside {
        self.open_native_diversion(DiversionKind::Box);
        let centering = self.typesetter.center(Centering::Off);
        let settings = self.typesetter.settings_mut();
        Outside {
            fill: std::mem::take(&mut settings.fill),
            indent: std::mem::take(&mut settings.indent),
            temporary_indent: settings.temporary_indent.take(),
            centering,
            styles: settings.styles(),
        }
    }

    /// Breaks the line, and ends a box.
    pub(crate) fn end_box(&mut self, outside: Outside) -> Diverted {
        self.break_line();
        let content = self.end_diversion();
        self.typesetter.center(outside.centering);
        let settings = self.typesetter.settings_mut();
        (settings.fill, settings.indent) = (outside.fill, outside.indent);
        settings.temporary_indent = outside.temporary_indent;
        settings.set_styles(outside.styles);
        content
    }
}
