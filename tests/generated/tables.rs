//! Random tables over every option, key and modifier.

use std::env;

use rman::Device;

use crate::groff::Setup;
use crate::{Random, Sample};

/// groff drops a table with a faulty format or one that is too long for its box, and fails on some
/// spans. No table has an entry that a span would hide.
pub const DELIBERATE: &[&str] = &[
    "giving up",
    "too long to keep",
    "already spanned",
    "Segmentation fault",
    "Abort",
    "boxed table does not fit",
];

#[rustfmt::skip]
const OPTIONS: &[(usize, &[&str])] = &[
    (45, &["box", "allbox", "allbox", "doublebox", "frame", "doubleframe", "allbox doublebox"]),
    (20, &["center", "centre"]), (15, &["expand"]), (8, &["nospaces"]), (8, &["decimalpoint(,)"]),
    (8, &["nokeep"]), (5, &["nowarn", "linesize(3)", "delim(@@)"]),
];
#[rustfmt::skip]
const MODIFIERS: &[&str] = &[
    "b", "i", "fB ", "f2", "e", "e", "x", "x", "z", "t", "d", "u", "p-2 ", "v+2 ", "v24 ", "mxx", "w5 ",
    "w(9n)", "w(0.63i)", "w(1.1i)", "0 ", "1 ", "2 ", "4 ", "7 ",
];
#[rustfmt::skip]
const TEXTS: &[&str] = &[
    "a", "bc", "def", "some text", "a longer entry", "One.  Two", "1", "23.5", "1,25", ".125", "7 kg", "a\\&bc", "", "",
    " x ", "\\fBbold\\fP", "\\fIrun on", "\\fRback", "\\(em", "\\-1", "\\&", "\\*s", "\\n+r",
];
const WORDS: &[&str] =
    &["a", "the", "text", "of", "block.", "hyphenation", "\\fBbold\\fP", "filled"];
const IN_BLOCKS: &[&str] =
    &[".br", ".sp", ".nf", ".ad r", ".na", ".ce", ".in 2n", ".ft I", ".nh", ".ll 9n"];
const BETWEEN_ROWS: &[&str] =
    &["_\n", "_\n", "_\n", "=\n", ".sp\n", ".br\n", ".ft B\n", ".\\\" note\n"];

/// How often the unusual things come.
#[derive(Clone, Copy)]
struct Odds {
    rules: usize,
    spans: usize,
    blocks: usize,
    modifiers: usize,
}

fn format_row(random: &mut Random, columns: usize, odds: Odds) -> (String, Vec<char>) {
    let (mut text, mut keys) = (String::new(), Vec::new());
    let is_all_rules = random.percent(odds.rules / 4);
    for column in 0..if random.percent(90) { columns } else { random.between(1, columns) } {
        let key = match () {
            () if is_all_rules || random.percent(odds.rules / 4) => random.pick(&['_', '-', '=']),
            () if column > 0 && random.percent(odds.spans) => 's',
            () if random.percent(odds.spans / 2) => '^',
            () => random.pick(&['l', 'l', 'c', 'r', 'n', 'a']),
        };
        text += random.maybe(odds.rules, &["|", "|", "|", "||"]);
        text.push(key);
        // groff would append a name in parentheses to that of an earlier font.
        text += random.maybe(odds.modifiers / 10, &["f(BI)"]);
        for _ in 0..2 {
            text += random.maybe(odds.modifiers, MODIFIERS);
        }
        text.push(' ');
        keys.push(key);
    }
    (text + random.maybe(odds.rules, &["|", "|", "||"]), keys)
}

fn entry(random: &mut Random, key: char, odds: Odds) -> String {
    if random.percent(odds.rules / 3) {
        random.pick(&["_", "_", "=", "\\_", "\\="]).into()
    } else if random.percent(odds.spans / 2) {
        "\\^".into()
    } else if "^_-=".contains(key) {
        String::new()
    } else if random.percent(odds.blocks) {
        let lines = random.several(1, 3, |random| match random.percent(20) {
            true => random.pick(IN_BLOCKS).into(),
            false => random.several(1, 5, |random| random.pick(WORDS)).join(" "),
        });
        format!("T{{\n{}\nT}}", lines.join("\n"))
    } else {
        random.pick(TEXTS).into()
    }
}

