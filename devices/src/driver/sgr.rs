//! The driver that writes emphasis, colours and links as ISO 6429 escape sequences (SGR and OSC 8).

use super::Driver;
use crate::run::{RunEnds, put};
use crate::{Color, Font, Note};

/// The terminal's state. As with grotty, spaces are never underlined, and stay bold.
#[derive(Default)]
pub(super) struct Sgr {
    font: Font,
    color: Color,
}

/// For each pair of fonts, the escapes that switch from the first to the second, and their length.
const FONT_CHANGES: [[([u8; 16], u8); 4]; 4] = {
    let mut changes = [[([0; 16], 0); 4]; 4];
    let mut pair = 0;
    while pair < 16 {
        let (from, to) = (Font::from_bits(pair >> 2), Font::from_bits(pair));
        let underline: &[u8] = match (from.is_italic(), to.is_italic()) {
            (false, true) => b"\x1b[4m",
            (true, false) => b"\x1b[24m",
            _ => b"",
        };
        let bold: &[u8] = match (from.is_bold(), to.is_bold()) {
            (false, true) => b"\x1b[1m",
            (true, false) => b"\x1b[22m",
            _ => b"",
        };
        let (change, length) = &mut changes[from as usize][to as usize];
        let (first, rest) = change.split_at_mut(underline.len());
        first.copy_from_slice(underline);
        rest.split_at_mut(bold.len()).0.copy_from_slice(bold);
        *length = (underline.len() + bold.len()) as u8;
        pair += 1;
    }
    changes
};

impl Sgr {
    fn set_font(&mut self, font: Font, out: &mut Vec<u8>) {
        let (change, length) = &FONT_CHANGES[self.font as usize][font as usize];
        put(out, change, usize::from(*length));
        self.font = font;
    }

    #[cold]
    fn set_color(&mut self, color: Color, out: &mut Vec<u8>) {
        if color == Color::DEFAULT {
            self.end_row(out);
        } else {
            out.extend_from_slice(&[0x1b, b'[', b'3', b'0' + color.number(), b'm']);
            self.color = color;
        }
    }

    /// The bytes at which the current escapes have to end. A table lookup avoids a branch that the
    /// processor would often mispredict.
    fn run_ends(&self) -> RunEnds {
        const ENDS: [RunEnds; 3] = [RunEnds::ROW_END, RunEnds::SPACE, RunEnds::EMPTY_ROWS];
        ENDS[usize::from(self.font.is_italic()) + 2 * usize::from(self.is_reset())]
    }

    fn is_reset(&self) -> bool {
        (self.font == Font::Roman) & (self.color == Color::DEFAULT)
    }
}

impl Driver for Sgr {
    fn text<'t>(
        &mut self,
        mut text: &'t [u8],
        font: Font,
        color: Color,
        out: &mut Vec<u8>,
    ) -> &'t [u8] {
        if let [b' ', rest @ ..] = text {
            self.set_font(if self.font.is_bold() { Font::Bold } else { Font::Roman }, out);
            out.push(b' ');
            text = rest;
            if text.first().is_none_or(|&next| next <= b' ')
                && !(self.is_reset() && font == Font::Roman && color == self.color)
            {
                return text;
            }
        }
        if color != self.color {
            self.set_color(color, out);
        }
        self.set_font(font, out);
        self.run_ends().copy(text, out)
    }

    fn note(&mut self, note: &Note, out: &mut Vec<u8>) {
        if let Note::Hyperlink(address) = note {
            out.extend_from_slice(b"\x1b]8;;");
            for byte in address.bytes() {
                // Other bytes are percent-encoded. They could end the sequence early, or control
                // the terminal.
                if byte.is_ascii_graphic() {
                    out.push(byte);
                } else {
                    out.extend_from_slice(format!("%{byte:02X}").as_bytes());
                }
            }
            out.extend_from_slice(b"\x1b\\");
        }
    }

    fn end_row(&mut self, out: &mut Vec<u8>) {
        if !self.is_reset() {
            out.extend_from_slice(b"\x1b[0m");
            *self = Self::default();
        }
    }
}
