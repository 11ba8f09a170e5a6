//! Drawing the window.

use std::fmt::Write;
use std::ops::Range;

use rman_charset::Charset;
use rman_devices::Font;
use unicode_width::UnicodeWidthStr;

use super::lists::{self, Heading};
use super::menu::{Kind, Menu};
use super::mouse::Drag;
use super::{Pager, SIDEBAR};
use crate::output::cells::{self, Cluster};
use crate::output::palette::Ink;
use crate::output::report;

pub const RESET: &str = "\x1b[0m";
pub const REVERSE: &str = "\x1b[7m";
/// Begins a synchronized update, so that the frame appears all at once, and hides the cursor.
const BEGIN_FRAME: &str = "\x1b[?2026h\x1b[?25l";
const END_FRAME: &str = "\x1b[?2026l";
/// The details in a list start in one column, unless a label is longer than this.
const LABEL_COLUMNS: usize = 28;

/// How a character is drawn.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Style {
    font: Font,
    ink: Ink,
    is_reversed: bool,
}

impl Pager<'_> {
    /// Returns the escape sequences and text that draw the whole window.
    pub(super) fn frame(&self) -> String {
        let mut frame = String::from(BEGIN_FRAME);
        let rows = match &self.menu {
            Some(menu) => self.menu_rows(menu),
            None => self.text_rows(),
        };
        let rows = rows.into_iter().chain(self.note_rows.clone()).chain([self.last_line()]);
        for (number, row) in rows.enumerate() {
            _ = write!(frame, "\x1b[{};1H\x1b[2K{row}{RESET}", number + 1);
        }
        frame + END_FRAME
    }

    fn escape(&self, Style { font, ink, is_reversed }: Style) -> String {
        let codes = [
            "0",
            if font.is_bold() { "1" } else { "" },
            if font.is_italic() { "4" } else { "" },
            self.palette.codes(ink),
            if is_reversed { "7" } else { "" },
        ];
        format!(
            "\x1b[{}m",
            codes.into_iter().filter(|code| !code.is_empty()).collect::<Vec<_>>().join(";")
        )
    }

    fn text_rows(&self) -> Vec<String> {
        let view = self.view();
        let mut rows =
            if self.sidebar() > 0 { self.sidebar_rows() } else { vec![String::new(); self.rows] };
        for (number, row) in rows.iter_mut().enumerate() {
            view.line_of(view.top + number).inspect(|&line| self.draw_line(line, row));
        }
        rows
    }

    /// Appends the visible part of a line to `row`. Where text is cut off, a `<` or `>` replaces
    /// the cell at that edge.
    fn draw_line(&self, number: usize, row: &mut String) {
        let (view, styles) = (self.view(), self.styles(number));
        let line = &view.rendered().text[view.rendered().line_range(number)];
        let mut window = view.left..view.left + self.text_columns();
        let is_cut = line.trim_end().width() > window.end;
        if !cells::fitting(line, window.start).trim().is_empty() {
            _ = write!(row, "{REVERSE}<{RESET}");
            window.start += 1;
        }
        window.end -= usize::from(is_cut);
        let (mut current, mut column, mut drawn) = (Style::default(), 0, window.start);
        for Cluster { at, text, columns } in cells::clusters(line) {
            let from = column;
            column += columns;
            if from < window.start || column > window.end || text.contains(char::is_control) {
                continue;
            }
            // Half of a wide character may be off the left edge.
            _ = write!(row, "{:1$}", "", from - drawn);
            if styles[at] != current {
                current = styles[at];
                row.push_str(&self.escape(current));
            }
            row.push_str(text);
            drawn = column;
        }
        if is_cut {
            _ = write!(row, "{RESET}{:1$}{REVERSE}>", "", window.end.saturating_sub(drawn));
        }
    }

    /// The style of each byte of a line, including the highlights of matches and selections.
    fn styles(&self, number: usize) -> Vec<Style> {
        let (view, rendered) = (self.view(), self.view().rendered());
        let line = rendered.line_range(number);
        let style = |at: usize| Style {
            font: rendered.fonts[at],
            ink: view.text.inks[at],
            is_reversed: false,
        };
        let mut styles: Vec<_> = line.clone().map(style).collect();
        let text_start = line.start + rendered.indent(number).unwrap_or(0);
        let mut reverse = |range: &Range<usize>, ink: Option<Ink>| {
            // When a highlight continues from the line above, it skips this line's indent.
            let start = if range.start < line.start { text_start } else { range.start };
            for at in start..range.end.min(line.end) {
                let style = &mut styles[at - line.start];
                (style.is_reversed, style.ink) = (true, ink.unwrap_or(style.ink));
            }
        };
        let first = view.matches.partition_point(|found| found.end <= line.start);
        let matches = view.matches.iter().enumerate().skip(first);
        for (index, found) in matches.take_while(|(_, found)| found.start < line.end) {
            reverse(
                found,
                Some(if view.current_match == Some(index) { Ink::Heading } else { Ink::Text }),
            );
        }
        view.selection().inspect(|link| reverse(&link.range, None));
        self.drag.as_ref().and_then(Drag::range).inspect(|range| reverse(range, Some(Ink::Text)));
        if self.copied.is_some_and(|part| view.text.part_lines[part].contains(&number)) {
            reverse(&(text_start..line.end), Some(Ink::Text));
        }
        styles
    }

    /// The index of the sidebar's first heading, chosen to keep the current one near the middle.
    pub(super) fn sidebar_top(&self, headings: &[Heading]) -> usize {
        let current = lists::current_heading(headings, self.view());
        current.saturating_sub(self.rows / 2).min(headings.len().saturating_sub(self.rows))
    }

    fn sidebar_rows(&self) -> Vec<String> {
        let headings = lists::headings(self.view());
        let (top, current) =
            (self.sidebar_top(&headings), lists::current_heading(&headings, self.view()));
        let rule = if self.renderer.charset == Charset::UTF8 { '│' } else { '|' };
        let row = |index: usize| {
            let label = headings.get(index).map(|heading| &*heading.label);
            let is_reversed = index == current && label.is_some();
            let style = self.escape(Style { is_reversed, ..Style::default() });
            format!("{style}{}{RESET}{rule} ", padded(label.unwrap_or_default(), SIDEBAR - 2))
        };
        (top..top + self.rows).map(row).collect()
    }

    fn menu_rows(&self, menu: &Menu) -> Vec<String> {
        let ink = if menu.kind == Kind::AllPages { Ink::Reference } else { Ink::Text };
        let row = |index: usize| {
            let Some(item) = menu.item(index) else { return String::new() };
            let label = report::printable(format_args!(" {}  ", item.label));
            let columns = label.width().max(LABEL_COLUMNS.min(self.columns / 2)).min(self.columns);
            let (font, is_reversed) =
                (Font::Roman.bold(!item.detail.is_empty()), index == menu.selected);
            let first = Style { font, ink: if is_reversed { Ink::Text } else { ink }, is_reversed };
            let rest = Style { is_reversed, ..Style::default() };
            let (label, detail) =
                (padded(label.trim_end(), columns), padded(&item.detail, self.columns - columns));
            [self.escape(first), label, self.escape(rest), detail].concat()
        };
        (menu.top..menu.top + self.rows).map(row).collect()
    }
}

/// Pads or truncates text to exactly `columns` columns. Truncated text ends with `>`.
pub fn padded(text: &str, columns: usize) -> String {
    let mut text = report::printable(text);
    if text.width() > columns {
        text.truncate(cells::fitting(&text, columns.saturating_sub(1)).len());
        text.extend((columns > 0).then_some('>'));
    }
    let spare = columns.saturating_sub(text.width());
    text + &" ".repeat(spare)
}
