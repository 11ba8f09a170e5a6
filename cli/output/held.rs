//! Captures a thread's output, so that parallel work can be printed in order.

use std::cell::RefCell;

thread_local! {
    static HELD: RefCell<Option<Held>> = const { RefCell::new(None) };
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stream {
    Output,
    Errors,
}

/// Captured writes to standard output and standard error, in the order they were made.
#[derive(Default)]
pub struct Held(pub Vec<(Stream, Vec<u8>)>);

impl Held {
    /// The bytes of memory in use.
    pub fn size(&self) -> usize {
        size_of::<Self>() + self.0.iter().map(|(_, bytes)| bytes.capacity()).sum::<usize>()
    }

    /// Runs `work`, and captures what it writes through `report`.
    pub fn hold<T>(&mut self, work: impl FnOnce() -> T) -> T {
        HELD.set(Some(std::mem::take(self)));
        let result = work();
        *self = HELD.take().unwrap_or_default();
        result
    }
}

/// Captures `bytes` if this thread is capturing. Otherwise returns them, to be written now.
pub(super) fn keep<B: Into<Vec<u8>>>(stream: Stream, bytes: B) -> Option<B> {
    HELD.with_borrow_mut(|held| {
        let Some(held) = held else { return Some(bytes) };
        held.0.push((stream, bytes.into()));
        None
    })
}
