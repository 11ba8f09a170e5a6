//! Looks up pages by file name, by alias or by pattern, and suggests names after a miss.

use std::collections::{BTreeSet, HashSet};
use std::path::PathBuf;
use std::sync::Arc;

use rman_devices::styled_chars;
use rman_manpath::{Criteria, Entry, Hierarchy, Manual, PageFile, Refresh, parallel};
use rman_syntax::PageReference;

use crate::lookup::built_in;
use crate::lookup::from_help::HelpSource;
use crate::lookup::library::{Library, section_list};
use crate::lookup::pattern::{Pattern, Syntax};
use crate::output::report::{self, Failure};
use crate::output::terminal;

const MOST_SUGGESTIONS: usize = 5;

/// The command-line options that affect how pages are found.
#[derive(Default)]
pub struct Lookup {
    /// The sections to search, in order, if `-S` or `MANSECT` overrides the configuration.
    pub sections: Option<Vec<String>>,
    /// The section suffix that `-e` asks for, such as `pm` for `3pm`.
    pub extension: Option<String>,
    pub match_case: bool,
    /// Whether every matching page is wanted, and not only the first.
    pub all: bool,
    /// The syntax of the operands, if they are patterns and not plain names.
    pub syntax: Option<Syntax>,
    /// Whether a pattern is matched against names alone, and not against descriptions too.
    pub names_only: bool,
    /// Whether a pattern is matched against the whole text of each page (`-K`).
    pub full_text: bool,
    /// Whether to skip rman's built-in pages. `-w` does, because they have no path to print.
    pub installed_only: bool,
    /// Whether every operand is the path of a file (`-l`).
    pub local_files: bool,
    /// Whether to stop `man git commit` from looking for the page `git-commit`.
    pub no_subpages: bool,
    /// Whether a stub (a file that only includes another page) that is given by its path is
    /// returned as it is, instead of being followed.
    pub keeps_stubs: bool,
    /// With `--from-help`, the operands are one command, and its help is the page.
    pub from_help: Option<HelpSource>,
}

/// Looks up pages in a [`Library`], as the options in [`Lookup`] direct.
pub struct Finder {
    pub library: Arc<Library>,
    pub lookup: Lookup,
    /// Whether to suppress warnings, as when the built-in pager owns the screen.
    is_quiet: bool,
}

impl Finder {
    pub fn new(library: Arc<Library>, mut lookup: Lookup) -> Self {
        let from_variable = || terminal::variable("MANSECT").map(|list| section_list(&list));
        lookup.sections = lookup.sections.or_else(from_variable).filter(|list| !list.is_empty());
        Self { library, lookup, is_quiet: false }
    }

    /// Makes a quiet finder for following references such as `ls(1)`. The command line's
    /// restrictions, such as `-S`, do not apply to it.
    pub fn for_references(&self) -> Self {
        Self { is_quiet: true, ..Self::new(Arc::clone(&self.library), Lookup::default()) }
    }

    /// Makes a quiet finder for the commands in a shell command line. It matches case, because
    /// `HEAD` and `head` are different programs.
    pub fn for_commands(&self, sections: &[&str]) -> Self {
        let sections = Some(sections.iter().map(|&section| section.into()).collect());
        let lookup = Lookup { match_case: true, sections, ..Lookup::default() };
        Self { lookup, ..self.for_references() }
    }

    pub fn takes_patterns(&self) -> bool {
        self.lookup.syntax.is_some() || self.lookup.full_text
    }

    fn sections<'a>(&'a self, manual: &'a Manual) -> &'a [String] {
        self.lookup.sections.as_deref().unwrap_or(manual.sections())
    }

    /// Whether a word names a section: one that is searched, such as `3`, or such a digit followed
    /// by letters, such as `3pm`.
    pub fn is_section(&self, word: &str) -> Result<bool, Failure> {
        let listed = self.sections(self.library.manual()?);
        let extends = |section: &String| match word.as_bytes() {
            [first @ b'0'..=b'9', second, ..] => {
                section.as_bytes() == [*first] && second.is_ascii_alphabetic()
            }
            _ => false,
        };
        Ok(listed.iter().any(|section| section == word || extends(section)))
    }

    /// Whether pages of `page_section` are wanted. `section` is the section operand, as in
    /// `man 5 crontab`, if there was one. The options `-S` and `-e` apply too.
    pub fn covers(&self, page_section: &str, section: &Option<String>) -> bool {
        let is_limited =
            section.is_some() || self.lookup.sections.is_some() || self.lookup.extension.is_some();
        let ranks = |manual| self.query(manual, section).rank(page_section).is_some();
        !is_limited || self.library.manual().is_ok_and(ranks)
    }

