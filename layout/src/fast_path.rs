//! Counting how often a fast path is taken, so that a test can prove that it has turned them off.
//!
//! Only builds with debug assertions count.

use std::cell::Cell;

thread_local!(static USES: Cell<u64> = const { Cell::new(0) });

/// Records that a fast path was taken on this thread.
#[inline(always)]
pub fn note_use() {
    if cfg!(debug_assertions) {
        USES.set(USES.get() + 1);
    }
}

/// How often a fast path was taken on this thread since the last call.
pub fn take_uses() -> u64 {
    USES.take()
}