/// A format and its rows of data.
fn description(
    random: &mut Random,
    columns: usize,
    rows: usize,
    odds: Odds,
) -> (String, Vec<String>) {
    let mut formats = random.several(1, 3, |random| format_row(random, columns, odds));
    let lacking = columns - formats[0].1.len();
    formats[0].1.resize(columns, 'l');
    formats[0].0 += &" l".repeat(lacking);
    let lines: Vec<_> = formats.iter().map(|(line, _)| line.as_str()).collect();
    let format = lines.join(random.pick(&["\n", ","])) + ".\n";
    formats
        .retain(|(_, keys)| keys.len() < columns || !keys.iter().all(|&key| "_-=".contains(key)));
    let rows = (0..rows).map(|row| {
        let keys = formats.get(row).or(formats.last()).map_or(&[][..], |(_, keys)| keys);
        let keys = (0..columns).map(|column| keys.get(column).copied().unwrap_or('l'));
        let entries: Vec<_> =
            keys.filter(|&key| key != 's').map(|key| entry(random, key, odds)).collect();
        let before = random.several(2, 2, |random| random.maybe(4 + odds.rules / 3, BETWEEN_ROWS));
        let data = entries.join(":");
        // Alone on its line, a rule would not be a row.
        let escape = if ["_", "="].contains(&&data[..]) { "\\" } else { "" };
        format!("{}{escape}{data}\n", before.concat())
    });
    (format, rows.collect())
}

/// With a heading, the table calls `TH` after its first row.
fn table(random: &mut Random, most_rows: usize, has_heading: bool) -> String {
    let [rules, spans, blocks, modifiers] = [(); 4].map(|()| random.pick(&[0, 10, 30]));
    let odds = Odds { rules, spans, blocks, modifiers };
    let options = OPTIONS.iter().map(|&(chance, names)| random.maybe(chance, names));
    let options: Vec<_> = options.filter(|option| !option.is_empty()).chain(["tab(:);"]).collect();
    let (columns, rows) = (random.between(1, 4), random.between(1, most_rows));
    let (mut format, mut rows) = description(random, columns, rows, odds);
    // groff garbles a cell that reaches from the heading into the body.
    while has_heading && (format.contains('^') || rows.get(1).is_some_and(|row| row.contains('^')))
    {
        (format, rows) = description(random, columns, rows.len(), odds);
    }
    if has_heading {
        rows[0] += ".TH\n";
    }
    // Rows of the first format that are left over would take the data of the second.
    if rows.len() >= 3 && random.percent(30) {
        let (format, more) = description(random, columns, 2, odds);
        rows.extend([format!(".T&\n{format}"), more.concat()]);
    }
    let (argument, end) = (if has_heading { " H" } else { "" }, random.maybe(15, BETWEEN_ROWS));
    format!(".TS{argument}\n{}\n{format}{}{end}.TE\n", options.join(" "), rows.concat())
}

const DEFINITIONS: &str = ".ds s string\n.nr r 0 1\n.de xx\n.ad c\n..\n";

fn setup(random: &mut Random, has_macros: bool) -> Setup {
    let device = if random.percent(10) { Device::Ascii } else { Device::Utf8 };
    Setup { has_macros, device, ..Setup::default() }
}

pub fn plain(random: &mut Random) -> Sample {
    let settings = [
        ".in 4n\n",
        ".ll 30n\n",
        ".ll 50n\n",
        ".nf\n",
        ".ad l\n",
        ".ss 12 0\n",
        ".ft I\n",
        ".ls 2\n",
        ".vs 24\n",
    ];
    let before = random.several(0, 2, |random| random.maybe(50, &settings)).concat();
    let before = if random.percent(5) { ".nm 1\n".into() } else { before };
    let table = table(random, 4, false);
    let preamble = format!("{DEFINITIONS}.pl 200\n.po 8n\n");
    let body = format!("{before}before\n{table}after \\n(TW.\nend\n");
    Sample { setup: setup(random, false), preamble, body }
}

