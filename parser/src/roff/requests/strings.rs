//! Defining and editing macros and strings.

use crate::Problem;
use crate::roff::definitions::Body;
use crate::roff::{Code, Definition, Interpreter, Name, Packages, Request, Token, diverted};

/// Whether a request replaces a macro or string, or appends to it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Storing {
    Define,
    Append,
}

pub(super) fn find<P: Packages>(name: &[u8]) -> Option<Request<P>> {
    Some(match name {
        b"ds" => |roff| _ = string(roff, Storing::Define),
        b"as" => |roff| _ = string(roff, Storing::Append),
        b"de" => |roff| _ = macro_by(roff, Storing::Define, Interpreter::name),
        b"am" => |roff| _ = macro_by(roff, Storing::Append, Interpreter::name),
        b"dei" => |roff| _ = macro_by(roff, Storing::Define, indirect_name),
        b"ami" => |roff| _ = macro_by(roff, Storing::Append, indirect_name),
        b"ds1" => |roff| never_compatible(roff, |roff| string(roff, Storing::Define)),
        b"as1" => |roff| never_compatible(roff, |roff| string(roff, Storing::Append)),
        b"de1" => {
            |roff| never_compatible(roff, |roff| macro_by(roff, Storing::Define, Interpreter::name))
        }
        b"am1" => {
            |roff| never_compatible(roff, |roff| macro_by(roff, Storing::Append, Interpreter::name))
        }
        b"dei1" => {
            |roff| never_compatible(roff, |roff| macro_by(roff, Storing::Define, indirect_name))
        }
        b"ami1" => {
            |roff| never_compatible(roff, |roff| macro_by(roff, Storing::Append, indirect_name))
        }
        b"ig" => ignore,
        b"rm" => remove,
        b"rn" => |roff| _ = rename(roff),
        b"als" => |roff| _ = alias(roff),
        b"length" => |roff| _ = length(roff),
        b"substring" => |roff| _ = substring(roff),
        b"chop" => |roff| _ = chop(roff),
        b"stringup" => |roff| _ = change_case(roff, u8::make_ascii_uppercase),
        b"stringdown" => |roff| _ = change_case(roff, u8::make_ascii_lowercase),
        _ => return None,
    })
}

fn store(roff: &mut Interpreter<impl Packages>, name: Name, text: Vec<u8>, storing: Storing) {
    match storing {
        Storing::Define => roff.definitions.define(name, text),
        Storing::Append => roff.append(name, &text),
    }
    if roff.lexer.input.is_compatible && storing == Storing::Define {
        roff.set_mode_of(name, true);
    }
}

/// Calls `define`, and makes what it defines run with compatibility mode off, as `.de1` does.
fn never_compatible<'c, P: Packages>(
    roff: &mut Interpreter<'c, P>,
    define: fn(&mut Interpreter<'c, P>) -> Option<Name>,
) {
    if let Some(name) = define(roff) {
        roff.set_mode_of(name, false);
    }
}

fn string(roff: &mut Interpreter<impl Packages>, storing: Storing) -> Option<Name> {
    let name = roff.required_name()?;
    let is_tab = roff.lexer.token == Token::Tab;
    (is_tab || roff.lexer.token == Token::Space || roff.lexer.token.ends_line()).then_some(())?;
    let mut text = roff.string_argument();
    if is_tab {
        text.insert(0, b'\t');
    }
    store(roff, name, text, storing);
    Some(name)
}

fn indirect_name(roff: &mut Interpreter<impl Packages>) -> Option<Name> {
    let text = roff.name().and_then(|name| roff.string(name))?;
    roff.spend(text.len());
    Some(roff.names.get(&text))
}

fn macro_by<'c, P: Packages>(
    roff: &mut Interpreter<'c, P>,
    storing: Storing,
    read_name: fn(&mut Interpreter<'c, P>) -> Option<Name>,
) -> Option<Name> {
    let name = read_name(roff)?;
    let end = read_name(roff);
    let text = read_block(roff, end);
    store(roff, name, text, storing);
    Some(name)
}

fn ignore(roff: &mut Interpreter<impl Packages>) {
    let end = roff.name();
    read_block(roff, end);
}

/// Reads a macro's body in copy mode, up to the line `..`. If `end` is given, a call of that macro
/// ends the body instead, and is left in the input.
fn read_block(roff: &mut Interpreter<impl Packages>, end: Option<Name>) -> Vec<u8> {
    let opening = roff.input_line();
    roff.skip_line();
    let end = end.map(|name| roff.names.text(name)).filter(|name| name != ".");
    let mut text = Vec::with_capacity(128);
    loop {
        let start = text.len();
        let has_newline = roff.copy_line(&mut text);
        if calls(&text[start..], end.as_deref().unwrap_or(".")) {
            if end.is_some() {
                roff.push_text([&text[start..], b"\n"].concat());
            }
            text.truncate(start);
            return text;
        }
        if !has_newline {
            roff.warn_at(opening, Problem::UnendedDefinition);
            return text;
        }
        text.push(b'\n');
    }
}

