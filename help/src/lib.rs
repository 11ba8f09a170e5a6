//! Makes a manual page of the text that a command prints for `--help`.
//!
//! The text is read by its layout alone: indents, gaps and punctuation. This crate does not know
//! which library printed it, and runs no program. The phases are:
//!
//! 1. `lines` drops what was meant for a terminal, and measures the indents.
//! 2. `outline` divides the lines at the `headings`, and takes out the `usage`.
//! 3. `blocks` reads the text between those as entries, paragraphs and examples. `tags` tells it
//!    where a tag ends.
//! 4. `sections` sorts all that into a page's sections, and `summary` picks the NAME line.
//! 5. `man` writes the source, with the fonts that `fonts` chooses.

mod blocks;
mod fonts;
mod headings;
mod lines;
mod man;
mod outline;
mod page;
mod sections;
mod summary;
mod tags;
mod usage;
mod words;

pub use page::Page;
