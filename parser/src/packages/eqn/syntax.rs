//! The grammar of an equation, over its tokens.

use std::cell::Cell;
use std::rc::Rc;

use nom::branch::alt;
use nom::combinator::{cut, iterator, opt};
use nom::error::{ErrorKind, ParseError};
use nom::sequence::{delimited, preceded};
use nom::{Err, IResult, Parser};

use super::characters::{self, PRIME};
use super::formula::{AlignmentPoint, Class, Equation, Formula, Justification, Stack, Subformula};
use super::lexer::{self, Lexeme};
use super::state::Commands;
use crate::budget::NESTING;
use crate::problem::EquationFault;

type Lexemes<'t> = &'t [Lexeme];
type Parsed<'t, T = Formula> = IResult<Lexemes<'t>, T, EquationFault>;
type Production<'s> = for<'t> fn(&Grammar<'s>, Lexemes<'t>) -> Parsed<'t>;

impl ParseError<Lexemes<'_>> for EquationFault {
    fn from_error_kind(_: Lexemes, _: ErrorKind) -> Self {
        Self::MissingOperand
    }

    fn append(_: Lexemes, _: ErrorKind, other: Self) -> Self {
        other
    }
}

/// Parses the tokens of an equation.
pub(super) fn parse(tokens: &[Lexeme], state: &mut Commands) -> Result<Equation, EquationFault> {
    let space = std::mem::take(&mut state.space);
    let grammar = Grammar { state, depth: Cell::new(0), deepest: Cell::new(0) };
    match grammar.row(tokens) {
        Ok(([], formula)) => Ok(Equation {
            formula,
            fonts: Rc::clone(&state.fonts),
            parameters: Rc::clone(&state.parameters),
            space,
        }),
        Ok(([token, ..], _)) => Err(EquationFault::Unexpected(token.text().into())),
        Err(Err::Error(fault) | Err::Failure(fault)) => Err(fault),
        Err(Err::Incomplete(_)) => Err(EquationFault::MissingOperand),
    }
}

/// Any of some keywords.
fn one_of<'t>(names: &[&'static str]) -> impl Fn(Lexemes<'t>) -> Parsed<'t, &'static str> {
    move |tokens| {
        let is_next = |name: &&&str| matches!(tokens, [Lexeme::Keyword(word), ..] if word == *name);
        let name =
            names.iter().find(is_next).ok_or(Err::Error(EquationFault::Missing(names[0])))?;
        Ok((&tokens[1..], *name))
    }
}

fn keyword<'t>(name: &'static str) -> impl Fn(Lexemes<'t>) -> Parsed<'t, &'static str> {
    move |tokens| one_of(&[name])(tokens)
}

/// Any token, as a keyword's argument.
fn argument<'t>(tokens: Lexemes<'t>) -> Parsed<'t, &'t str> {
    let (first, rest) = tokens.split_first().ok_or(Err::Failure(EquationFault::MissingArgument))?;
    Ok((rest, first.text()))
}

fn number(tokens: Lexemes<'_>) -> Parsed<'_, i32> {
    let (rest, text) = argument(tokens)?;
    let number =
        text.parse::<i16>().map_err(|_| Err::Error(EquationFault::NoDistance(text.into())))?;
    Ok((rest, number.into()))
}

fn braced<'t, T>(
    inside: impl Parser<Lexemes<'t>, Output = T, Error = EquationFault>,
) -> impl Parser<Lexemes<'t>, Output = T, Error = EquationFault> {
    cut(delimited(keyword("{"), inside, keyword("}")))
}

/// Like nom's `many0`, which does not take a slice of tokens.
fn many<'t, T>(
    item: impl Parser<Lexemes<'t>, Output = T, Error = EquationFault>,
    tokens: Lexemes<'t>,
) -> Parsed<'t, Vec<T>> {
    let mut items = iterator(tokens, item);
    let found = items.by_ref().collect();
    Ok((items.finish()?.0, found))
}

struct Grammar<'s> {
    state: &'s Commands,
    /// The number of subformulas that are being parsed, one within the other.
    depth: Cell<usize>,
    /// The depth of the current operand's deepest node. A following operator makes the operand its
    /// child, which adds one to that.
    deepest: Cell<usize>,
}

impl<'s> Grammar<'s> {
    fn reach(&self, depth: usize) -> Result<(), Err<EquationFault>> {
        self.deepest.set(self.deepest.get().max(depth));
        if depth > NESTING { Err(Err::Failure(EquationFault::TooDeep)) } else { Ok(()) }
    }

    /// Parses an operand and any number of left-associative operators after it.
    fn chain<'t>(
        &self,
        tokens: Lexemes<'t>,
        operand: Production<'s>,
        operators: &[&'static str],
        apply: impl Fn(&str, Subformula, Lexemes<'t>) -> Parsed<'t>,
    ) -> Parsed<'t> {
        let outer = self.deepest.replace(self.depth.get());
        let (mut tokens, mut formula) = operand(self, tokens)?;
        while let Ok((rest, name)) = one_of(operators)(tokens) {
            self.reach(self.deepest.get() + 1)?;
            (tokens, formula) = apply(name, Box::new(formula), rest)?;
        }
        self.reach(outer)?;
        Ok((tokens, formula))
    }

