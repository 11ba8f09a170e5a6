//! A finding: one fault that the checker reports, with its place and its repair.

use std::fmt;
use std::ops::Range;

use crate::Rule;
use crate::fix::{Change, Edit};

/// How much a [`Finding`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Level {
    /// The page works, but could be written better.
    Style,
    /// Some formatter or indexer will get it wrong.
    Warning,
    /// Text is lost or garbled.
    Error,
}

impl Level {
    /// `style`, `warning` or `error`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Style => "style",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

/// A fault at one place in a page. It holds no control characters but the tabs of `source_line`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The name of the page or of a file that it includes.
    pub file: String,
    /// Counted from one.
    pub line: u32,
    /// In characters, counted from one.
    pub column: u32,
    /// How much it matters.
    pub level: Level,
    /// The name of the rule, such as `unclosed-block`.
    pub rule: &'static str,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub remedy: &'static str,
    /// The line, or the start of a very long one. It is empty for an included file.
    pub source_line: String,
    /// The bytes of `source_line` that are at fault.
    pub span: Range<usize>,
    pub(crate) edit: Option<Edit>,
    pub(crate) is_pedantic: bool,
    pub(crate) is_generated: bool,
}

/// What to do with the bytes that are at fault. All text is ASCII, which suits any encoding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Repair {
    Replace(String),
    Prepend(&'static str),
    Append(&'static str),
    RemoveLine,
}

impl Finding {
    /// The finding for a source that is no text.
    #[doc(hidden)]
    pub fn unreadable(file: &str, cause: &str) -> Self {
        Self::of_line(Rule::Unformattable, file, 1, cause)
    }

    pub(crate) fn of_line(rule: Rule, file: &str, line: u32, message: &str) -> Self {
        /// A page can make a name as long as it likes.
        const LONGEST: usize = 300;
        let clean = |text: &str, longest| {
            if text.len() <= longest && text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
                return text.to_owned();
            }
            text.chars().take(longest).map(|c| if c.is_control() { ' ' } else { c }).collect()
        };
        Self {
            file: clean(file, usize::MAX),
            line: line.max(1),
            column: 1,
            level: rule.level(),
            rule: rule.name(),
            message: clean(message, LONGEST),
            remedy: rule.remedy(),
            source_line: String::new(),
            span: 0..0,
            edit: None,
            is_pedantic: rule.is_pedantic(),
            is_generated: false,
        }
    }

    /// Whether `rman --lint --fix` repairs it.
    pub fn is_fixable(&self) -> bool {
        self.edit.is_some()
    }

    /// Whether only `rman --lint --pedantic` reports it: a reader would not notice it, or it repeats
    /// an earlier finding in a generated page.
    pub fn is_pedantic(&self) -> bool {
        self.is_pedantic
    }

    /// Whether the page says that a program generated it.
    pub fn is_generated(&self) -> bool {
        self.is_generated
    }

    /// The repair, as a change to `source_line`.
    #[doc(hidden)]
    pub fn change(&self) -> Option<&Change> {
        self.edit.as_ref().map(|edit| &edit.change)
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { file, line, column, level, message, rule, .. } = self;
        let origin = if self.is_generated { " (in a generated page)" } else { "" };
        write!(f, "{file}:{line}:{column}: {}: {message}{origin} [{rule}]", level.name())
    }
}
