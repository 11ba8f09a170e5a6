//! Answers queries about the manual: ranked search, the pages behind a command line, and completion
//! scripts. It also keeps the search index up to date.

pub mod completion;
pub mod full_text;
pub mod json;
pub mod limits;
pub mod listing;
pub mod text_index;
pub mod usages;
