//! Limits on what an archive may unpack to, so that a small file cannot take much time or memory.

use std::cell::Cell;
use std::io::{self, Read};

pub(super) const MOST_MEMBERS: usize = 500_000;
pub(super) const MOST_PAGES: usize = 30_000;
pub(super) const MOST_PAGE_BYTES: u64 = 256 << 20;
/// The longest header of one member. Tar's extensions allow a name of any length.
const MOST_HEADER_BYTES: u64 = 1 << 20;

/// Real packages unpack to less than 20 times their size, and bombs to 1,000 times or more.
const MOST_EXPANSION: u64 = 100;
const ALWAYS_ALLOWED: u64 = 256 << 20;

/// How many more unpacked bytes may be read.
pub(super) struct Allowance {
    /// In the whole archive.
    total: Cell<u64>,
    /// In the current member, with the header of the next.
    member: Cell<u64>,
}

impl Allowance {
    pub fn for_archive(size: u64) -> Self {
        let total = size.saturating_mul(MOST_EXPANSION).max(ALWAYS_ALLOWED);
        Self { total: total.into(), member: MOST_HEADER_BYTES.into() }
    }

    /// Admits a member by the size that its header declares, before any of it is unpacked.
    pub fn admit(&self, size: u64) -> io::Result<()> {
        self.member.set(size.saturating_add(MOST_HEADER_BYTES));
        if size > self.total.get() { Err(too_large()) } else { Ok(()) }
    }

    pub fn limit<R: Read>(&self, stream: R) -> Limited<'_, R> {
        Limited { stream, allowance: self }
    }
}

pub(super) struct Limited<'a, R> {
    stream: R,
    allowance: &'a Allowance,
}

impl<R: Read> Read for Limited<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.read(buffer)?;
        for left in [&self.allowance.total, &self.allowance.member] {
            left.set(left.get().checked_sub(count as u64).ok_or_else(too_large)?);
        }
        Ok(count)
    }
}

fn too_large() -> io::Error {
    refusal(format_args!("it unpacks to more than {MOST_EXPANSION} times its size"))
}

/// An error that is reported as it stands, and not as damage.
pub(super) fn refusal(cause: impl std::fmt::Display) -> io::Error {
    io::Error::new(io::ErrorKind::Unsupported, format!("the archive is refused: {cause}"))
}
