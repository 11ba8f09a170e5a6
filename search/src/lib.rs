//! Questions to the manual: which page or option does this?
//!
//! A page's tree is cut into [`Passage`]s. [`rank_passages`] orders those of one page for a [`Query`].
//! For the whole manual they go through [`Segment`]s into an [`Index`], which [`rank_pages`] reads.
//!
//! This crate knows the document tree, and nothing of roff or of where pages are. It is internal to
//! rman; its items may change in any release.

mod index;
mod pages;
mod passage;
mod query;
mod snippet;
mod spelling;
mod within;
mod words;

pub use index::{Damaged, Index, PageRecord, Segment, Source};
pub use pages::{PageHit, rank_pages};
pub use passage::{Kind, Passage, passages};
pub use query::Query;
pub use snippet::Snippet;
pub use spelling::respell;
pub use within::rank_passages;
