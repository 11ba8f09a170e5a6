//! Turns a finished page into the bytes that a terminal, pager or file takes.

use crate::mark::MarkCollector;
use crate::page::code;
use crate::{Color, Device, Emphasis, Font, Mark, Note, Page};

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
        let mut out = Vec::with_capacity(self.text.len() + self.text.len() / 4);
        let (mut font, mut color) = (Font::Roman, Color::DEFAULT);
        let mut rest = self.text.as_slice();
        loop {
            let (text, controlled) = rest.split_at(printable_prefix(rest));
            if !text.is_empty() {
                driver.text(text, font, color, &mut out);
            }
            let Some((&control, after)) = controlled.split_first() else { return out };
            rest = after;
            match control {
                b'\n' => {
                    driver.end_row(&mut out);
                    let follows_blank = matches!(out[..], [b'\n'] | [.., b'\n', b'\n']);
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
                _ => font = Font::from_bits(control),
            }
        }
    }
}

/// How many bytes come before the first control byte. It looks at eight at a time.
#[inline]
fn printable_prefix(text: &[u8]) -> usize {
    const ONES: u64 = u64::from_ne_bytes([1; 8]);
    let (words, tail) = text.as_chunks::<8>();
    for (index, word) in words.iter().enumerate() {
        let word = u64::from_le_bytes(*word);
        let controls = word.wrapping_sub(ONES * 0x20) & !word & (ONES * 0x80);
        if controls != 0 {
            return index * 8 + controls.trailing_zeros() as usize / 8;
        }
    }
    words.len() * 8 + tail.iter().take_while(|&&byte| byte >= b' ').count()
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
    fn text(&mut self, text: &[u8], font: Font, color: Color, out: &mut Vec<u8>);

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
    fn text(&mut self, text: &[u8], _: Font, _: Color, out: &mut Vec<u8>) {
        out.extend_from_slice(text);
    }

    /// Of the characters in one cell, the last is shown.
    fn backspace(&mut self, out: &mut Vec<u8>) {
        if out.len() > self.marked && out.last() != Some(&b'\n') {
            while out.pop().is_some_and(is_continuation) {}
        }
    }

    fn note(&mut self, note: &Note, out: &mut Vec<u8>) {
        self.marked = out.len();
        self.marks.note(note, out);
    }
}

struct Overstrike;

impl Driver for Overstrike {
    fn text(&mut self, text: &[u8], font: Font, _: Color, out: &mut Vec<u8>) {
        if font == Font::Roman {
            return out.extend_from_slice(text);
        }
        for character in text.chunk_by(|_, &next| is_continuation(next)) {
            if character != b" " {
                if font.is_italic() {
                    out.extend([b'_', code::BACKSPACE]);
                }
                if font.is_bold() {
                    out.extend_from_slice(character);
                    out.push(code::BACKSPACE);
                }
            }
            out.extend_from_slice(character);
        }
    }
}

/// The terminal's state. As with grotty, spaces are never underlined, and stay bold.
#[derive(Default)]
struct Sgr {
    bold: bool,
    underlined: bool,
    color: Color,
}

impl Sgr {
    #[inline]
    fn underline(&mut self, on: bool, out: &mut Vec<u8>) {
        match (self.underlined, on) {
            (false, true) => out.extend_from_slice(b"\x1b[4m"),
            (true, false) => out.extend_from_slice(b"\x1b[24m"),
            _ => {}
        }
        self.underlined = on;
    }

    #[inline]
    fn select(&mut self, font: Font, color: Color, out: &mut Vec<u8>) {
        if color != self.color {
            if color == Color::DEFAULT {
                self.end_row(out);
            } else {
                out.extend([0x1b, b'[', b'3', b'0' + color.number(), b'm']);
                self.color = color;
            }
        }
        self.underline(font.is_italic(), out);
        match (self.bold, font.is_bold()) {
            (false, true) => out.extend_from_slice(b"\x1b[1m"),
            (true, false) => out.extend_from_slice(b"\x1b[22m"),
            _ => {}
        }
        self.bold = font.is_bold();
    }

    fn is_reset(&self) -> bool {
        !self.bold && !self.underlined && self.color == Color::DEFAULT
    }
}

impl Driver for Sgr {
    #[inline]
    fn text(&mut self, mut text: &[u8], font: Font, color: Color, out: &mut Vec<u8>) {
        if font == Font::Roman && color == Color::DEFAULT && self.is_reset() {
            return out.extend_from_slice(text);
        }
        while !text.is_empty() {
            while let [b' ', rest @ ..] = text {
                self.underline(false, out);
                out.push(b' ');
                text = rest;
            }
            let space = if font.is_italic() { text.iter().position(|&b| b == b' ') } else { None };
            let visible;
            (visible, text) = text.split_at(space.unwrap_or(text.len()));
            if !visible.is_empty() {
                self.select(font, color, out);
                out.extend_from_slice(visible);
            }
        }
    }

    fn note(&mut self, note: &Note, out: &mut Vec<u8>) {
        if let Note::Hyperlink(address) = note {
            out.extend_from_slice(b"\x1b]8;;");
            for byte in address.bytes() {
                // Anything else could end the sequence early, or mean something to the terminal.
                if byte.is_ascii_graphic() {
                    out.push(byte);
                } else {
                    out.extend(format!("%{byte:02X}").bytes());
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
