//! Standard output, messages, exit statuses, and what is known of the terminal.

mod blocks;
pub mod cells;
pub mod held;
#[cfg(unix)]
pub mod interrupts;
pub mod palette;
pub mod progress;
pub mod report;
pub mod styled;
pub mod terminal;
