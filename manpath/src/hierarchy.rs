//! A hierarchy: a directory such as `/usr/share/man/de`, with its section directories and its cat
//! pages.

use std::env;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, OnceLock};

use rman_charset::{Charset, Locale};

use crate::ManpathConfig;
use crate::file_name::{FileName, same_family, same_name};
use crate::index::StoredIndex;

pub struct Hierarchy {
    pub root: PathBuf,
    /// Where the hierarchy's cat pages and shared index are kept. It may be `root` itself.
    pub cat_root: PathBuf,
    /// The directory's name, if the pages are translations.
    pub(crate) locale: Option<String>,
    /// The user's own cache, for an index that cannot be kept in `cat_root`.
    pub(crate) cache: Option<PathBuf>,
    /// The names of the files and directories in `root`.
    names: OnceLock<Vec<String>>,
    directories: OnceLock<Vec<Directory>>,
    index: OnceLock<Option<StoredIndex>>,
}

/// What a section directory holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Holds {
    Sources,
    /// Cat pages beside the sources, as in `/usr/share/man/cat1`.
    TraditionalCats,
    /// Cat pages in a hierarchy of their own, as in `/var/cache/man/cat1`.
    AlternateCats,
}

/// A `man<section>` or `cat<section>` directory.
pub(crate) struct Directory {
    pub path: PathBuf,
    pub section: String,
    pub holds: Holds,
    /// The machine architecture, for a subdirectory such as `man4/amd64`.
    pub architecture: Option<&'static str>,

    files: OnceLock<Vec<String>>,
}

impl Hierarchy {
    pub(crate) fn new(root: PathBuf, config: &ManpathConfig, cache: Option<&Path>) -> Self {
        Self {
            cat_root: config.cat_root(&root),
            locale: locale_of_root(&root).map(String::from),
            root,
            cache: cache.map(Path::to_owned),
            names: OnceLock::new(),
            directories: OnceLock::new(),
            index: OnceLock::new(),
        }
    }

    fn names(&self) -> &[String] {
        self.names.get_or_init(|| list(&self.root))
    }

    /// The root without a character set in its name. `de` and `de.UTF-8` hold the same pages, so
    /// both give `de`.
    pub(crate) fn root_without_charset(&self) -> PathBuf {
        match self.locale.as_deref() {
            Some(locale) => self.root.with_file_name(without_charset(locale)),
            None => self.root.clone(),
        }
    }

    /// Whether the root is known to have no directory for this section. It never lists the root to
    /// find out.
    pub(crate) fn is_known_to_lack(&self, section: &str) -> bool {
        let is_for_section = |name: &String| name.strip_prefix("man") == Some(section);
        self.names.get().is_some_and(|names| !names.iter().any(is_for_section))
    }

    /// The subdirectories whose pages serve a locale, the most specific first.
    pub(crate) fn translations_for(&self, locale: &str) -> Vec<&str> {
        let wanted = Locale::parse(locale);
        if matches!(wanted.language, "C" | "POSIX") {
            return Vec::new();
        }
        let mut names: Vec<&str> = self.names().iter().map(String::as_str).collect();
        names.retain(|name| {
            let offered = Locale::parse(name);
            offered.language == wanted.language
                && ["", wanted.territory].contains(&offered.territory)
                && ["", wanted.modifier].contains(&offered.modifier)
        });
        names.sort_by_key(|&name| {
            let Locale { territory, modifier, charset, .. } = Locale::parse(name);
            let legacy = Charset::from_name(charset) != Some(Charset::UTF8);
            (territory.is_empty(), modifier.is_empty(), legacy, name)
        });
        names
    }

    pub(crate) fn all_translations(&self) -> Vec<&str> {
        let mut names: Vec<&str> = self.names().iter().map(String::as_str).collect();
        names.retain(|name| looks_like_locale(name) && self.root.join(name).is_dir());
        names.sort_unstable();
        names
    }

    /// The section directories, those of sources first.
    pub(crate) fn directories(&self) -> &[Directory] {
        self.directories.get_or_init(|| {
            let mut found = Vec::new();
            let mut add = |root: &Path, names: &[String], prefix: &str, holds: Holds| {
                found.extend(names.iter().filter_map(|name| {
                    let section = section_of_directory(name, prefix)?.to_owned();
                    Some(Directory::new(root.join(name), section, holds))
                }));
            };
            add(&self.root, self.names(), "man", Holds::Sources);
            add(&self.root, self.names(), "cat", Holds::TraditionalCats);
            if self.cat_root != self.root {
                add(&self.cat_root, &list(&self.cat_root), "cat", Holds::AlternateCats);
            }
            // The sort is stable, so the pages of this machine come before the general ones.
            found.splice(
                ..0,
                found.iter().filter_map(Directory::for_this_machine).collect::<Vec<_>>(),
            );
            found.sort_by(|a, b| (a.holds, &a.section).cmp(&(b.holds, &b.section)));
            found
        })
    }

