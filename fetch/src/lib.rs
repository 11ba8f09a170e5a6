//! Getting manual pages out of archives, and from the system's package manager.
//!
//! [`archive`] reads the pages of a package or tar archive. [`System`] knows which installed
//! package has a page, and has the package manager download it; rman itself has no network code.
//! Either way the pages end in an ordinary hierarchy, so this crate knows nothing of formatting.
//!
//! This crate is internal to rman; its items may change in any release.

pub mod archive;
pub mod capture;
mod error;
mod fetcher;
mod managers;
mod page_path;
mod record;
mod system;
mod version;
mod workspace;

pub use error::Error;
pub use fetcher::{Download, Fetcher};
pub use page_path::PagePath;
pub use record::{Fetched, Record};
pub use system::{ManagedPackage, Origin, System};
