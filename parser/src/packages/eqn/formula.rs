//! An equation as it was read.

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

#[derive(Clone, Debug)]
pub(super) struct Stack {
    pub alignment: Justification,
    pub rows: Vec<Formula>,
}

pub(super) type Part = Box<Formula>;

/// Text is roff text, and distances are in hundredths of an em.
#[derive(Clone, Debug)]
pub(super) enum Formula {
    Text { text: String, font: String, class: Class },
    Space(i32),
    Row(Vec<Formula>),
    Classed(Class, Part),
    Scripts { base: Part, below: Option<Part>, above: Option<Part> },
    Limits { base: Part, below: Option<Part>, above: Option<Part> },
    Fraction { above: Part, below: Part, is_small: bool },
    Root(Part),
    Accent { base: Part, accent: Part, is_below: bool },
    Bar { base: Part, is_below: bool },
    Moved { base: Part, right: i32, up: i32 },
    Centred(Part),
    Fat(Part),
    Pile(Stack),
    Matrix(Vec<Stack>),
    Fenced { left: String, base: Part, right: String },
}

impl Formula {
    /// A row, or its only item.
    pub fn row(mut items: Vec<Self>) -> Self {
        if items.len() == 1 { items.remove(0) } else { Self::Row(items) }
    }
}
