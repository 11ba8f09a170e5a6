//! Finding, reading, storing and indexing manual pages.
//!
//! This crate is internal to rman; its items may change in any release.

mod cat;
mod config;
mod error;
mod file_name;
mod hierarchy;
mod include;
mod index;
mod lookup;
mod manual;
mod page;
mod read;
mod search_path;
mod store;
mod styled;
mod summary;

pub use config::Config;
pub use error::Error;
pub use hierarchy::Hierarchy;
pub use include::Includes;
pub use index::{Changes, Entry, Index, Refresh};
pub use lookup::Query;
pub use manual::{Manual, Search};
pub use page::Page;
pub use read::{Contents, SIZE_LIMIT};
pub use styled::{Style, styled_chars};
pub use summary::Summary;
