//! Conditions, loops and the other requests that steer the input.

use std::rc::Rc;

use rman_devices::{Color, Font};
use rman_layout::{Change, Item, Node};

use crate::Problem;
use crate::roff::Request;
use crate::roff::escapes::Delimiter;
use crate::roff::{ALWAYS_ESCAPE, Interpreter, Packages, Token, Unit};

/// The charge to the expansion limit for each iteration of a loop, besides the length of its text.
const TURN_COST: usize = 32;

#[derive(Debug)]
pub(super) struct Loop {
    /// The input level at which the `.while` request stands.
    level: usize,
    is_broken: bool,
}

pub(super) fn find<P: Packages>(name: &[u8]) -> Option<Request<P>> {
    Some(match name {
        b"if" => |roff| _ = conditional(roff),
        b"ie" => if_else,
        b"el" => otherwise,
        b"nop" => |roff| take_branch(roff, true),
        b"do" => call_by_name,
        b"while" => repeat,
        b"break" => |roff| leave_turn(roff, true),
        b"continue" => |roff| leave_turn(roff, false),
        b"return" => leave_macro,
        b"shift" => shift,
        b"ex" => exit,
        b"ab" => abort,
        b"tm" | b"tm1" => |roff| {
            extend_message(roff);
            roff.report_message();
        },
        b"tmc" => extend_message,
        b"cp" => |roff| roff.lexer.input.is_compatible = roff.count(1) > 0,
        b"warn" => |roff| roff.requests.warning_mask = roff.count(i32::MAX),
        b"em" => |roff| roff.requests.end_macro = roff.name(),
        b"blm" => |roff| roff.requests.blank_line_macro = roff.name(),
        b"lsm" => |roff| roff.requests.leading_space_macro = roff.name(),
        b"cc" => |roff| roff.change_to(Change::ControlCharacter, |roff| ascii_argument(roff, b'.')),
        b"c2" => |roff| {
            roff.change_to(Change::NoBreakControlCharacter, |roff| ascii_argument(roff, b'\''))
        },
        b"ec" => |roff| roff.lexer.escape = ascii_argument(roff, b'\\'),
        b"eo" => |roff| roff.lexer.escape = ALWAYS_ESCAPE,
        b"ecs" => |roff| roff.requests.saved_escape = roff.lexer.escape,
        b"ecr" => |roff| roff.lexer.escape = roff.requests.saved_escape,
        _ => return None,
    })
}

fn ascii_argument(roff: &mut Interpreter<impl Packages>, default: u8) -> u8 {
    roff.character_argument().and_then(|glyph| glyph.as_ascii()).unwrap_or(default)
}

fn conditional(roff: &mut Interpreter<impl Packages>) -> bool {
    let holds = condition(roff);
    // A comparison that ran into the end of its line has no branch to skip.
    if roff.lexer.token != Token::End {
        take_branch(roff, holds == Some(true));
    }
    holds == Some(true)
}

fn if_else(roff: &mut Interpreter<impl Packages>) {
    let holds = conditional(roff);
    roff.requests.pending_else.push(!holds);
}

fn otherwise(roff: &mut Interpreter<impl Packages>) {
    let is_taken = roff.requests.pending_else.pop();
    if is_taken.is_none() {
        roff.warn(Problem::ElseWithoutIf);
    }
    take_branch(roff, is_taken == Some(true));
}

fn take_branch(roff: &mut Interpreter<impl Packages>, is_taken: bool) {
    if is_taken {
        roff.lexer.has_setting_escape = false;
        while matches!(roff.lexer.token, Token::Space | Token::OpenBrace) {
            roff.advance();
        }
        roff.lexer.token_starts_line = true;
    } else {
        let opening =
            roff.findings.wants(Problem::UnendedBranch.severity()).then(|| roff.input_line());
        if let (false, Some(line)) = (roff.lexer.scan_branch(|_| {}), opening) {
            roff.warn_at(line, Problem::UnendedBranch);
        }
    }
}

/// Reads a condition. Returns `None` if it is malformed, which counts as false even after `!`.
fn condition(roff: &mut Interpreter<impl Packages>) -> Option<bool> {
    roff.skip_spaces();
    let mut is_negated = false;
    while roff.accept(b'!') {
        is_negated ^= true;
    }
    let holds = match roff.lexer.token {
        Token::Char(letter @ (b'n' | b't' | b'v' | b'o' | b'e')) => {
            roff.advance();
            let is_odd = roff.typesetter.pages().number() % 2 != 0;
            Some(letter == b'n' || letter == if is_odd { b'o' } else { b'e' })
        }
        Token::Char(letter @ (b'd' | b'r' | b'm' | b'F' | b'S')) => {
            roff.advance();
            exists(roff, letter)
        }
        Token::Char(b'c') => {
            roff.advance();
            roff.character_argument().map(|glyph| roff.is_available(glyph))
        }
        Token::Space => Some(false),
        token if token.can_delimit() => texts_are_equal(roff),
        _ => roff.expression(Unit::BASIC, false).map(|value| value > 0),
    };
    holds.map(|holds| holds != is_negated)
}

