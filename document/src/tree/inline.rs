//! The text within a block.

use std::fmt;

use super::Formula;

/// A piece of a line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "json",
    derive(serde::Serialize),
    serde(tag = "type", rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Inline {
    /// Text in one style.
    Text(Run),
    /// A reference to another page.
    #[non_exhaustive]
    Reference {
        /// The page's name, such as `ls`.
        name: String,
        /// Its section, such as `1`.
        section: String,
        /// What is shown.
        text: Vec<Inline>,
    },
    /// A link to an `http`, `https`, `ftp` or `mailto` address. Any other stays text.
    #[non_exhaustive]
    Link {
        /// The whole address.
        address: String,
        /// What is shown.
        text: Vec<Inline>,
    },
    /// An equation within a line.
    #[non_exhaustive]
    Equation {
        /// What it says.
        formula: Formula,
    },
    /// The end of a line.
    Break,
}

/// Text in one style. Styles do not nest, for in roff one font replaces another.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "json", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Run {
    /// Its characters, of which none is a control character.
    pub text: String,
    /// Whether it is bold.
    #[cfg_attr(feature = "json", serde(skip_serializing_if = "std::ops::Not::not"))]
    pub bold: bool,
    /// Whether it is italic.
    #[cfg_attr(feature = "json", serde(skip_serializing_if = "std::ops::Not::not"))]
    pub italic: bool,
    /// What kind of word it is, if the page says so.
    #[cfg_attr(feature = "json", serde(skip_serializing_if = "Option::is_none"))]
    pub role: Option<Role>,
    /// Whether it is raised or lowered.
    #[cfg_attr(feature = "json", serde(skip_serializing_if = "super::is_default"))]
    pub position: Position,
    /// Its size, beside that of the page's running text.
    #[cfg_attr(feature = "json", serde(skip_serializing_if = "super::is_default"))]
    pub size: Size,
    /// Its colour, if the page gives it one.
    #[cfg_attr(feature = "json", serde(skip_serializing_if = "super::is_default"))]
    pub color: Option<Color>,
    /// The anchor on this page that it links to: that of a heading, an entry or a footnote.
    #[cfg_attr(feature = "json", serde(skip_serializing_if = "super::is_default"))]
    pub target: Option<String>,
}

impl Run {
    /// Whether it is bold, is italic or has a role.
    pub(crate) fn has_font(&self) -> bool {
        self.bold || self.italic || self.role.is_some()
    }

    /// Some other text in the same style.
    pub(crate) fn with_text(&self, text: &str) -> Self {
        Self { text: text.into(), target: self.target.clone(), ..*self }
    }
}

/// Where a [`Run`] stands, relative to the baseline.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "json", derive(serde::Serialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Position {
    /// On the baseline.
    #[default]
    Baseline,
    /// Raised, and smaller whatever the run's [`Size`] is.
    Superscript,
    /// Lowered, and smaller whatever the run's [`Size`] is.
    Subscript,
}

/// The size of a [`Run`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "json", derive(serde::Serialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Size {
    /// That of running text.
    #[default]
    Normal,
    /// Smaller, as acronyms often are.
    Smaller,
    /// Larger.
    Larger,
}

/// A colour in sRGB. It is displayed, and written in JSON, as `#rrggbb`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Color {
    /// Its red part.
    pub red: u8,
    /// Its green part.
    pub green: u8,
    /// Its blue part.
    pub blue: u8,
}

impl From<[u8; 3]> for Color {
    fn from([red, green, blue]: [u8; 3]) -> Self {
        Self { red, green, blue }
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:02x}{:02x}{:02x}", self.red, self.green, self.blue)
    }
}

#[cfg(feature = "json")]
impl serde::Serialize for Color {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// What a word is. Only mdoc pages have roles other than [`Role::Code`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "json", derive(serde::Serialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Role {
    /// Text to be typed as it stands, or in a font of constant width.
    Code,
    /// An option.
    Flag,
    /// A name for something that the user supplies.
    Argument,
    /// The name of a program.
    Command,
    /// A subcommand or another fixed word.
    Keyword,
    /// The path of a file.
    Path,
    /// A variable of a program.
    Variable,
    /// A variable of the environment.
    Environment,
    /// A constant or an error code.
    Constant,
    /// The name of a function.
    Function,
    /// A data type.
    Type,
}

/// The characters of some inlines, without their styles and with a newline for each break.
pub fn plain_text(text: &[Inline]) -> String {
    let mut plain = String::with_capacity(64);
    append_plain(text, &mut plain);
    plain
}

fn append_plain(text: &[Inline], plain: &mut String) {
    for inline in text {
        match inline {
            Inline::Text(run) => plain.push_str(&run.text),
            Inline::Reference { text, .. } | Inline::Link { text, .. } => append_plain(text, plain),
            Inline::Equation { formula } => formula.append_plain(plain),
            Inline::Break => plain.push('\n'),
        }
    }
}
