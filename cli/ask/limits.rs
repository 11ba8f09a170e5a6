//! Reports a page that could not be read to its end, since results from it may be incomplete.

use rman::{Severity, Structure};
use rman_manpath::PageFile;

use crate::format::includes::report_cut;
use crate::output::report::{self, Status};

/// Prints the limit or error that stopped a page, if any. Mere warnings are not printed.
pub fn report_stop(page: &PageFile, structure: &Structure) -> Status {
    let errors = structure.diagnostics().iter().filter(|d| d.severity == Severity::Error);
    errors.for_each(report::say);
    let status = report_cut(page);
    if structure.is_complete() { status } else { Status::Failed }
}
