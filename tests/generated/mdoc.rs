//! Mixes of text and the mdoc macros.
//!
//! Left out, as a deliberate difference: a font escape that an argument leaves open, which in groff
//! changes the words before it too. As known gaps: an opening bracket that ends a line, `.Lk`
//! while spacing or filling is off, a tab in an enclosure, `\fP` after a macro, and a list of
//! columns that begins in another font than roman.

use crate::Sample;
use crate::man::setup;
use crate::prose::{one_of, plain_word, text_line};
use crate::random::Random;

/// The seeds whose documents differ from groff's on purpose.
pub const DELIBERATE_SEEDS: &[u64] = &[
    // Text leaves a font open, as `a \fBb` does. rman keeps that font around the next macro. groff
    // returns to whichever font an earlier macro saw, in `.D1`, a citation or a list of columns.
    646, 885, 1430, 1741, 1745, 1865,
    // `.Fn` within `.Qo` in a synopsis: groff leaves a justified line one column short.
    1385,
];

const TITLE: &str = ".Dd d\n.Dt A 1\n.Os o\n.Sh NAME\n.Nm tea\n.Nd b\n.Sh S\n";
const FIRST: &str =
    "Ar Fl Cm Em Sy Li Pa Dv Ev Va Ic No Op Pq Dq Sq Ql Aq Bq Nm Fa Ft Vt Cd An Tn Sx";
const CALLED: &str = "Ar Fl Cm Em Sy Li Pa Dv Ev Er Va Ic No Op Pq Dq Sq Ql Qq Aq Bq Brq Ns Nm Ad \
    Fa Ft Tn Ms An Sx Mt Ux Bx Fx At";
const LINES: &[&str] = &[
    ".Nm",
    ".Fl",
    ".Ar",
    ".Xr ls 1 ,",
    ".Lk http://a.org",
    ".Lk http://a.org text .",
    ".In a.h",
    ".Fn f a b",
    ".Pp",
    ".St -ansiC",
    ".Pf ( Ar a",
];
const BLOCKS: &[&str] = &[
    ".Sh SYNOPSIS",
    ".Sh DESCRIPTION",
    ".Sh AUTHORS",
    ".Sh SEE ALSO",
    ".Ss Plums and pears",
    ".Fo f\n.Fa a\n.Fa \"b c\"\n.Fc",
    ".Rv -std f",
    ".Ex -std",
    ".ft R\n.Bl -column aaaa bbbb\n.It a Ta b\n.It Fl c Ta d\n.El",
];

pub fn continuous(random: &mut Random) -> Sample {
    Sample { setup: setup(false), preamble: TITLE.into(), body: body(random) }
}

/// The body begins shortly before the foot of the first page.
pub fn paged(random: &mut Random) -> Sample {
    Sample { setup: setup(true), preamble: format!("{TITLE}x\n.sp 42\n"), body: body(random) }
}

fn body(random: &mut Random) -> String {
    random.several(2, 6, block).join("\n") + "\n"
}

fn argument(random: &mut Random) -> String {
    match random.percent(25) {
        true => format!("\"{} {}\"", plain_word(random), plain_word(random)),
        false => plain_word(random).into(),
    }
}

/// Arguments, among them punctuation and the names of macros.
fn phrase(random: &mut Random) -> String {
    let rest = random.several(0, 4, |random| match random.between(0, 5) {
        0 => format!("{} {}", one_of(random, CALLED), argument(random)),
        1 => one_of(random, ". , ; : ( ) [ ] | ? !").into(),
        2 => random.pick(&["Xr ls 1", "Fn f a"]).into(),
        _ => argument(random),
    });
    let phrase = format!("{} {}", argument(random), rest.join(" "));
    phrase.trim_end_matches(['(', '[', ' ']).into()
}

fn line(random: &mut Random) -> String {
    match random.between(0, 18) {
        0..=6 => format!(".{} {}", one_of(random, FIRST), phrase(random)),
        7..=10 => text_line(random).replace('\t', " ").replace(r"\fP", r"\fR"),
        _ => random.pick(LINES).into(),
    }
}

fn lines(random: &mut Random) -> String {
    random.several(1, 2, line).join("\n")
}

fn lines_without_links(random: &mut Random) -> String {
    lines(random).replace(".Lk", ".Pa")
}

fn block(random: &mut Random) -> String {
    match random.between(0, 24) {
        0..=8 => line(random),
        9..=11 => list(random),
        12 => {
            let kind = one_of(random, "literal filled ragged unfilled centered");
            format!(".Bd -{kind}{}\n{}\n.Ed", placement(random), lines_without_links(random))
        }
        13 => {
            let kind = one_of(random, "O P B D S Q A");
            format!(".{kind}o\n{}\n.{kind}c", lines(random))
        }
        14..=15 => format!("{} {}", one_of(random, ".D1 .Dl"), phrase(random)),
        16..=18 => {
            let pairs = [("Sm off", "Sm on"), ("Bk -words", "Ek"), ("Bf -emphasis", "Ef")];
            let (start, end) = random.pick(&pairs);
            format!(".{start}\n{}\n.{end}", lines_without_links(random))
        }
        19 => {
            let fields = random.several(1, 3, |random| {
                format!(".%{} {}\n", one_of(random, "A T B J D V N"), argument(random))
            });
            format!(".Rs\n{}.Re", fields.concat())
        }
        _ => random.pick(BLOCKS).into(),
    }
}

fn placement(random: &mut Random) -> &'static str {
    random.maybe(66, &[" -compact", " -offset indent"])
}

fn list(random: &mut Random) -> String {
    let kind = one_of(random, "tag tag hang ohang inset diag item bullet dash enum");
    let width = match kind {
        "tag" | "hang" | "bullet" | "enum" => random.maybe(66, &[" -width Ds", " -width 12n"]),
        _ => "",
    };
    let items = random.several(1, 3, |random| {
        let tag = match kind {
            "item" | "bullet" | "dash" | "enum" => String::new(),
            _ => format!(" {}{}", random.maybe(70, &["Fl ", "Ar ", "Fl x Ar "]), argument(random)),
        };
        format!(".It{tag}\n{}\n", lines(random))
    });
    format!(".Bl -{kind}{width}{}\n{}.El", placement(random), items.concat())
}
