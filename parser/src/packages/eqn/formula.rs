//! The syntax tree of an equation.

use std::rc::Rc;

use super::parameters::Parameters;

/// The class of a part of an equation, which decides the space around it. These are TeX's classes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Ordinary,
    Operator,
    Binary,
    Relation,
    Opening,
    Closing,
    Punctuation,
    Inner,
    Suppress,
}

impl Class {
    pub fn from_name(name: &str) -> Self {
        match name {
            "operator" => Self::Operator,
            "binary" => Self::Binary,
            "relation" => Self::Relation,
            "opening" => Self::Opening,
            "closing" => Self::Closing,
            "punctuation" => Self::Punctuation,
            "inner" => Self::Inner,
            "suppress" => Self::Suppress,
            _ => Self::Ordinary,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Justification {
    Left,
    Centre,
    Right,
}

/// A pile, or a column of a matrix.
#[derive(Clone, Debug)]
pub(super) struct Stack {
    pub alignment: Justification,
    /// Extra space between the rows.
    pub gap: i32,
    pub rows: Vec<Formula>,
}

/// `mark` remembers a horizontal position, and `lineup` aligns a later equation with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum AlignmentPoint {
    Mark,
    Lineup,
}

pub(super) type Subformula = Box<Formula>;

/// An equation or a part of one. Its strings are roff text, and its distances are in hundredths of
/// an em.
#[derive(Clone, Debug)]
pub(super) enum Formula {
    /// One character. A letter is set in the surrounding font, and any other character upright.
    Character {
        text: String,
        class: Class,
        is_letter: bool,
    },
    /// Text that is set as a whole, in the font around it.
    Text(String),
    /// An explicit space: `~` is a full one, and `^` a half one.
    Space {
        is_full: bool,
    },
    AlignmentPoint(AlignmentPoint),
    /// The characters of a word, or what braces enclose.
    Row(Vec<Formula>),
    Classed(Class, Subformula),
    InFont(String, Subformula),
    /// A part with a type size. The string is the argument of `size`.
    Sized(#[expect(dead_code, reason = "a terminal has one size")] String, Subformula),
    Fat(Subformula),
    Prime(Subformula),
    Scripts {
        base: Subformula,
        below: Option<Subformula>,
        above: Option<Subformula>,
    },
    Limits {
        base: Subformula,
        below: Option<Subformula>,
        above: Option<Subformula>,
    },
    Fraction {
        above: Subformula,
        below: Subformula,
        is_small: bool,
    },
    Root(Subformula),
    Accent {
        base: Subformula,
        accent: Subformula,
        is_below: bool,
    },
    Bar {
        base: Subformula,
        is_below: bool,
    },
    Moved {
        base: Subformula,
        right: i32,
        up: i32,
    },
    Centred(Subformula),
    Pile(Stack),
    Matrix(Vec<Stack>),
    /// A part between large brackets, from `left` and `right`. Either bracket may be empty.
    Fenced {
        left: String,
        base: Subformula,
        right: String,
    },
    /// A part that one of the page's macros draws. The string is the macro's name.
    Special(String, Subformula),
}

impl Formula {
    /// A row, or its only item.
    pub fn row(mut items: Vec<Self>) -> Self {
        if items.len() == 1 { items.remove(0) } else { Self::Row(items) }
    }
}

/// A formula, together with the settings that were in force at its end.
#[derive(Debug)]
pub(super) struct Equation {
    pub formula: Formula,
    pub fonts: Rc<Typefaces>,
    pub parameters: Rc<Parameters>,
    /// What `space` asked for above it and below it.
    pub space: [Option<i32>; 2],
}

/// The names of the fonts that `italic`, `roman` and `bold` stand for.
#[derive(Clone, Debug)]
pub(super) struct Typefaces {
    pub italic: String,
    pub roman: String,
    pub bold: String,
}

impl Default for Typefaces {
    fn default() -> Self {
        Self { italic: "I".into(), roman: "R".into(), bold: "B".into() }
    }
}
