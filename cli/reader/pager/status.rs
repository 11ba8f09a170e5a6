//! Draws the last line of the window: a prompt, a message, or the position in the page.

use std::fmt::Write;

use rman::MarkKind;
use unicode_width::UnicodeWidthStr;

use super::Pager;
use super::draw::{RESET, REVERSE, padded};
use super::editor::Editor;
use super::menu::{Kind, Menu};
use super::view::Subject;
use crate::output::{cells, report};

impl Pager<'_> {
    pub(super) fn last_line(&self) -> String {
        match (&self.prompt, &self.message, &self.menu) {
            (Some(prompt), ..) => self.typed(prompt.kind.label(), &prompt.answer, ""),
            (_, None, Some(menu)) if menu.is_typing => {
                self.typed(&format!("{}: ", menu.title), &menu.filter, &self.menu_hint(menu))
            }
            (_, Some(message), _) => self.bar(message, ""),
            (_, _, Some(menu)) => self.bar(&menu.title, &self.menu_hint(menu)),
            _ if self.view().is_help() => self.bar(&self.status(), "q back "),
            _ if self.steps_to_results().is_some() => self.bar(&self.status(), "h help  q back "),
            _ => self.bar(&self.status(), "h help  q quit "),
        }
    }

    /// The usable columns. The last cell stays empty, because writing to it scrolls some terminals.
    fn room(&self) -> usize {
        self.columns.saturating_sub(1)
    }

    /// Pads `text` to the full line, with `hint` at the right end if both fit.
    fn with_hint(&self, text: &str, hint: &str) -> String {
        let hint = if text.width() + hint.len() < self.room() { hint } else { "" };
        padded(text, self.room() - hint.len()) + hint
    }

    fn bar(&self, text: &str, hint: &str) -> String {
        format!("{REVERSE}{}{RESET}", self.with_hint(&format!(" {text}"), hint))
    }

    /// Draws a line that is being edited, and shows the cursor. If the line is too long, its start
    /// is cut so that the cursor stays visible.
    fn typed(&self, label: &str, editor: &Editor, hint: &str) -> String {
        let (before, after) = editor.text.split_at(editor.cursor);
        let before = report::printable(format_args!("{label}{before}"));
        let excess = (before.width() + 1).saturating_sub(self.room());
        let hidden = if excess > 0 { cells::fitting(&before, excess + 1).len() } else { 0 };
        let line = self.with_hint(&format!("{}{after}", &before[hidden..]), hint);
        format!("{}\x1b[{}G\x1b[?25h", line.trim_end(), before[hidden..].width() + 1)
    }

    fn menu_hint(&self, menu: &Menu) -> String {
        let keys = match menu.kind {
            Kind::AllPages => "Tab search the text  ",
            Kind::Results if !menu.is_typing => "/ filter  ",
            _ => "",
        };
        let key = if menu.is_typing { "Esc" } else { "q" };
        let way_out =
            if menu.kind != Kind::Parts && self.jumps.is_at_start() { "quit" } else { "back" };
        let help = if menu.is_typing { "" } else { "h help  " };
        let count = menu.row_count();
        format!("{}/{count}  {keys}{help}{key} {way_out} ", count.min(menu.selected + 1))
    }

    fn status(&self) -> String {
        let (view, rendered) = (self.view(), self.view().rendered());
        if let Some(prefix) = self.prefix {
            return prefix.question().into();
        } else if let Some(count) = self.count {
            return format!(":{count}");
        }
        let mut status = view.title().to_owned();
        let top = rendered.line_range(view.top_line()).end;
        let headings = rendered.headings().filter(|span| span.kind == MarkKind::Heading);
        if let Some(heading) = headings.take_while(|span| span.range.start <= top).last() {
            _ = write!(status, "  {}", rendered.label(heading));
        }
        _ = match view.top >= view.last_top() {
            true => write!(status, "  (END)"),
            false => write!(status, "  {}%", 100 * (view.top + self.rows) / view.row_count()),
        };
        if let Some(query) = view.filter_query() {
            _ = write!(status, "  {query}");
        }
        if let Some(number) = view.current_match {
            _ = write!(status, "  match {}/{}", number + 1, view.matches.len());
        }
        status
    }

    /// The message for the `=` key: the title, the lines in the window and the page's path.
    pub(super) fn position_message(&self) -> String {
        let view = self.view();
        let (lines, count) = (view.visible_lines(), view.rendered().line_count());
        let file = match &view.subject {
            Subject::Page(page) => page.path.display().to_string(),
            _ => String::new(),
        };
        let percent = 100 * lines.end / count.max(1);
        format!(
            "{}  lines {}-{}/{count}  {percent}%  {file}",
            view.title(),
            lines.start + 1,
            lines.end
        )
    }
}
