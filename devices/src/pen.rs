//! Writing one stretch of a row, in the form that the page stores.
//!
//! A call would move the pen from registers to memory, which costs a batch 1% of its instructions.

use crate::page::code;
use crate::tape::{Tape, WINDOW};
use crate::{Color, Font};

/// A pen that has written this much has to be lifted. The rest of its window takes any one item.
const STRETCH: usize = WINDOW - u8::MAX as usize - 2 * Pen::MAX_SKIP;

pub struct Pen<'a> {
    window: &'a mut [u8; WINDOW],
    at: usize,
    font: Font,
    color: Color,
}

impl Pen<'_> {
    /// The most cells that [`Self::skip`] passes.
    pub const MAX_SKIP: usize = 32;

    /// Writes a stretch after some newlines and spaces, at most [`Self::MAX_SKIP`] of each. It returns
    /// what `write` does, and the number of empty cells that it cut off the end.
    #[inline(always)]
    pub(crate) fn on<T>(
        tape: &mut Tape,
        newlines: usize,
        spaces: usize,
        write: impl FnOnce(&mut Pen<'_>) -> T,
    ) -> (T, usize) {
        let mut pen =
            Pen { window: tape.window(), at: 0, font: Font::Roman, color: Color::DEFAULT };
        pen.put([b'\n'; Self::MAX_SKIP], newlines);
        pen.skip(spaces);
        let result = write(&mut pen);
        let Pen { window, at, font, color } = pen;
        if at == 0 || last_written(window, at) == b' ' {
            return (result, end_blank_stretch(tape, at));
        }
        tape.advance(at);
        if font != Font::Roman {
            tape.push(code::FONT + Font::Roman as u8);
        }
        if color != Color::DEFAULT {
            tape.extend(&code::color(Color::DEFAULT));
        }
        (result, 0)
    }

    /// Whether the stretch may go on with some ASCII, a change of style, and one more item.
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

/// The byte before `at`. The remainder changes nothing, but spares a check of the bounds.
fn last_written(window: &[u8; WINDOW], at: usize) -> u8 {
    window[(at - 1) % WINDOW]
}

/// Ends a stretch without the empty cells at its end, and returns their number.
#[cold]
fn end_blank_stretch(tape: &mut Tape, length: usize) -> usize {
    let (mut kept, mut blank) = (&tape.window()[..length], 0);
    // Spaces have styles too, so there may be codes among them.
    while let [rest @ .., b' ' | code::FONT..=code::LAST_FONT] | [rest @ .., code::COLOR, _] = kept
    {
        (kept, blank) = (rest, blank + usize::from(kept.ends_with(b" ")));
    }
    let (length, has_text) = (kept.len(), kept.last().is_some_and(|&last| last != b'\n'));
    tape.advance(length);
    if has_text {
        tape.push(code::FONT + Font::Roman as u8);
        tape.extend(&code::color(Color::DEFAULT));
    }
    blank + tape.trim_spaces()
}
