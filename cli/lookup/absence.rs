//! Explains a failed lookup when the system is at fault and not the name: for example, a container
//! image that installs no pages, or a `MANPATH` that hides the system's pages.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Once;

use rman_fetch::System;
use rman_manpath::{Hierarchy, Manual};

use super::fetched;
use super::library::Library;
use crate::output::report;

/// The settings that stop package managers from installing manual pages. Each item is a file or
/// directory of configuration, and the key and value to look for in its lines.
const EXCLUSIONS: [(&str, [&str; 2]); 6] = [
    ("etc/dpkg/dpkg.cfg.d", ["path-exclude", "/usr/share/man/*"]),
    ("etc/dnf/dnf.conf", ["tsflags", "nodocs"]),
    ("etc/yum.conf", ["tsflags", "nodocs"]),
    ("etc/rpm", ["%_excludedocs", "1"]),
    ("etc/zypp/zypp.conf", ["rpm.install.excludedocs", "yes"]),
    ("etc/pacman.conf", ["NoExtract", "usr/share/man/*"]),
];

/// Prints a warning with the likely cause of a failed lookup, if one is known.
///
/// `find` repeats the lookup in the manual that would be used without `MANPATH`.
pub fn explain(library: &Library, find: impl FnOnce(&Manual) -> Option<PathBuf>) {
    static SAID: Once = Once::new();
    let Ok(manual) = library.manual() else { return };
    match hidden_by_manpath(library, find) {
        Some(message) => report::warn(message),
        None => {
            SAID.call_once(|| lack_of_pages(manual, library).into_iter().for_each(report::warn))
        }
    }
}

/// Returns a message if `find` succeeds in the manual that would be used without `MANPATH`.
pub fn hidden_by_manpath(
    library: &Library,
    find: impl FnOnce(&Manual) -> Option<PathBuf>,
) -> Option<String> {
    let manual = library.manual().ok().filter(|_| library.is_from_variable)?;
    let cure = "end MANPATH with a colon to keep the system's pages";
    Some(format!("MANPATH hides {}; {cure}", find(&manual.by_default())?.display()))
}

/// Returns a message if the whole manual is missing or empty, with the cause and the cure.
fn lack_of_pages(manual: &Manual, library: &Library) -> Option<String> {
    let roots: Vec<_> = manual.roots.iter().map(|root| root.to_string_lossy()).collect();
    let roots = roots.join(":");
    let setting = has_system_root(manual).then(|| exclusion(Path::new("/"))).flatten();
    if let Some(setting) =
        setting.filter(|_| System::detect().has_more_to_fetch(&fetched::record(library)))
    {
        let cure = format!("'{} --fetch' gets those of the installed packages", report::program());
        Some(format!("{} keeps manual pages off this system; {cure}", setting.display()))
    } else if roots.is_empty() {
        Some(
            "the manpath is empty: this system has no manual pages, or MANPATH must name them"
                .into(),
        )
    } else if !manual.roots.iter().any(|root| root.is_dir()) {
        Some(format!("the manpath {roots} does not exist; check -M, MANPATH and the configuration"))
    } else if !manual.has_pages() {
        let translations = manual.hierarchies_of_all_languages();
        Some(match &translations.iter().filter_map(Hierarchy::locale).collect::<Vec<_>>()[..] {
            [] => {
                format!("the manpath {roots} is empty: it has no pages in directories such as man1")
            }
            locales => format!(
                "there are only translated pages; choose one of these with -L: {}",
                locales.join(", ")
            ),
        })
    } else {
        None
    }
}

/// Whether the manual is this system's, so that its package manager has a say in it.
pub fn has_system_root(manual: &Manual) -> bool {
    manual.roots.iter().any(|root| root == Path::new("/usr/share/man"))
}

/// Finds the configuration file under `root` that tells the package manager to install no pages.
fn exclusion(root: &Path) -> Option<PathBuf> {
    EXCLUSIONS.iter().find_map(|(path, [key, value])| {
        let path = root.join(path);
        let within = fs::read_dir(&path).into_iter().flatten().flatten().map(|file| file.path());
        let excludes = |line: &str| line.trim_start().starts_with(key) && line.contains(value);
        let mut files = within.chain([path.clone()]).filter(|file| file.is_file());
        files.find(|file| fs::read_to_string(file).is_ok_and(|text| text.lines().any(excludes)))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_image_without_pages_is_known_by_its_package_managers_settings() {
        let root = tempfile::tempdir().unwrap();
        let file = root.path().join("etc/dpkg/dpkg.cfg.d/docker");
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(&file, "# path-exclude /usr/share/man/*\npath-exclude /usr/share/doc/*\n")
            .unwrap();
        assert_eq!(exclusion(root.path()), None);
        fs::write(&file, "path-exclude=/usr/share/man/*\n").unwrap();
        assert_eq!(exclusion(root.path()), Some(file));
    }
}
