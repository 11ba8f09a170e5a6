//! Stamps: short hashes of a file's times and size, by which the index tells whether its record is
//! current.

use std::fs::Metadata;
use std::time::{Duration, UNIX_EPOCH};

/// Starts the stamp of a link or stub whose page is in the same hierarchy. Its record is checked
/// when any directory there changes.
pub(super) const FOLLOWS_NEIGHBOUR: char = '+';
/// Starts the stamp of a record that is checked at every search: that of a file which could not be
/// read, has only just changed, or leads out of the hierarchy.
pub(super) const UNCERTAIN: char = '!';

/// The stamp of a directory. A stored one without the prefix may stand for a failed listing.
pub(super) fn of_directory(metadata: &Metadata) -> String {
    format!("d{}", of_file(metadata))
}

/// Whether a second change would alter the stamp. File times are coarse, so two changes within one
/// tick look the same.
pub(super) fn is_settled(metadata: &Metadata) -> bool {
    let Ok(modified) = metadata.modified() else { return false };
    let since_epoch = modified.duration_since(UNIX_EPOCH).unwrap_or_default();
    let tick = Duration::from_millis(if since_epoch.subsec_nanos() == 0 { 2000 } else { 20 });
    !modified.elapsed().is_ok_and(|age| age < tick)
}

/// A text that changes whenever a file does.
pub(super) fn of_file(metadata: &Metadata) -> String {
    let modified = metadata.modified().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
    let numbers =
        [modified.unwrap_or_default().as_nanos() as u64, metadata.len(), changed(metadata)];
    let mixed = numbers.iter().fold(0, |mixed: u64, number| {
        (mixed ^ number).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29)
    });
    format!("{mixed:x}")
}

/// The inode's change time. Archives and package stores set modification times as they like, but
/// cannot set this.
#[cfg(unix)]
fn changed(metadata: &Metadata) -> u64 {
    use std::os::unix::fs::MetadataExt;
    (metadata.ctime() << 30 | metadata.ctime_nsec()).cast_unsigned()
}

#[cfg(not(unix))]
fn changed(_: &Metadata) -> u64 {
    0
}
