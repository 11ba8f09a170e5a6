//! Standard output, messages, exit statuses, and what is known of the terminal.

mod blocks;
pub mod cells;
pub mod held;
pub mod palette;
pub mod progress;
pub mod report;
pub mod styled;
pub mod terminal;
