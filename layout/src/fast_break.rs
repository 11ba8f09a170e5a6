//! The fast path for breaking a line whose last word is short and plain ASCII, as nearly all are.
//!
//! The general path marks every possible break in the word ([`crate::hyphenate`]) and then chooses
//! among the marks ([`crate::breaking`]). This gives the same result from bit masks of the line's
//! last nodes, in a third of the time.

use rman_devices::rare;

use crate::breaking::Break;
use crate::bulk::{CHUNK, Chunk};
use crate::{Columns, Item, Node, Typesetter, fast_path};

/// The number of nodes at the end of the line that are examined. They are called its tail.
const TAIL: usize = 2 * CHUNK;

/// The last word in a line's tail.
struct LastWord {
    /// The index in the tail of the space before the word.
    space: usize,
    width: Columns,
    /// A bit for each of the word's nodes that has no width, such as `\&`.
    invisible: u32,
    /// Whether `\%` forbids breaking the word.
    is_inhibited: bool,
}

impl Typesetter {
    /// Chooses the break for a line that ends with a space past the margin. Returns `None` if the
    /// general path has to decide.
    pub(crate) fn fast_break(&self, nodes: &mut Vec<Node>) -> Option<Break> {
        let (last, before) = nodes.split_last().filter(|_| self.allows_fast_break())?;
        fast_path::note_use();
        let mut short;
        let tail = if let Some(tail) = before.last_chunk::<TAIL>() {
            tail
        } else {
            short = [Node::PADDING; TAIL];
            short[TAIL - before.len()..].copy_from_slice(before);
            &short
        };
        let place_of = |index: usize| before.len() + index - TAIL;
        let halves = [Chunk::of(tail), Chunk::of(&tail[CHUNK..])];
        let word = self.last_word(tail, mask(halves, |half| half.outside(b'!')))?;

        let (settings, line) = (&self.env.settings, &self.env.line);
        let start = line.width - last.as_space()? - word.width;
        let end_of_previous = start - tail[word.space].as_space()?;
        let next_indent = settings.temporary_indent.unwrap_or(settings.indent.get());
        if end_of_previous > line.room || next_indent + word.width > settings.line_length.get() {
            return None;
        }
        let at_space =
            Break { at: place_of(word.space), width: end_of_previous, hyphenated: false };
        let room = (line.room - start).0;
        if word.is_inhibited || room < 2 {
            return Some(at_space);
        }

        // In the masks below, a bit stands for a break after the node with that index.
        let within = u32::MAX << word.space;
        let letters = mask(halves, Chunk::letters) & within;
        let dashes = mask(halves, |half| half.find(b'-')) & within;
        let joinable = letters | dashes | word.invisible;
        if word.invisible & joinable << 1 & joinable >> 1 != 0 {
            return None;
        }
        let fitting = word.fitting(room as usize);
        let after_dashes = dashes & letters << 1 & letters >> 1 & fitting;
        let lower_case = halves.map(Chunk::lower_case);
        let hyphens = self.syllable_ends(lower_case.as_flattened(), letters, fitting >> 1);
        let Some(end) = (after_dashes | hyphens).checked_ilog2() else { return Some(at_space) };

        let hyphenated = hyphens >> end & 1 == 1;
        let unseen = (word.invisible & !(u32::MAX << end)).count_ones();
        let width = Columns((end - unseen) as i32 - word.space as i32 + i32::from(hyphenated));
        let mark = if hyphenated { Item::HyphenPoint } else { Item::BreakPoint };
        let at = place_of(end as usize) + 1;
        nodes.insert(at, nodes[at - 1].with_item(mark));
        Some(Break { at, width: start + width, hyphenated })
    }

    /// Whether the settings are simple enough for the fast path: the last break that fits is always
    /// the one taken, and the other break points are never needed later.
    fn allows_fast_break(&self) -> bool {
        let settings = &self.env.settings;
        (settings.hyphen_line_limit < 0)
            & (settings.hyphen_space == Columns::ZERO)
            & (settings.hyphen_margin == Columns::ZERO)
            & (self.env.line.unbreakable == 0)
            & (self.glyphs.entry(self.hyphen).columns == 1)
            & !(self.tidy | self.may_be_refilled() | self.glyphs.has_edited_ascii())
    }

    /// Finds the last word, unless it holds something that the fast path cannot handle. `unusual`
    /// has a bit for each node that is not a visible ASCII character.
    fn last_word(&self, tail: &[Node; TAIL], mut unusual: u32) -> Option<LastWord> {
        let mut word =
            LastWord { space: 0, width: Columns::ZERO, invisible: 0, is_inhibited: false };
        loop {
            let at = unusual.checked_ilog2()? as usize;
            if tail[at].as_space().is_some() {
                word.width += Columns((TAIL - 1 - at) as i32);
                let is_alone = (1..TAIL - 1).contains(&at) && !tail[at - 1].is_gap();
                return is_alone.then_some(LastWord { space: at, ..word });
            }
            rare();
            unusual ^= 1 << at;
            match tail[at].item() {
                _ if tail[at].is_inert() => return None,
                Item::Dummy | Item::TransparentDummy => {}
                Item::HyphenInhibitor if at < TAIL - 1 => word.is_inhibited = true,
                Item::Glyph(glyph) => {
                    let entry = self.glyphs.entry(glyph);
                    if entry.columns == 1 && entry.letter == '\0' && entry.traits.is_plain() {
                        continue;
                    }
                    return None;
                }
                _ => return None,
            }
            word.invisible |= 1 << at;
            word.width -= Columns::ONE;
        }
    }

    /// A bit for each letter among `wanted` that a hyphen may follow.
    fn syllable_ends(&self, text: &[u8], mut letters: u32, wanted: u32) -> u32 {
        let mode = self.env.settings.hyphen_mode;
        if self.forbids_hyphen(mode) {
            return 0;
        }
        let mut ends = 0;
        while letters & wanted != 0 {
            let start = letters.trailing_zeros();
            let run = &text[start as usize..][..(letters >> start).trailing_ones() as usize];
            ends |= self.hyphenator.ascii_syllables(run, mode, wanted >> start) << start;
            letters &= letters.wrapping_add(1 << start);
        }
        ends
    }
}

impl LastWord {
    /// A bit for each node of the tail, up to the last one of the word that fits in `columns`.
    fn fitting(&self, columns: usize) -> u32 {
        let (mut last, mut invisible) = (self.space + columns, self.invisible);
        while invisible != 0 && invisible.trailing_zeros() as usize <= last {
            (last, invisible) = (last + 1, invisible & (invisible - 1));
        }
        u32::MAX >> (TAIL - 1).saturating_sub(last)
    }
}

fn mask([first, second]: [Chunk; 2], of: impl Fn(Chunk) -> u32) -> u32 {
    of(first) | of(second) << CHUNK
}
