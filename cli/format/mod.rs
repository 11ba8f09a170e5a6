//! From a page's file to formatted text, as the options and the environment ask.

pub mod includes;
pub mod render;
pub mod roff_settings;
pub mod sheet;
