//! Each thread keeps the small blocks that it frees, and hands them out again without a lock.
//!
//! Every block comes from the one heap and may go back to it, so any thread can free any block. The
//! blocks that a thread keeps when it ends are lost; rman starts few threads.

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;
use std::ptr;

use crate::{Heap, move_block};

/// The difference in size between two classes, and the alignment of their blocks.
const STEP: usize = 16;
/// The heap puts a header of this size before a block. With it, a block is a whole number of steps.
const HEADER: usize = 8;
const CLASSES: usize = 64;
/// A thread keeps at most so many bytes of each class, and so 4 MiB in all.
const MOST_BYTES_PER_CLASS: usize = 64 << 10;

/// The allocator of the binary.
pub struct Allocator;

/// A range of requested sizes that blocks of one size serve.
#[derive(Clone, Copy, PartialEq, Eq)]
struct SizeClass(usize);

/// The free blocks of one class. Each starts with the address of the next.
struct FreeList {
    first: Cell<*mut u8>,
    bytes: Cell<usize>,
}

thread_local! {
    // A constant without a destructor is never allocated or torn down, so an allocator may use it.
    static FREE_LISTS: [FreeList; CLASSES] =
        const { [const { FreeList { first: Cell::new(ptr::null_mut()), bytes: Cell::new(0) } }; CLASSES] };
}

impl SizeClass {
    /// `None` for a block that is too large to keep, or needs a stricter alignment.
    #[inline]
    fn of(size: usize, alignment: usize) -> Option<Self> {
        let class = (size + HEADER - 1) / STEP;
        (class < CLASSES && alignment <= STEP).then_some(Self(class))
    }

    /// The layout of the class's blocks. Even the smallest has room for an address.
    #[inline]
    fn layout(self) -> Layout {
        // SAFETY: `STEP` is a power of two, and the size is small.
        unsafe { Layout::from_size_align_unchecked((self.0 + 1) * STEP - HEADER, STEP) }
    }

    #[inline]
    fn take(self) -> Option<*mut u8> {
        FREE_LISTS.with(|lists| {
            let FreeList { first, bytes } = &lists[self.0];
            let block = Some(first.get()).filter(|block| !block.is_null())?;
            // SAFETY: the list owns the block, and `keep` has written an address to it.
            first.set(unsafe { block.cast::<*mut u8>().read() });
            bytes.set(bytes.get() - self.layout().size());
            Some(block)
        })
    }

    /// Adds a block to its list, and returns whether the list had room.
    ///
    /// # Safety
    ///
    /// The block has the class's layout, and is no longer in use.
    #[inline]
    unsafe fn keep(self, block: *mut u8) -> bool {
        FREE_LISTS.with(|lists| {
            let FreeList { first, bytes } = &lists[self.0];
            let has_room = bytes.get() + self.layout().size() <= MOST_BYTES_PER_CLASS;
            if has_room {
                unsafe { block.cast::<*mut u8>().write(first.replace(block)) };
                bytes.set(bytes.get() + self.layout().size());
            }
            has_room
        })
    }
}

// SAFETY: the heap always sees a block with the layout of its class, or with the caller's if it has
// no class. A block is in use, in one free list or in the heap, and never in two of these.
//
// Inlined at every use, these methods would add more than half a megabyte to the binary.
unsafe impl GlobalAlloc for Allocator {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match SizeClass::of(layout.size(), layout.align()) {
            Some(class) => class.take().unwrap_or_else(|| unsafe { Heap.alloc(class.layout()) }),
            None => unsafe { Heap.alloc(layout) },
        }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        let class = SizeClass::of(layout.size(), layout.align());
        unsafe { Heap.alloc_zeroed(class.map_or(layout, SizeClass::layout)) }
    }

    #[inline(never)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        match SizeClass::of(layout.size(), layout.align()) {
            Some(class) if unsafe { class.keep(block) } => {}
            class => unsafe { Heap.dealloc(block, class.map_or(layout, SizeClass::layout)) },
        }
    }

    #[inline(never)]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        match [layout.size(), size].map(|size| SizeClass::of(size, layout.align())) {
            [None, None] => unsafe { Heap.realloc(block, layout, size) },
            [old, new] if old == new => block,
            _ => unsafe { move_block(self, block, layout, size) },
        }
    }
}
