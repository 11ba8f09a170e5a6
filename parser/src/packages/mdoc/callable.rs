//! The callable macros: those that may be named among another macro's arguments. In
//! `.Op Fl f Ar file`, both `Fl` and `Ar` are calls.

use rman_devices::Font::{Bold, Italic, Roman};

use rman_document::tree::Role;

use super::enclosures::{BRACES, BRACKETS, DOUBLE, NOTHING, PARENTHESES, SINGLE, STRAIGHT};
use super::phrase::{Flow, Phrase};

pub(super) type Handler = fn(&mut Phrase<'_, '_>) -> Flow;

/// How a macro affects the spaces and words around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum MacroRole {
    Plain,
    /// It encloses the rest of the line in brackets or quotes, as `.Op` does.
    Enclosure,
    /// It begins an enclosure that another macro ends, as `.Oo` does.
    Opener,
    /// It ends an enclosure, as `.Oc` does. No space precedes it.
    Closer,
    /// It prints something with no space before or after, as `.Ap` prints an apostrophe.
    Joiner,
    /// `.Ns`: it only removes the space between its neighbours.
    NoSpace,
}

pub(super) fn find(name: &[u8]) -> Option<(MacroRole, Handler)> {
    let could_be_one = matches!(name, [b'A'..=b'X', b'a'..=b'z'] | [b'B', b'r' | b's', _]);
    if could_be_one { look_up(name) } else { None }
}

fn look_up(name: &[u8]) -> Option<(MacroRole, Handler)> {
    let with = |role| move |handler| (role, handler);
    plain(name)
        .map(with(MacroRole::Plain))
        .or_else(|| enclosure(name).map(with(MacroRole::Enclosure)))
        .or_else(|| opener(name).map(with(MacroRole::Opener)))
        .or_else(|| closer(name).map(with(MacroRole::Closer)))
        .or_else(|| joiner(name))
}

fn plain(name: &[u8]) -> Option<Handler> {
    Some(match name {
        b"Ad" | b"Em" | b"Fr" => |line| line.styled(Italic),
        b"Me" | b"Ms" | b"Sy" => |line| line.styled(Bold),
        b"No" | b"Tn" => |line| line.styled(Roman),
        b"Va" => |line| line.with_role(Italic, Role::Variable),
        b"Cm" | b"Ic" => |line| line.with_role(Bold, Role::Keyword),
        b"Li" => |line| line.with_role(Bold, Role::Code),
        b"Dv" | b"Er" => |line| line.with_role(Roman, Role::Constant),
        b"Ev" => |line| line.with_role(Roman, Role::Environment),
        b"Ar" => |line| line.argument(),
        b"Pa" => |line| line.path(),
        b"An" => |line| line.author(),
        b"Fl" => |line| line.flags(),
        b"Nm" => |line| line.name(),
        b"Xr" => |line| line.reference(),
        b"Lk" => |line| line.link(),
        b"Mt" => |line| line.mail_address(),
        b"Pf" => |line| line.prefix(),
        b"Sm" => |line| line.spacing_mode(),
        b"Ec" => |line| line.close_with_argument(),
        b"Es" => |line| line.choose_delimiters(),
        b"Cd" => |line| line.configuration(),
        b"Fa" => |line| line.parameter(),
        b"Fn" => |line| line.function(),
        b"Ft" => |line| line.function_type(),
        b"In" => |line| line.include(),
        b"Vt" => |line| line.variable_type(),
        b"At" => |line| line.att_unix(),
        b"Bx" => |line| line.berkeley_unix(),
        b"Bsx" => |line| line.system("BSD/OS"),
        b"Dx" => |line| line.system("DragonFly"),
        b"Fx" => |line| line.system("FreeBSD"),
        b"Nx" => |line| line.system("NetBSD"),
        b"Ox" => |line| line.system("OpenBSD"),
        b"Ux" => |line| line.print(&[b"Unix"]),
        b"Lb" => |line| line.library(),
        b"St" => |line| line.standard(),
        _ => return None,
    })
}

fn enclosure(name: &[u8]) -> Option<Handler> {
    Some(match name {
        b"Aq" => |line| line.enclose(line.angles()),
        b"Bq" | b"Op" => |line| line.enclose(BRACKETS),
        b"Brq" => |line| line.enclose(BRACES),
        b"Dq" | b"Sx" => |line| line.enclose(DOUBLE),
        b"Pq" => |line| line.enclose(PARENTHESES),
        b"Qq" => |line| line.enclose(STRAIGHT),
        b"Ql" | b"Sq" => |line| line.enclose(SINGLE),
        b"Eq" => |line| line.enclose_in_arguments(),
        b"En" => |line| line.enclose_in_chosen(),
        _ => return None,
    })
}

fn opener(name: &[u8]) -> Option<Handler> {
    Some(match name {
        b"Ao" => |line| line.open(line.angles()[0]),
        b"Bo" => |line| line.open(BRACKETS[0]),
        b"Bro" => |line| line.open(BRACES[0]),
        b"Do" => |line| line.open(DOUBLE[0]),
        b"Oo" => |line| line.open(b"["),
        b"Po" => |line| line.open(PARENTHESES[0]),
        b"Qo" => |line| line.open(STRAIGHT[0]),
        b"So" => |line| line.open(SINGLE[0]),
        b"Xo" => |line| line.open(NOTHING),
        b"Eo" => |line| line.open_with_argument(),
        b"Fo" => |line| line.open_function(),
        _ => return None,
    })
}

fn closer(name: &[u8]) -> Option<Handler> {
    Some(match name {
        b"Ac" => |line| line.close(line.angles()[1]),
        b"Bc" => |line| line.close(BRACKETS[1]),
        b"Brc" => |line| line.close(BRACES[1]),
        b"Dc" => |line| line.close(DOUBLE[1]),
        b"Oc" => |line| line.close(b"]"),
        b"Pc" => |line| line.close(PARENTHESES[1]),
        b"Qc" => |line| line.close(STRAIGHT[1]),
        b"Sc" => |line| line.close(SINGLE[1]),
        b"Xc" => |line| line.close(NOTHING),
        b"Fc" => |line| line.close_function(),
        _ => return None,
    })
}

fn joiner(name: &[u8]) -> Option<(MacroRole, Handler)> {
    Some(match name {
        b"Ns" => (MacroRole::NoSpace, |_| Flow::Joined),
        b"Ap" => (MacroRole::Joiner, |line| line.join_with(b"'")),
        b"Ta" => (MacroRole::Joiner, |line| line.join_with(b"\t")),
        _ => return None,
    })
}
