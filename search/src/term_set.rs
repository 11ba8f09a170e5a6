//! A set of the terms of a query.

use std::ops::BitOr;

/// A query's later terms are dropped, because a set is the bits of a `u32`.
pub(crate) const MOST_TERMS: usize = 32;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct TermSet(u32);

impl TermSet {
    pub fn add_if(&mut self, term: usize, condition: bool) {
        self.0 |= u32::from(condition) << term;
    }

    pub fn has(self, term: usize) -> bool {
        self.0 >> term & 1 == 1
    }

    pub fn has_all(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    pub fn iter(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let term = (self.0 != 0).then(|| self.0.trailing_zeros() as usize)?;
            self.0 &= self.0 - 1;
            Some(term)
        })
    }
}

impl BitOr for TermSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
