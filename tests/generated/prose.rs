//! Text, and the requests that any document may have in it.
//!
//! Left out, as a known gap: `\:` before a space, after which groff hyphenates differently.

use crate::random::Random;

const WORDS: &str = "a an the plum pear orchard. harvest, ripening stone-fruit extraordinarily \
    internationalization basket? (aside) x apple tree wonderful cultivation";
const ESCAPES: &[&str] = &[
    r"\fB", r"\fI", r"\fR", r"\fP", r"\&", r"\~", r"\ ", r"\-", r"\(em", r"\|", r"\0", r"\%",
    r"\h'2n'", r"\e", "\t", r"\)", r"\(bu", "  ", r"\,", r"\/", r"\*s", r"\n[r]",
];
const REQUESTS: &[&str] = &[
    ".br", ".sp", ".sp 2", "", ".nf", ".fi", ".na", ".ad", ".ad l", ".nh", ".hy 4", ".in +2n",
    ".in", ".ti 3n", ".ce", ".ft B", ".ft", ".ne 3",
];

/// One of the words of `choices`.
pub fn one_of<'c>(random: &mut Random, choices: &'c str) -> &'c str {
    random.pick(&choices.split_whitespace().collect::<Vec<_>>())
}

pub fn plain_word(random: &mut Random) -> &'static str {
    one_of(random, WORDS)
}

fn word(random: &mut Random) -> String {
    let (first, escape, second) = (plain_word(random), random.pick(ESCAPES), plain_word(random));
    match random.between(0, 19) {
        0 => format!("{escape}{first}"),
        1 => format!("{first}{escape}"),
        2 => format!("{first}{escape}{second}"),
        3 => format!("{first}\\:{second}"),
        _ => first.into(),
    }
}

pub fn words(random: &mut Random, most: usize) -> String {
    random.several(1, most, word).join(" ")
}

pub fn text_line(random: &mut Random) -> String {
    let (start, end) = (random.maybe(6, &["  "]), random.maybe(18, &[r"\c", r"\p", " "]));
    format!("{start}{}{end}", words(random, 8))
}

pub fn argument(random: &mut Random) -> String {
    match random.percent(33) {
        true => format!("\"{}\"", words(random, 3).replace('\t', " ")),
        false => plain_word(random).into(),
    }
}

pub fn arguments(random: &mut Random, least: usize, most: usize) -> String {
    random.several(least, most, argument).join(" ")
}

pub fn common_request(random: &mut Random) -> String {
    random.pick(REQUESTS).into()
}
