//! A compressed block: its two codes, and the literals and copies that follow them.

use std::sync::LazyLock;

use rman_devices::rare;

use super::Fault;
use super::bits::Bits;
use super::code::{Code, Entry, Kind, MOST_SYMBOLS};

/// Copies are made in pieces of this size, of which the excess is overwritten later.
const PIECE: usize = 32;
/// The room that one literal or copy needs.
pub(super) const SLACK: usize = 258 + PIECE;

/// The order in which a block gives the code for the lengths of its other codes' words.
const LENGTH_ORDER: [u8; 19] = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

static SYMBOLS: [Entry; MOST_SYMBOLS] = {
    let (mut entries, mut byte) = (numbers(257, 28, 3, 4), 0);
    while byte < 256 {
        entries[byte as usize] = Entry::new(Kind::Literal, byte, 0);
        byte += 1;
    }
    entries[256] = Entry::new(Kind::End, 0, 0);
    entries[285] = Entry::new(Kind::Number, 258, 0);
    entries
};
static DISTANCES: [Entry; 32] = numbers(0, 30, 1, 2);

/// `count` adjacent ranges of numbers, whose size doubles after each `group` but the first.
const fn numbers<const N: usize>(first: usize, count: u8, mut least: u16, group: u8) -> [Entry; N] {
    let (mut entries, mut index) = ([Entry::UNKNOWN; N], 0);
    while index < count {
        let extra_bits = (index / group).saturating_sub(1);
        entries[first + index as usize] = Entry::new(Kind::Number, least, extra_bits);
        (least, index) = (least + (1 << extra_bits), index + 1);
    }
    entries
}

pub(super) struct Codes {
    symbols: Code<1024>,
    distances: Code<256>,
}

impl Codes {
    pub(super) const EMPTY: Self = Self { symbols: Code::EMPTY, distances: Code::EMPTY };

    /// The codes of a block that has none of its own.
    pub(super) fn fixed() -> &'static Self {
        static FIXED: LazyLock<Box<Codes>> = LazyLock::new(|| {
            let lengths: [u8; MOST_SYMBOLS] = std::array::from_fn(|symbol| match symbol {
                144..256 => 9,
                256..280 => 7,
                _ => 8,
            });
            let mut codes = Box::new(Codes::EMPTY);
            codes.build(&lengths, &[5; 32]).expect("the fixed codes are complete");
            codes
        });
        &FIXED
    }

    fn build(&mut self, symbols: &[u8], distances: &[u8]) -> Result<(), Fault> {
        self.symbols.build(symbols, &SYMBOLS)?;
        self.distances.build(distances, &DISTANCES)
    }

    /// Reads the codes that a block starts with.
    pub(super) fn read(&mut self, bits: &mut Bits<'_>) -> Result<&Self, Fault> {
        let [symbols, distances, given] = [257 + bits.take(5), 1 + bits.take(5), 4 + bits.take(4)];
        let mut lengths = [0; LENGTH_ORDER.len()];
        for &symbol in &LENGTH_ORDER[..given] {
            bits.refill()?;
            lengths[usize::from(symbol)] = bits.take(3) as u8;
        }
        // The table for distances is not needed yet, and is large enough for these words.
        self.distances.build(&lengths, &SYMBOLS)?;
        let lengths = &mut [0; MOST_SYMBOLS + DISTANCES.len()][..symbols + distances];
        let mut at = 0;
        while at < lengths.len() {
            bits.refill()?;
            let entry = self.distances.look_up(bits.peek());
            bits.skip(entry.size());
            let (length, count) = match entry.literal() {
                _ if !entry.is(Kind::Literal) => return Err(Fault::Damaged),
                length @ ..16 => {
                    (lengths[at], at) = (length, at + 1);
                    continue;
                }
                16 => (*lengths[..at].last().ok_or(Fault::Damaged)?, 3 + bits.take(2)),
                17 => (0, 3 + bits.take(3)),
                _ => (0, 11 + bits.take(7)),
            };
            lengths.get_mut(at..at + count).ok_or(Fault::Damaged)?.fill(length);
            at += count;
        }
        self.build(&lengths[..symbols], &lengths[symbols..])?;
        Ok(self)
    }

    /// Decodes from byte `end` of `out` on while there is room, and says whether the block has ended.
    #[inline(never)]
    pub(super) fn decode(
        &self,
        bits: &mut Bits<'_>,
        out: &mut [u8],
        end: &mut u32,
    ) -> Result<bool, Fault> {
        // Copies stay in registers.
        let (mut own_bits, mut own_end) = (*bits, *end);
        let result = self.decode_in_place(&mut own_bits, out, &mut own_end);
        (*bits, *end) = (own_bits, own_end);
        result
    }

    #[inline(always)]
    fn decode_in_place(
        &self,
        bits: &mut Bits<'_>,
        out: &mut [u8],
        end: &mut u32,
    ) -> Result<bool, Fault> {
        bits.refill()?;
        // Each entry is looked up as early as can be, for the next branch waits for it.
        let mut entry = self.symbols.look_up(bits.peek());
        loop {
            let start = *end as usize;
            let Some(out) = out.get_mut(..start + SLACK) else { return Ok(false) };
            if entry.is(Kind::Literal) {
                for place in &mut out[start..start + 3] {
                    (*place, *end) = (entry.literal(), *end + 1);
                    bits.skip(entry.size());
                    entry = self.symbols.look_up(bits.peek());
                    if !entry.is(Kind::Literal) {
                        break;
                    }
                }
                bits.refill()?;
            } else if entry.is(Kind::Number) {
                let length = take_number(bits, entry);
                entry = self.distances.look_up(bits.peek());
                if !entry.is(Kind::Number) {
                    rare();
                    entry = self.distances.search(bits.peek())?;
                }
                let distance = take_number(bits, entry);
                entry = self.symbols.look_up(bits.peek());
                bits.refill()?;
                repeat(out, start, distance, length)?;
                *end += length as u32;
            } else {
                rare();
                if entry.is(Kind::End) {
                    bits.skip(entry.size());
                    return Ok(true);
                }
                entry = self.symbols.search(bits.peek())?;
            }
        }
    }
}

#[inline(always)]
fn take_number(bits: &mut Bits<'_>, entry: Entry) -> usize {
    let number = entry.number(bits.peek());
    bits.skip(entry.size());
    number
}

/// Continues the output at `start` with `length` bytes from `distance` before.
#[inline(always)]
fn repeat(out: &mut [u8], start: usize, distance: usize, length: usize) -> Result<(), Fault> {
    let from = start.checked_sub(distance).ok_or(Fault::Damaged)?;
    out.copy_within(from..from + PIECE, start);
    if length > PIECE || length > distance {
        rare();
        let step = PIECE.min(distance);
        let mut done = step;
        while done < length {
            out.copy_within(from + done..from + done + PIECE, start + done);
            done += step;
        }
    }
    Ok(())
}
