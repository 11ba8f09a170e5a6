//! Liang's algorithm for English, in one pass over the word.
//!
//! Most pages are English, and a general matcher would take a tenth of their time. `build.rs`
//! therefore makes an Aho-Corasick automaton of the patterns.

#[derive(Clone, Copy)]
struct State {
    /// The symbol that leads here: 1 to 26 for a letter, or [`EDGE`].
    symbol: u8,
    /// The base of this state's transitions. The next state is at `row + symbol`, provided that the
    /// state there has that `symbol`.
    row: u16,
    /// The state to try next if there is no such transition.
    fallback: u16,
    /// An index into `LEVELS`, which combines all patterns that end here. An entry has one byte for
    /// each gap between letters, with the last gap lowest. Level `n` is stored as `n` one bits, so
    /// that `|` computes the maximum. An odd level allows a hyphen.
    levels: u16,
}

include!(concat!(env!("OUT_DIR"), "/english.rs"));

/// The start or end of the word.
const EDGE: u8 = 27;
/// The gaps that one pattern can reach.
const WINDOW: usize = size_of::<u128>();

#[inline]
fn step(mut at: usize, symbol: u8) -> usize {
    loop {
        let next = usize::from(STATES[at].row) + usize::from(symbol);
        if STATES[next].symbol == symbol {
            return next;
        } else if at == 0 {
            return 0;
        }
        at = STATES[at].fallback.into();
    }
}

/// Reports each break in a word of ASCII letters as the number of letters before it.
pub(super) fn breaks(word: &[u8], mut found: impl FnMut(usize)) {
    let is_odd = |level: u8| level.wrapping_add(1) & 0b1010_1010 != 0;
    let mut state = step(0, EDGE);
    let mut window = 0;
    for (read, symbol) in (1usize..).zip(word.iter().map(|letter| letter & 0x1f).chain([EDGE])) {
        state = step(state, symbol);
        window = window << 8 | LEVELS[usize::from(STATES[state].levels)];
        if read >= WINDOW && is_odd(window.to_be_bytes()[0]) {
            found(read + 1 - WINDOW);
        }
    }
    let gaps = window.to_le_bytes();
    for back in (1..WINDOW.min(word.len() + 2) - 1).rev() {
        if is_odd(gaps[back]) {
            found(word.len() + 1 - back);
        }
    }
}
