//! Equations.

/// An equation, or a part of one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "json",
    derive(serde::Serialize),
    serde(tag = "type", rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Formula {
    /// Parts side by side.
    Sequence {
        /// From left to right.
        parts: Vec<Formula>,
    },
    /// Parts side by side, whose letters and digits are in another font than the usual one.
    // In JSON it is a sequence, so that a reader that knows no fonts keeps the parts.
    #[cfg_attr(feature = "json", serde(rename = "sequence"))]
    #[non_exhaustive]
    Styled {
        /// Whether they are bold.
        bold: bool,
        /// Whether they are italic.
        italic: bool,
        /// From left to right.
        parts: Vec<Formula>,
    },
    /// A name. One letter is a variable, which is italic. A longer name is a function, such as
    /// `sin`, which is upright.
    Name {
        /// Its letters.
        text: String,
    },
    /// A number.
    Number {
        /// Its digits.
        text: String,
    },
    /// An operator, a relation, a bracket or an accent.
    Operator {
        /// Its sign.
        text: String,
    },
    /// Upright words, or spaces.
    Text {
        /// Its characters.
        text: String,
    },
    /// A fraction.
    Fraction {
        /// What stands above the bar.
        numerator: Box<Formula>,
        /// What stands below it.
        denominator: Box<Formula>,
    },
    /// A square root.
    Root {
        /// What it is the root of.
        base: Box<Formula>,
    },
    /// Something with a subscript, a superscript or both.
    Scripts {
        /// What they belong to.
        base: Box<Formula>,
        /// The subscript.
        below: Option<Box<Formula>>,
        /// The superscript.
        above: Option<Box<Formula>>,
    },
    /// Something with limits or accents straight below or above it.
    Limits {
        /// What they belong to.
        base: Box<Formula>,
        /// What stands below it.
        below: Option<Box<Formula>>,
        /// What stands above it.
        above: Option<Box<Formula>>,
    },
    /// A matrix, or with one column a pile.
    Matrix {
        /// The cells of each row.
        rows: Vec<Vec<Formula>>,
    },
}

impl Formula {
    #[doc(hidden)]
    pub fn styled(bold: bool, italic: bool, parts: Vec<Self>) -> Self {
        Self::Styled { bold, italic, parts }
    }

    /// Whether this is the name of a function, perhaps with scripts or limits. A thin space sets it
    /// apart from its neighbours.
    pub fn is_function(&self) -> bool {
        match self {
            Self::Name { text } => text.chars().nth(1).is_some(),
            Self::Scripts { base, .. } | Self::Limits { base, .. } => base.is_function(),
            _ => false,
        }
    }

    /// The equation on one line, such as `x^2/2`.
    pub fn to_plain(&self) -> String {
        let mut plain = String::new();
        self.append_plain(&mut plain);
        plain
    }

    pub(super) fn append_plain(&self, plain: &mut String) {
        let mut append = |sign: &str, part: &Self| {
            plain.push_str(sign);
            part.append_plain(plain);
        };
        match self {
            Self::Sequence { parts } | Self::Styled { parts, .. } => {
                let mut space = "";
                for part in parts {
                    append(space, part);
                    space = if part.is_function() { " " } else { "" };
                }
            }
            Self::Name { text }
            | Self::Number { text }
            | Self::Operator { text }
            | Self::Text { text } => plain.push_str(text),
            Self::Fraction { numerator, denominator } => {
                append("", numerator);
                append("/", denominator);
            }
            Self::Root { base } => append("√", base),
            Self::Scripts { base, below, above } | Self::Limits { base, below, above } => {
                append("", base);
                below.iter().for_each(|below| append("_", below));
                above.iter().for_each(|above| append("^", above));
            }
            Self::Matrix { rows } => rows.iter().flatten().for_each(|cell| append(" ", cell)),
        }
    }
}
