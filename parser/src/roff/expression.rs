//! Numeric expressions, such as `(\n[.l]-2i)/2`. They are parsed from tokens and not from text,
//! because an escape may stand anywhere in one.

use rman_layout::{Columns, Rows};

use super::{Interpreter, Packages, Token};
use crate::Problem;

/// A scaling unit, such as the `i` in `2i`, identified by its letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Unit(u8);

impl Unit {
    pub(crate) const BASIC: Self = Self(b'u');
    pub(crate) const EM: Self = Self(b'm');
    pub(crate) const EN: Self = Self(b'n');
    pub(crate) const FRACTION: Self = Self(b'f');
    pub(crate) const LINE: Self = Self(b'v');
    pub(crate) const POINT: Self = Self(b'p');
    /// For a plain count: a unit after the number is read and ignored.
    pub(crate) const NONE: Self = Self(0);

    fn from_token(token: Token) -> Option<Self> {
        match token {
            Token::Char(letter) if b"icfPmnpuvMsz".contains(&letter) => Some(Self(letter)),
            _ => None,
        }
    }

    /// The size of the unit in basic units, as a numerator and a denominator.
    fn size(self, line: Rows) -> (i64, i64) {
        const INCH: i64 = 240;
        match self.0 {
            b'i' => (INCH, 1),
            b'c' => (INCH * 100, 254),
            b'P' => (INCH, 6),
            b'p' | b's' => (INCH, 72),
            b'm' | b'n' => (Columns::UNITS.into(), 1),
            b'M' => (Columns::UNITS.into(), 100),
            b'v' => (line.units().into(), 1),
            b'f' => (65536, 1),
            _ => (1, 1),
        }
    }
}

/// A binary operator. It returns `None` on overflow and on division by zero.
type Operator = fn(i32, i32) -> Option<i32>;

