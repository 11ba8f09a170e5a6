//! English words that the patterns get wrong.
//!
//! The list joins the exceptions of Donald Knuth's `hyphen.tex` to those words of the TUGboat
//! exception log (`ushyphex.tex`) that groff 1.23 follows. The log bears this notice:
//!
//! > Copyright 2021 TeX Users Group. You may freely use, modify and/or distribute this file.

use std::cmp::Ordering;

/// One word a line, with its hyphens, in the order of the letters alone.
const WORDS: &str = include_str!("english.txt");

const FILTER_WORDS: usize = 512;

/// A bit for each entry's hash. It spares nearly every other word the search.
static FILTER: [u64; FILTER_WORDS] = {
    let (mut filter, mut rest) = ([0; FILTER_WORDS], WORDS.as_bytes());
    while !rest.is_empty() {
        let (hash, length) = hash_line(rest);
        filter[hash / 64] |= 1 << (hash % 64);
        rest = rest.split_at(length + 1).1;
    }
    filter
};

/// The hash of the first line's letters, and that line's length.
const fn hash_line(text: &[u8]) -> (usize, usize) {
    let (mut hash, mut at) = (0usize, 0);
    while at < text.len() && text[at] != b'\n' {
        if text[at] != b'-' {
            hash = hash.wrapping_mul(31).wrapping_add(text[at] as usize);
        }
        at += 1;
    }
    (hash % (FILTER_WORDS * 64), at)
}

/// Finds a word's entry by bisecting the text itself, which needs no table of pointers.
pub(super) fn find(word: &str) -> Option<&'static str> {
    let (hash, _) = hash_line(word.as_bytes());
    if FILTER[hash / 64] >> (hash % 64) & 1 == 0 {
        return None;
    }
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
