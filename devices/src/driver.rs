//! Turns a finished page into the bytes that a terminal, pager or file takes.

use wide::u8x16;

use crate::mark::MarkCollector;
use crate::page::code;
use crate::tape::{Tape, WINDOW};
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
        let mut out = Tape::with_capacity(self.text.len() + self.text.len() / 4 + 4 * WINDOW);
        let (mut font, mut color) = (Font::Roman, Color::DEFAULT);
        let mut rest = self.text.as_slice();
        while let Some((&control, after)) = rest.split_first() {
            if control >= b' ' {
                rest = driver.text(rest, font, color, &mut out);
                continue;
            }
            rest = after;
            if (code::FONT..=code::LAST_FONT).contains(&control) {
                font = Font::from_bits(control);
                continue;
            }
            match control {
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
        out.into_bytes()
    }
}

/// Copies sixteen bytes at a time up to the first that `stops` has a bit for, and returns the rest.
/// That must be a control byte or a space.
#[inline(always)]
fn copy_until<'t>(mut text: &'t [u8], out: &mut Tape, stops: impl Fn(u8x16) -> u32) -> &'t [u8] {
    while let Some((&chunk, rest)) = text.split_first_chunk() {
        let found = stops(u8x16::from_array(chunk));
        if found != 0 {
            let count = found.trailing_zeros() as usize % chunk.len();
            out.put(chunk, count);
            return &text[count..];
        }
        out.put(chunk, chunk.len());
        text = rest;
    }
    let last = std::array::from_fn(|at| text.get(at).copied().unwrap_or(0));
    let count = stops(u8x16::from_array(last)).trailing_zeros() as usize;
    out.put(last, count);
    &text[count..]
}

#[inline]
fn below(bytes: u8x16, least: u8) -> u32 {
    bytes.min(u8x16::splat(least - 1)).simd_eq(bytes).to_bitmask()
}

/// Copies text that needs no attention at the end of a row, up to a code or two empty rows.
#[inline(always)]
fn copy_rows<'t>(text: &'t [u8], out: &mut Tape) -> &'t [u8] {
    copy_until(text, out, |bytes| {
        let ends = bytes.simd_eq(u8x16::splat(b'\n')).to_bitmask();
        // The bytes after the chunk may be newlines too.
        let possible_ends = ends | u32::MAX << 16;
        (below(bytes, b' ') ^ ends) | ends & possible_ends >> 1 & possible_ends >> 2
    })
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
    fn text<'t>(&mut self, text: &'t [u8], font: Font, color: Color, out: &mut Tape) -> &'t [u8];

    fn backspace(&mut self, out: &mut Tape) {
        out.push(code::BACKSPACE);
    }

    fn note(&mut self, _note: &Note, _out: &mut Tape) {}

    fn end_row(&mut self, _out: &mut Tape) {}
}

#[derive(Default)]
struct Plain {
    marks: MarkCollector,
    /// Text before this byte is pointed at by a mark, and must stay.
    marked: usize,
}

impl Driver for Plain {
    fn text<'t>(&mut self, text: &'t [u8], _: Font, _: Color, out: &mut Tape) -> &'t [u8] {
        copy_rows(text, out)
    }

    /// Of the characters in one cell, the last is shown.
    fn backspace(&mut self, out: &mut Tape) {
        if out.len() > self.marked && out.as_slice().last() != Some(&b'\n') {
            while out.pop().is_some_and(is_continuation) {}
        }
    }

    fn note(&mut self, note: &Note, out: &mut Tape) {
        self.marked = out.len();
        self.marks.note(note, out.as_slice());
    }
}

struct Overstrike;

impl Driver for Overstrike {
    fn text<'t>(&mut self, text: &'t [u8], font: Font, _: Color, out: &mut Tape) -> &'t [u8] {
        if font == Font::Roman {
            return copy_rows(text, out);
        }
        let (text, rest) = text.split_at(text.iter().take_while(|&&byte| byte >= b' ').count());
        for character in text.chunk_by(|_, &next| is_continuation(next)) {
            if character != b" " {
                if font.is_italic() {
                    out.extend(&[b'_', code::BACKSPACE]);
                }
                if font.is_bold() {
                    out.extend(character);
                    out.push(code::BACKSPACE);
                }
            }
            out.extend(character);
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
    fn set_font(&mut self, font: Font, out: &mut Tape) {
        let (change, length) = FONT_CHANGES[self.font as usize][font as usize];
        out.put(change, length.into());
        self.font = font;
    }

    #[cold]
    fn set_color(&mut self, color: Color, out: &mut Tape) {
        if color == Color::DEFAULT {
            self.end_row(out);
        } else {
            out.extend(&[0x1b, b'[', b'3', b'0' + color.number(), b'm']);
            self.color = color;
        }
    }

    #[inline]
    fn is_reset(&self) -> bool {
        self.font == Font::Roman && self.color == Color::DEFAULT
    }
}

impl Driver for Sgr {
    #[inline]
    fn text<'t>(
        &mut self,
        mut text: &'t [u8],
        font: Font,
        color: Color,
        out: &mut Tape,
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
        match font {
            _ if self.is_reset() => copy_rows(text, out),
            Font::Roman | Font::Bold => copy_until(text, out, |bytes| below(bytes, b' ')),
            Font::Italic | Font::BoldItalic => copy_until(text, out, |bytes| below(bytes, b'!')),
        }
    }

    fn note(&mut self, note: &Note, out: &mut Tape) {
        if let Note::Hyperlink(address) = note {
            out.extend(b"\x1b]8;;");
            for byte in address.bytes() {
                // Anything else could end the sequence early, or mean something to the terminal.
                if byte.is_ascii_graphic() {
                    out.push(byte);
                } else {
                    out.extend(format!("%{byte:02X}").as_bytes());
                }
            }
            out.extend(b"\x1b\\");
        }
    }

    #[inline]
    fn end_row(&mut self, out: &mut Tape) {
        if !self.is_reset() {
            out.put(*b"\x1b[0m", 4);
            *self = Self::default();
        }
    }
}
