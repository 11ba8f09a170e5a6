//! English words that the patterns get wrong.
//!
//! The list joins the exceptions of Donald Knuth's `hyphen.tex` to those words of the TUGboat
//! exception log (`ushyphex.tex`) that groff 1.23 follows. The log bears this notice:
//!
//! > Copyright 2021 TeX Users Group. You may freely use, modify and/or distribute this file.

use std::cmp::Ordering;

/// One word a line, with its hyphens, in the order of the letters alone.
const WORDS: &str = include_str!("english-exceptions.txt");

/// A cheap hash of a word, from its length and three of its letters.
const fn signature(word: &[u8]) -> usize {
    let letters = [word[0], word[word.len() / 2], word[word.len() - 1], word.len() as u8];
    (u32::from_le_bytes(letters).wrapping_mul(0x9e37_79b1) >> 17) as usize
}

/// A bit for the signature of each entry. Nearly all other words find their bit unset, and skip the
/// search.
static SIGNATURES: [u8; 4096] = {
    let (mut bits, words) = ([0; 4096], WORDS.as_bytes());
    let (mut at, mut word, mut length) = (0, [0; 64], 0);
    while at < words.len() {
        if words[at] == b'\n' {
            let bit = signature(word.split_at(length).0);
            bits[bit / 8] |= 1 << (bit % 8);
            length = 0;
        } else if words[at] != b'-' {
            word[length] = words[at];
            length += 1;
        }
        at += 1;
    }
    bits
};

#[inline]
pub(super) fn find(word: &[u8]) -> Option<&'static str> {
    let bit = (!word.is_empty()).then(|| signature(word))?;
    if SIGNATURES[bit / 8] & 1 << (bit % 8) == 0 { None } else { search(word) }
}

/// A binary search in the text itself, which needs no table of pointers.
#[cold]
fn search(word: &[u8]) -> Option<&'static str> {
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
