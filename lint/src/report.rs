//! Collecting findings: their places, one for each cause, and the page's own exemptions.

use std::collections::HashSet;
use std::fmt::Display;
use std::ops::Range;

use crate::finding::Repair;
use crate::fix::{Change, Edit};
use crate::source::Source;
use crate::{Finding, Level, Rule};

/// No author reads more findings of one rule, and a hostile page could have millions. Repairs have
/// no such limit.
pub(crate) const MOST_OF_A_RULE: usize = 1000;
const LONGEST_LINE: usize = 2000;

struct Remark {
    rule: Rule,
    bytes: Range<usize>,
    message: String,
    repair: Option<Repair>,
    weight: Weight,
}

/// How one finding differs from the others of its rule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Weight {
    Usual,
    /// A reader notices it, though the rule is pedantic.
    Noticeable,
    /// The author can do little about it, so it is only a pedantic matter of style.
    Slight,
}

pub(crate) struct Report<'s> {
    source: &'s Source<'s>,
    pub file: &'s str,
    remarks: Vec<Remark>,
    repairs: Vec<(Rule, Range<usize>, Repair)>,
    counts: [usize; Rule::ALL.len()],
    /// Those in files that the page includes.
    pub elsewhere: Vec<Finding>,
}

impl<'s> Report<'s> {
    pub fn new(source: &'s Source<'s>, file: &'s str) -> Self {
        let (remarks, repairs, elsewhere) = Default::default();
        Self { source, file, remarks, repairs, counts: [0; _], elsewhere }
    }

    /// Reports a fault in `place`, which is a part of the source.
    pub fn add(&mut self, rule: Rule, place: &str, message: impl Display) {
        self.add_repairable(rule, place, message, None);
    }

    pub fn add_weighted(&mut self, rule: Rule, place: &str, message: impl Display, weight: Weight) {
        self.push(rule, place, message, None, weight);
    }

    pub fn add_repairable(
        &mut self,
        rule: Rule,
        place: &str,
        message: impl Display,
        repair: Option<Repair>,
    ) {
        self.push(rule, place, message, repair, Weight::Usual);
    }

