//! Rules, and the characters where they meet.

use std::ops::Range;

use crate::overlay::measure;
use crate::page::code;
use crate::tape::Tape;
use crate::{Device, Font};

/// The sides of a cell by which a rule leaves it: bit 0 forwards (right or down), bit 1 back.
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

    /// Its character, and the number of bytes that count.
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
    out: &mut Tape,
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

/// Leaves one junction for each column, from left to right. Where several rules meet, grotty joins
/// the last horizontal and the first vertical one.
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

/// Writes a row with rules in its empty cells, as those of nearly every table are. If it returns
/// `None`, a rule lies under text or the row is unusual, and a part of it has been written.
pub(crate) fn write_between_text(
    mut text: &[u8],
    mut junctions: &[Junction],
    device: Device,
    out: &mut Tape,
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
        // Past the text, a horizontal rule is written whole.
        let touch =
            |left: &Junction, right: &Junction| text.is_empty() && left.column + 1 == right.column;
        let run = junctions.chunk_by(touch).next()?;
        out.put([code::FONT], usize::from(font != Font::Roman));
        write(run, device, out, rules);
        out.put([code::FONT + font as u8], usize::from(font != Font::Roman));
        (junctions, column) = (&junctions[run.len()..], junction.column + run.len() as i32);
    }
    // What follows could go back over a rule.
    (!text.contains(&code::BACKSPACE)).then(|| out.extend(text))
}
