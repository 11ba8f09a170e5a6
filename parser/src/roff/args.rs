//! The arguments of a macro call.

use std::ops::Range;
use std::rc::Rc;

use super::copy::Copied;
use super::{Interpreter, Name, Text, scan};

/// Arguments as copy mode leaves them: strings and registers are in, other escapes are not.
#[derive(Clone, Debug, Default)]
pub(crate) struct Args {
    /// The name that the macro was called by.
    pub(crate) name: Name,
    /// All of them, with a space between each two.
    pub(crate) text: Text,
    ranges: Vec<Range<usize>>,
    /// How many have been shifted out.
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
        Self { name, text: Rc::new(text), ranges, first: 0 }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.ranges.len() - self.first
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// An argument, counted from zero. One that was not given is empty.
    #[inline]
    pub(crate) fn get(&self, index: usize) -> &[u8] {
        &self.text[self.range(index)]
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.len()).map(|index| self.get(index))
    }

    /// The arguments from `index` on, with spaces between them.
    pub(crate) fn joined_from(&self, index: usize) -> &[u8] {
        &self.text[self.range_from(index)]
    }

    #[inline]
    pub(crate) fn range(&self, index: usize) -> Range<usize> {
        self.ranges.get(self.first.saturating_add(index)).cloned().unwrap_or_default()
    }

    pub(super) fn range_from(&self, index: usize) -> Range<usize> {
        match self.ranges.get(self.first + index..).unwrap_or_default() {
            [] => 0..0,
            all @ [first, ..] => first.start..all[all.len() - 1].end,
        }
    }

    pub(super) fn shift(&mut self, count: usize) {
        self.first += count.min(self.len());
    }
}

impl Interpreter<'_> {
    /// Reads arguments up to `end`, which is a newline, or `]` in a string's brackets.
    pub(super) fn read_args(&mut self, name: Name, end: u8) -> Args {
        let mut args = self.empty_args(name);
        let text = Rc::make_mut(&mut args.text);
        if end == b'\n' && self.read_plain_args(text, &mut args.ranges) {
            return args;
        }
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
                    self.input.unread();
                    break;
                }
                Copied::Byte(b'"') => self.read_quoted_arg(text),
                _ => self.read_bare_arg(next, end, text),
            };
            args.ranges.push(start..text.len());
            text.push(b' ');
        }
        args
    }

    /// Takes the leading arguments that need no closer look, and says whether the line has ended.
    #[inline]
    fn read_plain_args(&mut self, text: &mut Vec<u8>, ranges: &mut Vec<Range<usize>>) -> bool {
        let rest = self.input.rest();
        let (mut start, mut has_ended) = (0, false);
        while !has_ended {
            let end = start + scan::copy_run(&rest[start..], self.escape, b' ');
            match rest.get(end) {
                Some(&after @ (b' ' | b'\n')) if end > start && rest[start] != b'"' => {
                    has_ended = after == b'\n'
                }
                _ => break,
            }
            ranges.push(start..end);
            start = end + 1;
        }
        text.extend_from_slice(&rest[..start]);
        if let Some(last) = text.last_mut() {
            *last = b' ';
        }
        self.input.skip(start);
        has_ended
    }

    /// No arguments, in the memory of earlier ones if there is any to spare.
    #[inline]
    pub(super) fn empty_args(&mut self, name: Name) -> Args {
        let mut args = self.input.spare_args();
        Rc::make_mut(&mut args.text).clear();
        args.ranges.clear();
        Args { name, first: 0, ..args }
    }

    /// Returns what follows the argument.
    #[inline]
    fn read_bare_arg(&mut self, mut next: Copied, end: u8, text: &mut Vec<u8>) -> Copied {
        loop {
            match next {
                Copied::End | Copied::Byte(b' ' | b'\n') => return next,
                Copied::Byte(byte) if byte == end => return next,
                _ => next.append_to(text, self.escape),
            }
            if end == b'\n' {
                self.copy_run(b' ', text);
            }
            next = self.copy();
        }
    }

    /// Returns what follows the closing quote.
    fn read_quoted_arg(&mut self, text: &mut Vec<u8>) -> Copied {
        let level = self.input.level();
        loop {
            self.copy_run(b'"', text);
            let mut next = self.copy();
            if next == Copied::Byte(b'"') && self.input.level() == level {
                next = self.copy();
                if next != Copied::Byte(b'"') {
                    return next;
                }
            }
            match next {
                Copied::End | Copied::Byte(b'\n') => return next,
                _ => next.append_to(text, self.escape),
            }
        }
    }

    /// Copies the bytes before `stop` that copy mode has no need to look at.
    #[inline]
    pub(super) fn copy_run(&mut self, stop: u8, text: &mut Vec<u8>) {
        let rest = self.input.rest();
        let run = scan::copy_run(rest, self.escape, stop);
        text.extend_from_slice(&rest[..run]);
        self.input.skip(run);
    }
}
