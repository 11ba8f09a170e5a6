//! Random equations over every primitive and predefined macro.

use rman::Device;

use crate::groff::Setup;
use crate::{Random, Sample};

/// groff gives up on a faulty equation, and drops a character that the device lacks.
pub const DELIBERATE: &[&str] = &["eqn:", "not defined", "above first line"];

#[rustfmt::skip]
const ATOMS: &[&str] = &[
    "x", "y", "n", "abc", "1", "42", "3.14", "+", "-", "=", "<", "<=", ">=", "*", "/", ",", "!", "(", ")", "[", "]",
    "a+b", "f(x)", "x=-1", "x'", "f''(x)", "|x|", "~", "^", "\"a b\"", "\"\"", "\"\\fBb\\fP\"", "\\(mu", "\\[*p]",
    "\"\\*s\"", "split \"a+1\"", "nosplit a+1", "sin", "log", "lim", "max", "and", "if", "==", "!=", "->", "<-",
    "<<", ">>", "+-", "times", "...", "ldots", "dollar", "half", "nothing", "prime", "mine", "pair(a, 2)",
];
#[rustfmt::skip]
const SYMBOLS: &[&str] = &[
    "alpha", "pi", "OMEGA", "Delta", "sum", "prod", "int", "union", "inter", "inf", "partial", "del", "grad",
    "approx", "cdot", "cdots", "é",
];
#[rustfmt::skip]
const PREFIXES: &[&str] = &[
    "roman", "italic", "bold", "fat", "font B", "size 14", "size -2", "vcenter", "fwd 30", "fwd 150",
    "back 40", "back 120", "up 60", "up 170", "down 90", "down 200", "type \"binary\"", "type \"relation\"",
    "type \"operator\"", "type \"inner\"", "type \"punctuation\"", "type \"suppress\"", "type \"opening\"",
];
#[rustfmt::skip]
const SUFFIXES: &[&str] = &[
    "bar", "under", "hat", "dot", "dotdot", "tilde", "utilde", "vec", "dyad", "opprime", "accent \"*\"", "uaccent \"--\"",
];
const CHAINS: &[&[&str]] = &[
    &["sub", "sub"],
    &["sup", "sub"],
    &["over", "over"],
    &["sup", "over"],
    &["sub", "sub", "sup"],
    &["to", "from"],
];
const FENCES: &[&str] =
    &["(", ")", "[", "]", "{", "}", "floor", "ceiling", "|", "||", "<", ">", "\"\""];
#[rustfmt::skip]
const COMMANDS: &[&str] = &[
    "gfont R", "grfont B", "gbfont I", "gsize 12", "space 200", "space -200", "chartype \"binary\" /",
    "chartype \"letter\" 1", "chartype \"relation\" x", "set thick_space 100", "set thin_space 60",
    "set medium_space 120", "set num1 200", "set denom1 200", "set sup1 170", "set sub1 170", "set sub2 170",
    "set script_space 80", "set column_sep 300", "set baseline_sep 340", "set axis_height 100", "set over_hang 100",
    "set null_delimiter_space 100", "set fat_offset 100", "set accent_width 200", "set x_height 170",
    "set body_height 10", "set body_depth 300", "set draw_lines 1", "set big_op_spacing3 170",
    "set matrix_side_sep 100", "set shift_down 0", "set default_rule_thickness 40", "undef sin",
    "ifdef mine 'define y \"z\"'", "sdefine n 'm'", "tdefine x 't'", "ndefine x 'k'",
];

const PREAMBLE: &str = "\
.mso tty-char.tmac
.ll 200n
.po 60n
.sp 9
.ds s wide
.EQ
delim @@ define mine 'p sub q' define pair '($1 ; $2)'
.EN
";

struct Writer<'r> {
    random: &'r mut Random,
    has_symbols: bool,
}