    /// Turns a production into a parser for a required operand.
    fn part<'t>(&self, rule: Production<'s>) -> impl Fn(Lexemes<'t>) -> Parsed<'t, Subformula> {
        move |tokens| {
            let depth = self.depth.replace(self.depth.get() + 1);
            self.reach(depth + 1)?;
            let (rest, formula) = cut(|tokens| rule(self, tokens)).parse(tokens)?;
            self.depth.set(depth);
            Ok((rest, Box::new(formula)))
        }
    }

    fn part_after<'t>(
        &self,
        name: &'static str,
        rule: Production<'s>,
    ) -> impl Parser<Lexemes<'t>, Output = Option<Subformula>, Error = EquationFault> {
        opt(preceded(keyword(name), self.part(rule)))
    }

    // The productions follow, from the lowest precedence to the highest.

    fn row<'t>(&self, mut tokens: Lexemes<'t>) -> Parsed<'t> {
        let mut items = Vec::new();
        while !tokens.is_empty() && one_of(&["}", "above", "right"])(tokens).is_err() {
            let mark = keyword("mark").map(|_| Formula::AlignmentPoint(AlignmentPoint::Mark));
            let lineup = keyword("lineup").map(|_| Formula::AlignmentPoint(AlignmentPoint::Lineup));
            let item;
            (tokens, item) =
                alt((mark, lineup, self.part(Self::limits).map(|item| *item))).parse(tokens)?;
            items.push(item);
        }
        Ok((tokens, Formula::row(items)))
    }

    fn limits<'t>(&self, tokens: Lexemes<'t>) -> Parsed<'t> {
        let (tokens, base) = self.fraction(tokens)?;
        let (from, to) =
            (self.part_after("from", Self::lower_limit), self.part_after("to", Self::limits));
        Ok(match (from, to).parse(tokens)? {
            (rest, (None, None)) => (rest, base),
            (rest, (below, above)) => (rest, Formula::Limits { base: base.into(), below, above }),
        })
    }

    fn lower_limit<'t>(&self, tokens: Lexemes<'t>) -> Parsed<'t> {
        let (tokens, base) = self.fraction(tokens)?;
        Ok(match self.part_after("from", Self::limits).parse(tokens)? {
            (rest, None) => (rest, base),
            (rest, below) => (rest, Formula::Limits { base: base.into(), below, above: None }),
        })
    }

    fn fraction<'t>(&self, tokens: Lexemes<'t>) -> Parsed<'t> {
        self.chain(tokens, Self::root, &["over", "smallover"], |name, above, tokens| {
            let (rest, below) = self.part(Self::root)(tokens)?;
            Ok((rest, Formula::Fraction { above, below, is_small: name != "over" }))
        })
    }

    fn root<'t>(&self, tokens: Lexemes<'t>) -> Parsed<'t> {
        let root = preceded(keyword("sqrt"), self.part(Self::root)).map(Formula::Root);
        alt((root, |tokens| self.scripts(tokens))).parse(tokens)
    }

    fn scripts<'t>(&self, tokens: Lexemes<'t>) -> Parsed<'t> {
        let (tokens, base) = self.decorated(tokens)?;
        let (sub, sup) =
            (self.part_after("sub", Self::subscript), self.part_after("sup", Self::root));
        Ok(match (sub, sup).parse(tokens)? {
            (rest, (None, None)) => (rest, base),
            (rest, (below, above)) => (rest, Formula::Scripts { base: base.into(), below, above }),
        })
    }

    /// In `x sub i sup 2`, the `sup` belongs to `x` and not to `i`, unless `i` has a subscript of
    /// its own.
    fn subscript<'t>(&self, tokens: Lexemes<'t>) -> Parsed<'t> {
        let (tokens, base) = self.decorated(tokens)?;
        let (tokens, below) = self.part_after("sub", Self::subscript).parse(tokens)?;
        if below.is_none() {
            return Ok((tokens, base));
        }
        let (rest, above) = self.part_after("sup", Self::root).parse(tokens)?;
        Ok((rest, Formula::Scripts { base: base.into(), below, above }))
    }

    fn decorated<'t>(&self, tokens: Lexemes<'t>) -> Parsed<'t> {
        let operators = ["bar", "under", "accent", "uaccent", "opprime"];
        self.chain(tokens, Self::primary, &operators, |name, base, tokens| {
            let is_below = name.starts_with('u');
            Ok(match name {
                "bar" | "under" => (tokens, Formula::Bar { base, is_below }),
                "opprime" => (tokens, Formula::Prime(base)),
                _ => {
                    let (rest, accent) = self.part(Self::primary)(tokens)?;
                    (rest, Formula::Accent { base, accent, is_below })
                }
            })
        })
    }

    fn primary<'t>(&self, tokens: Lexemes<'t>) -> Parsed<'t> {
        let (word, rest) = match tokens {
            [] => return Err(Err::Failure(EquationFault::MissingOperand)),
            [Lexeme::Quoted(text), rest @ ..] => return Ok((rest, Formula::Text(text.clone()))),
            [Lexeme::Word(word), rest @ ..] => return Ok((rest, self.split(word))),
            [Lexeme::Keyword(word), rest @ ..] => (*word, rest),
        };
        let operand = self.part(Self::decorated);
        match word {
            "{" => braced(|tokens| self.row(tokens)).parse(tokens),
            "~" | "^" => Ok((rest, Formula::Space { is_full: word == "~" })),
            "\t" => Ok((rest, Formula::Text(word.into()))),
            "split" => argument.map(|text| self.split(text)).parse(rest),
            "nosplit" => argument.map(|text| Formula::Text(text.into())).parse(rest),
            "roman" => self.in_font(&self.state.fonts.roman, rest),
            "italic" => self.in_font(&self.state.fonts.italic, rest),
            "bold" => self.in_font(&self.state.fonts.bold, rest),
            "font" => argument(rest).and_then(|(rest, font)| self.in_font(font, rest)),
            "size" => (argument, operand)
                .map(|(size, base)| Formula::Sized(size.into(), base))
                .parse(rest),
            "special" => (argument, operand)
                .map(|(name, base)| Formula::Special(name.into(), base))
                .parse(rest),
            "fat" => operand.map(Formula::Fat).parse(rest),
            "vcenter" => operand.map(Formula::Centred).parse(rest),
            "type" => (argument.map(Class::from_name), operand)
                .map(|(class, base)| Formula::Classed(class, base))
                .parse(rest),
            "fwd" => self.moved(1, 0, rest),
            "back" => self.moved(-1, 0, rest),
            "up" => self.moved(0, 1, rest),
            "down" => self.moved(0, -1, rest),
            "pile" | "cpile" | "lpile" | "rpile" => {
                self.column(word, rest).map(|(rest, column)| (rest, Formula::Pile(column)))
            }
            "matrix" => self.matrix(rest),
            "left" => self.fenced(rest),
            _ => Err(Err::Failure(EquationFault::Unexpected(word.into()))),
        }
    }

    /// A word's characters. A prime belongs to the one before it.
    fn split(&self, word: &str) -> Formula {
        /// Further primes in a row become characters of their own, so that the tree's depth stays
        /// bounded.
        const MOST_PRIMES: usize = 4;
        let (mut items, mut primes) = (Vec::new(), 0);
        for text in characters::split(word) {
            primes = if text == PRIME && !items.is_empty() { primes + 1 } else { 0 };
            let (class, is_letter) = self.state.classify(&text);
            let item = match items.pop_if(|_| (1..=MOST_PRIMES).contains(&primes)) {
                Some(base) => Formula::Prime(Box::new(base)),
                None if characters::is_character(&text) => {
                    Formula::Character { text, class, is_letter }
                }
                None => Formula::Text(text),
            };
            items.push(item);
        }
        Formula::row(items)
    }

    fn in_font<'t>(&self, font: &str, tokens: Lexemes<'t>) -> Parsed<'t> {
        let (rest, base) = self.part(Self::decorated)(tokens)?;
        Ok((rest, Formula::InFont(lexer::font_name(font), base)))
    }

    fn moved<'t>(&self, right: i32, up: i32, tokens: Lexemes<'t>) -> Parsed<'t> {
        (cut(number), self.part(Self::decorated))
            .map(|(far, base)| Formula::Moved { base, right: right * far, up: up * far })
            .parse(tokens)
    }

    fn fenced<'t>(&self, tokens: Lexemes<'t>) -> Parsed<'t> {
        let right = opt(preceded(keyword("right"), argument)).map(Option::unwrap_or_default);
        let (rest, (left, base, right)) = (argument, self.part(Self::row), right).parse(tokens)?;
        Ok((rest, Formula::Fenced { left: left.into(), base, right: right.into() }))
    }

    fn column<'t>(&self, name: &str, tokens: Lexemes<'t>) -> Parsed<'t, Stack> {
        let alignment = match name {
            "lpile" | "lcol" => Justification::Left,
            "rpile" | "rcol" => Justification::Right,
            _ => Justification::Centre,
        };
        let others = |tokens| many(preceded(keyword("above"), self.part(Self::row)), tokens);
        let (rest, (gap, (first, others))) =
            (opt(number), braced((self.part(Self::row), others))).parse(tokens)?;
        let rows = [first].into_iter().chain(others).map(|row| *row).collect();
        Ok((rest, Stack { alignment, gap: gap.unwrap_or(0), rows }))
    }

    fn matrix<'t>(&self, tokens: Lexemes<'t>) -> Parsed<'t> {
        let column = |tokens| {
            let (tokens, name) = one_of(&["col", "ccol", "lcol", "rcol"])(tokens)?;
            self.column(name, tokens)
        };
        braced(|tokens| many(column, tokens)).map(Formula::Matrix).parse(tokens)
    }
}
