//! `--lint`: checking pages, and repairing them.

mod excerpt;
mod formats;
mod patch;
mod repair;
mod selection;

use std::cell::RefCell;
use std::collections::HashMap;

use rman::Finding;
use rman_lint::{Repaired, Rule};
use rman_manpath::{Error, PageFile};

pub use formats::Output;
pub use repair::from_here;
pub use selection::Selection;

use crate::format::includes::report_cut;
use crate::format::render::Renderer;
use crate::lookup::finder::Finder;
use crate::output::report::{self, Failure, Outcome, Status};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RepairMode {
    /// Write the repairs to the files.
    Fix,
    /// Print them as a patch.
    Diff,
}

pub struct CheckSettings {
    pub renderer: Renderer,
    pub selection: Selection,
    pub checks_references: bool,
    pub repair: Option<RepairMode>,
}

pub struct Checker<'a> {
    settings: CheckSettings,
    output: Output,
    finder: &'a Finder,
    /// A cache: whether a page is installed, by its name and section.
    known_pages: RefCell<HashMap<(String, String), bool>>,
}

impl<'a> Checker<'a> {
    pub fn new(mut settings: CheckSettings, output: Output, finder: &'a Finder) -> Self {
        // Fix the width and the character set, so that findings do not depend on the terminal.
        (settings.renderer.width, settings.renderer.charset) = (None, rman_charset::Charset::UTF8);
        Self { settings, output, finder, known_pages: RefCell::default() }
    }

    pub fn check(&mut self, mut page: PageFile) -> Outcome {
        if page.is_formatted {
            return Ok(Failure::new(
                Status::Failed,
                format_args!("{}: a cat page has no source to check", page.path.display()),
            )
            .report());
        }
        if self.settings.repair.is_some() && !repair::is_manual_page(&page) {
            report::warn(Error::invalid(&page.path, "left alone: it is not a manual page"));
            return Ok(Status::Success);
        }
        let mut status = report_cut(&page);
        match self.settings.repair {
            Some(RepairMode::Diff) => {
                return match self.repaired(&page) {
                    Ok(repaired) => repair::show(&page, &repaired).map(|diff| diff.max(status)),
                    Err(error) => Ok(Failure::from(error).report()),
                };
            }
            Some(RepairMode::Fix) => {
                if let Err(error) = self.fix(&mut page) {
                    status = Failure::from(error).report();
                }
            }
            None => {}
        }
        let findings = self.findings(&page);
        if findings.iter().any(|finding| self.settings.selection.fails(finding)) {
            status = Status::Failed;
        }
        self.output.add(findings)?;
        Ok(status)
    }

    pub fn finish(self) -> Result<(), Failure> {
        if self.settings.repair == Some(RepairMode::Diff) { Ok(()) } else { self.output.finish() }
    }

    fn fix(&self, page: &mut PageFile) -> Result<(), Error> {
        repair::recover(page)?;
        if let Some(bytes) = repair::write(page, &self.repaired(page)?)? {
            page.contents.bytes = bytes;
        }
        Ok(())
    }

    fn repaired<'p>(&self, page: &'p PageFile) -> Result<Repaired<'p>, Error> {
        repair::repair(page, &self.settings.renderer.options_for(page), &self.settings.selection)
    }

    fn findings(&self, page: &PageFile) -> Vec<Finding> {
        let exists = |name: &str, section: &str| self.page_exists(page, name, section);
        let exists =
            self.settings.checks_references.then_some(&exists as rman_lint::PageExists<'_>);
        let mut findings = rman::lint_with(
            &page.contents.bytes,
            &self.settings.renderer.options_for(page),
            exists,
        );
        findings.retain(|finding| self.settings.selection.wants(finding.rule, finding.level));
        findings
    }

    /// Whether the target of a reference exists: installed, or in the source tree of the page
    /// `from`.
    fn page_exists(&self, from: &PageFile, name: &str, section: &str) -> bool {
        let file = format!("{name}.{section}");
        let paths =
            [file.clone(), format!("../man{}/{file}", section.chars().next().unwrap_or_default())];
        let directory = from.directories.last().cloned().unwrap_or_default();
        let is_beside = |path: &String| {
            ["", ".gz", ".in"]
                .iter()
                .any(|suffix| directory.join(format!("{path}{suffix}")).is_file())
        };
        let is_installed = || {
            let manual = self.finder.library.manual();
            manual.is_ok_and(|manual| {
                !self.finder.by_file_name(manual, name, &Some(section.into())).is_empty()
            })
        };
        !name.contains('/')
            && (paths.iter().any(is_beside)
                || *self
                    .known_pages
                    .borrow_mut()
                    .entry((name.into(), section.into()))
                    .or_insert_with(is_installed))
    }
}

pub fn list_rules() -> Outcome {
    let line =
        |rule: &Rule| format!("{:<22}{:<9}{}\n", rule.name(), rule.level().name(), rule.summary());
    report::print(Rule::ALL.iter().map(line).collect::<String>()).map(|()| Status::Success)
}
