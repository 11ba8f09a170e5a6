//! How the binary allocates and copies memory.
//!
//! A page's tree is thousands of short strings, which the C libraries, musl above all, are slow to
//! allocate and to copy. This is the only crate of rman with `unsafe` code. It sees sizes and
//! addresses and never parses a page, and the `rman` library does not use it.
//!
//! This crate is internal to rman, and may change.

#![allow(unsafe_code)]

mod cache;
#[cfg(any(all(target_env = "musl", target_arch = "x86_64"), test))]
mod copy;
#[cfg(target_env = "musl")]
mod heap;

use std::alloc::{GlobalAlloc, Layout};

pub use cache::Allocator;
#[cfg(target_env = "musl")]
use heap::Heap;
#[cfg(not(target_env = "musl"))]
use std::alloc::System as Heap;

/// Resizes a block by copying it to a new one.
///
/// # Safety
///
/// As for [`GlobalAlloc::realloc`].
unsafe fn move_block(
    allocator: &impl GlobalAlloc,
    block: *mut u8,
    layout: Layout,
    size: usize,
) -> *mut u8 {
    unsafe {
        let moved = allocator.alloc(Layout::from_size_align_unchecked(size, layout.align()));
        if !moved.is_null() {
            moved.copy_from_nonoverlapping(block, layout.size().min(size));
            allocator.dealloc(block, layout);
        }
        moved
    }
}