    fn query<'a>(&'a self, manual: &'a Manual, section: &'a Option<String>) -> Criteria<'a> {
        Criteria {
            sections: if section.is_some() { section.as_slice() } else { self.sections(manual) },
            usual_order: self.sections(manual),
            extension: self.lookup.extension.as_deref(),
            match_case: self.lookup.match_case,
            all: self.lookup.all,
        }
    }

    /// Finds the pages whose file is called `name`, apart from its suffixes. Aliases do not count.
    pub fn by_file_name(
        &self,
        manual: &Manual,
        name: &str,
        section: &Option<String>,
    ) -> Vec<PageFile> {
        let (pages, errors) = manual.find(name, self.query(manual, section));
        for error in errors.iter().filter(|_| !self.is_quiet) {
            report::warn(error);
        }
        pages
    }

    /// Finds the pages that an operand stands for: a name, `name(section)`, `name.section` or a
    /// pattern. File names are tried first, then rman's built-in pages, then aliases.
    /// Last come the pages that a toolchain keeps beside the command.
    pub fn find(&self, word: &str, section: &Option<String>) -> Result<Vec<PageFile>, Failure> {
        match self.on_manpath(word, section)? {
            pages if pages.is_empty() => self.beside_command(word, section),
            pages => Ok(pages),
        }
    }

    /// Finds a page where its command lives, such as in rustup's toolchain or an npm package.
    /// `cargo-build` is looked for beside `cargo` too.
    pub fn beside_command(
        &self,
        word: &str,
        section: &Option<String>,
    ) -> Result<Vec<PageFile>, Failure> {
        if self.library.is_from_option || self.takes_patterns() {
            return Ok(Vec::new());
        }
        let reference = PageReference::parse(word);
        let name = reference.name();
        let section = section_of(&reference, section);
        let parents = name.rmatch_indices(['-', '_']).map(|(end, _)| &name[..end]);
        for command in [name].into_iter().chain(parents) {
            let Some(manual) = self.library.manual()?.beside_command(command) else { continue };
            let mut pages = self.by_file_name(&manual, name, &section);
            if pages.is_empty() && self.covers("1", &section) {
                // Most npm packages have `man/tool.1`, with no directory for the section.
                let loose = manual.roots.iter().map(|root| root.join(format!("{name}.1")));
                pages.extend(
                    loose
                        .filter(|path| path.is_file())
                        .flat_map(|path| PageFile::from_file(&path))
                        .take(1),
                );
            }
            if !pages.is_empty() {
                return Ok(pages);
            }
        }
        Ok(Vec::new())
    }

    /// Like [`Self::find`], without looking beside commands.
    pub fn on_manpath(
        &self,
        word: &str,
        section: &Option<String>,
    ) -> Result<Vec<PageFile>, Failure> {
        let manual = self.library.manual()?;
        if self.takes_patterns() {
            return self.by_pattern(manual, word, section);
        }
        let mut spellings = vec![(word, section.clone())];
        let reference = PageReference::parse(word);
        let in_parentheses =
            Some((reference.name(), reference.section())).filter(|pair| !pair.1.is_empty());
        if let Some((name, suffix)) = in_parentheses.or_else(|| word.rsplit_once('.'))
            && !suffix.is_empty()
            && (in_parentheses.is_some() || self.is_section(suffix)?)
        {
            spellings.push((name, Some(suffix.to_owned())));
        }
        for (name, section) in &spellings {
            let mut pages = self.by_file_name(manual, name, section);
            if pages.is_empty() {
                continue;
            }
            if self.lookup.all {
                let files: HashSet<PathBuf> = pages.iter().map(PageFile::real_path).collect();
                let others = self.by_alias(manual, name, section)?.into_iter();
                pages.extend(others.filter(|page| !files.contains(&page.real_path())));
            }
            return Ok(pages);
        }
        for (name, section) in &spellings {
            let pages = match self.built_in(manual, name, section) {
                Some(page) => vec![page],
                None => self.by_alias(manual, name, section)?,
            };
            if !pages.is_empty() {
                return Ok(pages);
            }
        }
        Ok(Vec::new())
    }

    fn built_in(&self, manual: &Manual, name: &str, section: &Option<String>) -> Option<PageFile> {
        let page =
            built_in::PAGES.iter().find(|page| page.name == name && !self.lookup.installed_only)?;
        self.query(manual, section).rank(page.section).map(|_| page.page())
    }

    /// Finds the pages that list `name` in their NAME section, as `printf(3)` lists `fprintf`.
    fn by_alias(
        &self,
        manual: &Manual,
        name: &str,
        section: &Option<String>,
    ) -> Result<Vec<PageFile>, Failure> {
        let gives_name = |_: &Hierarchy, entry: &Entry<'_>| match self.lookup.match_case {
            true => entry.aliases().any(|alias| alias == name),
            false => entry.has_alias(name),
        };
        let indexes = self.library.indexes(Refresh::Directories)?;
        Ok(manual.find_entries(indexes, self.query(manual, section), gives_name))
    }

    fn by_pattern(
        &self,
        manual: &Manual,
        word: &str,
        section: &Option<String>,
    ) -> Result<Vec<PageFile>, Failure> {
        let pattern = Pattern::new(
            word,
            self.lookup.syntax.unwrap_or(Syntax::Substring),
            self.lookup.match_case,
        )?;
        let indexes = self.library.indexes(Refresh::Directories)?;
        let query = self.query(manual, section);
        if !self.lookup.full_text {
            return Ok(manual.find_entries(indexes, query, |_, entry| {
                pattern.matches_name(entry.name)
                    || entry.aliases().any(|name| pattern.matches_name(name))
                    || (!self.lookup.names_only && pattern.matches_text(entry.description))
            }));
        }
        let mut matching = HashSet::new();
        for (hierarchy, index) in manual.hierarchies().iter().zip(indexes) {
            let entries: Vec<_> =
                index.entries().filter(|e| query.rank(e.section).is_some()).collect();
            matching.extend(parallel::filter_map(&entries, |entry| {
                let page = PageFile::of_entry(hierarchy, entry, &manual.roots).ok()?;
                mentions(&page, &pattern).then(|| hierarchy.path_of(entry))
            }));
        }
        Ok(manual.find_entries(indexes, query, |at, entry| matching.contains(&at.path_of(entry))))
    }

    fn entries(&self) -> Result<impl Iterator<Item = Entry<'_>>, Failure> {
        Ok(self.library.indexes(Refresh::Directories)?.iter().flat_map(|index| index.entries()))
    }

    /// The names that start with a prefix, for completion.
    pub fn names_from(&self, prefix: &str) -> Result<BTreeSet<&str>, Failure> {
        let query = self.query(self.library.manual()?, &None);
        let entries = self.entries()?.filter(|entry| entry.name.starts_with(prefix));
        Ok(entries.filter(|entry| query.rank(entry.section).is_some()).map(|e| e.name).collect())
    }

    /// Suggests corrections for a misspelt name, each as `name(section)`.
    ///
    /// Among the pages whose names start with `prefix`, it picks those whose remainder has the
    /// smallest edit distance from `word`. With `git-` and `comit` that is `git-commit(1)`.
    pub fn suggestions(&self, prefix: &str, word: &str) -> Result<Vec<String>, Failure> {
        let word = word.to_lowercase();
        let reach = if word.len() > 4 { 2 } else { 1 };
        let near = |entry: Entry<'_>| {
            let rest = entry.name.strip_prefix(prefix)?;
            let distance = (rest.len().abs_diff(word.len()) <= reach)
                .then(|| strsim::osa_distance(&word, &rest.to_lowercase()))?;
            (distance <= reach).then(|| (distance, format!("{}({})", entry.name, entry.section)))
        };
        let near: BTreeSet<(usize, String)> = self.entries()?.filter_map(near).collect();
        let least = near.first().map(|(distance, _)| *distance);
        let nearest = near.into_iter().filter(|(distance, _)| Some(*distance) == least);
        Ok(nearest.map(|(_, name)| name).take(MOST_SUGGESTIONS).collect())
    }
}

