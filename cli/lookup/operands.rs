//! Resolves the operands of `man` to pages. An operand may be a section (`5`), a name (`ls`), half
//! of a subpage's name (`git commit` for `git-commit`) or a path.

use std::ffi::{OsStr, OsString};
use std::io::{self, IsTerminal};
use std::mem;
use std::path::{Path, PathBuf};

use rman_manpath::{Manual, PageFile, is_executable};
use rman_syntax::PageReference;

use super::fallback::Fallback;
use super::finder::{Finder, section_of};
use super::library::Library;
use super::local::{is_program, read_local, read_operand};
use super::{absence, remedy};
use crate::edition::IS_FULL;
use crate::output::report::{self, Failure, Status};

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
    /// The page of the previous operand. A name without a page may be one of its entries, or a
    /// misspelt subpage, as in `man git comit`.
    previous: Option<PageReference>,
    fallback: Option<&'a dyn Fallback>,
}

impl<'a> Operands<'a> {
    pub fn new(rest: &'a [OsString], finder: &'a Finder) -> Self {
        let (library, status) = (&*finder.library, Status::Success);
        Self { library, finder, rest, section: None, status, previous: None, fallback: None }
    }

    pub fn with_fallback(self, fallback: Option<&'a dyn Fallback>) -> Self {
        Self { fallback: fallback.filter(|_| !self.finder.takes_patterns()), ..self }
    }

    /// Resolves the next operand, or the next few that belong together. Returns their pages and the
    /// lookup's exit status, or `None` at the end. If there are no pages, the error has been
    /// printed.
    pub fn next_pages(&mut self) -> Result<Option<(Vec<PageFile>, Status)>, Failure> {
        if self.rest.is_empty() {
            return Ok(None);
        }
        let (pages, used) = self.first_of(self.rest)?;
        self.previous = pages.first().map(|page| page.title.clone());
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
            let former_section = self.section.replace(word.to_string());
            let (pages, used) = self.by_name(&operands[1..])?;
            if !pages.is_empty() {
                return self.with_trailing_word(pages, operands, 1 + used);
            }
            // The word may be the name of a page that only looks like a section, such as `9wm`.
            let named = self.finder.by_file_name(self.library.manual()?, &word, &former_section);
            if named.is_empty() {
                self.report_miss(&operands[1].to_string_lossy())?;
                return Ok((named, 2));
            }
            self.section = former_section;
            return Ok((named, 1));
        }
        let (pages, used) = self.by_name(operands)?;
        if pages.is_empty() && !self.finder.takes_patterns() && self.finder.is_section(&word)? {
            report::say(format_args!("No manual entry for {word}"));
            report::say(format_args!("(Or, what manual page do you want from section {word}?)"));
            self.status.note(Status::Usage);
        } else if pages.is_empty() {
            self.report_miss(&word)?;
        }
        self.with_trailing_word(pages, operands, used)
    }

    /// On a terminal, the next operand may be an entry or a misspelt subpage of these pages. This opens
    /// the entry or reports the spelling at once, because either would otherwise wait behind the pager.
    fn with_trailing_word(
        &mut self,
        pages: Vec<PageFile>,
        operands: &[OsString],
        used: usize,
    ) -> Result<(Vec<PageFile>, usize), Failure> {
        if let (Some(PageFile { title, .. }), Some(next)) = (pages.first(), operands.get(used))
            && let Some(next) = next.to_str().filter(|next| !next.contains('/'))
            && io::stdout().is_terminal()
            && !self.finder.takes_patterns()
            && !self.finder.is_section(next)?
            && self.finder.find(next, &self.section)?.is_empty()
        {
            if let Some(fallback) = self.fallback
                && let Some(place) = fallback.find_after(title, next)
            {
                self.status.note(fallback.open(place)?);
                return Ok((Vec::new(), used + 1));
            }
            if !self.finder.suggestions(&format!("{}-", title.name()), next)?.is_empty() {
                self.previous = Some(title.clone());
                return self.report_miss(next).map(|()| (Vec::new(), used + 1));
            }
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

    /// Handles a name without a page: shows an entry in its place, or else prints the error and what
    /// may help.
    fn report_miss(&mut self, word: &str) -> Result<(), Failure> {
        let for_commands = self.fallback.filter(|_| self.finder.covers("1", &self.section));
        if let Some(outcome) = for_commands.and_then(|fallback| fallback.show_builtin(word)) {
            self.status.note(outcome?);
            return Ok(());
        }
        let remedy = self.remedy(word);
        let place = self.fallback.filter(|_| remedy.is_none()).and_then(|fallback| {
            let after = self.previous.as_ref().and_then(|page| fallback.find_after(page, word));
            Some((fallback, after.or_else(|| fallback.find_definition(word, &self.section))?))
        });
        let advice = match place {
            Some((fallback, place)) if io::stdout().is_terminal() => {
                report::say(format_args!(
                    "{word} has no page, but {} describes it.",
                    place.page.title
                ));
                self.status.note(fallback.open(place)?);
                return Ok(());
            }
            Some((_, place)) => Some(place.directions()),
            None => remedy,
        };
        self.status.note(Status::NotFound);
        let section = self.section.as_ref().map(|section| format!(" in section {section}"));
        report::say(format_args!("No manual entry for {word}{}", section.unwrap_or_default()));
        match advice {
            Some(advice) => report::warn(advice),
            None if self.finder.takes_patterns() => {
                absence::explain(self.library, |manual| self.path_in(manual, word));
            }
            None => {
                absence::explain(self.library, |_| None);
                self.suggest_spellings(word)?;
            }
        }
        Ok(())
    }

    fn path_in(&self, manual: &Manual, name: &str) -> Option<PathBuf> {
        Some(self.finder.by_file_name(manual, name, &self.section).into_iter().next()?.path)
    }

    /// How to get at a page that exists, but is off the manpath or not installed.
    fn remedy(&self, word: &str) -> Option<String> {
        (!self.finder.takes_patterns()).then_some(())?;
        let subpage = self.previous.iter().map(|page| format!("{}-{word}", page.name()));
        let mut names = subpage.chain([word.rsplit('/').next().unwrap_or(word).to_owned()]);
        let for_name = |name: String| {
            let page = PageReference::parse(&name);
            remedy::for_name(page.name(), &section_of(&page, &self.section), self.finder)
        };
        absence::hidden_by_manpath(self.library, |manual| self.path_in(manual, word))
            .or_else(|| names.find_map(for_name))
    }

    fn suggest_spellings(&self, word: &str) -> Result<(), Failure> {
        let subpages =
            |page: &PageReference| self.finder.suggestions(&format!("{}-", page.name()), word);
        let mut near = self.previous.as_ref().map_or(Ok(Vec::new()), subpages)?;
        if near.is_empty() && io::stderr().is_terminal() {
            near = self.finder.suggestions("", word)?;
        }
        if !near.is_empty() {
            report::say(format_args!("Did you mean {}?", near.join(", ")));
        } else if self.fallback.is_some() && io::stderr().is_terminal() {
            let (program, word) = (report::program(), shell_words::quote(word));
            report::say(format_args!(
                "To look for it in the text of all pages: {program} --search={word}"
            ));
        }
        Ok(())
    }
}
