//! Converting between ASCII and nodes, sixteen at a time with vector instructions.

use bytemuck::{cast, cast_slice};
use wide::{i16x8, i32x8, u8x16};

use crate::node::STYLE;
use crate::{Node, Style};

pub(crate) const CHUNK: usize = 16;

/// The first items, and after them zeros if there are too few.
#[inline]
fn first_chunk<T: Copy + Default>(items: &[T]) -> [T; CHUNK] {
    items.first_chunk().copied().unwrap_or_else(|| {
        let mut chunk = [T::default(); CHUNK];
        chunk[..items.len()].copy_from_slice(items);
        chunk
    })
}

/// Adds nodes for the first `count` bytes of `text`. Reading on past them keeps the chunks whole.
#[inline]
pub(crate) fn widen(text: &[u8], count: usize, style: Style, nodes: &mut Vec<Node>) {
    let end = nodes.len() + count;
    let mut at = 0;
    while at < count {
        nodes.extend_from_slice(&first_chunk(&text[at..]).map(|byte| Node::ascii(byte, style)));
        at += CHUNK;
    }
    nodes.truncate(end);
}

/// The first nodes as bytes after `adjust`. What is then no ASCII character becomes 0 or over 127.
#[inline]
fn narrow(nodes: &[Node], adjust: impl Fn(i32x8) -> i32x8) -> u8x16 {
    let [low, high]: [i32x8; 2] = cast(first_chunk::<u32>(cast_slice(nodes)));
    u8x16::narrow_i16x8(
        i16x8::from_i32x8_saturate(adjust(low)),
        i16x8::from_i32x8_saturate(adjust(high)),
    )
}

/// A bit for each byte that is not ASCII from `least` up.
#[inline]
fn outside(bytes: u8x16, least: u8) -> u32 {
    (bytes | (bytes - u8x16::splat(least))).to_bitmask()
}

/// The characters of the first nodes, and how many in a row are ASCII or plain spaces in `style`.
#[inline]
pub(crate) fn ascii_prefix(nodes: &[Node], style: Style) -> ([u8; CHUNK], usize) {
    let style = i32x8::splat(Node::ascii(0, style).to_bits() as i32);
    let bytes = narrow(nodes, |bits| bits ^ style);
    let count = (outside(bytes, b' ') | 1 << CHUNK).trailing_zeros() as usize;
    (bytes.to_array(), count.min(nodes.len()))
}

/// Calls `visit` with the index of each node that is a space, or no ASCII character at all.
#[inline]
pub(crate) fn for_each_non_letter(nodes: &[Node], mut visit: impl FnMut(usize)) {
    for start in (0..nodes.len()).step_by(CHUNK) {
        let bytes = narrow(&nodes[start..], |bits| bits & i32x8::splat(!STYLE as i32));
        let mut found = outside(bytes, b'!') & ((1 << (nodes.len() - start).min(CHUNK)) - 1);
        while found != 0 {
            visit(start + found.trailing_zeros() as usize);
            found &= found - 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use rman_devices::Font;

    use super::*;
    use crate::{Columns, Item};

    #[test]
    fn text_of_any_length_survives_widening_and_narrowing() {
        let (text, style) = (b"some words, and a few more", Style::default().with_font(Font::Bold));
        for count in 0..text.len() {
            let mut nodes = Vec::new();
            widen(text, count, style, &mut nodes);
            assert_eq!(nodes.len(), count);
            nodes.push(Item::Row(None).into());
            let (bytes, taken) = ascii_prefix(&nodes, style);
            assert_eq!(bytes[..taken], text[..count.min(CHUNK)]);
        }
    }

    #[test]
    fn spaces_and_other_items_are_found_in_every_style() {
        let mut nodes = Vec::new();
        widen(b"some words, and a few", 21, Style::default().with_font(Font::Italic), &mut nodes);
        nodes.push(Item::Tie(Columns::ONE).into());
        let mut found = Vec::new();
        for_each_non_letter(&nodes, |at| found.push(at));
        assert_eq!(found, [4, 11, 15, 17, 21]);
    }
}