/// Whether the pattern matches a page's source or its formatted text. Both are tried because roff
/// escapes can split a word in the source, as in `\fBfoo\fPbar`.
fn mentions(page: &PageFile, pattern: &Pattern) -> bool {
    const WIDE: u32 = 1000;
    let Ok(source) = page.text() else { return false };
    if pattern.matches_text(&source) {
        return true;
    }
    let text: String = if page.is_formatted {
        styled_chars(&source).map(|(character, _)| character).collect()
    } else {
        let options = rman::Options::new().width(WIDE).hyphenate(false).justify(false);
        rman::format(format!("\u{feff}{source}").as_bytes(), &options).text().to_owned()
    };
    // Skip the header and footer lines, which are much the same on every page.
    let body = text.trim().split_once('\n').and_then(|(_, rest)| rest.rsplit_once('\n'));
    let lines = body.unwrap_or_default().0.lines();
    let lines = lines.map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ") + "\n");
    pattern.matches_text(&lines.collect::<String>().replace(['‐', '−'], "-"))
}

/// The section that a reference such as `ls(1)` names, or else that of the section operand.
pub fn section_of(reference: &PageReference, operand: &Option<String>) -> Option<String> {
    match reference.section() {
        "" => operand.clone(),
        section => Some(section.to_owned()),
    }
}
