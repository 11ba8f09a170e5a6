//! Compares rman with man-db and groff 1.23 over a directory of pages.
//!
//! `docs/compatibility.md` says how to run it.

#[path = "support/pages.rs"]
mod pages;

use std::env;
use std::path::Path;
use std::process::Command;

use rayon::prelude::*;
use rman_devices::{Font, styled_chars};

/// The characters of each line with their emphasis, which a space does not have.
fn format_with(program: &[String], page: &Path) -> Vec<Vec<(char, Option<Font>)>> {
    let output = Command::new(&program[0])
        .args(&program[1..])
        .arg("-l")
        .arg(page)
        .envs([("LC_ALL", "C.UTF-8"), ("MANWIDTH", "80"), ("MAN_KEEP_FORMATTING", "1")])
        .envs([("MANROFFOPT", "-rU0"), ("SOURCE_DATE_EPOCH", "1700000000"), ("TZ", "UTC")])
        .output()
        .unwrap_or_else(|error| panic!("{}: {error}", program[0]));
    let text = String::from_utf8_lossy(&output.stdout);
    let cells: Vec<_> =
        styled_chars(&text).map(|(c, style)| (c, (!c.is_whitespace()).then_some(style))).collect();
    let trim = |line: &[(char, Option<Font>)]| {
        line[..line.iter().rposition(|cell| cell.0 != ' ').map_or(0, |last| last + 1)].to_vec()
    };
    cells.split(|cell| cell.0 == '\n').map(trim).collect()
}

#[test]
#[ignore = "needs man-db with groff 1.23, and pages"]
fn pages_are_identical_to_groffs() {
    let setting = |name, default: &str| env::var(name).unwrap_or_else(|_| default.to_owned());
    let reference = shell_words::split(&setting("RMAN_REFERENCE", "man")).unwrap();
    let rman = [env!("CARGO_BIN_EXE_rman").to_owned()];
    let pages = pages::under(Path::new(&setting("RMAN_PAGES", "/usr/share/man/man1")));
    let first_difference = |page: &Path| {
        let (expected, actual) = (format_with(&reference, page), format_with(&rman, page));
        (0..expected.len().max(actual.len())).find(|&line| expected.get(line) != actual.get(line))
    };
    let misses: Vec<_> =
        pages.par_iter().filter_map(|page| Some((page, first_difference(page)?))).collect();
    for (page, line) in &misses {
        println!("{}: differs from output line {}", page.display(), line + 1);
    }
    let identical = pages.len() - misses.len();
    let percent = 100.0 * identical as f64 / pages.len() as f64;
    println!("{identical} of {} pages are identical: {percent:.1}%", pages.len());
    assert!(percent >= 97.0);
}
