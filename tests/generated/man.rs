//! Mixes of text, requests and the man macros.
//!
//! Left out, as known gaps: `.HP` within a synopsis, and a heading of
//! several lines, which makes groff's header bold if the page ends within it.

use crate::Sample;
use crate::groff::Setup;
use crate::prose::{argument, arguments, common_request, one_of, plain_word, text_line, words};
use crate::random::Random;

const BARE: &[&str] =
    &[".PP", ".LP", ".IP", ".RE", ".RE 1", ".PD 0", ".PD", ".EX", ".EE", ".DT", ".MR ls 1 ,"];

/// For man and mdoc: a short line, and pages if asked for.
pub fn setup(is_paged: bool) -> Setup {
    let registers = [("LL", "50n"), ("cR", if is_paged { "0" } else { "1" })];
    let registers = registers.map(|(name, value)| (name.into(), value.into())).into();
    Setup { has_macros: true, registers, ..Setup::default() }
}

pub fn continuous(random: &mut Random) -> Sample {
    Sample { setup: setup(false), preamble: ".TH A 1\n.SH S\n".into(), body: body(random) }
}

/// The body begins shortly before the foot of the first page.
pub fn paged(random: &mut Random) -> Sample {
    Sample {
        setup: setup(true),
        preamble: ".TH A 1\n.SH S\nx\n.sp 46\n".into(),
        body: body(random),
    }
}

fn body(random: &mut Random) -> String {
    let parts = random.several(4, 14, |random| match random.percent(33) {
        true => text_line(random),
        false => call(random),
    });
    parts.join("\n") + "\n"
}

fn call(random: &mut Random) -> String {
    let width = random.maybe(40, &[" 4n", " 12"]);
    match random.between(0, 32) {
        0..=1 => format!("{} {}", one_of(random, ".SH .SS"), plain_word(random)),
        2 => format!("{}\n{}", one_of(random, ".SH .TQ"), words(random, 2)),
        3 => format!(".TP{width}\n{}", words(random, 2)),
        4 => format!(".TP{width}\n{} {}", one_of(random, ".B .BR"), arguments(random, 1, 3)),
        5 => format!(".IP {}{width}", argument(random)),
        6..=7 => format!("{}{width}", one_of(random, ".HP .RS")),
        8 => synopsis(random),
        9 => format!(".UR http://a.org/x\n{}\n.UE {}", text_line(random), random.maybe(50, &["."])),
        10 => format!(".MT a@b.org\n{}\n.ME", text_line(random)),
        11..=18 => {
            let name = one_of(random, "B I SM SB BI BR IB IR RB RI");
            format!(".{name} {}", arguments(random, 0, 3))
        }
        19..=23 => common_request(random),
        _ => random.pick(BARE).into(),
    }
}

fn synopsis(random: &mut Random) -> String {
    let lines = random.several(0, 4, |random| match random.percent(60) {
        true => format!(".OP {} {}\n", plain_word(random), random.maybe(50, &["file"])),
        false => text_line(random) + "\n",
    });
    format!(".fi\n.SY {}\n{}.YS", argument(random), lines.concat())
}