impl<P: Packages> Interpreter<'_, P> {
    /// Reads a request's next argument as a number of basic units, if there is one.
    pub(super) fn number(&mut self, unit: Unit) -> Option<i32> {
        if self.has_argument() && self.lexer.token != Token::CloseBrace {
            self.expression(unit, false)
        } else {
            None
        }
    }

    /// Like [`Self::number`], but a sign makes it relative to `current`.
    pub(super) fn relative_number(&mut self, unit: Unit, current: i32) -> Option<i32> {
        self.signed_number(unit).map(|(sign, value)| match sign {
            0 => value,
            _ => current.wrapping_add(value.wrapping_mul(sign)),
        })
    }

    /// Reads a horizontal distance, which a sign makes relative to `current`. As in groff, an
    /// increment is rounded to columns before it is added.
    pub(super) fn relative_columns(&mut self, current: Columns) -> Option<Columns> {
        let (sign, value) = self.signed_number(Unit::EM)?;
        let value = Columns::from_units(value);
        Some(if sign == 0 { value } else { current + value.times(sign) })
    }

    pub(super) fn relative_rows(&mut self, unit: Unit, current: Rows) -> Option<Rows> {
        let (sign, value) = self.signed_number(unit)?;
        let value = Rows::from_units(value);
        Some(if sign == 0 { value } else { current + value.times(sign) })
    }

    pub(super) fn signed_number(&mut self, unit: Unit) -> Option<(i32, i32)> {
        self.skip_spaces();
        let sign = if self.accept(b'+') { 1 } else { -i32::from(self.accept(b'-')) };
        Some((sign, self.number(unit)?))
    }

    pub(super) fn columns(&mut self) -> Option<Columns> {
        self.number(Unit::EM).map(Columns::from_units)
    }

    pub(super) fn rows(&mut self) -> Option<Rows> {
        self.number(Unit::LINE).map(Rows::from_units)
    }

    /// Evaluates from left to right, because roff's operators have no precedence. Spaces are
    /// allowed only within parentheses.
    pub(super) fn expression(&mut self, unit: Unit, in_parentheses: bool) -> Option<i32> {
        let mut value = self.term(unit, in_parentheses)?;
        loop {
            if in_parentheses {
                self.skip_spaces();
            }
            let Some(operator) = self.operator() else { return Some(value) };
            let right = self.term(unit, in_parentheses)?;
            let cause = || if right == 0 { Problem::DivisionByZero } else { Problem::Overflow };
            value = operator(value, right).or_else(|| self.bad_number(cause()))?;
        }
    }

    /// Returns `value` for a malformed part that groff tolerates, and notes the fault for `\B`,
    /// which tests whether an expression is valid.
    fn number_despite_fault(&mut self, value: i32) -> i32 {
        self.requests.had_number_fault = true;
        value
    }

    fn bad_number(&mut self, problem: Problem) -> Option<i32> {
        self.warn(problem);
        None
    }

    fn operator(&mut self) -> Option<Operator> {
        let Token::Char(symbol @ (b'%' | b'&' | b'*' | b'+' | b'-' | b'/' | b':' | b'<'..=b'>')) =
            self.lexer.token
        else {
            return None;
        };
        self.advance();
        Some(match symbol {
            b'+' => i32::checked_add,
            b'-' => i32::checked_sub,
            b'*' => i32::checked_mul,
            b'/' => i32::checked_div,
            b'%' => i32::checked_rem,
            b'&' => |a, b| Some((a > 0 && b > 0).into()),
            b':' => |a, b| Some((a > 0 || b > 0).into()),
            b'<' if self.accept(b'=') => |a, b| Some((a <= b).into()),
            b'<' if self.accept(b'?') => |a, b| Some(a.min(b)),
            b'<' => |a, b| Some((a < b).into()),
            b'>' if self.accept(b'=') => |a, b| Some((a >= b).into()),
            b'>' if self.accept(b'?') => |a, b| Some(a.max(b)),
            b'>' => |a, b| Some((a > b).into()),
            _ => {
                self.accept(b'=');
                |a, b| Some((a == b).into())
            }
        })
    }

    fn term(&mut self, unit: Unit, in_parentheses: bool) -> Option<i32> {
        let mut sign = 1;
        loop {
            match self.lexer.token {
                Token::Space if in_parentheses => {}
                Token::Char(b'+') => {}
                Token::Char(b'-') => sign = -sign,
                _ => break,
            }
            self.advance();
        }
        let value = match self.lexer.token {
            Token::Char(b'0'..=b'9' | b'.') => self.literal(unit)?,
            Token::Char(b'(') => self.nested("parentheses", |roff| roff.parenthesized(unit))?,
            Token::Char(b'|') => {
                self.advance();
                let position =
                    self.nested("parentheses", |roff| roff.term(unit, in_parentheses))?;
                position.saturating_sub(match unit {
                    Unit::LINE => self.typesetter.vertical().position().units(),
                    _ => self.typesetter.line().input_position().units(),
                })
            }
            Token::Char(b'/' | b'*' | b'%' | b':' | b'&' | b'<'..=b'>') => {
                self.number_despite_fault(0)
            }
            _ => return self.bad_number(Problem::NotANumber),
        };
        Some(value.saturating_mul(sign))
    }

    fn parenthesized(&mut self, mut unit: Unit) -> Option<i32> {
        self.advance();
        if self.accept(b')') {
            return Some(self.number_despite_fault(0));
        }
        if let Some(chosen) = Unit::from_token(self.lexer.token) {
            self.advance();
            if !self.accept(b';') {
                return self.bad_number(Problem::UnitWithoutSemicolon);
            }
            unit = chosen;
        } else if self.accept(b';') {
            unit = Unit::NONE;
        }
        let value = self.expression(unit, true)?;
        if !self.accept(b')') {
            self.warn(Problem::UnclosedParenthesis);
            return Some(self.number_despite_fault(value));
        }
        Some(value)
    }

    fn literal(&mut self, default_unit: Unit) -> Option<i32> {
        let (mut value, mut divisor) = (0i64, 1);
        while let Token::Char(digit @ b'0'..=b'9') = self.lexer.token {
            value = (value * 10 + i64::from(digit - b'0')).min(1 << 32);
            self.advance();
        }
        if self.accept(b'.') {
            while let Token::Char(digit @ b'0'..=b'9') = self.lexer.token {
                if divisor < 100_000 && value < 1 << 27 {
                    (value, divisor) = (value * 10 + i64::from(digit - b'0'), divisor * 10);
                }
                self.advance();
            }
        }
        let unit = Unit::from_token(self.lexer.token).inspect(|_| self.advance());
        self.scale(
            value,
            divisor,
            unit.filter(|_| default_unit != Unit::NONE).unwrap_or(default_unit),
        )
    }

    pub(super) fn scale(&mut self, value: i64, divisor: i64, unit: Unit) -> Option<i32> {
        let (size, per) = unit.size(self.typesetter.settings().vertical_spacing());
        let scaled = value.saturating_mul(size) / (per * divisor);
        scaled.try_into().ok().or_else(|| self.bad_number(Problem::Overflow))
    }
}
