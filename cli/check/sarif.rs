//! Findings in SARIF 2.1.0, with the members that GitHub's code scanning requires.

use std::collections::HashMap;

use rman::{Finding, Level};
use rman_document::html::address_component;
use rman_lint::Rule;
use serde_json::{Value, json};

use super::formats::end_column;

/// The whole log, given the results of all pages.
pub(super) fn log(results: Vec<Value>) -> Value {
    let describe = |rule: &Rule| {
        json!({
            "id": rule.name(),
            "name": rule.name(),
            "shortDescription": message(rule.summary()),
            "fullDescription": message(&format!("Reported if {}. {}", rule.summary(), rule.remedy())),
            "help": message(rule.remedy()),
            "defaultConfiguration": { "level": level(rule.level()) },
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

/// The results for one page's findings.
pub(super) fn results(findings: &[Finding]) -> impl Iterator<Item = Value> {
    let mut repeats = HashMap::new();
    findings.iter().map(move |finding| {
        // A scanner follows a finding from commit to commit by this, when its line number changes.
        let hash = fnv_hash([finding.rule, &finding.source_line].concat().as_bytes());
        let repeat = *repeats.entry(hash).and_modify(|count| *count += 1).or_insert(1);
        let origin = if finding.is_generated() { " (in a generated page)" } else { "" };
        json!({
            "ruleId": finding.rule,
            "level": level(finding.level),
            "message": message(&format!("{}{origin}", finding.message)),
            "partialFingerprints": { "sourceLineHash/v1": format!("{hash:016x}:{repeat}") },
            "locations": [{ "physicalLocation": {
                "artifactLocation": { "uri": uri_of(&finding.file) },
                "region": {
                    "startLine": finding.line, "startColumn": finding.column,
                    "endLine": finding.line, "endColumn": end_column(finding),
                },
            } }],
        })
    })
}

/// A path as a URI, which is relative if the path is.
pub fn uri_of(path: &str) -> String {
    let parts = path.trim_start_matches("./").split(std::path::is_separator);
    let path = parts.map(address_component).collect::<Vec<_>>().join("/");
    if path.starts_with('/') { format!("file://{path}") } else { path }
}

/// In SARIF `{0}` is a placeholder, so a literal brace is doubled.
fn message(text: &str) -> Value {
    json!({ "text": text.replace('{', "{{").replace('}', "}}") })
}

fn level(level: Level) -> &'static str {
    if level == Level::Style { "note" } else { level.name() }
}

/// FNV-1a. Unlike the standard library's hashes, it is the same in every release.
fn fnv_hash(bytes: &[u8]) -> u64 {
    let step = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, step)
}
