//! The configuration file, in man-db's format.

mod other_systems;
mod syntax;

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use syntax::Directive;

use crate::{Contents, Error};

const SYSTEM_FILES: [&str; 2] = ["/etc/manpath.config", "/etc/man_db.conf"];

const SECTIONS: &str = "1 n l 8 3 0 2 3type 3posix 3pm 3perl 3am 5 4 9 6 7";

/// The configuration for a system without a file. The cat paths follow the Filesystem Hierarchy
/// Standard.
const BUILT_IN: &str = "\
MANDATORY_MANPATH /usr/local/share/man
MANDATORY_MANPATH /usr/local/man
MANDATORY_MANPATH /usr/share/man
MANDATORY_MANPATH /usr/man
MANDB_MAP /usr/share/man /var/cache/man
MANDB_MAP /usr/man /var/cache/man/fsstnd
MANDB_MAP /usr/local/share/man /var/cache/man/local
MANDB_MAP /usr/local/man /var/cache/man/oldlocal
MANDB_MAP /usr/X11R6/share/man /var/cache/man/X11R6
MANDB_MAP /usr/X11R6/man /var/cache/man/X11R6
MANDB_MAP /opt/man /var/cache/man/opt
";

/// The settings of the user's file, then those of the system's. Where both set something, the first
/// wins.
#[derive(Clone, Debug, Default)]
pub struct ManpathConfig {
    pub(crate) mandatory: Vec<PathBuf>,
    /// Directories of programs, each with a hierarchy that documents them.
    pub(crate) program_maps: Vec<(PathBuf, PathBuf)>,
    /// Hierarchies, each with its cat hierarchy.
    pub(crate) cat_maps: Vec<(PathBuf, PathBuf)>,
    /// How many of the `cat_maps` are from the user's own file.
    user_cat_maps: usize,
    pub(crate) sections: Vec<String>,
    pub pager: Option<String>,
    no_cache: bool,
    min_cat_width: Option<u32>,
    max_cat_width: Option<u32>,
    cat_width: Option<u32>,
}

impl ManpathConfig {
    /// Reads the file `named`, or else `~/.manpath`; then the system's file, if it is wanted.
    pub(crate) fn load(
        named: Option<&Path>,
        home: Option<&Path>,
        with_system: bool,
    ) -> Result<Self, Error> {
        let mut config = Self::default();
        if let Some(path) = named {
            config.add(path, &Contents::read(path)?.bytes)?;
        } else if let Some(home) = home {
            config.add_if_present(&home.join(".manpath"))?;
        }
        config.user_cat_maps = config.cat_maps.len();
        if with_system {
            config.add_system()?;
        }
        if config.sections.is_empty() {
            config.sections = SECTIONS.split(' ').map(String::from).collect();
        }
        Ok(config)
    }

    fn add_system(&mut self) -> Result<(), Error> {
        for path in SYSTEM_FILES {
            if self.add_if_present(Path::new(path))? {
                return Ok(());
            }
        }
        let before = self.mandatory.len();
        self.add_other_systems(Path::new("/"));
        let configured = self.mandatory.len();
        self.add(Path::new("<built in>"), BUILT_IN.as_bytes())?;
        if configured > before {
            self.mandatory.truncate(configured);
        }
        Ok(())
    }

    fn add_if_present(&mut self, path: &Path) -> Result<bool, Error> {
        use ErrorKind::{NotADirectory, NotFound, PermissionDenied};
        match Contents::read(path) {
            Ok(file) => self.add(path, &file.bytes).map(|()| true),
            Err(Error { kind: NotFound | NotADirectory | PermissionDenied, .. }) => Ok(false),
            Err(error) => Err(error),
        }
    }

