//! Turns a finished page into the bytes that a terminal, pager or file takes.

use crate::mark::MarkCollector;
use crate::page::code;
use crate::run::{CHUNK, Stops, put};
use crate::{Color, Device, Emphasis, Font, Mark, Note, Page, rare};

/// What becomes of consecutive empty rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlankRows {
    Keep,
    /// They become one, as `man` shows them.
    Squeeze,
}

impl Page {
    /// The page in its device's encoding.
    pub fn render(&self, emphasis: Emphasis, blank_rows: BlankRows) -> Vec<u8> {
        let bytes = match emphasis {
            Emphasis::Plain => self.drive(&mut Plain::default(), blank_rows),
            Emphasis::Sgr => self.drive(&mut Sgr::default(), blank_rows),
            Emphasis::Overstrike => self.drive(&mut Overstrike, blank_rows),
        };
        match self.device {
            Device::Utf8 => bytes,
            Device::Ascii | Device::Latin1 => to_latin1(bytes),
        }
    }

    /// The page as plain UTF-8, and its marks.
    pub fn plain_text(&self, blank_rows: BlankRows) -> (String, Vec<Mark>) {
        let mut driver = Plain::default();
        let bytes = self.drive(&mut driver, blank_rows);
        let marks = driver.marks.finish(&bytes);
        let text = String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned());
        (text, marks)
    }

    fn drive(&self, driver: &mut impl Driver, blank_rows: BlankRows) -> Vec<u8> {
        let mut out = Vec::with_capacity(self.text.len() + self.text.len() / 4 + CHUNK);
        let (mut font, mut color) = (Font::Roman, Color::DEFAULT);
        let mut rest = self.text.as_slice();
        while let Some((&control, after)) = rest.split_first() {
            if control >= b' ' {
                rest = driver.text(rest, font, color, &mut out);
                // Most runs end with a change of font.
                if let [control @ code::FONT..=code::LAST_FONT, after @ ..] = rest {
                    (font, rest) = (Font::from_bits(*control), after);
                }
                continue;
            }
            rare();
            rest = after;
            match control {
                code::FONT..=code::LAST_FONT => font = Font::from_bits(control),
                b'\n' => {
                    driver.end_row(&mut out);
                    let follows_blank = matches!(out.as_slice(), [b'\n'] | [.., b'\n', b'\n']);
                    if !(follows_blank && blank_rows == BlankRows::Squeeze) {
                        out.push(b'\n');
                    }
                }
                code::BACKSPACE => driver.backspace(&mut out),
                code::COLOR => (color, rest) = (Color::from_number(rest[0] - b'0'), &rest[1..]),
                code::NOTE => {
                    let digits;
                    (digits, rest) = rest.split_at(code::NOTE_DIGITS);
                    if let Some(note) = self.notes.get(code::note_number(digits)) {
                        driver.note(note, &mut out);
                    }
                }
                _ => {}
            }
        }
        out
    }
}

fn to_latin1(bytes: Vec<u8>) -> Vec<u8> {
    if bytes.is_ascii() {
        return bytes;
    }
    String::from_utf8_lossy(&bytes).chars().map(|c| u8::try_from(c).unwrap_or(b'?')).collect()
}

fn is_continuation(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}

/// One way of writing emphasis.
trait Driver {
    /// Writes some of the text before the first code, and returns the rest.
    fn text<'t>(&mut self, text: &'t [u8], font: Font, color: Color, out: &mut Vec<u8>)
    -> &'t [u8];

    fn backspace(&mut self, out: &mut Vec<u8>) {
        out.push(code::BACKSPACE);
    }

    fn note(&mut self, _note: &Note, _out: &mut Vec<u8>) {}

    fn end_row(&mut self, _out: &mut Vec<u8>) {}
}

#[derive(Default)]
struct Plain {
    marks: MarkCollector,
    /// Text before this byte is pointed at by a mark, and must stay.
    marked: usize,
}

impl Driver for Plain {
    fn text<'t>(&mut self, text: &'t [u8], _: Font, _: Color, out: &mut Vec<u8>) -> &'t [u8] {
        Stops::EMPTY_ROWS.copy(text, out)
    }

    /// Of the characters in one cell, the last is shown.
    fn backspace(&mut self, out: &mut Vec<u8>) {
        if out.len() > self.marked && out.as_slice().last() != Some(&b'\n') {
            while out.pop().is_some_and(is_continuation) {}
        }
    }

    fn note(&mut self, note: &Note, out: &mut Vec<u8>) {
        self.marked = out.len();
        self.marks.note(note, out.as_slice());
    }
}

struct Overstrike;

impl Driver for Overstrike {
    fn text<'t>(&mut self, text: &'t [u8], font: Font, _: Color, out: &mut Vec<u8>) -> &'t [u8] {
        if font == Font::Roman {
            return Stops::EMPTY_ROWS.copy(text, out);
        }
        let (text, rest) = text.split_at(text.iter().take_while(|&&byte| byte >= b' ').count());
        for character in text.chunk_by(|_, &next| is_continuation(next)) {
            if character != b" " {
                if font.is_italic() {
                    out.extend_from_slice(&[b'_', code::BACKSPACE]);
                }
                if font.is_bold() {
                    out.extend_from_slice(character);
                    out.push(code::BACKSPACE);
                }
            }
            out.extend_from_slice(character);
        }
        rest
    }
}

/// The terminal's state. As with grotty, spaces are never underlined, and stay bold.
#[derive(Default)]
struct Sgr {
    font: Font,
    color: Color,
}

/// The escapes that lead from one font to another, and their length.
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
    #[inline]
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

    #[inline]
    fn is_reset(&self) -> bool {
        (self.font == Font::Roman) & (self.color == Color::DEFAULT)
    }
}

impl Driver for Sgr {
    #[inline]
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
        // A table spares the processor a guess at every change of font.
        const STOPS: [Stops; 3] = [Stops::ROW_END, Stops::SPACE, Stops::EMPTY_ROWS];
        STOPS[usize::from(font.is_italic()) + 2 * usize::from(self.is_reset())].copy(text, out)
    }

    fn note(&mut self, note: &Note, out: &mut Vec<u8>) {
        if let Note::Hyperlink(address) = note {
            out.extend_from_slice(b"\x1b]8;;");
            for byte in address.bytes() {
                // Anything else could end the sequence early, or mean something to the terminal.
                if byte.is_ascii_graphic() {
                    out.push(byte);
                } else {
                    out.extend_from_slice(format!("%{byte:02X}").as_bytes());
                }
            }
            out.extend_from_slice(b"\x1b\\");
        }
    }

    #[inline]
    fn end_row(&mut self, out: &mut Vec<u8>) {
        if !self.is_reset() {
            out.extend_from_slice(b"\x1b[0m");
            *self = Self::default();
        }
    }
}
