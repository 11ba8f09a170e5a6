//! Follows a page while its author edits it, and shows its findings under the text.

use std::io;
use std::time::Duration;

use rman_manpath::PageFile;

use super::draw::{RESET, REVERSE, padded};
use super::screen::Screen;
use super::{Pager, Topic};
use crate::format::render::Renderer;
use crate::lookup::finder::Finder;
use crate::output::report::Outcome;

/// How often to look whether the file has been saved.
pub const POLL_INTERVAL: Duration = Duration::from_millis(150);

/// A version of the page, and what is to be said of it.
pub struct Revision {
    pub page: PageFile,
    pub notes: Vec<String>,
}

pub(super) struct Watching<'a> {
    notes: Vec<String>,
    next_revision: &'a mut dyn FnMut() -> Option<Revision>,
}

/// Runs the pager on a page, and replaces it whenever `next_revision` gives another.
pub fn watch<'a>(
    first: Revision,
    next_revision: &'a mut dyn FnMut() -> Option<Revision>,
    renderer: &'a Renderer,
    finder: &Finder,
) -> Outcome {
    let mut pager = Pager::new(Topic::Page(first.page), renderer, finder)?;
    pager.watching = Some(Watching { notes: first.notes, next_revision });
    pager.resize();
    pager.read()
}

impl Pager<'_> {
    /// Waits for a key or a new revision. Returns whether it was a revision, which is now shown.
    pub(super) fn await_revision(&mut self, screen: &Screen) -> io::Result<bool> {
        let Some(watching) = &mut self.watching else { return Ok(false) };
        while !screen.has_input_within(POLL_INTERVAL)? {
            if let Some(Revision { page, notes }) = (watching.next_revision)() {
                watching.notes = notes;
                self.views[0].replace_page(page, self.renderer);
                // These hold indexes of the old page's parts.
                (self.copied, self.menu) = (None, None);
                self.resize();
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The rows under the text, in a window that has `height` rows for both: a title, and as many
    /// notes as fit in a third of it.
    pub(super) fn note_rows(&self, height: usize) -> Vec<String> {
        let Some(Watching { notes, .. }) = &self.watching else { return Vec::new() };
        let title = match notes.len() {
            0 => " No findings".to_owned(),
            1 => " 1 finding".to_owned(),
            count => format!(" {count} findings"),
        };
        let title = format!("{REVERSE}{}{RESET}", padded(&title, self.columns));
        let rows = notes.iter().map(|note| padded(note, self.columns));
        [title].into_iter().chain(rows).take(height / 3).collect()
    }
}
