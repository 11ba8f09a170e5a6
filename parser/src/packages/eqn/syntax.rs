//! The grammar of an equation, over its tokens.

use std::cell::{Cell, RefCell};

use nom::branch::alt;
use nom::combinator::{cut, iterator, opt};
use nom::error::{ErrorKind, ParseError};
use nom::sequence::{delimited, preceded};
use nom::{Err, IResult, Parser};

use super::characters;
use super::formula::{Class, Formula, Justification, Part, Stack};
use super::lexer::{self, Lexeme};
use super::state::Commands;
use crate::budget::NESTING;
use crate::problem::EquationFault;

type Lexemes<'t> = &'t [Lexeme];
type Reading<'t, T = Formula> = IResult<Lexemes<'t>, T, EquationFault>;
type Rule<'s> = for<'t> fn(&Grammar<'s>, Lexemes<'t>) -> Reading<'t>;

impl ParseError<Lexemes<'_>> for EquationFault {
    fn from_error_kind(_: Lexemes, _: ErrorKind) -> Self {
        Self::MissingOperand
    }

    fn append(_: Lexemes, _: ErrorKind, other: Self) -> Self {
        other
    }
}

/// Parses an equation. It is `None` if there are only commands.
pub(super) fn parse(
    equation: &str,
    state: &mut Commands,
) -> Result<Option<Formula>, EquationFault> {
    let tokens = lexer::tokens(equation, state)?;
    if tokens.is_empty() {
        return Ok(None);
    }
    let grammar = Grammar { state, font: RefCell::new(None), depth: Cell::new(0) };
    match grammar.row(&tokens) {
        Ok(([], formula)) => Ok(Some(formula)),
        Ok(([token, ..], _)) => Err(EquationFault::Unexpected(token.text().into())),
        Err(Err::Error(fault) | Err::Failure(fault)) => Err(fault),
        Err(Err::Incomplete(_)) => Err(EquationFault::MissingOperand),
    }
}

/// Any of some keywords.
fn one_of<'t>(names: &[&'static str]) -> impl Fn(Lexemes<'t>) -> Reading<'t, &'static str> {
    move |tokens| {
        let is_next = |name: &&&str| matches!(tokens, [Lexeme::Word(word), ..] if word == **name);
        let name =
            names.iter().find(is_next).ok_or(Err::Error(EquationFault::Missing(names[0])))?;
        Ok((&tokens[1..], *name))
    }
}

fn keyword<'t>(name: &'static str) -> impl Fn(Lexemes<'t>) -> Reading<'t, &'static str> {
    move |tokens| one_of(&[name])(tokens)
}

/// Any token, as a keyword's argument.
fn argument<'t>(tokens: Lexemes<'t>) -> Reading<'t, &'t str> {
    let (first, rest) = tokens.split_first().ok_or(Err::Failure(EquationFault::MissingArgument))?;
    Ok((rest, first.text()))
}

fn number(tokens: Lexemes<'_>) -> Reading<'_, i32> {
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
) -> Reading<'t, Vec<T>> {
    let mut items = iterator(tokens, item);
    let found = items.by_ref().collect();
    Ok((items.finish()?.0, found))
}

struct Grammar<'s> {
    state: &'s Commands,
    /// The font that an enclosing `roman`, `bold`, `italic` or `font` chose.
    font: RefCell<Option<String>>,
    depth: Cell<usize>,
}

impl<'s> Grammar<'s> {
    fn deepen(&self) -> Result<(), Err<EquationFault>> {
        self.depth.set(self.depth.get() + 1);
        if self.depth.get() > NESTING { Err(Err::Failure(EquationFault::TooDeep)) } else { Ok(()) }
    }

