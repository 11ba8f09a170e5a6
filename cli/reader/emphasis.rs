//! The kind of emphasis that a reader's pager can show, or colour.

use std::path::{Path, PathBuf};
use std::{env, fs};

use rman::Emphasis;

use super::destination::Destination;
use crate::format::render::Renderer;

/// Programs that understand overstrikes. Escapes they show as text, or at best do not colour.
const OVERSTRIKE_READERS: [&str; 9] =
    ["col", "ul", "colcrt", "most", "vim", "view", "vi", "gvim", "w3m"];
/// Programs that colour a page by its words, which any emphasis hides from them.
const HIGHLIGHTERS: [&str; 2] = ["bat", "batcat"];

/// Makes a renderer write what its reader can show.
pub fn suit(renderer: &mut Renderer, destination: &Destination) {
    if let (Destination::Pager { command, .. }, Emphasis::Sgr) = (destination, renderer.emphasis) {
        let needs_escapes = renderer.roff.driver.need_escapes() || renderer.has_colors();
        renderer.emphasis = for_pager(command, needs_escapes);
    }
}

/// What to send to a pager in place of escape sequences, which `are_asked_for` by some options.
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

/// The program that a name such as Debian's `pager` leads to.
fn behind_link(name: &str) -> Option<PathBuf> {
    let path = env::var_os("PATH")?;
    env::split_paths(&path)
        .find_map(|directory| fs::canonicalize(Path::new(&directory).join(name)).ok())
}

/// less applies `LESS_TERMCAP_*` and `-D` only to what is overstruck.
fn has_colours_for_less(words: &[&str]) -> bool {
    let options = env::var("LESS").unwrap_or_default();
    let sets_colour =
        |word: &str| ["-Dd", "-Du", "--color=d", "--color=u"].iter().any(|o| word.contains(o));
    ["LESS_TERMCAP_md", "LESS_TERMCAP_us"].iter().any(|name| env::var_os(name).is_some())
        || words.iter().copied().chain([&*options]).any(sets_colour)
}
