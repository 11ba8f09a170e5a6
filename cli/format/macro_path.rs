//! Finds the macro files that `-m NAME` and `.mso` load.

use std::path::{Component, Path, PathBuf};
use std::sync::LazyLock;
use std::{env, fs};

use rman_manpath::Contents;

/// The name of a virtual macro file, which holds the roff requests that options such as `-n` and
/// `-C` are translated to.
pub const PRELUDE: &str = "<command line>";

const GROFF_HOMES: [&str; 6] = [
    "/usr/local/share/groff",
    "/usr/share/groff",
    "/opt/homebrew/share/groff",
    "/opt/local/share/groff",
    "/usr/pkg/share/groff",
    "/run/current-system/sw/share/groff",
];

#[derive(Clone, Default)]
pub struct MacroPath {
    /// The directories of `-M`.
    pub named: Vec<PathBuf>,
    /// The text of [`PRELUDE`].
    pub prelude: String,
}

impl MacroPath {
    /// Reads a macro file from the first directory that has it. A manual page is untrusted, so its
    /// names may not be absolute or contain `..`, and the home directory is not searched for it.
    pub fn read(&self, name: &str, is_manual: bool) -> Option<Contents> {
        if name == PRELUDE {
            return Some(Contents { bytes: self.prelude.clone().into(), ..Contents::default() });
        }
        if is_manual
            && !Path::new(name).components().all(|part| matches!(part, Component::Normal(_)))
        {
            return None;
        }
        let bare =
            name.strip_suffix(".tmac").or_else(|| name.strip_prefix("tmac.")).unwrap_or(name);
        let files = [format!("{bare}.tmac"), format!("tmac.{bare}"), name.to_owned()];
        let within = |directory: &PathBuf, files: &[String]| {
            files.iter().find_map(|file| Contents::read_regular(&directory.join(file)).ok())
        };
        let set = env::var_os("GROFF_TMAC_PATH").unwrap_or_default();
        let set: Vec<_> = env::split_paths(&set).filter(|directory| directory != "").collect();
        let from_home = || within(&env::var_os("HOME").filter(|_| !is_manual)?.into(), &files[..2]);
        // The formatter sets up a manual page's language itself, and groff's file for that language
        // would undo it.
        let from_groff = || match is_manual && is_language(bare) {
            true => None,
            false => GROFF_DIRECTORIES.iter().find_map(|directory| within(directory, &files)),
        };
        (self.named.iter().chain(&set).find_map(|directory| within(directory, &files)))
            .or_else(from_home)
            .or_else(from_groff)
    }
}

/// The macro directories of the first groff installation found: `site-tmac`, then its own `tmac`.
static GROFF_DIRECTORIES: LazyLock<Vec<PathBuf>> = LazyLock::new(|| {
    GROFF_HOMES.iter().find_map(|home| directories_of(Path::new(home))).unwrap_or_default()
});

fn directories_of(home: &Path) -> Option<Vec<PathBuf>> {
    // Versions are compared by their numbers. A name such as `current` counts as the newest.
    let age = |version: &PathBuf| -> Vec<u32> {
        let name = version.file_name().unwrap_or_default().to_string_lossy();
        name.split('.').map(|number| number.parse().unwrap_or(u32::MAX)).collect()
    };
    let versions = fs::read_dir(home).ok()?.flatten().map(|version| version.path());
    let newest = versions.filter(|version| version.join("tmac").is_dir()).max_by_key(age)?;
    Some(vec![home.join("site-tmac"), newest.join("tmac")])
}

pub fn is_language(name: &str) -> bool {
    matches!(name, "cs" | "de" | "en" | "es" | "fr" | "it" | "ja" | "pl" | "ru" | "sv" | "zh")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_newest_groff_counts() {
        let home = tempfile::tempdir().unwrap();
        for directory in ["1.9.2/tmac", "1.23.0/tmac", "site-font"] {
            fs::create_dir_all(home.path().join(directory)).unwrap();
        }
        let expected = ["site-tmac", "1.23.0/tmac"].map(|directory| home.path().join(directory));
        assert_eq!(directories_of(home.path()).unwrap(), expected);
    }
}
