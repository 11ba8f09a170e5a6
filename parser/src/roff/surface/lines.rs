//! Filling, indents and tabs.

use rman_layout::{Adjustment, Columns, HyphenMode, Line, Settings, TabStops};

use crate::roff::{Interpreter, Packages};

impl<P: Packages> Interpreter<'_, P> {
    /// What the registers such as `.i`, `.l` and `.u` show.
    pub(crate) fn settings(&self) -> &Settings {
        self.typesetter.settings()
    }

    /// What the registers such as `.k` and `.int` show.
    pub(crate) fn line(&self) -> &Line {
        self.typesetter.line()
    }

    /// `.br`
    pub(crate) fn break_line(&mut self) {
        self.typesetter.line_break();
        self.attend();
    }

    /// `'fi` or `'nf`
    pub(crate) fn set_fill(&mut self, on: bool) {
        self.typesetter.settings_mut().fill = on;
    }

    /// `.ad` with this argument.
    pub(crate) fn adjust(&mut self, mode: &[u8]) {
        if mode == b"b" {
            return self.set_adjustment(Adjustment::BOTH);
        }
        self.reading(mode, |roff| {
            roff.advance();
            roff.read_adjustment();
        });
    }

    /// `.ad` with a value of `\n[.j]`.
    pub(crate) fn set_adjustment(&mut self, adjustment: Adjustment) {
        self.typesetter.settings_mut().adjustment = adjustment;
    }

    /// `.na`
    pub(crate) fn no_adjustment(&mut self) {
        self.typesetter.settings_mut().adjustment.enabled = false;
    }

    /// `.hy` or `.nh`
    pub(crate) fn set_hyphenation(&mut self, mode: HyphenMode) {
        self.typesetter.settings_mut().hyphen_mode = mode;
    }

    /// `.in`, with its break.
    pub(crate) fn indent(&mut self, indent: Columns) {
        self.break_line();
        self.set_indent(indent);
    }

    /// `'in`
    pub(crate) fn set_indent(&mut self, indent: Columns) {
        self.typesetter.settings_mut().set_indent(indent);
    }

    /// `'ti`
    pub(crate) fn indent_next_line(&mut self, indent: Columns) {
        self.typesetter.settings_mut().temporary_indent = Some(indent.max(Columns::ZERO));
    }

    /// `.ll`
    pub(crate) fn set_line_length(&mut self, length: Columns) {
        self.typesetter.settings_mut().line_length.set(length.max(Columns::ZERO));
    }

    /// `.ll` without an argument.
    pub(crate) fn previous_line_length(&mut self) {
        self.typesetter.settings_mut().line_length.restore();
    }

    /// `.ta`
    pub(crate) fn set_tabs(&mut self, tabs: TabStops) {
        self.typesetter.settings_mut().tabs = tabs;
    }

    /// `.linetabs`
    pub(crate) fn set_line_tabs(&mut self, on: bool) {
        self.typesetter.settings_mut().line_tabs = on;
    }
}
