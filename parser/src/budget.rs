//! The bounds on everything that a page can multiply. `docs/limits.md` states them for users.

/// Macros, strings and files that are being read at once.
pub(crate) const INPUT_DEPTH: usize = 1000;
/// Escapes, parentheses, loops, traps, diversions and environments within their like.
pub(crate) const NESTING: usize = 100;
/// The cells of one table.
pub(crate) const TABLE_CELLS: usize = 1_000_000;
/// The traps on a page, which every line searches.
pub(crate) const TRAPS: usize = 256;
/// Later warnings and messages are dropped.
pub(crate) const DIAGNOSTICS: usize = 1000;

/// What even the smallest page may take. A fuzzer would spend all its time reaching the real one.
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

/// A bound that a page has passed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Limit {
    /// With what was being called, such as `macro 'Xx'`.
    InputDepth(String),
    Nesting(&'static str),
    Expansion,
    Output,
    Tree,
    Traps,
    TableCells,
}

/// What a page has left to spend.
#[derive(Debug)]
pub(crate) struct Budget {
    /// The bytes that macros, strings, loops and included files may yet add.
    expansion: usize,
    /// The calls that are open and may lead to others of their kind.
    depth: usize,
}

impl Budget {
    pub(crate) fn new(source_bytes: usize) -> Self {
        Self { expansion: ALLOWANCE + source_bytes.saturating_mul(32), depth: 0 }
    }

    /// Pays for work that is not bounded by the size of the source.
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
