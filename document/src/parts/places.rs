//! Where the parts of a page stand in its formatted text.
//!
//! The tree and the terminal's text come from separate runs of the interpreter, but have the same
//! characters in the same order. So both are *squeezed*, which removes the spaces, hyphens and
//! rules that layout adds, and are then matched side by side.

use std::ops::Range;

use super::meanings::{ArgumentNames, Meaning};
use super::{Content, WalkEvent, walk};
use crate::tree::{Inline, Manual, plain_text};

/// How many characters of a text are looked for to find its start.
const PROBE: usize = 16;
/// How many characters may be skipped to find a text, such as bullets, equations and page headers.
const SLACK: usize = 400;
/// The characters allowed for the column heading that a narrow table repeats before each cell.
const LABEL: usize = 16;

/// What the tree says of a formatted text.
#[derive(Default)]
pub struct Survey {
    /// The lines that each of [`super::of`]'s parts takes, without blank ones at the end. A part
    /// that is not found has none.
    pub places: Vec<Range<usize>>,
    /// The byte ranges of tags, options and arguments, without their leading dashes. A tag comes
    /// before the options and arguments in it.
    pub meanings: Vec<(Range<usize>, Meaning)>,
    /// The byte ranges of the words that link to an anchor of the page, likewise, with that anchor.
    pub mentions: Vec<(Range<usize>, String)>,
}

/// Finds the parts of a page in its formatted text, and its tags, options and arguments.
/// No part reaches beyond `body_end`, the line of the footer.
pub fn survey(manual: &Manual, formatted: &str, body_end: usize) -> Survey {
    let mut matcher = Matcher::new(formatted, body_end);
    walk(manual, &mut |event| matcher.take(event));
    matcher.end_parts(matcher.lines.len());
    Survey { places: matcher.places, meanings: matcher.meanings, mentions: matcher.mentions }
}

/// The characters that layout leaves as they are.
fn is_kept(character: char) -> bool {
    if character.is_ascii() {
        return (character > ' ') & (character != '-');
    }
    !character.is_whitespace() && !matches!(character, '‐' | '−' | '\u{ad}' | '─'..='╿')
}

/// A text without the characters that layout may change. Each is written and then overwritten,
/// because a branch at each space is slow.
fn squeeze(text: &str) -> Vec<char> {
    let (mut squeezed, mut length) = (vec!['\0'; text.len()], 0);
    for character in text.chars() {
        squeezed[length] = character;
        length += usize::from(is_kept(character));
    }
    squeezed.truncate(length);
    squeezed
}

/// A line of the formatted text.
struct FormattedLine {
    /// Its offset in the squeezed text.
    start: usize,
    /// `None` for a blank line.
    indent: Option<usize>,
    has_dash: bool,
}

/// Matches the tree against the formatted text, one event of the walk at a time.
#[derive(Default)]
struct Matcher {
    squeezed: Vec<char>,
    /// For each squeezed character, its byte offset in the formatted text.
    offsets: Vec<u32>,
    arguments: ArgumentNames,
    meanings: Vec<(Range<usize>, Meaning)>,
    mentions: Vec<(Range<usize>, String)>,
    lines: Vec<FormattedLine>,
    /// How much of the squeezed text has been matched.
    cursor: usize,
    /// How many of the tree's characters were not found since the last match. They widen the next
    /// search.
    unmatched: usize,
    places: Vec<Range<usize>>,
    /// For each part, whether its body is indented, so that it ends at a line no further in than
    /// its first.
    hangs: Vec<bool>,
    /// The parts that start with the next text that is found.
    starting: Vec<usize>,
    /// The parts that end before the next text that is found.
    ending: Vec<usize>,
}

impl Matcher {
    fn new(formatted: &str, body_end: usize) -> Self {
        let (mut squeezed, mut offsets) = (vec!['\0'; formatted.len()], vec![0; formatted.len()]);
        let (mut lines, mut line_start, mut length) = (Vec::new(), 0, 0);
        for line in formatted.split_terminator('\n').take(body_end) {
            let indent = line.bytes().position(|byte| byte != b' ');
            let margin = indent.unwrap_or(line.len());
            let has_dash = line[margin..].trim_start().starts_with(['-', '‐', '−']);
            lines.push(FormattedLine { start: length, indent, has_dash });
            // As in `squeeze`, what is not kept is overwritten.
            for (at, character) in line[margin..].char_indices() {
                (squeezed[length], offsets[length]) =
                    (character, (line_start + margin + at) as u32);
                length += usize::from(is_kept(character));
            }
            line_start += line.len() + 1;
        }
        squeezed.truncate(length);
        Self { squeezed, offsets, lines, ..Self::default() }
    }

