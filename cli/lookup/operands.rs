//! Resolves the operands of `man` to pages. An operand may be a section (`5`), a name (`ls`), half
//! of a subpage's name (`git commit` for `git-commit`) or a path.

use std::ffi::{OsStr, OsString};
use std::io::{self, IsTerminal};
use std::mem;
use std::path::Path;

use rman_manpath::{PageFile, is_executable};
use rman_syntax::PageReference;

use super::finder::{Finder, section_of};
use super::library::Library;
use super::local::{is_program, read_local, read_operand};
use super::{absence, remedy};
use crate::edition::IS_FULL;
use crate::output::report::{self, Failure, Outcome, Status};

/// A cursor over the operands. It keeps state because an operand's meaning depends on its
/// neighbours: a section applies to all the names after it.
pub struct Operands<'a> {
    library: &'a Library,
    finder: &'a Finder,
    /// The operands that have not been resolved yet.
    rest: &'a [OsString],
    /// The last section that was given as an operand.
    section: Option<String>,
    /// The exit status that the current lookup has earned so far.
    status: Status,
    /// The previous operand, if it had a page. After a miss its subpages are suggested, so that
    /// `man git comit` offers `git-commit`.
    command: Option<String>,
    last_resort: Option<LastResort<'a>>,
}

/// A fallback for a command that has no page, such as showing the entry for `cd` in the shell's
/// page. It returns `None` if it cannot help either.
type LastResort<'a> = &'a (dyn Fn(&str) -> Option<Outcome> + Sync);

impl<'a> Operands<'a> {
    pub fn new(rest: &'a [OsString], finder: &'a Finder) -> Self {
        let (library, status) = (&*finder.library, Status::Success);
        Self { library, finder, rest, section: None, status, command: None, last_resort: None }
    }

    pub fn or_else(self, last_resort: LastResort<'a>) -> Self {
        Self { last_resort: Some(last_resort), ..self }
    }

    /// Resolves the next operand, or the next few that belong together. Returns their pages and the
    /// lookup's exit status, or `None` at the end. If there are no pages, the error has been
    /// printed.
    pub fn next_pages(&mut self) -> Result<Option<(Vec<PageFile>, Status)>, Failure> {
        if self.rest.is_empty() {
            return Ok(None);
        }
        let (pages, used) = self.first_of(self.rest)?;
        self.command = pages.first().map(|_| self.rest[used - 1].to_string_lossy().into());
        self.rest = &self.rest[used..];
        Ok(Some((pages, mem::take(&mut self.status))))
    }

    /// Resolves the start of `operands`. Returns the pages, and the number of operands consumed.
    fn first_of(&mut self, operands: &[OsString]) -> Result<(Vec<PageFile>, usize), Failure> {
        if let Some(source) = self.finder.lookup.from_help.as_ref().filter(|_| IS_FULL) {
            return Ok((vec![source.page(operands)?], operands.len()));
        }
        let word = operands[0].to_string_lossy();
        let is_path = word.contains('/') && !self.finder.takes_patterns();
        if self.finder.lookup.local_files || is_path {
            return Ok((self.by_path(&operands[0])?, 1));
        }
        if operands.len() > 1 && self.finder.is_section(&word)? {
            let previous = self.section.replace(word.to_string());
            let (pages, used) = self.by_name(&operands[1..])?;
            if !pages.is_empty() {
                return Ok((pages, 1 + used));
            }
            // The word may be the name of a page that only looks like a section, such as `9wm`.
            let named = self.finder.by_file_name(self.library.manual()?, &word, &previous);
            if named.is_empty() {
                self.report_miss(&operands[1].to_string_lossy())?;
                return Ok((named, 2));
            }
            self.section = previous;
            return Ok((named, 1));
        }
        let (pages, used) = self.by_name(operands)?;
        // For `man git comit`, report the misspelt subcommand at once. Showing git(1) first would
        // hide the message behind the pager.
        if let Some(next) = operands.get(1).map(|next| next.to_string_lossy())
            && used == 1
            && io::stdout().is_terminal()
            && !self.finder.takes_patterns()
            && !next.contains('/')
            && !self.finder.is_section(&next)?
            && self.finder.find(&next, &self.section)?.is_empty()
            && !self.finder.suggestions(&format!("{word}-"), &next)?.is_empty()
        {
            self.command = Some(word.into());
            return self.report_miss(&next).map(|()| (Vec::new(), 2));
        }
        if pages.is_empty() && !self.finder.takes_patterns() && self.finder.is_section(&word)? {
            report::say(format_args!("No manual entry for {word}"));
            report::say(format_args!("(Or, what manual page do you want from section {word}?)"));
            self.status.note(Status::Usage);
        } else if pages.is_empty() {
            self.report_miss(&word)?;
        }
        Ok((pages, used))
    }

