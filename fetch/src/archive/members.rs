//! Choosing the members of an archive that are pages, and resolving the links between them.

use std::collections::BTreeMap;
use std::io::{self, ErrorKind, Read};

use rman_manpath::{Contents, SIZE_LIMIT};

use super::limits::{MOST_MEMBERS, MOST_PAGE_BYTES, MOST_PAGES, refusal};
use super::{Page, Pages};
use crate::PagePath;

const LONGEST_PATH: usize = 4096;
/// How much of a loose file is read to see whether it is a page, and not `libz.so.1`.
const HEAD: u64 = 32 << 10;

/// The members that may be pages, by their paths in the archive.
#[derive(Default)]
pub(super) struct Members {
    files: BTreeMap<String, Vec<u8>>,
    /// The path that each link leads to.
    links: BTreeMap<String, String>,
    count: usize,
    bytes: u64,
}

impl Members {
    /// Whether a path is named like a page's.
    pub fn wants(path: &str) -> bool {
        path.len() <= LONGEST_PATH
            && PagePath::parse(path).or(PagePath::of_loose_file(path)).is_some()
    }

    /// How many members have been seen, pages or not.
    pub fn count(&self) -> usize {
        self.count
    }

    pub fn add_other(&mut self) -> io::Result<()> {
        self.count += 1;
        if self.count > MOST_MEMBERS {
            Err(refusal(format_args!("it has more than {MOST_MEMBERS} members")))
        } else if self.files.len() + self.links.len() > MOST_PAGES {
            Err(refusal(format_args!("it has more than {MOST_PAGES} pages")))
        } else {
            Ok(())
        }
    }

    pub fn add_file(&mut self, path: &str, size: u64, mut contents: impl Read) -> io::Result<()> {
        self.add_other()?;
        if !Self::wants(path) {
            return Ok(());
        }
        let mut bytes = Vec::new();
        contents.by_ref().take(HEAD).read_to_end(&mut bytes)?;
        if PagePath::parse(path).is_none() && !starts_like_page(&bytes) {
            return Ok(());
        }
        self.bytes = self.bytes.saturating_add(size);
        if size > SIZE_LIMIT as u64 {
            return Err(refusal(format_args!("{path} is over {} MiB", SIZE_LIMIT >> 20)));
        } else if self.bytes > MOST_PAGE_BYTES {
            return Err(refusal(format_args!("its pages are over {} MiB", MOST_PAGE_BYTES >> 20)));
        }
        contents.take(size).read_to_end(&mut bytes)?;
        if bytes.len() as u64 != size {
            return Err(ErrorKind::UnexpectedEof.into());
        }
        self.files.insert(normalized(path), bytes);
        Ok(())
    }

    /// Adds a link whose target is relative to its own directory, or else to the archive's top.
    pub fn add_link(&mut self, path: &str, target: &str) -> io::Result<()> {
        if Self::wants(path) && target.len() <= LONGEST_PATH {
            let target =
                if target.starts_with('/') { target.into() } else { format!("{path}/../{target}") };
            self.links.insert(normalized(path), normalized(&target));
        }
        self.add_other()
    }

    /// The pages in the archive's hierarchies. If it has none, loose files such as `doc/tool.1`.
    pub fn into_pages(mut self) -> Pages {
        let has_hierarchy =
            self.files.keys().chain(self.links.keys()).any(|path| PagePath::parse(path).is_some());
        let place_of = if has_hierarchy { PagePath::parse } else { PagePath::of_loose_file };
        let mut pages = Pages::new();
        // Links to one loose file: the first takes its text, and the others lead to the first.
        let mut adopted: BTreeMap<&str, PagePath> = BTreeMap::new();
        for (path, target) in &self.links {
            let Some(place) = place_of(path) else { continue };
            if let Some(known) = place_of(target).or_else(|| adopted.get(target.as_str()).cloned())
            {
                pages.insert(place, Page::Link(known));
            } else if let Some(bytes) = self.files.remove(target) {
                adopted.insert(target, place.clone());
                pages.insert(place, Page::File(bytes));
            }
        }
        let files = self.files.into_iter();
        pages.extend(files.filter_map(|(path, bytes)| Some((place_of(&path)?, Page::File(bytes)))));
        pages
    }
}

/// Whether the start of a file, compressed or not, has the title line of man or mdoc.
fn starts_like_page(head: &[u8]) -> bool {
    let text = Contents::start_of(head, HEAD as usize);
    let is_title = |line: &[u8]| line.starts_with(b".TH") || line.starts_with(b".Dd");
    let text = text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&text);
    !text.starts_with(b"#!") && text.split(|byte| b"\r\n".contains(byte)).any(is_title)
}

/// Resolves `.` and `..` by the text alone. Nothing is above the archive's top.
fn normalized(path: &str) -> String {
    let mut parts = Vec::new();
    for part in path.split('/') {
        match part {
            "" | "." => {}
            ".." => _ = parts.pop(),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}
