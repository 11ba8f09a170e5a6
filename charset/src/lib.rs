//! Decoding pages and encoding output.
//!
//! This crate is internal to rman; its items may change in any release.

mod charset;
mod clean;
mod decode;
mod locale;
mod stand_in;

pub use charset::Charset;
pub use decode::{DecodeError, coding_tag, decode, to_unicode};
pub use locale::Locale;
