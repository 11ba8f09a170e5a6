//! Collecting findings: their places, one for each cause, and the page's own exemptions.

use std::collections::HashSet;
use std::fmt::Display;
use std::ops::Range;

use crate::finding::Repair;
use crate::source::Source;
use crate::{Finding, Rule};

/// No author reads more of one rule, and a hostile page could have millions.
const MOST_OF_A_RULE: usize = 1000;
const LONGEST_LINE: usize = 2000;

struct Remark {
    rule: Rule,
    bytes: Range<usize>,
    message: String,
    repair: Option<Repair>,
}

pub(crate) struct Report<'s> {
    source: &'s Source<'s>,
    pub file: &'s str,
    remarks: Vec<Remark>,
    counts: [usize; Rule::ALL.len()],
    /// Those in files that the page includes.
    pub elsewhere: Vec<Finding>,
}

impl<'s> Report<'s> {
    pub fn new(source: &'s Source<'s>, file: &'s str) -> Self {
        Self { source, file, remarks: Vec::new(), counts: [0; _], elsewhere: Vec::new() }
    }

    /// Reports a fault in `place`, which is a part of the source.
    pub fn add(&mut self, rule: Rule, place: &str, message: impl Display) {
        self.add_repairable(rule, place, message, None);
    }

    pub fn add_repairable(
        &mut self,
        rule: Rule,
        place: &str,
        message: impl Display,
        repair: Option<Repair>,
    ) {
        self.counts[rule as usize] += 1;
        if self.counts[rule as usize] <= MOST_OF_A_RULE {
            let start = self.source.offset_of(place);
            self.remarks.push(Remark {
                rule,
                bytes: start..start + place.len(),
                message: message.to_string(),
                repair,
            });
        }
    }

    pub fn has(&self, rule: Rule) -> bool {
        self.counts[rule as usize] > 0
    }

    /// Whether a rule has found something in a part of the source.
    pub fn has_within(&self, rule: Rule, part: &str) -> bool {
        let start = self.source.offset_of(part);
        self.counts[rule as usize] <= MOST_OF_A_RULE
            && self.has(rule)
            && self.remarks.iter().any(|remark| {
                remark.rule == rule && (start..=start + part.len()).contains(&remark.bytes.start)
            })
    }

    pub fn finish(mut self) -> Vec<Finding> {
        let mut remarks = std::mem::take(&mut self.remarks);
        remarks.sort_by_key(|remark| (remark.bytes.start, remark.rule as usize));
        remarks.dedup_by_key(|remark| (remark.bytes.start, remark.rule));
        // What a definition or a branch has swallowed is missing for that reason alone.
        let swallows = |remark: &&Remark| {
            matches!(remark.rule, Rule::UnendedDefinition | Rule::UnendedCondition)
        };
        if let Some(start) = remarks.iter().find(swallows).map(|remark| remark.bytes.start) {
            remarks.retain(|remark| {
                swallows(&remark) || remark.bytes.start < start && !remark.rule.needs_whole_page()
            });
        }
        let exemptions = self.exemptions();
        let mut findings: Vec<_> = remarks.into_iter().map(|remark| self.finding(remark)).collect();
        // What the formatter and the source's rules both saw on a line is one fault.
        findings.dedup_by(|a, b| {
            (a.line, a.rule, &a.message) == (b.line, b.rule, &b.message) && a.repair.is_none()
        });
        findings.retain(|finding| {
            ![None, Some(finding.line)]
                .iter()
                .any(|&line| exemptions.contains(&(line, finding.rule)))
        });
        findings.extend(
            self.elsewhere
                .into_iter()
                .filter(|finding| !exemptions.contains(&(None, finding.rule))),
        );
        findings
    }

    fn finding(&self, Remark { rule, bytes, message, repair }: Remark) -> Finding {
        let number = self.source.line_number_at(bytes.start);
        let whole = self.source.physical_line(number).unwrap_or_default();
        let start = (bytes.start - self.source.offset_of(whole)).min(whole.len());
        let shown = &whole[..whole.floor_char_boundary(LONGEST_LINE)];
        let span = start.min(shown.len())..(start + bytes.len()).min(shown.len());
        Finding {
            column: whole[..start].chars().count() as u32 + 1,
            source_line: shown.into(),
            repair: repair.filter(|_| span.len() == bytes.len() && shown == whole),
            span,
            ..Finding::of_line(rule, self.file, number, &message)
        }
    }

    /// The rules that comments turn off, for one line or for all.
    fn exemptions(&self) -> HashSet<(Option<u32>, &'s str)> {
        const SIGN: &str = "\\\" rman-lint:";
        let mut exemptions = HashSet::new();
        for at in memchr::memmem::find_iter(self.source.text.as_bytes(), SIGN) {
            let rest = &self.source.text[at + SIGN.len()..];
            let rest =
                rest[..rest.floor_char_boundary(LONGEST_LINE)].lines().next().unwrap_or_default();
            let mut words = rest.split([' ', ',', '\t']).filter(|word| !word.is_empty());
            let line = match words.next() {
                Some("disable") => None,
                Some("disable-next-line") => Some(self.source.line_number_at(at) + 1),
                _ => continue,
            };
            exemptions.extend(words.map(|rule| (line, rule)));
        }
        exemptions
    }
}
