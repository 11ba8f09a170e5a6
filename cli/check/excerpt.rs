//! Prints findings for a terminal in the style of rustc: the source line, a marker under the fault,
//! and the remedy.

use std::collections::HashMap;

use annotate_snippets::{AnnotationKind, Origin, Renderer, Snippet};
use rman::{Finding, Level};

use crate::output::palette::Coloring;
use crate::output::report::{self, Failure};
use crate::output::terminal;

/// More findings of one rule of style than this are folded into the first.
const MOST_UNFOLDED: usize = 2;
/// How many of the folded findings' lines are listed.
const MOST_LISTED: usize = 8;

pub struct Excerpts {
    renderer: Renderer,
    errors: usize,
    warnings: usize,
    /// The number of findings at the level `style`.
    remarks: usize,
    fixable: usize,
}

impl Excerpts {
    pub fn new(coloring: Coloring) -> Self {
        let is_plain = terminal::is_dumb() || !coloring.allows_colors();
        let renderer = if is_plain { Renderer::plain() } else { Renderer::styled() };
        Self {
            renderer: renderer.term_width(terminal::width().max(40) as usize),
            errors: 0,
            warnings: 0,
            remarks: 0,
            fixable: 0,
        }
    }

    pub fn print(&mut self, findings: &[Finding]) -> Result<(), Failure> {
        let mut by_rule: HashMap<_, Vec<_>> = HashMap::new();
        for finding in findings.iter().filter(|finding| finding.level == Level::Style) {
            by_rule.entry(finding.rule).or_default().push(finding);
        }
        for finding in findings {
            let (count, level) = match finding.level {
                Level::Error => (&mut self.errors, annotate_snippets::Level::ERROR),
                Level::Warning => (&mut self.warnings, annotate_snippets::Level::WARNING),
                _ => (&mut self.remarks, annotate_snippets::Level::NOTE.with_name("style")),
            };
            *count += 1;
            self.fixable += usize::from(finding.is_fixable());
            let alike = by_rule.get(finding.rule).filter(|_| finding.level == Level::Style);
            let folded = match alike.filter(|alike| alike.len() > MOST_UNFOLDED) {
                Some(alike) if !std::ptr::eq(alike[0], finding) => continue,
                Some(alike) => Some(others(&alike[1..])),
                None => None,
            };
            let origin = finding
                .is_generated()
                .then(|| "the page is generated, so mend its source or its generator".into());
            let notes = folded
                .into_iter()
                .chain(origin)
                .map(|note| annotate_snippets::Level::NOTE.message(note));
            let title = level.primary_title(&finding.message).id(finding.rule);
            let line = finding.line as usize;
            let group = match finding.source_line.as_str() {
                "" => title.element(Origin::path(&finding.file).line(line)),
                text => title.element(
                    Snippet::source(text)
                        .path(&finding.file)
                        .line_start(line)
                        .annotation(AnnotationKind::Primary.span(finding.span.clone())),
                ),
            };
            let group = group
                .elements(notes)
                .element(annotate_snippets::Level::HELP.message(finding.remedy));
            report::print(self.renderer.render(&[group]) + "\n\n")?;
        }
        Ok(())
    }

    pub fn print_totals(&self) -> Result<(), Failure> {
        let Self { errors, warnings, remarks, fixable, .. } = *self;
        let counted = |count: usize, noun: &str| {
            format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
        };
        let fix = if fixable > 0 { format!("; --fix repairs {fixable}") } else { String::new() };
        match errors + warnings + remarks {
            0 => Ok(()),
            _ => report::print_line(format_args!(
                "{}, {} and {} of style{fix}",
                counted(errors, "error"),
                counted(warnings, "warning"),
                counted(remarks, "matter")
            )),
        }
    }
}

fn others(findings: &[&Finding]) -> String {
    let mut lines: Vec<_> = findings.iter().map(|finding| finding.line.to_string()).collect();
    lines.dedup();
    let more = if lines.len() > MOST_LISTED { ", ..." } else { "" };
    lines.truncate(MOST_LISTED);
    format!("{} more like it, at line {}{more}", findings.len(), lines.join(", "))
}
