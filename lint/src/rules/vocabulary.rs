//! The names that man and mdoc have.

use crate::source::Language;

const MAN: &str = "SH SS TP PP IP BR BI B I IR RB RI IB RS RE EX EE TH TQ LP P HP SM SB UR UE MT ME SY YS OP MR PD TS TE EQ EN";
const MDOC_BLOCKS: &str =
    "Sh Ss Pp Bl It El Bd Ed Dl D1 Bf Ef Bk Ek Rs Re Dd Dt Os Nd Fd Rv Ex Lb Tg";
const REQUESTS: &str = "br sp nf fi in ti ft ad na nh hy ne ta de ds nr if ie el so ce";

/// Whether mdoc takes an argument for the name of a macro.
pub(super) fn is_callable(word: &str) -> bool {
    word.len() <= 3
        && word.starts_with(|first: char| first.is_ascii_uppercase())
        && CALLABLE.contains(&word)
}

#[rustfmt::skip]
const CALLABLE: [&str; 78] = [
    "Ar", "Fl", "Op", "Ns", "Cm", "Nm", "Xr", "Pa", "Dv", "Er", "Ev", "Fa", "Fn", "Ft", "Va", "Vt", "Li", "Ic", "Em", "Sy",
    "No", "Ad", "Fr", "Me", "Ms", "Tn", "An", "Lk", "Mt", "Pf", "Sm", "Ec", "Es", "Cd", "In", "At", "Bx", "Bsx", "Dx", "Fx",
    "Nx", "Ox", "Ux", "St", "Aq", "Bq", "Brq", "Dq", "Sx", "Pq", "Qq", "Ql", "Sq", "Eq", "En", "Ao", "Bo", "Bro", "Do", "Oo",
    "Po", "Qo", "So", "Xo", "Eo", "Fo", "Ac", "Bc", "Brc", "Dc", "Oc", "Pc", "Qc", "Sc", "Xc", "Fc", "Ap", "Ta",
];

/// Whether the arguments of an mdoc macro may call others.
pub(super) fn is_parsed(name: &str) -> bool {
    is_callable(name) || matches!(name, "It" | "Dl" | "D1" | "Sh" | "Ss")
}

pub(super) fn is_delimiter(word: &str) -> bool {
    matches!(word, "." | "," | ":" | ";" | "?" | "!" | ")" | "]" | "(" | "[" | "|")
}

/// The known name that a mistyped one is nearest to. Common names come first, and win a tie.
pub(super) fn nearest(name: &str, language: Language) -> Option<&'static str> {
    let (own, callable) =
        if language == Language::Man { (MAN, &[][..]) } else { (MDOC_BLOCKS, &CALLABLE[..]) };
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
        .chain(callable.iter().copied())
        .chain(REQUESTS.split(' '))
        .filter(|&known| known != name);
    known.min_by_key(|known| distance(known)).filter(|known| distance(known) <= 2)
}

/// Whether a name belongs to the package that the page does not use.
pub(super) fn is_foreign(name: &str, language: Language) -> bool {
    match language {
        Language::Man => is_callable(name) || MDOC_BLOCKS.split(' ').any(|known| known == name),
        Language::Mdoc => MAN.split(' ').any(|known| known == name),
    }
}
