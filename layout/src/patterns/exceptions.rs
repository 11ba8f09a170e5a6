//! English words that the patterns get wrong.
//!
//! The list joins the exceptions of Donald Knuth's `hyphen.tex` to those words of the TUGboat
//! exception log (`ushyphex.tex`) that groff 1.23 follows. The log bears this notice:
//!
//! > Copyright 2021 TeX Users Group. You may freely use, modify and/or distribute this file.

use std::cmp::Ordering;

/// One word a line, with its hyphens, in the order of the letters alone.
const WORDS: &str = include_str!("english.txt");

/// Finds a word's entry by bisecting the text itself, which needs no table of pointers.
pub(super) fn find(word: &str) -> Option<&'static str> {
    let mut lines = WORDS;
    while !lines.is_empty() {
        let start = lines[..lines.len() / 2].rfind('\n').map_or(0, |newline| newline + 1);
        let (entry, after) = lines[start..].split_once('\n')?;
        match word.bytes().cmp(entry.bytes().filter(|&byte| byte != b'-')) {
            Ordering::Equal => return Some(entry),
            Ordering::Less => lines = &lines[..start],
            Ordering::Greater => lines = after,
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_entry_can_be_found() {
        for entry in WORDS.lines() {
            assert_eq!(find(&entry.replace('-', "")), Some(entry));
        }
    }
}
