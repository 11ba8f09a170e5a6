//! Finding, reading, storing and indexing manual pages.
//!
//! This crate is internal to rman; its items may change in any release.

mod cat;
mod config;
mod error;
mod faults;
mod file_name;
mod hierarchy;
mod include;
mod index;
mod lookup;
mod manual;
mod page_file;
pub mod parallel;
mod read;
mod search_path;
pub mod store;

pub use config::ManpathConfig;
pub use error::Error;
pub use file_name::{FileName, SUFFIXES};
pub use hierarchy::Hierarchy;
pub use include::Includes;
pub use index::{Changes, Entry, Index, Refresh, StampedEntry};
pub use lookup::Query;
pub use manual::{Manual, SearchScope};
pub use page_file::PageFile;
pub use read::{Contents, SIZE_LIMIT};
