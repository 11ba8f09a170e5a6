//! From a page's file to formatted text, as the options and the environment ask.

mod environment;
pub mod includes;
pub mod macro_path;
pub mod markup;
pub mod recode;
pub mod render;
pub mod roff_settings;
pub mod sheet;
mod stray;
pub mod warnings;
