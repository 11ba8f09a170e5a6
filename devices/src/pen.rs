//! The pen, which writes one left-to-right stretch of a row in the form that the page stores.
//!
//! Its methods are inlined. A call would move the pen from registers to memory, which costs 1% of
//! the instructions of a batch of pages.

use crate::buffer::{PaddedBuffer, WINDOW};
use crate::page::code;
use crate::{Color, Font};

/// A stretch ends after this many bytes. The rest of the pen's window is enough for any one more
/// item.
const STRETCH: usize = WINDOW - u8::MAX as usize - 2 * Pen::MAX_SKIP;

pub struct Pen<'a> {
    window: &'a mut [u8; WINDOW],
    at: usize,
    font: Font,
    color: Color,
}

impl Pen<'_> {
    /// The most cells that one call of [`Self::skip`] may pass.
    pub const MAX_SKIP: usize = 32;

    /// Writes some newlines and spaces, at most [`Self::MAX_SKIP`] of each, and then calls `write`.
    /// Returns its result, and the number of trailing spaces that were removed afterwards.
    #[inline(always)]
    pub(crate) fn on<T>(
        buffer: &mut PaddedBuffer,
        newlines: usize,
        spaces: usize,
        write: impl FnOnce(&mut Pen<'_>) -> T,
    ) -> (T, usize) {
        let mut pen =
            Pen { window: buffer.window(), at: 0, font: Font::Roman, color: Color::DEFAULT };
        pen.put([b'\n'; Self::MAX_SKIP], newlines);
        pen.skip(spaces);
        let result = write(&mut pen);
        let Pen { window, at, font, color } = pen;
        if at == 0 || last_written(window, at) == b' ' {
            return (result, end_blank_stretch(buffer, at));
        }
        buffer.advance(at);
        if font != Font::Roman {
            buffer.push(code::FONT + Font::Roman as u8);
        }
        if color != Color::DEFAULT {
            buffer.extend(&code::color(Color::DEFAULT));
        }
        (result, 0)
    }

    /// Whether there is room for a chunk of ASCII, a change of style and one more item.
    #[inline]
    pub fn has_room(&self) -> bool {
        self.at < STRETCH
    }

    #[inline]
    pub fn set_font(&mut self, font: Font) {
        self.put([code::FONT + font as u8], usize::from(font != self.font));
        self.font = font;
    }

    #[inline]
    pub fn set_color(&mut self, color: Color) {
        self.put(code::color(color), 2);
        self.color = color;
    }

    #[inline]
    pub fn note(&mut self, number: u32) {
        self.put(code::note(number), 1 + code::NOTE_DIGITS);
    }

    /// Writes the first `count` of some printable ASCII characters. A space leaves its cell empty.
    #[inline]
    pub fn ascii(&mut self, characters: [u8; 16], count: usize) {
        self.put(characters, count);
    }

    /// Writes the UTF-8 of a glyph's shape.
    #[inline]
    pub fn shape(&mut self, text: &[u8]) {
        match *text {
            [byte] => self.put([byte], 1),
            [first, second, third] => self.put([first, second, third], 3),
            _ => {
                self.window[self.at..][..text.len()].copy_from_slice(text);
                self.at += text.len();
            }
        }
    }

    /// Leaves cells empty.
    #[inline]
    pub fn skip(&mut self, columns: usize) {
        self.put([b' '; Self::MAX_SKIP], columns);
    }

    #[inline]
    fn put<const N: usize>(&mut self, bytes: [u8; N], count: usize) {
        self.window[self.at..self.at + N].copy_from_slice(&bytes);
        self.at += count;
    }
}

/// The byte before `at`. The `%` never changes the index, but lets the compiler drop the bounds
/// check.
fn last_written(window: &[u8; WINDOW], at: usize) -> u8 {
    window[(at - 1) % WINDOW]
}

/// Ends a stretch that has trailing spaces by removing them, and returns their number.
#[cold]
fn end_blank_stretch(buffer: &mut PaddedBuffer, length: usize) -> usize {
    let (mut kept, mut blank) = (&buffer.window()[..length], 0);
    // Font and colour codes may stand among the spaces.
    while let [rest @ .., b' ' | code::FONT..=code::LAST_FONT] | [rest @ .., code::COLOR, _] = kept
    {
        (kept, blank) = (rest, blank + usize::from(kept.ends_with(b" ")));
    }
    let (length, has_text) = (kept.len(), kept.last().is_some_and(|&last| last != b'\n'));
    buffer.advance(length);
    if has_text {
        buffer.push(code::FONT + Font::Roman as u8);
        buffer.extend(&code::color(Color::DEFAULT));
    }
    blank + buffer.trim_spaces()
}
