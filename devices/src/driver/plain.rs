//! The driver for plain text. It also collects the text's marks, or the font of each byte.

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthChar;

use super::{Driver, is_continuation};
use crate::mark::MarkCollector;
use crate::run::RunEnds;
use crate::{Color, Font, Mark, Note};

#[derive(Default)]
pub(super) struct Plain {
    marks: MarkCollector,
    /// The offset of the last mark. A backspace must not remove text before it.
    marked: usize,
}

impl Plain {
    pub(super) fn into_marks(self, text: &[u8]) -> Vec<Mark> {
        self.marks.finish(text)
    }

    /// The offset at which the row's last cell starts, or the end of `out` if there is no cell that
    /// a backspace could remove.
    fn last_cell(&self, out: &[u8]) -> usize {
        match out[self.marked..] {
            [] | [.., b'\n'] => out.len(),
            [.., last] if last.is_ascii() => out.len() - 1,
            ref text => out.len() - last_cell_length(text),
        }
    }
}

/// The length in bytes of the last character, together with its combining marks.
fn last_cell_length(text: &[u8]) -> usize {
    const LONGEST_CLUSTER: usize = 32;
    let tail = &text[text.len().saturating_sub(LONGEST_CLUSTER)..];
    let tail = &tail[tail.iter().take_while(|&&byte| is_continuation(byte)).count()..];
    let cluster = str::from_utf8(tail).ok().and_then(|tail| tail.graphemes(true).next_back());
    let cluster = cluster.unwrap_or_default();
    cluster.len() - cluster.rfind(|base: char| base.width() != Some(0)).unwrap_or(0)
}

impl Driver for Plain {
    fn text<'t>(&mut self, text: &'t [u8], _: Font, _: Color, out: &mut Vec<u8>) -> &'t [u8] {
        RunEnds::EMPTY_ROWS.copy(text, out)
    }

    /// Plain text cannot overstrike, so the last character written to a cell replaces the others.
    fn backspace(&mut self, out: &mut Vec<u8>) {
        out.truncate(self.last_cell(out));
    }

    fn note(&mut self, note: &Note, out: &mut Vec<u8>) {
        self.marked = out.len();
        self.marks.note(note, out.as_slice());
    }
}

/// Writes what [`Plain`] does, and keeps the font of each byte.
#[derive(Default)]
pub(super) struct WithFonts {
    plain: Plain,
    fonts: Vec<Font>,
    /// The character that the next one is struck over.
    under: Vec<u8>,
}

impl WithFonts {
    pub(super) fn into_fonts(mut self, length: usize) -> Vec<Font> {
        self.fonts.resize(length, Font::Roman);
        self.fonts
    }
}

impl Driver for WithFonts {
    fn text<'t>(
        &mut self,
        text: &'t [u8],
        font: Font,
        color: Color,
        out: &mut Vec<u8>,
    ) -> &'t [u8] {
        let start = out.len();
        let rest = self.plain.text(text, font, color, out);
        self.fonts.resize(start, Font::Roman);
        let shown = |byte: &u8, font| if matches!(byte, b' ' | b'\n') { Font::Roman } else { font };
        self.fonts.extend(out[start..].iter().map(|byte| shown(byte, font)));
        if let Some(first) = out[start..].chunk_by(|_, &next| is_continuation(next)).next() {
            // A page may make its own bold and underlining by overstriking.
            let struck = match &*self.under {
                under if under == first => font.bold(true),
                b"_" => font.italic(true),
                _ => font,
            };
            self.fonts[start..start + first.len()].fill(shown(&first[0], struck));
            self.under.clear();
        }
        rest
    }

    fn backspace(&mut self, out: &mut Vec<u8>) {
        self.under = out.split_off(self.plain.last_cell(out));
    }

    fn note(&mut self, note: &Note, out: &mut Vec<u8>) {
        self.plain.note(note, out);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_backspace_takes_a_letter_back_with_its_accents() {
        for (row, kept) in [("ab", "a"), ("aé", "a"), ("aq\u{323}\u{307}", "a"), ("a\n", "a\n")] {
            let mut out = row.as_bytes().to_vec();
            Plain::default().backspace(&mut out);
            assert_eq!(out, kept.as_bytes());
        }
    }
}
