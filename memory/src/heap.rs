//! The heap of a build with musl.
//!
//! musl's own allocator returns memory to the kernel as soon as it can, and so has to fault it in
//! again for each page. dlmalloc keeps it.

use std::alloc::{GlobalAlloc, Layout, System};

use dlmalloc::GlobalDlmalloc;

/// Larger blocks are left to musl, which maps each on its own and can grow it without a copy.
const LARGEST_KEPT: usize = 2 << 20;

pub struct Heap;

fn is_kept(size: usize) -> bool {
    size <= LARGEST_KEPT
}

fn owner(size: usize) -> &'static dyn GlobalAlloc {
    if is_kept(size) { &GlobalDlmalloc } else { &System }
}

// SAFETY: a block's size decides its owner, and the caller names the same size for as long as the
// block lives. So each call goes, with the caller's guarantees, to the allocator that made the block.
unsafe impl GlobalAlloc for Heap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        unsafe { owner(layout.size()).alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        unsafe { owner(layout.size()).alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { owner(layout.size()).dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        match is_kept(layout.size()) == is_kept(size) {
            true => unsafe { owner(size).realloc(block, layout, size) },
            false => unsafe { crate::move_block(self, block, layout, size) },
        }
    }
}
