//! Drivers: they turn a finished page into the bytes for a terminal, pager or file.

mod options;
mod overstrike;
mod plain;
mod sgr;

pub use options::DriverOptions;
use overstrike::Overstrike;
use plain::{Plain, WithFonts};
use sgr::Sgr;

use crate::page::code;
use crate::run::CHUNK;
use crate::{Color, Device, Emphasis, Font, Mark, Note, Page};

/// A page is rendered in pieces of about this many bytes, each extended to the end of a row.
const PIECE: usize = 32 << 10;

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
        self.render_rows(self.text.as_slice(), emphasis, blank_rows)
    }

    /// The output of [`Self::render`], in pieces of whole rows. For a long page, the page faults of
    /// one large buffer would cost more than the rendering.
    pub fn pieces(
        &self,
        emphasis: Emphasis,
        blank_rows: BlankRows,
    ) -> impl Iterator<Item = Vec<u8>> {
        let mut rest = self.text.as_slice();
        std::iter::from_fn(move || {
            // A piece never starts with an empty row, because the rows before it decide whether it
            // is squeezed.
            let starts_row = |&at: &usize| rest[at - 1] == b'\n' && rest[at] >= b' ';
            let rows =
                rest.split_off(..(PIECE..rest.len()).find(starts_row).unwrap_or(rest.len()))?;
            (!rows.is_empty()).then(|| self.render_rows(rows, emphasis, blank_rows))
        })
    }

    fn render_rows(&self, rows: &[u8], emphasis: Emphasis, blank_rows: BlankRows) -> Vec<u8> {
        let bytes = match emphasis {
            Emphasis::Plain => self.drive(rows, &mut Plain::default(), blank_rows),
            Emphasis::Sgr => self.drive(rows, &mut Sgr::default(), blank_rows),
            Emphasis::Overstrike => self.drive(rows, &mut Overstrike, blank_rows),
        };
        match self.device {
            Device::Utf8 => bytes,
            Device::Ascii | Device::Latin1 => to_latin1(bytes),
        }
    }

    /// The page as plain UTF-8, and its marks.
    pub fn plain_text(&self, blank_rows: BlankRows) -> (String, Vec<Mark>) {
        let mut driver = Plain::default();
        let bytes = self.drive(self.text.as_slice(), &mut driver, blank_rows);
        let marks = driver.into_marks(&bytes);
        let text = String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned());
        (text, marks)
    }

    /// The font of each byte of [`Self::plain_text`]. Spaces are roman.
    pub fn fonts(&self, blank_rows: BlankRows) -> Vec<Font> {
        let mut driver = WithFonts::default();
        let length = self.drive(self.text.as_slice(), &mut driver, blank_rows).len();
        driver.into_fonts(length)
    }

    fn drive(&self, rows: &[u8], driver: &mut impl Driver, blank_rows: BlankRows) -> Vec<u8> {
        let mut out = Vec::with_capacity(rows.len() + rows.len() / 4 + CHUNK);
        let (mut font, mut color) = (Font::Roman, Color::DEFAULT);
        let mut rest = rows;
        while let Some((&control, after)) = rest.split_first() {
            if control >= b' ' {
                rest = driver.text(rest, font, color, &mut out);
                // Most runs end with a change of font.
                if let [control @ code::FONT..=code::LAST_FONT, after @ ..] = rest {
                    (font, rest) = (Font::from_bits(*control), after);
                }
                continue;
            }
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
    /// Writes a run from the start of `text`, which ends at or before the first control code.
    /// Returns the rest.
    fn text<'t>(&mut self, text: &'t [u8], font: Font, color: Color, out: &mut Vec<u8>)
    -> &'t [u8];

    fn backspace(&mut self, out: &mut Vec<u8>) {
        out.push(code::BACKSPACE);
    }

    fn note(&mut self, _note: &Note, _out: &mut Vec<u8>) {}

    fn end_row(&mut self, _out: &mut Vec<u8>) {}
}
