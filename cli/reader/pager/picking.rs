//! Handles keys while a list is shown.

use crossterm::event::{KeyCode, KeyEvent};

use super::Pager;
use super::editor::Editor;
use super::keys::{self, Action};
use super::menu::{Kind, Menu};

impl Pager<'_> {
    /// Shows a list or, if it has no items, the message `if_empty`.
    pub(super) fn open_menu(&mut self, mut menu: Menu, if_empty: &str) {
        if menu.row_count() == 0 {
            return self.say(if_empty);
        }
        if menu.kind != Kind::Parts {
            self.jumps.leave(self.here());
        }
        menu.set_rows(self.rows);
        self.menu = Some(menu);
    }

    pub(super) fn press_in_menu(&mut self, key: KeyEvent) {
        let Some(menu) = &mut self.menu else { return };
        let before = menu.filter.text.clone();
        let has_nothing_to_edit = before.is_empty()
            && (keys::is_erase(key)
                || matches!(key.code, KeyCode::Home | KeyCode::End | KeyCode::Char('/')));
        if menu.is_typing && !has_nothing_to_edit && menu.filter.edit(key) {
            if menu.filter.text != before {
                menu.apply_filter();
            }
            return;
        }
        let rows = self.rows.cast_signed();
        match keys::action(key) {
            Some(Action::Link(1)) if menu.kind == Kind::AllPages => self.search_all_pages(&before),
            Some(Action::Line(way) | Action::Link(way)) => menu.step(way),
            Some(Action::HalfPage(way)) => menu.scroll(way * (rows + 1) / 2),
            Some(Action::Page(way)) => menu.scroll(way * rows),
            Some(Action::Top) => menu.select(0),
            Some(Action::Bottom) => menu.select(usize::MAX),
            Some(Action::Search { .. } | Action::Filter) => menu.is_typing = true,
            Some(Action::Follow) => self.pick(),
            Some(Action::Clear | Action::Cancel) if menu.kind == Kind::Parts => self.menu = None,
            Some(Action::Clear | Action::Cancel) if !before.is_empty() => {
                (menu.filter, menu.is_typing) = (Editor::default(), menu.kind != Kind::Results);
                menu.apply_filter();
            }
            Some(Action::Clear | Action::Cancel)
                if menu.is_typing && menu.kind == Kind::Results =>
            {
                menu.is_typing = false;
            }
            Some(Action::Back) if menu.kind == Kind::Parts => self.menu = None,
            Some(Action::Quit) => self.is_done = true,
            Some(Action::Clear | Action::Close) if self.jumps.is_at_start() => self.is_done = true,
            Some(Action::Cancel) if self.jumps.is_at_start() => self.say("Press Esc to quit"),
            Some(Action::Clear | Action::Cancel | Action::Close) => self.go_back(),
            Some(action @ (Action::Back | Action::Forward | Action::Redraw | Action::Help)) => {
                self.act(action, None);
            }
            _ => self.say(format!("{} does nothing in a list", keys::name(key))),
        }
    }

    /// Opens the selected item.
    pub(super) fn pick(&mut self) {
        let Some(menu) = &self.menu else { return };
        let Some(item) = menu.item(menu.selected) else { return self.say("Nothing matches") };
        let words = menu.words.clone();
        self.follow(item.target.clone());
        if let Some(words) = words.filter(|_| self.menu.is_none()) {
            self.search_for_words(&words);
        }
    }
}
