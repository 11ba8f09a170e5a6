//! The roff interpreter with man, mdoc, tbl and eqn.
//!
//! This crate is internal to rman; its items may change in any release.
