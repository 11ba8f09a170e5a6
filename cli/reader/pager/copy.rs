//! The `c` key, which copies an example or an entry to the clipboard.

use std::cmp::Reverse;

use rman_document::parts::Part;

use super::Pager;
use super::view::{Link, Target, View};

impl Pager<'_> {
    /// Copies the selected address, or else an example or entry in the window. Pressing the key
    /// again moves on to the next of those.
    pub(super) fn copy_part(&mut self) {
        let view = self.view();
        if let Some(Link { target: Target::Address(address), .. }) = view.selection() {
            return self.copy_text(address.clone(), "the address");
        }
        let parts = view.parts();
        let near = copy_order(view, &parts);
        let last = near.iter().position(|&index| Some(index) == self.copied);
        let Some(&index) = near.get(last.map_or(0, |last| (last + 1) % near.len())) else {
            return self.say("There is no example or entry in the window");
        };
        let what = if parts[index].is_entry() { "the entry" } else { "the example" };
        let again = if near.len() > 1 { "; c copies the next" } else { "" };
        self.copy_text(parts[index].pastable_text(), &format!("{what}{again}"));
        self.copied = Some(index);
    }

    pub(super) fn copy_text(&mut self, text: String, what: &str) {
        self.clipboard = Some(text);
        self.say(format!("Copied {what}"));
    }
}

/// The examples and entries in the window, in the order that `c` copies them: first those around
/// the selected link or current match, innermost first; then those that start in the window; then
/// entries that start above it.
fn copy_order(view: &View, parts: &[Part<'_>]) -> Vec<usize> {
    let (window, lines) = (view.visible_lines(), &view.text.part_lines);
    let focus = view.selection().map(|link| &link.range).or(view.visible_match());
    let focus = focus.map(|range| view.rendered().line_at(range.start));
    let is_visible =
        |index: usize| lines[index].start < window.end && window.start < lines[index].end;
    let mut near: Vec<_> =
        (0..parts.len()).filter(|&index| !parts[index].is_section() && is_visible(index)).collect();
    near.sort_by_key(|&index| {
        let has_focus = focus.is_some_and(|line| lines[index].contains(&line));
        let is_passed = parts[index].is_entry() && lines[index].start < window.start;
        (
            !has_focus,
            !has_focus && is_passed,
            Reverse(if has_focus || is_passed { index } else { 0 }),
        )
    });
    near
}
