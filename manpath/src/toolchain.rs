//! Pages that a toolchain keeps beside a program, where the manpath does not look.
//!
//! A command on `PATH` is often a link or a proxy for a program that lives elsewhere, with its
//! pages. The program is found by reading links and settings. It is never run.

use std::env::{self, split_paths};
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

/// The longest chain of symbolic links that is followed.
const MOST_LINKS: usize = 16;

/// The executable file that a shell would run for a name.
pub(crate) fn command(name: &str, path: &OsStr) -> Option<PathBuf> {
    let file = format!("{name}{}", env::consts::EXE_SUFFIX);
    let directories = split_paths(path).filter(|at| at.is_absolute() && !name.contains('/'));
    directories.map(|at| at.join(&file)).find(|program| is_executable(program))
}

#[cfg(unix)]
pub fn is_executable(path: &Path) -> bool {
    use std::os::unix::fs::PermissionsExt;
    path.metadata().is_ok_and(|file| file.is_file() && file.permissions().mode() & 0o111 != 0)
}

#[cfg(not(unix))]
pub fn is_executable(path: &Path) -> bool {
    path.is_file() && path.extension().is_some_and(|extension| extension == "exe")
}

/// The directories that may hold a command's pages, the nearest to the command first.
pub(crate) fn roots(command: &Path, home: Option<&Path>) -> Vec<PathBuf> {
    let programs = link_chain(command);
    let mut prefixes: Vec<PathBuf> = rustup_toolchain(&programs, home).into_iter().collect();
    for directory in programs.iter().filter_map(|program| program.parent()) {
        // pipx, conda and Homebrew install into PREFIX/bin, and some archives unpack without `bin`.
        prefixes.extend(directory.ancestors().take(2).map(Path::to_owned));
        prefixes.extend(npm_package(directory));
        prefixes.extend(nix_man_outputs(directory));
    }
    let guesses =
        prefixes.iter().flat_map(|prefix| ["share/man", "man"].map(|end| prefix.join(end)));
    guesses.filter_map(|root| root.canonicalize().ok()).collect()
}

/// A path, and each path that its symbolic links lead through.
fn link_chain(command: &Path) -> Vec<PathBuf> {
    let in_real_directory =
        |path: PathBuf| Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    let next = |link: &PathBuf| in_real_directory(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(in_real_directory(command.to_owned()), next).take(MOST_LINKS).collect()
}

/// The top of the npm package that a directory is in.
fn npm_package(directory: &Path) -> Option<PathBuf> {
    let is_installed = |at: &&Path| at.iter().any(|part| part == "node_modules");
    let mut inside = directory.ancestors().take_while(is_installed);
    inside.find(|at| at.join("package.json").is_file()).map(Path::to_owned)
}

/// Nix puts the pages of `/nix/store/HASH-jq-1.7-bin` into `/nix/store/OTHER-jq-1.7-man`.
fn nix_man_outputs(directory: &Path) -> Vec<PathBuf> {
    let is_in_store = |at: &&Path| at.parent().is_some_and(|store| store.ends_with("nix/store"));
    let outputs = || {
        let package = directory.ancestors().find(is_in_store)?;
        let (_, name) = package.file_name()?.to_str()?.split_once('-')?;
        let wanted = format!("{}-man", name.strip_suffix("-bin").unwrap_or(name));
        let is_wanted = |entry: &fs::DirEntry| {
            entry
                .file_name()
                .to_string_lossy()
                .split_once('-')
                .is_some_and(|(_, own)| own == wanted)
        };
        let entries = fs::read_dir(package.parent()?).ok()?.flatten();
        Some(entries.filter(is_wanted).map(|entry| entry.path()).collect())
    };
    outputs().unwrap_or_default()
}

/// The toolchain that rustup would choose here, if the command is one of its proxies.
fn rustup_toolchain(programs: &[PathBuf], home: Option<&Path>) -> Option<PathBuf> {
    let rustup = format!("rustup{}", env::consts::EXE_SUFFIX);
    programs.iter().find(|program| program.with_file_name(&rustup).is_file())?;
    let rustup_home =
        env::var_os("RUSTUP_HOME").map(PathBuf::from).or(home.map(|home| home.join(".rustup")))?;
    let settings = fs::read_to_string(rustup_home.join("settings.toml")).unwrap_or_default();
    let of_directory = |at: &Path| {
        let of_file = |name| {
            let text = fs::read_to_string(at.join(name)).ok()?;
            // The older file has only the name in it.
            toml_string(&text, "channel").or(Some(text.trim().into()))
        };
        let overridden = toml_string(&settings, &format!("\"{}\"", at.display()));
        overridden.or_else(|| of_file("rust-toolchain")).or_else(|| of_file("rust-toolchain.toml"))
    };
    let here = env::current_dir().unwrap_or_default();
    let names = [
        env::var("RUSTUP_TOOLCHAIN").ok(),
        here.ancestors().find_map(of_directory),
        toml_string(&settings, "default_toolchain"),
    ];
    let entries = fs::read_dir(rustup_home.join("toolchains")).ok()?.flatten();
    let mut installed: Vec<_> =
        entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    // `nightly` means `nightly-x86_64-…`, which is shorter than `nightly-2024-03-01-x86_64-…`.
    installed.sort_by_key(String::len);
    let find = |name: String| {
        installed.iter().find(|own| **own == name || own.starts_with(&format!("{name}-")))
    };
    names.into_iter().flatten().find_map(find).map(|name| rustup_home.join("toolchains").join(name))
}

/// The value of a line such as `channel = "stable"`.
fn toml_string(text: &str, key: &str) -> Option<String> {
    let value =
        text.lines().find_map(|line| line.trim().strip_prefix(key)?.trim().strip_prefix('='))?;
    value.split(['"', '\'']).nth(1).map(String::from)
}
