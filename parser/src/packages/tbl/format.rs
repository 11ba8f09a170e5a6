//! Parsing a table's options, such as `box center;`, and its format, such as `lb r.`.

use nom::branch::alt;
use nom::bytes::complete::{take_till, take_while_m_n};
use nom::character::complete::{alpha1, char, digit0, digit1, one_of, space0};
use nom::combinator::{eof, opt, recognize, value};
use nom::multi::fold_many0;
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

use super::table::{Anchor, BlockSpacing, Border, CellAlignment, CellFormat, Column, TableOptions};
use crate::problem::FormatFault;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum KeyKind {
    #[default]
    Data,
    SpanLeft,
    SpanUp,
    Rule {
        is_double: bool,
    },
}

/// The format of one cell: a letter such as `l`, with its modifiers.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Key<'s> {
    pub(super) kind: KeyKind,
    pub(super) format: CellFormat<'s>,
    pub(super) column: Column<'s>,
    pub(super) rules_before: u8,
}

#[derive(Clone, Debug, Default)]
pub(super) struct FormatRow<'s> {
    pub(super) keys: Vec<Key<'s>>,
    pub(super) rules_after: u8,
}

/// What may follow a key's letter, such as `b` for bold or `w(2i)` for a width.
#[derive(Clone, Copy)]
enum Modifier<'s> {
    Font(Option<&'s [u8]>),
    Prelude(Option<&'s [u8]>),
    Anchor(Anchor),
    NoWidth,
    Equal,
    Expand,
    Width(&'s [u8]),
    Gap(i32),
    BlockSpacing(BlockSpacing),
    Stagger,
    /// A type size, which is ignored: a terminal has only one.
    Size,
}

#[derive(Clone, Copy)]
enum Descriptor<'s> {
    Key(KeyKind, CellAlignment),
    Modifier(Modifier<'s>),
    Rule,
    EndOfRow,
    End,
}

type Parsed<'s, T> = IResult<&'s [u8], T, ()>;

/// Parses and removes the line of options, if the text starts with one.
pub(super) fn options(text: &mut &[u8]) -> TableOptions {
    let between = || take_till(|byte: u8| byte.is_ascii_alphabetic() || b";\n".contains(&byte));
    let option = preceded(between(), (alpha1, preceded(space0, opt(parenthesized))));
    let all = fold_many0(option, TableOptions::default, with_option);
    let Ok((rest, options)) = terminated(all, (between(), char(';'))).parse(*text) else {
        return TableOptions::default();
    };
    *text = rest;
    options
}

fn with_option(
    mut options: TableOptions,
    (name, argument): (&[u8], Option<&[u8]>),
) -> TableOptions {
    let argument = argument.filter(|argument| argument.len() == 1).map(|argument| argument[0]);
    match &name.to_ascii_lowercase()[..] {
        b"allbox" => {
            (options.rules_everywhere, options.frame) = (true, options.frame.max(Border::Single))
        }
        b"box" | b"frame" => options.frame = options.frame.max(Border::Single),
        b"doublebox" | b"doubleframe" => options.frame = Border::Double,
        b"center" | b"centre" => options.is_centered = true,
        b"expand" => options.expands = true,
        b"nospaces" => options.trims_cells = true,
        b"nokeep" => options.is_kept = false,
        b"nowarn" => options.warns = false,
        b"tab" => options.separator = argument.unwrap_or(options.separator),
        b"decimalpoint" => options.decimal_point = argument.unwrap_or(options.decimal_point),
        _ => {}
    }
    options
}

/// Parses and removes the rows of a format, up to the end of the line that has its final full stop.
pub(super) fn rows<'s>(text: &mut &'s [u8]) -> Result<Vec<FormatRow<'s>>, FormatFault> {
    let (mut rows, mut row) = (Vec::new(), FormatRow::default());
    loop {
        *text = space0::<_, ()>(*text).map_or(*text, |(rest, _)| rest);
        let first = *text.first().ok_or(FormatFault::Unended)?;
        let invalid = FormatFault::Invalid(first);
        let next;
        (*text, next) = descriptor(text).map_err(|_| invalid)?;
        match next {
            Descriptor::Key(kind, alignment) => row.keys.push(Key {
                kind,
                format: CellFormat { alignment, ..CellFormat::default() },
                column: Column::default(),
                rules_before: std::mem::take(&mut row.rules_after),
            }),
            Descriptor::Modifier(modifier) => row.keys.last_mut().ok_or(invalid)?.modify(modifier),
            Descriptor::Rule => row.rules_after = (row.rules_after + 1).min(2),
            Descriptor::EndOfRow | Descriptor::End => {
                // A line of nothing but `|` is no row: its rules stand before the next row's keys.
                if !row.keys.is_empty() {
                    rows.push(std::mem::take(&mut row));
                }
                if matches!(next, Descriptor::End) {
                    break;
                }
            }
        }
    }
    (*text, ()) = end_of_line(text).map_err(|_| FormatFault::TextAfterEnd)?;
    if rows.is_empty() { Err(FormatFault::Empty) } else { Ok(rows) }
}

