//! Using the caller's threads. The crate starts none of its own.

use rayon::prelude::*;

/// The number of threads in the rayon pool that the caller runs in, or 1 if it runs in none.
pub fn threads() -> usize {
    rayon::current_thread_index().map_or(1, |_| rayon::current_num_threads())
}

/// Like `map`, in the same order.
pub fn map<T: Sync, U: Send>(items: &[T], work: impl Fn(&T) -> U + Sync) -> Vec<U> {
    match threads() {
        1 => items.iter().map(work).collect(),
        _ => items.par_iter().map(&work).collect(),
    }
}
