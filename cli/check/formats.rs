//! The output formats of `--lint`: one line for each finding, source excerpts, JSON and SARIF.

use std::io::{self, IsTerminal};

use rman::Finding;
use serde_json::{Value, json};

use super::excerpt::Excerpts;
use super::sarif;
use crate::output::palette::Coloring;
use crate::output::report::{self, Failure};

/// The version of the JSON format. It rises only when a member is removed or changes its meaning.
const JSON_VERSION: u32 = 1;

/// Where findings go. JSON and SARIF are collected, and printed as one document at the end.
pub enum Output {
    Lines,
    Excerpts(Excerpts),
    Json(Vec<Value>),
    Sarif(Vec<Value>),
}

impl Output {
    pub fn new(format: Option<&str>, coloring: Coloring) -> Result<Self, Failure> {
        Ok(match format {
            Some("json") => Self::Json(Vec::new()),
            Some("sarif") => Self::Sarif(Vec::new()),
            Some(other) => {
                return Err(Failure::usage(format_args!(
                    "--lint writes json or sarif, not '{other}'"
                )));
            }
            None if io::stdout().is_terminal() => Self::Excerpts(Excerpts::new(coloring)),
            None => Self::Lines,
        })
    }

    pub fn add(&mut self, findings: Vec<Finding>) -> Result<(), Failure> {
        match self {
            Self::Lines => findings.iter().try_for_each(report::print_line)?,
            Self::Excerpts(excerpts) => excerpts.print(&findings)?,
            Self::Json(values) => values.extend(findings.iter().map(as_json)),
            Self::Sarif(values) => values.extend(sarif::results(&findings)),
        }
        Ok(())
    }

    pub fn finish(self) -> Result<(), Failure> {
        match self {
            Self::Lines => Ok(()),
            Self::Excerpts(excerpts) => excerpts.print_totals(),
            Self::Json(findings) => {
                report::print_line(json!({ "version": JSON_VERSION, "findings": findings }))
            }
            Self::Sarif(results) => report::print_line(sarif::log(results)),
        }
    }
}

fn as_json(finding: &Finding) -> Value {
    let mut value = json!({
        "file": finding.file,
        "line": finding.line,
        "column": finding.column,
        "end_column": end_column(finding),
        "level": finding.level.name(),
        "rule": finding.rule,
        "message": finding.message,
        "remedy": finding.remedy,
        "is_fixable": finding.is_fixable(),
    });
    if finding.is_generated() {
        value["is_generated"] = true.into();
    }
    value
}

pub(super) fn end_column(finding: &Finding) -> usize {
    finding.column as usize + finding.source_line[finding.span.clone()].chars().count()
}
