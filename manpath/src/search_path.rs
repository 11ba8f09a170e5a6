//! Working out the manpath from `MANPATH`, from `PATH` and from the configuration.

use std::env::split_paths;
use std::ffi::OsStr;
use std::path::{self, Path, PathBuf};

use crate::ManpathConfig;

/// The hierarchies of a manpath, each once. An empty element, as in `/opt/man:`, stands for the
/// default path.
pub(crate) fn roots(config: &ManpathConfig, manpath: &OsStr, programs: &OsStr) -> Vec<PathBuf> {
    let mut roots = Vec::new();
    for element in split_paths(manpath) {
        if element.as_os_str().is_empty() {
            derive(config, programs, &mut roots);
        } else if let Ok(root) = path::absolute(element)
            && !add_matches(&root, &mut roots)
        {
            add(&root, &mut roots);
        }
    }
    roots
}

/// Adds the default path: the hierarchies for the directories on `PATH`, then the configured ones.
fn derive(config: &ManpathConfig, programs: &OsStr, roots: &mut Vec<PathBuf>) {
    for directory in split_paths(programs).filter(|directory| directory.is_absolute()) {
        add_for_programs(config, &directory, roots);
    }
    for root in &config.mandatory {
        add_configured(root, roots);
    }
}

/// Adds the hierarchies that document the programs in a directory.
pub(crate) fn add_for_programs(config: &ManpathConfig, directory: &Path, roots: &mut Vec<PathBuf>) {
    let maps = config.program_maps.iter();
    let mut mapped = maps.filter(|(programs, _)| programs == directory).peekable();
    if mapped.peek().is_some() {
        return mapped.for_each(|(_, root)| add_configured(root, roots));
    }
    for guess in ["man", "share/man"] {
        for base in directory.parent().into_iter().chain([directory]) {
            add_if_present(&base.join(guess), roots);
        }
    }
}

pub(crate) fn add_configured(root: &Path, roots: &mut Vec<PathBuf>) {
    if !add_matches(root, roots) {
        add_if_present(root, roots);
    }
}

/// Adds the directories that a shell pattern matches, and returns whether there are any.
fn add_matches(pattern: &Path, roots: &mut Vec<PathBuf>) -> bool {
    let is_pattern = |text: &&str| text.contains(['*', '?', '[']) && !pattern.exists();
    let Some(mut pattern) = pattern.to_str().filter(is_pattern).map(String::from) else {
        return false;
    };
    // The glob crate takes two stars for any depth, but a shell does not.
    while pattern.contains("**") {
        pattern = pattern.replace("**", "*");
    }
    let paths = glob::glob(&pattern.replace("[^", "[!")).into_iter().flatten().flatten();
    let is_hidden = |path: &Path| {
        let dotted = |name: &OsStr| name.as_encoded_bytes().starts_with(b".");
        path.iter().zip(Path::new(&pattern)).any(|(name, part)| dotted(name) && !dotted(part))
    };
    let matches: Vec<_> = paths.filter(|path| path.is_dir() && !is_hidden(path)).collect();
    matches.iter().for_each(|root| add(root, roots));
    !matches.is_empty()
}

pub(crate) fn add_if_present(root: &Path, roots: &mut Vec<PathBuf>) {
    if !roots.iter().any(|known| known == root) && root.is_dir() {
        add(root, roots);
    }
}

fn add(root: &Path, roots: &mut Vec<PathBuf>) {
    if !roots.iter().any(|known| known == root) {
        roots.push(root.components().collect());
    }
}

/// Replaces each root with its subdirectories for `systems`, of which `man` is the local one.
pub(crate) fn for_systems(roots: Vec<PathBuf>, systems: &str) -> Vec<PathBuf> {
    let mut expanded = Vec::new();
    for system in systems.split([':', ',']).filter(|system| !system.is_empty()) {
        for root in &roots {
            match system {
                "man" => add(root, &mut expanded),
                _ => add_if_present(&root.join(system), &mut expanded),
            }
        }
    }
    if expanded.is_empty() { roots } else { expanded }
}
