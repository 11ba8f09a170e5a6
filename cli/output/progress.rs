//! A progress bar for work on many pages. It is drawn only on a terminal.

use indicatif::{ProgressBar, ProgressStyle};

/// Fewer pages than this are done before a bar could be seen.
const FEWEST_PAGES: usize = 200;

pub fn bar(doing: &str, pages: usize) -> ProgressBar {
    match ProgressStyle::with_template(&format!("{doing} pages {{wide_bar}} {{pos}}/{{len}}")) {
        Ok(style) if pages >= FEWEST_PAGES => ProgressBar::new(pages as u64).with_style(style),
        _ => ProgressBar::hidden(),
    }
}
