//! Storing a diversion as the text of a macro.
//!
//! In roff a diversion is called like a macro, so its nodes are encoded as bytes.

use rman_layout::{Item, Node, Rows};

use super::input::Input;

/// The byte that starts an encoded node. The node's bits follow in `DIGITS` UTF-8 continuation
/// bytes. Decoding removes this byte from every page, so it cannot be forged.
pub(super) const NODE: u8 = 0x0e;
pub(super) const DIGITS: usize = 6;

pub(super) fn write(node: Node, text: &mut Vec<u8>) {
    text.push(NODE);
    text.extend((0..DIGITS).rev().map(|place| 0x80 | (node.to_bits() >> (6 * place)) as u8 & 0x3f));
}

/// The text of a diversion. Each line ends with its spacing and a newline, as in groff.
pub(super) fn to_text(nodes: &[Node]) -> Vec<u8> {
    let mut text = Vec::with_capacity(nodes.len() * (1 + DIGITS));
    let mut has_spacing = false;
    for &node in nodes {
        match (node.as_raw(), node.item()) {
            (Some(byte), _) => text.push(byte),
            (_, Item::Row(None)) => {
                if !std::mem::take(&mut has_spacing) {
                    write(Item::Spacing(Rows::ONE, Rows::ZERO).into(), &mut text);
                }
                text.push(b'\n');
            }
            (_, item) => {
                has_spacing |= matches!(item, Item::Spacing(..));
                write(node, &mut text);
            }
        }
    }
    text
}

/// Decodes the node whose digits are at the start of `text`.
pub(super) fn decode(text: &[u8]) -> Option<Node> {
    let bits = text.get(..DIGITS)?.iter().try_fold(0, |bits: u32, digit| {
        (digit >> 6 == 2).then_some(bits << 6 | u32::from(digit & 0x3f))
    });
    bits.map(Node::from_bits)
}

/// Reads what follows [`NODE`].
pub(super) fn read(input: &mut Input) -> Option<Node> {
    decode(input.rest()).inspect(|_| input.skip(DIGITS))
}