    fn push(
        &mut self,
        rule: Rule,
        place: &str,
        message: impl Display,
        repair: Option<Repair>,
        weight: Weight,
    ) {
        let start = self.source.offset_of(place);
        let bytes = start..start + place.len();
        // An edit changes one physical line, and a backslash may continue an argument on the next.
        let repair = repair.filter(|_| !place.contains('\n'));
        self.counts[rule as usize] += 1;
        if self.counts[rule as usize] <= MOST_OF_A_RULE {
            let (message, repair) = (message.to_string(), repair.clone());
            self.remarks.push(Remark { rule, bytes: bytes.clone(), message, repair, weight });
        }
        self.repairs.extend(repair.map(|repair| (rule, bytes, repair)));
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

    /// Where a definition or a branch starts that never ends, and so swallows the rest of the page.
    fn swallowed_from(&self) -> Option<usize> {
        let remarks = self.remarks.iter().filter(|remark| swallows(remark.rule));
        remarks.map(|remark| remark.bytes.start).min()
    }

    /// The repairs of the wanted rules, in the order of their places.
    pub fn into_edits(mut self, is_wanted: impl Fn(Rule) -> bool) -> Vec<Edit> {
        let (end, exemptions) = (self.swallowed_from().unwrap_or(usize::MAX), self.exemptions());
        self.repairs.sort_by_key(|(rule, bytes, _)| (bytes.start, *rule as usize));
        self.repairs.dedup_by_key(|(rule, bytes, _)| (bytes.start, *rule));
        let edit = |(rule, bytes, repair): (Rule, Range<usize>, Repair)| {
            let line = self.source.line_number_at(bytes.start);
            if bytes.start >= end || !is_wanted(rule) || exemptions.cover(line, rule.name()) {
                return None;
            }
            edit_of(self.source, line, bytes, repair)
        };
        self.repairs.into_iter().filter_map(edit).collect()
    }

    pub fn into_findings(mut self) -> Vec<Finding> {
        let swallowed_from = self.swallowed_from();
        let mut remarks = std::mem::take(&mut self.remarks);
        remarks.sort_by_key(|remark| (remark.bytes.start, remark.rule as usize));
        remarks.dedup_by_key(|remark| (remark.bytes.start, remark.rule));
        // What a definition or a branch has swallowed is missing for that reason alone.
        if let Some(start) = swallowed_from {
            remarks.retain(|Remark { rule, bytes, .. }| {
                swallows(*rule) || bytes.start < start && !rule.needs_whole_page()
            });
        }
        let exemptions = self.exemptions();
        let mut findings: Vec<_> = remarks.into_iter().map(|remark| self.finding(remark)).collect();
        // What the formatter and the source's rules both saw on a line is one fault.
        findings.dedup_by(|a, b| {
            (a.line, a.rule, &a.message) == (b.line, b.rule, &b.message) && !a.is_fixable()
        });
        findings.retain(|finding| !exemptions.cover(finding.line, finding.rule));
        let elsewhere = self.elsewhere.into_iter();
        findings.extend(elsewhere.filter(|finding| !exemptions.0.contains(&(None, finding.rule))));
        if self.source.is_generated() {
            mark_as_generated(&mut findings);
        }
        findings
    }

    fn finding(&self, Remark { rule, bytes, message, repair, weight }: Remark) -> Finding {
        let number = self.source.line_number_at(bytes.start);
        let whole = self.source.physical_line(number).unwrap_or_default();
        let start = (bytes.start - self.source.offset_of(whole)).min(whole.len());
        let shown = &whole[..whole.floor_char_boundary(LONGEST_LINE)];
        let span = start.min(shown.len())..(start + bytes.len()).min(shown.len());
        Finding {
            column: whole[..start].chars().count() as u32 + 1,
            source_line: shown.into(),
            edit: repair.and_then(|repair| edit_of(self.source, number, bytes, repair)),
            level: if weight == Weight::Slight { Level::Style } else { rule.level() },
            is_pedantic: weight == Weight::Slight || weight == Weight::Usual && rule.is_pedantic(),
            span,
            ..Finding::of_line(rule, self.file, number, &message)
        }
    }

    fn exemptions(&self) -> Exemptions<'s> {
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
        Exemptions(exemptions)
    }
}

fn edit_of(source: &Source<'_>, line: u32, bytes: Range<usize>, repair: Repair) -> Option<Edit> {
    let start = bytes.start - source.offset_of(source.physical_line(line)?);
    let end = start + bytes.len();
    let change = match repair {
        Repair::Replace(text) => Change::Replace(start..end, text),
        Repair::Prepend(text) => Change::Replace(start..start, text.into()),
        Repair::Append(text) => Change::Replace(end..end, text.into()),
        Repair::RemoveLine => Change::RemoveLine,
    };
    Some(Edit { line, change })
}

/// A generator repeats its habits, and is mended once. So a finding that repeats is pedantic.
fn mark_as_generated(findings: &mut [Finding]) {
    let mut seen = HashSet::new();
    for finding in findings {
        finding.is_generated = true;
        let detail = if finding.level == Level::Style { "" } else { &finding.message };
        finding.is_pedantic =
            finding.is_pedantic || !seen.insert((finding.rule, detail.to_owned()));
    }
}

fn swallows(rule: Rule) -> bool {
    matches!(rule, Rule::UnendedDefinition | Rule::UnendedCondition)
}

/// The names of the rules that the page's comments turn off, each for one line or for all.
struct Exemptions<'s>(HashSet<(Option<u32>, &'s str)>);

impl Exemptions<'_> {
    fn cover(&self, line: u32, rule: &str) -> bool {
        [None, Some(line)].iter().any(|&line| self.0.contains(&(line, rule)))
    }
}
