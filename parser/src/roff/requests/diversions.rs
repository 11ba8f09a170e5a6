//! The requests for diversions, which store output for later, and for environments, which hold a
//! separate set of settings.

use rman_layout::{Columns, DiversionKind, Diverted, Environment, Item};

use super::RequestState;
use super::strings::body_argument;
use crate::Problem;
use crate::budget::{self, Limit};
use crate::roff::Request;
use crate::roff::{Interpreter, Name, Packages, diverted};

/// The charge to the expansion limit for each new environment.
const ENVIRONMENT_COST: usize = 512;

/// A diversion that is being collected.
#[derive(Clone, Copy, Debug)]
pub(super) struct OpenDiversion {
    name: Name,
    appends: bool,
    /// Whether a native macro began the diversion. If so, the page's `.di` cannot end it.
    is_native: bool,
}

pub(super) fn find<P: Packages>(name: &[u8]) -> Option<Request<P>> {
    Some(match name {
        b"di" => |roff| divert(roff, false, DiversionKind::Plain),
        b"da" => |roff| divert(roff, true, DiversionKind::Plain),
        b"box" => |roff| divert(roff, false, DiversionKind::Box),
        b"boxa" => |roff| divert(roff, true, DiversionKind::Box),
        b"dt" => |roff| {
            let trap = roff.rows().zip(roff.name().map(Into::into));
            roff.typesetter.set_diversion_trap(trap);
        },
        b"asciify" => |roff| _ = unformat(roff, true),
        b"unformat" => |roff| _ = unformat(roff, false),
        b"ev" => |roff| match roff.name() {
            Some(name) => roff.push_environment(name),
            None => roff.pop_environment(),
        },
        b"evc" => copy_environment,
        _ => return None,
    })
}

impl RequestState {
    pub(in crate::roff) fn diversion_name(&self) -> Option<Name> {
        self.diversions.last().map(|open| open.name)
    }
}

fn divert(roff: &mut Interpreter<impl Packages>, appends: bool, kind: DiversionKind) {
    match roff.name() {
        Some(name) => {
            roff.open_diversion(OpenDiversion { name, appends, is_native: false }, kind);
            // As in groff, a box begins with an empty line pending, so a break at its start sets a
            // row.
            if kind == DiversionKind::Box {
                roff.queue_item(Item::TransparentDummy);
            }
        }
        None if roff.requests.diversions.last().is_some_and(|open| !open.is_native) => {
            roff.store_diversion();
        }
        None => roff.warn(Problem::NoDiversion),
    }
}

impl<P: Packages> Interpreter<'_, P> {
    fn open_diversion(&mut self, open: OpenDiversion, kind: DiversionKind) {
        if self.requests.diversions.len() >= budget::NESTING {
            self.stop(Limit::Nesting("diversions"));
        }
        self.requests.diversions.push(open);
        self.typesetter.begin_diversion(kind);
    }

    /// Begins a diversion for a native macro.
    pub(in crate::roff) fn open_native_diversion(&mut self, kind: DiversionKind) {
        let name = Name::short(b"native");
        self.open_diversion(OpenDiversion { name, appends: false, is_native: true }, kind);
    }

    /// Ends the innermost native diversion, and any of the page's within it.
    pub(in crate::roff) fn close_native_diversion(&mut self) -> Diverted {
        while self.requests.diversions.last().is_some_and(|open| !open.is_native) {
            self.store_diversion();
        }
        self.requests.diversions.pop();
        self.typesetter.end_diversion().unwrap_or_default()
    }

    fn store_diversion(&mut self) {
        let ended = self.requests.diversions.pop().zip(self.typesetter.end_diversion());
        let Some((open, Diverted { nodes, width, height })) = ended else { return };
        let text = diverted::to_text(&nodes);
        if open.appends {
            self.append(open.name, &text)
        } else {
            self.definitions.define(open.name, text)
        }
        self.registers.set(Name::short(b"dl"), width.units());
        self.registers.set(Name::short(b"dn"), height.units());
    }

    /// At the end of the input, puts what is still diverted on the page, so that it is not lost.
    pub(in crate::roff) fn close_diversions(&mut self) {
        while self.requests.diversions.pop().is_some() {
            self.warn(Problem::UnendedDiversion);
            self.typesetter.line_break();
            let nodes = self.typesetter.end_diversion().unwrap_or_default().nodes;
            self.typesetter.replay_unfilled(nodes, Columns::ZERO);
        }
    }

    /// `.ev NAME`: switches to an environment, and remembers the current one.
    fn push_environment(&mut self, name: Name) {
        if self.requests.environment_stack.len() >= budget::INPUT_DEPTH {
            self.stop(Limit::InputDepth(format!("environment '{}'", self.names.text(name))));
        }
        self.requests.environment_stack.push(self.requests.environment);
        self.switch_environment(name);
    }

    /// `.ev` without an argument: returns to the previous environment.
    fn pop_environment(&mut self) {
        match self.requests.environment_stack.pop() {
            Some(name) => self.switch_environment(name),
            None => self.warn(Problem::NoEnvironment),
        }
    }

    fn switch_environment(&mut self, name: Name) {
        let old_name = std::mem::replace(&mut self.requests.environment, name);
        if name != old_name {
            let new = self.requests.environments.remove(&name).unwrap_or_else(|| {
                self.spend(ENVIRONMENT_COST);
                Environment::default()
            });
            let old = self.typesetter.switch_environment(new);
            self.requests.environments.insert(old_name, old);
        }
    }
}

fn copy_environment(roff: &mut Interpreter<impl Packages>) {
    if let Some(model) = roff.required_name().and_then(|name| roff.requests.environments.get(&name))
    {
        roff.typesetter.switch_environment(model.copy());
    }
}

/// `.unformat` and `.asciify`: turns a diversion's spaces and tabs back into input, so that they
/// can be filled again. With `with_characters`, its ASCII characters are turned back too.
fn unformat(roff: &mut Interpreter<impl Packages>, with_characters: bool) -> Option<()> {
    let body = body_argument(roff)?;
    let (old, mut new) = (body.text(), Vec::new());
    let mut rest = &old[..];
    while let Some((&byte, after)) = rest.split_first() {
        rest = after;
        let Some(node) = diverted::decode(rest).filter(|_| byte == diverted::NODE) else {
            new.push(byte);
            continue;
        };
        rest = &rest[diverted::DIGITS..];
        let character = node.as_glyph().and_then(|glyph| roff.typed_as(glyph));
        match node.item() {
            Item::FrozenSpace(Columns(1..)) => {
                let space = roff.settings().space_width().0.max(1);
                let width = (node.natural_width().unwrap_or_default().0 / space).max(1) as usize;
                roff.spend(width);
                new.extend(std::iter::repeat_n(b' ', if roff.has_stopped() { 0 } else { width }));
            }
            Item::Row(Some(_)) if with_characters => new.push(b'\n'),
            Item::Tab => {
                new.push(b'\t');
                rest = rest.get(1 + diverted::DIGITS..).unwrap_or_default();
            }
            Item::Spacing(..) => {}
            _ => match character.filter(|_| with_characters) {
                Some(byte) => new.push(byte),
                None => diverted::write(node, &mut new),
            },
        }
    }
    body.edit(|text| *text = new);
    Some(())
}
