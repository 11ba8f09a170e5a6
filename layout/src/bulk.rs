//! Converting between ASCII and nodes, sixteen at a time with vector instructions.
//!
//! What is found in a chunk comes as a mask, with the lowest bit for the first item.

use bytemuck::cast;
use wide::{i16x8, i32x8, u8x16};

use crate::node::STYLE;
use crate::{Glyph, Node, Style};

pub(crate) const CHUNK: usize = 16;

/// What follows a line while it is worked on, so that its last chunk is whole.
pub(crate) const PADDING: [Node; CHUNK] = [Node::PADDING; CHUNK];

#[inline]
fn equal(bytes: u8x16, byte: u8) -> u8x16 {
    bytes.simd_eq(u8x16::splat(byte))
}

/// The high bit of each byte that is not ASCII from `least` up.
#[inline]
fn outside(bytes: u8x16, least: u8) -> u8x16 {
    bytes | (bytes - u8x16::splat(least))
}

/// Where plain text ends, besides at anything but printable ASCII.
#[derive(Clone, Copy)]
pub(crate) struct Stops {
    pub(crate) byte: u8,
    /// After so many bytes.
    pub(crate) limit: usize,
    /// At any space from this index on.
    pub(crate) spaces_from: usize,
    /// At a space that another may follow.
    pub(crate) double_spaces: bool,
}

/// Adds nodes for the plain text in the whole chunks that `text` starts with, and returns its length.
#[inline(always)]
pub(crate) fn widen(text: &[u8], stops: Stops, style: Style, nodes: &mut Vec<Node>) -> usize {
    let (start, style) = (nodes.len(), i32x8::splat(Node::ascii(0, style).to_bits() as i32));
    let careful_from = if stops.double_spaces { 0 } else { stops.limit.min(stops.spaces_from) };
    let mut end = 0;
    for &chunk in text.as_chunks().0 {
        let bytes = u8x16::from_array(chunk);
        let halves = [i16x8::from_u8x16_low(bytes), i16x8::from_u8x16_high(bytes)];
        let wide = halves.map(|half| i32x8::from_u16x8(cast(half)) | style);
        nodes.extend_from_slice(&cast::<_, [Node; CHUNK]>(wide));
        let mut found = (outside(bytes, b' ') | equal(bytes, stops.byte)).to_bitmask();
        let at = end;
        end += CHUNK;
        if end >= careful_from {
            let spaces = equal(bytes, b' ').to_bitmask();
            found |= spaces & u32::MAX << stops.spaces_from.saturating_sub(at).min(CHUNK);
            found |= u32::from(end >= stops.limit) << (stops.limit - at).min(CHUNK);
            if stops.double_spaces {
                found |= spaces & (spaces | 1 << CHUNK) >> 1;
            }
        }
        if found != 0 {
            end = at + found.trailing_zeros() as usize;
            break;
        }
    }
    nodes.truncate(start + end);
    end
}

/// Drops the first `count` nodes. Moving a whole chunk saves the call of `memmove`.
#[inline]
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

/// The first nodes as bytes after `adjust`. What is then no ASCII character becomes 0 or over 127.
#[inline]
fn narrow(nodes: &[Node], adjust: impl Fn(i32x8) -> i32x8) -> u8x16 {
    let [low, high]: [i32x8; 2] =
        cast(*nodes.first_chunk::<CHUNK>().expect("a line is followed by padding"));
    u8x16::narrow_i16x8(
        i16x8::from_i32x8_saturate(adjust(low)),
        i16x8::from_i32x8_saturate(adjust(high)),
    )
}

/// The shapes of the first nodes, and how many in a row are ASCII or plain spaces in `style`.
#[inline]
pub(crate) fn ascii_prefix(nodes: &[Node], style: Style) -> ([u8; CHUNK], usize) {
    const MINUS: u8 = Glyph::MINUS.0 as u8;
    let style = i32x8::splat(Node::ascii(0, style).to_bits() as i32);
    let bytes = narrow(nodes, |bits| bits ^ style);
    let count = (outside(bytes, b' ').to_bitmask() | 1 << CHUNK).trailing_zeros() as usize;
    let shapes = bytes.saturating_sub(equal(bytes, MINUS) & u8x16::splat(MINUS - b'-'));
    (shapes.to_array(), count)
}

/// A chunk of nodes as characters, whatever their styles.
#[derive(Clone, Copy)]
pub(crate) struct Characters(u8x16);

impl Characters {
    #[inline]
    pub(crate) fn of(nodes: &[Node]) -> Self {
        Self(narrow(nodes, |bits| bits & i32x8::splat(!STYLE as i32)))
    }

    #[inline]
    pub(crate) fn find(self, byte: u8) -> u32 {
        equal(self.0, byte).to_bitmask()
    }

    /// The nodes that are not ASCII from `least` up.
    #[inline]
    pub(crate) fn outside(self, least: u8) -> u32 {
        outside(self.0, least).to_bitmask()
    }

    /// Only the letters are meaningful.
    #[inline]
    pub(crate) fn lower_case(self) -> [u8; CHUNK] {
        (self.0 | u8x16::splat(b'a' - b'A')).to_array()
    }

    #[inline]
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

    const NO_STOPS: Stops =
        Stops { byte: b'\\', limit: usize::MAX, spaces_from: usize::MAX, double_spaces: false };

    #[test]
    fn text_of_any_length_survives_widening_and_narrowing() {
        let (text, style) =
            (b"some words, and a few more of th", Style::default().with_font(Font::Bold));
        for limit in 0..=text.len() {
            let mut nodes = Vec::new();
            assert_eq!(widen(text, Stops { limit, ..NO_STOPS }, style, &mut nodes), limit);
            nodes.extend(PADDING);
            let (bytes, taken) = ascii_prefix(&nodes, style);
            assert_eq!(bytes[..taken], text[..limit.min(CHUNK)]);
        }
    }

    #[test]
    fn widening_ends_at_the_first_stop() {
        let text = br"some words, and a few  more of them\& and some padding";
        let length = |stops| widen(text, stops, Style::default(), &mut Vec::new());
        assert_eq!(length(NO_STOPS), 35);
        assert_eq!(length(Stops { spaces_from: 18, ..NO_STOPS }), 21);
        assert_eq!(length(Stops { double_spaces: true, ..NO_STOPS }), 15);
    }

    #[test]
    fn characters_are_found_in_every_style() {
        let mut nodes = Vec::new();
        widen(
            b"An e-mail, \nand so on",
            NO_STOPS,
            Style::default().with_font(Font::Italic),
            &mut nodes,
        );
        nodes.push(Item::Tie(Columns::ONE).into());
        nodes.extend(PADDING);
        let characters = Characters::of(&nodes);
        assert_eq!(characters.letters(), 0b1_1110_1011);
        assert_eq!(characters.find(b' '), 0b100_0000_0100);
        assert_eq!(characters.outside(b' ').trailing_zeros(), 11);
    }
}
