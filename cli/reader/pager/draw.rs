//! Drawing the window.

use std::fmt::Write;
use std::ops::Range;

use rman::MarkKind;
use rman_devices::Font;
use unicode_width::UnicodeWidthStr;

use super::{Pager, Question};
use crate::output::cells::{self, Cluster};
use crate::output::{report, terminal};

const RESET: &str = "\x1b[0m";
const CLEAR_LINE: &str = "\x1b[2K";

/// What a character is part of. Later roles show over earlier ones.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Highlight {
    #[default]
    Text,
    Heading,
    Reference,
    Match,
    CurrentMatch,
    Selected,
}

impl Highlight {
    /// Its SGR codes, from the terminal's own palette so that they suit any background.
    fn codes(self, in_color: bool) -> &'static str {
        match (self, in_color) {
            (Self::Heading, true) => ";33",
            (Self::Reference, true) => ";36",
            (Self::CurrentMatch, true) => ";7;33",
            (Self::Selected, true) => ";7;36",
            (Self::Match | Self::CurrentMatch | Self::Selected, _) => ";7",
            _ => "",
        }
    }
}

impl Pager<'_> {
    /// The escapes and text that draw the whole window.
    pub(super) fn frame(&self) -> String {
        let view = &self.view;
        let in_color = terminal::variable("NO_COLOR").is_none();
        let start = view.sheet.line_range(view.top).start;
        let roles = self.roles(start..view.sheet.line_range(view.top + self.rows).start);
        let mut frame = String::from("\x1b[?25l");
        for row in 0..self.rows {
            _ = write!(frame, "\x1b[{};1H{CLEAR_LINE}", row + 1);
            let line = view.sheet.line_range(view.top + row);
            let mut current = (Font::Roman, Highlight::Text);
            let (mut column, mut drawn) = (0, view.left);
            for Cluster { at, text, columns } in cells::clusters(&view.sheet.text[line.clone()]) {
                let from = column;
                column += columns;
                let is_outside = from < view.left || column > view.left + self.columns;
                if is_outside || text.contains(char::is_control) {
                    continue;
                }
                let at = line.start + at;
                let look @ (font, role) = (view.sheet.fonts[at], roles[at - start]);
                if look != current {
                    let bold = if font.is_bold() { ";1" } else { "" };
                    let underline = if font.is_italic() { ";4" } else { "" };
                    _ = write!(frame, "\x1b[0{bold}{underline}{}m", role.codes(in_color));
                    current = look;
                }
                // Half of a wide character may be off the left edge.
                _ = write!(frame, "{:1$}{text}", "", from.saturating_sub(drawn));
                drawn = column;
            }
            frame.push_str(RESET);
        }
        _ = write!(frame, "\x1b[{};1H{CLEAR_LINE}{}", self.rows + 1, self.last_line());
        frame
    }

    /// The role of each byte in the window.
    fn roles(&self, visible: Range<usize>) -> Vec<Highlight> {
        let view = &self.view;
        let mut roles = vec![Highlight::Text; visible.len()];
        let mut paint = |range: &Range<usize>, role| {
            for at in range.start.max(visible.start)..range.end.min(visible.end) {
                // The indent of a line that a match runs on to is not part of it.
                let line_start = || view.sheet.line_range(view.sheet.line_at(at)).start;
                let is_indent = view.sheet.text.as_bytes()[at] == b' '
                    && line_start() > range.start
                    && view.sheet.text[line_start()..at].trim().is_empty();
                if !is_indent {
                    roles[at - visible.start] = role;
                }
            }
        };
        for heading in view.sheet.headings().filter(|span| span.kind == MarkKind::Heading) {
            paint(&heading.range, Highlight::Heading);
        }
        for link in view.links.iter().filter(|_| !view.is_menu()) {
            paint(&link.range, Highlight::Reference);
        }
        for (number, found) in view.matches.iter().enumerate() {
            let is_current = view.current_match == Some(number);
            paint(found, if is_current { Highlight::CurrentMatch } else { Highlight::Match });
        }
        view.selection().inspect(|link| paint(&link.range, Highlight::Selected));
        roles
    }

    fn last_line(&self) -> String {
        // The last cell stays empty, because writing in it makes some terminals scroll.
        let room = self.columns.saturating_sub(1);
        if let Some(prompt) = &self.prompt {
            let label = match prompt.question {
                Question::Search { backward: false } => "/",
                Question::Search { backward: true } => "?",
                Question::Option => "Option: ",
            };
            return cut(&format!("{label}{}", prompt.answer), room) + "\x1b[?25h";
        }
        let left =
            cut(&format!(" {}", self.message.clone().unwrap_or_else(|| self.status())), room);
        let hint = match self.view.is_transient() {
            true => "q back ",
            false => "h help  q quit ",
        };
        let spare = room - left.width().min(room);
        let hint = if hint.len() < spare { hint } else { "" };
        format!("\x1b[7m{left}{hint:>spare$}{RESET}")
    }

    fn status(&self) -> String {
        let view = &self.view;
        let mut status = view.title().to_owned();
        let top = view.sheet.line_range(view.top).end;
        let headings = view.sheet.headings().filter(|span| span.kind == MarkKind::Heading);
        if let Some(heading) = headings.take_while(|span| span.range.start <= top).last() {
            _ = write!(status, "  {}", view.sheet.label(heading));
        }
        _ = match view.top >= view.last_top() {
            true => write!(status, "  (END)"),
            false => {
                write!(status, "  {}%", 100 * (view.top + self.rows) / view.sheet.line_count())
            }
        };
        if let Some(number) = view.current_match {
            _ = write!(status, "  match {}/{}", number + 1, view.matches.len());
        }
        status
    }
}

fn cut(text: &str, columns: usize) -> String {
    cells::fitting(&report::printable(text), columns).to_owned()
}
