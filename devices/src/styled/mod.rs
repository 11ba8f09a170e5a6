//! Text that has been formatted already, such as a cat page, as characters with fonts.

mod read;
mod write;

pub use read::styled_chars;
pub use write::write_styled;
