//! The file format of the whatis index, as docs/storage.md describes it: a hash table of 256 buckets
//! of text lines.

use std::fmt::Write;
use std::ops::Range;

use flate2::Crc;

use crate::file_name::{FileName, folded};

const MAGIC: &str = "rman index 1\n";
const BUCKETS: usize = 256;
/// The magic line, then the end and checksum of the directory list and of each bucket.
pub(super) const TABLE_END: usize = MAGIC.len() + 8 * (1 + BUCKETS);

/// What the index knows of one file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Record<'a> {
    /// The number of the file's directory in the index's list.
    pub directory: usize,
    pub file: &'a str,
    pub stamp: &'a str,
    /// The other names in its NAME section, joined by commas.
    pub aliases: &'a str,
    pub description: &'a str,
}

impl<'a> Record<'a> {
    fn parse(line: &'a str) -> Option<Self> {
        let mut rest = line;
        let mut field = || {
            let end = rest.bytes().position(|byte| byte == b'\t')?;
            let field = &rest[..end];
            rest = &rest[end + 1..];
            Some(field)
        };
        let (directory, file) = (field()?.parse().ok()?, field()?);
        let (stamp, aliases) = (field()?, field()?);
        (!file.contains('/')).then_some(Self { directory, file, stamp, aliases, description: rest })
    }
}

pub(super) fn records(buckets: &str) -> impl Iterator<Item = Record<'_>> {
    buckets.split_terminator('\n').filter_map(Record::parse)
}

/// The key and stamp of each directory.
pub(super) fn directories(list: &str) -> impl Iterator<Item = (&str, &str)> {
    list.split_terminator('\n').map(|line| line.split_once('\t').unwrap_or_default())
}

/// FNV-1a, which unlike the standard library's hash is the same in every release.
pub(super) fn hash(characters: impl Iterator<Item = char>) -> u64 {
    characters.fold(0xcbf2_9ce4_8422_2325, |hash, character| {
        (hash ^ u64::from(character)).wrapping_mul(0x100_0000_01b3)
    })
}

/// The number of the part, or bucket, that holds the records of a name. Part 0 is the directory
/// list.
pub(super) fn part_of(name: &str) -> usize {
    1 + (hash(folded(name)) % BUCKETS as u64) as usize
}

fn checksum(bytes: &[u8]) -> u32 {
    let mut checksum = Crc::new();
    checksum.update(bytes);
    checksum.sum()
}

pub(super) fn write(directories: &[(String, String)], records: &[Record<'_>]) -> Vec<u8> {
    let mut parts = vec![String::new(); 1 + BUCKETS];
    for (key, stamp) in directories {
        _ = writeln!(parts[0], "{key}\t{stamp}");
    }
    for &Record { directory, file, stamp, aliases, description } in records {
        let part = &mut parts[part_of(FileName::parse(file).map_or(file, |page| page.name))];
        _ = writeln!(part, "{directory}\t{file}\t{stamp}\t{aliases}\t{description}");
    }
    let mut bytes = MAGIC.as_bytes().to_vec();
    let mut end = TABLE_END;
    for part in &parts {
        end += part.len();
        bytes.extend((end as u32).to_le_bytes());
        bytes.extend(checksum(part.as_bytes()).to_le_bytes());
    }
    parts.iter().for_each(|part| bytes.extend(part.as_bytes()));
    bytes
}

/// The start of an index, which says where its parts are.
pub(super) struct PartTable<'a>(&'a [[u8; 4]]);

impl<'a> PartTable<'a> {
    pub fn new(head: &'a [u8]) -> Option<Self> {
        Some(Self(head.get(..TABLE_END)?.strip_prefix(MAGIC.as_bytes())?.as_chunks().0))
    }

    pub fn range(&self, part: usize) -> Range<usize> {
        let end = |part: usize| u32::from_le_bytes(self.0[2 * part]) as usize;
        part.checked_sub(1).map_or(TABLE_END, end)..end(part)
    }

    pub fn verifies(&self, part: usize, bytes: &[u8]) -> bool {
        self.0[2 * part + 1] == checksum(bytes).to_le_bytes()
    }
}

/// Checks a whole index, and returns it as text, with the place where its records start.
pub(super) fn read(mut bytes: Vec<u8>) -> Option<(String, usize)> {
    let table = PartTable::new(&bytes)?;
    let is_sound = |part| bytes.get(table.range(part)).is_some_and(|b| table.verifies(part, b));
    if !(0..=BUCKETS).all(is_sound) || table.range(BUCKETS).end != bytes.len() {
        return None;
    }
    let start = table.range(0).end;
    bytes[..TABLE_END].fill(b' ');
    String::from_utf8(bytes).ok().filter(|text| text.is_char_boundary(start)).map(|t| (t, start))
}