fn calls(line: &[u8], name: &str) -> bool {
    let rest =
        line.strip_prefix(b".").and_then(|l| l.trim_ascii_start().strip_prefix(name.as_bytes()));
    matches!(rest, Some([] | [b' ', ..]))
}

fn remove(roff: &mut Interpreter<impl Packages>) {
    while let Some(name) = roff.name() {
        roff.definitions.set(name, None);
    }
}

/// Gives `new` the meaning that `old` has.
fn share(roff: &mut Interpreter<impl Packages>, new: Name, old: Name) -> Option<()> {
    let definition = roff.definition(old)?;
    if let Definition::BuiltIn(Code::Native(_)) = definition {
        roff.definitions.add_name(new, old);
    }
    roff.definitions.set(new, Some(definition));
    Some(())
}

fn rename(roff: &mut Interpreter<impl Packages>) -> Option<()> {
    let (old, new) = (roff.required_name()?, roff.required_name()?);
    share(roff, new, old).filter(|()| new != old).map(|()| roff.definitions.set(old, None))
}

fn alias(roff: &mut Interpreter<impl Packages>) -> Option<()> {
    let (new, old) = (roff.required_name()?, roff.required_name()?);
    if share(roff, new, old).is_none() {
        roff.warn(Problem::UndefinedMacro(roff.names.text(old)));
    }
    Some(())
}

fn named_body(roff: &mut Interpreter<impl Packages>) -> Option<Body> {
    let Definition::Text(body) = roff.required_name().and_then(|name| roff.definition(name))?
    else {
        return None;
    };
    Some(body)
}

/// Reads the name of a string or macro, and charges its length to the budget, for a request that
/// will scan it.
pub(super) fn body_argument(roff: &mut Interpreter<impl Packages>) -> Option<Body> {
    named_body(roff).inspect(|body| roff.spend(body.text().len()))
}

/// The offset of each character, as `.length` and `.substring` count them. A diverted node is one
/// character, and so is an escape such as `\-`.
fn character_starts(text: &[u8], escape: u8) -> Vec<usize> {
    let (mut starts, mut at) = (Vec::new(), 0);
    while at < text.len() {
        starts.push(at);
        at += match text[at..] {
            [diverted::NODE, ..] => 1 + diverted::DIGITS,
            [first, second, ..] if first == escape && b" -_|^{}`'&)!?%~:ce".contains(&second) => 2,
            _ => (text[at].leading_ones() as usize).clamp(1, 4),
        };
    }
    starts
}

fn length(roff: &mut Interpreter<impl Packages>) -> Option<()> {
    let name = roff.required_name()?;
    let length = character_starts(&roff.string_argument(), roff.lexer.escape).len();
    roff.registers.set(name, length as i32);
    Some(())
}

fn substring(roff: &mut Interpreter<impl Packages>) -> Option<()> {
    let body = body_argument(roff)?;
    let starts = character_starts(&body.text(), roff.lexer.escape);
    let count = starts.len() as i32;
    let ends = [roff.number(crate::roff::Unit::NONE)?, roff.count(-1)];
    let [a, b] = ends.map(|index| if index < 0 { index + count } else { index });
    let offset = |index: i32| starts.get(index.max(0) as usize).copied();
    body.edit(|text| {
        text.truncate(offset(a.max(b).saturating_add(1)).unwrap_or(text.len()));
        text.drain(..offset(a.min(b)).unwrap_or(text.len()).min(text.len()));
    });
    Some(())
}

fn chop(roff: &mut Interpreter<impl Packages>) -> Option<()> {
    let body = named_body(roff)?;
    let text = body.text();
    // Only the end of the text is scanned, starting from a byte that is sure to begin a character.
    let is_start =
        |&byte: &u8| byte == diverted::NODE || byte >= 0xc0 || byte.is_ascii_alphanumeric();
    let before_last = &text[..text.len().checked_sub(1)?];
    let from = before_last.iter().rposition(is_start).unwrap_or(0);
    roff.spend(text.len() - from);
    let last = from + character_starts(&text[from..], roff.lexer.escape).pop()?;
    drop(text);
    roff.edit(&body, |text| text.truncate(last));
    Some(())
}

fn change_case(roff: &mut Interpreter<impl Packages>, change: fn(&mut u8)) -> Option<()> {
    body_argument(roff).map(|body| body.edit(|text| text.iter_mut().for_each(change)))
}
