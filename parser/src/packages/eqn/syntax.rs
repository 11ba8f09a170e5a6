//! The structure of an equation.

use std::iter::Peekable;
use std::vec;

use super::lexer::{self, Settings, Token};

/// How deeply the parts of an equation may nest.
const MAX_DEPTH: usize = 100;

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

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Alignment {
    Left,
    Centre,
    Right,
}

pub(super) struct Column {
    pub alignment: Alignment,
    pub rows: Vec<Formula>,
}

type Part = Box<Formula>;

/// Distances are in hundredths of an em.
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
    Pile(Column),
    Matrix(Vec<Column>),
    Fenced { left: String, base: Part, right: String },
}

type Parsed = Result<Formula, String>;

/// Parses an equation. It is `None` if there are only commands.
pub(super) fn parse(equation: &str, settings: &mut Settings) -> Result<Option<Formula>, String> {
    let tokens = lexer::tokens(equation, settings)?;
    if tokens.is_empty() {
        return Ok(None);
    }
    let mut parser =
        Parser { tokens: tokens.into_iter().peekable(), settings, font: None, depth: 0 };
    let formula = parser.row()?;
    match parser.tokens.next() {
        None => Ok(Some(formula)),
        Some(token) => Err(format!("unexpected '{}'", token.into_text())),
    }
}

struct Parser<'a> {
    tokens: Peekable<vec::IntoIter<Token>>,
    settings: &'a Settings,
    /// The font that an enclosing `roman`, `bold`, `italic` or `font` chose.
    font: Option<String>,
    depth: usize,
}

