//! The limits on everything that a small page could multiply, such as macro calls and output.
//! `docs/limits.md` states them for users.

/// The most macros, strings and files that may be open at once.
pub(crate) const INPUT_DEPTH: usize = 1000;
/// How deeply escapes, parentheses, loops, traps, diversions and environments may nest.
pub(crate) const NESTING: usize = 100;
/// The most cells in one table.
pub(crate) const TABLE_CELLS: usize = 1_000_000;
/// The most traps on a page. Every output line searches them.
pub(crate) const TRAPS: usize = 256;
/// The most warnings and messages that are kept. Later ones are dropped.
pub(crate) const DIAGNOSTICS: usize = 1000;

/// The bytes that even the smallest page may use. It is lower under a fuzzer, which would otherwise
/// spend all its time reaching it.
const ALLOWANCE: usize = if cfg!(fuzzing) { 64 << 10 } else { 16 << 20 };

/// The bytes that the output and all diversions may take.
pub(crate) fn output(source_bytes: usize) -> usize {
    ALLOWANCE + source_bytes.saturating_mul(16)
}

/// The bytes of memory that a page's transcript and tree may take. The transcript indexes its
/// buffers with 32 bits.
pub(crate) fn tree(source_bytes: usize) -> usize {
    source_bytes.saturating_mul(34).clamp(2 * ALLOWANCE, i32::MAX as usize)
}

/// A limit that a page has exceeded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Limit {
    /// Holds what was being called, such as `macro 'Xx'`.
    InputDepth(String),
    Nesting(&'static str),
    Expansion,
    Output,
    Tree,
    Traps,
    TableCells,
}

/// How much more expansion and nesting a page is allowed.
#[derive(Debug)]
pub(crate) struct Budget {
    /// The bytes that macros, strings, loops and included files may yet add.
    expansion: usize,
    /// The current depth of recursive calls in the interpreter.
    depth: usize,
}

impl Budget {
    pub(crate) fn new(source_bytes: usize) -> Self {
        Self { expansion: ALLOWANCE + source_bytes.saturating_mul(32), depth: 0 }
    }

    /// Charges work that is not bounded by the size of the source to the expansion limit.
    pub(crate) fn spend(&mut self, bytes: usize) -> Result<(), Limit> {
        let Some(left) = self.expansion.checked_sub(bytes) else { return Err(Limit::Expansion) };
        self.expansion = left;
        Ok(())
    }

    /// Goes one level deeper, until [`Self::ascend`]. `what` is the plural of what nests.
    pub(crate) fn descend(&mut self, what: &'static str) -> Result<(), Limit> {
        if self.depth >= NESTING {
            return Err(Limit::Nesting(what));
        }
        self.depth += 1;
        Ok(())
    }

    pub(crate) fn ascend(&mut self) {
        self.depth -= 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_larger_source_may_expand_further() {
        assert_eq!(Budget::new(0).spend(ALLOWANCE + 1), Err(Limit::Expansion));
        assert_eq!(Budget::new(1).spend(ALLOWANCE + 1), Ok(()));
    }

    #[test]
    fn depth_is_given_back() {
        let mut budget = Budget::new(0);
        (0..NESTING).for_each(|_| budget.descend("loops").unwrap());
        assert_eq!(budget.descend("loops"), Err(Limit::Nesting("loops")));
        budget.ascend();
        assert_eq!(budget.descend("loops"), Ok(()));
    }
}
