//! The pending line: text that has been collected and not yet set.

use crate::tabs::{Field, OpenTab};
use crate::{Columns, Node};

/// A partly collected output line.
#[derive(Debug, Default)]
pub struct Line {
    pub(crate) nodes: Vec<Node>,
    pub(crate) width: Columns,
    pub(crate) indent: Columns,
    /// The hanging indent: the indent that was in force for later lines when this one began.
    pub(crate) hang: Columns,
    /// While recording, the line of the source that its text started on.
    pub(crate) source_line: u32,
    /// The room between the indent and the right margin.
    pub(crate) room: Columns,
    /// The position at which the current input line began. Tab stops are measured from it.
    pub(crate) input_start: Columns,
    /// Whether leading spaces are dropped, as they are right after filling has broken a line.
    pub(crate) discarding: bool,
    /// Whether `\c` has ended the text of this input line.
    pub(crate) interrupted: bool,
    /// Whether the last input line ended with `\c`.
    pub(crate) continued: bool,
    /// Whether `\p` asks for a break at the next space.
    pub(crate) spread: bool,
    /// Whether this is a scratch line, which is only measured or copied, and never broken or set.
    pub(crate) scratch: bool,
    /// The number of leading nodes that are known to hold no break, and need not be searched again.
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

    /// Whether no `\c`, `\p`, aligning tab or field is in effect, so that text can simply be
    /// appended.
    pub(crate) fn is_ordinary(&self) -> bool {
        !(self.interrupted || self.spread || self.is_in_tab_or_field())
    }

    pub(crate) fn ends_with_word(&self) -> bool {
        self.nodes.last().is_some_and(|last| last.ends_word())
    }

    /// Whether text is being collected for a field or for a right or centring tab. Spaces there
    /// neither stretch nor break.
    pub(crate) fn is_in_tab_or_field(&self) -> bool {
        self.tab.is_some() || self.field.is_some()
    }
}
