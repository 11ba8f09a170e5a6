//! Writes pages as HTML, Markdown or JSON: one at a time, in a browser, or as a static site.

pub mod browser;
pub mod page;
pub mod site;
