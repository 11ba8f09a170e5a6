//! A progress bar for work on many pages. It is drawn only on a terminal.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// Fewer pages than this are done before a bar could be seen.
const FEWEST_PAGES: usize = 200;

pub fn bar(doing: &str, pages: usize) -> ProgressBar {
    match ProgressStyle::with_template(&format!("{doing} pages {{wide_bar}} {{pos}}/{{len}}")) {
        Ok(style) if pages >= FEWEST_PAGES => ProgressBar::new(pages as u64).with_style(style),
        _ => ProgressBar::hidden(),
    }
}

/// A bar for downloads of `total` bytes. Its message names the current one.
pub fn bytes_bar(total: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg:24!} {wide_bar} {bytes}/{total_bytes}");
    let bar =
        style.map_or(ProgressBar::hidden(), |style| ProgressBar::new(total).with_style(style));
    bar.with_finish(ProgressFinish::AndClear)
}

/// A sign of life during a wait of unknown length.
pub fn spinner(doing: &'static str) -> ProgressBar {
    let spinner = ProgressBar::new_spinner().with_message(doing);
    spinner.enable_steady_tick(Duration::from_millis(120));
    spinner
}
