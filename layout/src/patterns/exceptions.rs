//! English words that the patterns get wrong.
//!
//! The list joins the exceptions of Donald Knuth's `hyphen.tex` to those words of the TUGboat
//! exception log (`ushyphex.tex`) that groff 1.23 follows. The log bears this notice:
//!
//! > Copyright 2021 TeX Users Group. You may freely use, modify and/or distribute this file.

use std::cmp::Ordering;

/// One word a line, with its hyphens, in the order of the letters alone.
const WORDS: &str = include_str!("english-exceptions.txt");

/// A word's length and its first and last letters, folded into a small number.
const fn signature(first: u8, last: u8, length: usize) -> usize {
    ((first as usize & 0x1f) << 9) | ((last as usize & 0x1f) << 4) | (length & 0xf)
}

/// A bit for the signature of each entry, which spares nearly all other words the search.
const SIGNATURES: [u8; 2048] = {
    let (mut bits, words) = ([0; 2048], WORDS.as_bytes());
    let (mut at, mut start, mut length) = (0, 0, 0);
    while at < words.len() {
        if words[at] == b'\n' {
            let bit = signature(words[start], words[at - 1], length);
            bits[bit / 8] |= 1 << (bit % 8);
            (start, length) = (at + 1, 0);
        } else if words[at] != b'-' {
            length += 1;
        }
        at += 1;
    }
    bits
};

#[inline]
pub(super) fn find(word: &[u8]) -> Option<&'static str> {
    let bit = signature(*word.first()?, *word.last()?, word.len());
    if SIGNATURES[bit / 8] & 1 << (bit % 8) == 0 {
        return None;
    }
    // The text itself is bisected, which needs no table of pointers.
    let mut lines = WORDS;
    while !lines.is_empty() {
        let start = lines[..lines.len() / 2].rfind('\n').map_or(0, |newline| newline + 1);
        let (entry, after) = lines[start..].split_once('\n')?;
        match word.iter().copied().cmp(entry.bytes().filter(|&byte| byte != b'-')) {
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
            assert_eq!(find(entry.replace('-', "").as_bytes()), Some(entry));
        }
    }
}