    fn take(&mut self, event: WalkEvent<'_>) {
        match event {
            WalkEvent::Open(part) => {
                self.starting.push(self.places.len());
                self.places.push(0..0);
                self.hangs.push(!matches!(part.content, Content::Section(_)));
            }
            WalkEvent::Head(text) => {
                let matched = self.follow(text, true);
                if self.hangs.last() == Some(&true) {
                    self.meanings
                        .extend(self.bytes_of(matched.clone()).map(|bytes| (bytes, Meaning::Tag)));
                    self.interpret(text, matched, true);
                }
            }
            WalkEvent::Text(text) | WalkEvent::Synopsis(text) => {
                let matched = self.follow(text, false);
                self.interpret(text, matched, matches!(event, WalkEvent::Synopsis(_)));
            }
            WalkEvent::Cell(text) => self.unmatched += 2 * plain_text(text).len() + LABEL,
            WalkEvent::Close(index) if self.starting.last() == Some(&index) => {
                _ = self.starting.pop()
            }
            WalkEvent::Close(index) => {
                self.places[index].end = self.line_at(self.cursor.saturating_sub(1)) + 1;
                self.ending.push(index);
            }
        }
    }

    /// The bytes of the formatted text that some squeezed characters span.
    fn bytes_of(&self, squeezed: Range<usize>) -> Option<Range<usize>> {
        let last = squeezed.clone().next_back()?;
        let end = self.offsets[last] as usize + self.squeezed[last].len_utf8();
        Some(self.offsets[squeezed.start] as usize..end)
    }

    /// Records the options, arguments and mentions in the part of a text that was matched.
    fn interpret(&mut self, text: &[Inline], matched: Range<usize>, defines: bool) {
        let has_style = |inline: &Inline| matches!(inline, Inline::Text(run) if run.italic || run.role.is_some() || run.target.is_some());
        // What follows the last run that may mean something need not be counted.
        let text = &text[..text.iter().rposition(has_style).map_or(0, |last| last + 1)];
        let (mut arguments, mut at) = (std::mem::take(&mut self.arguments), matched.start);
        arguments.read(text, defines, |piece, meaning, anchor| {
            let end = at + piece.chars().filter(|&character| is_kept(character)).count();
            let bytes = self.bytes_of(at..end.min(matched.end));
            self.meanings.extend(bytes.clone().zip(meaning));
            self.mentions.extend(bytes.zip(anchor.map(String::from)));
            at = end;
        });
        self.arguments = arguments;
    }

    /// Finds a text, moves the cursor past it, and returns the squeezed characters that match.
    fn follow(&mut self, text: &[Inline], is_head: bool) -> Range<usize> {
        let text = plain_text(text);
        let wanted = squeeze(&text);
        let has_dash = text.trim_start().starts_with(['-', '‐', '−']);
        if wanted.is_empty() && !(is_head && has_dash) {
            return 0..0;
        }
        // On an ASCII or Latin-1 terminal other characters are spelled differently, so the ASCII
        // start is tried too.
        let ascii = wanted.iter().take(PROBE).take_while(|character| character.is_ascii()).count();
        let probes = [&wanted[..wanted.len().min(PROBE)], &wanted[..ascii]];
        let probes = &probes[..if ascii == 0 { 1 } else { 2 }];
        let as_head =
            probes.iter().filter(|_| is_head).find_map(|probe| self.find_head(probe, has_dash));
        let Some((line, start)) =
            as_head.or_else(|| probes.iter().find_map(|probe| self.find(probe)))
        else {
            self.unmatched += wanted.len();
            return 0..0;
        };
        self.end_parts(line);
        self.starting.drain(..).for_each(|index| self.places[index] = line..line + 1);
        let matched =
            self.squeezed[start..].iter().zip(&wanted).take_while(|(a, b)| a == b).count();
        (self.cursor, self.unmatched) = (start + matched, wanted.len() - matched);
        start..self.cursor
    }

    /// The end of the range of squeezed text in which the next text is looked for.
    fn reach(&self) -> usize {
        (self.cursor + 2 * self.unmatched.min(1 << 16) + SLACK).min(self.squeezed.len())
    }

    /// The next line that starts with `probe`, and its offset.
    fn find_head(&self, probe: &[char], has_dash: bool) -> Option<(usize, usize)> {
        let first = self.lines.partition_point(|line| line.start < self.cursor);
        let near = self
            .lines
            .iter()
            .enumerate()
            .skip(first)
            .take_while(|(_, line)| line.start <= self.reach());
        let mut heads = near.filter(|(_, line)| line.indent.is_some() && line.has_dash == has_dash);
        heads
            .find(|(_, line)| self.squeezed[line.start..].starts_with(probe))
            .map(|(number, line)| (number, line.start))
    }

    fn find(&self, probe: &[char]) -> Option<(usize, usize)> {
        let start =
            (self.cursor..self.reach()).find(|&at| self.squeezed[at..].starts_with(probe))?;
        Some((self.line_at(start), start))
    }

    fn line_at(&self, offset: usize) -> usize {
        self.lines.partition_point(|line| line.start <= offset).saturating_sub(1)
    }

    /// Extends the parts that are ending over lines that were not matched, up to the line `limit`.
    fn end_parts(&mut self, limit: usize) {
        for index in self.ending.drain(..) {
            let Range { start, end } = self.places[index];
            let Some(indent) = self.lines.get(start).map(|line| line.indent) else { continue };
            let is_outside = |line: &FormattedLine| {
                self.hangs[index] && line.indent.is_some() && line.indent <= indent
            };
            let after = (end..limit)
                .find(|&number| is_outside(&self.lines[number]))
                .unwrap_or(limit.max(end));
            let last = (start..after).rfind(|&number| self.lines[number].indent.is_some());
            self.places[index].end = last.unwrap_or(start) + 1;
        }
    }
}
