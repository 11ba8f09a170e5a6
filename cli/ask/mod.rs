//! Questions to the whole manual, and the indexes that answer them.

pub mod completion;
pub mod full_text;
pub mod json;
pub mod limits;
pub mod listing;
pub mod text_index;
pub mod usages;
