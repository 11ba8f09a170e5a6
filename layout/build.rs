//! Compiles the English hyphenation patterns into the automaton of `src/patterns/english.rs`.

use std::collections::{BTreeMap, VecDeque};
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

const PATTERNS: &str = "src/patterns/english-patterns.txt";
const SYMBOLS: usize = 28;

#[derive(Default)]
struct State {
    children: BTreeMap<usize, usize>,
    /// The state of the longest proper suffix that some pattern starts with.
    fallback: usize,
    /// The hyphenation levels of the patterns that end here, one byte for each gap between letters.
    levels: u128,
}

fn main() {
    println!("cargo::rerun-if-changed={PATTERNS}");
    let text = fs::read_to_string(PATTERNS).expect("the patterns are part of the package");
    let mut states = vec![State::default()];
    for pattern in
        text.lines().filter(|line| !line.starts_with('%')).flat_map(str::split_whitespace)
    {
        add(&mut states, pattern);
    }
    let order = link_suffixes(&mut states);
    let out = env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    fs::write(Path::new(&out).join("english.rs"), pack(&states, &order))
        .expect("OUT_DIR is writable");
}

fn add(states: &mut Vec<State>, pattern: &str) {
    let (mut state, mut levels) = (0, 0u128);
    for byte in pattern.bytes() {
        if byte.is_ascii_digit() {
            levels |= (1 << (byte - b'0')) - 1;
            continue;
        }
        assert!(levels.leading_zeros() >= 8, "'{pattern}' is too long");
        levels <<= 8;
        let symbol = if byte == b'.' { SYMBOLS - 1 } else { usize::from(byte & 0x1f) };
        let unused = states.len();
        state = *states[state].children.entry(symbol).or_insert(unused);
        if state == unused {
            states.push(State::default());
        }
    }
    states[state].levels = levels;
}

/// Gives each state its fallback, and adds the levels of the patterns that are its suffixes.
/// Returns the states in breadth-first order.
fn link_suffixes(states: &mut [State]) -> Vec<usize> {
    let (mut order, mut queue) = (Vec::new(), VecDeque::from([0]));
    while let Some(parent) = queue.pop_front() {
        order.push(parent);
        for (symbol, child) in states[parent].children.clone() {
            let shorter = |&state: &usize| (state != 0).then(|| states[state].fallback);
            let mut suffixes = std::iter::successors(Some(parent), shorter).skip(1);
            let fallback = suffixes.find_map(|state| states[state].children.get(&symbol).copied());
            states[child].fallback = fallback.unwrap_or(0);
            states[child].levels |= states[states[child].fallback].levels;
            queue.push_back(child);
        }
    }
    order
}

/// Packs the states' transition tables into one array, where they interleave, and returns the array
/// as Rust source.
fn pack(states: &[State], order: &[usize]) -> String {
    // A slot holds a state and the symbol that leads to it. Row 0 is for states without children.
    let mut slots = vec![None; states.len() * 2];
    let mut is_row_taken = vec![false; slots.len()];
    let (mut places, mut rows) = (vec![0; states.len()], vec![0; states.len()]);
    slots[0] = Some((0, 0));
    let mut first_row = 1;
    for &state in order.iter().filter(|&&state| !states[state].children.is_empty()) {
        let children = &states[state].children;
        let fits = |row: &usize| {
            !is_row_taken[*row] && children.keys().all(|at| slots[row + at].is_none())
        };
        let row = (first_row..slots.len()).find(fits).expect("the array has room to spare");
        // Searching only near the end leaves a few holes, but keeps the build quick.
        first_row = first_row.max(row.saturating_sub(500));
        (is_row_taken[row], rows[state]) = (true, row);
        for (&symbol, &child) in children {
            (slots[row + symbol], places[child]) = (Some((child, symbol)), row + symbol);
        }
    }
    slots.truncate(rows.iter().max().unwrap_or(&0) + SYMBOLS);

    let mut levels: Vec<u128> = states.iter().map(|state| state.levels).collect();
    levels.sort_unstable();
    levels.dedup();
    let mut code = format!("static LEVELS: [u128; {}] = {levels:?};\n", levels.len());
    let _ = writeln!(code, "static STATES: [State; {}] = [", slots.len());
    for (state, symbol) in slots.into_iter().map(Option::unwrap_or_default) {
        let (row, fallback) = (rows[state], places[states[state].fallback]);
        let levels = levels.partition_point(|&known| known < states[state].levels);
        let _ = writeln!(
            code,
            "State {{ symbol: {symbol}, row: {row}, fallback: {fallback}, levels: {levels} }},"
        );
    }
    code + "];\n"
}
