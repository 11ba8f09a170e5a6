//! Runs the formatter on a page's file, with the settings from the options and the environment.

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
