//! How the nodes of a diversion are kept in the text of a macro.

use rman_layout::Node;

use super::input::Input;

/// It starts a node, whose bits follow in continuation bytes. No decoded page holds it.
pub(super) const NODE: u8 = 0x0e;
pub(super) const DIGITS: usize = 6;

pub(super) fn write(node: Node, text: &mut Vec<u8>) {
    text.push(NODE);
    text.extend((0..DIGITS).rev().map(|place| 0x80 | (node.to_bits() >> (6 * place)) as u8 & 0x3f));
}

/// The node whose digits `text` starts with.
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
