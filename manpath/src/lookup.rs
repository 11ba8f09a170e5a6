//! Finding the pages that have a name, the best first.

use std::collections::BTreeSet;
use std::io::ErrorKind;
use std::path::PathBuf;

use crate::file_name::{FileName, same_family, same_name, without_suffix};
use crate::hierarchy::{Directory, Holds, architecture};
use crate::{Entry, Error, Hierarchy, Index, Manual, PageFile, Refresh, SIZE_LIMIT};

/// Which pages are wanted, besides by name.
#[derive(Clone, Copy, Debug)]
pub struct Criteria<'a> {
    /// The sections to search, in order. `3` also covers `3pm`, unless that is listed too.
    pub sections: &'a [String],
    /// The configured order of sections. When the user names a section, this still ranks its
    /// extensions.
    pub usual_order: &'a [String],
    pub extension: Option<&'a str>,
    pub match_case: bool,
    /// Whether to go on after the best page.
    pub all: bool,
}

impl Criteria<'_> {
    /// A section's position in the search order. `None` if it is not searched.
    pub fn rank(&self, section: &str) -> Option<usize> {
        let extension = section.get(1..).unwrap_or_default();
        let wanted = self.extension.is_none_or(|wanted| extension.starts_with(wanted));
        rank_in(self.sections, section).filter(|_| wanted)
    }
}

fn rank_in(sections: &[String], section: &str) -> Option<usize> {
    let position = |test: &dyn Fn(&str) -> bool| sections.iter().position(|listed| test(listed));
    position(&|listed| listed == section)
        .or_else(|| position(&|listed| listed.len() == 1 && section.starts_with(listed)))
        .or_else(|| position(&|listed| section.starts_with(listed)))
}

/// A file that may be the page. The order of the fields is the order of preference.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    differs_in_case: bool,
    rank: usize,
    /// Orders the extensions of a section that was asked for by itself.
    configured_rank: Option<usize>,
    section: String,
    hierarchy: usize,
    /// An index of the hierarchy's directories, which lists sources before cat pages.
    directory: usize,
    lacks_gzip: bool,
    file: String,
}

/// The state of one search.
struct PageSearch<'a> {
    manual: &'a Manual,
    criteria: Criteria<'a>,
    pages: Vec<PageFile>,
    /// The real paths of the pages found, so that links to one file give one page.
    seen: BTreeSet<PathBuf>,
    /// The pages found, by root and file name, so that their cat pages and other encodings are
    /// skipped.
    taken: BTreeSet<PathBuf>,
    errors: Vec<Error>,
}

impl Manual {
    /// The pages whose file has this name, and an error for each such file that could not be read.
    pub fn find(&self, name: &str, criteria: Criteria<'_>) -> (Vec<PageFile>, Vec<Error>) {
        let mut lookup = PageSearch::new(self, criteria);
        if !name.contains(['/', '\0']) {
            lookup.search(name);
        }
        (lookup.pages, lookup.errors)
    }

    /// The index of each hierarchy, brought up to date.
    pub fn indexes(&self, refresh: Refresh) -> Vec<Index> {
        self.hierarchies().iter().map(|hierarchy| hierarchy.index(&self.roots, refresh)).collect()
    }

    /// The pages whose index entry passes a test. `indexes` has one for each hierarchy.
    pub fn find_entries(
        &self,
        indexes: &[Index],
        criteria: Criteria<'_>,
        wanted: impl Fn(&Hierarchy, &Entry<'_>) -> bool,
    ) -> Vec<PageFile> {
        let mut lookup = PageSearch::new(self, criteria);
        let mut candidates = Vec::new();
        for (place, (hierarchy, index)) in self.hierarchies().iter().zip(indexes).enumerate() {
            for entry in index.entries().filter(|entry| wanted(hierarchy, entry)) {
                candidates.extend(lookup.candidate(place, entry.directory, entry.file, entry.name));
            }
        }
        lookup.take(candidates);
        lookup.pages
    }
}

impl<'a> PageSearch<'a> {
    fn new(manual: &'a Manual, criteria: Criteria<'a>) -> Self {
        let (seen, taken) = Default::default();
        Self { manual, criteria, pages: Vec::new(), seen, taken, errors: Vec::new() }
    }