    /// Adds the directives of a file, which `path` names in errors.
    pub fn add(&mut self, path: &Path, bytes: &[u8]) -> Result<(), Error> {
        let text = rman_charset::decode(bytes, None, None).map_err(|e| Error::invalid(path, e))?;
        let inherited_sections = self.sections.len();
        // Comments are skipped before parsing, because they are nearly all of a system's file.
        for (index, line) in text.lines().enumerate().filter(|(_, line)| !line.starts_with('#')) {
            let locate = |cause| Error { line: Some(index + 1), ..Error::invalid(path, cause) };
            self.apply(syntax::directive(line).map_err(locate)?);
        }
        if inherited_sections > 0 {
            self.sections.truncate(inherited_sections);
        }
        Ok(())
    }

    fn apply(&mut self, directive: Directive<'_>) {
        match directive {
            Directive::Mandatory(root) => self.mandatory.push(root.into()),
            Directive::ProgramMap(programs, root) => {
                self.program_maps.push((programs.into(), root.into()));
            }
            Directive::CatMap(root, Some("FSSTND")) => {
                self.cat_maps.push((root.into(), fsstnd_cat_root(Path::new(root))));
            }
            Directive::CatMap(root, cats) => {
                self.cat_maps.push((root.into(), cats.unwrap_or(root).into()));
            }
            Directive::Sections(names) => self.sections.extend(names.into_iter().map(String::from)),
            Directive::Define("pager", command) => _ = self.pager.get_or_insert(command.to_owned()),
            Directive::MinCatWidth(width) => _ = self.min_cat_width.get_or_insert(width),
            Directive::MaxCatWidth(width) => _ = self.max_cat_width.get_or_insert(width),
            Directive::CatWidth(width) => _ = self.cat_width.get_or_insert(width),
            Directive::NoCache => self.no_cache = true,
            Directive::Define(..) | Directive::Nothing => {}
        }
    }

    /// The width of the cat pages to use on a terminal of some width. `None` if it cannot use any.
    pub fn cat_width(&self, terminal_width: u32) -> Option<u32> {
        let range = self.min_cat_width.unwrap_or(80)..=self.max_cat_width.unwrap_or(80);
        let fixed = self.cat_width.filter(|&width| width > 0);
        fixed
            .or(range.contains(&terminal_width).then_some(terminal_width))
            .filter(|_| !self.no_cache)
    }

    /// The width at which `catman`, which has no terminal, stores cat pages.
    pub fn width_for_catman(&self) -> Option<u32> {
        self.cat_width(80).or_else(|| self.cat_width(self.min_cat_width.or(self.max_cat_width)?))
    }

    /// The root of the cat hierarchy for a hierarchy, or for a part of one.
    pub fn cat_root(&self, root: &Path) -> PathBuf {
        let maps = self.cat_maps.iter();
        let within = maps.filter_map(|(man, cat)| Some((root.strip_prefix(man).ok()?, cat)));
        match within.min_by_key(|(rest, _)| rest.as_os_str().len()) {
            Some((rest, cats)) => cats.components().chain(rest.components()).collect(),
            None => root.to_owned(),
        }
    }

    /// Whether a hierarchy is in one that the system's file maps, and the user's does not.
    pub fn belongs_to_system(&self, root: &Path) -> bool {
        let first = self.global_roots().position(|mapped| root.starts_with(mapped));
        first.is_some_and(|place| place >= self.user_cat_maps)
    }

    /// The hierarchies that `MANDB_MAP` lines name.
    pub fn global_roots(&self) -> impl Iterator<Item = &Path> {
        self.cat_maps.iter().map(|(root, _)| root.as_path())
    }
}

/// The cat hierarchy under the old FSSTND standard: `/usr/local/man` becomes `/var/catman/local`.
fn fsstnd_cat_root(root: &Path) -> PathBuf {
    let parent = root.parent().unwrap_or(root);
    parent.strip_prefix("/usr").map_or(root.into(), |rest| Path::new("/var/catman").join(rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn built_in_cat_paths_follow_the_fhs() {
        let mut config = ManpathConfig::default();
        config.add(Path::new(""), BUILT_IN.as_bytes()).unwrap();
        let cats = config.cat_root(Path::new("/usr/local/share/man/de"));
        assert_eq!(cats, Path::new("/var/cache/man/local/de"));
    }
}
