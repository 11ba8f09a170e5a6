//! Filling, hyphenation, adjustment and vertical position.
//!
//! This crate is internal to rman; its items may change in any release.

mod patterns;

pub use patterns::Patterns;