    /// Looks up the first operand, preferring a subpage that joins it to the second. Returns the
    /// pages, and the number of operands consumed.
    fn by_name(&self, operands: &[OsString]) -> Result<(Vec<PageFile>, usize), Failure> {
        let name = operands[0].to_string_lossy();
        let tries_subpages = !self.finder.lookup.no_subpages && !self.finder.takes_patterns();
        let next = operands.get(1).filter(|_| tries_subpages);
        let subpages = || {
            next.into_iter().flat_map(|next| {
                ['-', '_'].map(|joiner| format!("{name}{joiner}{}", next.display()))
            })
        };
        for subpage in subpages() {
            let pages = self.finder.by_file_name(self.library.manual()?, &subpage, &self.section);
            if !pages.is_empty() {
                return Ok((pages, 2));
            }
        }
        let pages = self.finder.on_manpath(&name, &self.section)?;
        if !pages.is_empty() {
            return Ok((pages, 1));
        }
        for subpage in subpages() {
            let pages = self.finder.beside_command(&subpage, &self.section)?;
            if !pages.is_empty() {
                return Ok((pages, 2));
            }
        }
        Ok((self.finder.beside_command(&name, &self.section)?, 1))
    }

    /// Resolves an operand that is a path. A program on `PATH`, such as `/bin/ls`, stands for its
    /// manual page; any other file is read as a page.
    fn by_path(&mut self, operand: &OsStr) -> Result<Vec<PageFile>, Failure> {
        let path = Path::new(operand);
        if !self.finder.lookup.local_files
            && is_executable(path)
            && let Some(manual) = self.library.manual()?.for_program(path)
        {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let pages = self.finder.by_file_name(&manual, &name, &self.section);
            if !pages.is_empty() {
                return Ok(pages);
            }
            if is_program(path) {
                return self.report_miss(&operand.to_string_lossy()).map(|()| pages);
            }
        }
        let page = match self.finder.lookup.keeps_stubs {
            true => read_operand(operand).map_err(Failure::from),
            false => read_local(operand, self.library),
        };
        let page = page.map_err(|failure| self.status.note(failure.report())).ok();
        if !self.finder.lookup.local_files {
            remedy::for_path(path, page.as_ref(), self.finder).into_iter().for_each(report::warn);
        }
        Ok(page.into_iter().collect())
    }

    /// Handles a name without a page: tries the fallback, or else prints the error and suggestions.
    fn report_miss(&mut self, word: &str) -> Result<(), Failure> {
        let is_command = !self.finder.takes_patterns() && self.finder.covers("1", &self.section);
        if let Some(outcome) = self.last_resort.filter(|_| is_command).and_then(|deal| deal(word)) {
            self.status.note(outcome?);
            return Ok(());
        }
        self.status.note(Status::NotFound);
        let place = self.section.as_ref().map(|section| format!(" in section {section}"));
        report::say(format_args!("No manual entry for {word}{}", place.unwrap_or_default()));
        let find = |manual: &_| {
            Some(self.finder.by_file_name(manual, word, &self.section).into_iter().next()?.path)
        };
        if self.finder.takes_patterns() {
            absence::explain(self.library, find);
            return Ok(());
        }
        let subpage = self.command.iter().map(|command| format!("{command}-{word}"));
        let names = subpage.chain([word.rsplit('/').next().unwrap_or(word).to_owned()]);
        let remedy = || {
            let mut references = names.map(|name| PageReference::parse(&name));
            references.find_map(|page| {
                let section = section_of(&page, &self.section);
                remedy::for_name(page.name(), &section, self.finder)
            })
        };
        // A name that a package or a command has is not misspelt.
        if let Some(message) = absence::hidden_by_manpath(self.library, find).or_else(remedy) {
            report::warn(message);
            return Ok(());
        }
        absence::explain(self.library, |_| None);
        let subpages = |command| self.finder.suggestions(&format!("{command}-"), word);
        let mut near = self.command.as_ref().map_or(Ok(Vec::new()), subpages)?;
        if near.is_empty() && io::stderr().is_terminal() {
            near = self.finder.suggestions("", word)?;
        }
        if !near.is_empty() {
            report::say(format_args!("Did you mean {}?", near.join(", ")));
        }
        Ok(())
    }
}
