//! Questions to the whole manual, and the indexes that answer them.

pub mod full_text;
pub mod text_index;
