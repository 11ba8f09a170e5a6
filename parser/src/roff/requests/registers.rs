//! Setting, formatting and naming registers.

use crate::roff::Request;
use crate::roff::registers::NumberFormat;
use crate::roff::{Interpreter, Packages, Token, Unit};

pub(super) fn find<P: Packages>(name: &[u8]) -> Option<Request<P>> {
    Some(match name {
        b"nr" => |roff| _ = assign(roff),
        b"af" => |roff| _ = set_format(roff),
        b"rr" => remove,
        b"rnn" => |roff| _ = rename(roff),
        b"aln" => |roff| _ = alias(roff),
        _ => return None,
    })
}

fn assign(roff: &mut Interpreter<impl Packages>) -> Option<()> {
    let name = roff.required_name()?;
    roff.assign_register(name)?;
    (roff.lexer.token == Token::Space).then_some(())?;
    let increment = roff.number(Unit::BASIC)?;
    let id = roff.registers.find(name)?;
    roff.registers[id].increment = increment;
    Some(())
}

fn set_format(roff: &mut Interpreter<impl Packages>) -> Option<()> {
    let name = roff.required_name()?;
    let format = NumberFormat::from_text(&roff.word())?;
    let value = roff.register_value(name).unwrap_or(0);
    let id = roff.registers.ensure(name, value);
    roff.registers[id].format = format;
    Some(())
}

fn remove(roff: &mut Interpreter<impl Packages>) {
    while let Some(name) = roff.name() {
        roff.registers.remove(name);
    }
}

fn rename(roff: &mut Interpreter<impl Packages>) -> Option<()> {
    let (old, new) = (roff.required_name()?, roff.required_name()?);
    roff.registers.remove(old).map(|id| roff.registers.alias(new, id))
}

fn alias(roff: &mut Interpreter<impl Packages>) -> Option<()> {
    let (new, old) = (roff.required_name()?, roff.required_name()?);
    roff.registers.find(old).map(|id| roff.registers.alias(new, id))
}
