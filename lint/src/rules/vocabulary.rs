//! The names of the macros of man and mdoc, and suggestions for mistyped ones.

pub(super) use rman_parser::is_callable;

use crate::source::Package;

const MAN: &str = "SH SS TP PP IP BR BI B I IR RB RI IB RS RE EX EE TH TQ LP P HP SM SB UR UE MT ME SY YS OP MR PD TS TE EQ EN";
const MDOC_BLOCKS: &str =
    "Sh Ss Pp Bl It El Bd Ed Dl D1 Bf Ef Bk Ek Rs Re Dd Dt Os Nd Fd Rv Ex Lb Tg";
/// The requests that are suggested. Those that define, test or include are not: a wrong guess at
/// one would swallow text.
const REQUESTS: &str = "br sp nf fi in ti ft ad na nh hy ne ta ce";
/// The callable macros that are suggested for a mistyped name.
const MDOC_WORDS: &str = "Ar Fl Op Ns Cm Nm Xr Pa Dv Er Ev Fa Fn Ft Va Vt Li Ic Em Sy No Ad An Lk Mt Pf Sm Cd In \
    At Bx St Aq Bq Brq Dq Sx Pq Qq Ql Sq Oo Oc Xo Xc Fo Fc Ta";

/// Whether the arguments of an mdoc macro may call others.
pub(super) fn is_parsed(name: &str) -> bool {
    is_callable(name) || matches!(name, "It" | "Dl" | "D1" | "Sh" | "Ss")
}

pub(super) fn is_delimiter(word: &str) -> bool {
    matches!(word, "." | "," | ":" | ";" | "?" | "!" | ")" | "]" | "(" | "[" | "|")
}

/// The known name that a mistyped one is nearest to. Common names come first, and win a tie.
pub(super) fn nearest(name: &str, package: Package) -> Option<&'static str> {
    let (own, callable) =
        if package == Package::Man { (MAN, "") } else { (MDOC_BLOCKS, MDOC_WORDS) };
    let distance = |known: &str| match known.eq_ignore_ascii_case(name) {
        true => 0,
        false => {
            2 * strsim::osa_distance(known, name)
                - usize::from(
                    known.chars().all(|letter| name.contains(letter)) && known.len() == name.len(),
                )
        }
    };
    let known = own
        .split(' ')
        .chain(callable.split_whitespace())
        .chain(REQUESTS.split(' '))
        .filter(|&known| known != name);
    known.min_by_key(|known| distance(known)).filter(|known| distance(known) <= 2)
}

/// Whether a name belongs to the package that the page does not use.
pub(super) fn is_foreign(name: &str, package: Package) -> bool {
    match package {
        Package::Man => is_callable(name) || MDOC_BLOCKS.split(' ').any(|known| known == name),
        Package::Mdoc => MAN.split(' ').any(|known| known == name),
    }
}

/// What a manual page has in place of a macro for displays in ms, another macro package.
pub(super) fn for_macro_of_ms(name: &str, package: Package) -> Option<&'static str> {
    let (man, mdoc) = match name {
        "DS" | "LD" | "ID" => (".EX", ".Bd -literal"),
        "DE" => (".EE", ".Ed"),
        "QS" => (".RS", ".Bd -ragged -offset indent"),
        "QE" => (".RE", ".Ed"),
        _ => return None,
    };
    Some(if package == Package::Man { man } else { mdoc })
}
