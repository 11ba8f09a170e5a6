//! Questions to the manual: which page or option does this?
//!
//! A page's tree is cut into [`Passage`]s. [`rank_passages`] orders those of one page for a [`Query`].
//! For the whole manual they go through [`Segment`]s into an [`Index`], which [`rank_pages`] reads.
//! A page's [`Usage`] says how its command is called, from which [`explain`] reads a command line.
//!
//! This crate knows the document tree, and nothing of roff or of where pages are. It is internal to
//! rman; its items may change in any release.

pub mod explain;
mod index;
mod likelihood;
mod pages;
mod passage;
mod query;
mod snippet;
mod spelling;
mod usage;
mod within;
mod words;

pub use index::{Damaged, Index, MOST_TERMS, PageRecord, Segment, Source};
pub use pages::{PageHit, rank_pages};
pub use passage::{Kind, Passage, passages};
pub use query::Query;
pub use snippet::Snippet;
pub use spelling::{respell, respell_within};
pub use usage::{Item, Takes, Usage};
pub use within::rank_passages;
