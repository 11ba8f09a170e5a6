//! The output formats of `--lint`: one line for each finding, source excerpts, JSON and SARIF.

use std::io::{self, IsTerminal};

use rman::{Finding, Level};
use rman_document::html::address_component;
use rman_lint::Rule;
use serde_json::{Value, json};

use super::excerpt::Excerpts;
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
            Self::Sarif(values) => values.extend(findings.iter().map(as_sarif)),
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
            Self::Sarif(results) => report::print_line(sarif_log(results)),
        }
    }
}

fn as_json(finding: &Finding) -> Value {
    json!({
        "file": finding.file,
        "line": finding.line,
        "column": finding.column,
        "end_column": end_column(finding),
        "level": finding.level.name(),
        "rule": finding.rule,
        "message": finding.message,
        "remedy": finding.remedy,
        "is_fixable": finding.is_fixable(),
    })
}

fn end_column(finding: &Finding) -> usize {
    finding.column as usize + finding.source_line[finding.span.clone()].chars().count()
}

fn sarif_level(level: Level) -> &'static str {
    if level == Level::Style { "note" } else { level.name() }
}

fn as_sarif(finding: &Finding) -> Value {
    let path = finding
        .file
        .trim_start_matches("./")
        .split(std::path::is_separator)
        .map(address_component)
        .collect::<Vec<_>>()
        .join("/");
    json!({
        "ruleId": finding.rule,
        "level": sarif_level(finding.level),
        "message": { "text": finding.message },
        "locations": [{ "physicalLocation": {
            "artifactLocation": { "uri": if path.starts_with('/') { format!("file://{path}") } else { path } },
            "region": { "startLine": finding.line, "startColumn": finding.column, "endColumn": end_column(finding) },
        } }],
    })
}

fn sarif_log(results: Vec<Value>) -> Value {
    let describe = |rule: &Rule| {
        json!({
            "id": rule.name(),
            "shortDescription": { "text": rule.summary() },
            "help": { "text": rule.remedy() },
            "defaultConfiguration": { "level": sarif_level(rule.level()) },
        })
    };
    let rules: Vec<_> = Rule::ALL.iter().map(describe).collect();
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": { "name": "rman", "version": env!("CARGO_PKG_VERSION"), "rules": rules } },
            "columnKind": "unicodeCodePoints",
            "results": results,
        }],
    })
}
