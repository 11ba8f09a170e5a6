//! Finds the files of manual pages, given names, patterns or paths.

pub mod absence;
pub mod built_in;
pub mod descriptions;
pub mod directory;
pub mod fallback;
pub mod fetched;
pub mod finder;
pub mod from_help;
pub mod library;
pub mod local;
pub mod operands;
pub mod pattern;
pub mod posix;
mod remedy;
pub mod source_files;
