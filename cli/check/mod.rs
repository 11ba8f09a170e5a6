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

use formats::Output;
pub use repair::from_here;
use selection::Selection;

use crate::format::includes::report_cut;
use crate::format::render::Renderer;
use crate::lookup::finder::Finder;
use crate::options::{Arguments, Opt};
use crate::output::report::{self, Failure, Outcome, Status};

pub struct Checker<'a> {
    renderer: Renderer,
    selection: Selection,
    /// `Fix` or `Diff`.
    repair: Option<Opt>,
    output: Output,
    finder: &'a Finder,
    known_pages: RefCell<HashMap<(String, String), bool>>,
}

impl<'a> Checker<'a> {
    pub fn new(
        arguments: &Arguments,
        mut renderer: Renderer,
        finder: &'a Finder,
    ) -> Result<Self, Failure> {
        // The same page has the same faults in every terminal and locale.
        (renderer.width, renderer.charset) = (None, rman_charset::Charset::UTF8);
        let repair = [Opt::Diff, Opt::Fix].into_iter().find(|&opt| arguments.has(opt));
        Ok(Self {
            renderer,
            selection: Selection::new(arguments)?,
            repair,
            output: Output::new(arguments)?,
            finder,
            known_pages: RefCell::default(),
        })
    }

    pub fn check(&mut self, mut page: PageFile) -> Outcome {
        if page.is_formatted {
            return Ok(Failure::new(
                Status::Failed,
                format_args!("{}: a cat page has no source to check", page.path.display()),
            )
            .report());
        }
        if self.repair.is_some() && !repair::is_manual_page(&page) {
            report::warn(Error::invalid(&page.path, "left alone: it is not a manual page"));
            return Ok(Status::Success);
        }
        let mut status = report_cut(&page);
        match self.repair {
            Some(Opt::Diff) => {
                return match self.repaired(&page) {
                    Ok(repaired) => repair::show(&page, &repaired).map(|own| own.max(status)),
                    Err(error) => Ok(Failure::from(error).report()),
                };
            }
            Some(_) => {
                if let Err(error) = self.fix(&mut page) {
                    status = Failure::from(error).report();
                }
            }
            None => {}
        }
        let findings = self.findings(&page);
        if findings.iter().any(|finding| self.selection.fails(finding)) {
            status = Status::Failed;
        }
        self.output.add(findings)?;
        Ok(status)
    }

    pub fn finish(self) -> Result<(), Failure> {
        if self.repair == Some(Opt::Diff) { Ok(()) } else { self.output.finish() }
    }

    fn fix(&self, page: &mut PageFile) -> Result<(), Error> {
        repair::recover(page)?;
        if let Some(bytes) = repair::write(page, &self.repaired(page)?)? {
            page.contents.bytes = bytes;
        }
        Ok(())
    }

    fn repaired<'p>(&self, page: &'p PageFile) -> Result<Repaired<'p>, Error> {
        repair::repair(page, &self.renderer.options_for(page), &self.selection)
    }

    fn findings(&self, page: &PageFile) -> Vec<Finding> {
        let exists = |name: &str, section: &str| self.page_exists(page, name, section);
        let exists =
            self.selection.checks_references.then_some(&exists as rman_lint::PageExists<'_>);
        let mut findings =
            rman::lint_with(&page.contents.bytes, &self.renderer.options_for(page), exists);
        findings.retain(|finding| self.selection.wants(finding.rule, finding.level));
        findings
    }

    /// A page counts if it is installed, or stands beside the one that refers to it.
    fn page_exists(&self, from: &PageFile, name: &str, section: &str) -> bool {
        let file = format!("{name}.{section}");
        let places =
            [file.clone(), format!("../man{}/{file}", section.chars().next().unwrap_or_default())];
        let is_beside = |place: &String| {
            ["", ".gz", ".in"]
                .iter()
                .any(|suffix| from.path.with_file_name(format!("{place}{suffix}")).is_file())
        };
        let is_installed = || {
            let manual = self.renderer.library.manual();
            manual.is_ok_and(|manual| {
                !self.finder.by_file_name(manual, name, &Some(section.into())).is_empty()
            })
        };
        !name.contains('/')
            && (places.iter().any(is_beside)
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
