//! Decoding pages and encoding output. The formatter and the index both use it, so that they read a
//! page alike. It knows nothing of files.
//!
//! This crate is internal to rman; its items may change in any release.

mod charset;
mod clean;
mod codec;
mod decode;
mod locale;
mod names;
mod single_byte;
mod stand_in;

pub use charset::Charset;
pub use clean::is_bidi_control;
pub use decode::{DecodeError, coding_tag, decode, extends_ascii, to_unicode, to_unicode_or};
pub use locale::Locale;