    /// What a rule reads, as a part that must be there.
    fn part<'t>(&self, rule: Rule<'s>) -> impl Fn(Lexemes<'t>) -> Reading<'t, Part> {
        move |tokens| {
            let depth = self.depth.get();
            self.deepen()?;
            let (rest, formula) = cut(|tokens| rule(self, tokens)).parse(tokens)?;
            self.depth.set(depth);
            Ok((rest, Box::new(formula)))
        }
    }

    fn part_after<'t>(
        &self,
        name: &'static str,
        rule: Rule<'s>,
    ) -> impl Parser<Lexemes<'t>, Output = Option<Part>, Error = EquationFault> {
        opt(preceded(keyword(name), self.part(rule)))
    }

    // The rules follow, from the one that binds least.

    fn row<'t>(&self, mut tokens: Lexemes<'t>) -> Reading<'t> {
        let mut items = Vec::new();
        while !tokens.is_empty() && one_of(&["}", "above", "right"])(tokens).is_err() {
            let mark = one_of(&["mark", "lineup"]).map(|_| Formula::Row(Vec::new()));
            let item;
            (tokens, item) =
                alt((mark, self.part(Self::limits).map(|item| *item))).parse(tokens)?;
            match item {
                Formula::Row(inner) => items.extend(inner),
                item => items.push(item),
            }
        }
        Ok((tokens, Formula::row(items)))
    }

    fn limits<'t>(&self, tokens: Lexemes<'t>) -> Reading<'t> {
        let (tokens, base) = self.fraction(tokens)?;
        let (from, to) =
            (self.part_after("from", Self::fraction), self.part_after("to", Self::limits));
        Ok(match (from, to).parse(tokens)? {
            (rest, (None, None)) => (rest, base),
            (rest, (below, above)) => (rest, Formula::Limits { base: base.into(), below, above }),
        })
    }

    fn fraction<'t>(&self, tokens: Lexemes<'t>) -> Reading<'t> {
        let (mut tokens, mut formula) = self.root(tokens)?;
        while let Ok((rest, name)) = one_of(&["over", "smallover"])(tokens) {
            self.deepen()?;
            let below;
            (tokens, below) = self.part(Self::root)(rest)?;
            formula = Formula::Fraction { above: formula.into(), below, is_small: name != "over" };
        }
        Ok((tokens, formula))
    }

    fn root<'t>(&self, tokens: Lexemes<'t>) -> Reading<'t> {
        let root = preceded(keyword("sqrt"), self.part(Self::root)).map(Formula::Root);
        alt((root, |tokens| self.scripts(tokens))).parse(tokens)
    }

    fn scripts<'t>(&self, tokens: Lexemes<'t>) -> Reading<'t> {
        let (tokens, base) = self.decorated(tokens)?;
        let (sub, sup) =
            (self.part_after("sub", Self::subscript), self.part_after("sup", Self::root));
        Ok(match (sub, sup).parse(tokens)? {
            (rest, (None, None)) => (rest, base),
            (rest, (below, above)) => (rest, Formula::Scripts { base: base.into(), below, above }),
        })
    }

    /// A subscript leaves the `sup` after it to its base, unless it has a subscript of its own.
    fn subscript<'t>(&self, tokens: Lexemes<'t>) -> Reading<'t> {
        let (tokens, base) = self.decorated(tokens)?;
        let (tokens, below) = self.part_after("sub", Self::subscript).parse(tokens)?;
        if below.is_none() {
            return Ok((tokens, base));
        }
        let (rest, above) = self.part_after("sup", Self::root).parse(tokens)?;
        Ok((rest, Formula::Scripts { base: base.into(), below, above }))
    }

    fn decorated<'t>(&self, tokens: Lexemes<'t>) -> Reading<'t> {
        let (mut tokens, mut formula) = self.primary(tokens)?;
        while let Ok((rest, name)) =
            one_of(&["bar", "under", "accent", "uaccent", "opprime"])(tokens)
        {
            self.deepen()?;
            let (base, is_below) = (Box::new(formula), name.starts_with('u'));
            (tokens, formula) = match name {
                "bar" | "under" => (rest, Formula::Bar { base, is_below }),
                "opprime" => (rest, Formula::Row(vec![*base, self.split("'")])),
                _ => {
                    let (rest, accent) = self.part(Self::primary)(rest)?;
                    (rest, Formula::Accent { base, accent, is_below })
                }
            };
        }
        Ok((tokens, formula))
    }

    fn primary<'t>(&self, tokens: Lexemes<'t>) -> Reading<'t> {
        let (word, rest) = match tokens {
            [] => return Err(Err::Failure(EquationFault::MissingOperand)),
            [Lexeme::Quoted(text), rest @ ..] => return Ok((rest, self.whole(text))),
            [Lexeme::Word(word), rest @ ..] => (word.as_str(), rest),
        };
        let operand = self.part(Self::decorated);
        match word {
            "{" => braced(|tokens| self.row(tokens)).parse(tokens),
            "~" => Ok((rest, Formula::Space(28))),
            "^" => Ok((rest, Formula::Space(17))),
            "\t" => Ok((rest, self.text(word.into(), Class::Suppress, true))),
            "split" => argument.map(|text| self.split(text)).parse(rest),
            "nosplit" => argument.map(|text| self.whole(text)).parse(rest),
            "roman" => self.in_font(&self.state.roman, rest),
            "italic" => self.in_font(&self.state.italic, rest),
            "bold" => self.in_font(&self.state.bold, rest),
            "font" => argument(rest).and_then(|(rest, font)| self.in_font(font, rest)),
            "big" => operand.map(|base| *base).parse(rest),
            "size" | "special" => preceded(argument, operand).map(|base| *base).parse(rest),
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
            "}" | "above" | "right" | "sub" | "sup" | "over" | "smallover" | "from" | "to"
            | "bar" | "under" | "accent" | "uaccent" => {
                Err(Err::Failure(EquationFault::Unexpected(word.into())))
            }
            _ => Ok((rest, self.split(word))),
        }
    }

    fn text(&self, text: String, class: Class, is_letter: bool) -> Formula {
        let usual = if is_letter { &self.state.italic } else { &self.state.roman };
        Formula::Text { text, font: self.font.borrow().as_ref().unwrap_or(usual).clone(), class }
    }

    fn whole(&self, text: &str) -> Formula {
        self.text(text.into(), Class::Ordinary, true)
    }

    fn split(&self, word: &str) -> Formula {
        let set = |character: String| {
            let (class, is_letter) = self.state.classify(&character);
            self.text(character, class, is_letter)
        };
        Formula::row(characters::split(word).map(set).collect())
    }

    fn in_font<'t>(&self, font: &str, tokens: Lexemes<'t>) -> Reading<'t> {
        let outer = self.font.replace(Some(font.into()));
        let (rest, formula) = self.part(Self::decorated)(tokens)?;
        self.font.replace(outer);
        Ok((rest, *formula))
    }

    fn moved<'t>(&self, right: i32, up: i32, tokens: Lexemes<'t>) -> Reading<'t> {
        (cut(number), self.part(Self::decorated))
            .map(|(far, base)| Formula::Moved { base, right: right * far, up: up * far })
            .parse(tokens)
    }

    fn fenced<'t>(&self, tokens: Lexemes<'t>) -> Reading<'t> {
        let right = opt(preceded(keyword("right"), argument)).map(Option::unwrap_or_default);
        let (rest, (left, base, right)) = (argument, self.part(Self::row), right).parse(tokens)?;
        Ok((rest, Formula::Fenced { left: left.into(), base, right: right.into() }))
    }

    fn column<'t>(&self, name: &str, tokens: Lexemes<'t>) -> Reading<'t, Stack> {
        let alignment = match name {
            "lpile" | "lcol" => Justification::Left,
            "rpile" | "rcol" => Justification::Right,
            _ => Justification::Centre,
        };
        let others = |tokens| many(preceded(keyword("above"), self.part(Self::row)), tokens);
        let (rest, (first, others)) =
            preceded(opt(number), braced((self.part(Self::row), others))).parse(tokens)?;
        let rows = [first].into_iter().chain(others).map(|row| *row).collect();
        Ok((rest, Stack { alignment, rows }))
    }

    fn matrix<'t>(&self, tokens: Lexemes<'t>) -> Reading<'t> {
        let column = |tokens| {
            let (tokens, name) = one_of(&["col", "ccol", "lcol", "rcol"])(tokens)?;
            self.column(name, tokens)
        };
        braced(|tokens| many(column, tokens)).map(Formula::Matrix).parse(tokens)
    }
}
