//! Making the repairs that are certain.
//!
//! The rules see decoded text, but a repair must change the file's own bytes, so that its
//! encoding, its line ends and its accents stay as their author saved them.

use std::borrow::Cow;
use std::ops::Range;

/// One repair can reveal another, so a page is checked again until none is left. Real pages need
/// three rounds at most; the limit only ends the work on a hostile one.
const MOST_ROUNDS: usize = 100;

/// A change to one line of the decoded text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    /// Counted from one.
    pub(crate) line: u32,
    pub(crate) change: Change,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Change {
    /// Replaces some bytes of the line, which are ASCII or none at all.
    Replace(Range<usize>, String),
    RemoveLine,
}

/// A line of a file, with its line end.
pub struct FileLine<'f> {
    pub old: &'f [u8],
    /// Empty if the line is removed.
    pub new: Cow<'f, [u8]>,
}

/// A file with its repairs made.
#[derive(Default)]
pub struct Repaired<'f> {
    pub lines: Vec<FileLine<'f>>,
    /// How many repairs were made.
    pub count: usize,
    /// The numbers of the lines that need a repair, but whose control characters hide its place.
    pub skipped_lines: Vec<usize>,
    /// Whether the limit on rounds came before the last repair.
    pub is_unfinished: bool,
}

/// Repairs a file whose encoding extends ASCII. `find` decodes it, and gives its text and edits.
pub fn fix(file: &[u8], find: impl Fn(&[u8]) -> (String, Vec<Edit>)) -> Repaired<'_> {
    let lines = split_lines(file).map(|old| FileLine { old, new: old.into() }).collect();
    let mut repaired = Repaired { lines, count: 0, skipped_lines: Vec::new(), is_unfinished: true };
    for _ in 0..MOST_ROUNDS {
        let (text, edits) = find(&repaired.bytes());
        let made_before = repaired.count;
        repaired.apply(&text, &edits);
        if repaired.count == made_before {
            repaired.is_unfinished = false;
            break;
        }
    }
    repaired
}

impl Repaired<'_> {
    pub fn bytes(&self) -> Vec<u8> {
        self.lines.iter().map(|line| &*line.new).collect::<Vec<_>>().concat()
    }

    /// Makes one round of edits, which are in the order of their places in `text`.
    fn apply(&mut self, text: &str, edits: &[Edit]) {
        self.skipped_lines.clear();
        let mut edits = edits.chunk_by(|a, b| a.line == b.line).peekable();
        let remaining = self.lines.iter_mut().enumerate().filter(|(_, line)| !line.new.is_empty());
        for (((index, line), decoded), number) in remaining.zip(text.split('\n')).zip(1..) {
            let Some(edits) = edits.next_if(|edits| edits[0].line == number) else { continue };
            match edit_line(&line.new, decoded.as_bytes(), edits) {
                Some((new, count)) => (line.new, self.count) = (new.into(), self.count + count),
                None => self.skipped_lines.push(index + 1),
            }
        }
    }
}

/// Splits where the decoder does: at CR in a file that has no LF before its end, or else at LF.
fn split_lines(file: &[u8]) -> impl Iterator<Item = &[u8]> {
    let end = if file.trim_ascii_end().contains(&b'\n') { b'\n' } else { b'\r' };
    file.chunk_by(move |&byte, &next| byte != b'\n' && (byte != end || next == b'\n'))
}

/// Returns the edited line and the number of edits, unless the place of one cannot be found.
fn edit_line(stored: &[u8], decoded: &[u8], edits: &[Edit]) -> Option<(Vec<u8>, usize)> {
    let line_end = stored.iter().rev().take_while(|byte| b"\r\n".contains(byte)).count();
    let alignment = Alignment::new(decoded, &stored[..stored.len() - line_end])?;
    let (mut edited, mut copied, mut count) = (Vec::new(), 0, 0);
    for edit in edits {
        let Change::Replace(range, text) = &edit.change else { return Some((Vec::new(), 1)) };
        let range = alignment.stored_range(range)?;
        // An edit that overlaps the one before waits for the next round.
        if range.start >= copied {
            edited.extend([&stored[copied..range.start], text.as_bytes()].concat());
            (copied, count) = (range.end, count + 1);
        }
    }
    edited.extend(&stored[copied..]);
    Some((edited, count))
}

/// Matches places in a decoded line with places in the stored one.
///
/// Spaces and the punctuation up to `/` are the same single bytes in both. They are never part of
/// a longer character, not even in Shift JIS or Big5, so they serve as landmarks.
struct Alignment<'l> {
    decoded: &'l [u8],
    stored: &'l [u8],
    /// The offsets of each landmark in the decoded and the stored line, and last of the lines' ends.
    landmarks: Vec<(usize, usize)>,
}

impl<'l> Alignment<'l> {
    /// Fails if decoding has dropped a landmark, as with a terminal's escape sequence.
    fn new(decoded: &'l [u8], stored: &'l [u8]) -> Option<Self> {
        let offsets = |line: &[u8]| -> Vec<usize> {
            (0..line.len()).filter(|&at| matches!(line[at], b' '..=b'/')).collect()
        };
        let (in_decoded, in_stored) = (offsets(decoded), offsets(stored));
        (in_decoded.len() == in_stored.len()).then(|| {
            let inner = in_decoded.into_iter().zip(in_stored);
            let landmarks = inner.chain([(decoded.len(), stored.len())]).collect();
            Self { decoded, stored, landmarks }
        })
    }

    /// Counts from the landmark before the range or the one after, if the bytes between agree.
    fn stored_range(&self, range: &Range<usize>) -> Option<Range<usize>> {
        let from_before = || {
            let count = self.landmarks.partition_point(|&(at, _)| at <= range.start);
            let &(at, stored_at) = self.landmarks[..count].last()?;
            let agrees = self.stored[stored_at..].starts_with(&self.decoded[at..range.end]);
            agrees.then_some(stored_at + (range.start - at))
        };
        let from_after = || {
            let count = self.landmarks.partition_point(|&(at, _)| at < range.end);
            let &(at, stored_at) = self.landmarks.get(count)?;
            let agrees = self.stored[..stored_at].ends_with(&self.decoded[range.start..at]);
            agrees.then(|| stored_at - (at - range.start))
        };
        from_before().or_else(from_after).map(|start| start..start + range.len())
    }
}