impl Parser<'_> {
    fn next_word(&mut self) -> &str {
        if let Some(Token::Word(word)) = self.tokens.peek() { word } else { "" }
    }

    fn accept(&mut self, keyword: &str) -> bool {
        self.tokens.next_if(|token| matches!(token, Token::Word(word) if word == keyword)).is_some()
    }

    fn expect(&mut self, keyword: &str) -> Result<(), String> {
        if self.accept(keyword) { Ok(()) } else { Err(format!("'{keyword}' is missing")) }
    }

    fn operand(&mut self) -> Result<String, String> {
        self.tokens.next().map(Token::into_text).ok_or("an argument is missing".into())
    }

    fn deepen(&mut self) -> Result<(), String> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            Err(format!("parts are nested over {MAX_DEPTH} deep"))
        } else {
            Ok(())
        }
    }

    fn part(&mut self, rule: fn(&mut Self) -> Parsed) -> Result<Part, String> {
        let depth = self.depth;
        self.deepen()?;
        let formula = rule(self)?;
        self.depth = depth;
        Ok(Box::new(formula))
    }

    fn part_after(
        &mut self,
        keyword: &str,
        rule: fn(&mut Self) -> Parsed,
    ) -> Result<Option<Part>, String> {
        self.accept(keyword).then(|| self.part(rule)).transpose()
    }

    // The rules follow, from the one that binds least.

    fn row(&mut self) -> Parsed {
        let mut items = Vec::new();
        while self.tokens.peek().is_some() && !matches!(self.next_word(), "}" | "above" | "right") {
            if !self.accept("mark") && !self.accept("lineup") {
                match *self.part(Self::limits)? {
                    Formula::Row(inner) => items.extend(inner),
                    item => items.push(item),
                }
            }
        }
        Ok(if items.len() == 1 { items.remove(0) } else { Formula::Row(items) })
    }

    fn limits(&mut self) -> Parsed {
        let base = self.fraction()?;
        let below = self.part_after("from", Self::fraction)?;
        Ok(match (below, self.part_after("to", Self::limits)?) {
            (None, None) => base,
            (below, above) => Formula::Limits { base: base.into(), below, above },
        })
    }

    fn fraction(&mut self) -> Parsed {
        let mut formula = self.root()?;
        while matches!(self.next_word(), "over" | "smallover") {
            self.deepen()?;
            let is_small = self.operand()? == "smallover";
            formula = Formula::Fraction {
                above: formula.into(),
                below: self.part(Self::root)?,
                is_small,
            };
        }
        Ok(formula)
    }

    fn root(&mut self) -> Parsed {
        self.part_after("sqrt", Self::root)?
            .map_or_else(|| self.scripts(), |base| Ok(Formula::Root(base)))
    }

    fn scripts(&mut self) -> Parsed {
        let base = self.decorated()?;
        let below = self.part_after("sub", Self::subscript)?;
        Ok(match (below, self.part_after("sup", Self::root)?) {
            (None, None) => base,
            (below, above) => Formula::Scripts { base: base.into(), below, above },
        })
    }

    /// A subscript leaves the `sup` after it to its base, unless it has a subscript of its own.
    fn subscript(&mut self) -> Parsed {
        let base = self.decorated()?;
        let Some(below) = self.part_after("sub", Self::subscript)? else { return Ok(base) };
        let above = self.part_after("sup", Self::root)?;
        Ok(Formula::Scripts { base: base.into(), below: Some(below), above })
    }

    fn decorated(&mut self) -> Parsed {
        let mut formula = self.primary()?;
        while matches!(self.next_word(), "bar" | "under" | "accent" | "uaccent" | "opprime") {
            self.deepen()?;
            let keyword = self.operand()?;
            let (base, is_below) = (Box::new(formula), keyword.starts_with('u'));
            formula = match keyword.as_str() {
                "bar" | "under" => Formula::Bar { base, is_below },
                "opprime" => Formula::Row(vec![*base, self.split("'")]),
                _ => Formula::Accent { base, accent: self.part(Self::primary)?, is_below },
            };
        }
        Ok(formula)
    }

    fn primary(&mut self) -> Parsed {
        let word = match self.tokens.next().ok_or("an operand is missing")? {
            Token::Quoted(text) => return Ok(self.text(text, Class::Ordinary, true)),
            Token::Word(word) => word,
        };
        Ok(match word.as_str() {
            "{" => {
                let group = self.row()?;
                self.expect("}")?;
                group
            }
            "~" => Formula::Space(28),
            "^" => Formula::Space(17),
            "\t" => self.text(word, Class::Suppress, true),
            "split" => self.operand().map(|text| self.split(&text))?,
            "nosplit" => self.operand().map(|text| self.text(text, Class::Ordinary, true))?,
            "roman" => self.in_font(self.settings.roman.clone())?,
            "italic" => self.in_font(self.settings.italic.clone())?,
            "bold" => self.in_font(self.settings.bold.clone())?,
            "font" => self.operand().and_then(|font| self.in_font(font))?,
            "big" => *self.part(Self::decorated)?,
            "size" | "special" => *self.operand().and_then(|_| self.part(Self::decorated))?,
            "fat" => Formula::Fat(self.part(Self::decorated)?),
            "vcenter" => Formula::Centred(self.part(Self::decorated)?),
            "type" => {
                Formula::Classed(Class::from_name(&self.operand()?), self.part(Self::decorated)?)
            }
            "fwd" => self.moved(1, 0)?,
            "back" => self.moved(-1, 0)?,
            "up" => self.moved(0, 1)?,
            "down" => self.moved(0, -1)?,
            "pile" | "cpile" | "lpile" | "rpile" => Formula::Pile(self.column(&word)?),
            "matrix" => self.matrix()?,
            "left" => {
                let (left, base) = (self.operand()?, self.part(Self::row)?);
                let right = if self.accept("right") { self.operand()? } else { String::new() };
                Formula::Fenced { left, base, right }
            }
            "}" | "above" | "right" | "sub" | "sup" | "over" | "smallover" | "from" | "to"
            | "bar" | "under" | "accent" | "uaccent" => return Err(format!("unexpected '{word}'")),
            _ => self.split(&word),
        })
    }

    fn text(&self, text: String, class: Class, is_letter: bool) -> Formula {
        let usual = if is_letter { &self.settings.italic } else { &self.settings.roman };
        Formula::Text { text, font: self.font.as_ref().unwrap_or(usual).clone(), class }
    }

    fn split(&self, word: &str) -> Formula {
        let set = |character: String| {
            let (class, is_letter) = self.settings.classify(&character);
            self.text(character, class, is_letter)
        };
        let mut items: Vec<_> = lexer::characters(word).map(set).collect();
        if items.len() == 1 { items.remove(0) } else { Formula::Row(items) }
    }

    fn in_font(&mut self, font: String) -> Parsed {
        let outer = self.font.replace(font);
        let formula = self.part(Self::decorated)?;
        self.font = outer;
        Ok(*formula)
    }

    fn moved(&mut self, right: i32, up: i32) -> Parsed {
        let number = self.operand()?;
        let distance =
            number.parse::<i16>().map_err(|_| format!("'{number}' is not a distance"))?;
        let distance = i32::from(distance);
        Ok(Formula::Moved {
            base: self.part(Self::decorated)?,
            right: right * distance,
            up: up * distance,
        })
    }

    fn column(&mut self, keyword: &str) -> Result<Column, String> {
        let alignment = match keyword {
            "lpile" | "lcol" => Alignment::Left,
            "rpile" | "rcol" => Alignment::Right,
            _ => Alignment::Centre,
        };
        if self.next_word().parse::<i32>().is_ok() {
            self.tokens.next();
        }
        self.expect("{")?;
        let mut rows = vec![*self.part(Self::row)?];
        while let Some(row) = self.part_after("above", Self::row)? {
            rows.push(*row);
        }
        self.expect("}")?;
        Ok(Column { alignment, rows })
    }

    fn matrix(&mut self) -> Parsed {
        self.expect("{")?;
        let mut columns = Vec::new();
        while matches!(self.next_word(), "col" | "ccol" | "lcol" | "rcol") {
            let keyword = self.operand()?;
            columns.push(self.column(&keyword)?);
        }
        self.expect("}")?;
        Ok(Formula::Matrix(columns))
    }
}
