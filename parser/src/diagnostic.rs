//! What the formatter has to say about a page.

use std::fmt;

macro_rules! categories {
    ($($(#[$doc:meta])* $variant:ident $name:literal,)*) => {
        /// A kind of warning. The kinds and their names are groff's.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Category {
            $($(#[$doc])* $variant,)*
        }

        impl Category {
            /// Every category.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// The name that `--warnings` knows the category by.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

categories! {
    /// A special character does not exist.
    Char "char",
    /// A numeric expression is invalid.
    Number "number",
    /// A line cannot be broken within the margin.
    Break "break",
    /// A closing delimiter is missing.
    Delim "delim",
    /// An `.el` has no `.ie`.
    El "el",
    /// A value is out of range.
    Range "range",
    /// A request, macro, table or equation is malformed, or is not allowed.
    Syntax "syntax",
    /// A diversion is ended that was never begun, or the reverse.
    Di "di",
    /// A macro or string is not defined.
    Mac "mac",
    /// A register is not defined.
    Reg "reg",
    /// An argument is missing.
    Missing "missing",
    /// An escape sequence is unknown or incomplete.
    Escape "escape",
    /// A font does not exist.
    Font "font",
    /// A colour does not exist.
    Color "color",
    /// A file cannot be included.
    File "file",
}

impl Category {
    /// The category that has this name.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|category| category.name() == name)
    }
}

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The page has a fault that formatting went past.
    Warning(Category),
    /// Formatting stopped here.
    Error,
    /// The page itself wrote this, with `.tm`.
    Message,
}

/// A message about one place in a page. It holds no control characters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The name of the page or of a file that it includes.
    pub file: String,
    /// The line, counted from one; zero if the message is about the whole file.
    pub line: u32,
    /// How much it matters.
    pub severity: Severity,
    /// What is wrong.
    pub message: String,
    /// Whether text is missing because of it, as after an error or a `.so` that failed.
    pub loses_text: bool,
    /// Whether a lesser part may be missing or garbled, such as a table's cell or a letter.
    #[doc(hidden)]
    pub drops_text: bool,
}

impl Diagnostic {
    /// Longer messages and names are cut, for a page can make them as long as it likes.
    const MAX_CHARS: usize = 1000;

    #[doc(hidden)]
    pub fn new(file: &str, line: u32, severity: Severity, message: &str) -> Self {
        let visible = |character: char| match character {
            '\t' => ' ',
            _ if character.is_control() => char::REPLACEMENT_CHARACTER,
            _ => character,
        };
        let clean = |text: &str| text.chars().take(Self::MAX_CHARS).map(visible).collect();
        Self {
            file: clean(file),
            line,
            severity,
            message: clean(message),
            loses_text: severity == Severity::Error,
            drops_text: false,
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { file, line, severity, message, .. } = self;
        let place = if *line == 0 { String::new() } else { format!(":{line}") };
        match severity {
            Severity::Warning(_) => write!(f, "{file}{place}: warning: {message}"),
            Severity::Error => write!(f, "{file}{place}: {message}"),
            Severity::Message => f.write_str(message),
        }
    }
}