    /// Goes section by section, and stops as soon as nothing better can follow.
    fn search(&mut self, name: &str) {
        let mut waiting = Vec::new();
        for (rank, section) in self.criteria.sections.iter().enumerate() {
            for place in 0..self.manual.hierarchies().len() {
                if self.take_likely_file(place, name, section) {
                    return;
                }
                self.gather(place, name, rank, &mut waiting);
                let is_ideal = |c: &mut Candidate| !c.differs_in_case && c.section == *section;
                if !self.criteria.all && self.take(waiting.extract_if(.., is_ideal).collect()) {
                    return;
                }
            }
            if self.take(waiting.extract_if(.., |c| !c.differs_in_case).collect()) {
                return;
            }
        }
        self.take(waiting);
    }

    /// A fast path: tries `man1/name.1.gz` directly. Most pages are there, which saves listing a
    /// directory.
    fn take_likely_file(&mut self, place: usize, name: &str, section: &str) -> bool {
        if self.criteria.all || self.criteria.rank(section).is_none() || architecture().is_some() {
            return false;
        }
        let hierarchy = &self.manual.hierarchies()[place];
        if hierarchy.is_known_to_lack(section) {
            return false;
        }
        let path = hierarchy.root.join(format!("man{section}/{name}.{section}.gz"));
        let page =
            PageFile::installed(hierarchy, path, Holds::Sources, &self.manual.roots, SIZE_LIMIT);
        page.map(|page| self.pages.push(page)).is_ok()
    }

    /// Adds the candidates that one hierarchy has for the section of this rank.
    fn gather(&self, place: usize, name: &str, rank: usize, waiting: &mut Vec<Candidate>) {
        let hierarchy = &self.manual.hierarchies()[place];
        for (number, directory) in hierarchy.directories().iter().enumerate() {
            if same_family(&directory.section, &self.criteria.sections[rank]) {
                let files = hierarchy.files_named(directory, name);
                let found = files.iter().filter_map(|f| self.candidate(place, number, f, name));
                waiting.extend(found.filter(|candidate| candidate.rank == rank));
            }
        }
    }

    fn directory(&self, hierarchy: usize, directory: usize) -> &'a Directory {
        &self.manual.hierarchies()[hierarchy].directories()[directory]
    }

    fn candidate(&self, place: usize, number: usize, file: &str, name: &str) -> Option<Candidate> {
        let FileName { name: found, section } =
            self.manual.hierarchies()[place].directories().get(number)?.page_in(file)?;
        let differs_in_case = found != name;
        if differs_in_case && (self.criteria.match_case || !same_name(found, name)) {
            return None;
        }
        Some(Candidate {
            differs_in_case,
            rank: self.criteria.rank(section)?,
            configured_rank: rank_in(self.criteria.usual_order, section)
                .filter(|_| !self.criteria.sections.iter().any(|listed| listed == section)),
            section: section.to_owned(),
            hierarchy: place,
            directory: number,
            lacks_gzip: !file.ends_with(".gz"),
            file: file.to_owned(),
        })
    }

    /// Reads candidates in order of preference. Returns whether the search is over.
    fn take(&mut self, mut candidates: Vec<Candidate>) -> bool {
        candidates.sort_unstable();
        for Candidate { hierarchy: place, directory, file, .. } in candidates {
            let hierarchy = &self.manual.hierarchies()[place];
            let Directory { path, holds, .. } = self.directory(place, directory);
            let identity = hierarchy.root_without_charset().join(without_suffix(&file));
            if self.taken.contains(&identity) {
                continue;
            }
            let path = path.join(file);
            match PageFile::installed(hierarchy, path, *holds, &self.manual.roots, SIZE_LIMIT) {
                Ok(page) if !self.criteria.all => {
                    self.pages.push(page);
                    return true;
                }
                Ok(page) => {
                    self.taken.insert(identity);
                    self.pages.extend(self.seen.insert(page.real_path()).then_some(page));
                }
                Err(error) if error.kind != ErrorKind::IsADirectory => self.errors.push(error),
                Err(_) => {}
            }
        }
        false
    }
}
