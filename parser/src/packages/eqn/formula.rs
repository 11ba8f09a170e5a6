//! An equation as it was read.

use std::rc::Rc;

use super::parameters::Parameters;

/// What a part of an equation is, as far as the space around it goes.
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

/// What lines an equation up with an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tab {
    Mark,
    Lineup,
}

pub(super) type Part = Box<Formula>;

/// Text is roff text, and distances are in hundredths of an em.
#[derive(Clone, Debug)]
pub(super) enum Formula {
    /// A letter is in the font around it, and any other character is upright.
    Character {
        text: String,
        class: Class,
        is_letter: bool,
    },
    /// Text that is set as a whole, in the font around it.
    Text(String),
    /// `~` if it is full, and else `^`.
    Space {
        is_full: bool,
    },
    Tab(Tab),
    /// The characters of a word, or what braces enclose.
    Row(Vec<Formula>),
    Classed(Class, Part),
    InFont(String, Part),
    /// With the argument of `size`.
    Sized(#[expect(dead_code, reason = "a terminal has one size")] String, Part),
    Fat(Part),
    Prime(Part),
    Scripts {
        base: Part,
        below: Option<Part>,
        above: Option<Part>,
    },
    Limits {
        base: Part,
        below: Option<Part>,
        above: Option<Part>,
    },
    Fraction {
        above: Part,
        below: Part,
        is_small: bool,
    },
    Root(Part),
    Accent {
        base: Part,
        accent: Part,
        is_below: bool,
    },
    Bar {
        base: Part,
        is_below: bool,
    },
    Moved {
        base: Part,
        right: i32,
        up: i32,
    },
    Centred(Part),
    Pile(Stack),
    Matrix(Vec<Stack>),
    /// Either fence may be empty.
    Fenced {
        left: String,
        base: Part,
        right: String,
    },
    /// With the name of the macro that draws it.
    Special(String, Part),
}

impl Formula {
    /// A row, or its only item.
    pub fn row(mut items: Vec<Self>) -> Self {
        if items.len() == 1 { items.remove(0) } else { Self::Row(items) }
    }
}

/// A formula, and what commands had set when it ended.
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