    /// The files in a directory whose page has this name, in any letter case.
    pub(crate) fn files_named(&self, directory: &Directory, name: &str) -> Vec<String> {
        // The index cannot hold a name with a tab or a newline, so the directory is listed for
        // those.
        let index = self.index.get_or_init(|| StoredIndex::open(self)).as_ref();
        let index = index.filter(|_| !name.contains(['\t', '\n']));
        index.and_then(|index| index.files_named(directory, name)).unwrap_or_else(|| {
            let has_name = |file: &&String| {
                (!name.is_ascii() || file.as_bytes().get(name.len()) == Some(&b'.'))
                    && FileName::parse(file).is_some_and(|page| same_name(page.name, name))
            };
            directory.files().iter().filter(has_name).cloned().collect()
        })
    }
}

/// The BSDs' name for this kind of machine. Elsewhere only `MACHINE` gives one.
pub(crate) fn architecture() -> Option<&'static str> {
    static NAME: LazyLock<Option<String>> = LazyLock::new(|| {
        let own = match env::consts::ARCH {
            "x86_64" => "amd64",
            "x86" => "i386",
            "aarch64" => "arm64",
            other => other,
        };
        let is_bsd = env::consts::OS.ends_with("bsd") || env::consts::OS == "dragonfly";
        let named = env::var("MACHINE").ok().filter(|name| {
            !name.is_empty()
                && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        });
        named.or(is_bsd.then(|| own.into()))
    });
    NAME.as_deref()
}

impl Directory {
    fn new(path: PathBuf, section: String, holds: Holds) -> Self {
        Self { path, section, holds, architecture: None, files: OnceLock::new() }
    }

    fn for_this_machine(&self) -> Option<Self> {
        let path = Some(self.path.join(architecture()?)).filter(|path| path.is_dir())?;
        Some(Self {
            architecture: architecture(),
            ..Self::new(path, self.section.clone(), self.holds)
        })
    }

    pub(crate) fn files(&self) -> &[String] {
        self.files.get_or_init(|| list(&self.path))
    }

    /// The name and section of a file in this directory. `None` if it is not named like a page of
    /// this section.
    pub(crate) fn page_in<'a>(&'a self, file: &'a str) -> Option<FileName<'a>> {
        let page = FileName::parse(file)?;
        let page =
            if self.holds == Holds::Sources { page } else { page.in_cat_directory(&self.section) };
        Some(page).filter(|page| same_family(page.section, &self.section))
    }
}

fn list(directory: &Path) -> Vec<String> {
    let entries = fs::read_dir(directory).into_iter().flatten().map_while(Result::ok);
    entries.filter_map(|entry| entry.file_name().into_string().ok()).collect()
}

/// The section that a directory is named for: `1` for `man1`. A name with a dot, such as
/// `mandoc.db`, is none.
pub(crate) fn section_of_directory<'a>(name: &'a str, prefix: &str) -> Option<&'a str> {
    name.strip_prefix(prefix).filter(|section| !section.is_empty() && !section.contains('.'))
}

pub(crate) fn without_charset(locale: &str) -> String {
    match Locale::parse(locale).charset {
        "" => locale.to_owned(),
        charset => locale.replacen(&format!(".{charset}"), "", 1),
    }
}

fn looks_like_locale(name: &str) -> bool {
    let Locale { language, territory, .. } = Locale::parse(name);
    matches!(language.len(), 2 | 3)
        && language != "man"
        && language.bytes().all(|byte| byte.is_ascii_lowercase())
        && territory.bytes().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit())
}

/// The locale that a root such as `/usr/share/man/de` stands for.
///
/// Short names are common, so outside a `man` directory only the languages that pages are
/// usually translated into count.
pub(crate) fn locale_of_root(root: &Path) -> Option<&str> {
    const USUAL: &str =
        "bg cs da de el es fi fr hr hu id it ja ko nb nl pl pt ro ru sk sl sr sv tr uk vi zh";
    let name = root.file_name()?.to_str().filter(|name| looks_like_locale(name))?;
    let language = Locale::parse(name).language;
    let in_manual = language.len() == 2 && root.parent()?.ends_with("man");
    (in_manual || USUAL.split(' ').any(|usual| usual == language)).then_some(name)
}
