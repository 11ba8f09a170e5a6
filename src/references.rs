//! Finding references such as `ls(1)` in formatted text. Most pages only set them in bold, so no
//! macro marks them.

use std::ops::Range;

use rman_syntax::{name_before, section_at};

use crate::{Mark, MarkKind};

/// Adds a mark for each `name(section)` in the body that no macro has marked.
pub(crate) fn add_unmarked(text: &str, marks: &mut Vec<Mark>) {
    let is_link = |mark: &&Mark| matches!(mark.kind, MarkKind::Reference | MarkKind::Link);
    let taken: Vec<_> = marks.iter().filter(is_link).map(|mark| mark.range.clone()).collect();
    let is_taken = |at: usize| {
        taken[..taken.partition_point(|r| r.start <= at)].last().is_some_and(|r| r.contains(&at))
    };
    // The first and the last line are the header and footer, which name the page itself.
    let body = text.find('\n').unwrap_or(0)..text.trim_end().rfind('\n').unwrap_or(0);
    for (open, _) in text.match_indices('(').filter(|(at, _)| body.contains(at) && !is_taken(*at)) {
        if let Some((range, target)) = reference_at(text, open) {
            marks.push(Mark::new(MarkKind::Reference, range, Some(target)));
        }
    }
    marks.sort_by_key(|mark| mark.range.start);
}

/// The reference whose section starts with the parenthesis at `open`.
fn reference_at(text: &str, open: usize) -> Option<(Range<usize>, String)> {
    let end = open + section_at(&text[open..])?.len() + 2;
    let mut start = name_start(&text[..open])?;
    let mut target = text[start..end].to_owned();
    // The name may be broken across two lines, at a hyphen that was added or at one of its own.
    if let Some(line) = text[..start].trim_end_matches(' ').strip_suffix('\n')
        && line.ends_with(['‐', '-'])
        && let Some(first) = name_start(line.trim_end_matches('‐'))
    {
        target.insert_str(0, line[first..].trim_end_matches('‐'));
        start = first;
    }
    target.contains(char::is_alphabetic).then_some((start..end, target))
}

/// Where the name starts that `text` ends with.
fn name_start(text: &str) -> Option<usize> {
    Some(text.len() - name_before(text).len()).filter(|&start| start < text.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn targets(body: &str) -> Vec<String> {
        let mut marks = Vec::new();
        add_unmarked(&format!("A(1)\n{body}\nA(1)\n"), &mut marks);
        marks.into_iter().filter_map(|mark| mark.target).collect()
    }

    #[test]
    fn references_are_told_from_other_parentheses() {
        assert_eq!(
            targets("see ls(1), (git-log(1)), f(x), exit(0) and Pod::Man(3perl)"),
            ["ls(1)", "git-log(1)", "Pod::Man(3perl)"]
        );
    }

    #[test]
    fn a_reference_may_span_two_lines() {
        assert_eq!(targets("  sys‐\n  temctl(1) git-\n  log(1)"), ["systemctl(1)", "git-log(1)"]);
    }
}
