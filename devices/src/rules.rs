//! Rules, which are the horizontal and vertical lines of tables, and the box-drawing characters
//! that show them.

use std::ops::Range;

use crate::buffer::PaddedBuffer;
use crate::overlay::measure;
use crate::page::code;
use crate::{Device, Font};

/// The directions in which a rule leaves a cell: bit 0 is right or down, and bit 1 is left or up.
pub(crate) type Arms = u8;

/// The arms of cell `step` of a rule that is `length` steps long.
pub(crate) fn arms(step: u32, length: u32) -> Arms {
    if length == 0 { 3 } else { u8::from(step < length) | u8::from(step > 0) << 1 }
}

/// The rules in one cell.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Junction {
    pub(crate) column: i32,
    across: Arms,
    down: Arms,
}

impl Junction {
    pub(crate) fn across(column: i32, arms: Arms) -> Self {
        Self { column, across: arms, down: 0 }
    }

    pub(crate) fn down(column: i32, arms: Arms) -> Self {
        Self { column, across: 0, down: arms }
    }

    /// The character that shows the junction, as UTF-8 and its length.
    fn character(self, device: Device) -> ([u8; 3], usize) {
        const BOXES: &[u8] = "────│┌┐┬│└┘┴│├┤┼".as_bytes();
        match (device, self.across, self.down) {
            (Device::Utf8, across, down) => {
                (BOXES.as_chunks().0[usize::from(down << 2 | across)], 3)
            }
            (_, _, 0) => ([b'-'; 3], 1),
            (_, 0, _) => ([b'|'; 3], 1),
            _ => ([b'+'; 3], 1),
        }
    }
}

/// Writes junctions side by side, and adds them to the ranges of `out` that are rules.
pub(crate) fn write(
    junctions: &[Junction],
    device: Device,
    out: &mut PaddedBuffer,
    rules: &mut Vec<Range<usize>>,
) {
    let start = out.len();
    for junction in junctions {
        let (bytes, count) = junction.character(device);
        out.put(bytes, count);
    }
    match rules.last_mut().filter(|last| last.end == start) {
        Some(last) => last.end = out.len(),
        None => rules.push(start..out.len()),
    }
}

/// Sorts junctions by column, and merges those in one column. Where several rules meet, grotty
/// combines the last horizontal one with the first vertical one.
pub(crate) fn join(junctions: &mut Vec<Junction>) {
    junctions.sort_by_key(|junction| junction.column);
    junctions.dedup_by(|later, first| {
        if later.column == first.column {
            first.across = if later.across == 0 { first.across } else { later.across };
            first.down = if first.down == 0 { later.down } else { first.down };
        }
        later.column == first.column
    });
}

/// The fast path for a row whose rules all fall in empty cells, as in nearly every table. Returns
/// `None` if a rule lies under text or the row has backspaces or colours. The caller must then
/// discard what was written.
pub(crate) fn write_between_text(
    mut text: &[u8],
    mut junctions: &[Junction],
    device: Device,
    out: &mut PaddedBuffer,
    rules: &mut Vec<Range<usize>>,
) -> Option<()> {
    let (mut column, mut font) = (0, Font::Roman);
    while let Some(junction) = junctions.first() {
        let mut length = 0;
        while let Some(&byte) = text.get(length) {
            match byte {
                b' '..=b'~' if column < junction.column => {
                    let before =
                        text[length..].iter().take(column.abs_diff(junction.column) as usize);
                    let count = before.take_while(|byte| matches!(byte, b' '..=b'~')).count();
                    (column, length) = (column + count as i32, length + count)
                }
                b' ' => break,
                code::FONT..=code::LAST_FONT => {
                    (font, length) = (Font::from_bits(byte), length + 1)
                }
                code::NOTE => length += 1 + code::NOTE_DIGITS,
                0x80.. => {
                    let (bytes, columns) = measure(&text[length..]);
                    (column, length) = (column + i32::from(columns), length + bytes);
                }
                _ => return None,
            }
        }
        out.extend(text.get(..length)?);
        if column != junction.column {
            out.repeat(b' ', usize::try_from(junction.column - column).ok()?);
        }
        text = text.get(length + 1..).unwrap_or_default();
        // After the end of the text, adjacent junctions are written together.
        let touch =
            |left: &Junction, right: &Junction| text.is_empty() && left.column + 1 == right.column;
        let run = junctions.chunk_by(touch).next()?;
        out.put([code::FONT], usize::from(font != Font::Roman));
        write(run, device, out, rules);
        out.put([code::FONT + font as u8], usize::from(font != Font::Roman));
        (junctions, column) = (&junctions[run.len()..], junction.column + run.len() as i32);
    }
    // A backspace in the remaining text could move back over a rule.
    (!text.contains(&code::BACKSPACE)).then(|| out.extend(text))
}
