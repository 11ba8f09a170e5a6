//! Splits an equation into tokens, expanding macros and obeying the commands among them.

use std::rc::Rc;

use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, take_till, take_till1, take_while};
use nom::character::complete::{anychar, char, none_of, satisfy};
use nom::combinator::{opt, recognize, value};
use nom::multi::{fold_many0, many1_count};
use nom::sequence::{delimited, terminated};
use nom::{IResult, Parser};

use super::state::{Commands, Macro};
use super::{characters, predefined};
use crate::problem::EquationFault;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Lexeme {
    /// A keyword such as `over`, or a brace, `~` or `^`.
    Keyword(&'static str),
    /// Text that is set character by character.
    Word(String),
    Quoted(String),
}

impl Lexeme {
    pub fn text(&self) -> &str {
        match self {
            Self::Keyword(text) => text,
            Self::Word(text) | Self::Quoted(text) => text,
        }
    }
}

/// Tokens as one string, a line for each. That is far smaller than their parsed formula.
pub(super) fn pack(tokens: &[Lexeme]) -> Box<str> {
    let kind = |token: &Lexeme| match token {
        Lexeme::Keyword(_) => "k",
        Lexeme::Word(_) => "w",
        Lexeme::Quoted(_) => "q",
    };
    tokens.iter().flat_map(|token| [kind(token), token.text(), "\n"]).collect()
}

pub(super) fn unpack(packed: &str) -> Vec<Lexeme> {
    let token = |line: &str| match line.split_at_checked(1)? {
        ("k", text) => keyword(text).map(Lexeme::Keyword),
        ("w", text) => Some(Lexeme::Word(text.into())),
        (_, text) => Some(Lexeme::Quoted(text.into())),
    };
    packed.split('\n').filter_map(token).collect()
}

/// Builds a `match` over the words, which is many times faster than searching a list.
macro_rules! one_of_words {
    ($text:expr; $($word:literal)*) => {
        match $text {
            $($word => Some($word),)*
            _ => None,
        }
    };
}

fn keyword(word: &str) -> Option<&'static str> {
    one_of_words!(word;
        "{" "}" "^" "~" "\t" "sub" "sup" "over" "smallover" "sqrt" "from" "to" "left" "right"
        "above" "pile" "lpile" "cpile" "rpile" "matrix" "col" "lcol" "ccol" "rcol" "mark" "lineup"
        "bar" "under" "accent" "uaccent" "opprime" "roman" "italic" "bold" "fat" "font" "size"
        "fwd" "back" "up" "down" "vcenter" "type" "special" "split" "nosplit"
        "define" "ndefine" "sdefine" "tdefine" "undef" "ifdef" "delim" "chartype" "gfont" "gifont"
        "grfont" "gbfont" "gsize" "space" "set" "reset" "copy" "include"
    )
}

fn spaces(text: &str) -> IResult<&str, &str> {
    take_while(|next| next == ' ' || next == '\n')(text)
}

/// Whether a character is a word by itself.
fn stands_alone(character: char) -> bool {
    matches!(character, '{' | '}' | '^' | '~' | '\t')
}

fn ends_word(character: char) -> bool {
    stands_alone(character) || matches!(character, '"' | ' ' | '\n')
}

fn word(text: &str) -> IResult<&str, &str> {
    let escaped = recognize((char('\\'), opt(none_of("\n"))));
    let run = many1_count(alt((take_till1(|next| ends_word(next) || next == '\\'), escaped)));
    alt((recognize(satisfy(stands_alone)), recognize(run))).parse(text)
}

fn quoted(text: &str) -> IResult<&str, String> {
    let piece = alt((value(r"\[dq]", tag("\\\"")), is_not("\"\n\\"), tag("\\\\"), tag("\\")));
    let inside = fold_many0(piece, String::new, |all, piece| all + piece);
    delimited(char('"'), inside, char('"')).parse(text)
}

/// Text between two copies of any one character, as in `define pi 'text'`.
fn enclosed(text: &str) -> IResult<&str, &str> {
    let (text, delimiter) = anychar(text)?;
    terminated(take_till(|next| next == delimiter), anychar).parse(text)
}

