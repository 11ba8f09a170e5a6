//! The formats of compress(1) and pack(1), whose files end in `.Z` and `.z`.
//!
//! The LZW crates serve GIF and TIFF, which lack the padding that compress puts between widths.

use std::io::{self, ErrorKind};
use std::ops::Range;

/// LZW, with codes that widen from nine bits.
pub(super) fn uncompress(raw: &[u8], limit: usize) -> io::Result<Vec<u8>> {
    const LITERALS: usize = 256;
    let [_, _, flags, data @ ..] = raw else { return Err(ErrorKind::UnexpectedEof.into()) };
    let (widest, can_clear) = (usize::from(flags & 0x1f), flags & 0x80 != 0);
    if !(9..=16).contains(&widest) {
        return Err(ErrorKind::InvalidData.into());
    }
    let first_free = LITERALS + usize::from(can_clear);
    // A code stands for text that has been written before, so the table holds only its place.
    let mut table: Vec<Range<usize>> = Vec::new();
    let (mut bytes, mut width, mut rest) = (Vec::new(), 9, data);
    while !rest.is_empty() && bytes.len() <= limit {
        // Codes come in groups of eight. A change of width discards the rest of its group.
        let group;
        (group, rest) = rest.split_at(width.min(rest.len()));
        let bits = group.iter().rfold(0, |bits: u128, &byte| bits << 8 | u128::from(byte));
        for place in 0..8 * group.len() / width {
            let code = (bits >> (place * width)) as usize & ((1 << width) - 1);
            let start = bytes.len();
            if code < LITERALS {
                bytes.push(code as u8);
            } else if code < first_free {
                (table, width) = (Vec::new(), 9);
                break;
            } else {
                // The last entry ends with the first byte that is about to be written.
                let text = table.get(code - first_free).ok_or(ErrorKind::InvalidData)?;
                text.clone().for_each(|at| bytes.push(bytes[at]));
            }
            if first_free + table.len() < 1 << widest {
                table.push(start..bytes.len() + 1);
            }
            if first_free + table.len() > 1 << width {
                width += 1;
                break;
            }
        }
    }
    Ok(bytes)
}

/// Huffman codes. The header has the text's length, and the leaves at each depth of the tree.
pub(super) fn unpack(raw: &[u8], limit: usize) -> io::Result<Vec<u8>> {
    let cut = || io::Error::from(ErrorKind::UnexpectedEof);
    let (&[_, _, a, b, c, d, depth], rest) = raw.split_first_chunk().ok_or_else(cut)?;
    let length = (u32::from_be_bytes([a, b, c, d]) as usize).min(limit + 1);
    let (counts, mut rest) = rest.split_at_checked(depth.into()).ok_or_else(cut)?;
    let mut leaves = Vec::new();
    for (level, &count) in counts.iter().enumerate() {
        // The deepest count is two short, and one of those two, the end mark, is not listed.
        let listed = usize::from(count) + usize::from(level + 1 == counts.len());
        leaves.push(rest.split_off(..listed).ok_or_else(cut)?);
    }
    // At each depth the inner nodes have the lowest codes.
    let mut inner = vec![0; leaves.len()];
    for level in (1..leaves.len()).rev() {
        let end_mark = usize::from(level + 1 == leaves.len());
        inner[level - 1] = (inner[level] + leaves[level].len() + end_mark) / 2;
    }
    let mut bits = rest.iter().flat_map(|byte| (0..8).rev().map(move |place| byte >> place & 1));
    let (mut bytes, mut level, mut code) = (Vec::new(), 0, 0);
    while bytes.len() < length {
        code = code << 1 | usize::from(bits.next().ok_or_else(cut)?);
        let Some(leaf) = code.checked_sub(*inner.get(level).ok_or(ErrorKind::InvalidData)?) else {
            level += 1;
            continue;
        };
        bytes.push(*leaves[level].get(leaf).ok_or(ErrorKind::InvalidData)?);
        (level, code) = (0, 0);
    }
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// "abacab", with the codes 1, 01 and 000 for its letters. `gzip -d` reads it so too.
    const PACKED: &[u8] = b"\x1f\x1e\0\0\0\x06\x03\x01\x01\0abc\xb1\x48";

    #[test]
    fn packed_text_is_read() {
        assert_eq!(unpack(PACKED, 100).unwrap(), b"abacab");
    }

    #[test]
    fn a_code_may_name_the_entry_that_it_completes() {
        assert_eq!(uncompress(b"\x1f\x9d\x90\x61\x02\x0a\x04", 100).unwrap(), b"aaaaaa");
    }

    #[test]
    fn damage_is_never_a_panic() {
        for bit in 16..8 * PACKED.len() {
            let mut damaged = PACKED.to_vec();
            damaged[bit / 8] ^= 1 << (bit % 8);
            assert!(unpack(&damaged, 100).map_or(true, |text| text.len() <= 101));
            damaged[2] = 0x90;
            assert!(uncompress(&damaged, 100).map_or(true, |text| text.len() <= 101));
        }
    }
}
