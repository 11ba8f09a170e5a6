//! Decoding pages and encoding output.
//!
//! This crate is internal to rman; its items may change in any release.