impl Writer<'_> {
    fn row(&mut self, depth: usize) -> String {
        let items: Vec<_> = (0..self.random.between(1, 3)).map(|_| self.item(depth)).collect();
        items.join(" ")
    }

    fn item(&mut self, depth: usize) -> String {
        let operators: &[&str] = match self.random.between(0, if depth == 0 { 0 } else { 14 }) {
            1 => &["sub"],
            2 => &["sup"],
            3 => &["sub", "sup"],
            4 | 5 => &["over"],
            6 => &["smallover"],
            7 => self.random.pick(&[&["from"][..], &["to"], &["from", "to"], &["from", "from"]]),
            8 => self.random.pick(CHAINS),
            9 => return format!("sqrt {}", self.item(depth - 1)),
            _ => &[],
        };
        let mut text = self.operand(depth);
        for operator in operators {
            text += &format!(" {operator} {}", self.operand(depth - 1));
        }
        text
    }

    fn operand(&mut self, depth: usize) -> String {
        match self.random.between(0, if depth == 0 { 0 } else { 19 }) {
            1..=3 => format!("{{ {} }}", self.row(depth - 1)),
            4..=6 => format!("{} {}", self.random.pick(PREFIXES), self.operand(depth - 1)),
            7..=9 => format!("{} {}", self.operand(depth - 1), self.random.pick(SUFFIXES)),
            10 | 11 => {
                let (left, right) = (self.random.pick(FENCES), self.random.pick(FENCES));
                format!("left {left} {} right {right}", self.row(depth - 1))
            }
            12 => self.column(&["pile", "lpile", "cpile", "rpile"], depth),
            13 => {
                let count = self.random.between(1, 3);
                let names = ["col", "lcol", "ccol", "rcol"];
                let columns: Vec<_> = (0..count).map(|_| self.column(&names, depth)).collect();
                format!("matrix {{ {} }}", columns.join(" "))
            }
            _ if self.has_symbols && self.random.percent(15) => self.random.pick(SYMBOLS).into(),
            _ => self.random.pick(ATOMS).into(),
        }
    }

    fn column(&mut self, names: &[&str], depth: usize) -> String {
        let (name, gap) = (self.random.pick(names), self.random.maybe(15, &["40", "200"]));
        let rows: Vec<_> = (0..self.random.between(1, 3)).map(|_| self.row(depth - 1)).collect();
        format!("{name} {gap} {{ {} }}", rows.join(" above "))
    }
}

/// No document has both tall brackets and a root, a mark or two scripts on one base. groff would
/// strike the middle of the bracket as many times as one of those is wide or high.
pub fn document(random: &mut Random) -> Sample {
    loop {
        let sample = any_document(random);
        let words: Vec<_> = sample.body.split([' ', '@', '\n']).collect();
        let has = |word| words.contains(&word);
        let is_tall =
            |pair: &[&str]| ["left", "right"].contains(&pair[0]) && FENCES[..8].contains(&pair[1]);
        let is_measured = has("sqrt") || has("mark") || has("sub") && has("sup");
        if !(is_measured && words.windows(2).any(is_tall)) {
            return sample;
        }
    }
}

fn any_document(random: &mut Random) -> Sample {
    let device = random.pick(&[Device::Utf8, Device::Utf8, Device::Utf8, Device::Ascii]);
    let commands = random.several(0, 2, |random| random.pick(COMMANDS)).join(" ");
    let mut body = format!(".EQ\n{commands}\n.EN\n");
    let (depth, form) = (random.between(1, 3), random.between(0, 9));
    let mut writer = Writer { random, has_symbols: device == Device::Utf8 };
    let mut row = || writer.row(depth);
    body += &match form {
        0..=5 => format!(".EQ\n{}\n.EN\n", row()),
        6..=8 => format!("one \\fBtwo @{}@ three\\fP four\n", row()),
        _ => format!(".nf\n.EQ\n{} mark = 1\n.EN\n.EQ\n{} lineup = 2\n.EN\n", row(), row()),
    };
    Sample {
        setup: Setup { device, ..Setup::default() },
        preamble: PREAMBLE.into(),
        body: body + "after\n.br\nend\n",
    }
}
