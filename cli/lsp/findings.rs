//! The checker's findings as diagnostics, and its repairs as quick fixes.

use std::ops::Range;

use rman::{Finding, Level};
use rman_lint::Change;
use serde_json::{Value, json};

use super::document::Document;

/// What `--lint` reports, and as hints the pedantic findings that have a repair.
pub fn diagnostics(document: &Document) -> Value {
    shown(document).map(|finding| diagnostic(document, finding)).collect()
}

/// The repairs for the lines of a range.
pub fn quick_fixes(document: &Document, range: &Value) -> Value {
    let [first, last] =
        ["start", "end"].map(|end| range[end]["line"].as_u64().unwrap_or_default() as usize);
    let quick_fix = |finding: &Finding| {
        let line = line_of(document, finding).filter(|line| (first..=last).contains(line))?;
        let (range, text) = match finding.change()? {
            Change::Replace(bytes, text) => {
                (document.range(line, bytes_in_editor(document, line, finding, bytes)), &**text)
            }
            Change::RemoveLine => {
                let end = if line + 1 < document.lines.len() { 0 } else { usize::MAX };
                (
                    json!({ "start": document.position(line, 0), "end": document.position(line + 1, end) }),
                    "",
                )
            }
        };
        Some(json!({
            "title": format!("Repair: {}", finding.message),
            "kind": "quickfix",
            "isPreferred": true,
            "diagnostics": [diagnostic(document, finding)],
            "edit": { "changes": { &document.uri: [{ "range": range, "newText": text }] } },
        }))
    };
    shown(document).filter_map(quick_fix).collect()
}

fn shown(document: &Document) -> impl Iterator<Item = &Finding> {
    document.findings.iter().filter(|finding| !finding.is_pedantic() || finding.is_fixable())
}

/// The finding's line, counted from zero. It is `None` for one in an included file.
fn line_of(document: &Document, finding: &Finding) -> Option<usize> {
    let line = finding.line as usize - 1;
    (document.page.path.as_os_str() == &*finding.file && line < document.lines.len())
        .then_some(line)
}

fn diagnostic(document: &Document, finding: &Finding) -> Value {
    let (range, origin) = match line_of(document, finding) {
        Some(line) => (
            document.range(line, bytes_in_editor(document, line, finding, &finding.span)),
            String::new(),
        ),
        None => (document.range(0, 0..0), format!("{}:{}: ", finding.file, finding.line)),
    };
    let severity = match finding.level {
        Level::Error => 1,
        Level::Warning => 2,
        _ if finding.is_pedantic() => 4,
        _ => 3,
    };
    let message = format!("{origin}{}\n{}", finding.message, finding.remedy);
    json!({ "range": range, "severity": severity, "source": "rman", "code": finding.rule, "message": message })
}

/// Converts bytes of the line that the checker saw to those of the editor's line. The two differ if
/// decoding has composed an accent or dropped a control character.
fn bytes_in_editor(
    document: &Document,
    line: usize,
    finding: &Finding,
    bytes: &Range<usize>,
) -> Range<usize> {
    let text = &document.lines[line];
    if text.starts_with(&finding.source_line) {
        return bytes.clone();
    }
    let decoded_length = |end: usize| {
        let start = ["\u{feff}", text[..end].trim_start_matches('\u{feff}')].concat();
        rman_charset::decode(start.as_bytes(), None, None).map_or(end, |decoded| decoded.len())
    };
    let ends: Vec<_> = text.char_indices().map(|(at, _)| at).chain([text.len()]).collect();
    // The longest start that decodes to no more, so that an accent stays with its letter.
    let convert =
        |offset| ends[ends.partition_point(|&end| decoded_length(end) <= offset).saturating_sub(1)];
    convert(bytes.start)..convert(bytes.end)
}
