//! A page that has been found and read.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::{env, fs};

use rman_charset::{Charset, Locale};
use rman_syntax::PageReference;

use crate::file_name::{FileName, without_suffix};
use crate::hierarchy::{Holds, locale_of_root, without_charset};
use crate::include::{root_of, stub_target};
use crate::{Contents, Entry, Error, Hierarchy, Includes, SIZE_LIMIT};

/// The longest chain of `.so` stubs that is followed.
const STUB_CHAIN: usize = 10;

#[derive(Clone, Debug, Default)]
pub struct PageFile {
    /// For a file that is not installed, it is the file's name without a section.
    pub title: PageReference,
    /// The file that was read, after any stubs.
    pub path: PathBuf,
    pub contents: Contents,
    /// Whether this is a stray cat, which has no source.
    pub is_formatted: bool,
    /// The directories that the page may include from, besides the manpath.
    pub directories: Vec<PathBuf>,
    is_installed: bool,
    /// The stub that led here, and its locale.
    stub: Option<(PathBuf, Option<String>)>,
    locale: Option<String>,
    /// Where its cat pages may be, without a suffix: beside the sources, then in the cat hierarchy.
    pub(crate) cat_paths: Vec<PathBuf>,
}

impl PageFile {
    /// Reads a file that the user named.
    pub fn from_file(path: &Path) -> Result<Self, Error> {
        Ok(Self::at_path(path, Contents::read(path)?))
    }

    /// The page that a file would be if it had these contents, as an editor's buffer does.
    pub fn at_path(path: &Path, contents: Contents) -> Self {
        static HERE: LazyLock<PathBuf> = LazyLock::new(|| env::current_dir().unwrap_or_default());
        let full = HERE.join(path);
        let root = root_of(&full);
        Self {
            title: PageReference::new(&path.file_name().unwrap_or_default().to_string_lossy(), ""),
            path: path.to_owned(),
            contents,
            directories: root.into_iter().chain(full.parent()).map(Path::to_owned).collect(),
            locale: root.and_then(locale_of_root).map(String::from),
            ..Self::default()
        }
    }

    /// Reads the page of an entry in a hierarchy's index.
    pub fn of_entry(at: &Hierarchy, entry: &Entry<'_>, manpath: &[PathBuf]) -> Result<Self, Error> {
        let gone = || Error::invalid(&at.root, "the index is out of date");
        let directory = at.directories().get(entry.directory).ok_or_else(gone)?;
        Self::installed(at, directory.path.join(entry.file), directory.holds, manpath, SIZE_LIMIT)
    }

    /// A page that has no file.
    pub fn from_contents(title: &str, contents: Contents) -> Self {
        Self { title: PageReference::parse(title), path: title.into(), contents, ..Self::default() }
    }

    /// Reads up to `limit` bytes of an installed page, following stubs.
    pub(crate) fn installed(
        hierarchy: &Hierarchy,
        path: PathBuf,
        holds: Holds,
        manpath: &[PathBuf],
        limit: usize,
    ) -> Result<Self, Error> {
        let contents = Contents::read_head(&path, limit)?;
        let file = path.file_name().and_then(|file| FileName::parse(file.to_str()?));
        let cat_section =
            path.iter().rev().skip(1).take(2).find_map(|name| name.to_str()?.strip_prefix("cat"));
        let file =
            file.map(|file| cat_section.map_or(file, |section| file.in_cat_directory(section)));
        let mut page = Self {
            title: file.map(|file| PageReference::new(file.name, file.section)).unwrap_or_default(),
            contents,
            is_formatted: holds != Holds::Sources,
            directories: vec![hierarchy.root.clone()],
            locale: hierarchy.locale.clone(),
            is_installed: true,
            stub: None,
            cat_paths: Vec::new(),
            path,
        };
        page.directories.extend(page.path.parent().map(Path::to_owned));
        if !page.is_formatted {
            page.follow_stubs(manpath)?;
        }
        if !page.is_formatted && limit == SIZE_LIMIT {
            // A link shares the cat page of what it leads to.
            let target = page.path.is_symlink().then(|| hierarchy.cat_paths(&page.real_path()));
            let target = target.filter(|paths| !paths.is_empty());
            page.cat_paths = target.unwrap_or_else(|| hierarchy.cat_paths(&page.path));
        }
        Ok(page)
    }

    /// If the page is a stub, replaces it with the page that it includes.
    pub fn follow_stubs(&mut self, manpath: &[PathBuf]) -> Result<(), Error> {
        let first = self.path.clone();
        for _ in 0..STUB_CHAIN {
            let Some(target) = stub_target(&self.contents.bytes) else { return Ok(()) };
            self.stub.get_or_insert_with(|| (first.clone(), self.locale.clone()));
            let mut includes = Includes { own: self.directories.clone(), manpath: manpath.into() };
            if self.path.is_symlink() {
                includes.own.extend(root_of(&self.real_path()).map(Path::to_owned));
            }
            (self.path, self.contents) = includes.read(&target).map_err(|error| Error {
                kind: error.kind,
                ..Error::invalid(&self.path, format_args!("cannot include {error}"))
            })?;
            if !self.directories.iter().any(|own| self.path.starts_with(own)) {
                self.locale = root_of(&self.path).and_then(locale_of_root).map(String::from);
            }
        }
        Err(Error::invalid(&first, "its .so requests form a loop"))
    }

    /// The stub itself, if one was followed to reach this page.
    pub fn before_stubs(self) -> Result<Self, Error> {
        let Some((path, locale)) = self.stub.clone() else { return Ok(self) };
        Ok(Self { contents: Contents::read_regular(&path)?, path, locale, stub: None, ..self })
    }

    /// The same page, with the contents of one of its cat pages.
    pub(crate) fn formatted_as(&self, path: PathBuf, contents: Contents) -> Self {
        let (title, locale) = (self.title.clone(), self.locale.clone());
        Self { title, path, contents, is_formatted: true, locale, ..Self::default() }
    }

    /// Whether the page was found by name, and not given as a file.
    pub fn is_installed(&self) -> bool {
        self.is_installed
    }

    pub fn stub_target(&self) -> Option<String> {
        stub_target(&self.contents.bytes)
    }

    /// The page's file, after any symbolic links.
    pub fn real_path(&self) -> PathBuf {
        fs::canonicalize(&self.path).unwrap_or_else(|_| self.path.clone())
    }

    /// The page's path without the suffix of its compression.
    pub fn uncompressed_path(&self) -> PathBuf {
        self.path.to_str().map_or_else(|| self.path.clone(), |path| without_suffix(path).into())
    }

    /// The language of a translated page, such as `de` or `zh_TW`.
    pub fn language(&self) -> Option<String> {
        self.locale.as_deref().map(without_charset)
    }

    /// The character set that the page's directory declares.
    pub fn charset(&self) -> Option<&str> {
        let charset = Locale::parse(self.locale.as_deref()?).charset;
        Charset::from_name(charset).map(|_| charset)
    }

    pub fn text(&self) -> Result<std::borrow::Cow<'_, str>, Error> {
        let bytes = &self.contents.bytes;
        let language = self.language();
        let text = match self.is_formatted {
            // Cat pages are UTF-8 in any directory, and keep their escapes until they are parsed.
            true => rman_charset::to_unicode(bytes, None, language.as_deref()),
            false => rman_charset::decode(bytes, self.charset(), language.as_deref()),
        };
        text.map_err(|error| Error::invalid(&self.path, error))
    }
}
