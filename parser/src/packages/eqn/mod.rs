//! Equations, as eqn(1) describes them.
//!
//! An inline equation may stand anywhere, even in a macro's argument, so they are taken out of the
//! [`source`] before it is read. The [`lexer`] and the [`syntax`] make a [`formula`] of each, and a
//! string takes its place. When that is interpolated, [`setting`] places the formula's parts.

mod block;
mod characters;
mod fences;
mod formula;
mod lexer;
mod parameters;
mod predefined;
mod setting;
mod source;
mod state;
mod syntax;
mod transcribe;

use std::borrow::Cow;
use std::rc::Rc;

use rman_devices::Device;

use crate::packages::{BuiltInPackages, Roff};
use crate::problem::EquationFault;
use crate::roff::{Name, device_name};
use crate::{Config, Limit, Macros, Problem};
use formula::{Equation, Typefaces};
use parameters::Parameters;
use setting::TargetFormatter;
use state::{Commands, Macro};

/// The one string that stands for every equation in the rewritten source. As in groff, names that
/// start with 0 are reserved for eqn.
pub(super) const STRING: Name = Name::short(b"0e");
/// The text that replaces an equation, followed by the equation's number in `DIGITS` digits. It
/// avoids characters that a table is likely to use as its separator, and `\E` lets it pass through
/// copy mode.
const REFERENCE: &str = r"\E*(0e";
const DIGITS: usize = 8;

/// The bytes that macros may expand to in one page, beyond a multiple of the page's own size.
const EXPANSION_ALLOWANCE: usize = 200_000;

/// Later equations are kept packed, because a parsed one takes fifty times the size of its source.
const MOST_PARSED: usize = 1000;

/// The equations of a page, and the settings that eqn's commands have made.
#[derive(Debug, Default)]
pub(super) struct Equations {
    commands: Commands,
    found: Vec<Kept>,
    /// The position of the last `mark`, and the width of its equation.
    mark: Option<(i64, i64)>,
    has_begun: bool,
}

/// An equation that waits to be set.
#[derive(Debug)]
enum Kept {
    Parsed(Rc<Equation>),
    /// Its packed tokens, to be parsed again, and what commands had set for it.
    Packed(Box<str>, Rc<Typefaces>, Rc<Parameters>, [Option<i32>; 2]),
}

impl Equations {
    /// Keeps an equation, and returns the text that refers to it. Commands alone give `None`.
    fn add(&mut self, text: &str) -> Result<Option<String>, EquationFault> {
        let tokens = lexer::tokens(text, &mut self.commands)?;
        if tokens.is_empty() {
            return Ok(None);
        }
        let equation = syntax::parse(&tokens, &mut self.commands)?;
        // After `chartype`, the same tokens might be parsed in another way later.
        self.found.push(if self.found.len() < MOST_PARSED || self.commands.has_own_types() {
            Kept::Parsed(Rc::new(equation))
        } else {
            Kept::Packed(lexer::pack(&tokens), equation.fonts, equation.parameters, equation.space)
        });
        Ok(Some(format!("{REFERENCE}{:0DIGITS$}", self.found.len() - 1)))
    }

    /// An equation, and how many bytes were parsed again to get it.
    fn get(&self, number: usize) -> Option<(Rc<Equation>, usize)> {
        match self.found.get(number)? {
            Kept::Parsed(equation) => Some((Rc::clone(equation), 0)),
            Kept::Packed(tokens, fonts, parameters, space) => {
                let mut commands = Commands::default();
                (commands.fonts, commands.parameters) = (Rc::clone(fonts), Rc::clone(parameters));
                commands.space = *space;
                let equation = syntax::parse(&lexer::unpack(tokens), &mut commands).ok()?;
                Some((Rc::new(equation), tokens.len()))
            }
        }
    }
}

/// Replaces every equation in `source`. Also returns the problems found, with their line numbers.
pub(super) fn preprocess(roff: &mut Roff, source: String) -> (String, Vec<(u32, Problem)>) {
    let device = device_name(roff.config().device);
    let equations = &mut roff.packages_mut().eqn;
    if equations.commands.delimiters().is_none()
        && memchr::memmem::find(source.as_bytes(), b".EQ").is_none()
    {
        return (source, Vec::new());
    }
    if !std::mem::replace(&mut equations.has_begun, true) {
        let one = Macro { body: "1".into(), takes_arguments: false };
        equations.commands.macros.insert(device.into(), Some(one));
        equations.commands.expansion_left = EXPANSION_ALLOWANCE;
    }
    equations.commands.expansion_left += source.len() * 8;
    let before = equations.commands.expansion_left;
    let replaced = source::replace_equations(&source, equations);
    // The equations stay in memory, and a file may be included again and again, so they are charged
    // to the budget.
    let kept = source.len() + before - equations.commands.expansion_left;
    roff.spend(kept * 2);
    replaced
}

/// Like [`preprocess`], but replaces each equation with roff that draws it, for another formatter
/// to read.
pub(crate) fn as_roff(source: &str, device: Device) -> (String, Vec<(u32, Problem)>) {
    let config = Config { device, macros: Macros::None, ..Config::default() };
    let roff = &mut Roff::new(&config, source.len(), BuiltInPackages::new(&config));
    let (replaced, mut problems) = preprocess(roff, source.into());
    let mut pieces = replaced.split(REFERENCE);
    let mut text = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        match numbered(roff, piece.as_bytes()) {
            Some((equation, _)) => text.extend([
                &setting::set(roff, &equation, TargetFormatter::External),
                &piece[DIGITS..],
            ]),
            None => text.extend([REFERENCE, piece]),
        }
    }
    problems.extend(roff.has_stopped().then_some((0, Problem::Limit(Limit::Expansion))));
    (text, problems)
}

/// The equation whose number a text starts with.
fn numbered(roff: &Roff, text: &[u8]) -> Option<(Rc<Equation>, usize)> {
    let number: usize = str::from_utf8(text.get(..DIGITS)?).ok()?.parse().ok()?;
    roff.packages().eqn.get(number)
}

/// Computes the text of [`STRING`]: reads an equation's number from the input, and returns the roff
/// that draws it.
pub(super) fn text(roff: &mut Roff) -> Option<String> {
    let (equation, work) = numbered(roff, roff.unread_input())?;
    roff.spend(work);
    roff.take_input(DIGITS);
    Some(roff.nested("equations", |roff| match roff.is_transcribing() {
        true => transcribe::formula(roff, &equation.formula),
        false => setting::set(roff, &equation, TargetFormatter::Own),
    }))
}

/// The text with each reference to an equation overwritten by `x`, so that tbl does not align a
/// numeric column on its digits.
pub(super) fn masked(text: &[u8]) -> Cow<'_, [u8]> {
    let mut masked = Cow::Borrowed(text);
    for at in
        memchr::memchr_iter(b'\\', text).filter(|&at| text[at..].starts_with(REFERENCE.as_bytes()))
    {
        masked.to_mut()[at..]
            .iter_mut()
            .take(REFERENCE.len() + DIGITS)
            .for_each(|byte| *byte = b'x');
    }
    masked
}
