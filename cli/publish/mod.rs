//! Pages for the web and for other programs.

pub mod browser;
pub mod page;
pub mod site;
