//! Turns a finished page into the bytes that a terminal, pager or file takes.

use wide::u8x16;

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
            if rest.first().is_some_and(|&byte| byte >= b' ') {
                rest = driver.text(rest, font, color, &mut out);
            }
            let Some((&control, after)) = rest.split_first() else { return out };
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

/// Copies the bytes before the first one below `least`, sixteen at a time, and returns the rest.
#[inline]
fn copy_from<'t>(least: u8, mut text: &'t [u8], out: &mut Vec<u8>) -> &'t [u8] {
    while let Some((chunk, after)) = text.split_first_chunk::<16>() {
        let bytes = u8x16::from_array(*chunk);
        let stops = bytes.min(u8x16::splat(least - 1)).simd_eq(bytes).to_bitmask();
        out.extend_from_slice(chunk);
        if stops != 0 {
            let count = stops.trailing_zeros() as usize;
            out.truncate(out.len() - chunk.len() + count);
            return &text[count..];
        }
        text = after;
    }
    let (copied, rest) = text.split_at(text.iter().take_while(|&&byte| byte >= least).count());
    out.extend_from_slice(copied);
    rest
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
    /// Writes the text before the first control byte, and returns the rest.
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
        copy_from(b' ', text, out)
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
    fn text<'t>(&mut self, text: &'t [u8], font: Font, _: Color, out: &mut Vec<u8>) -> &'t [u8] {
        if font == Font::Roman {
            return copy_from(b' ', text, out);
        }
        let (text, rest) = text.split_at(text.iter().take_while(|&&byte| byte >= b' ').count());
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
        rest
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
    fn text<'t>(
        &mut self,
        mut text: &'t [u8],
        font: Font,
        color: Color,
        out: &mut Vec<u8>,
    ) -> &'t [u8] {
        if font == Font::Roman && color == Color::DEFAULT && self.is_reset() {
            return copy_from(b' ', text, out);
        }
        loop {
            match text {
                [b' ', rest @ ..] => {
                    self.underline(false, out);
                    out.push(b' ');
                    text = rest;
                }
                [b'!'..=u8::MAX, ..] => {
                    self.select(font, color, out);
                    text = copy_from(if font.is_italic() { b'!' } else { b' ' }, text, out);
                }
                _ => return text,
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
