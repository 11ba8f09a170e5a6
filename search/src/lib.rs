//! Full-text search of the manual, and explaining a command line from it.
//!
//! A page's tree is cut into [`Passage`]s: entries and paragraphs. [`rank_passages`] orders those
//! of one page for a [`Query`]. For the whole manual, passages are collected in [`Segment`]s and
//! merged into an inverted [`Index`], which [`rank_pages`] reads. A page's [`Usage`] says how its
//! command is called, and [`explain`] reads a command line with it.
//!
//! This crate knows the document tree, and nothing of roff or of where pages are. It is internal to
//! rman; its items may change in any release.

mod definition;
pub mod explain;
mod headings;
mod index;
mod intent;
mod likelihood;
mod pages;
mod passage;
mod priors;
mod query;
mod reading;
mod snippet;
mod spelling;
mod term_set;
mod thesaurus;
mod usage;
mod weights;
mod within;
mod words;

pub use definition::{Definition, find_definition};
pub use index::{Damaged, Index, PageRecord, Segment, Storage};
pub use pages::{PageHit, rank_pages};
pub use passage::{Passage, PassageKind, passages};
pub use query::Query;
pub use snippet::Snippet;
pub use spelling::{respell, respell_within};
pub use usage::{
    Choices, CommandOption, Disagreement, DisagreementKind, Subcommand, Takes, Usage, UsageItem,
    sentences,
};
pub use weights::{EntryWeights, Mixture, Signals, TermWeights, Weights};
pub use within::rank_passages;
