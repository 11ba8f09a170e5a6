//! The prefix codes of deflate (RFC 1951, section 3.2.2), as tables.

use super::Fault;

const LONGEST_WORD: usize = 15;
pub(super) const MOST_SYMBOLS: usize = 288;

/// What a code word means. From the top: 16 bits of value, 3 of kind, 5 for the length of the word,
/// and 8 for that length with the extra bits that follow the word.
#[derive(Clone, Copy)]
pub(super) struct Entry(u32);

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Literal = 1 << 15,
    /// A length or distance, to which the extra bits are added.
    Number = 1 << 14,
    End = 1 << 13,
}

impl Entry {
    /// For a word that has no meaning, or is too long for the table. It is of no kind.
    pub(super) const UNKNOWN: Self = Self(0);

    pub(super) const fn new(kind: Kind, value: u16, extra_bits: u8) -> Self {
        Self((value as u32) << 16 | kind as u32 | extra_bits as u32)
    }

    fn with_word_length(self, length: usize) -> Self {
        Self(self.0 + length as u32 * 0x101)
    }

    #[inline(always)]
    pub(super) fn is(self, kind: Kind) -> bool {
        self.0 & kind as u32 != 0
    }

    #[inline(always)]
    pub(super) fn literal(self) -> u8 {
        (self.0 >> 16) as u8
    }

    /// How many bits the word and its extra bits take.
    #[inline(always)]
    pub(super) fn size(self) -> u8 {
        self.0 as u8
    }

    /// The value with its extra bits, for an input that starts with the word.
    #[inline(always)]
    pub(super) fn number(self, input: u64) -> usize {
        // A wrapping shift looks only at the lowest six bits of its count.
        let own = input & !u64::MAX.wrapping_shl(self.0);
        ((self.0 >> 16) + (own as u32).wrapping_shr(self.0 >> 8)) as usize
    }
}

/// A code whose short words are in a table of `SIZE` entries, which is a power of two.
pub(super) struct Code<const SIZE: usize> {
    table: [Entry; SIZE],
    /// How many words have each length.
    counts: [u16; LONGEST_WORD + 1],
    /// In the order of their words.
    entries: [Entry; MOST_SYMBOLS],
}

impl<const SIZE: usize> Code<SIZE> {
    pub(super) const EMPTY: Self =
        Self { table: [Entry::UNKNOWN; _], counts: [0; _], entries: [Entry::UNKNOWN; _] };

    /// Takes the length of each symbol's word, which is zero if it has none.
    pub(super) fn build(&mut self, lengths: &[u8], meanings: &[Entry]) -> Result<(), Fault> {
        // Most symbols have no word, and are dropped here without a branch.
        let (mut used, mut count) = ([(0, 0); MOST_SYMBOLS], 0);
        for (symbol, &length) in (0u16..).zip(lengths) {
            used[count] = (symbol, length);
            count += usize::from(length != 0);
        }
        self.counts = [0; _];
        used[..count].iter().for_each(|&(_, length)| self.counts[usize::from(length)] += 1);
        let (mut places, mut space) = ([0; LONGEST_WORD + 1], 0);
        for length in 1..places.len() {
            places[length] = places[length - 1] + usize::from(self.counts[length - 1]);
            space += u32::from(self.counts[length]) << (LONGEST_WORD - length);
        }
        if space > 1 << LONGEST_WORD {
            return Err(Fault::Damaged);
        }
        for &(symbol, length) in &used[..count] {
            let (symbol, length) = (usize::from(symbol), usize::from(length));
            self.entries[places[length]] = meanings[symbol].with_word_length(length);
            places[length] += 1;
        }
        self.fill_table();
        Ok(())
    }

    /// The table for one length is that for the last twice over, with the new words.
    fn fill_table(&mut self) {
        let (mut word, mut entries) = (0u16, self.entries.iter());
        self.table[0] = Entry::UNKNOWN;
        for length in 1..=SIZE.ilog2() as usize {
            let half = 1 << (length - 1);
            self.table.copy_within(..half, half);
            for &entry in entries.by_ref().take(self.counts[length].into()) {
                self.table[usize::from(word.reverse_bits()) % SIZE] = entry;
                word = word.wrapping_add(1 << (16 - length));
            }
        }
    }

    /// The entry for the word that `input` starts with, if that is short.
    #[inline(always)]
    pub(super) fn look_up(&self, input: u64) -> Entry {
        self.table[input as usize % SIZE]
    }

    /// The entry for a word of any length.
    #[inline(always)]
    pub(super) fn search(&self, input: u64) -> Result<Entry, Fault> {
        let (mut word, mut first) = (usize::from((input as u16).reverse_bits()), 0);
        for length in 1..self.counts.len() {
            let (count, shift) = (usize::from(self.counts[length]), 16 - length);
            if word >> shift < count {
                let entry = self.entries[first + (word >> shift)];
                let is_known =
                    entry.is(Kind::Literal) | entry.is(Kind::Number) | entry.is(Kind::End);
                return if is_known { Ok(entry) } else { Err(Fault::Damaged) };
            }
            (word, first) = (word - (count << shift), first + count);
        }
        Err(Fault::Damaged)
    }
}
