//! Finding, reading, storing and indexing manual pages.
//!
//! The *manpath* is a list of *hierarchies*: directories such as `/usr/share/man` that hold
//! `man1/`, `man2/` and so on. Each has a *whatis index* of its pages' names and descriptions. A
//! *cat page* is a stored copy of a formatted page, and a *stray cat* is one without a source. A
//! *stub* is a file that only includes another page.
//!
//! This crate knows nothing of formatting. It is internal to rman; its items may change in any
//! release.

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
mod toolchain;

pub use config::ManpathConfig;
pub use error::Error;
pub use file_name::{FileName, SUFFIXES};
pub use hierarchy::Hierarchy;
pub use include::Includes;
pub use index::{Changes, Entry, Index, Refresh, StampedEntry};
pub use lookup::Criteria;
pub use manual::{Manual, SearchScope};
pub use page_file::PageFile;
pub use read::{Contents, SIZE_LIMIT, decompressed};
pub use toolchain::is_executable;
