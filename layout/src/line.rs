//! The line that is being collected.

use crate::tabs::{Field, OpenTab};
use crate::{Columns, Node};

/// A partly collected output line.
#[derive(Debug, Default)]
pub struct Line {
    pub(crate) nodes: Vec<Node>,
    pub(crate) width: Columns,
    pub(crate) indent: Columns,
    /// The indent that a later line would have had when this one began.
    pub(crate) hang: Columns,
    /// The room between the indent and the right margin.
    pub(crate) room: Columns,
    /// Where the current input line began, which tab stops count from.
    pub(crate) input_start: Columns,
    /// Whether spaces are dropped, as they are after a line was filled.
    pub(crate) discarding: bool,
    /// Whether `\c` has ended the text of this input line.
    pub(crate) interrupted: bool,
    /// Whether the last input line ended with `\c`.
    pub(crate) continued: bool,
    /// Whether `\p` asks for a break at the next space.
    pub(crate) spread: bool,
    /// Whether it is only measured or copied, and so never broken or set.
    pub(crate) scratch: bool,
    /// How many leading nodes are known to hold no place for a break.
    pub(crate) unbreakable: usize,
    pub(crate) tab: Option<OpenTab>,
    pub(crate) field: Option<Field>,
}

impl Line {
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty() && self.tab.is_none()
    }

    /// Whether a space that is added now would be dropped, or would widen another.
    pub fn is_between_words(&self) -> bool {
        self.nodes.last().is_none_or(|last| last.is_gap())
    }

    pub fn is_scratch(&self) -> bool {
        self.scratch
    }

    pub fn width(&self) -> Columns {
        self.width
    }

    /// How far the text is from the place where the input line began.
    pub fn input_position(&self) -> Columns {
        self.width - self.input_start
    }

    /// The indent that the line will have, if it has begun.
    pub fn indent(&self) -> Option<Columns> {
        (!self.nodes.is_empty()).then_some(self.indent)
    }

    /// Whether the last input line ended with `\c`.
    pub fn is_continued(&self) -> bool {
        self.continued
    }

    /// Whether words and spaces are simply added.
    pub(crate) fn takes_any_text(&self) -> bool {
        !(self.interrupted || self.spread || self.is_rigid())
    }

    pub(crate) fn ends_with_word(&self) -> bool {
        self.nodes.last().is_some_and(|last| last.ends_word())
    }

    /// Whether spaces keep their width, as they do in a field and after an aligning tab.
    pub(crate) fn is_rigid(&self) -> bool {
        self.tab.is_some() || self.field.is_some()
    }
}
