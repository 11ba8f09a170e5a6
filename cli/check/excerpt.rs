//! Prints findings for a terminal in the style of rustc: the source line, a marker under the fault,
//! and the remedy.

use annotate_snippets::{AnnotationKind, Origin, Renderer, Snippet};
use rman::{Finding, Level};

use crate::output::palette::Coloring;
use crate::output::report::{self, Failure};
use crate::output::terminal;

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
        for finding in findings {
            let (count, level) = match finding.level {
                Level::Error => (&mut self.errors, annotate_snippets::Level::ERROR),
                Level::Warning => (&mut self.warnings, annotate_snippets::Level::WARNING),
                _ => (&mut self.remarks, annotate_snippets::Level::NOTE.with_name("style")),
            };
            *count += 1;
            self.fixable += usize::from(finding.is_fixable());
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
            let group = group.element(annotate_snippets::Level::HELP.message(finding.remedy));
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