/// The argument of `delim`, which is `None` for `off`.
fn delimiters(text: &str) -> IResult<&str, Option<(char, char)>> {
    alt((value(None, tag("off")), (anychar, anychar).map(Some))).parse(text)
}

/// What could be the name of a macro and the parenthesis that begins its arguments.
fn call(text: &str) -> IResult<&str, &str> {
    terminated(take_till1(|next| ends_word(next) || next == '('), char('(')).parse(text)
}

/// The arguments of a call, up to its closing parenthesis.
fn arguments(text: &str) -> IResult<&str, Vec<&str>> {
    let (mut found, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, mark) in text.match_indices(['(', ')', ',']) {
        match mark {
            "(" => depth += 1,
            ")" if depth > 0 => depth -= 1,
            _ if depth > 0 => {}
            _ => {
                found.push(&text[std::mem::replace(&mut start, at + 1)..at]);
                if mark == ")" {
                    return Ok((&text[start..], found));
                }
            }
        }
    }
    found.push(&text[start..]);
    Ok(("", found))
}

/// A macro's body with its arguments substituted. The result is cut short soon after `limit` bytes.
fn substitute(body: &str, arguments: &[&str], limit: usize) -> String {
    let mut parts = body.split('$');
    let mut text = String::from(parts.next().unwrap_or_default());
    for part in parts {
        match part.as_bytes() {
            _ if text.len() > limit => break,
            [digit @ b'1'..=b'9', ..] => {
                text.extend([*arguments.get(usize::from(digit - b'1')).unwrap_or(&""), &part[1..]]);
            }
            _ => text.extend(["$", part]),
        }
    }
    text
}

pub(super) fn tokens(equation: &str, state: &mut Commands) -> Result<Vec<Lexeme>, EquationFault> {
    let mut lexer = Expander { sources: vec![(equation.into(), 0)], state };
    let mut tokens = Vec::new();
    while let Some(token) = lexer.expanded_token()? {
        if !matches!(&token, Lexeme::Keyword(word) if lexer.command(word)?) {
            tokens.push(token);
        }
    }
    Ok(tokens)
}

struct Expander<'a> {
    /// The stack of texts that are being read, the equation and its macros, each with the offset
    /// reached.
    sources: Vec<(Rc<str>, usize)>,
    state: &'a mut Commands,
}

