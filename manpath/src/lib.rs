//! Finding, storing and indexing manual pages.
//!
//! This crate is internal to rman; its items may change in any release.
