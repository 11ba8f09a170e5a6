//! Writes a file's repairs as a unified diff.
//!
//! A repair changes or removes single lines, so the old and new lines are already paired. A general
//! diff would have to search for the pairs, which takes quadratic time on a page with many repairs.

use std::io::Write;
use std::ops::Range;

use rman_lint::FileLine;

/// How many unchanged lines stand around a change.
const CONTEXT: usize = 3;

pub fn unified(name: &str, lines: &[FileLine<'_>]) -> Vec<u8> {
    let lines = lines_for_patch(lines);
    // The tab tells patch(1) where a name with spaces ends.
    let mut patch = format!("--- {name}\t\n+++ {name}\t\n").into_bytes();
    let mut removed_before = 0;
    for hunk in hunks(&lines) {
        let (start, lines) = (hunk.start + 1, &lines[hunk]);
        let removed = lines.iter().filter(|(_, new)| new.is_empty()).count();
        let (new_start, length) = (start - removed_before, lines.len());
        _ = writeln!(patch, "@@ -{start},{length} +{new_start},{} @@", length - removed);
        removed_before += removed;
        for run in lines.chunk_by(|a, b| (a.0 == a.1) == (b.0 == b.1)) {
            for (old, new) in run {
                push_line(&mut patch, if old == new { b' ' } else { b'-' }, old);
            }
            for (_, new) in run.iter().filter(|(old, new)| old != new && !new.is_empty()) {
                push_line(&mut patch, b'+', new);
            }
        }
    }
    patch
}

/// The old and new text of each line. patch(1) ends lines at LF alone, and not at CR.
fn lines_for_patch(lines: &[FileLine<'_>]) -> Vec<(Vec<u8>, Vec<u8>)> {
    let join = |parts: &[FileLine<'_>]| {
        let old = parts.iter().flat_map(|part| part.old).copied().collect();
        (old, parts.iter().flat_map(|part| &*part.new).copied().collect())
    };
    lines.split_inclusive(|line| line.old.ends_with(b"\n")).map(join).collect()
}

fn hunks(lines: &[(Vec<u8>, Vec<u8>)]) -> Vec<Range<usize>> {
    let mut hunks: Vec<Range<usize>> = Vec::new();
    for changed in (0..lines.len()).filter(|&index| lines[index].0 != lines[index].1) {
        let around = changed.saturating_sub(CONTEXT)..lines.len().min(changed + 1 + CONTEXT);
        match hunks.last_mut() {
            Some(last) if last.end >= around.start => last.end = around.end,
            _ => hunks.push(around),
        }
    }
    hunks
}

fn push_line(patch: &mut Vec<u8>, sign: u8, line: &[u8]) {
    patch.push(sign);
    patch.extend(line);
    if !line.ends_with(b"\n") {
        patch.extend(b"\n\\ No newline at end of file\n");
    }
}
