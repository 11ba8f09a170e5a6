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
    let id = roff.assign_register(name)?;
    (roff.lexer.token == Token::Space).then_some(())?;
    let increment = roff.number(Unit::BASIC)?;

    roff.registers[id].increment = increment;
    Some(())
}

fn set_format(roff: &mut Interpreter<impl Packages>) -> Option<()> {
    let name = roff.required_name()?;
    let format = NumberFormat::from_text(&roff.word())?;
    let id = roff.find_register(name).unwrap_or_else(|| roff.registers.ensure(name, 0));
    roff.registers[id].format = format;
    Some(())
}

fn remove(roff: &mut Interpreter<impl Packages>) {
    while let Some(name) = roff.name() {
        roff.find_register(name).inspect(|_| roff.registers.remove(name));
    }
}

fn rename(roff: &mut Interpreter<impl Packages>) -> Option<()> {
    let (old, new) = (roff.required_name()?, roff.required_name()?);
    let id = roff.find_register(old)?;
    roff.registers.remove(old);
    roff.registers.alias(new, id);
    Some(())
}

fn alias(roff: &mut Interpreter<impl Packages>) -> Option<()> {
    let (new, old) = (roff.required_name()?, roff.required_name()?);
    roff.find_register(old).map(|id| roff.registers.alias(new, id))
}
