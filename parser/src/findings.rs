//! The problems that have been found in a page, and their places.

use crate::{Category, Diagnostic, Problem, Severity, budget};

/// One line of the source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    /// The name of the page or of a file that it includes.
    pub file: String,
    /// Counted from one; zero stands for the whole file.
    pub line: u32,
}

/// A problem at its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub span: Span,
    pub problem: Problem,
}

impl From<&Finding> for Diagnostic {
    fn from(Finding { span, problem }: &Finding) -> Self {
        let diagnostic = Self::new(&span.file, span.line, problem.severity(), &problem.to_string());
        let loses_text = diagnostic.loses_text || matches!(problem, Problem::MissingText { .. });
        Self { loses_text, drops_text: problem.drops_text(), ..diagnostic }
    }
}

/// Collects the findings in the categories that the options ask for.
#[derive(Debug)]
pub(crate) struct Findings<'c> {
    wanted: &'c [Category],
    found: Vec<Finding>,
    /// Whether warnings are dropped, as they are while `\B` tests an expression or text is set a
    /// second time.
    pub(crate) are_muted: bool,
}

impl<'c> Findings<'c> {
    pub(crate) fn new(wanted: &'c [Category]) -> Self {
        Self { wanted, found: Vec::new(), are_muted: false }
    }

    /// Whether a problem of this severity would be kept. An error always is.
    pub(crate) fn wants(&self, severity: Severity) -> bool {
        let has_room = self.found.len() < budget::DIAGNOSTICS;
        match severity {
            Severity::Error => true,
            Severity::Message => has_room,
            Severity::Warning(category) => {
                has_room && !self.are_muted && self.wanted.contains(&category)
            }
        }
    }

    /// Keeps a problem if it is wanted. `span` is called only then, because finding the line takes
    /// time.
    pub(crate) fn add(&mut self, problem: Problem, span: impl FnOnce() -> Span) {
        if self.wants(problem.severity()) {
            self.found.push(Finding { span: span(), problem });
        }
    }

    pub(crate) fn into_vec(self) -> Vec<Finding> {
        self.found
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::Limit;

    #[test]
    fn a_flood_of_warnings_does_not_hide_an_error() {
        let span = || Span { file: "a.1".into(), line: 1 };
        let mut findings = Findings::new(&[Category::El]);
        findings.add(Problem::NoDiversion, span);
        (0..2 * budget::DIAGNOSTICS).for_each(|_| findings.add(Problem::ElseWithoutIf, span));
        findings.add(Problem::Limit(Limit::Output), span);
        let found = findings.into_vec();
        assert_eq!(found.len(), budget::DIAGNOSTICS + 1);
        assert_eq!(found[0].problem, Problem::ElseWithoutIf);
    }
}
