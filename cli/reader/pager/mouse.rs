//! Handles the mouse: the wheel scrolls, a click follows a link, and dragging selects and copies.

use std::ops::Range;

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};

use super::view::Target;
use super::{Pager, lists};
use crate::output::cells;

const WHEEL_STEP: isize = 3;

/// A drag in progress. `from` and `to` are the byte ranges of two characters: the one where the
/// button went down, and the one under the pointer now.
pub struct Drag {
    from: Range<usize>,
    to: Range<usize>,
}

impl Drag {
    /// The selected byte range, or `None` if the pointer has not left its first character.
    pub fn range(&self) -> Option<Range<usize>> {
        let Self { from, to } = self;
        (from != to).then(|| from.start.min(to.start)..from.end.max(to.end))
    }
}

impl Pager<'_> {
    pub(super) fn handle_mouse(&mut self, event: MouseEvent) {
        let (column, row) = (usize::from(event.column), usize::from(event.row));
        if self.prompt.is_some() {
            return;
        }
        (self.message, self.copied) = (None, None);
        match (event.kind, &mut self.menu) {
            (MouseEventKind::ScrollDown, Some(menu)) => menu.scroll(WHEEL_STEP),
            (MouseEventKind::ScrollUp, Some(menu)) => menu.scroll(-WHEEL_STEP),
            (MouseEventKind::Down(MouseButton::Left), Some(menu))
                if row < self.rows && menu.item(menu.top + row).is_some() =>
            {
                menu.select(menu.top + row);
                self.pick();
            }
            (_, Some(_)) => {}
            (MouseEventKind::ScrollDown, _) => self.view_mut().scroll(WHEEL_STEP),
            (MouseEventKind::ScrollUp, _) => self.view_mut().scroll(-WHEEL_STEP),
            (MouseEventKind::ScrollRight, _) => self.shift(WHEEL_STEP),
            (MouseEventKind::ScrollLeft, _) => self.shift(-WHEEL_STEP),
            (MouseEventKind::Down(MouseButton::Left), _) => self.press_button(column, row),
            (MouseEventKind::Drag(MouseButton::Left), _) => {
                let to = self.character_at(column, row.min(self.rows - 1));
                self.drag = self.drag.take().map(|drag| Drag { to, ..drag });
            }
            (MouseEventKind::Up(MouseButton::Left), _) => self.release_button(),
            _ => {}
        }
    }

    fn press_button(&mut self, column: usize, row: usize) {
        self.drag = None;
        if row >= self.rows {
            return;
        }
        if column >= self.sidebar() {
            let from = self.character_at(column, row);
            self.drag = Some(Drag { to: from.clone(), from });
            return;
        }
        let headings = lists::headings(self.view());
        if let Some(heading) = headings.get(self.sidebar_top(&headings) + row) {
            self.follow(Target::Part(heading.part));
        }
    }

    fn release_button(&mut self) {
        let (Some(drag), view) = (&self.drag, self.view()) else { return };
        if let Some(range) = drag.range() {
            let rendered = view.rendered();
            let lines = (0..view.row_count())
                .filter_map(|row| view.line_of(row))
                .map(|line| rendered.line_range(line));
            let selected = lines.filter(|line| line.start < range.end && range.start <= line.end);
            let pieces: Vec<_> = selected
                .map(|line| &rendered.text[line.start.max(range.start)..line.end.min(range.end)])
                .collect();
            return self.copy_text(unhyphenated(&pieces.join("\n")), "the selection");
        }
        let link = view
            .links
            .iter()
            .find(|link| !drag.from.is_empty() && link.range.contains(&drag.from.start));
        link.map(|link| link.target.clone()).into_iter().for_each(|target| self.follow(target));
    }

    /// The byte range of the character in a cell of the window. It is empty past a line's end.
    fn character_at(&self, column: usize, row: usize) -> Range<usize> {
        let (view, rendered) = (self.view(), self.view().rendered());
        let line =
            rendered.line_range(view.line_of(view.top + row).unwrap_or(rendered.line_count()));
        let before = cells::fitting(
            &rendered.text[line.clone()],
            view.left + column.saturating_sub(self.sidebar()),
        );
        let start = line.start + before.len();
        start
            ..start
                + cells::clusters(&rendered.text[start..line.end])
                    .next()
                    .map_or(0, |cluster| cluster.text.len())
    }
}

/// Rejoins the words that the formatter hyphenated across lines.
fn unhyphenated(text: &str) -> String {
    let mut pieces = text.split("‐\n");
    pieces.next().into_iter().chain(pieces.map(str::trim_start)).collect()
}
