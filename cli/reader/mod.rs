//! What a reader gets of a formatted page: an extract, their own pager or the built-in one.

pub mod annotated;
pub mod destination;
pub mod emphasis;
pub mod extract;
pub mod pager;
