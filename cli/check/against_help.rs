//! `--against-help`: compares a page with the help of its command.

use std::ffi::OsString;

use rman::Finding;
use rman::tree::Manual;
use rman_lint::{Remark, Rule};
use rman_manpath::PageFile;
use rman_search::{Disagreement, DisagreementKind, Usage};

use crate::format::render::Renderer;
use crate::lookup::from_help::HelpSource;
use crate::output::report::Failure;

/// A command's help, as a page.
pub struct Help(Manual);

impl Help {
    pub fn of(command: &[OsString], renderer: &Renderer) -> Result<Self, Failure> {
        let page = HelpSource { date: String::new() }.page(command)?;
        Ok(Self(renderer.structure(&page)?.into_manual()))
    }

    pub fn findings(&self, page: &PageFile, renderer: &Renderer) -> Vec<Finding> {
        // A page that cannot be read has a finding for that already.
        let (Ok(structure), Ok(text)) = (renderer.structure(page), page.text()) else {
            return Vec::new();
        };
        let disagreements = usage(structure.manual()).disagreements_with(&usage(&self.0));
        let remarks: Vec<_> = disagreements.into_iter().map(remark).collect();
        rman_lint::findings_of(&remarks, &text, &page.path.to_string_lossy())
    }
}

fn usage(manual: &Manual) -> Usage {
    Usage::new(manual.names.first().unwrap_or(&manual.title), &manual.section, manual)
}

fn remark(Disagreement { name, kind, line }: Disagreement) -> Remark {
    let what = if name.starts_with(char::is_alphabetic) { "subcommand" } else { "option" };
    let (rule, message) = match kind {
        DisagreementKind::AbridgedHelp(count) => {
            let message = format!(
                "the help lacks {count} of the page's {what}s, such as '{name}'; is it only a summary?"
            );
            return Remark { rule: Rule::StaleName, line, message };
        }
        DisagreementKind::OnlyInHelp => {
            (Rule::UndocumentedName, "is in the help, but not in the page")
        }
        DisagreementKind::OnlyInPage => (Rule::StaleName, "is in the page, but not in the help"),
        DisagreementKind::ValueOnlyInHelp => {
            (Rule::ValueMismatch, "takes a value in the help, but not in the page")
        }
        DisagreementKind::ValueOnlyInPage => {
            (Rule::ValueMismatch, "takes a value in the page, but not in the help")
        }
    };
    Remark { rule, line, message: format!("the {what} '{name}' {message}") }
}
