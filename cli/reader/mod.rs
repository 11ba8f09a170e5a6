//! Shows a formatted page to the user: as an extract, in an external pager, or in the built-in one.

pub mod annotated;
pub mod destination;
pub mod emphasis;
pub mod entries;
mod examples;
pub mod extract;
pub mod pager;
