//! Reading a stream of bits, lowest first, by way of a buffer of 64.

use rman_devices::rare;

use super::Fault;

#[derive(Clone, Copy)]
pub(super) struct Bits<'a> {
    /// The bytes that `count` leaves out.
    unread: &'a [u8],
    buffer: u64,
    count: u8,
}

impl<'a> Bits<'a> {
    pub(super) fn new(unread: &'a [u8]) -> Self {
        Self { unread, buffer: 0, count: 0 }
    }

    /// Makes 56 bits ready to be taken, and 64 to be looked at. It fails if the input has fewer,
    /// which gzip's trailer prevents unless the file is cut.
    #[inline(always)]
    pub(super) fn refill(&mut self) -> Result<(), Fault> {
        match self.unread.first_chunk() {
            Some(&bytes) => self.append(u64::from_le_bytes(bytes)),
            None => {
                rare();
                if self.unread.len() + usize::from(self.count / 8) < 8 {
                    return Err(Fault::Truncated);
                }
                self.append(self.unread.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte)));
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn append(&mut self, word: u64) {
        self.buffer |= word << self.count;
        self.unread = &self.unread[usize::from(!self.count >> 3 & 7)..];
        self.count |= 56;
    }

    #[inline(always)]
    pub(super) fn peek(&self) -> u64 {
        self.buffer
    }

    #[inline(always)]
    pub(super) fn skip(&mut self, count: u8) {
        self.buffer >>= count;
        self.count -= count;
    }

    #[inline(always)]
    pub(super) fn take(&mut self, count: u8) -> usize {
        let value = self.buffer & !(u64::MAX << count);
        self.skip(count);
        value as usize
    }

    /// The end of the whole input, from the first byte that no bit has been taken of.
    pub(super) fn rest_of(&self, input: &'a [u8]) -> &'a [u8] {
        &input[input.len() - self.unread.len() - usize::from(self.count / 8)..]
    }
}
