//! What a preprocessor needs to set text away from its place in the input, and row by row.

use rman_layout::{Centering, Columns, Node, Rows, Settings, Style};

use crate::roff::input::unshared;
use crate::roff::{Interpreter, Packages, scan};

impl<P: Packages> Interpreter<'_, P> {
    /// `.lf`, for the line that is being read.
    pub(crate) fn set_input_line(&mut self, line: u32) {
        self.lexer.input.renumber(line.saturating_add(1), None);
    }

    /// Like [`Self::run_lines`], for lines that stood in the file from `first_line` on.
    pub(crate) fn run_lines_from(&mut self, first_line: u32, lines: &[u8]) {
        self.spend(lines.len());
        self.reading(b"", |roff| {
            let mut text = roff.lexer.input.spare_text();
            let copy = unshared(&mut text);
            lines.clone_into(copy);
            scan::pad(copy);
            roff.lexer.input.push_part_of_file(text, lines.len(), first_line);
            roff.run();
        });
    }

    /// Runs `set` without warnings, for text that is set a second time.
    pub(crate) fn quietly<T>(&mut self, set: impl FnOnce(&mut Self) -> T) -> T {
        let were_muted = std::mem::replace(&mut self.findings.are_muted, true);
        let result = set(self);
        self.findings.are_muted = were_muted;
        result
    }

    /// Selects the current and the previous font and colour.
    pub(crate) fn set_styles(&mut self, styles: [Style; 2]) {
        self.typesetter.settings_mut().set_styles(styles);
    }

    /// `.ce` or `.rj`, without a break. It returns what was in force.
    pub(crate) fn center(&mut self, centering: Centering) -> Centering {
        self.typesetter.center(centering)
    }

    /// `.ss`, with the size that spaces between words have.
    pub(crate) fn no_sentence_space_of_its_own(&mut self) {
        let settings = self.typesetter.settings_mut();
        settings.sentence_space_size = settings.space_size;
    }

    /// `.vs`
    pub(crate) fn set_vertical_spacing(&mut self, spacing: Rows) {
        self.typesetter.settings_mut().vertical_spacing.set(spacing.max(Rows::ZERO));
    }

    /// `.nn`
    pub(crate) fn skip_line_numbers(&mut self, lines: u32) {
        self.typesetter.settings_mut().numbering.skipped = lines;
    }

    /// `.nm` and `.nn`, with the values that they had.
    pub(crate) fn restore_numbering(&mut self, before: &Settings) {
        self.typesetter.settings_mut().numbering = before.numbering;
    }

    /// `.ft`, `.vs`, `.ls`, `'in`, `.ll`, `.ad`, `'fi`, `.ta`, `.ss` and the requests for
    /// hyphenation, with the values that they had.
    pub(crate) fn restore_settings(&mut self, before: &Settings) {
        let settings = self.typesetter.settings_mut();
        settings.set_font(before.font());
        settings.vertical_spacing.set(before.vertical_spacing.get());
        settings.line_spacing.set(before.line_spacing.get());
        settings.set_indent(before.indent.get());
        settings.line_length.set(before.line_length.get());
        (settings.adjustment, settings.fill) = (before.adjustment, before.fill);
        settings.tabs.clone_from(&before.tabs);
        settings.space_size = before.space_size;
        settings.sentence_space_size = before.sentence_space_size;
        settings.hyphen_mode = before.hyphen_mode;
        settings.hyphen_line_limit = before.hyphen_line_limit;
        settings.hyphen_margin = before.hyphen_margin;
        settings.hyphen_space = before.hyphen_space;
    }

    /// `.vpt`
    pub(crate) fn enable_traps(&mut self, on: bool) {
        self.typesetter.pages_mut().traps_enabled = on;
    }

    /// Whether `\n[.z]` has a name.
    pub(crate) fn is_diverting(&self) -> bool {
        self.typesetter.is_diverting()
    }

    /// `\!`: keeps input in the diversion, to be read when that is.
    pub(crate) fn divert_input(&mut self, lines: &[u8]) {
        self.spend(lines.len());
        lines.iter().for_each(|&byte| self.typesetter.divert_node(Node::raw(byte)));
    }

    /// Sets nodes at the indent on the very next row, and leaves `nodes` empty.
    pub(crate) fn set_row(&mut self, nodes: &mut Vec<Node>, width: Columns) {
        self.typesetter.set_row(nodes, width);
        self.attend();
    }

    /// Draws nodes at the indent on the row that has been reached, and leaves `nodes` empty.
    pub(crate) fn overprint(&mut self, nodes: &mut Vec<Node>) {
        self.typesetter.overprint(nodes);
        self.attend();
    }

    /// Takes out the nodes that say how a line is spaced, and returns the rows down to it and those
    /// after it. `usual` is its spacing unless it has one of its own.
    pub(crate) fn take_spacing(&self, nodes: &mut [Node], usual: (Rows, Rows)) -> (Rows, Rows) {
        self.typesetter.take_spacing(nodes, usual)
    }

    /// Keeps the hyperlinks among some nodes from taking in what is set beside them.
    pub(crate) fn confine_hyperlinks(&mut self, nodes: &mut Vec<Node>) {
        if self.has_hyperlinks() {
            self.typesetter.confine_hyperlinks(nodes);
        }
    }

    pub(crate) fn set_in_table(&mut self, is_in_table: bool) {
        self.typesetter.set_in_table(is_in_table);
    }

    /// Adds a line that has been set before, so that it is broken anew.
    pub(crate) fn refill(&mut self, nodes: &[Node]) {
        self.spend(nodes.len());
        self.typesetter.refill(nodes);
        self.attend();
    }

    /// The nodes of text that [`Self::is_plain`].
    pub(crate) fn plain_nodes(&self, text: &[u8]) -> impl Iterator<Item = Node> {
        self.typesetter.plain_nodes(text)
    }
}
