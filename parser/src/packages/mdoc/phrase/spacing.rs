//! The kinds of word, and the spaces that they get.

use std::ops::Range;

use crate::packages::Roff;
use crate::packages::mdoc::callable::{self, Handler, MacroRole};
use crate::packages::mdoc::warn_of_unknown;
use crate::roff::Args;

/// How words are spaced. `.Sm off` removes the spaces, and `.Bk` makes them unbreakable.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::packages::mdoc) struct Spacing {
    pub is_off: bool,
    pub keeps: bool,
    /// Whether a list's tag was the last thing set. `.Sm on` adds no space after a tag.
    pub follows_tag: bool,
}

impl Spacing {
    pub fn gap(self) -> Gap {
        match self {
            Self { is_off: true, .. } => Gap::None,
            Self { keeps: true, .. } => Gap::Unbreakable,
            _ => Gap::Breakable,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::packages::mdoc) enum Gap {
    None,
    Breakable,
    Unbreakable,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::packages::mdoc) enum WordKind {
    Text,
    /// `(` or `[`
    Opening,
    /// Any other punctuation, or the end of an enclosure.
    Closing,
    Macro(MacroRole, Handler),
}

impl WordKind {
    pub fn of(word: &[u8]) -> Self {
        match word {
            [_, _, _, _, ..] => Self::Text,
            [b'(' | b'['] => Self::Opening,
            [b'.' | b',' | b':' | b';' | b')' | b']' | b'?' | b'!'] => Self::Closing,
            _ => callable::find(word).map_or(Self::Text, |(role, run)| Self::Macro(role, run)),
        }
    }

    pub(super) fn joins_left(self) -> bool {
        matches!(
            self,
            Self::Closing
                | Self::Macro(MacroRole::Closer | MacroRole::Joiner | MacroRole::NoSpace, _)
        )
    }

    pub(super) fn joins_right(self) -> bool {
        !matches!(self, Self::Text | Self::Closing | Self::Macro(MacroRole::Closer, _))
    }
}

#[derive(Clone, Debug)]
pub(in crate::packages::mdoc) struct Word {
    pub text: Range<usize>,
    pub kind: WordKind,
    /// The space after it.
    pub gap: Gap,
}

/// `.Bk`: keeps the words of each following macro line on one output line, until `.Ek`.
pub(in crate::packages::mdoc) fn begin_keep(roff: &mut Roff, args: &Args) {
    match args.get(0) {
        b"" | b"-words" => roff.mdoc_mut().spacing.keeps = true,
        other => warn_of_unknown(roff, "kind of keep", other),
    }
}
