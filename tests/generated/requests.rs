//! Mixes of text, requests, traps and diversions, with no macro package.
//!
//! Left out, as known gaps: `.box`, in which `\p` spreads another line than in groff, and
//! filling a diversion's finished lines again, which groff may hyphenate at other places.

use crate::Sample;
use crate::groff::Setup;
use crate::prose::{common_request, one_of, text_line};
use crate::random::Random;

const TRAPS: &[&str] = &[
    "",
    ".de hd\n'sp\n.tl ''%''\n..\n.de fo\n'bp\n..\n.wh 0 hd\n.wh -2v fo\n",
    ".wh 5v m\n",
    ".em m\n",
];
const REQUESTS: &[&str] = &[
    ".ll",
    ".vs 12p",
    "'br",
    "'sp",
    ".brp",
    ".ns",
    ".rs",
    ".tc .",
    ".tc",
    ".ss 12 0",
    ".ss 12 24",
    ".ss 24",
    ".nm",
    ".nn 1",
    ".mc |",
    ".mc",
    ".bp",
    "'bp",
    ".sv 2",
    ".os",
    ".mk",
    ".tl 'a'%'c'",
    ".nr r +1",
    ".ds s two words",
    ".tr ab",
    ".it 2 m",
    ".itc 1 m",
    ".m",
    ".pn 5",
    ".fl",
    r"\n[nl] \n[.t] \n[.n] \n[.k] \n[.d] \n% \n[.h] \n[.in]",
];
/// What comes before a number, its least and greatest value, and what follows it.
const WITH_NUMBERS: &[(&str, usize, usize, &str)] = &[
    (".ll ", 20, 40, "n"),
    (".in ", 0, 8, "n"),
    (".ti +", 1, 4, "n"),
    (".ti -", 1, 4, "n"),
    (".ce ", 0, 2, ""),
    (".rj ", 0, 2, ""),
    (".ls ", 1, 2, ""),
    (".vs ", 1, 2, "v"),
    (".ta ", 3, 9, "n 14n"),
    (".ta 5n ", 12, 18, "nR"),
    (".ta 5n ", 12, 18, "nC"),
    (".hlm ", 0, 2, ""),
    (".hym ", 0, 3, "n"),
    (".hys ", 0, 2, "n"),
    (".ul ", 1, 2, ""),
    (".nm ", 1, 20, ""),
    (".po ", 0, 3, "n"),
    (".ne ", 1, 6, ""),
    (".sp |", 1, 9, "v"),
];

pub fn document(random: &mut Random) -> Sample {
    let traps = random.pick(TRAPS);
    let parts = random.several(4, 14, |random| match random.between(0, 6) {
        0..=2 => text_line(random),
        3..=5 => request(random),
        _ => diversion(random),
    });
    Sample {
        setup: Setup::default(),
        preamble: format!(".ll 30n\n.pl 14v\n.de m\nM\n..\n{traps}"),
        body: parts.join("\n") + "\n",
    }
}

fn request(random: &mut Random) -> String {
    match random.between(0, 19) {
        0..=2 => common_request(random),
        3 => format!(".ad {}", one_of(random, "l b c r n")),
        4 => format!(".hy {}", one_of(random, "1 2 4 6 8 12")),
        5 => format!(".ev 1\n{}\n.br\n.ev", text_line(random)),
        6..=11 => {
            let (request, least, most, rest) = random.pick(WITH_NUMBERS);
            format!("{request}{}{rest}", random.between(least, most))
        }
        _ => random.pick(REQUESTS).into(),
    }
}

fn diversion(random: &mut Random) -> String {
    let request = one_of(random, ".di .di .da");
    let lines = random.several(1, 4, |random| match random.percent(66) {
        true => text_line(random),
        false => common_request(random),
    });
    let call = random.pick(&[".nf\n.d\n.fi", ".nf\n.d", "\\n[dn] \\n[dl]"]);
    format!(".br\n{request} d\n{}\n.br\n{request}\n{call}", lines.join("\n"))
}
