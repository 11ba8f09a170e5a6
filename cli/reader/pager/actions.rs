//! Handles keys while a text is shown, and carries out their actions.

use crossterm::event::{KeyCode, KeyEvent};
use unicode_width::UnicodeWidthStr;

use super::editor::Editor;
use super::keys::{self, Action};
use super::prompt::PromptKind;
use super::view::Subject;
use super::{Pager, WIDE_WINDOW, lists};

/// The columns that `+` adds to the text's width, and that `_` takes away.
const WIDTH_STEP: i32 = 10;
/// The least width that `_` can set.
const NARROWEST: u32 = 30;
const GREATEST_COUNT: usize = 1 << 24;

impl Pager<'_> {
    pub(super) fn press_in_text(&mut self, key: KeyEvent) {
        let (count, prefix, action) = (self.count.take(), self.prefix.take(), keys::action(key));
        self.copied = self.copied.filter(|_| action == Some(Action::Copy));
        let is_withdrawn =
            keys::is_erase(key) || matches!(action, Some(Action::Cancel | Action::Clear));
        match (prefix, key.code, action) {
            _ if is_withdrawn && (count.is_some() || prefix.is_some()) => {}
            (Some(prefix), ..) => match keys::action_after(prefix, key) {
                Some(action) => self.act(action, count),
                None => self.say(format!(
                    "{}{} does nothing; h lists the keys",
                    prefix.key(),
                    keys::name(key)
                )),
            },
            (None, KeyCode::Char(digit @ '0'..='9'), _) => {
                let number = count.unwrap_or(0) * 10 + (digit as usize - '0' as usize);
                self.count = Some(number.min(GREATEST_COUNT));
            }
            (None, _, Some(action)) => self.act(action, count),
            (None, _, None) => {
                self.say(format!("{} does nothing; h lists the keys", keys::name(key)))
            }
        }
    }

    pub(super) fn act(&mut self, action: Action, count: Option<usize>) {
        let distance = |usual: usize| count.unwrap_or(usual).cast_signed();
        let (rows, view) = (self.rows, &mut self.views[self.current]);
        match action {
            Action::Line(way) => view.scroll(way * distance(1)),
            Action::HalfPage(way) => view.scroll(way * distance(rows.div_ceil(2))),
            Action::Page(way) => view.scroll(way * distance(rows)),
            Action::Top | Action::Bottom if count.is_some() => {
                self.jump(|view| view.show_line(count.unwrap_or(1).saturating_sub(1)));
            }
            Action::Top => self.jump(|view| view.go_to_row(0)),
            Action::Bottom => self.jump(|view| view.go_to_row(usize::MAX)),
            Action::Percent => {
                self.jump(|view| view.go_to_row(view.row_count() * count.unwrap_or(0) / 100))
            }
            Action::Sideways(way) => self.shift(way * distance(self.text_columns() / 2)),
            Action::Heading(way) => (0..distance(1).min(view.row_count().cast_signed()))
                .for_each(|_| self.go_to_heading(way)),
            Action::Link(way) if view.select_next(way) => {}
            Action::Link(_) => self.say("There is no further reference"),
            Action::Search { backward } => self.open_prompt(PromptKind::Search { backward }),
            Action::Filter => self.open_prompt(PromptKind::Filter),
            Action::Open => self.open_prompt(PromptKind::Page),
            Action::NextMatch { reversed } => self.next_match(reversed, count.unwrap_or(1)),
            Action::Clear | Action::Cancel | Action::Help | Action::Close | Action::Quit
                if view.is_help() =>
            {
                self.leave_help()
            }
            Action::Clear => self.clear(),
            Action::Highlights => {
                self.shows_matches ^= true;
                self.refresh();
            }
            Action::Cancel => {
                self.clear();
                self.say("Press q to quit");
            }
            Action::Width(way) => self.widen(way as i32 * WIDTH_STEP),
            Action::Follow => match view.selection().map(|link| link.target.clone()) {
                Some(target) => self.follow(target),
                None => view.scroll(distance(1)),
            },
            Action::Back => self.go_back(),
            Action::Forward => self.go_forward(),
            Action::Prefix(prefix) => self.prefix = Some(prefix),
            Action::SetMark(letter) => {
                self.marks.insert(letter, self.here());
                self.say(format!("Mark {letter} is set"));
            }
            Action::GoToMark(letter) => self.go_to_mark(letter),
            Action::Outline => self.open_menu(lists::outline(self.view()), "There are no headings"),
            Action::Options => {
                let mut menu = lists::options(view);
                menu.filter = Editor::with("-");
                self.open_menu(menu, "There are no options");
            }
            Action::AllPages => match lists::all_pages(&self.renderer.library) {
                Ok(menu) => self.open_menu(menu, "There are no pages"),
                Err(failure) => self.say(failure.to_string()),
            },
            Action::Sidebar if self.columns < WIDE_WINDOW => {
                self.say(format!("The outline needs {WIDE_WINDOW} columns to stay; o shows it"));
            }
            Action::Sidebar => {
                self.wants_sidebar ^= true;
                self.refresh();
            }
            Action::Mouse => {
                self.wants_mouse ^= true;
                self.say(if self.wants_mouse {
                    "The pager has the mouse"
                } else {
                    "The terminal has the mouse"
                });
            }
            Action::Copy => self.copy_part(),
            Action::Position => self.say(self.position_message()),
            Action::Help => self.open(Subject::Help),
            Action::Close => self.close_page(),
            Action::Quit => self.is_done = true,
            Action::Redraw | Action::Suspend => self.resize(),
        }
    }

    /// Scrolls sideways, no further than the end of the longest line in the window.
    pub(super) fn shift(&mut self, columns: isize) {
        let (view, rendered) = (self.view(), self.view().rendered());
        let widths =
            view.visible_lines().map(|line| rendered.text[rendered.line_range(line)].width());
        let beyond = widths.max().unwrap_or(0).saturating_sub(self.text_columns());
        let left = view.left.saturating_add_signed(columns).min(beyond.max(view.left));
        if std::mem::replace(&mut self.view_mut().left, left) == left {
            self.say("Nothing is cut off on that side");
        }
    }

    fn go_to_heading(&mut self, way: isize) {
        match self.view().next_heading(way) {
            Some(line) => self.jump(|view| view.show_line(line)),
            None => self.say("There is no further heading"),
        }
    }

    fn clear(&mut self) {
        self.shows_matches = false;
        self.view_mut().selected = None;
        self.refresh();
    }

    fn widen(&mut self, columns: i32) {
        let width = self.width().saturating_add_signed(columns);
        let is_all = width >= self.text_columns() as u32;
        self.max_width = if is_all { u32::MAX } else { width.max(NARROWEST) };
        self.refresh();
    }
}
