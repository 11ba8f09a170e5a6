//! Chooses how bold and underline are encoded, to suit the user's pager.
//!
//! The choices are SGR (ANSI escape sequences), overstrikes (a letter, a backspace, and the letter
//! again) and plain text.

use std::path::{Path, PathBuf};
use std::{env, fs};

use rman::Emphasis;

use super::destination::Destination;
use crate::format::render::Renderer;

/// Programs that need overstrikes. They print escape sequences literally, or do not colour them.
const OVERSTRIKE_READERS: [&str; 9] =
    ["col", "ul", "colcrt", "most", "vim", "view", "vi", "gvim", "w3m"];
/// Programs that do their own syntax highlighting, which works only on plain text.
const HIGHLIGHTERS: [&str; 2] = ["bat", "batcat"];

/// Switches the renderer from SGR to the encoding that the destination's pager can show.
pub fn adapt_to_pager(renderer: &mut Renderer, destination: &Destination) {
    if let (Destination::Pager { command, .. }, Emphasis::Sgr) = (destination, renderer.emphasis) {
        let needs_escapes = renderer.roff.driver.need_escapes() || renderer.has_colors();
        renderer.emphasis = for_pager(command, needs_escapes);
    }
}

/// The encoding to use for a pager command. If options have asked for SGR (`are_asked_for`), the
/// user's colour settings for less are no reason to change it.
fn for_pager(command: &[String], are_asked_for: bool) -> Emphasis {
    // The command is often `sh -c` and a pipeline, so any word of it may be a program.
    let is_separator =
        |character: char| character.is_whitespace() || "|;&'\"()".contains(character);
    let words: Vec<&str> = command.iter().flat_map(|word| word.split(is_separator)).collect();
    let mut programs: Vec<PathBuf> = words.iter().map(PathBuf::from).collect();
    programs.extend(words.first().and_then(|first| behind_link(first)));
    let has_any =
        |names: &[&str]| programs.iter().any(|path| names.iter().any(|name| path.ends_with(name)));
    if has_any(&OVERSTRIKE_READERS) {
        Emphasis::Overstrike
    } else if has_any(&HIGHLIGHTERS) {
        Emphasis::Plain
    } else if !are_asked_for && has_colours_for_less(&words) {
        Emphasis::Overstrike
    } else {
        Emphasis::Sgr
    }
}

/// Resolves a command's name through `PATH` and symbolic links, as for Debian's `pager`.
pub fn behind_link(name: &str) -> Option<PathBuf> {
    let path = env::var_os("PATH")?;
    env::split_paths(&path)
        .find_map(|directory| fs::canonicalize(Path::new(&directory).join(name)).ok())
}

/// Whether the user has set colours for less, with `LESS_TERMCAP_*` or `-D`. less applies those
/// only to overstruck text.
fn has_colours_for_less(words: &[&str]) -> bool {
    let options = env::var("LESS").unwrap_or_default();
    let sets_colour =
        |word: &str| ["-Dd", "-Du", "--color=d", "--color=u"].iter().any(|o| word.contains(o));
    ["LESS_TERMCAP_md", "LESS_TERMCAP_us"].iter().any(|name| env::var_os(name).is_some())
        || words.iter().copied().chain([&*options]).any(sets_colour)
}
