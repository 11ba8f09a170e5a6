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
pub use fix::{Change, Edit, FileLine, Repaired, fix};
use report::Report;
use source::Source;

/// Says whether there is a page with a name and a section.
pub type PageExists<'a> = &'a dyn Fn(&str, &str) -> bool;

/// It gives lines of 78 columns, as groff and man-db before 2.13 do on a terminal of 80.
const USUAL_WIDTH: u32 = 79;

/// The faults of a page that has been decoded, in the order of their places.
pub fn check(text: &str, config: &Config, page_exists: Option<PageExists<'_>>) -> Vec<Finding> {
    run_rules(&Source::read(text), config, page_exists).into_findings()
}

/// The edits that repair the faults of the wanted rules, for [`fix`].
pub fn edits(text: &str, config: &Config, is_wanted: impl Fn(Rule) -> bool) -> Vec<Edit> {
    run_rules(&Source::read(text), config, None).into_edits(is_wanted)
}

/// Whether a text has a title or a heading. A script that prints a page is still no page.
pub fn is_manual_page(text: &str) -> bool {
    !text.starts_with("#!") && Source::read(text).first_title_or_heading().is_some()
}

/// Whether a page says that a program generated it.
pub fn is_generated(text: &str) -> bool {
    Source::read(text).is_generated()
}

/// A fault that was found outside this crate, by comparing the page with something else.
pub struct Remark {
    pub rule: Rule,
    /// Counted from one.
    pub line: u32,
    pub message: String,
}

/// Turns remarks on a page into findings, unless the page's comments turn their rules off.
pub fn findings_of(remarks: &[Remark], text: &str, file: &str) -> Vec<Finding> {
    let source = Source::read(text);
    let findings = |Remark { rule, line, message }: &Remark| {
        let mut report = Report::new(&source, file);
        report.add(*rule, source.physical_line(*line).unwrap_or_default(), message);
        report.into_findings()
    };
    remarks.iter().take(report::MOST_OF_A_RULE).flat_map(findings).collect()
}

fn run_rules<'s>(
    source: &'s Source<'s>,
    config: &'s Config,
    page_exists: Option<PageExists<'_>>,
) -> Report<'s> {
    let mut report = Report::new(source, &config.file_name);
    rules::check(source, &config.file_name, page_exists, &mut report);

    let mut config = Config {
        warnings: Category::ALL.into(),
        width: config.width.or(Some(USUAL_WIDTH)),
        equations: config.equations || source.has_equations,
        ..config.clone()
    };
    config.registers.push(("CHECKSTYLE".into(), "1".into()));
    // Findings are about this file, whatever name and numbers a preprocessor has left in it.
    let found = rman_parser::check(without_renumbering(source), &config);
    rules::interpreted::check(source, &found, &mut report);
    report
}

/// Turns each `.lf` into a comment.
fn without_renumbering(source: &Source<'_>) -> String {
    let mut text = source.text.to_owned();
    for line in source.lines.iter().filter(|line| line.name == "lf") {
        let start = source.offset_of(line.name);
        text.replace_range(start..start + 2, "\\\"");
    }
    text
}
