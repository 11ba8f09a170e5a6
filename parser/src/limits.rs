//! The bounds on everything that a page can multiply. `docs/limits.md` states them for users.

use std::fmt;

/// Macros, strings and files that are being read at once.
pub(crate) const INPUT_DEPTH: usize = 1000;
/// Escapes, parentheses, loops, traps, diversions and environments within their like.
pub(crate) const NESTING: usize = 100;
/// The cells of one table.
pub(crate) const TABLE_CELLS: usize = 1_000_000;
/// Later warnings and messages are dropped.
pub(crate) const DIAGNOSTICS: usize = 1000;

/// What even the smallest page may take. A fuzzer would spend all its time reaching the real one.
const ALLOWANCE: usize = if cfg!(fuzzing) { 64 << 10 } else { 16 << 20 };

/// The bytes that macros, strings, loops and included files may add to a source of this size.
pub(crate) fn expansion(source_bytes: usize) -> usize {
    ALLOWANCE + source_bytes.saturating_mul(32)
}

/// The bytes that the output and all diversions may take.
pub(crate) fn output(source_bytes: usize) -> usize {
    ALLOWANCE + source_bytes.saturating_mul(16)
}

/// A bound that a page has passed.
#[derive(Clone, Debug)]
pub(crate) enum Limit {
    /// With what was being called, such as `macro 'Xx'`.
    InputDepth(String),
    Nesting(&'static str),
    Expansion,
    Output,
    TableCells,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::InputDepth(what) => {
                write!(f, "{what} is nested over {INPUT_DEPTH} deep; does it call itself?")
            }
            Self::Nesting(what) => write!(f, "{what} are nested over {NESTING} deep"),
            Self::Expansion => f.write_str(
                "macros, strings and loops have passed the expansion limit; is a loop endless?",
            ),
            Self::Output => f.write_str("the formatted page has passed the output limit"),
            Self::TableCells => write!(f, "the table has over {TABLE_CELLS} cells"),
        }
    }
}