fn end_of_line(text: &[u8]) -> Parsed<'_, ()> {
    value((), (space0, alt((recognize(char('\n')), eof)))).parse(text)
}

fn descriptor(text: &[u8]) -> Parsed<'_, Descriptor<'_>> {
    let data = |alignment| Descriptor::Key(KeyKind::Data, alignment);
    let other = |kind| Descriptor::Key(kind, CellAlignment::Left);
    alt((
        value(data(CellAlignment::Left), one_of("lL")),
        value(data(CellAlignment::Center), one_of("cC")),
        value(data(CellAlignment::Right), one_of("rR")),
        value(data(CellAlignment::Numeric), one_of("nN")),
        value(data(CellAlignment::Alphabetic), one_of("aA")),
        value(other(KeyKind::SpanLeft), one_of("sS")),
        value(other(KeyKind::SpanUp), char('^')),
        value(other(KeyKind::Rule { is_double: false }), one_of("_-")),
        value(other(KeyKind::Rule { is_double: true }), char('=')),
        value(Descriptor::Rule, char('|')),
        value(Descriptor::EndOfRow, one_of(",\n")),
        value(Descriptor::End, char('.')),
        modifier.map(Descriptor::Modifier),
    ))
    .parse(text)
}

fn modifier(text: &[u8]) -> Parsed<'_, Modifier<'_>> {
    alt((
        value(Modifier::Font(Some(b"B")), one_of("bB")),
        value(Modifier::Font(Some(b"I")), one_of("iI")),
        preceded((one_of("fF"), space0), opt(name)).map(Modifier::Font),
        preceded((one_of("mM"), space0), opt(name)).map(Modifier::Prelude),
        value(Modifier::Anchor(Anchor::Top), one_of("tT")),
        value(Modifier::Anchor(Anchor::Bottom), one_of("dD")),
        value(Modifier::NoWidth, one_of("zZ")),
        value(Modifier::Equal, one_of("eE")),
        value(Modifier::Expand, one_of("xX")),
        preceded((one_of("wW"), space0), alt((parenthesized, digit0))).map(Modifier::Width),
        preceded(one_of("vV"), amount).map(Modifier::BlockSpacing),
        value(Modifier::Size, (one_of("pP"), amount)),
        value(Modifier::Stagger, one_of("uU")),
        digit1.map(|digits| Modifier::Gap(number(digits))),
    ))
    .parse(text)
}

impl<'s> Key<'s> {
    fn modify(&mut self, modifier: Modifier<'s>) {
        let Self { format, column, .. } = self;
        match modifier {
            Modifier::Font(font) => format.font = font,
            Modifier::Prelude(name) => format.prelude = name,
            Modifier::Anchor(anchor) => format.anchor = anchor,
            Modifier::NoWidth => format.has_no_width = true,
            Modifier::Equal => (column.is_equal, column.expands) = (true, false),
            Modifier::Expand => {
                *column = Column { gap: column.gap, expands: true, ..Column::default() }
            }
            Modifier::Width(width) => {
                column.least_width = Some(width).filter(|width| !width.is_empty());
                column.expands = false;
            }
            Modifier::Gap(gap) => column.gap = Some(gap),
            Modifier::BlockSpacing(spacing) => format.spacing = Some(spacing),
            Modifier::Stagger => format.is_staggered = true,
            Modifier::Size => {}
        }
    }
}

/// A number of points, with a sign or without.
fn amount(text: &[u8]) -> Parsed<'_, BlockSpacing> {
    let (rest, (sign, points)) = (opt(one_of("+-")), digit0.map(number)).parse(text)?;
    Ok(match sign {
        Some('+') => (rest, BlockSpacing::More(points)),
        Some(_) => (rest, BlockSpacing::More(-points)),
        None => (rest, BlockSpacing::Exactly(points)),
    })
}

/// A name in parentheses, or else a digit or up to two characters.
fn name(text: &[u8]) -> Parsed<'_, &[u8]> {
    let short = (
        take_while_m_n(1, 1, |byte| byte != b'\n'),
        take_while_m_n(0, 1, |byte| !b" \t\n.".contains(&byte)),
    );
    alt((parenthesized, recognize(one_of("0123456789")), recognize(short))).parse(text)
}

fn number(digits: &[u8]) -> i32 {
    digits.iter().fold(0, |all, digit| (all * 10 + i32::from(digit - b'0')).min(i16::MAX.into()))
}

fn parenthesized(text: &[u8]) -> Parsed<'_, &[u8]> {
    let inside = take_till(|byte| byte == b')' || byte == b'\n');
    delimited(char('('), inside, opt(char(')'))).parse(text)
}
