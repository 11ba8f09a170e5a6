//! Glyphs, finished pages and the terminal drivers.
//!
//! The `#[cold]` marks here save a batch 0.5% of its instructions, and `#[inline(always)]` 0.7%.
//!
//! This crate is internal to rman; its items may change in any release.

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
mod tape;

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

/// Tells the compiler that a branch is seldom taken, so that it keeps the usual path straight.
#[cold]
#[inline]
pub fn rare() {}
