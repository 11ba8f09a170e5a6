//! The arguments of a macro call.

use std::ops::Range;
use std::rc::Rc;

use rman_layout::Padded;

use super::copy::{Copied, is_kept};
use super::input::unshared;
use super::lexer::Lexer;
use super::{Interpreter, Name, Packages, Text, scan};

/// The arguments of a macro call, as copy mode leaves them: strings and registers have been
/// interpolated, and other escapes have not.
#[derive(Clone, Debug, Default)]
pub(crate) struct Args {
    /// The name that the macro was called by.
    pub(crate) name: Name,
    /// All arguments, each followed by one space, and then perhaps some padding.
    pub(super) text: Text,
    ranges: Vec<Range<usize>>,
    /// The start offsets of the arguments that were written in quotes.
    quoted: Vec<usize>,
    /// Whether copy mode changed nothing in the arguments, so that copying them again can be
    /// skipped.
    pub(crate) are_verbatim: bool,
    /// The number of arguments that `.shift` has removed.
    first: usize,
}

impl Args {
    pub(crate) fn new<'a>(name: Name, items: impl IntoIterator<Item = &'a [u8]>) -> Self {
        let (mut text, mut ranges) = (Vec::new(), Vec::new());
        for item in items {
            ranges.push(text.len()..text.len() + item.len());
            text.extend_from_slice(item);
            text.push(b' ');
        }
        Self {
            name,
            text: Rc::new(text),
            ranges,
            quoted: Vec::new(),
            are_verbatim: false,
            first: 0,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.ranges.len() - self.first
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// An argument, counted from zero. One that was not given is empty.
    pub(crate) fn get(&self, index: usize) -> &[u8] {
        &self.text[self.range(index)]
    }

    pub(super) fn is_quoted(&self, index: usize) -> bool {
        self.quoted.binary_search(&self.range(index).start).is_ok()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.len()).map(|index| self.get(index))
    }

    /// The arguments from `index` on, with spaces between them.
    pub(crate) fn joined_from(&self, index: usize) -> &[u8] {
        &self.text[self.range_from(index)]
    }

    pub(super) fn range(&self, index: usize) -> Range<usize> {
        self.ranges.get(self.first.saturating_add(index)).cloned().unwrap_or_default()
    }

    pub(super) fn range_from(&self, index: usize) -> Range<usize> {
        match self.ranges.get(self.first + index..).unwrap_or_default() {
            [] => 0..0,
            all @ [first, ..] => first.start..all[all.len() - 1].end,
        }
    }

    fn reset(&mut self, name: Name) -> &mut Self {
        (self.name, self.first) = (name, 0);
        self.ranges.clear();
        self.quoted.clear();
        self
    }

    pub(super) fn shift(&mut self, count: usize) {
        self.first += count.min(self.len());
    }
}

