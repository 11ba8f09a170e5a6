//! Special characters, the finished [`Page`], and the drivers that write it for a terminal. The
//! crate knows nothing of roff or of line breaking.
//!
//! Over a batch of pages, the `#[cold]` marks here save 0.5% of the instructions, and
//! `#[inline(always)]` saves 0.7%.
//!
//! This crate is internal to rman; its items may change in any release.

mod buffer;
mod driver;
mod mark;
mod overlay;
mod page;
mod pen;
mod rules;
mod run;
mod special;
mod style;
mod styled;

pub use driver::{BlankRows, DriverOptions};
pub use mark::{Mark, MarkKind, Note};
pub use page::{Page, Position};
pub use pen::Pen;
pub use run::put;
pub use special::{Shape, Special};
pub use style::{Color, Emphasis, Font};
pub use styled::{styled_chars, write_styled};

/// The character repertoire that a page is formatted for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Device {
    /// Seven-bit ASCII.
    Ascii,
    /// ISO 8859-1.
    Latin1,
    /// Unicode, written as UTF-8.
    #[default]
    Utf8,
}

/// Call this in a branch that is seldom taken. The compiler then moves the branch off the hot path.
#[cold]
#[inline]
pub fn rare() {}
