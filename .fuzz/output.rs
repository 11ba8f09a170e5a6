//! The part of the binary's `output` that the modules which targets borrow from it need.
#![allow(dead_code)]

#[path = "../cli/output/blocks.rs"]
mod blocks;
#[path = "../cli/output/cells.rs"]
pub mod cells;
#[path = "../cli/output/held.rs"]
mod held;
#[path = "../cli/output/report.rs"]
pub mod report;
