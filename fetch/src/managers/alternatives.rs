//! Debian's alternatives, by which `awk.1` is a link to the page of whichever awk is chosen.
//!
//! Such a link is in no package, and is not made when its target has been dropped. But the
//! database of `update-alternatives` still describes it, in a file for each group of links:
//!
//! ```text
//! auto                              the mode
//! /usr/bin/awk                      the main link
//! awk.1.gz                          each other link: its name
//! /usr/share/man/man1/awk.1.gz      and its path
//!                                   an empty line
//! /usr/bin/mawk                     each choice: the main link's target,
//! 5                                 its priority,
//! /usr/share/man/man1/mawk.1.gz     and a target for each other link
//! ```

use std::fs;
use std::path::Path;

use crate::PagePath;

/// The links that are pages, each with its target. `chosen` has a link to each group's choice.
pub(super) fn page_links(database: &Path, chosen: &Path) -> Vec<(PagePath, PagePath)> {
    let of_group = |entry: fs::DirEntry| {
        let choice = fs::read_link(chosen.join(entry.file_name())).unwrap_or_default();
        links_of_group(&fs::read_to_string(entry.path()).ok()?, &choice)
    };
    fs::read_dir(database).into_iter().flatten().flatten().filter_map(of_group).flatten().collect()
}

fn links_of_group(text: &str, chosen: &Path) -> Option<Vec<(PagePath, PagePath)>> {
    let lines: Vec<&str> = text.lines().collect();
    let gap = lines.iter().position(|line| line.is_empty())?;
    // Every second line is a link's path, starting with the main link's.
    let links: Vec<&str> = lines[..gap].iter().copied().skip(1).step_by(2).collect();
    let choices = lines[gap + 1..].chunks_exact(links.len().max(1) + 1);
    let choice = choices
        .max_by_key(|choice| (Path::new(choice[0]) == chosen, choice[1].parse::<i64>().ok()))?;
    let targets = choice[..1].iter().chain(&choice[2..]);
    let pair = |(link, target): (&str, &&str)| PagePath::parse(link).zip(PagePath::parse(target));
    Some(links.into_iter().zip(targets).filter_map(pair).collect())
}
