//! Checking pages and repairing them, for `--lint`; and reporting what `--compare` finds.

mod against_help;
pub mod changes;
mod excerpt;
mod formats;
mod patch;
mod repair;
mod sarif;
mod selection;

use std::collections::HashMap;
use std::ffi::OsString;
use std::sync::{Mutex, PoisonError};

use rman::Finding;
use rman_lint::{Repaired, Rule};
use rman_manpath::{Error, PageFile};

use against_help::Help;
pub use formats::Output;
pub use repair::from_here;
pub use sarif::uri_of;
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
    finder: &'a Finder,
    help: Option<Help>,
    /// A cache: whether a page is installed, by its name and section.
    known_pages: Mutex<HashMap<(String, String), bool>>,
}

/// The result of checking a page.
#[derive(Default)]
pub struct Checked {
    pub findings: Vec<Finding>,
    pub status: Status,
}

impl Checked {
    /// Reports why a page could not be checked.
    pub fn failed(failure: Failure) -> Self {
        Self { findings: Vec::new(), status: failure.report() }
    }
}

impl<'a> Checker<'a> {
    pub fn new(mut settings: CheckSettings, finder: &'a Finder) -> Self {
        // Fix the width and the character set, so that findings do not depend on the terminal.
        (settings.renderer.width, settings.renderer.charset) = (None, rman_charset::Charset::UTF8);
        Self { settings, finder, help: None, known_pages: Mutex::default() }
    }

    /// A checker that reports what `--lint` does without further options.
    pub fn with_defaults(renderer: Renderer, finder: &'a Finder) -> Self {
        let selection = Selection::default();
        Self::new(
            CheckSettings { renderer, selection, checks_references: false, repair: None },
            finder,
        )
    }

    /// Runs a command for its help, which each page is then compared with.
    pub fn compare_with_help(&mut self, command: &[OsString]) -> Result<(), Failure> {
        self.help = Some(Help::of(command, &self.settings.renderer)?);
        Ok(())
    }

    /// Checks a page, and repairs it if that was asked for. `is_named` says that the user named the
    /// page itself, and not only its directory.
    pub fn check(&self, mut page: PageFile, is_named: bool) -> Result<Checked, Failure> {
        if page.is_formatted {
            let error = Error::invalid(&page.path, "a cat page has no source to check");
            return Ok(Checked::failed(error.into()));
        }
        let mut mode = self.settings.repair;
        if mode.is_some() && !repair::is_manual_page(&page) {
            report::warn(Error::invalid(&page.path, "left alone: it is not a manual page"));
            return Ok(Checked::default());
        }
        let is_generated = || page.text().is_ok_and(|text| rman_lint::is_generated(&text));
        if mode.is_some() && !is_named && is_generated() {
            report::warn(Error::invalid(
                &page.path,
                "left alone: it is generated; name it to repair it",
            ));
            if mode.take() == Some(RepairMode::Diff) {
                return Ok(Checked::default());
            }
        }
        let mut status = report_cut(&page);
        match mode {
            Some(RepairMode::Diff) => {
                return Ok(match self.repaired(&page) {
                    Ok(repaired) => Checked {
                        findings: Vec::new(),
                        status: repair::show(&page, &repaired)?.max(status),
                    },
                    Err(error) => Checked::failed(error.into()),
                });
            }
            Some(RepairMode::Fix) => {
                if let Err(error) = self.fix(&mut page) {
                    status = Failure::from(error).report();
                }
            }
            None => {}
        }
        let mut findings = self.all_findings(&page);
        findings.retain(|finding| self.settings.selection.shows(finding));
        if findings.iter().any(|finding| self.settings.selection.fails(finding)) {
            status = Status::Failed;
        }
        Ok(Checked { findings, status })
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

    /// Every finding, pedantic or not.
    pub fn all_findings(&self, page: &PageFile) -> Vec<Finding> {
        let exists = |name: &str, section: &str| self.page_exists(page, name, section);
        let exists =
            self.settings.checks_references.then_some(&exists as rman_lint::PageExists<'_>);
        let mut findings = rman::lint_with(
            &page.contents.bytes,
            &self.settings.renderer.options_for(page),
            exists,
        );
        if let Some(help) = &self.help {
            findings.extend(help.findings(page, &self.settings.renderer));
        }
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
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .entry((name.into(), section.into()))
                    .or_insert_with(is_installed))
    }
}

pub fn list_rules() -> Outcome {
    let line = |rule: &Rule| {
        let mark = if rule.is_pedantic() { " (pedantic)" } else { "" };
        format!("{:<22}{:<9}{}{mark}\n", rule.name(), rule.level().name(), rule.summary())
    };
    report::print(Rule::ALL.iter().map(line).collect::<String>()).map(|()| Status::Success)
}