pub fn in_manual_page(random: &mut Random) -> Sample {
    let before = random.pick(&[
        "",
        "text\n",
        "text\n.PP\n",
        ".TP\ntag\ntext\n",
        ".RS\n",
        ".IP a\n",
        ".nf\n",
        "text\n.sp\n",
    ]);
    let after = random.pick(&["", "text\n", ".PP\ntext\n", ".SH T\n", ".sp\ntext\n"]);
    let table = table(random, 4, false);
    let preamble = format!(".TH A 1\n{DEFINITIONS}.SH S\n");
    let body = format!("{before}{table}{after}");
    Sample { setup: setup(random, true), preamble, body }
}

/// Traps, keeps and repeated headings, of the kind that macro packages have.
const PACKAGE: &str = r".de head
'sp
.tl 'head''%'
.if \\n[repeats] \{\
.ev 1
.nf
.heading
.ev
.mk #T
.\}
..
.de foot
.if \\n[repeats] \{\
.nr T. 1
.T#
.\}
'sp
.tl ''foot''
'bp
..
.de TS
.br
.if '\\$1'H' .di heading
..
.de TH
.nr T. 0
.T#
.br
.di
.if \\n(dn>(\\n(.p-9v) .tm too long to keep
.ne \\n(dnu+2v
.heading
.mk #T
.nr repeats 1
..
.de TE
.nr repeats 0
..
.de place
.if \\n(dn>(\\n(.p-9v) .tm too long to keep
.ne \\n(dnu+2v
.nf
.keep
..
.wh 0 head
.wh -4 foot
";

pub fn across_pages(random: &mut Random) -> Sample {
    let (length, start, form) =
        (random.between(20, 30), random.between(0, 12), random.between(0, 5));
    let table = table(random, 12, form > 2);
    let table = if form == 0 { format!(".br\n.di keep\n{table}.br\n.di\n.place\n") } else { table };
    let preamble = format!("{PACKAGE}{DEFINITIONS}");
    let body = format!(".pl {length}\n.po 8n\nbefore\n.sp {start}\n{table}after\n.br\n");
    Sample { setup: setup(random, false), preamble, body }
}

/// With groff's own ms, me or mm, from the directory in `RMAN_TMAC`.
pub fn in_document(random: &mut Random) -> Sample {
    let (file, paragraph, keeps): (_, _, &[_]) = random.pick(&[
        ("s", ".LP", &[(".KS", ".KE"), (".KF", ".KE"), (".DS", ".DE")][..]),
        ("e", ".lp", &[(".(b", ".)b"), (".(z", ".)z"), (".(c", ".)c")]),
        ("m", ".P", &[(".DS", ".DE"), (".DF", ".DE")]),
    ]);
    let (start, form) = (random.between(30, 55), random.between(0, 3));
    let (open, close) = if form == 0 { random.pick(keeps) } else { (".", ".") };
    let table = table(random, if form == 0 { 3 } else { 12 }, form > 1);
    // groff draws on the wrong page if a page ends with a kept table, or within one that is not.
    let (table, start) = (table.replace("nokeep ", ""), if form == 0 { start - 30 } else { start });
    let text = "line\n.br\n".repeat(start);
    let directory =
        env::var("RMAN_TMAC").unwrap_or_else(|_| "/usr/share/groff/current/tmac".into());
    Sample {
        setup: Setup { directory: Some(directory.into()), ..Setup::default() },
        preamble: format!(".mso {file}.tmac\n{DEFINITIONS}{paragraph}\n{text}"),
        body: format!(".\\\" {file}.tmac\n{open}\n{table}{close}\n{paragraph}\nafter\n"),
    }
}