impl<P: Packages> Interpreter<'_, P> {
    /// Reads arguments up to `end`. That is a newline in a macro call, and `]` in
    /// `\*[name arguments]`.
    pub(super) fn read_args(&mut self, name: Name, end: u8) -> Box<Args> {
        let mut args = self.lexer.input.spare_args();
        let Args { text, ranges, quoted, are_verbatim, .. } = args.reset(name);
        let text = unshared(text);
        text.clear();
        if text.capacity() == 0 {
            text.reserve(256);
            ranges.reserve(16);
        }
        *are_verbatim = end == b'\n'
            && (self.lexer.read_bare_words(text, ranges)
                || self.lexer.read_plain_args(text, ranges, quoted));
        if !*are_verbatim {
            self.read_any_args(end, text, ranges, quoted);
        }
        scan::pad(text);
        args
    }

    #[cold]
    #[inline(never)]
    fn read_any_args(
        &mut self,
        end: u8,
        text: &mut Vec<u8>,
        ranges: &mut Vec<Range<usize>>,
        quoted: &mut Vec<usize>,
    ) {
        let mut next = self.copy();
        loop {
            while next == Copied::Byte(b' ') {
                next = self.copy();
            }
            let start = text.len();
            next = match next {
                Copied::End => break,
                Copied::Byte(byte) if byte == end => break,
                Copied::Byte(b'\n') => {
                    self.lexer.input.unread();
                    break;
                }
                Copied::Byte(b'"') => {
                    quoted.push(start);
                    self.read_quoted_arg(text)
                }
                _ => self.read_bare_arg(next, end, text),
            };
            ranges.push(start..text.len());
            text.push(b' ');
        }
    }

    /// Reads an unquoted argument that starts with `next`, and returns what follows it.
    fn read_bare_arg(&mut self, mut next: Copied, end: u8, text: &mut Vec<u8>) -> Copied {
        loop {
            match next {
                Copied::End | Copied::Byte(b' ' | b'\n') => return next,
                Copied::Byte(byte) if byte == end => return next,
                _ => next.append_to(text, self.lexer.escape),
            }
            if end == b'\n' {
                self.lexer.copy_run(b' ', text);
            }
            next = self.copy();
        }
    }

    /// Reads an argument after its opening quote, and returns what follows the closing one. `""`
    /// stands for one quote.
    fn read_quoted_arg(&mut self, text: &mut Vec<u8>) -> Copied {
        let level = self.lexer.input.level();
        loop {
            self.lexer.copy_run(b'"', text);
            let mut next = self.copy();
            if next == Copied::Byte(b'"')
                && (self.lexer.input.level() == level || self.lexer.input.is_compatible)
            {
                next = self.copy();
                if next != Copied::Byte(b'"') {
                    return next;
                }
            }
            match next {
                Copied::End | Copied::Byte(b'\n') => return next,
                _ => next.append_to(text, self.lexer.escape),
            }
        }
    }
}

impl Lexer {
    /// The fast path for a short line of words without quotes or escapes. Returns false, and reads
    /// nothing, for any other line.
    #[inline(always)]
    fn read_bare_words(&mut self, text: &mut Vec<u8>, ranges: &mut Vec<Range<usize>>) -> bool {
        let Some(mut line) = scan::bare_words(self.input.rest(), self.escape) else { return false };
        scan::append(text, Padded::new(line.bytes, line.length));
        text.push(b' ');
        let mut start = 0;
        while line.ends != 0 {
            let end = line.ends.trailing_zeros() as usize;
            ranges.push(start..end);
            (start, line.ends) = (end + 1, line.ends & (line.ends - 1));
        }
        self.input.skip(start);
        true
    }

    /// Reads leading arguments for as long as copy mode would not change them. Returns whether that
    /// was the whole line.
    #[inline(never)]
    fn read_plain_args(
        &mut self,
        text: &mut Vec<u8>,
        ranges: &mut Vec<Range<usize>>,
        quoted: &mut Vec<usize>,
    ) -> bool {
        let all = self.input.rest();
        let mut rest = all;
        let has_ended = loop {
            let (argument, stop) = match rest {
                [b'\n', after @ ..] => {
                    rest = after;
                    break true;
                }
                [b' ', after @ ..] => {
                    rest = after;
                    continue;
                }
                [b'"', after @ ..] => (after, b'"'),
                _ => (rest, b' '),
            };
            let mut length = 0;
            let after = loop {
                length += scan::copy_run(&argument[length..], self.escape, stop);
                match argument[length..] {
                    [first, kind, ..] if first == self.escape && is_kept(kind, first) => {
                        length += 2
                    }
                    _ => break &argument[length..],
                }
            };
            rest = match after {
                [b' ', after @ ..] | [b'"', b' ', after @ ..] => after,
                [b'\n', ..] => after,
                [b'"', b'\n', ..] => &after[1..],
                _ => break false,
            };
            if stop == b'"' {
                quoted.push(text.len());
            }
            ranges.push(text.len()..text.len() + length);
            scan::append(text, Padded::new(argument, length));
            text.push(b' ');
        };
        self.input.skip(all.len() - rest.len());
        has_ended
    }

    /// An empty argument list, which reuses the memory of an earlier one if it can.
    pub(super) fn empty_args(&mut self, name: Name) -> Box<Args> {
        let mut args = self.input.spare_args();
        args.reset(name);
        args
    }
}
