//! What can be read from a manual page without running it: the parts of a roff line, the NAME
//! section, and references such as `ls(1)`.
//!
//! The index, the checker, the interpreter and the document tree all use this crate, so they agree.
//! It knows nothing of files or of layout. It is internal to rman; its items may change in any release.

mod escape;
mod line;
mod name_section;
mod plain;
mod reference;
mod summary;

pub use escape::{Escape, escapes};
pub use line::{Argument, Arguments, control_line, without_comment};
pub use name_section::{NameSection, is_name_heading};
pub use plain::plain_text;
pub use reference::{PageReference, name_before, section_at};
pub use summary::Summary;
