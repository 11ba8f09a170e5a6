//! Converting between ASCII and nodes, sixteen at a time with vector instructions.
//!
//! Sixteen bytes or nodes are a *chunk*. A search in a chunk returns a bit mask, whose lowest bit
//! stands for the first item.

use std::ops::Range;

use bytemuck::cast;
use rman_devices::{put, rare};
use wide::{i16x8, i32x8, u8x16};

use crate::node::STYLE;
use crate::padded::first_chunk;
use crate::{Glyph, Node, Padded, Style};

pub(crate) const CHUNK: usize = 16;

/// Appended to a line while it is processed, so that its last chunk can be read whole.
pub(crate) const PADDING: [Node; CHUNK] = [Node::PADDING; CHUNK];

fn equal(bytes: u8x16, byte: u8) -> u8x16 {
    bytes.simd_eq(u8x16::splat(byte))
}

/// Sets the high bit of each byte that is below `least` or is not ASCII.
fn outside(bytes: u8x16, least: u8) -> u8x16 {
    bytes | (bytes - u8x16::splat(least))
}

/// Converts a chunk of printable ASCII to nodes in one style.
#[inline(always)]
fn widened(bytes: u8x16, style: Style) -> [Node; CHUNK] {
    let bits = i32x8::splat(Node::ascii(0, style).to_bits() as i32);
    let halves = [i16x8::from_u8x16_low(bytes), i16x8::from_u8x16_high(bytes)];
    cast(halves.map(|half| i32x8::from_u16x8(cast(half)) | bits))
}

/// Appends a node for each byte of printable ASCII that `text` has before any `stop`, and returns
/// their number. Finding the end in the same pass is faster than scanning for it first.
#[inline(always)]
pub(crate) fn widen(text: Padded<'_, u8>, stop: u8, style: Style, nodes: &mut Vec<Node>) -> usize {
    let (start, mut rest, mut at) = (nodes.len(), text.buffer(), 0);
    let stops = loop {
        let bytes = first_chunk(rest);
        nodes.extend_from_slice(&widened(bytes, style));
        let stops = (outside(bytes, b' ') | equal(bytes, stop)).to_bitmask();
        if stops != 0 || at + CHUNK >= text.len() {
            break stops;
        }
        (rest, at) = (&rest[CHUNK..], at + CHUNK);
    };
    let count = text.len().min(at + (stops | 1 << CHUNK).trailing_zeros() as usize);
    nodes.truncate(start + count);
    count
}

/// Removes the first `count` nodes. After a line break only a word is left, and copying a whole
/// chunk for it avoids a call to `memmove`.
#[inline(always)]
pub(crate) fn drop_first(nodes: &mut Vec<Node>, count: usize) {
    let left = nodes.len() - count;
    if left <= CHUNK {
        nodes.extend_from_slice(&PADDING);
        nodes.copy_within(count..count + CHUNK, 0);
    } else {
        nodes.copy_within(count.., 0);
    }
    nodes.truncate(left);
}

/// The index of the first space within `part` of the buffer.
pub(crate) fn find_space(buffer: &[u8], part: Range<usize>) -> Option<usize> {
    let near =
        buffer[part.start..].first_chunk().map(|&chunk| equal(u8x16::from_array(chunk), b' '));
    let distance = match near.map(u8x16::to_bitmask) {
        Some(spaces @ 1..) => spaces.trailing_zeros() as usize,
        _ => {
            rare();
            buffer[part.clone()].iter().position(|&byte| byte == b' ')?
        }
    };
    Some(part.start + distance).filter(|&at| at < part.end)
}

/// Applies `adjust` to the bits of a chunk of nodes, and narrows each to a byte. A value that is
/// not ASCII becomes 0 or more than 127.
fn narrow(nodes: &[Node], adjust: impl Fn(i32x8) -> i32x8) -> u8x16 {
    let [low, high]: [i32x8; 2] =
        cast(*nodes.first_chunk::<CHUNK>().expect("a line is followed by padding"));
    u8x16::narrow_i16x8(
        i16x8::from_i32x8_saturate(adjust(low)),
        i16x8::from_i32x8_saturate(adjust(high)),
    )
}

/// A chunk of nodes as bytes, and the number of leading nodes that are ASCII characters or
/// one-column spaces in `style`. Only that many bytes are meaningful.
pub(crate) fn ascii_prefix(nodes: &[Node], style: Style) -> ([u8; CHUNK], usize) {
    const MINUS: u8 = Glyph::MINUS.0 as u8;
    let style = i32x8::splat(Node::ascii(0, style).to_bits() as i32);
    let bytes = narrow(nodes, |bits| bits ^ style);
    let count = (outside(bytes, b' ').to_bitmask() | 1 << CHUNK).trailing_zeros() as usize;
    let shapes = bytes.saturating_sub(equal(bytes, MINUS) & u8x16::splat(MINUS - b'-'));
    (shapes.to_array(), count)
}

