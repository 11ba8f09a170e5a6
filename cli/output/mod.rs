//! Standard output, messages, exit statuses, and what is known of the terminal.

mod blocks;
pub mod cells;
pub mod held;
#[cfg(unix)]
pub mod interrupts;
/// Other systems leave Ctrl-C as it is.
#[cfg(not(unix))]
pub mod interrupts {
    pub fn ignored_during<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    pub fn deferred_during<T>(work: impl FnOnce(fn() -> bool) -> T) -> T {
        work(|| false)
    }
}
pub mod ordered;
pub mod palette;
pub mod progress;
pub mod report;
pub mod styled;
pub mod terminal;
