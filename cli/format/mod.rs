//! Runs the formatter on a page's file, with the settings from the options and the environment.

pub mod environment;
pub mod includes;
pub mod macro_path;
pub mod markup;
pub mod recode;
pub mod render;
pub mod rendered;
pub mod roff_settings;
mod stray;
pub mod warnings;
