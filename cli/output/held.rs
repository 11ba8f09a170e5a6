//! Output that a thread holds back until its turn has come.

use std::cell::RefCell;

thread_local! {
    static HELD: RefCell<Option<Held>> = const { RefCell::new(None) };
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stream {
    Output,
    Errors,
}

/// What was written to both streams, in order.
#[derive(Default)]
pub struct Held(pub Vec<(Stream, Vec<u8>)>);

impl Held {
    /// The memory that it takes.
    pub fn size(&self) -> usize {
        size_of::<Self>() + self.0.iter().map(|(_, bytes)| bytes.capacity()).sum::<usize>()
    }

    /// Runs `work`, and adds what it writes.
    pub fn hold<T>(&mut self, work: impl FnOnce() -> T) -> T {
        HELD.set(Some(std::mem::take(self)));
        let result = work();
        *self = HELD.take().unwrap_or_default();
        result
    }
}

/// Keeps some bytes if this thread holds its output back, and otherwise returns them.
pub(super) fn keep<B: Into<Vec<u8>>>(stream: Stream, bytes: B) -> Option<B> {
    HELD.with_borrow_mut(|held| {
        let Some(held) = held else { return Some(bytes) };
        held.0.push((stream, bytes.into()));
        None
    })
}