impl Expander<'_> {
    /// Runs a parser on the next text that is not a space, and goes past what it takes.
    fn take<T>(&mut self, parser: impl FnOnce(&str) -> IResult<&str, T>) -> Option<T> {
        loop {
            let (source, read) = self.sources.last_mut()?;
            let (rest, _) = spaces(&source[*read..]).ok()?;
            *read = source.len() - rest.len();
            if !rest.is_empty() {
                let (rest, taken) = parser(rest).ok()?;
                *read = source.len() - rest.len();
                return Some(taken);
            }
            self.sources.pop();
        }
    }

    fn push(&mut self, text: Rc<str>) -> Result<(), EquationFault> {
        let left = self.state.expansion_left.checked_sub(text.len() + 1);
        self.state.expansion_left = left.ok_or(EquationFault::Expansion)?;
        self.sources.push((text, 0));
        Ok(())
    }

    fn token(&mut self) -> Result<Option<Lexeme>, EquationFault> {
        let token = self.take(|text| {
            alt((quoted.map(Lexeme::Quoted), word.map(|word| Lexeme::Word(word.into()))))
                .parse(text)
        });
        match token {
            None if !self.sources.is_empty() => Err(EquationFault::UnendedQuote),
            token => Ok(token),
        }
    }

    /// If a call with arguments comes next, takes it and returns what it expands to.
    fn expanded_call(&mut self) -> Option<String> {
        if self.state.macros.is_empty() {
            return None;
        }
        let macros = std::mem::take(&mut self.state.macros);
        let limit = self.state.expansion_left;
        let body = self.take(|text| {
            let (rest, name) = call(text)?;
            let Some(Some(Macro { body, takes_arguments: true })) = macros.get(name) else {
                return Ok((text, None));
            };
            arguments.map(|arguments| Some(substitute(body, &arguments, limit))).parse(rest)
        });
        self.state.macros = macros;
        body.flatten()
    }

    fn expanded_token(&mut self) -> Result<Option<Lexeme>, EquationFault> {
        loop {
            if let Some(body) = self.expanded_call() {
                self.push(body.into())?;
                continue;
            }
            let token = self.token()?;
            let Some(Lexeme::Word(name)) = &token else { return Ok(token) };
            match self.state.macros.get(name) {
                Some(Some(defined)) => self.push(Rc::clone(&defined.body))?,
                Some(None) => return Ok(token),
                None => {
                    if let Some(keyword) = keyword(name) {
                        return Ok(Some(Lexeme::Keyword(keyword)));
                    }
                    let Some(body) = predefined::definition(name) else { return Ok(token) };
                    // A predefined macro's size is bounded, so it is not charged to the budget.
                    self.sources.push((body.into(), 0));
                }
            }
        }
    }

    fn is_defined(&self, name: &str) -> bool {
        let is_built_in = || predefined::definition(name).is_some();
        self.state.macros.get(name).map_or_else(is_built_in, Option::is_some)
    }

    /// A command's argument that is not expanded.
    fn name(&mut self, command: &str) -> Result<String, EquationFault> {
        text_of(self.token()?, command)
    }

    fn operand(&mut self, command: &str) -> Result<String, EquationFault> {
        text_of(self.expanded_token()?, command)
    }

    fn number(&mut self, command: &str) -> Result<i32, EquationFault> {
        let text = self.operand(command)?;
        text.parse::<i16>().map(i32::from).map_err(|_| EquationFault::NoDistance(text))
    }

    fn body(&mut self, command: &str) -> Result<Rc<str>, EquationFault> {
        self.take(|text| enclosed.map(Rc::from).parse(text))
            .ok_or_else(|| EquationFault::UnendedBody(command.into()))
    }

    /// Obeys `word` if it is a command, and says whether it was one.
    fn command(&mut self, word: &str) -> Result<bool, EquationFault> {
        match word {
            "define" | "ndefine" | "sdefine" | "tdefine" => {
                let (name, body) = (self.name(word)?, self.body(word)?);
                if word != if self.state.parameters.nroff == 0 { "ndefine" } else { "tdefine" } {
                    let takes_arguments = word != "sdefine";
                    self.state.macros.insert(name, Some(Macro { body, takes_arguments }));
                }
            }
            "undef" => {
                let name = self.name(word)?;
                self.state.macros.insert(name, None);
            }
            "ifdef" => {
                let (name, body) = (self.name(word)?, self.body(word)?);
                if self.is_defined(&name) {
                    self.push(body)?;
                }
            }
            "delim" => self.set_delimiters(),
            "chartype" => {
                let (class, text) = (self.operand(word)?, self.operand(word)?);
                self.state.set_type(&class, characters::split(&text));
            }
            "gfont" | "gifont" | "grfont" | "gbfont" => {
                let name = font_name(&self.operand(word)?);
                let fonts = Rc::make_mut(&mut self.state.fonts);
                *match word {
                    "grfont" => &mut fonts.roman,
                    "gbfont" => &mut fonts.bold,
                    _ => &mut fonts.italic,
                } = name;
            }
            "gsize" => drop(self.operand(word)?),
            "space" => {
                let distance = self.number(word)?;
                self.state.space[usize::from(distance < 0)] = Some(distance.abs());
            }
            "set" | "reset" => {
                let name = self.operand(word)?;
                let value = (word == "set").then(|| self.number(word)).transpose()?;
                Rc::make_mut(&mut self.state.parameters).set(&name, value);
            }
            "copy" | "include" => return Err(EquationFault::ReadsFile(word.into())),
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn set_delimiters(&mut self) {
        match self.take(delimiters) {
            Some(None) => self.state.delimiters_are_on = false,
            Some(Some(('o', 'n'))) => self.state.delimiters_are_on = true,
            pair => (self.state.delimiters, self.state.delimiters_are_on) = (pair.flatten(), true),
        }
    }
}

fn text_of(token: Option<Lexeme>, command: &str) -> Result<String, EquationFault> {
    let token = token.ok_or_else(|| EquationFault::CommandWithoutArgument(command.into()))?;
    Ok(token.text().into())
}

/// Shortens a font's name. No real font has a longer one, and the name may be repeated for every
/// character.
pub(super) fn font_name(text: &str) -> String {
    text.chars().take(32).collect()
}
