//! Running work on all cores, or on as many as the process's limits allow.

use std::thread;

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// Fewer items than this do not repay starting threads.
const FEWEST_ITEMS: usize = 16;
/// A thread takes at most so many items at a time, so that none is left alone with many large pages.
const LONGEST_SHARE: usize = 8;
/// Formatting a page may need as much stack as the main thread has.
pub const STACK: usize = 8 << 20;

/// Like `filter_map`, in the same order. If no thread can be started, the caller does the work.
pub fn filter_map<T: Sync, U: Send>(items: &[T], work: impl Fn(&T) -> Option<U> + Sync) -> Vec<U> {
    match pool_for(items.len()) {
        Some(pool) => pool
            .install(|| items.par_iter().with_max_len(LONGEST_SHARE).filter_map(&work).collect()),
        None => items.iter().filter_map(work).collect(),
    }
}

/// Does two tasks that each go through so many items, side by side if that is worth it.
pub fn join<A: Send, B: Send>(
    items: usize,
    one: impl FnOnce() -> A + Send,
    other: impl FnOnce() -> B + Send,
) -> (A, B) {
    match pool_for(items) {
        Some(pool) => pool.join(one, other),
        None => (one(), other()),
    }
}

/// Does a task within a pool of threads that it can share so many items among, if that is worth it.
pub fn within_pool<T: Send>(items: usize, task: impl FnOnce() -> T + Send) -> T {
    match pool_for(items) {
        Some(pool) => pool.install(task),
        None => task(),
    }
}

fn pool_for(items: usize) -> Option<ThreadPool> {
    let threads = Some(threads_for(items)).filter(|&threads| threads > 1)?;
    ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK).build().ok()
}

/// How many threads are worth starting for a number of items.
pub fn threads_for(items: usize) -> usize {
    if items < FEWEST_ITEMS {
        return 1;
    }
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let asked = std::env::var("RAYON_NUM_THREADS").ok().and_then(|count| count.parse().ok());
    cores.min(asked.filter(|&count| count > 0).unwrap_or(cores)).min(threads_that_fit())
}

/// How many threads fit the process's memory limits. With more, an allocation would fail and abort
/// it.
#[cfg(unix)]
fn threads_that_fit() -> usize {
    use rustix::process::{Resource, getrlimit};
    // A thread needs its stack, glibc's arena of 64 MiB with its alignment, and room for a large
    // page.
    const EACH: u64 = 256 << 20;
    let limits = [Resource::As, Resource::Data].map(|resource| getrlimit(resource).current);
    limits.into_iter().flatten().min().map_or(usize::MAX, |bytes| (bytes / EACH) as usize)
}

#[cfg(not(unix))]
fn threads_that_fit() -> usize {
    usize::MAX
}