impl Node {
    /// The nodes that are not printable ASCII, with their indexes.
    pub fn all_but_ascii(nodes: &[Self]) -> impl Iterator<Item = (usize, Self)> {
        let mut next = 0;
        std::iter::from_fn(move || {
            while let Some(chunk) = nodes.get(next..next + CHUNK) {
                let count = (Chunk::of(chunk).outside(b' ') | 1 << CHUNK).trailing_zeros() as usize;
                next += count;
                if count < CHUNK {
                    break;
                }
            }
            next +=
                nodes[next..].iter().position(|node| !matches!(node.as_ascii(), Some(b' '..)))? + 1;
            Some((next - 1, nodes[next - 1]))
        })
    }

    /// Appends the ASCII words at the start of `nodes` to `text`, and returns the number of nodes
    /// used. It stops at a change of style, at two spaces in a row, and before a final space.
    pub fn append_words(nodes: &[Self], text: &mut Vec<u8>) -> usize {
        // Chunks overlap by one node, so that two spaces in a row are always seen together.
        const STEP: usize = CHUNK - 1;
        let (style, mut taken) = (nodes.first().map_or(Style::default(), |first| first.style()), 0);
        loop {
            let (bytes, length) = match &nodes[taken..] {
                rest if rest.len() >= CHUNK => ascii_prefix(rest, style),
                rest => ascii_prefix(&[rest, &PADDING].concat(), style),
            };
            let spaces = equal(u8x16::from_array(bytes), b' ').to_bitmask();
            let count = length.min((spaces & spaces >> 1 | 1 << STEP).trailing_zeros() as usize);
            put(text, &bytes, count);
            taken += count;
            if count < STEP {
                let space = text.pop_if(|last| taken > 0 && *last == b' ');
                return taken - usize::from(space.is_some());
            }
        }
    }
}

/// A chunk of nodes as characters, whatever their styles.
#[derive(Clone, Copy)]
pub(crate) struct Chunk(u8x16);

impl Chunk {
    pub(crate) fn of(nodes: &[Node]) -> Self {
        Self(narrow(nodes, |bits| bits & i32x8::splat(!STYLE as i32)))
    }

    pub(crate) fn find(self, byte: u8) -> u32 {
        equal(self.0, byte).to_bitmask()
    }

    /// A bit for each node that is below `least` or is not an ASCII character.
    pub(crate) fn outside(self, least: u8) -> u32 {
        outside(self.0, least).to_bitmask()
    }

    /// The chunk in lower case. Bytes that are not letters come out as garbage.
    pub(crate) fn lower_case(self) -> [u8; CHUNK] {
        (self.0 | u8x16::splat(b'a' - b'A')).to_array()
    }

    pub(crate) fn letters(self) -> u32 {
        let index = u8x16::from_array(self.lower_case()) - u8x16::splat(b'a');
        index.min(u8x16::splat(b'z' - b'a')).simd_eq(index).to_bitmask()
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
        for count in 0..=text.len() {
            let mut nodes = Vec::new();
            widen(Padded::new(text, count), 0, style, &mut nodes);
            assert_eq!(nodes.len(), count);
            nodes.extend(PADDING);
            let (bytes, taken) = ascii_prefix(&nodes, style);
            assert_eq!(bytes[..taken], text[..count.min(CHUNK)]);
        }
    }

    #[test]
    fn words_end_before_a_wide_or_last_space_wherever_that_is() {
        for length in 1..3 * CHUNK {
            let words = "a b".repeat(length)[..length].to_owned() + "c";
            for rest in ["", " ", "  d"] {
                let (mut nodes, mut text) = (Vec::new(), Vec::new());
                widen((words.clone() + rest).as_bytes().into(), 0, Style::default(), &mut nodes);
                assert_eq!(Node::append_words(&nodes, &mut text), words.len());
                assert_eq!(text, words.as_bytes());
            }
        }
    }

    #[test]
    fn spaces_are_found_only_within_the_part() {
        let text = b"a incomprehensibilities of it";
        assert_eq!(find_space(text, 0..5), Some(1));
        assert_eq!(find_space(text, 2..25), Some(23));
        assert_eq!(find_space(text, 10..23), None);
    }

    #[test]
    fn characters_are_found_in_every_style() {
        let mut nodes = Vec::new();
        widen(b"An e-mail, "[..].into(), 0, Style::default().with_font(Font::Italic), &mut nodes);
        nodes.push(Item::Tie(Columns::ONE).into());
        nodes.extend(PADDING);
        let characters = Chunk::of(&nodes);
        assert_eq!(characters.letters(), 0b1_1110_1011);
        assert_eq!(characters.find(b' '), 0b100_0000_0100);
        assert_eq!(characters.outside(b' ').trailing_zeros(), 11);
    }
}