fn exists(roff: &mut Interpreter<impl Packages>, kind: u8) -> Option<bool> {
    let name = roff.required_name()?;
    Some(match kind {
        b'd' => roff.definition(name).is_some(),
        b'r' => roff.find_register(name).is_some(),
        b'm' => {
            roff.names.with_text(name, Color::from_name).is_some()
                || roff.requests.colors.contains(&name)
        }
        b'F' => roff.fonts.find(name).is_some(),
        _ => false,
    })
}

/// The condition `'a'b'`. Two texts are equal if they would be formatted alike.
fn texts_are_equal(roff: &mut Interpreter<impl Packages>) -> Option<bool> {
    let delimiter = roff.delimiter();
    let are_equal = compared_text(roff, delimiter)? == compared_text(roff, delimiter)?;
    roff.advance();
    Some(are_equal)
}

fn compared_text(roff: &mut Interpreter<impl Packages>, delimiter: Delimiter) -> Option<Vec<Node>> {
    let styles = roff.typesetter.settings().styles();
    roff.change(Change::Font(Font::Roman));
    let (mut nodes, _) = roff.scratch_until(delimiter);
    roff.change(Change::Styles(styles));
    if !roff.is_at(delimiter) {
        roff.warn(Problem::UnendedComparison);
        roff.lexer.token = Token::End;
        return None;
    }
    for node in &mut nodes {
        if let space @ Item::Space(_) = node.item() {
            *node = space.into();
        }
    }
    Some(nodes)
}

fn call_by_name(roff: &mut Interpreter<impl Packages>) {
    let mode = std::mem::take(&mut roff.lexer.input.is_compatible);
    let outer = roff.requests.mode_outside_do.replace(mode);
    let mut level = roff.lexer.input.level();
    if let Some(name) = roff.name() {
        level = roff.lexer.input.level();
        roff.nested("requests", |roff| roff.invoke(name));
    }
    roff.requests.mode_outside_do = outer;
    roff.lexer.input.resume_mode(mode, level);
}

fn repeat(roff: &mut Interpreter<impl Packages>) {
    let mut body = match roff.lexer.token {
        Token::Char(byte) => vec![byte],
        _ => Vec::new(),
    };
    if !roff.lexer.token.ends_line() {
        roff.lexer.scan_branch(|bytes| body.extend_from_slice(bytes));
    }
    let body = Rc::new(body);
    roff.requests.loops.push(Loop { level: roff.lexer.input.level(), is_broken: false });
    let turn = |roff: &mut Interpreter<_>| {
        roff.spend(TURN_COST);
        roff.advance();
        let holds = condition(roff) == Some(true);
        if holds {
            take_branch(roff, true);
            roff.run();
        }
        holds && roff.requests.loops.last().is_some_and(|innermost| !innermost.is_broken)
    };
    while roff.with_shared_input(&body, 0..body.len(), turn) {}
    roff.requests.loops.pop();
}

fn leave_turn(roff: &mut Interpreter<impl Packages>, is_last: bool) {
    roff.skip_line();
    match roff.requests.loops.last_mut() {
        Some(innermost) => {
            innermost.is_broken |= is_last;
            roff.lexer.input.end_above(innermost.level);
        }
        None => roff.warn(Problem::NoLoop),
    }
}

fn end_input_above(roff: &mut Interpreter<impl Packages>, level: usize) {
    let left = roff.requests.loops.iter_mut().filter(|open| open.level > level);
    left.for_each(|open| open.is_broken = true);
    roff.lexer.input.end_above(level);
}

fn leave_macro(roff: &mut Interpreter<impl Packages>) {
    let count = 1 + usize::from(roff.has_argument());
    roff.skip_line();
    if let Some(level) = roff.lexer.input.caller_level(count) {
        end_input_above(roff, level);
    }
}

/// Leaves the innermost file, for `.nx`.
pub(super) fn leave_file(roff: &mut Interpreter<impl Packages>) {
    end_input_above(roff, roff.lexer.input.includer_level());
}

fn exit(roff: &mut Interpreter<impl Packages>) {
    roff.skip_line();
    roff.requests.exits = roff.requests.exits.wrapping_add(1);
    end_input_above(roff, 0);
}

fn shift(roff: &mut Interpreter<impl Packages>) {
    let count = roff.count(1).max(0) as usize;
    if let Some(args) = roff.lexer.input.args_mut() {
        args.shift(count);
    }
}

fn abort(roff: &mut Interpreter<impl Packages>) {
    let reason = roff.string_argument();
    roff.abort(Problem::Aborted(String::from_utf8_lossy(&reason).into()));
}

fn extend_message(roff: &mut Interpreter<impl Packages>) {
    let text = roff.string_argument();
    roff.requests.message += &String::from_utf8_lossy(&text);
}

impl<P: Packages> Interpreter<'_, P> {
    fn report_message(&mut self) {
        let text = std::mem::take(&mut self.requests.message);
        self.warn(Problem::Message(text));
    }

    /// Reports a message that `.tmc` has begun and no `.tm` has ended.
    pub(in crate::roff) fn flush_message(&mut self) {
        if !self.requests.message.is_empty() {
            self.report_message();
        }
    }
}
