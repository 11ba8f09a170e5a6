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
    /// The name of a variable or function.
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
    /// Words or spaces.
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
    pub(super) fn append_plain(&self, plain: &mut String) {
        let mut append = |sign: &str, part: &Self| {
            plain.push_str(sign);
            part.append_plain(plain);
        };
        match self {
            Self::Sequence { parts } => parts.iter().for_each(|part| append("", part)),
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
