//! Making the repairs that are certain.

use crate::Finding;
use crate::finding::Repair;

/// The bytes of a file with its findings repaired, and the indexes of those that were.
///
/// Findings have their places in the decoded text. A line is changed only as far as the file has
/// the same bytes, so its encoding, its line ends and all else stay as they are.
pub fn fix(file: &[u8], findings: &[Finding]) -> (Vec<u8>, Vec<usize>) {
    let mut lines: Vec<Vec<u8>> =
        file.split_inclusive(|&byte| byte == b'\n').map(Vec::from).collect();
    let mut repaired = Vec::new();
    // From the end, so that no repair moves the place of another.
    for (index, finding) in findings.iter().enumerate().rev() {
        let (Some(repair), Some(line)) =
            (&finding.repair, lines.get_mut(finding.line as usize - 1))
        else {
            continue;
        };
        if !line.starts_with(&finding.source_line.as_bytes()[..finding.span.end]) {
            continue;
        }
        match repair {
            Repair::Replace(text) => _ = line.splice(finding.span.clone(), text.bytes()),
            Repair::RemoveLine => line.clear(),
        }
        repaired.push(index);
    }
    (lines.concat(), repaired)
}
