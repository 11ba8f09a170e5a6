//! Finding the faults of a manual page.
//!
//! The interpreter reports what only running the page can show, and [`rules::interpreted`] gives
//! that its rule and column. The other rules read the [`source`] as its author sees it.
//!
//! This crate is internal to rman, which exports [`Finding`] and [`Level`]. All else may change.

mod catalogue;
mod finding;
mod fix;
mod report;
mod rules;
mod source;

use rman_parser::{Category, Config};

pub use catalogue::Rule;
pub use finding::{Finding, Level};
pub use fix::fix;
use report::Report;
use source::Source;

/// Says whether there is a page with a name and a section.
pub type PageExists<'a> = &'a dyn Fn(&str, &str) -> bool;

/// It gives lines of 78 columns, as groff and man-db before 2.13 do on a terminal of 80.
const USUAL_WIDTH: u32 = 79;

/// The faults of a page that has been decoded, in the order of their places.
pub fn check(text: &str, config: &Config, page_exists: Option<PageExists<'_>>) -> Vec<Finding> {
    let source = Source::read(text);
    let mut report = Report::new(&source, &config.file_name);
    rules::check(&source, &config.file_name, page_exists, &mut report);

    let mut config = Config {
        warnings: Category::ALL.into(),
        width: config.width.or(Some(USUAL_WIDTH)),
        equations: config.equations || source.has_equations,
        ..config.clone()
    };
    config.registers.push(("CHECKSTYLE".into(), "1".into()));
    rules::interpreted::check(&source, &rman_parser::check(text.into(), &config), &mut report);
    report.finish()
}
